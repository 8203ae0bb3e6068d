//! Parses tokens with `syn`. Each token is put on a line of its own, so that the line of a span
//! gives the token's index.

use std::iter::repeat_n;

use proc_macro2::Span;

use super::extent::{Function, begins_statement, function_at};
use super::{Kind, Token, Tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Bodies {
    Parse,
    /// Only the outline of each item is read: for published code, whose syntax is known to be right.
    Skip,
}

pub struct ParseError {
    pub token: usize,
    pub cause: String,
}

pub fn index_of(span: Span) -> usize {
    span.start().line.saturating_sub(1)
}

pub fn parse_items(tokens: &[Token], bodies: Bodies) -> Result<Vec<syn::Item>, ParseError> {
    let mut text = String::with_capacity(tokens.len() * 4);
    // An expansion holds `$crate`, which is read as `crate`.
    let shown = |index| {
        if tokens.spells(index, &["$", "crate"]) {
            ""
        } else {
            stand_in(&tokens[index])
        }
    };
    let mut index = 0;
    while index < tokens.len() {
        let outline = (bodies == Bodies::Skip).then(|| outline(tokens, index));
        let Some((end, kept)) = outline.flatten() else {
            text.extend([shown(index), "\n"]);
            index += 1;
            continue;
        };
        for (place, word) in kept {
            text.extend(repeat_n('\n', place - index));
            text.push_str(word);
            index = place;
        }
        text.extend(repeat_n('\n', end - index));
        index = end;
    }
    syn::parse_str::<syn::File>(&text)
        .map(|file| file.items)
        .map_err(|error| {
            let last = tokens.len().saturating_sub(2);
            let has_place = !error.span().byte_range().is_empty();
            let token = if has_place {
                index_of(error.span()).min(last)
            } else {
                last
            };
            ParseError {
                token,
                cause: error.to_string(),
            }
        })
}

/// If `syn` can skip what begins at `index`, such as a function's body: the index after it, and the
/// few words that `syn` gets instead, each with its index.
fn outline<'a>(tokens: &[Token<'a>], index: usize) -> Option<(usize, Vec<(usize, &'a str)>)> {
    let only = |places: &[usize]| {
        let words = places.iter().map(|&place| (place, tokens.text(place)));
        Some((places.last()? + 1, words.collect()))
    };
    let semicolon = || tokens.find(index, &[";"]);
    match tokens.text(index) {
        "#" if tokens.text(index + 1) == "[" => Some((tokens.skip(index + 1), Vec::new())),
        "fn" => {
            let Function {
                parameters, body, ..
            } = function_at(tokens, index)?;
            let receiver = tokens
                .siblings(parameters + 1)
                .take_while(|&at| !matches!(tokens.text(at), ":" | ","))
                .find(|&at| tokens.text(at) == "self" && tokens.text(at + 1) != "::");
            let mut places = vec![index, index + 1, parameters];
            places.extend(receiver);
            places.push(tokens.partner(parameters));
            match body {
                Some(open) => places.extend([open, tokens.partner(open)]),
                None => places.push(semicolon()?),
            }
            only(&places)
        }
        "use" if begins_statement(tokens, index) => {
            let end = semicolon()?;
            Some((end + 1, vec![(index, "use a"), (end, ";")]))
        }
        "const" | "static" if begins_statement(tokens, index) => {
            let name = index + 1 + usize::from(tokens.text(index + 1) == "mut");
            let end = semicolon().filter(|&end| end > name && tokens.text(name + 1) == ":")?;
            let has_value = (name..end).any(|at| tokens.text(at).ends_with('='));
            let (keyword, rest) = (
                tokens.text(index),
                if has_value { ": _ = _" } else { ": _" },
            );
            Some((
                end + 1,
                vec![
                    (index, keyword),
                    (name, tokens.text(name)),
                    (name + 1, rest),
                    (end, ";"),
                ],
            ))
        }
        "{" if matches!(tokens.behind(index, 2), "enum" | "struct") => {
            only(&[index, tokens.partner(index)])
        }
        // Array types are skipped like values, since they may hold a comparison. Any `<` that
        // remains opens generics.
        "[" if tokens.behind(index, 1) != "!" => Some((tokens.skip(index), vec![(index, "[_]")])),
        "<" if tokens.behind(index, 1) == "impl"
            || tokens.name(index.wrapping_sub(1)).is_some() =>
        {
            let close = tokens.closing_angle(index)?;
            let is_generics = tokens.text(close) == ">" && tokens.text(close + 1) != "::";
            only(&[index, close]).filter(|_| is_generics)
        }
        "{" | "("
            if index >= 2 && tokens.is_macro_call(index - 2)
                || tokens.behind(index, 3) == "macro_rules" =>
        {
            only(&[index, tokens.partner(index)])
        }
        _ => None,
    }
}

fn stand_in<'a>(token: &Token<'a>) -> &'a str {
    match token.kind {
        Kind::Literal if token.text.starts_with(|c: char| c.is_ascii_digit()) => token.text,
        Kind::Literal => "\"\"",
        _ => token.text,
    }
}
