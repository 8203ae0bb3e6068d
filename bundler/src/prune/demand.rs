//! Which impls of `Debug`, `Default`, `Hash` and the comparisons any reached code could call for.
//!
//! A value of a type can be only in code that names the type, or names something that gives or
//! holds it; generic code gets the trait through a bound. If no such code has a sign of the trait,
//! the impl is left out. Code that needed it after all would fail to compile, and so fail the check.

use rustc_hash::{FxHashMap, FxHashSet};

use super::signs::{Check, Family};
use crate::index::{Node, NodeId, NodeKind, Program};
use crate::syntax::Tokens;
use crate::syntax::extent::function_at;
use crate::syntax::token::is_capitalised;

pub const MAX_IMPLS: usize = 200;

/// The reached code, by the words in it.
#[derive(Default)]
pub struct Survey<'a> {
    nodes: Vec<NodeId>,
    pub(super) by_word: FxHashMap<&'a str, Vec<NodeId>>,
    /// Macros may put any value to any use.
    macros: Vec<NodeId>,
    /// For each family, the names that need it through a bound. `None` if it could be any code.
    bounded: FxHashMap<Family, Option<FxHashSet<&'a str>>>,
}

impl<'a> Survey<'a> {
    pub fn new(program: &Program<'a>, reached: impl Iterator<Item = NodeId>) -> Self {
        let mut survey = Self {
            nodes: reached.collect(),
            ..Self::default()
        };
        for family in [
            Family::Debug,
            Family::Default,
            Family::Hash,
            Family::Comparison,
        ] {
            survey.bounded.insert(family, Some(FxHashSet::default()));
        }
        for id in survey.nodes.clone() {
            let node = &program.nodes[id];
            if matches!(node.kind, NodeKind::Macro { .. }) {
                survey.macros.push(id);
            }
            for word in program.words(id) {
                let users = survey.by_word.entry(word).or_default();
                if users.last() != Some(&id) {
                    users.push(id);
                }
            }
            survey.note_bounds(program, id);
        }
        survey
    }

    fn note_bounds(&mut self, program: &Program<'a>, id: NodeId) {
        let node = &program.nodes[id];
        let tokens = node.code.tokens;
        let range = if matches!(node.kind, NodeKind::Import(_)) {
            node.range.clone()
        } else {
            node.own_range()
        };
        for index in range {
            let (word, before) = (
                tokens.text(index),
                tokens.behind(tokens.path_start(index), 1),
            );
            let is_import = matches!(node.kind, NodeKind::Import(_));
            for (family, bounded) in self
                .bounded
                .iter_mut()
                .filter(|_| is_import || is_capitalised(word))
            {
                let is_renamed = tokens.text(index + 1) == "as" && is_import;
                let is_bound = matches!(before, ":" | "+" | "impl" | "dyn")
                    && tokens.text(index + 1) != "::"
                    && !is_implemented(node, index);
                if family.is_needed_in(word) && !is_import
                    || is_renamed && (family.is_needed_in(word) || family.is_needed_by(word))
                {
                    *bounded = None;
                } else if is_bound && Family::of(word) == Some(*family) {
                    match (&node.kind, bounded.as_mut()) {
                        // These bind a type only through an impl, which is seen as such.
                        (NodeKind::Trait, _) if !is_in_generics(node, index) => {}
                        (NodeKind::FixedMember { is_macro: false }, _) => {}
                        (NodeKind::Value | NodeKind::Member { .. }, Some(names)) => {
                            _ = names.insert(node.name)
                        }
                        _ => *bounded = None,
                    }
                }
            }
        }
    }

    /// Whether any reached code could need `family` of the type `owner`.
    pub fn is_demanded(&self, program: &Program<'a>, owner: NodeId, family: Family) -> bool {
        let Some(Some(bounded)) = self.bounded.get(&family) else {
            return true;
        };
        let (holders, carriers) = self.holders(program, program.nodes[owner].name, family);
        let check = Check {
            program,
            survey: self,
            family,
            bounded,
            carriers: &carriers,
        };
        holders
            .into_iter()
            .chain(self.macros.iter().copied())
            .any(|id| check.node(id))
    }

    /// The code that can hold a value of the type, and the names through which it gets one.
    fn holders(
        &self,
        program: &Program<'a>,
        name: &'a str,
        family: Family,
    ) -> (FxHashSet<NodeId>, FxHashSet<&'a str>) {
        let (mut holders, mut carriers) = (FxHashSet::default(), FxHashSet::default());
        let mut words = vec![name];
        while let Some(word) = words.pop() {
            if !carriers.insert(word) {
                continue;
            }
            for &id in self.by_word.get(word).into_iter().flatten() {
                let node = &program.nodes[id];
                holders.insert(id);
                match node.kind {
                    NodeKind::Import(import) => words.extend(program.imports[import].binds.name()),
                    NodeKind::Impl { .. } => {
                        holders.extend(
                            node.children
                                .iter()
                                .filter(|member| self.nodes.binary_search(member).is_ok()),
                        );
                    }
                    _ if interface(node, family).any(|index| {
                        node.code.tokens.name(index) == Some(word)
                            || node.code.tokens.text(index) == "impl"
                    }) =>
                    {
                        words.push(node.name);
                        // The fields of a struct and the variants of an enum give it too.
                        let tokens = node.code.tokens;
                        let is_part = |&index: &usize| {
                            node.kind == NodeKind::Type
                                && tokens.behind(index, 1) != "::"
                                && matches!(tokens.text(index + 1), "(" | "{")
                        };
                        words.extend(
                            node.range
                                .clone()
                                .filter(is_part)
                                .filter_map(|index| tokens.name(index))
                                .filter(|part| is_capitalised(part)),
                        );
                    }
                    _ => {}
                }
            }
        }
        (holders, carriers)
    }
}

/// The tokens that say what others can get from an item: for a function, its result and its closures' parameters.
fn interface(node: &Node, family: Family) -> impl Iterator<Item = usize> {
    let (tokens, range) = (node.code.tokens, node.own_range());
    let function = node
        .generics
        .and_then(|generics| function_at(tokens, generics.checked_sub(2)?));
    let Some(function) = function else {
        return range.chain(0..0);
    };
    let signature = function.generics..function.body.unwrap_or(range.end);
    let has_callback = signature.clone().any(|index| {
        matches!(
            tokens.text(index),
            "Fn" | "FnMut" | "FnOnce" | "fn" | "mut" | "where"
        ) && tokens.text(index + 1) != "self"
            && tokens.text(index + 2) != ":"
    });
    // `Default::default()` takes its type from the parameter that it is passed to.
    if has_callback || family == Family::Default {
        signature.chain(0..0)
    } else {
        (function.generics..function.parameters).chain(function.output.unwrap_or_default())
    }
}

fn is_implemented(node: &Node, index: usize) -> bool {
    matches!(&node.kind, NodeKind::Impl { of_trait: Some(range), .. } if range.contains(&index))
}

fn is_in_generics(node: &Node, index: usize) -> bool {
    let tokens = node.code.tokens;
    let is_after_where = (node.range.start..index).any(|index| tokens.text(index) == "where");
    is_after_where
        || node
            .generics
            .is_some_and(|open| index < tokens.after_generics(open))
}
