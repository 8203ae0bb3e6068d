//! Keeps the items that rustc has shown to be used, although the rules of pruning missed them.
//!
//! A name such as `<kit::Slot<i32, kit::Wide> as kit::Width>::width` is read as a set of words.
//! That keeps a little too much, and does not depend on how rustc prints paths.

use rustc_hash::FxHashSet;

use super::impls::Owner;
use super::{Pruner, Task};
use crate::index::{Def, Node, NodeId, NodeKind};

use crate::syntax::token::words_in;

/// Stands for every constant, static and `const fn` whose name is a word of reached code.
pub const ALL_CONSTANTS: &str = "*constants";
/// Stands for every impl of a reached crate.
pub const ALL_IMPLS: &str = "*impls";

pub(super) struct Used<'u> {
    /// The words of each name.
    names: Vec<FxHashSet<&'u str>>,
    /// How many nodes have been looked up.
    seen: usize,
}

impl<'u> Used<'u> {
    pub fn new(names: &'u [String]) -> Self {
        let names = names.iter().map(|name| words_in(name).collect()).collect();
        Self { names, seen: 0 }
    }

    /// Whether one name has all of these words.
    pub fn has(&self, words: &[&str]) -> bool {
        (self.names.iter()).any(|name| words.iter().all(|word| name.contains(word)))
    }
}

impl<'a> Pruner<'a, '_> {
    /// Keeps the items that `Hints::used` names, among the nodes added since the last call. Returns whether
    /// there are new tasks.
    pub(super) fn keep_used(&mut self) -> bool {
        let count = self.program.nodes.len();
        for id in std::mem::replace(&mut self.used.seen, count)..count {
            let node = &self.program.nodes[id];
            let (name, kind, parent) = (node.name, node.kind.clone(), node.parent);
            if !self.used.has(&[name]) {
                continue;
            }
            match (kind, parent) {
                (NodeKind::Type | NodeKind::Trait | NodeKind::Value, _) => {
                    self.tasks.push(Task::Keep(id));
                }
                (NodeKind::Member { .. }, Some(parent)) => {
                    let words = [vec![name], self.words_of_header(parent)].concat();
                    if self.used.has(&words) {
                        self.force_member(id, true);
                    }
                }
                _ => {}
            }
        }
        let [all_constants, all_impls] =
            [ALL_CONSTANTS, ALL_IMPLS].map(|all| self.hints.used.iter().any(|it| it == all));
        if all_constants || all_impls {
            self.keep_constants_and_impls(all_constants, all_impls);
        }
        !self.tasks.is_empty()
    }

    /// Keeps constants or impls wholesale, since they may leave no name in compiled code.
    fn keep_constants_and_impls(&mut self, all_constants: bool, all_impls: bool) {
        let nodes = &self.program.nodes;
        let (kept, dropped): (Vec<_>, Vec<_>) =
            (0..nodes.len()).partition(|&id| self.reached.has(id));
        let words = kept.into_iter().flat_map(|id| self.program.words(id));
        let words: FxHashSet<_> = words.collect();
        for id in dropped {
            let node = &self.program.nodes[id];
            let is_wanted = match node.kind {
                NodeKind::Impl { .. } => all_impls,
                NodeKind::Value if node.name == "_" => all_impls,
                _ => all_constants && is_constant(node) && words.contains(node.name),
            };
            if is_wanted && self.reached.inlines(self.program, node.krate) {
                self.force_member(id, true);
            }
        }
    }

    /// What rustc calls the trait and the type of a trait or impl, as far as that is known.
    fn words_of_header(&mut self, container: NodeId) -> Vec<&'a str> {
        if self.program.nodes[container].kind == NodeKind::Trait {
            return vec![self.program.nodes[container].name];
        }
        let mut words = Vec::new();
        if let Owner::Type(owner) = self.owner_of(Def::Node(container), 0) {
            words.push(self.program.nodes[owner].name);
        }
        match self.implemented_trait(container).defs[..] {
            [(Def::Node(node), _)] => words.push(self.program.nodes[node].name),
            [(Def::Std(_, name), _)] => words.push(name),
            _ => {}
        }
        words
    }
}

fn is_constant(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Value | NodeKind::Member { .. })
        && matches!(node.first_word(), "const" | "static")
}
