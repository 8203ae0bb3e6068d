//! Keeps the import of a trait when one of its methods is called, although no path names the trait.
//!
//! A `way` is the list of imports and modules through which a trait comes into a scope.

use super::{Event, Pruner, Task};
use crate::index::std_names;
use crate::index::{Def, Found, NodeId, NodeKind, ScopeId, TYPES, Target};
use crate::locate::SOLUTION;
use crate::syntax::token::{Token, is_capitalised};

impl<'a> Pruner<'a, '_> {
    /// Makes each trait that is visible in `scope`, which now holds reached code, wait for a call.
    pub(super) fn activate(&mut self, scope: ScopeId) {
        if !self.active.insert(scope) {
            return;
        }
        if self.program.scopes[scope].outer.is_none() {
            self.keep_all(self.program.scopes[scope].unexpanded.clone());
        }
        let viewer = self.program.scopes[scope].module;
        // `write!` calls `write_fmt`, and cannot be recognised, since an import may rename it.
        self.announce(Event::Named("write_fmt"));
        self.announce(Event::NamedIn(viewer, "write_fmt"));
        self.announce(Event::Called("write_fmt"));
        let mut queue = vec![(scope, Vec::new())];
        let mut visited = vec![scope];
        while let Some((source, way)) = queue.pop() {
            for found in self.possible_traits(source, viewer) {
                let way: Vec<_> = way.iter().chain(&found.via).copied().collect();
                for &(def, _) in &found.defs {
                    self.offer_trait(def, &way, viewer);
                }
            }
            for glob in self.program.scopes[source].globs.clone() {
                let within = self.program.imports[glob].within;
                if !self.program.is_visible(within, viewer) {
                    continue;
                }
                let found = self.program.glob_source(glob);
                let way: Vec<_> = way.iter().copied().chain(found.nodes_and_via()).collect();
                for &(def, _) in &found.defs {
                    match self.program.module_of(def) {
                        Some(module) if !visited.contains(&module) => {
                            visited.push(module);
                            queue.push((module, way.clone()));
                        }
                        None if !matches!(def, Def::Node(_) | Def::System(_)) => {
                            self.keep_trait(way.clone())
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    /// What `viewer` can see in `source` under a name that a trait could have.
    fn possible_traits(&mut self, source: ScopeId, viewer: NodeId) -> Vec<Found<'a>> {
        let scope = &self.program.scopes[source];
        let named = scope
            .names
            .values()
            .flatten()
            .map(|it| (it.target, it.within));
        let unnamed =
            (scope.unnamed.iter()).map(|&it| (Target::Import(it), self.program.imports[it].within));
        let mut targets: Vec<_> = named.chain(unnamed).collect();
        targets.retain(|&(_, within)| self.program.is_visible(within, viewer));
        let resolve = |(target, _)| match target {
            Target::Node(node) => Some(Found::of(Def::Node(node))),
            Target::Import(import) => {
                let last = self.program.imports[import].path.segments.last();
                // To save time, a crate is not read only to learn that a lower-case name is no trait.
                self.program.may_load = last.is_some_and(|last| is_capitalised(last));
                let found = self.program.resolve_import(import, TYPES);
                self.program.may_load = true;
                Some(found)
            }
            Target::Local => None,
        };
        targets.into_iter().filter_map(resolve).collect()
    }

    /// Keeps `def` and the `way` to it once a member of that trait is used in `module`.
    fn offer_trait(&mut self, def: Def<'a>, way: &[NodeId], module: NodeId) {
        let (names, nodes) = match def {
            Def::Node(node) if self.program.nodes[node].kind == NodeKind::Trait => {
                // The members that a macro makes are nameless here, and could match any call.
                let name =
                    |&it: &NodeId| Some(self.program.nodes[it].name).filter(|it| !it.is_empty());
                let names: Option<Vec<_>> =
                    self.program.nodes[node].children.iter().map(name).collect();
                (names, [way, &[node]].concat())
            }
            Def::Std(_, name) if std_names::is_trait(name) => {
                (std_names::methods_of(name).map(<[_]>::to_vec), way.to_vec())
            }
            Def::Judge(krate) if !self.is_avoided(krate) => {
                self.reached.from_judge.insert(krate);
                (None, way.to_vec())
            }
            _ => return,
        };
        match names {
            Some(names) if !names.iter().any(|name| self.used.has(&[name])) => {
                let mut task = Task::KeepTrait(nodes);
                // No call can go to a trait that has no impl. Impls are known only in a reached crate.
                if let Def::Node(node) = def
                    && self.has_happened(Event::CrateReached(self.program.nodes[node].krate))
                {
                    task = Task::When(Event::MayBeImplemented(node), Box::new(task));
                }
                for name in names {
                    self.when(Event::NamedIn(module, name), task.clone());
                }
            }
            _ => self.keep_trait(nodes),
        }
    }

    pub(super) fn keep_trait(&mut self, way: Vec<NodeId>) {
        let nodes = &self.program.nodes;
        let is_own_import =
            |&id: &NodeId| matches!(nodes[id].kind, NodeKind::Import(_)) && nodes[id].is_verbatim();
        let imports: Vec<_> = way.iter().copied().filter(is_own_import).collect();
        let mut tokens = imports
            .iter()
            .flat_map(|&id| &nodes[id].code.tokens[nodes[id].range.clone()]);
        if tokens.any(|token| self.hints.unused_imports.contains(&token.position)) {
            return;
        }
        if way.iter().any(|&id| !nodes[id].is_verbatim()) {
            self.trait_imports.extend(imports);
        }
        self.keep_all(way);
    }

    pub(super) fn has_doubtful_imports(&self) -> bool {
        // Under a `cfg`, an import that is unused here may be used on the judge.
        let tokens = self.program.unit(SOLUTION).code.tokens;
        let is_cfg = |pair: &[Token]| pair[0].text.starts_with("cfg") && pair[1].text == "(";
        let is_unnamed = |import| !self.named_imports.contains(import);
        self.trait_imports.iter().any(is_unnamed) && !tokens.windows(2).any(is_cfg)
    }
}
