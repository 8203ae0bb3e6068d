//! Compares two outputs token by token, in constant memory.

use std::io::{self, BufRead};

use super::Tolerance;
use crate::files::UTF8_BOM;

/// A longer token is compared piece by piece, and never as a number.
const PIECE: usize = 4096;
/// How much of a token a message shows.
const SHOWN: usize = 60;

/// Describes the first difference, if there is one.
pub(super) fn first_difference(
    actual: impl BufRead,
    expected: impl BufRead,
    tolerance: Option<Tolerance>,
) -> io::Result<Option<String>> {
    let (mut actual, mut expected) = (Tokens::new(actual)?, Tokens::new(expected)?);
    for number in 1_u64.. {
        actual.skip_space()?;
        expected.skip_space()?;
        let (line, column) = (actual.line, actual.column);
        for offset in (0..).step_by(PIECE) {
            let (got, wanted) = (actual.piece()?, expected.piece()?);
            if got == wanted {
                match got.len() {
                    0 if offset == 0 => return Ok(None),
                    PIECE => continue,
                    _ => break,
                }
            }
            let whole = offset == 0 && got.len() < PIECE && wanted.len() < PIECE;
            if whole && tolerance.is_some_and(|tolerance| tolerance.allows(got, wanted)) {
                break;
            }
            let difference = describe(got, wanted, offset);
            return Ok(Some(format!(
                "token {number} (line {line}, column {column}){difference}"
            )));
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
    format!(
        "{place}: expected {}, got {}{hint}",
        show(wanted),
        show(got)
    )
}

/// Makes visible what would look the same as another token.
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

struct Tokens<R> {
    reader: R,
    piece: Vec<u8>,
    line: u64,
    column: u64,
}

impl<R: BufRead> Tokens<R> {
    fn new(mut reader: R) -> io::Result<Self> {
        if reader.fill_buf()?.starts_with(UTF8_BOM) {
            reader.consume(UTF8_BOM.len());
        }
        Ok(Self {
            reader,
            piece: Vec::new(),
            line: 1,
            column: 1,
        })
    }

    fn skip_space(&mut self) -> io::Result<()> {
        loop {
            let buffer = self.reader.fill_buf()?;
            let mut count = 0;
            while count < buffer.len() && buffer[count].is_ascii_whitespace() {
                if buffer[count] == b'\n' {
                    (self.line, self.column) = (self.line + 1, 0);
                }
                self.column += 1;
                count += 1;
            }
            let done = count < buffer.len() || buffer.is_empty();
            self.reader.consume(count);
            if done {
                return Ok(());
            }
        }
    }

    /// The next [`PIECE`] bytes of the current token, or fewer where it ends.
    fn piece(&mut self) -> io::Result<&[u8]> {
        self.piece.clear();
        loop {
            let buffer = self.reader.fill_buf()?;
            let room = &buffer[..buffer.len().min(PIECE - self.piece.len())];
            let end = room.iter().position(u8::is_ascii_whitespace);
            let count = end.unwrap_or(room.len());
            self.piece.extend_from_slice(&room[..count]);
            self.reader.consume(count);
            self.column += count as u64;
            if end.is_some() || count == 0 {
                return Ok(&self.piece);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn compare(actual: &str, expected: &str, tolerance: Option<f64>) -> Option<String> {
        // A small buffer, so that tokens straddle its end.
        let reader = |text| io::BufReader::with_capacity(5, str::as_bytes(text));
        first_difference(
            reader(actual),
            reader(expected),
            tolerance.map(Tolerance::either),
        )
        .unwrap()
    }

    #[test]
    fn agrees_with_splitting() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut text = || -> String {
            (0..rng.random_range(0..9))
                .map(|_| ["a", "a", "aab", " ", "\n", "\r\n", "\t"][rng.random_range(0..7)])
                .collect()
        };
        for _ in 0..20_000 {
            let (a, b) = (text(), text());
            let same = a.split_whitespace().eq(b.split_whitespace());
            assert_eq!(compare(&a, &b, None).is_none(), same, "{a:?} {b:?}");
        }
    }

    #[test]
    fn byte_order_mark() {
        assert_eq!(compare("\u{feff}1", "1\n", None), None);
    }

    #[test]
    fn names_the_place() {
        let message = |actual| compare(actual, "1 2\n3 4\n", None).unwrap();
        assert_eq!(
            message("1 2\n3  5"),
            "token 4 (line 2, column 4): expected `4`, got `5`"
        );
        assert!(message("1 2\n").ends_with("expected `3`, got the end of the output"));
        assert!(message("1 2 3 4 5").ends_with("expected the end of the output, got `5`"));
        assert!(message("1\x1b[2J").ends_with(r"got `1\u{1b}[2J`"));
    }

    #[test]
    fn tokens_around_the_size_of_a_piece() {
        for length in [PIECE - 1, PIECE, PIECE + 1, 2 * PIECE, 3 * PIECE + 7] {
            let long = "a".repeat(length);
            assert_eq!(
                compare(&format!("{long} b"), &format!("{long}\nb"), None),
                None
            );
            let message = compare(&format!("{long} b"), &format!("{long}b"), None).unwrap();
            assert!(
                message.contains(&format!("byte {}:", length + 1)),
                "{message}"
            );
            assert!(message.len() < 200);
        }
    }

    #[test]
    fn tolerance_is_absolute_or_relative() {
        let accepts = |actual, expected| compare(actual, expected, Some(1e-3)).is_none();
        assert!(accepts("0.001", "0") && accepts("1001", "1e3") && accepts("Yes 2.0", "Yes 2"));
        assert!(accepts("0.101", "0.1") && accepts("-0.0", "0"));
        assert!(!accepts("0.0011", "0") && !accepts("1001.1", "1000"));
        assert!(!accepts("NaN", "1") && !accepts("inf", "1") && !accepts("1", "inf"));
        assert!(!accepts("", "0") && !accepts("yes", "Yes"));
        assert!(compare("2.0", "2", None).is_some());
    }
}
