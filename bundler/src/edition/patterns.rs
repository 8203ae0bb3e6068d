//! Edition 2024 refuses `ref`, `mut` and `&` in a pattern that matches a reference implicitly.
//!
//! Where a function's own text shows that the matched value is a reference, the pattern gets its
//! explicit `&` and `ref` here. For the other patterns, the check applies rustc's suggestions.

use std::ops::Range;

use crate::syntax::Pass;
use crate::syntax::extent::{Function, expression_end};
use crate::syntax::patterns::{Site, sites_at};
use crate::syntax::token::is_capitalised;
use crate::syntax::{Token, Tokens};

#[derive(Clone, Copy, PartialEq)]
enum Borrow {
    Shared,
    Unique,
}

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
        let (name, borrow) = match tokens.text(parameter.end - 1) {
            "self" => ("self", borrow_at(tokens, parameter.start)),
            _ => (
                tokens.text(parameter.start),
                borrow_at(tokens, parameter.start + 2),
            ),
        };
        variables.push(Variable {
            name,
            borrow,
            scope: body.clone(),
        });
    }
    for index in body {
        for Site {
            pattern,
            value,
            scope,
        } in sites_at(tokens, index)
        {
            let known = |name| {
                variables
                    .iter()
                    .rfind(|variable| variable.name == name && variable.scope.contains(&index))
            };
            let borrow = match value.len() {
                0 => None,
                1 => known(tokens.text(value.start)).and_then(|variable| variable.borrow),
                _ => borrow_at(tokens, value.start),
            };
            let is_implicit =
                !matches!(tokens.text(pattern.start), "&" | "ref" | "mut") && pattern.len() > 1;
            let inheriting = inheriting_bindings(tokens, pattern.clone());
            let is_refused = pattern
                .clone()
                .any(|index| matches!(tokens.text(index), "ref" | "mut" | "&"));
            let has_alternatives = tokens
                .siblings(pattern.start)
                .take_while(|&i| i < pattern.end)
                .any(|i| tokens.text(i) == "|");
            if let Some(borrow) = borrow.filter(|_| {
                is_implicit && is_refused && !pattern.clone().any(|i| tokens.text(i) == "$")
            }) {
                let (reference, binding) = if borrow == Borrow::Unique {
                    ("&mut ", "ref mut ")
                } else {
                    ("&", "ref ")
                };
                pass.edits.before(pattern.start, reference);
                if has_alternatives {
                    pass.edits.before(pattern.start, "(");
                    pass.edits.after(pattern.end - 1, ")");
                }
                inheriting
                    .iter()
                    .for_each(|&index| pass.edits.before(index, binding));
            }
            for index in pattern.filter(|&index| is_binding(tokens, index)) {
                let borrow = borrow.filter(|_| inheriting.contains(&index));
                variables.push(Variable {
                    name: tokens.text(index),
                    borrow,
                    scope: scope.clone(),
                });
            }
        }
    }
}

/// The kind of reference that the type, receiver or expression at `index` is.
fn borrow_at(tokens: &[Token], index: usize) -> Option<Borrow> {
    let after_lifetime = index + 1 + usize::from(tokens.text(index + 1).starts_with('\''));
    (tokens.text(index) == "&").then(|| {
        if tokens.text(after_lifetime) == "mut" {
            Borrow::Unique
        } else {
            Borrow::Shared
        }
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
