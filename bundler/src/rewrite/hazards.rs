//! Differences between editions that only types would show, so that they get a warning.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Pass;
use super::migrate::follows_array_literal;
use super::proconio::closure_at;
use crate::Edition::{E2021, E2024};
use crate::edition::Migration;
use crate::index::Code;
use crate::syntax::extent::{function_at, item_end, type_end};
use crate::syntax::token::is_capitalised;
use crate::syntax::{Kind, Token, Tokens};

/// Methods of std that return a guard, which acts when it is dropped.
const GUARDS: &[&str] = &[
    "lock",
    "try_lock",
    "borrow_mut",
    "try_borrow",
    "try_borrow_mut",
    "read",
    "write",
    "try_read",
    "try_write",
    "peek_mut",
];

/// The tokens where the reached code of a crate may change its meaning, and how.
///
/// `whole` is the crate before pruning.
pub fn find<'a>(
    pass: &Pass<'a, '_>,
    whole: &Code<'a>,
    migration: Migration,
) -> Vec<(Token<'a>, String)> {
    if !migration.crosses(E2021) && !migration.crosses(E2024) {
        return Vec::new();
    }
    let tokens = pass.tokens;
    let facts = Facts::gather(tokens, whole.tokens);
    let mut found: Vec<(Token, String)> = Vec::new();
    for index in
        (0..tokens.len()).filter(|&index| !pass.zones[index].matcher && !pass.zones[index].quoted)
    {
        let of_2021 = || {
            facts
                .array_iteration(index, migration)
                .or_else(|| facts.partial_capture(index))
        };
        let of_2024 = || {
            facts
                .boxed_iteration(index)
                .or_else(|| facts.if_let(index))
                .or_else(|| facts.tail(index))
        };
        let hazard = migration
            .crosses(E2021)
            .then(of_2021)
            .flatten()
            .or_else(|| migration.crosses(E2024).then(of_2024).flatten());
        if let Some((at, change)) = hazard {
            let Migration { from, to } = migration;
            found.push((
                tokens[at],
                format!("written for edition {from}, bundled as {to}: {change}"),
            ));
        }
    }
    found
}

type Hazard = Option<(usize, &'static str)>;

struct Facts<'a, 't> {
    tokens: &'t [Token<'a>],
    /// Variables, fields, constants, aliases and functions that are declared to be or give an array.
    arrays: FxHashSet<&'a str>,
    boxed_slices: FxHashSet<&'a str>,
    /// Types whose drop runs the crate's own code, and the functions that return them.
    droppers: FxHashSet<&'a str>,
    has_cells: bool,
}

impl<'a, 't> Facts<'a, 't> {
    fn gather(tokens: &'t [Token<'a>], whole: &[Token<'a>]) -> Self {
        let is_array = |start: usize, known: &FxHashSet<&str>| {
            let is_literal = tokens.text(start) == "[" && tokens.text(tokens.skip(start)) != ".";
            is_literal
                || tokens.name(start).is_some_and(|name| known.contains(name))
                    && tokens.text(start + 1) != "."
                    && tokens.text(start + 1) != "["
        };
        let is_boxed = |start: usize, _: &FxHashSet<&str>| {
            let mut rest = tokens
                .siblings(start)
                .take_while(|&index| !matches!(tokens.text(index), ";" | "," | "{"));
            tokens.spells(start, &["Box", "<", "["])
                || rest.any(|index| tokens.text(index) == "into_boxed_slice")
        };
        let mut droppers = FxHashSet::default();
        let impls = (0..tokens.len()).filter(|&index| tokens.spells(index, &["Drop", "for"]));
        droppers.extend(impls.filter_map(|index| tokens.name(index + 2)));
        // Twice for a type in a type, and once more for the functions.
        for _ in 0..if droppers.is_empty() { 0 } else { 3 } {
            for index in 0..tokens.len() {
                let holds = match tokens.text(index) {
                    "struct" | "enum" => item_end(tokens, index).map(|end| index + 2..end),
                    _ => function_at(tokens, index).and_then(|function| function.output),
                };
                let is_dropper = |range: Range<usize>| {
                    tokens.text(range.start) != "&"
                        && range.into_iter().any(|i| droppers.contains(tokens.text(i)))
                };
                if holds.is_some_and(is_dropper) && tokens.text(index + 1) != "new" {
                    droppers.extend(tokens.name(index + 1));
                }
            }
        }
        let has_cells = whole.iter().any(|token| token.text == "RefCell");
        Self {
            tokens,
            arrays: declared(tokens, is_array),
            boxed_slices: declared(tokens, is_boxed),
            droppers,
            has_cells,
        }
    }

    /// The variable, field or function before the `.into_iter()` whose name is at `index`.
    fn iterated(&self, index: usize) -> Option<&'a str> {
        let tokens = self.tokens;
        let receiver = tokens
            .spells(index.wrapping_sub(1), &[".", "into_iter", "("])
            .then(|| index.wrapping_sub(2))?;
        tokens.name(if tokens.text(receiver) == ")" {
            tokens.partner(receiver).wrapping_sub(1)
        } else {
            receiver
        })
    }

    fn array_iteration(&self, index: usize, migration: Migration) -> Hazard {
        let is_literal =
            self.tokens.text(index) == "into_iter" && follows_array_literal(self.tokens, index);
        if is_literal && migration.enters(E2021) {
            return Some((
                index,
                "`into_iter` on an array gives values from 2021 on, so this one has become `iter`",
            ));
        }
        (is_literal || self.arrays.contains(self.iterated(index)?))
            .then_some((index, "`into_iter` on an array gives references before 2021 and values since; write `iter` or `IntoIterator::into_iter`"))
    }

    fn boxed_iteration(&self, index: usize) -> Hazard {
        let name = self.iterated(index)?;
        (name == "into_boxed_slice" || self.boxed_slices.contains(name))
            .then_some((index, "`into_iter` on a boxed slice gives references before 2024 and values since; write `iter` or `into_vec`"))
    }

    fn partial_capture(&self, index: usize) -> Hazard {
        let tokens = self.tokens;
        if self.droppers.is_empty() {
            return None;
        }
        let closure = closure_at(tokens, index)?;
        let parameters = index
            ..tokens
                .siblings(index + 1)
                .find(|&i| tokens.text(i) == "|")
                .filter(|_| tokens.text(index) == "|")
                .unwrap_or(index);
        let is_parameter = |name| parameters.clone().any(|i| tokens.text(i) == name);
        let is_moved = tokens.behind(index, 1) == "move";
        let takes_field = |i: usize| {
            let is_whole_operand = matches!(tokens.behind(i, 1), "(" | "=" | ",")
                && matches!(tokens.text(i + 3), ")" | ";" | ",");
            tokens.name(i).is_some_and(|name| {
                !is_parameter(name) && (is_moved || name != "self" && is_whole_operand)
            }) && tokens.behind(i, 1) != "."
                && tokens.text(i + 1) == "."
                && !matches!(tokens.text(i + 3), "(" | "::")
        };
        closure.into_iter().any(takes_field).then_some((
            index,
            "from 2021 on a closure captures single fields, which may change the drop order",
        ))
    }

    /// A temporary in `range` that is borrowed from, and whose drop has an effect.
    fn temporary(&self, range: Range<usize>) -> Option<usize> {
        let tokens = self.tokens;
        let mut resume = 0;
        range.into_iter().find(|&index| {
            // Blocks and closures drop their own temporaries.
            if tokens.text(index) == "{" && !is_capitalised(tokens.behind(index, 1)) {
                resume = resume.max(tokens.skip(index));
            }
            let Some(name) = tokens.name(index).filter(|_| index >= resume) else {
                return false;
            };
            let is_guard = (GUARDS.contains(&name) || name == "borrow" && self.has_cells)
                && tokens.spells(index.wrapping_sub(1), &[".", name, "(", ")"]);
            let call = if tokens.text(index + 1) == "::" {
                index + 3
            } else {
                index + 1
            };
            let is_used = matches!(tokens.text(tokens.skip(call)), "." | "[")
                || matches!(tokens.behind(index, 1), "&" | "mut");
            is_guard
                || self.droppers.contains(name)
                    && matches!(tokens.text(call), "(" | "{" | ".")
                    && (is_used || tokens.text(call) == ".")
                    && (tokens.text(call) != "." || is_capitalised(name))
        })
    }

    fn if_let(&self, index: usize) -> Hazard {
        let tokens = self.tokens;
        let equals = tokens
            .spells(index, &["if", "let"])
            .then(|| tokens.siblings(index).find(|&i| tokens.text(i) == "="))??;
        let block = tokens.siblings(equals).find(|&i| tokens.text(i) == "{")?;
        (tokens.text(tokens.skip(block)) == "else" && self.temporary(equals..block).is_some())
            .then_some((index, "from 2024 on, `if let` drops its temporaries before `else`, which changes the drop order; `match` keeps them"))
    }

    fn tail(&self, open: usize) -> Hazard {
        let tokens = self.tokens;
        let last_statement = (tokens.text(open) == "{").then(|| {
            tokens
                .siblings(open + 1)
                .filter(|&i| tokens.text(i) == ";")
                .last()
        })??;
        // The order shows only against a local whose drop has an effect too.
        let is_local_dropper = |index: usize| {
            let end = tokens
                .siblings(index)
                .find(|&i| tokens.text(i) == ";")
                .unwrap_or(index);
            (index..end).any(|i| {
                self.droppers.contains(tokens.text(i))
                    || GUARDS.contains(&tokens.text(i)) && tokens.spells(i + 1, &["(", ")"])
            })
        };
        let at = self.temporary(last_statement + 1..tokens.partner(open))?;
        (tokens.siblings(open + 1).filter(|&index| tokens.text(index) == "let").any(is_local_dropper))
            .then_some((at, "from 2024 on, a block drops the temporaries of its last expression before its locals, which changes the drop order"))
    }
}

/// The names whose type or value, beginning at some token, passes `test`.
fn declared<'a>(
    tokens: &[Token<'a>],
    test: impl Fn(usize, &FxHashSet<&str>) -> bool,
) -> FxHashSet<&'a str> {
    let mut names = FxHashSet::default();
    if !tokens.iter().any(|token| token.text == "into_iter") {
        return names;
    }
    for index in (0..tokens.len()).filter(|&index| tokens.kind(index) == Kind::Ident) {
        let start = match (tokens.text(index + 1), tokens.behind(index, 1)) {
            (":", _) => Some(index + 2).filter(|&start| type_end(tokens, start) > start),
            ("=", "let" | "mut" | "type") => Some(index + 2),
            (_, "fn") => {
                function_at(tokens, index - 1).and_then(|function| Some(function.output?.start))
            }
            _ => None,
        };
        if start.is_some_and(|start| test(start, &names)) {
            names.extend(tokens.name(index));
        }
    }
    names
}
