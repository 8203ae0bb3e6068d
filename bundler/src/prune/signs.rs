//! The signs by which code shows that it may use `Debug`, `Default`, `Hash` or a comparison.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::demand::Survey;
use super::roots::begins_impl;
use crate::index::std_names;
use crate::index::{Node, NodeId, NodeKind, Program};
use crate::syntax::extent::{expression_end, function_at};
use crate::syntax::token::{angle_step, is_capitalised};
use crate::syntax::{Kind, Token, Tokens};

/// Traits that are called for in the same ways.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Family {
    Debug,
    Default,
    Hash,
    Comparison,
}

impl Family {
    pub fn of(name: &str) -> Option<Self> {
        match name {
            "Debug" => Some(Self::Debug),
            "Default" => Some(Self::Default),
            "Hash" => Some(Self::Hash),
            "PartialEq" | "Eq" | "PartialOrd" | "Ord" => Some(Self::Comparison),
            _ => None,
        }
    }

    /// Whether `word` names a part of std that needs the trait of the values that it is given.
    pub(super) fn is_needed_by(self, word: &str) -> bool {
        let has = |parts: &[&str]| word.split('_').any(|part| parts.contains(&part));
        let is_assertion = has(&["assert"]) && has(&["eq", "ne", "matches"]);
        Self::of(word) == Some(self)
            || match self {
                // `unwrap` prints only an error, and the last ones make a value an error.
                Self::Debug => {
                    is_assertion
                        || has(&["dbg", "fmt", "debug", "Formatter", "Error", "Termination"])
                        || has(&["Err", "err", "ok", "try", "set", "Result"])
                }
                Self::Default => {
                    has(&["default", "take", "unzip", "partition", "collect"])
                        || word == "from_iter"
                }
                Self::Hash => matches!(word, "hash_one" | "hash_slice"),
                Self::Comparison => {
                    has(&[
                        "sort", "sorted", "min", "max", "cmp", "lt", "le", "gt", "ge", "eq", "ne",
                        "contains", "dedup", "search", "clamp", "nth",
                    ]) || matches!(
                        word,
                        "starts_with" | "ends_with" | "strip_prefix" | "strip_suffix"
                    )
                }
            }
    }

    /// Whether a collection of this name needs the trait of its keys, wherever it is filled.
    pub(super) fn is_needed_in(self, word: &str) -> bool {
        match word {
            "HashMap" | "HashSet" => matches!(self, Self::Hash | Self::Comparison),
            "BTreeMap" | "BTreeSet" | "BinaryHeap" => self == Self::Comparison,
            _ => false,
        }
    }
}

pub(super) struct Check<'a, 'c> {
    pub program: &'c Program<'a>,
    pub survey: &'c Survey<'a>,
    pub family: Family,
    /// The functions that need the family through a bound.
    pub bounded: &'c FxHashSet<&'a str>,
    /// The names through which code gets a value of the type.
    pub carriers: &'c FxHashSet<&'a str>,
}

impl Check<'_, '_> {
    /// Whether this holder of the type shows a sign of the family.
    pub fn node(&self, id: NodeId) -> bool {
        let node = &self.program.nodes[id];
        let tokens = node.code.tokens;
        match &node.kind {
            // The trait may have one of the family as a supertrait, or as a bound of this type.
            NodeKind::Impl {
                of_trait: Some(range),
                ..
            } => {
                let name = tokens.head_name(range.clone());
                return match Family::of(name) {
                    Some(family) => family == self.family,
                    None => name == "Error" || !std_names::is_trait(name),
                };
            }
            // Such as the result of an operator, on operands that hold the type anyway.
            NodeKind::FixedMember { is_macro: false } if self.is_in_holding_impl(node) => {}
            NodeKind::FixedMember { .. } | NodeKind::Call { .. } => return true,
            NodeKind::Value if node.name.is_empty() => return true,
            _ => {}
        }
        let mut open_generics = 0;
        node.own_range().any(|index| {
            let token = &tokens[index];
            let is_definition = tokens.behind(index, 1) == "fn";
            match token.kind {
                Kind::Ident if is_definition => false,
                Kind::Ident
                    if begins_impl(tokens, index)
                        && index > tokens.item_head(node.range.start) + 1 =>
                {
                    true
                }
                Kind::Ident if self.family == Family::Hash && token.text == "hash" => {
                    matches!(tokens.behind(index, 1), "." | "::")
                }
                Kind::Ident
                    if matches!(token.text, "min" | "max")
                        && tokens.behind(index, 1) == "."
                        && self.compares_other_types(tokens, index - 1, index + 2) =>
                {
                    false
                }
                Kind::Ident if token.text == "is_empty" => tokens.behind(index, 2) == ")",
                Kind::Ident => {
                    self.bounded.contains(token.text)
                        || self.family.is_needed_by(token.text) && !is_variable(node, index)
                }
                Kind::Literal => self.family == Family::Debug && token.text.contains('?'),
                Kind::Punct if self.family == Family::Comparison => {
                    is_comparison(tokens, index, &mut open_generics)
                        && !self.compares_other_types(tokens, index, index + 1)
                }
                _ => false,
            }
        })
    }

    fn is_in_holding_impl(&self, member: &Node) -> bool {
        let header = member
            .parent
            .map(|parent| self.program.nodes[parent].own_range())
            .unwrap_or_default();
        header
            .into_iter()
            .any(|index| self.carriers.contains(member.code.tokens.text(index)))
    }

    /// Whether the operand that ends before `left` or the one that begins at `right` is plainly of another type.
    fn compares_other_types(&self, tokens: &[Token], left: usize, right: usize) -> bool {
        let is_number = |index| {
            tokens.kind(index) == Kind::Literal
                && tokens.text(index).starts_with(|c: char| c.is_ascii_digit())
        };
        let ends_plainly = |end: usize| match tokens.behind(end, 1) {
            ")" => self.gives_another_type(tokens, tokens.partner(end - 1).wrapping_sub(1)),
            _ => {
                is_number(end.wrapping_sub(1)) && tokens.behind(end, 2) != "."
                    || tokens.behind(end, 2) == "as"
            }
        };
        let is_last = |&index: &usize| matches!(tokens.text(index), "{" | "&&" | "||");
        let operand: Range<usize> = right
            ..tokens
                .siblings(right)
                .take(32)
                .find(is_last)
                .unwrap_or(usize::MAX)
                .min(expression_end(tokens, right));

        ends_plainly(left)
            || operand.len() == 1 && is_number(right)
            || operand.len() < 32 && ends_plainly(operand.end)
    }

    /// For the name of a call: whether it is `len`, or an inlined function with a result of another type.
    fn gives_another_type(&self, tokens: &[Token], name: usize) -> bool {
        let Some(word) = tokens
            .name(name)
            .filter(|word| !self.carriers.contains(word))
        else {
            return false;
        };
        let named = self
            .survey
            .by_word
            .get(word)
            .into_iter()
            .flatten()
            .map(|&id| &self.program.nodes[id]);
        let mut definitions = named.filter(|node| node.name == word).peekable();
        let is_plain = |node: &Node| {
            let generics = node
                .generics
                .map(|open| node.code.tokens.generic_names(open))
                .unwrap_or_default();
            let output = node
                .generics
                .and_then(|open| function_at(node.code.tokens, open - 2)?.output)
                .unwrap_or_default();
            let is_projection =
                output.len() == 3 && node.code.tokens.text(output.start + 1) == "::";
            generics.is_empty()
                && (is_projection
                    || output.len() == 1 && !is_capitalised(node.code.tokens.text(output.start)))
        };
        word == "len"
            || tokens.behind(name, 1) == "::"
                && definitions.peek().is_some()
                && definitions.all(is_plain)
    }
}

/// Whether the word at `index` is a variable or a field, and so no function or type of std.
fn is_variable(node: &Node, index: usize) -> bool {
    let tokens = node.code.tokens;
    let is_used_as_item =
        matches!(tokens.text(index + 1), "(" | "!" | "::") || tokens.behind(index, 1) == "::";
    // These may be passed as values, as in `reduce(max)`.
    let is_function = matches!(tokens.text(index), "min" | "max" | "take");
    !is_used_as_item
        && !is_function
        && !is_capitalised(tokens.text(index))
        && !node.code.zones[index].custom
}

/// Tells `a < b` from `Vec<T>`, given how many generics are open before `index`.
fn is_comparison(tokens: &[Token], index: usize, open_generics: &mut i32) -> bool {
    let (text, before) = (tokens.text(index), tokens.behind(index, 1));
    let is_type_name =
        is_capitalised(before) && (before.len() > 1 && before.contains(char::is_lowercase));
    // As in `<T as Trait>::name`.
    let has_no_operand = matches!(before, "{" | "(" | "=" | ";" | ",");
    let opens = is_type_name
        || has_no_operand
        || matches!(before, "::" | "impl" | "for")
        || tokens.behind(index, 2) == "fn";
    match text {
        "==" | "!=" | "<=" | "<-" => true,
        "<" if opens && tokens.closing_angle(index).is_some() => {
            *open_generics += 1;
            false
        }
        ">" | ">>" | ">=" if *open_generics > 0 => {
            *open_generics = (*open_generics + angle_step(text)).max(0);
            false
        }
        "<" | ">" | ">=" => true,
        _ => false,
    }
}
