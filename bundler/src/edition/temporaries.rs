//! Where code of edition 2024 would hold a borrow or a lock for longer in an older bundle.
//!
//! rustc's migration lints overlook most of these, so they are found by the names of the calls.

use std::ops::Range;

use super::Edition::E2024;
use super::Migration;
use super::lints::{BLOCK_TAIL, IF_LET};
use crate::syntax::extent::function_at;
use crate::syntax::token::is_capitalised;
use crate::syntax::{Kind, Token, Tokens};

/// The methods of std whose result releases something when dropped. Each has a `try_` twin.
const GUARD_METHODS: &[&str] = &["borrow", "borrow_mut", "lock", "read", "write"];

/// Each call whose result would be dropped later, with the warning for it.
pub fn held_longer(tokens: &[Token], migration: Migration) -> Vec<(usize, String)> {
    if !migration.leaves(E2024) {
        return Vec::new();
    }
    let own_functions = functions_that_return_guards(tokens);
    let makes_guard = |&at: &usize| {
        let name = tokens.text(at);
        GUARD_METHODS.contains(&name.trim_start_matches("try_"))
            && tokens.spells(at.wrapping_sub(1), &[".", name, "(", ")"])
            || own_functions.contains(&name) && tokens.text(at + 1) == "("
    };
    let find = |index| {
        let (mut range, change) = (if_let_value(tokens, index).map(|it| (it, IF_LET)))
            .or_else(|| Some((inner_block_tail(tokens, index)?, BLOCK_TAIL)))?;
        Some((range.find(makes_guard)?, migration.warning(change)))
    };
    (0..tokens.len()).filter_map(find).collect()
}

fn functions_that_return_guards<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let is_guard = |at: usize| {
        let name = tokens.text(at);
        matches!(name, "Ref" | "RefMut") || name.ends_with("Guard") && tokens.text(at + 1) == "<"
    };
    let returns_guard = |&keyword: &usize| {
        let output = function_at(tokens, keyword).and_then(|function| function.output);
        output.is_some_and(|mut output| output.any(is_guard))
    };
    let keywords = (0..tokens.len()).filter(returns_guard);
    keywords.map(|keyword| tokens.text(keyword + 1)).collect()
}

/// The value that the `if let` at `index` matches, if its `else` calls anything.
fn if_let_value(tokens: &[Token], index: usize) -> Option<Range<usize>> {
    if !tokens.spells(index, &["if", "let"]) {
        return None;
    }
    let equals = tokens.find(index, &["="])?;
    let body = tokens.find(equals + 2, &["{"])?;
    let mut end = tokens.skip(body);
    while tokens.text(end) == "else" {
        end = tokens.skip(tokens.find(end, &["{"])?);
    }
    let is_call = |at: usize| {
        let callee = at - 1 - usize::from(tokens.behind(at, 1) == "!");
        tokens.kind(at) == Kind::Open
            && tokens.text(at) != "{"
            && (tokens.behind(at, 1) == ">"
                || tokens
                    .name(callee)
                    .is_some_and(|name| !is_capitalised(name)))
    };
    (tokens.skip(body)..end)
        .any(is_call)
        .then_some(equals + 1..body)
}

/// The last expression of the block at `open`, if that is an operand and its statement goes on.
fn inner_block_tail(tokens: &[Token], open: usize) -> Option<Range<usize>> {
    if tokens.text(open) != "{" {
        return None;
    }
    let (before, close) = (tokens.behind(open, 1), tokens.partner(open));
    // After `>` or `!` it may be the body of a function or the arguments of a macro.
    let is_operand = matches!(before, "match" | "in" | "(" | "[")
        || tokens.kind(open.wrapping_sub(1)) == Kind::Punct
            && !matches!(before, ";" | "=>" | ">" | ">>" | "!" | "|" | "||" | "::");
    let goes_on = !matches!(tokens.text(close + 1), ";" | "}");
    let ends = tokens
        .siblings(open + 1)
        .filter(|&at| matches!(tokens.text(at), ";" | "{"));
    (is_operand && goes_on).then(|| ends.last().map_or(open + 1, |end| tokens.skip(end))..close)
}
