//! Walks two texts token by token, and describes their first difference.

use std::io::{self, BufRead};

use super::Spacing;
use super::reader::{PIECE, Reader};

/// How much of a token a message shows.
const SHOWN: usize = 60;

/// Describes the first difference that `forgive` does not excuse. It gets each pair of pieces that
/// differ, and whether they are whole tokens.
pub(super) fn first_difference(
    actual: impl BufRead,
    expected: impl BufRead,
    spacing: Spacing,
    mut forgive: impl FnMut(&[u8], &[u8], bool) -> bool,
) -> io::Result<Option<String>> {
    let mut actual = Reader::new(actual, spacing)?;
    let mut expected = Reader::new(expected, spacing)?;
    for number in 1_u64.. {
        if let Some(difference) = spacing.skip(&mut actual, &mut expected)? {
            return Ok(Some(difference));
        }
        let (line, column) = (actual.line, actual.column);
        for offset in (0..).step_by(PIECE) {
            let (got, wanted) = (actual.piece()?, expected.piece()?);
            let are_whole = offset == 0 && got.len() < PIECE && wanted.len() < PIECE;
            if got != wanted && !forgive(got, wanted, are_whole) {
                let place = format!("token {number} (line {line}, column {column})");
                return Ok(Some(place + &describe(got, wanted, offset)));
            }
            match got.len() {
                0 if offset == 0 => return Ok(None),
                PIECE => {}
                _ => break,
            }
        }
    }
    Ok(None)
}

/// `offset` is how much of the tokens came before these pieces.
fn describe(got: &[u8], wanted: &[u8], offset: usize) -> String {
    let common = got.iter().zip(wanted).take_while(|(a, b)| a == b).count();
    let start = common.saturating_sub(SHOWN / 2);
    let show = |piece: &[u8]| {
        if piece.is_empty() && offset == 0 {
            return "the end of the output".to_owned();
        }
        let end = piece.len().min(start + SHOWN);
        let before = if offset + start > 0 { "..." } else { "" };
        let after = if end < piece.len() { "..." } else { "" };
        format!("`{before}{}{after}`", escape(&piece[start..end]))
    };
    let place = match offset + start {
        0 => String::new(),
        _ => format!(", at its byte {}", offset + common + 1),
    };
    // A piece of a longer token may start or end within a character.
    let is_whole = offset == 0 && wanted.len() < PIECE;
    let hint = match is_whole && str::from_utf8(wanted).is_err() {
        true => " (the answer file is not UTF-8: save it as UTF-8)",
        false => "",
    };
    let (wanted, got) = (show(wanted), show(got));
    format!("{place}: expected {wanted}, got {got}{hint}")
}

/// Escapes invisible characters, which would make two different tokens look the same.
fn escape(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for symbol in chunk.valid().chars() {
            match symbol.is_ascii_graphic() {
                true => text.push(symbol),
                false => text.extend(symbol.escape_debug()),
            }
        }
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}
