//! Before 2021, a trait's name could stand for a type without `dyn`.

use std::ops::Range;

use super::Edition::E2021;
use super::Migration;
use crate::syntax::extent::begins_statement;
use crate::syntax::token::is_capitalised;
use crate::syntax::{Kind, Token, Tokens, Zone};

/// Whether the path in `range` needs `dyn`, should it name a trait.
pub fn needs_dyn_if_trait(
    tokens: &[Token],
    zones: &[Zone],
    range: &Range<usize>,
    migration: Migration,
) -> bool {
    let start = range.start;
    let is_in_pointer =
        matches!(tokens.behind(start, 2), "Box" | "Rc" | "Arc") || tokens.behind(start, 1) == "&";
    // `Fn(…)` got its `dyn` before parsing.
    let is_call = matches!(tokens.text(range.end), "(" | "::" | ":");
    migration.enters(E2021)
        && is_capitalised(tokens.text(range.end - 1))
        && !is_call
        && (!zones[start].in_non_std_macro || is_in_pointer)
        && expects_type(tokens, start)
}

/// Whether a trait's name at `start` would stand for a type, as in `&Trait` and `Box<Trait>`.
pub(super) fn expects_type(tokens: &[Token], start: usize) -> bool {
    let is_lifetime = |distance: usize| tokens.kind(start.wrapping_sub(distance)) == Kind::Lifetime;
    let heads_inherent_impl = |keyword: usize| {
        let stop = tokens.find(start, &["{", "where", "for"]);
        tokens.after_generics(keyword + 1) == start
            && begins_statement(tokens, keyword)
            && stop.is_none_or(|index| tokens.text(index) != "for")
    };
    match tokens.behind(start, 1) {
        "&" | "&&" | "mut" | "const" | "<" | "=" | "for" => true,
        "(" => matches!(tokens.behind(start, 2), "&" | "mut" | "const") || is_lifetime(2),
        "," => is_lifetime(2),
        "impl" | ">" | ">>" => (start.saturating_sub(64)..start)
            .rfind(|&index| tokens.text(index) == "impl")
            .is_some_and(heads_inherent_impl),
        _ => is_lifetime(1),
    }
}
