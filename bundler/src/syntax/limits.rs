//! Bounds on input, checked before anything recurses over it.

use super::token::{angle_step, is_keyword};
use super::{Kind, SyntaxError, Token, Tokens};

pub const MAX_FILE_BYTES: u64 = 8 << 20;
pub const MAX_TOTAL_BYTES: usize = 32 << 20;
pub const MAX_FILES: usize = 10_000;
/// The deepest nesting of brackets in a file, and of files that include each other.
pub const MAX_NESTING: usize = 256;
/// The most operators in one expression. `syn` recurses on `- - - x` and `a + b + c` as on
/// brackets.
pub const MAX_OPERATORS: usize = 10_000;
/// Enough for `syn` at these limits in a debug build. Only the pages in use take memory.
pub const STACK_BYTES: usize = if usize::BITS > 32 { 1 << 30 } else { 1 << 28 };

/// The state inside one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Level {
    open: usize,
    /// Operators of the enclosing expressions.
    outer: usize,
    operators: usize,
    /// Counts of `<` and `|`. A comma inside generics or closure parameters does not end the
    /// expression.
    angles: i32,
    pipes: usize,
}

/// Checks that the delimiters balance and that nothing nests too deeply.
pub fn check_nesting(tokens: &[Token]) -> Result<(), SyntaxError> {
    let fail = |index: usize, cause| Err(SyntaxError::new(tokens[index].line, cause));
    let mut outer_levels = Vec::new();
    let mut level = Level::default();
    for (index, token) in tokens.iter().enumerate() {
        let fresh = Level {
            open: level.open,
            outer: level.outer,
            ..Level::default()
        };
        match (token.kind, token.text) {
            (Kind::Open, _) if outer_levels.len() == MAX_NESTING => {
                let cause = format!("brackets nest deeper than the limit of {MAX_NESTING}");
                return fail(index, cause);
            }
            (Kind::Open, _) => {
                level.operators += 1;
                outer_levels.push(level);
                level = Level {
                    open: index,
                    outer: level.outer + level.operators,
                    ..Level::default()
                };
            }
            (Kind::Close, closer) => {
                let Some(outer) = outer_levels.pop() else {
                    return fail(index, format!("this `{closer}` closes nothing"));
                };
                let (opener, line) = (tokens[level.open].text, tokens[level.open].line);
                if !matches!((opener, closer), ("(", ")") | ("[", "]") | ("{", "}")) {
                    let cause = format!("does not match the `{opener}` of line {line}");
                    return fail(index, format!("this `{closer}` {cause}"));
                }
                level = outer;
                let next = tokens.text(index + 1);
                let begins_anew = next == "#" || tokens.kind(index + 1) == Kind::Ident;
                if closer == "}" && begins_anew && !matches!(next, "else" | "as") {
                    level.operators = 0;
                }
            }
            (Kind::End, _) if !outer_levels.is_empty() => {
                let opener = tokens[level.open].text;
                return fail(level.open, format!("this `{opener}` is never closed"));
            }
            (_, ";" | "=>") => level = fresh,
            (_, ",") if level.angles == 0 && level.pipes % 2 == 0 => level = fresh,
            (_, ",") => {}
            (Kind::Punct, text) => {
                level.operators += 1;
                let before = tokens.kind(index.wrapping_sub(1));
                if before != Kind::Literal || angle_step(text) < 0 {
                    level.angles = (level.angles + angle_step(text)).max(0);
                }
                level.pipes += usize::from(text == "|" && before != Kind::Literal);
            }
            (Kind::Ident, word)
                if is_keyword(word) || matches!(word, "yield" | "box" | "become") =>
            {
                level.operators += 1
            }
            _ => {}
        }
        if level.outer + level.operators > MAX_OPERATORS {
            let cause = format!(
                "this expression nests deeper than the limit of {MAX_OPERATORS} operators: split it"
            );
            return fail(index, cause);
        }
    }
    Ok(())
}
