//! Has `syn` check the syntax of the user's own crates, so that an error is shown at its line.

use super::{Kind, Token};

/// An error holds the index of the token at fault, and the cause.
pub fn check_syntax(tokens: &[Token]) -> Result<(), (usize, String)> {
    // Each token gets a line of its own, so that the line of an error gives the token's index.
    let lines = tokens.iter().flat_map(|token| [on_one_line(token), "\n"]);
    let Err(error) = syn::parse_str::<syn::File>(&lines.collect::<String>()) else {
        return Ok(());
    };
    let last = tokens.len().saturating_sub(2);
    let index = match error.span().byte_range().is_empty() {
        true => last,
        false => error.span().start().line.saturating_sub(1).min(last),
    };
    Err((index, format!("syntax error: {error}")))
}

/// The token's text, with an empty string in place of any quoted literal.
fn on_one_line<'a>(token: &Token<'a>) -> &'a str {
    match token.kind {
        Kind::Literal if !token.text.starts_with(|c: char| c.is_ascii_digit()) => "\"\"",
        _ => token.text,
    }
}
