//! Stage 3: resolves `test` and feature conditions. Those on the platform, such as `unix`, are left to
//! the judge's compiler.

mod predicate;

use std::ops::Range;

use bumpalo::Bump;
pub use predicate::{Config, evaluate_with, leaves, predicate_at};

use crate::syntax::extent::{attributed_end, can_leave_macro, group_end, item_end};
use crate::syntax::{Edits, Kind, Token, Tokens, zones};

/// Drops a `#[cfg(test)] mod` that ends a file. This only saves time: it is often half of the file.
pub fn drop_final_tests(tokens: &mut Vec<Token>) {
    let end = tokens.len() - 1;
    let start = tokens.partner(end.saturating_sub(1)).wrapping_sub(9);
    if tokens.spells(start, &["#", "[", "cfg", "(", "test", ")", "]", "mod"])
        && tokens.behind(start, 1) != "]"
    {
        tokens.drain(start..end);
    }
}

/// Writes `all()` for each predicate known to be true and `any()` for each known to be false, and drops
/// the code that is off.
pub fn resolve<'a>(mut tokens: Vec<Token<'a>>, config: &Config, arena: &'a Bump) -> Vec<Token<'a>> {
    if !tokens.iter().any(|token| token.text.starts_with("cfg")) {
        return tokens;
    }
    // One round for each level of `cfg_attr` within `cfg_attr`.
    while tokens.has("cfg_attr") {
        let edits = unfold_cfg_attr(&tokens, config);
        if edits.is_empty() {
            break;
        }
        tokens = edits.apply(tokens, arena);
    }
    tokens = replace_known_predicates(&tokens, config).apply(tokens, arena);
    drop_disabled(&tokens, config).apply(tokens, arena)
}

/// Whether a predicate must be rewritten. The solution's own stay as they are, unless they name
/// something that cargo sets and a bare `rustc` would not, such as a feature that is on.
fn must_change(tokens: &[Token], predicate: Range<usize>, config: &Config) -> bool {
    let is_set = |leaf: Range<usize>| {
        tokens.text(leaf.start) != "true" && config.evaluate(tokens, leaf) == Some(true)
    };
    !tokens[predicate.start].verbatim || leaves(tokens, predicate).into_iter().any(is_set)
}

/// A predicate that always has this value.
pub fn constant(value: bool) -> &'static str {
    if value { "all()" } else { "any()" }
}

fn unfold_cfg_attr<'a>(tokens: &[Token<'a>], config: &Config) -> Edits<'a> {
    let zones = zones(tokens);
    let mut edits = Edits::default();
    for hash in (0..tokens.len()).filter(|&index| !zones[index].matcher) {
        let Some(bracket) = tokens.attribute_at(hash) else {
            continue;
        };
        let whole = hash..tokens.skip(bracket);
        if !tokens.spells(bracket + 1, &["cfg_attr", "("]) || tokens[whole.clone()].has("$") {
            continue;
        }
        let parts = tokens.arguments(bracket + 2);
        let Some((predicate, attributes)) = parts.split_first() else {
            continue;
        };
        match config.evaluate_in(zones[hash], tokens, predicate.clone()) {
            Some(false) if must_change(tokens, predicate.clone(), config) => edits.remove(whole),
            Some(false) => edits.hide(whole),
            Some(true) => {
                let opener = tokens.source(hash..bracket + 1);
                let unfold =
                    |part: &Range<usize>| format!("{opener}{}]", tokens.source(part.clone()));
                let unfolded: Vec<_> = attributes.iter().map(unfold).collect();
                edits.replace(whole, unfolded.join(" "));
            }
            None => {}
        }
    }
    edits
}

fn replace_known_predicates<'a>(tokens: &[Token<'a>], config: &Config) -> Edits<'a> {
    let zones = zones(tokens);

    let mut edits = Edits::default();
    for index in (0..tokens.len()).filter(|&i| zones[i].is_code()) {
        let Some(predicate) = predicate_at(tokens, index) else {
            continue;
        };
        if !must_change(tokens, predicate.clone(), config) {
            continue;
        }
        let value = |part: &Range<usize>| config.evaluate_in(zones[index], tokens, part.clone());
        let parts = match value(&predicate) {
            Some(_) if !tokens[predicate.clone()].has("$") => vec![predicate],
            _ => leaves(tokens, predicate),
        };
        for part in parts {
            if let Some(value) = value(&part) {
                edits.replace(part, constant(value));
            }
        }
    }
    edits
}

/// Removes the code under a false `cfg`. Where its extent is unclear it stays, and rustc drops it.
fn drop_disabled<'a>(tokens: &[Token<'a>], config: &Config) -> Edits<'a> {
    let zones = zones(tokens);
    let mut edits = Edits::default();
    let mut resume = 0;
    for hash in (0..tokens.len()).filter(|&index| !zones[index].matcher && !zones[index].arguments)
    {
        let Some(bracket) = tokens.attribute_at(hash).filter(|_| hash >= resume) else {
            continue;
        };
        let value = match tokens.text(bracket + 1) {
            "test" | "bench" if tokens.kind(bracket + 2) == Kind::Close => Some(false),
            "cfg" => predicate_at(tokens, bracket + 1)
                .and_then(|predicate| config.evaluate_in(zones[hash], tokens, predicate)),
            _ => None,
        };
        let start = tokens.item_start(hash);
        let dropped = match value {
            Some(true) => Some(hash..tokens.skip(bracket)),
            Some(false) if tokens.text(hash + 1) == "!" => Some(hash..group_end(tokens, hash)),
            Some(false) => attributed_end(tokens, start).map(|end| start..end),
            None => None,
        };
        // In a macro's body, only a whole item has a clear extent, so nothing else is removed.
        let is_safe = |range: &Range<usize>| {
            !zones[hash].body
                || (value == Some(true)
                    || item_end(tokens, start) == Some(range.end)
                        && matches!(tokens.behind(start, 1), "{" | "}" | ";"))
                    && can_leave_macro(tokens, &zones, range.clone())
        };
        if let Some(range) = dropped.filter(is_safe) {
            resume = range.end;
            edits.hide(range);
        }
    }
    edits
}
