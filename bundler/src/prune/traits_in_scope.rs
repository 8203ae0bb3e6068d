//! An import of a trait is needed, though nothing names it, when one of its methods is called.

use super::{Event, Pruner, Task};
use crate::index::std_names;
use crate::index::{Def, Found, NodeId, NodeKind, ScopeId, TYPES, Target};
use crate::locate::SOLUTION;
use crate::syntax::token::is_capitalised;

impl<'a> Pruner<'a, '_> {
    /// Called once `scope` holds reached code.
    pub(super) fn activate(&mut self, scope: ScopeId) {
        if !self.active.insert(scope) {
            return;
        }
        if self.program.scopes[scope].outer.is_none() {
            self.keep_all(self.program.scopes[scope].unexpanded.clone());
        }
        let viewer = self.program.scopes[scope].module;
        // `write!` calls this method, and may itself go by any name.
        self.announce(Event::Named("write_fmt"));
        self.announce(Event::NamedIn(viewer, "write_fmt"));
        self.announce(Event::Called("write_fmt"));
        let mut queue = vec![(scope, Vec::new())];
        let mut visited = vec![scope];
        while let Some((source, way)) = queue.pop() {
            for found in self.possible_traits(source, viewer) {
                let way: Vec<_> = way.iter().chain(&found.via).copied().collect();
                found
                    .defs
                    .iter()
                    .for_each(|&(def, _)| self.offer_trait(def, &way, viewer));
            }
            for glob in self.program.scopes[source].globs.clone() {
                if !self
                    .program
                    .is_visible(self.program.imports[glob].within, viewer)
                {
                    continue;
                }
                let found = self.program.glob_source(glob);
                let way: Vec<_> = way
                    .iter()
                    .chain(&found.via)
                    .copied()
                    .chain(found.nodes())
                    .collect();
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
        let bindings = scope
            .names
            .values()
            .flatten()
            .map(|binding| (binding.target, binding.within));
        let unnamed = scope
            .unnamed
            .iter()
            .map(|&import| (Target::Import(import), self.program.imports[import].within));
        let visible = bindings
            .chain(unnamed)
            .filter(|&(_, within)| self.program.is_visible(within, viewer));
        let targets: Vec<_> = visible.map(|(target, _)| target).collect();
        let resolve = |target| match target {
            Target::Node(node) => Some(Found {
                defs: vec![(Def::Node(node), 0)],
                ..Found::default()
            }),
            Target::Import(import) => {
                let path = &self.program.imports[import].path;
                // A crate is not read to learn that `use krate::function` is no trait.
                self.program.may_load = path
                    .segments
                    .last()
                    .is_some_and(|last| is_capitalised(last));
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
                let members = self.program.nodes[node]
                    .children
                    .iter()
                    .map(|&member| &self.program.nodes[member]);
                // Members that a macro makes could have any name.
                let name = |member: &crate::index::Node<'a>| {
                    (member.kind != NodeKind::FixedMember { is_macro: true }).then_some(member.name)
                };
                (
                    members.map(name).collect::<Option<Vec<_>>>(),
                    [way, &[node]].concat(),
                )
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
            Some(names) if !names.iter().any(|name| self.used.has(name, &[])) => {
                let mut task = Task::KeepTrait(nodes);
                // A trait that nothing implements offers no method. That is known only in a reached crate.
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
            |&id: &NodeId| matches!(nodes[id].kind, NodeKind::Import(_)) && nodes[id].is_typed();
        let imports: Vec<_> = way.iter().copied().filter(is_own_import).collect();
        let mut tokens = imports
            .iter()
            .flat_map(|&id| &nodes[id].code.tokens[nodes[id].range.clone()]);
        if tokens.any(|token| self.hints.unused_imports.contains(&token.position)) {
            return;
        }
        if way.iter().any(|&id| !nodes[id].is_typed()) {
            self.trait_imports.extend(imports);
        }
        self.keep_all(way);
    }

    pub(super) fn has_doubtful_imports(&self) -> bool {
        // rustc's answer would hold for one configuration only.
        let tokens = self.program.unit(SOLUTION).code.tokens;
        let is_conditional = tokens
            .windows(2)
            .any(|pair| pair[0].text.starts_with("cfg") && pair[1].text == "(");
        !is_conditional
            && self
                .trait_imports
                .iter()
                .any(|import| !self.named_imports.contains(import))
    }
}
