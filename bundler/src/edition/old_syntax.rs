//! Syntax of older editions that must change before the code can be parsed.

use bumpalo::Bump;

use super::Edition::{E2015, E2018, E2021, E2024};
use super::Migration;
use super::trait_objects::expects_type;
use crate::syntax::extent::function_at;
use crate::syntax::{Edits, Kind, Token, Tokens, zones};

pub fn modernise<'a>(
    mut tokens: Vec<Token<'a>>,
    migration: Migration,
    arena: &'a Bump,
) -> Vec<Token<'a>> {
    if migration.from == E2024 {
        return tokens;
    }
    if migration.enters(E2021) || migration.enters(E2024) {
        separate_prefixes(&mut tokens);
    }
    if migration.from == E2021 && !tokens.iter().any(|token| token.text.ends_with("gen")) {
        return tokens;
    }
    let zones = zones(&tokens);
    let mut edits = Edits::default();
    for (index, token) in tokens.iter().enumerate().filter(|it| !zones[it.0].quoted) {
        let is_parameter = tokens.behind(index, 1) == "$";
        let is_new_keyword = match token.text {
            "async" | "await" | "try" => migration.from == E2015,
            "dyn" => migration.from == E2015 && !begins_bound(&tokens, index + 1),
            "gen" | "'gen" => migration.enters(E2024),
            _ => false,
        };
        if is_new_keyword && !is_parameter {
            let (quote, word) = token
                .text
                .split_at(usize::from(token.kind == Kind::Lifetime));
            edits.set(index, format!("{quote}r#{word}"));
        }
        if migration.from > E2018 || zones[index].matcher {
            continue;
        }
        match token.text {
            "..."
                if migration.enters(E2021)
                    && !zones[index].in_non_std_macro
                    && tokens.kind(index + 1) != Kind::Close
                    && tokens.behind(index, 1) != "," =>
            {
                edits.set(index, "..=");
            }
            "Fn" | "FnMut" | "FnOnce"
                if tokens.text(index + 1) == "(" && !zones[index].in_non_std_macro =>
            {
                let start = tokens.path_start(index);
                if expects_type(&tokens, start) {
                    edits.before(start, "dyn ");
                }
            }
            "trait" if migration.from == E2015 => name_parameters(&tokens, index, &mut edits),
            _ => {}
        }
    }
    edits.apply(tokens, arena)
}

/// Puts a space into `word"text"`, `word#` and `#"text"`, which newer editions reserve.
fn separate_prefixes(tokens: &mut [Token]) {
    for index in 1..tokens.len() {
        let (left, right) = (tokens[index - 1], &mut tokens[index]);
        let is_prefix = left.kind == Kind::Ident || left.text == "#";
        if is_prefix && right.lead.is_empty() && right.text.starts_with(['"', '#']) {
            right.lead = " ";
        }
    }
}

fn begins_bound(tokens: &[Token], index: usize) -> bool {
    tokens.name(index).is_some()
        || tokens.kind(index) == Kind::Lifetime
        || matches!(tokens.text(index), "for" | "$" | "?")
}

/// `fn f(u8);` in a trait becomes `fn f(_: u8);`.
fn name_parameters(tokens: &[Token], keyword: usize, edits: &mut Edits) {
    let Some(body) = tokens.find(keyword, &["{"]) else {
        return;
    };
    let members = tokens.siblings(body + 1);
    for function in members.filter_map(|index| function_at(tokens, index)) {
        for parameter in tokens.split_types(tokens.inside(function.parameters)) {
            let is_repetition = tokens.spells(parameter.start, &["$", "("]);
            let is_named = tokens.find_in(parameter.clone(), &[":"]).is_some();
            if !is_repetition && !is_named && tokens.text(parameter.end - 1) != "self" {
                edits.before(parameter.start, "_: ");
            }
        }
    }
}
