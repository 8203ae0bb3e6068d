//! Hands tokens to `syn` one to a line, so that a span's line is a token's index.

use proc_macro2::Span;

use super::extent::function_at;
use super::{Kind, Token, Tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Bodies {
    Parse,
    /// A function is read as `fn name(self) {}` or `fn name() {}`: for published code, whose syntax is known to be right.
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
    let mut is_skipped = vec![false; tokens.len()];
    for (index, token) in tokens.iter().enumerate() {
        // An expansion holds `$crate`, which is read as `crate`.
        if !is_skipped[index] && !tokens.spells(index, &["$", "crate"]) {
            text.push_str(stand_in(token));
            if bodies == Bodies::Skip
                && let Some(function) = function_at(tokens, index)
                && let Some(body) = function.body
            {
                is_skipped[function.generics..tokens.skip(body)].fill(true);
                let has_self = tokens
                    .siblings(function.parameters + 1)
                    .take_while(|&index| !matches!(tokens.text(index), ":" | ","))
                    .find(|&index| tokens.text(index) == "self" && tokens.text(index + 1) != "::");
                let groups = [function.parameters, body]
                    .into_iter()
                    .flat_map(|open| [open, tokens.partner(open)]);
                groups
                    .chain(has_self)
                    .for_each(|kept| is_skipped[kept] = false);
            }
        }
        text.push('\n');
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

fn stand_in<'a>(token: &Token<'a>) -> &'a str {
    match token.kind {
        Kind::Literal if token.text.starts_with(|c: char| c.is_ascii_digit()) => token.text,
        Kind::Literal => "\"\"",
        _ => token.text,
    }
}
