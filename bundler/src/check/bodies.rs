//! Makes the reference quick to compile, by emptying the functions that the bundle lacks.
//!
//! What a name means in reached code depends on the items and signatures around it, and not on the
//! bodies of other functions. So the functions that pruning has dropped get an empty body. If rustc
//! instantiates one after all, the comparison fails, and the next attempt keeps that function.

use std::ops::Range;

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use crate::emit::writer::Mark;
use crate::rewrite::Rewritten;
use crate::syntax::extent::{begins_impl, function_at};
use crate::syntax::zone::is_std_macro;
use crate::syntax::{Edits, Token, Tokens, zones};

/// Empties the functions of `whole` that are not among the `pruned` tokens.
pub fn empty_pruned_bodies<'a>(whole: &mut Rewritten<'a>, pruned: &[Mark], arena: &'a Bump) {
    let kept: FxHashSet<_> = pruned.iter().map(|mark| mark.token).collect();
    let modules = whole.modules.iter_mut().map(|module| &mut module.tokens);
    for tokens in modules.chain([&mut whole.solution]) {
        let mut edits = Edits::default();
        for (keyword, body) in replaceable_bodies(tokens) {
            if !kept.contains(&tokens[keyword].id()) {
                edits.replace(body, "{ loop {} }");
            }
        }
        *tokens = edits.apply(std::mem::take(tokens), arena);
    }
}

/// The `fn` keyword and the body of each function whose body cannot affect other code.
pub fn replaceable_bodies(tokens: &[Token]) -> Vec<(usize, Range<usize>)> {
    let zones = zones(tokens);
    let mut bodies = Vec::new();
    let mut resume = 0;
    for (keyword, token) in tokens.iter().enumerate() {
        if keyword < resume || token.text != "fn" || !zones[keyword].is_plain_code() {
            continue;
        }
        let Some((parameters, body)) =
            function_at(tokens, keyword).and_then(|it| Some((it.parameters, it.body?)))
        else {
            continue;
        };
        resume = tokens.skip(body);
        // A body must stay if it computes a constant, decides the type of an `impl Trait` or holds an impl.
        let is_seen_from_outside = (1..=4)
            .any(|distance| matches!(tokens.behind(keyword, distance), "const" | "async"))
            || (tokens.skip(parameters)..body).any(|index| tokens.text(index) == "impl")
            || may_hold_impl(tokens, tokens.inside(body));
        if !is_seen_from_outside {
            bodies.push((keyword, body..resume));
        }
    }
    bodies
}

/// Whether a body declares something that takes effect outside it, or calls a macro that might.
pub fn may_hold_impl(tokens: &[Token], mut body: impl Iterator<Item = usize>) -> bool {
    body.any(|index| match tokens.text(index) {
        "impl" => begins_impl(tokens, index),
        "macro_export" | "no_mangle" | "export_name" => true,
        "used" => tokens.spells(index - 2, &["#", "["]),
        _ => tokens.is_macro_call(index) && !is_std_macro(tokens.text(index)),
    })
}
