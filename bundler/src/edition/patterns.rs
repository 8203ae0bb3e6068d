//! Edition 2024 refuses `ref`, `mut` and `&` in a pattern that matches a reference implicitly.
//!
//! Where a function's own text shows that the matched value is a reference, the pattern gets its
//! explicit `&` and `ref` here, but only if that function has a `ref` somewhere. For the other
//! patterns, the check applies rustc's suggestions.

use std::ops::Range;

use crate::syntax::Pass;
use crate::syntax::extent::{Function, expression_end};
use crate::syntax::patterns::sites_at;
use crate::syntax::token::is_capitalised;
use crate::syntax::{Token, Tokens};

/// A kind of reference: how a pattern matches it, and how a binding inherits it.
type Borrow = (&'static str, &'static str);

/// A variable, whether it is known to be a reference, and the tokens that see it.
struct Variable<'a> {
    name: &'a str,
    borrow: Option<Borrow>,
    scope: Range<usize>,
}

pub fn spell_out(pass: &mut Pass, function: &Function) {
    let tokens = pass.tokens;
    let Some(body) = function.body.map(|open| tokens.inside(open)) else {
        return;
    };
    if !body.clone().any(|index| tokens.text(index) == "ref") {
        return;
    }
    let mut variables = Vec::new();
    for parameter in tokens.split_types(tokens.inside(function.parameters)) {
        let (name, of_type) = match tokens.text(parameter.end - 1) {
            "self" => ("self", parameter.start),
            _ => (tokens.text(parameter.start), parameter.start + 2),
        };
        variables.push(Variable {
            name,
            borrow: borrow_at(tokens, of_type),
            scope: body.clone(),
        });
    }
    for index in body {
        for site in sites_at(tokens, index) {
            let (pattern, value) = (site.pattern, site.value);
            let is_value =
                |it: &&Variable| it.name == tokens.text(value.start) && it.scope.contains(&index);
            let borrow = match value.len() {
                0 => None,
                1 => variables.iter().rfind(is_value).and_then(|it| it.borrow),
                _ => borrow_at(tokens, value.start),
            };
            let is_explicit = |index| matches!(tokens.text(index), "ref" | "mut" | "&");
            let inheriting = inheriting_bindings(tokens, pattern.clone());
            if let Some((reference, binding)) = borrow
                && !is_explicit(pattern.start)
                && pattern.clone().any(is_explicit)
                && !tokens[pattern.clone()].has("$")
            {
                pass.edits.before(pattern.start, reference);
                if tokens.find_in(pattern.clone(), &["|"]).is_some() {
                    pass.edits.before(pattern.start, "(");
                    pass.edits.after(pattern.end - 1, ")");
                }
                for &index in &inheriting {
                    pass.edits.before(index, binding);
                }
            }
            for index in pattern.filter(|&index| is_binding(tokens, index)) {
                let borrow = borrow.filter(|_| inheriting.contains(&index));
                variables.push(Variable {
                    name: tokens.text(index),
                    borrow,
                    scope: site.scope.clone(),
                });
            }
        }
    }
}

/// The kind of reference that the type, receiver or expression at `index` is.
fn borrow_at(tokens: &[Token], index: usize) -> Option<Borrow> {
    let after_lifetime = index + 1 + usize::from(tokens.text(index + 1).starts_with('\''));
    (tokens.text(index) == "&").then(|| match tokens.text(after_lifetime) {
        "mut" => ("&mut ", "ref mut "),
        _ => ("&", "ref "),
    })
}

fn is_binding(tokens: &[Token], index: usize) -> bool {
    let is_path = matches!(tokens.text(index + 1), "(" | "{" | "::" | ":" | "!")
        || tokens.behind(index, 1) == "::";
    tokens.name(index).is_some_and(|name| !is_capitalised(name)) && !is_path
}

/// The bindings that become references because the matched value is one: those with no `ref` or
/// `mut`, and under no `&`.
fn inheriting_bindings(tokens: &[Token], pattern: Range<usize>) -> Vec<usize> {
    let mut resume = 0;
    let inherits = |&index: &usize| {
        if tokens.text(index) == "&" {
            resume = resume.max(expression_end(tokens, index));
        }
        index >= resume
            && is_binding(tokens, index)
            && !matches!(tokens.behind(index, 1), "ref" | "mut")
    };
    pattern.filter(inherits).collect()
}
