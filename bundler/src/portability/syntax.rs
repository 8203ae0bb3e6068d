//! What the language has gained since Rust 1.75, as far as tokens show it.

use std::ops::Range;

use super::source::Source;
use super::{Minor, Need};
use crate::syntax::extent::{begins_statement, function_at, group_start};
use crate::syntax::patterns::{matches_pattern, sites_at};
use crate::syntax::token::is_capitalised;
use crate::syntax::{Kind, Token, Tokens};

/// The token to point at, the first Rust that takes it, and what to call it.
type Found = (usize, Minor, &'static str);

pub(super) fn needs(source: &Source) -> Vec<Need> {
    let tokens = &source.tokens;
    let mut found = Vec::new();
    for index in (0..tokens.len()).filter(|&index| source.is_parsed(index)) {
        found.extend(in_grammar(tokens, index));
        if source.is_compiled(index) {
            found.extend(in_attribute(tokens, index));
            found.extend(in_const_fn(tokens, index));
            found.extend(exclusive_range_pattern(tokens, index));
            found.extend(collected_tuple(tokens, index));
            // A macro may give its arguments a grammar of its own.
            found.extend(in_type(tokens, index).filter(|_| !source.zones[index].in_non_std_macro));
        }
    }
    let need = |(token, since, what): Found| Need {
        token,
        since,
        what: what.to_owned(),
    };
    found.into_iter().map(need).collect()
}

/// Syntax that an older compiler refuses even under a `cfg` that is off.
fn in_grammar(tokens: &[Token], index: usize) -> Option<Found> {
    let (text, after) = (tokens.text(index), tokens.text(index + 1));
    let before = tokens.behind(index, 1);
    let (since, what) = match (text, after) {
        _ if text.starts_with('c') && tokens.kind(index) == Kind::Literal => {
            (77, "a C string literal")
        }
        // `thread_local!` has always taken `static NAME: Type = const { … }`.
        ("const", "{") if tokens.behind(group_start(tokens, index), 2) != "thread_local" => {
            (79, "a `const` block")
        }
        ("use", "<") => (82, "`use<…>`"),
        ("raw", "const" | "mut") if before == "&" => (82, "`&raw`"),
        ("unsafe", "extern") if (2..4).any(|at| tokens.text(index + at) == "{") => {
            (82, "`unsafe extern`")
        }
        ("unsafe", "(") if before == "[" => (82, "`#[unsafe(…)]`"),
        _ if text.starts_with("'r#") => (83, "a raw lifetime"),
        ("async", "|" | "||") => (85, "an async closure"),
        ("async", "move") if tokens.text(index + 2) != "{" => (85, "an async closure"),
        ("true" | "false", ")") if tokens.behind(index, 2) == "cfg" => (88, "a literal `cfg`"),
        ("if", "let") if is_guard(tokens, index) => (95, "an `if let` guard"),
        ("let", _) if before == "&&" && is_guard(tokens, index) => (95, "an `if let` guard"),
        ("let", _) if before == "&&" || begins_let_chain(tokens, index) => (88, "a `let` chain"),
        _ => return None,
    };
    Some((index, since, what))
}

/// What is left of the condition that `index` is in, with the `{` or `=>` that ends it.
fn rest_of_condition(tokens: &[Token], index: usize) -> Vec<usize> {
    let (mut rest, mut in_pattern) = (Vec::new(), false);
    for at in tokens.siblings(index) {
        rest.push(at);
        match tokens.text(at) {
            "let" => in_pattern = true,
            "=" => in_pattern = false,
            "=>" | ";" => break,
            "{" if !in_pattern => break,
            _ => {}
        }
    }
    rest
}

fn is_guard(tokens: &[Token], index: usize) -> bool {
    let rest = rest_of_condition(tokens, index);
    rest.last().is_some_and(|&end| tokens.text(end) == "=>")
}

/// Whether the `let` at `index` is a condition that `&&` continues.
fn begins_let_chain(tokens: &[Token], index: usize) -> bool {
    let rest = rest_of_condition(tokens, index).into_iter();
    let value = rest.skip_while(|&at| tokens.text(at) != "=");
    // A `&&` directly after the `=` is a double reference.
    matches!(tokens.behind(index, 1), "if" | "while")
        && value.skip(2).any(|at| tokens.text(at) == "&&")
}

fn in_attribute(tokens: &[Token], hash: usize) -> Option<Found> {
    let bracket = tokens.attribute_at(hash)?;
    let has = |test: fn(&str) -> bool| tokens.inside(bracket).any(|at| test(tokens.text(at)));
    let is_on_safe_function = || {
        let head = tokens.item_head(hash);
        tokens.text(head) == "fn" || tokens.spells(head, &["const", "fn"])
    };
    let (since, what) = match tokens.text(bracket + 1) {
        "diagnostic" => (78, "`#[diagnostic]`"),
        "expect" => (81, "`#[expect]`"),
        "allow" | "warn" | "deny" | "forbid" if has(|it| it == "reason") => {
            (81, "a lint's `reason`")
        }
        "target_feature" if has(|it| it.contains("avx512")) => (89, "AVX-512"),
        "target_feature" if is_on_safe_function() => (86, "`#[target_feature]` on a safe function"),
        "repr" if has(|it| it == "u128" || it == "i128") => (89, "a 128-bit `repr`"),
        _ => return None,
    };
    Some((hash, since, what))
}

fn in_const_fn(tokens: &[Token], keyword: usize) -> Option<Found> {
    let is_const = tokens.behind(keyword, 1) == "const"
        || tokens.spells(keyword.wrapping_sub(2), &["const", "unsafe"]);
    let function = function_at(tokens, keyword).filter(|_| is_const)?;
    let whole = function.parameters..tokens.partner(function.body?);
    let borrows_mutably = |&at: &usize| {
        let is_after = |distance| matches!(tokens.behind(at, distance), "&" | "ref");
        let is_after_lifetime = tokens.kind(at - 1) == Kind::Lifetime;
        // In `fn(&mut T)`, it is only part of a pointer's type.
        let around = group_start(tokens, at);
        tokens.text(at) == "mut"
            && (is_after(1) || is_after_lifetime)
            && tokens.behind(around, 1) != "fn"
    };
    if let Some(at) = whole.clone().find(borrows_mutably) {
        return Some((at, 83, "`&mut` in a `const fn`"));
    }
    let at = whole
        .clone()
        .find(|&at| is_float_operation(tokens, at, &whole))?;
    Some((at, 82, "floating-point arithmetic in a `const fn`"))
}

/// Whether `index` is an operator beside a float: a literal, a cast, or a variable that `function`
/// declares with that type.
fn is_float_operation(tokens: &[Token], index: usize, function: &Range<usize>) -> bool {
    let is_float_type = |at| matches!(tokens.text(at), "f32" | "f64");
    let is_float = |at: usize| {
        let text = tokens.text(at);
        let is_literal = text.starts_with(|c: char| c.is_ascii_digit()) && text.contains('.');
        let declares = |it| tokens.spells(it, &[text, ":"]) && is_float_type(it + 2);
        (is_literal || is_float_type(at) || function.clone().any(declares))
            && tokens.behind(at, 1) != "."
            && !matches!(tokens.text(at + 1), "as" | "." | "::")
    };
    // A `-` may be a sign, which is no arithmetic.
    let is_binary = tokens.kind(index - 1) == Kind::Literal
        || tokens.name(index - 1).is_some()
        || tokens.behind(index, 1) == ")";
    matches!(
        tokens.text(index).trim_end_matches('='),
        "+" | "-" | "*" | "/" | "%"
    ) && is_binary
        && (is_float(index - 1) || is_float(index + 1))
}

fn exclusive_range_pattern(tokens: &[Token], index: usize) -> Option<Found> {
    let patterns = match tokens.text(index) {
        "let" | "match" => Vec::from_iter(sites_at(tokens, index).into_iter().map(|it| it.pattern)),
        _ => Vec::from_iter(matches_pattern(tokens, index)),
    };
    let has_end = |at: usize| {
        tokens.kind(at + 1) == Kind::Literal
            || tokens.name(at + 1).is_some()
            || matches!(tokens.text(at + 1), "-" | "$")
    };
    let mut inside = patterns.into_iter().flatten();
    let at = inside.find(|&at| tokens.text(at) == ".." && has_end(at))?;
    Some((at, 80, "`..` with an end in a pattern"))
}

/// `collect` into a tuple of collections, where the call or its `let` names the tuple.
fn collected_tuple(tokens: &[Token], index: usize) -> Option<Found> {
    let open = if tokens.spells(index, &["collect", "::", "<", "("]) {
        index + 3
    } else if tokens.text(index) == "let" {
        let end = tokens.find(index, &[";"])?;
        let colon = tokens.find(index, &[":", "=", ";"])?;
        let is_collected = tokens.spells(end.wrapping_sub(4), &[".", "collect", "(", ")"]);
        (is_collected && tokens.spells(colon, &[":", "("])).then_some(colon + 1)?
    } else {
        return None;
    };
    match tokens.split_types(tokens.inside(open)).len() {
        0 | 1 => None,
        2 => Some((index, 79, "`collect` into a pair")),
        _ => Some((index, 85, "`collect` into a tuple")),
    }
}

fn in_type(tokens: &[Token], index: usize) -> Option<Found> {
    let (text, before) = (tokens.text(index), tokens.behind(index, 1));
    if text == "_" && before == ";" && tokens.text(index + 1) == "]" {
        return Some((index, 89, "`_` as an array's length"));
    }
    // Only the word before it tells `Trait<Name: Bound>` from the generics of a declaration.
    let is_bound = matches!(before, ":" | "+" | "::" | "dyn")
        || before == "impl" && !begins_statement(tokens, index - 1);
    if !is_bound || !is_capitalised(text) || tokens.text(index + 1) != "<" {
        return None;
    }
    let arguments = tokens.split_types(index + 2..tokens.closing_angle(index + 1)?);
    let mut starts = arguments.into_iter().map(|argument| argument.start);
    let at = starts.find(|&at| is_capitalised(tokens.text(at)) && tokens.text(at + 1) == ":")?;
    Some((at, 79, "a bound on an associated type"))
}
