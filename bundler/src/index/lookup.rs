//! The search for one name through blocks, modules, globs and other crates.

use super::{
    Binding, Def, Found, ImportId, MACROS, Namespaces, NodeId, NodeKind, PathMention, Program,
    Role, Route, ScopeId, TYPES, Target, VALUES, ZonedTokens,
};
use crate::locate::{CrateId, Origin, SOLUTION};
use crate::syntax::Tokens;

/// The search for one name in one namespace.
struct Query<'a> {
    name: &'a str,
    namespace: Namespaces,
    /// The module to which the name must be visible.
    viewer: NodeId,
    visited: Vec<ScopeId>,
}

impl<'a> Program<'a> {
    fn query(&self, scope: ScopeId, name: &'a str, namespace: Namespaces) -> Query<'a> {
        Query {
            name,
            namespace,
            viewer: self.scopes[scope].module,
            visited: Vec::new(),
        }
    }

    pub(super) fn lookup(
        &mut self,
        scope: ScopeId,
        name: &'a str,
        namespace: Namespaces,
        is_import: bool,
    ) -> Found<'a> {
        let (krate, mut query) = (self.scopes[scope].krate, self.query(scope, name, namespace));
        let mut found = match namespace {
            MACROS => self.lookup_textual(scope, name),
            _ => Found::default(),
        };
        // rustc rejects an import that could mean both a crate and a name from a glob, so for a
        // crate's name the globs need no search.
        let skips_globs =
            is_import && namespace == TYPES && self.unit(krate).externs.contains_key(name);
        let mut current = Some(scope);
        while let Some(scope) = current {
            if self.search(scope, &mut query, skips_globs, &mut found) {
                break;
            }
            // A module inside a function sees nothing around it.
            let depth = self.scopes[scope].local_modules;
            current = self.scopes[scope]
                .outer
                .filter(|&outer| self.scopes[outer].local_modules == depth);
        }
        match namespace {
            _ if found.is_certain => found,
            TYPES => self.lookup_extern(krate, name).unwrap_or(found),
            MACROS => self.lookup_macro_use(krate, name).unwrap_or(found),
            _ => found,
        }
    }

    pub(super) fn lookup_extern(&mut self, krate: CrateId, name: &'a str) -> Option<Found<'a>> {
        let target = *self.unit(krate).externs.get(name)?;
        Some(Found::of(self.crate_root(target, name)).by(Route::Extern(target)))
    }

    /// The crate that a single word names, as `rand` does in `my_macro!(rand)`. No crate is read
    /// for this.
    pub fn namesake_crate(
        &mut self,
        mention: &PathMention<'a>,
        code: ZonedTokens<'a>,
    ) -> Option<CrateId> {
        let is_lone = mention.range.len() == 1 && !mention.is_open_ended;
        if !is_lone
            || mention.role != Role::Plain
            || code.tokens.behind(mention.range.start, 1) == "crate"
        {
            return None;
        }
        let name = mention.path.segments[0];
        let unit = self.unit(self.scopes[mention.scope].krate);
        let krate = (*unit.externs.get(name)?)?;
        let may_load = std::mem::replace(&mut self.may_load, false);
        let found = self.lookup(mention.scope, name, TYPES, false);
        self.may_load = may_load;
        // The macro itself may have imported it, as `pub use $name;` does.
        let root = self.units[krate].as_ref().map(|unit| unit.root);
        let is_imported = root.is_some() && found.only_node() == root;
        (is_imported || found.route == Route::Extern(Some(krate))).then_some(krate)
    }

    fn lookup_macro_use(&mut self, krate: CrateId, name: &'a str) -> Option<Found<'a>> {
        let crates = self.unit(krate).macro_use.clone();
        crates.into_iter().rev().find_map(|other| {
            let root = self.crate_root(Some(other), "");
            let found = self.lookup_in_module(self.module_of(root)?, name, MACROS);
            found.is_certain.then_some(found.by(Route::MacroUse(other)))
        })
    }

    fn lookup_textual(&self, scope: ScopeId, name: &str) -> Found<'a> {
        let mut found = Found::default();
        let module = self.scopes[scope].module;
        let definitions = self.unit(self.scopes[scope].krate).macros.get(name);
        for &(node, visible_in) in definitions.into_iter().flatten() {
            if self.is_visible(Some(self.scopes[visible_in].module), module) {
                found.merge(Found::of(Def::Node(node)));
                found.route = Route::Textual;
            }
        }
        found
    }

    pub fn crate_root(&mut self, krate: Option<CrateId>, name: &'a str) -> Def<'a> {
        let Some(krate) = krate else {
            return Def::Std("", name);
        };
        if self.on_judge[krate] {
            return Def::Judge(krate);
        }
        if self.crates[krate].is_system_binding() {
            return Def::System(krate);
        }
        if self.units[krate].is_none() {
            if !self.may_load && self.crates[krate].origin == Origin::Registry
                || self.failure.is_some()
            {
                return Def::Unread(krate);
            }
            let may_load = std::mem::replace(&mut self.may_load, true);
            let loaded = self.load(krate);
            self.may_load = may_load;
            if let Err(error) = loaded {
                self.failure.get_or_insert(error);
                return Def::Unread(krate);
            }
        }
        Def::Node(self.unit(krate).root)
    }

    pub fn lookup_in_module(
        &mut self,
        module: ScopeId,
        name: &'a str,
        namespaces: Namespaces,
    ) -> Found<'a> {
        let mut found = Found::default();
        for namespace in each(namespaces) {
            let (mut query, mut one) = (self.query(module, name, namespace), Found::default());
            self.search(module, &mut query, false, &mut one);
            found.merge(one);
        }
        found
    }

    /// Adds the matches in one scope to `found`. Returns whether they surely shadow the outer
    /// scopes.
    fn search(
        &mut self,
        scope: ScopeId,
        query: &mut Query<'a>,
        skips_globs: bool,
        found: &mut Found<'a>,
    ) -> bool {
        if query.visited.contains(&scope) {
            return false;
        }
        query.visited.push(scope);
        let mut hides = false;
        let bindings = self.scopes[scope].names.get(query.name).cloned();
        for binding in bindings.unwrap_or_default() {
            if binding.namespaces & query.namespace != 0
                && self.is_visible(binding.within, query.viewer)
            {
                let one = self.follow(binding, scope, query);
                let is_certain = |node: NodeId| !self.nodes[node].conditional;
                hides |= one.nodes().any(is_certain) && one.via.iter().copied().all(is_certain);
                found.merge(one);
            }
        }
        if hides || skips_globs {
            return hides;
        }
        let mut possible = Found::default();
        for glob in self.scopes[scope].globs.clone() {
            if self.is_visible(self.imports[glob].within, query.viewer) {
                let one = self.search_glob(glob, query);
                let into = if one.is_certain {
                    &mut *found
                } else {
                    &mut possible
                };
                into.merge(one);
            }
        }
        if !self.scopes[scope].unexpanded.is_empty() {
            possible.merge(Found {
                via: self.scopes[scope].unexpanded.clone(),
                ..Found::possibly(Def::Unknown)
            });
        }
        if !found.is_certain {
            found.merge(possible);
        }
        false
    }

    fn search_glob(&mut self, glob: ImportId, query: &mut Query<'a>) -> Found<'a> {
        let source = self.glob_source(glob);
        let mut found = Found::default();
        for &(def, _) in &source.defs {
            match (def, self.module_of(def)) {
                (_, Some(module)) => _ = self.search(module, query, false, &mut found),
                (Def::Node(node), _) if self.has_variant(node, query.name) => {
                    found.merge(Found::of(Def::Unknown))
                }
                (Def::Node(_), _) => {}
                (Def::System(_), _) if self.may_drop_unseen(glob) => {}
                (Def::Std(_, last), _) => found.merge(Found::possibly(Def::Std(last, query.name))),
                _ => found.merge(Found::possibly(def)),
            }
        }
        if !found.defs.is_empty() {
            found.via.extend(source.nodes_and_via());
        }
        found
    }

    /// Whether a glob import from a system binding such as `libc`, which is never read, can be dropped.
    /// The check would report any name that is then missing.
    ///
    /// A glob in a block must stay: without it, a name could silently mean an item of an outer
    /// scope.
    fn may_drop_unseen(&self, glob: ImportId) -> bool {
        let node = self.imports[glob].node;
        self.is_checked && node.is_some_and(|node| self.nodes[node].krate == SOLUTION)
    }

    fn has_variant(&self, node: NodeId, name: &str) -> bool {
        let (tokens, range) = (self.nodes[node].code.tokens, &self.nodes[node].range);
        let variants = tokens.arguments(tokens.partner(range.end - 1));
        variants
            .iter()
            .any(|variant| tokens.name(tokens.after_attributes(variant.start)) == Some(name))
    }

    fn follow(&mut self, binding: Binding, scope: ScopeId, query: &Query<'a>) -> Found<'a> {
        let krate = self.scopes[scope].krate;
        match binding.target {
            Target::Import(import) => self.resolve_import(import, query.namespace),
            Target::Local if self.crates[krate].is_proc_macro => {
                Found::of(Def::ProcMacro(krate, query.name))
            }
            Target::Local => Found::of(Def::Unknown),
            Target::Node(node) => match self.nodes[node].kind {
                NodeKind::ExternCrate(target) => Found {
                    via: vec![node],
                    ..Found::of(self.crate_root(target, query.name))
                },
                _ => Found::of(Def::Node(node)),
            },
        }
    }

    pub fn is_visible(&self, within: Option<NodeId>, viewer: NodeId) -> bool {
        within.is_none_or(|within| self.ancestors(viewer).any(|module| module == within))
    }
}

pub(super) fn each(namespaces: Namespaces) -> impl Iterator<Item = Namespaces> {
    [TYPES, VALUES, MACROS]
        .into_iter()
        .filter(move |namespace| namespaces & namespace != 0)
}
