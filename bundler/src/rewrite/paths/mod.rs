//! Points paths at the modules that crates have become.

mod extern_crate;
mod macro_names;
mod passed_crates;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::callers::MacroCalls;
use super::cut::is_proc_macro_import;
use super::proconio::fastout_body;
use super::{ModuleNames, root_path};
use crate::Edition;
use crate::edition::trait_objects;
use crate::error::Result;
use crate::index::proconio;
use crate::index::{
    ANY, Anchor, Def, Found, ImportId, MACROS, Mention, NodeId, NodeKind, Path, PathMention,
    Program, Role, Route, ScopeId, TYPES, VALUES, ZonedTokens,
};
use crate::locate::{CrateId, SOLUTION};
use crate::prune::Reached;
use crate::syntax::extent::expression_end;
use crate::syntax::uses::{self, Binds};
use crate::syntax::{Edits, Tokens};

struct Rewriter<'a, 'r> {
    program: &'r mut Program<'a>,
    reached: &'r Reached,
    names: &'r ModuleNames,
    calls: &'r MacroCalls<'a>,
    krate: CrateId,
    code: ZonedTokens<'a>,
    edits: &'r mut Edits<'a>,
    /// Whether a macro of this crate could be called outside its root module.
    has_modules: bool,
    /// The macros defined inside blocks, with the tokens that can see each.
    local_macros: Vec<(&'a str, Range<usize>)>,
    /// The macros that the solution's root module has through `#[macro_use] extern crate`.
    used_macros: BTreeMap<CrateId, BTreeSet<&'a str>>,
    /// The modules in which a macro is given a crate's name, with that name and crate.
    passed_crates: BTreeSet<(NodeId, &'a str, CrateId)>,
}

pub fn rewrite<'a>(
    program: &mut Program<'a>,
    reached: &Reached,
    names: &ModuleNames,
    calls: &MacroCalls<'a>,
    krate: CrateId,
    edits: &mut Edits<'a>,
) -> Result<()> {
    let code = program.unit(krate).code;
    let is_written = |&node: &NodeId| reached.has(node) && program.nodes[node].made_by.is_none();
    let mut nodes = program.unit(krate).nodes.clone();
    nodes.retain(is_written);

    let local_macros = macro_names::local_macros(program, krate);
    let mut rewriter = Rewriter {
        calls,
        local_macros,
        program,
        reached,
        names,
        krate,
        code,
        edits,
        has_modules: code.tokens.has("mod"),
        used_macros: BTreeMap::new(),
        passed_crates: BTreeSet::new(),
    };
    for &id in &nodes {
        let node = &rewriter.program.nodes[id];
        let range = match node.kind {
            NodeKind::Import(import) => {
                rewriter.import(import);
                continue;
            }
            NodeKind::Use => node.range.start..code.tokens.item_head(node.range.start),
            _ => node.own_range(),
        };
        rewriter.code_in(range, node.scope)?;
    }
    rewriter.import_passed_crates();
    for id in nodes {
        let node = &rewriter.program.nodes[id];
        if matches!(node.kind, NodeKind::ExternCrate(_)) {
            let at_root = node.parent == Some(rewriter.program.unit(krate).root);
            rewriter.extern_crate(code.tokens.item_head(node.range.start), at_root);
        }
    }
    Ok(())
}

impl<'a> Rewriter<'a, '_> {
    fn code_in(&mut self, range: Range<usize>, scope: ScopeId) -> Result<()> {
        let mut dropped_imports = Vec::new();
        for mention in self.program.mentions(self.code, range.clone(), scope) {
            match mention {
                Mention::Import(import) if self.is_gone(import) => {
                    dropped_imports.push(self.program.imports[import].own.start)
                }
                Mention::Import(import) => self.import(import),
                Mention::Path(mention) if mention.role == Role::Attribute => {
                    self.attribute(&mention)?
                }
                Mention::Path(mention) if mention.role != Role::Captured => self.path(&mention),
                _ => {}
            }
        }
        let tokens = self.code.tokens;
        let is_kept = |start| !dropped_imports.contains(&start);
        for index in range.filter(|&index| !self.code.zones[index].matcher) {
            if tokens.spells(index, &["extern", "crate"]) {
                self.extern_crate(index, false);
            } else if !dropped_imports.is_empty()
                && let Some(tree) = uses::tree_at(tokens, index)
                && !uses::retain(tokens, tree.clone(), &is_kept, self.edits)
            {
                self.edits.remove(tokens.item_start(index)..tree.end + 1);
            }
        }
        Ok(())
    }

    /// Whether all that an import inside a function names has been pruned, or is a procedural
    /// macro.
    fn is_gone(&mut self, import: ImportId) -> bool {
        let meanings = self.program.meanings_of(import);
        let targets: Vec<_> = meanings.iter().flat_map(Found::nodes).collect();
        let is_cut = self.code.zones[self.program.imports[import].start].is_plain_code()
            && !targets.is_empty()
            && !targets.iter().any(|&node| self.reached.has(node));
        is_cut || is_proc_macro_import(self.program, import)
    }

    fn import(&mut self, id: ImportId) {
        let import = &self.program.imports[id];
        let (path, scope, start) = (import.path.clone(), import.scope, import.start);
        let last = import.own.end - 1;
        let names_crate = path.segments.len() == 1
            && !import.renamed
            && matches!(import.binds, Binds::Name(_) | Binds::Itself(_));
        let namespaces = match (path.segments.len(), import.binds) {
            (1, Binds::Name(_)) => ANY,
            _ => TYPES,
        };
        let found = self.program.without_import(id, |program, path, scope| {
            program.resolve_first(path, scope, namespaces)
        });
        let tokens = self.code.tokens;
        let is_grouped_global =
            tokens.text(start) == "::" && matches!(tokens.text(start + 1), "{" | "*");
        if is_grouped_global && self.program.crates[self.krate].edition == Edition::E2015 {
            let root = root_path(self.program, self.names, self.krate).unwrap_or_default();
            return self.edits.set(start, format!("{root}::"));
        }
        let head = self.new_head(&path, scope, start, &found, Role::Plain);
        if is_grouped_global {
            // In `use ::{a, b}` the `::` goes, and the first segment of each path changes by itself.
            self.edits.remove(start..start + 1);
            let mut parts = tokens.arguments(start + 1).into_iter();
            if let (Some(part), Some(head)) = (parts.find(|part| part.contains(&last)), head) {
                self.edits.set(part.start, head);
            }
        } else if let Some(head) = head {
            if names_crate && !head.ends_with(&format!("::{}", path.segments[0])) {
                self.edits.after(last, &format!(" as {}", path.segments[0]));
            }
            self.edits
                .replace(start..path.first_segment(start) + 1, head);
        }
    }

    fn path(&mut self, mention: &PathMention<'a>) {
        let (path, range, scope, role) =
            (&mention.path, &mention.range, mention.scope, mention.role);
        let migration = self.program.migration(self.krate);
        let ZonedTokens { tokens, zones } = self.code;
        if role == Role::Plain
            && trait_objects::needs_dyn_if_trait(tokens, zones, range, migration)
            && self.program.names_trait(path, scope)
        {
            self.edits.before(range.start, "dyn ");
        }
        let is_qualified = path.segments.len() > 1 || mention.is_open_ended;
        let namespaces = match role {
            _ if is_qualified => TYPES,
            Role::MacroCall if self.stays_bare(range.start) => return,
            Role::MacroCall => MACROS,
            _ if path.anchor != Anchor::Relative || path.segments == ["crate"] => TYPES | VALUES,
            _ => {
                self.note_passed_crate(mention);
                return self.macro_as_argument(mention);
            }
        };
        let found = self.program.resolve_first(path, scope, namespaces);
        let role = if is_qualified { Role::Plain } else { role };
        if let Some(head) = self.new_head(path, scope, range.start, &found, role) {
            self.edits
                .replace(range.start..path.first_segment(range.start) + 1, head);
        }
    }

    /// What the path's first segment must become, if it must change.
    fn new_head(
        &mut self,
        path: &Path<'a>,
        scope: ScopeId,
        start: usize,
        found: &Found<'a>,
        role: Role,
    ) -> Option<String> {
        let (first, zone) = (*path.segments.first()?, self.code.zones[start]);
        let written = self.code.tokens.text(path.first_segment(start));
        let root_of = |this: &Self, krate| root_path(this.program, this.names, krate);
        let in_root_of = |this: &Self, krate| Some(format!("{}::{written}", root_of(this, krate)?));
        let at_solution_root = self.is_at_solution_root(scope) && !(zone.body && self.has_modules);
        let is_relative = path.anchor == Anchor::Relative;
        let is_2015 = self.program.edition == Edition::E2015;
        match found.route {
            _ if first == "crate" => self.own_root(path, scope, start),
            _ if matches!(first, "self" | "super" | "Self") => None,
            Route::Extern(Some(krate)) => {
                let is_in_place = match self.names.get(&krate) {
                    Some(name) => name == first && is_relative && at_solution_root,
                    None => {
                        self.program.on_judge[krate] && self.program.crates[krate].name == first
                    }
                };
                root_of(self, krate).filter(|_| !is_in_place)
            }
            // `extern crate alloc` does not reach other modules from an inlined crate's root, so
            // use `std`, which re-exports all of `alloc` and `core`.
            Route::Extern(None)
                if self.krate != SOLUTION && first != "std" && (first != "core" || is_2015) =>
            {
                Some("::std".to_owned())
            }
            Route::Extern(None) => None,
            Route::MacroUse(krate) if at_solution_root && krate != SOLUTION && !path.is_import => {
                self.used_macros.entry(krate).or_default().insert(written);
                None
            }
            Route::MacroUse(SOLUTION) => None,
            Route::MacroUse(krate) => in_root_of(self, krate),
            Route::Textual => in_root_of(self, self.krate)
                .filter(|_| self.krate != SOLUTION && self.means_exported(found, start)),
            Route::Scope if self.program.is_from_crate_root(path) => {
                let is_in_place =
                    self.krate == SOLUTION && (is_2015 || at_solution_root && is_relative);
                in_root_of(self, self.krate).filter(|_| !is_in_place)
            }
            Route::Scope if path.is_import && is_2015 && is_relative => {
                Some(format!("self::{written}"))
            }
            // `local_inner_macros` is dropped, so the call must say where its macro is.
            Route::Scope if role == Role::MacroCall && zone.exported && self.krate != SOLUTION => {
                let node = &self.program.nodes[found.nodes().next()?];
                Some(format!("{}::{}", root_of(self, node.krate)?, node.name))
                    .filter(|_| node.is_exported_macro())
            }
            Route::Scope if role == Role::MacroCall => self
                .unshadowed_macro(first, found)
                .filter(|_| !zone.exported),
            // An exported macro may name a crate that only its caller depends on, even the macro's
            // own crate.
            Route::Scope if zone.exported && !found.is_certain => {
                let mut callers = [SOLUTION].into_iter().chain(self.names.keys().copied());
                let krate = callers.find_map(|it| *self.program.unit(it).externs.get(first)?)?;
                root_of(self, krate)
            }
            Route::Scope => None,
        }
    }

    fn is_at_solution_root(&self, scope: ScopeId) -> bool {
        let scope = &self.program.scopes[scope];
        scope.module == self.program.unit(SOLUTION).root && scope.local_modules == 0
    }

    /// What `crate` or `$crate` becomes.
    fn own_root(&mut self, path: &Path<'a>, scope: ScopeId, start: usize) -> Option<String> {
        let name = self.names.get(&self.krate)?;
        let zone = self.code.zones[start];
        if path.anchor == Anchor::Home {
            return Some(format!("$crate::{name}"));
        }
        // In an exported macro, `crate` is the caller's.
        let solution = self.program.unit(SOLUTION).scope;
        if zone.exported
            && let Some(next) = path.segments.get(1)
            && self
                .program
                .lookup_in_module(solution, next, ANY)
                .is_certain
        {
            return None;
        }
        let scope = &self.program.scopes[scope];
        let is_top_module =
            self.program.ancestors(scope.module).count() == 2 && scope.local_modules == 0;
        let can_be_short =
            is_top_module && !zone.body && !zone.in_non_std_macro && path.segments.len() > 1;
        Some(match can_be_short {
            true => "super".to_owned(),
            false => format!("crate::{name}"),
        })
    }

    /// Removes the attribute whose path begins at `start`.
    fn drop_attribute(&mut self, start: usize) {
        let tokens = self.code.tokens;
        if tokens.behind(start, 1) == "[" {
            let hash = start - 2 - usize::from(tokens.behind(start, 2) == "!");
            self.edits.remove(hash..tokens.skip(start - 1));
        } else {
            // It is one of those in a `cfg_attr`.
            (self.edits).replace(start..expression_end(tokens, start), "allow()");
        }
    }

    /// Rewrites the path of an attribute or a derive, which may name a procedural macro.
    fn attribute(&mut self, mention: &PathMention<'a>) -> Result<()> {
        let (ZonedTokens { tokens, zones }, Range { start, end }) =
            (self.code, mention.range.clone());
        let found = self.program.resolve(&mention.path, mention.scope, MACROS);
        let (crates, files) = (&self.program.crates, &self.program.files);
        // The judge's proconio expands this `#[fastout]`. Its errors are reported here, to cover
        // `--no-check`.
        if tokens.spells(end - 1, &["fastout", "]"])
            && found.has(|def| matches!(def, Def::Judge(it) if crates[it].package == "proconio"))
        {
            fastout_body(tokens, zones, tokens.item_head(end + 1))
                .map_err(|(index, cause)| files.error(&tokens[index], cause))?;
        }
        let proc_macro = found
            .proc_macro()
            .map(|(krate, name)| (&crates[krate], name));
        if proc_macro.is_some_and(|(provider, name)| proconio::is_inert(provider, name)) {
            self.drop_attribute(start);
        } else if let Some(attribute) =
            proc_macro.and_then(|it| proconio::Attribute::of(it.0, it.1))
        {
            if tokens.text(end) == "(" && !tokens.inside(end).is_empty() {
                return Err(files.error(&tokens[start], "this attribute takes no arguments"));
            }
            self.edits.replace(start..end, attribute.marker());
        } else if mention.path.segments.len() > 1 {
            self.path(mention);
        }
        Ok(())
    }
}
