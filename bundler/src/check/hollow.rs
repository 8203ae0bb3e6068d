//! Makes the unpruned program quick to compile.
//!
//! What a name means in reached code depends on the items and signatures around it, and not on the
//! bodies of other functions. So the functions that pruning has dropped get an empty body. If rustc
//! instantiates one after all, the comparison shows it, and it is kept in the next round.

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use crate::emit::writer::Mark;
use crate::rewrite::Rewritten;
use crate::syntax::extent::function_at;
use crate::syntax::token::TokenId;
use crate::syntax::zone::is_std_macro;
use crate::syntax::{Edits, Token, Tokens, zones};

/// Empties the functions of `whole` that are not among the `pruned` tokens.
pub fn hollow<'a>(whole: &mut Rewritten<'a>, pruned: &[Mark], arena: &'a Bump) {
    let kept: FxHashSet<_> = pruned.iter().map(|mark| mark.token).collect();
    let modules = whole.modules.iter_mut().map(|module| &mut module.tokens);
    for tokens in modules.chain([&mut whole.solution]) {
        *tokens = emptied_bodies(tokens, &kept).apply(std::mem::take(tokens), arena);
    }
}

fn emptied_bodies<'a>(tokens: &[Token<'a>], kept: &FxHashSet<TokenId>) -> Edits<'a> {
    let zones = zones(tokens);
    let mut edits = Edits::default();
    let mut resume = 0;
    for (keyword, token) in tokens.iter().enumerate() {
        if keyword < resume || token.text != "fn" || !zones[keyword].is_plain_code() {
            continue;
        }
        let Some(function) = function_at(tokens, keyword) else {
            continue;
        };
        let Some(body) = function.body else {
            continue;
        };
        resume = tokens.skip(body);
        // Such a body gives a constant its value, an `impl Trait` its type, or the program an impl.
        let is_seen_from_outside = (1..=4)
            .any(|distance| matches!(tokens.behind(keyword, distance), "const" | "async"))
            || (tokens.skip(function.parameters)..body).any(|index| tokens.text(index) == "impl")
            || may_hold_impl(tokens, tokens.inside(body));
        if !kept.contains(&token.id()) && !is_seen_from_outside {
            edits.replace(body..resume, "{ loop {} }");
        }
    }
    edits
}

/// Whether a body declares something that takes effect outside it, or calls a macro that might.
pub fn may_hold_impl(tokens: &[Token], mut body: impl Iterator<Item = usize>) -> bool {
    body.any(|index| match tokens.text(index) {
        "impl" => matches!(tokens.behind(index, 1), "{" | "}" | ";" | "]" | "unsafe"),
        "macro_export" | "no_mangle" | "export_name" => true,
        "used" => tokens.spells(index - 2, &["#", "["]),
        _ => tokens.is_macro_call(index) && !is_std_macro(tokens.text(index)),
    })
}
