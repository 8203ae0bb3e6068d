//! Hands tokens to `syn` one to a line, so that a span's line is a token's index.

use proc_macro2::Span;

use super::extent::function_at;
use super::{Kind, Token, Tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Bodies {
    Parse,
    /// Function bodies are read as empty: for published code, whose syntax is known to be right.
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
    let mut skipped = 0..0;
    for (index, token) in tokens.iter().enumerate() {
        // An expansion holds `$crate`, which is read as `crate`.
        if !skipped.contains(&index) && !tokens.spells(index, &["$", "crate"]) {
            text.push_str(stand_in(token));
            if bodies == Bodies::Skip
                && let Some(body) = function_at(tokens, index).and_then(|function| function.body)
            {
                skipped = body + 1..body + tokens[body].width as usize;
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
