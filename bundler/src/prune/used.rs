//! What rustc has shown to be used, though the rules of pruning missed it.
//!
//! A name such as `<kit::Slot<i32, kit::Wide> as kit::Width>::width` is read as a set of words.
//! That keeps a little too much, and does not depend on how rustc prints paths.

use rustc_hash::{FxHashMap, FxHashSet};

use super::impls::Owner;
use super::{Pruner, Task};
use crate::index::{Def, Node, NodeId, NodeKind};
use crate::syntax::Tokens;
use crate::syntax::token::words_in;

/// Stands for every constant, static and `const fn` whose name is a word of reached code.
pub const ALL_CONSTANTS: &str = "*constants";
/// Stands for every impl of a reached crate.
pub const ALL_IMPLS: &str = "*impls";

#[derive(Default)]
pub(super) struct Used<'u> {
    names: Vec<FxHashSet<&'u str>>,
    by_word: FxHashMap<&'u str, Vec<usize>>,
    /// How many nodes have been looked up.
    seen: usize,
    all_constants: bool,
    all_impls: bool,
}

impl<'u> Used<'u> {
    pub fn new(names: &'u [String]) -> Self {
        let mut used = Self::default();
        for (index, name) in names.iter().enumerate() {
            used.all_constants |= name == ALL_CONSTANTS;
            used.all_impls |= name == ALL_IMPLS;
            let words: FxHashSet<_> = words_in(name).collect();
            for &word in &words {
                used.by_word.entry(word).or_default().push(index);
            }
            used.names.push(words);
        }
        used
    }

    /// Whether one name has `word` and all the `others`.
    pub fn has(&self, word: &str, others: &[&str]) -> bool {
        let mut names = self.by_word.get(word).into_iter().flatten();
        names.any(|&name| others.iter().all(|other| self.names[name].contains(other)))
    }
}

impl<'a> Pruner<'a, '_> {
    /// Looks through the crates that were read since the last call. Returns whether that gave work.
    pub(super) fn keep_used(&mut self) -> bool {
        let count = self.program.nodes.len();
        for id in std::mem::replace(&mut self.used.seen, count)..count {
            let node = &self.program.nodes[id];
            let (name, kind, parent) = (node.name, node.kind.clone(), node.parent);
            if !self.used.has(name, &[]) {
                continue;
            }
            match (kind, parent) {
                (NodeKind::Type | NodeKind::Trait | NodeKind::Value, _) => {
                    self.tasks.push(Task::Keep(id));
                }
                (NodeKind::Member { .. }, Some(parent)) => {
                    let header = self.words_of_header(parent);
                    if self.used.has(name, &header) {
                        self.force_member(id, true);
                    }
                }
                _ => {}
            }
        }
        if self.used.all_constants || self.used.all_impls {
            self.keep_nameless();
        }
        !self.tasks.is_empty()
    }

    /// Constants and impls without methods leave no name in compiled code.
    fn keep_nameless(&mut self) {
        let nodes = &self.program.nodes;
        let (kept, dropped): (Vec<_>, Vec<_>) =
            (0..nodes.len()).partition(|&id| self.reached.has(id));
        let words = kept.into_iter().flat_map(|id| self.program.words(id));
        let words: FxHashSet<_> = words.collect();
        for id in dropped {
            let node = &self.program.nodes[id];
            let is_wanted = match node.kind {
                NodeKind::Impl { .. } => self.used.all_impls,
                NodeKind::Value if node.name == "_" => self.used.all_impls,
                _ => self.used.all_constants && is_constant(node) && words.contains(node.name),
            };
            if is_wanted && self.reached.inlines(self.program, node.krate) {
                self.force_member(id, true);
            }
        }
    }

    /// What rustc calls the trait and the type of a trait or impl, as far as that is known.
    fn words_of_header(&mut self, container: NodeId) -> Vec<&'a str> {
        let NodeKind::Impl { of_trait, .. } = self.program.nodes[container].kind.clone() else {
            return vec![self.program.nodes[container].name];
        };
        let mut words = Vec::new();
        if let Owner::Type(owner) = self.owner_of(Def::Node(container), 0) {
            words.push(self.program.nodes[owner].name);
        }
        let implemented = of_trait.map(|range| self.resolve_head(container, range));
        match implemented.unwrap_or_default().defs[..] {
            [(Def::Node(node), _)] => words.push(self.program.nodes[node].name),
            [(Def::Std(_, name), _)] => words.push(name),
            _ => {}
        }
        words
    }
}

fn is_constant(node: &Node) -> bool {
    let tokens = node.code.tokens;
    let keyword = tokens.text(tokens.item_head(node.range.start));
    matches!(node.kind, NodeKind::Value | NodeKind::Member { .. })
        && matches!(keyword, "const" | "static")
}
