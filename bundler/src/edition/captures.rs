//! Before 2024, `-> impl Trait` borrowed only from the lifetimes that it named.

use std::ops::Range;

use crate::syntax::Pass;
use crate::syntax::extent::{Function, group_end};
use crate::syntax::token::angle_step;
use crate::syntax::{Kind, Token, Tokens};

/// Adds `use<…>` to each `impl Trait` in the return type. `block` holds the `{` and the keyword of
/// the enclosing impl or trait.
pub fn spell_out(pass: &mut Pass, function: &Function, block: Option<(usize, usize)>) {
    let tokens = pass.tokens;
    let result = function.output.clone().unwrap_or_default();
    for keyword in result.clone().filter(|&index| tokens.text(index) == "impl") {
        // After `&`, a `+` would need brackets.
        if keyword > result.start
            && !matches!(tokens.behind(keyword, 1), "<" | "(" | "[" | "," | "=")
        {
            continue;
        }
        let opaque = keyword..opaque_end(tokens, keyword).min(result.end);
        match old_captures(tokens, function, opaque, block) {
            Some(captures) if keyword == result.start => pass
                .edits
                .after(result.end - 1, &format!(" + use<{captures}>")),
            // A nested `impl Trait` may end in the middle of `>>`, so the bound goes at its start.
            Some(captures) => pass.edits.after(keyword, &format!(" use<{captures}> +")),
            None => {}
        }
    }
}

fn opaque_end(tokens: &[Token], keyword: usize) -> usize {
    let mut depth = 0;
    let is_after = |&index: &usize| {
        depth += angle_step(tokens.text(index));
        depth < 0 || depth == 0 && matches!(tokens.text(index), "," | ";" | "{")
    };
    tokens
        .siblings(keyword)
        .find(is_after)
        .unwrap_or_else(|| group_end(tokens, keyword))
}

/// The generics that the `impl Trait` at `output` captured before 2024. `None` if 2024 captures the
/// same, or if `use<…>` cannot express it.
fn old_captures(
    tokens: &[Token],
    function: &Function,
    output: Range<usize>,
    block: Option<(usize, usize)>,
) -> Option<String> {
    let header = block.map_or(0..0, |(open, keyword)| keyword + 1..open);
    let signature = function.generics..function.output.as_ref()?.start;
    let has =
        |mut range: Range<usize>, texts: &[&str]| range.any(|it| texts.contains(&tokens.text(it)));
    // Traits always captured everything, and `use<…>` cannot list an `impl Trait` argument.
    let in_trait = block.is_some_and(|(_, keyword)| tokens.text(keyword) == "trait")
        || has(header.clone(), &["for"]);
    if in_trait
        || has(signature.clone(), &["impl", "$"])
        || has(header.clone(), &["$"])
        || has(output.start + 1..output.end, &["impl", "use", "$"])
    {
        return None;
    }
    let mut in_scope = lifetimes(tokens, header.clone());
    in_scope.extend(lifetimes(tokens, signature));
    let mut named = lifetimes(tokens, output);
    named.retain(|lifetime| *lifetime == "'_" || in_scope.contains(lifetime));
    named.sort_unstable();
    named.dedup();
    let elided = in_scope.iter().filter(|it| **it == "'_").count();
    let is_captured =
        |lifetime: &&str| named.contains(lifetime) && (*lifetime != "'_" || elided == 1);
    if in_scope.iter().all(is_captured) {
        return None;
    }
    if block.is_some() {
        named.extend(tokens.generic_names(header.start));
    }
    named.extend(tokens.generic_names(function.generics));
    Some(named.join(", "))
}

/// The lifetimes in `range`, with `'_` for each `&` that has none. Those inside `Fn(&T)` do not
/// count, as they belong to that bound.
fn lifetimes<'a>(tokens: &[Token<'a>], range: Range<usize>) -> Vec<&'a str> {
    let mut found = Vec::new();
    let mut resume = 0;
    for index in range {
        match tokens.text(index) {
            _ if index < resume => {}
            "Fn" | "FnMut" | "FnOnce" | "fn" => resume = tokens.skip(index + 1),
            "&" | "&&" if tokens.kind(index + 1) != Kind::Lifetime => found.push("'_"),
            text if tokens.kind(index) == Kind::Lifetime && text != "'static" => found.push(text),
            _ => {}
        }
    }
    found
}
