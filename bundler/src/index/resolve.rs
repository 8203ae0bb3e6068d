//! Name resolution. Where rustc would choose between definitions, this may give them all.

use super::lookup::each;
use super::{
    ANY, Anchor, Def, Found, Import, ImportId, MACROS, Namespaces, NodeId, NodeKind, Path, Program,
    Route, ScopeId, TYPES, std_names,
};
use crate::Edition;
use crate::locate::CrateId;
use crate::syntax::token::is_capitalised;
use crate::syntax::uses::Binds;
use crate::syntax::zone::is_std_macro;

impl<'a> Program<'a> {
    pub fn resolve(
        &mut self,
        path: &Path<'a>,
        scope: ScopeId,
        namespaces: Namespaces,
    ) -> Found<'a> {
        let is_last = path.segments.len() <= 1;
        let mut found = self.resolve_first(path, scope, if is_last { namespaces } else { TYPES });
        let mut local_modules = self.scopes[scope].local_modules.saturating_sub(1);
        for (index, &name) in path.segments.iter().enumerate().skip(1) {
            let rest = path.segments.len() - index;
            let mut next = Found::default();
            (next.via, next.route) = (found.via, found.route);
            for (def, after) in found.defs {
                match (def, self.module_of(def)) {
                    (_, Some(_)) if name == "super" && local_modules > 0 => {
                        local_modules -= 1;
                        next.merge(Found::of(def));
                    }
                    (_, Some(module)) if name == "super" => next.merge(self.parent_module(module)),
                    (_, Some(module)) => {
                        next.via.push(self.scopes[module].module);
                        let namespaces = if rest > 1 { TYPES } else { namespaces };
                        next.merge(self.lookup_in_module(module, name, namespaces));
                    }
                    (Def::Std(_, last), _) => next.merge(Found::of(Def::Std(last, name))),
                    (Def::Node(_) | Def::Unknown, _) => next.merge(Found {
                        defs: vec![(def, after.max(rest))],
                        ..Found::of(def)
                    }),
                    _ => next.merge(Found::of(def)),
                }
            }
            found = next;
        }
        found
    }

    /// What the first segment of `path` names.
    pub fn resolve_first(
        &mut self,
        path: &Path<'a>,
        scope: ScopeId,
        namespaces: Namespaces,
    ) -> Found<'a> {
        let krate = self.scopes[scope].krate;
        let root_of = |program: &Self, krate| Found::of(Def::Node(program.unit(krate).root));
        let Some(&name) = path.segments.first() else {
            return root_of(self, krate);
        };
        let module = self.module_scope(scope);
        match name {
            "crate" if path.anchor == Anchor::Home => return root_of(self, path.home),
            "crate" => return root_of(self, krate),
            "super" if self.scopes[scope].local_modules == 0 => return self.parent_module(module),
            "self" | "super" => return Found::of(Def::Node(self.scopes[module].module)),
            _ => {}
        }
        let mut found = Found::default();
        for namespace in each(namespaces) {
            let one = if self.is_from_crate_root(path) {
                self.lookup(self.unit(krate).scope, name, namespace, true)
            } else if path.anchor == Anchor::Global {
                self.lookup_extern(krate, name).unwrap_or_default()
            } else {
                self.lookup(scope, name, namespace, path.is_import)
            };
            if one.route != Route::Scope {
                found.route = one.route;
            }
            found.merge(one);
        }
        // Under `#[macro_export(local_inner_macros)]`, a bare name means a macro that the same
        // crate exports.
        if !found.is_certain && namespaces == MACROS && !is_std_macro(name) {
            let exported = self.lookup_in_module(self.unit(path.home).scope, name, MACROS);
            if exported
                .nodes()
                .any(|it| self.nodes[it].is_exported_macro())
            {
                return exported.by(Route::MacroUse(path.home));
            }
        }
        found
    }

    pub fn names_trait(&mut self, path: &Path<'a>, scope: ScopeId) -> bool {
        let found = self.resolve(path, scope, TYPES);
        let is_trait = |&(def, after): &(Def, usize)| match def {
            Def::Node(node) => after == 0 && self.nodes[node].kind == NodeKind::Trait,
            Def::Std(module, "Error") => module == "error",
            Def::Std(module, name) => !is_capitalised(module) && std_names::is_trait(name),
            _ => false,
        };
        found.defs.iter().any(is_trait)
            || !found.is_certain
                && matches!(path.segments[..], [name] if std_names::is_prelude_object(name))
    }

    /// In Rust 2015, imports and `::name` start at the crate's root.
    pub fn is_from_crate_root(&self, path: &Path) -> bool {
        self.crates[path.home].edition == Edition::E2015
            && (path.is_import || path.anchor == Anchor::Global)
    }

    /// The scope of `def`, if it is a module.
    pub fn module_of(&self, def: Def) -> Option<ScopeId> {
        let Def::Node(node) = def else { return None };
        let NodeKind::Module(scope) = self.nodes[node].kind else {
            return None;
        };
        Some(scope)
    }

    /// The scopes of the modules among `found`.
    pub fn modules_in(&self, found: &Found) -> Vec<ScopeId> {
        let defs = found.defs.iter();
        defs.filter_map(|&(def, _)| self.module_of(def)).collect()
    }

    fn parent_module(&self, module: ScopeId) -> Found<'a> {
        let around = self.nodes[self.scopes[module].module].scope;
        Found::of(Def::Node(self.scopes[around].module))
    }

    /// Runs `search` on the path of `import` with the import hidden, so that it cannot resolve to
    /// itself.
    pub fn without_import(
        &mut self,
        import: ImportId,
        search: impl FnOnce(&mut Self, &Path<'a>, ScopeId) -> Found<'a>,
    ) -> Found<'a> {
        if std::mem::replace(&mut self.imports[import].in_progress, true) {
            return Found::default();
        }
        let path = self.imports[import].path.clone();
        let found = search(self, &path, self.imports[import].scope);
        self.imports[import].in_progress = false;
        found
    }

    pub fn resolve_import(&mut self, import: ImportId, namespaces: Namespaces) -> Found<'a> {
        let mut found = self.without_import(import, |program, path, scope| {
            program.resolve(path, scope, namespaces)
        });
        for (def, after) in &mut found.defs {
            // An import that goes on past an item names a variant of that enum.
            if let (Def::Node(node), 1..) = (*def, *after) {
                found.via.push(node);
                *def = Def::Unknown;
            }
            *after = 0;
        }
        if found.defs.is_empty() {
            let first = self.without_import(import, |program, path, scope| {
                program.resolve_first(path, scope, ANY)
            });
            if !first.defs.is_empty() || self.imports[import].in_progress {
                return Found::default();
            }
            // From the prelude, as in `use Option::None as Nil`.
            found.defs.push((Def::Unknown, 0));
        }
        if namespaces == MACROS {
            // `use std::cmp::max` must not hide a macro of that name.
            found.is_certain = found.has(|def| matches!(def, Def::Node(_) | Def::ProcMacro(..)));
        }
        found.via.extend(self.imports[import].node);
        found
    }

    /// All that an import names; for a glob, where its names come from.
    pub fn imported(&mut self, import: ImportId) -> Found<'a> {
        match self.imports[import].binds {
            Binds::Name(_) => self.resolve_import(import, ANY),
            _ => self.glob_source(import),
        }
    }

    /// Like [`Program::imported`], with one result for each namespace. A private module that merely
    /// has the same name is left out.
    pub fn meanings_of(&mut self, import: ImportId) -> Vec<Found<'a>> {
        let mut all = match self.imports[import].binds {
            Binds::Name(_) => each(ANY)
                .map(|one| self.resolve_import(import, one))
                .collect(),
            _ => vec![self.glob_source(import)],
        };
        let viewer = self.scopes[self.imports[import].scope].module;
        let is_private = |node: NodeId| {
            matches!(self.nodes[node].kind, NodeKind::Module(_))
                && self.nodes[node].parent.is_some()
                && !self.is_visible(self.visibility(node), viewer)
        };
        all.retain(|found| !found.nodes().any(is_private));
        all
    }

    /// Whether `found` is, or is reached through, something that pruning may remove.
    pub fn is_inlined(&self, found: &Found) -> bool {
        found.is_certain
            && !found.has(|def| matches!(def, Def::Judge(_)))
            && (found.has(|def| matches!(def, Def::System(_)))
                || found
                    .nodes_and_via()
                    .any(|node| !self.nodes[node].is_verbatim()))
    }

    /// The module or enum whose names a glob imports.
    pub fn glob_source(&mut self, glob: ImportId) -> Found<'a> {
        // Globs may import from one another in cycles. A limit on each one's failures keeps the
        // search from taking exponential time.
        const TRIES: u8 = 16;
        if let Some(found) = &self.imports[glob].glob_source {
            return found.clone();
        }
        if self.imports[glob].failures == TRIES || self.imports[glob].in_progress {
            return Found::default();
        }
        let may_load = std::mem::replace(&mut self.may_load, true);
        let found = self.resolve_import(glob, TYPES);
        self.may_load = may_load;
        if found.is_certain {
            self.imports[glob].glob_source = Some(found.clone());
        } else {
            self.imports[glob].failures += 1;
        }
        found
    }

    /// Lets the globs of `krate` be tried again, now that macros may have made their modules.
    pub(super) fn forget_failures(&mut self, krate: CrateId) {
        let is_own = |import: &&mut Import| self.scopes[import.scope].krate == krate;
        for import in self.imports.iter_mut().filter(is_own) {
            import.failures = 0;
        }
    }
}
