//! Which differences in white space count.

use std::io::{self, BufRead};

use super::reader::{Reader, is_space};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Spacing {
    /// Any white space is as good as any other
    #[default]
    Tokens,
    /// The same lines, apart from space at the end of a line or of the output
    Lines,
    /// The same bytes
    Exact,
    /// cph's rule: the same lines once each, and the whole, is trimmed at both ends.
    #[value(skip)]
    TrimmedLines,
    /// cargo-compete's `Lines`: only the last line break, and CRLF for LF, are free.
    #[value(skip)]
    WholeLines,
    /// cargo-compete's `Float`: as many lines, with the same tokens on each.
    #[value(skip)]
    TokensByLine,
}

/// A run of white space within a line.
struct Blanks {
    first: Option<u8>,
    /// The byte after it.
    next: Option<u8>,
}

impl Spacing {
    /// Takes both texts to their next tokens, and describes a difference on the way.
    pub(super) fn skip(
        self,
        actual: &mut Reader<impl BufRead>,
        expected: &mut Reader<impl BufRead>,
    ) -> io::Result<Option<String>> {
        let is_start = (actual.line, actual.column) == (1, 1);
        if self == Self::Tokens || self == Self::TrimmedLines && is_start {
            actual.skip_space()?;
            expected.skip_space()?;
            return Ok(None);
        }
        loop {
            let starts_line = actual.column == 1;
            while let Some(byte) = actual.peek()?
                && is_blank(byte)
                && expected.peek()? == Some(byte)
            {
                actual.pass(byte)?;
                expected.pass(byte)?;
            }
            let (line, column) = (actual.line, actual.column);
            let (got, wanted) = (self.blanks(actual)?, self.blanks(expected)?);
            let differ = |got, wanted| {
                let (got, wanted) = (describe(got), describe(wanted));
                let place = format!("line {line}, column {column}");
                Ok(Some(format!("{place}: expected {wanted}, got {got}")))
            };
            let ends_line = |blanks: &Blanks| blanks.next.is_none_or(|byte| byte == b'\n');
            let blanks_count = match self {
                Self::Exact | Self::WholeLines => true,
                Self::Lines => !ends_line(&got) && !ends_line(&wanted),
                Self::TrimmedLines => !ends_line(&got) && !ends_line(&wanted) && !starts_line,
                Self::Tokens | Self::TokensByLine => false,
            };
            if blanks_count && got.first.or(wanted.first).is_some() {
                return differ(got.first.or(got.next), wanted.first.or(wanted.next));
            }
            match (got.next, wanted.next) {
                (Some(b'\n'), Some(b'\n')) => {
                    actual.pass(b'\n')?;
                    expected.pass(b'\n')?;
                }
                (Some(b'\n'), None) | (None, Some(b'\n'))
                    if matches!(self, Self::Lines | Self::TrimmedLines) =>
                {
                    actual.skip_space()?;
                    expected.skip_space()?;
                    return Ok(None);
                }
                (Some(b'\n'), _) | (_, Some(b'\n')) => return differ(got.next, wanted.next),
                _ => return Ok(None),
            }
        }
    }

    fn blanks(self, text: &mut Reader<impl BufRead>) -> io::Result<Blanks> {
        let mut first = None;
        while let Some(byte) = text.peek()?.filter(|&byte| is_blank(byte)) {
            text.pass(byte)?;
            if self == Self::Exact || byte != b'\r' || text.peek()? != Some(b'\n') {
                first = first.or(Some(byte));
            }
        }
        // A last line counts with or without its line break.
        let is_unclosed = matches!(self, Self::WholeLines | Self::TokensByLine) && text.column > 1;
        let next = text.peek()?.or(is_unclosed.then_some(b'\n'));
        Ok(Blanks { first, next })
    }
}

fn is_blank(byte: u8) -> bool {
    is_space(byte) && byte != b'\n'
}

fn describe(byte: Option<u8>) -> String {
    match byte {
        None => "the end of the output".to_owned(),
        Some(b'\n') => "a line break".to_owned(),
        Some(b' ') => "a space".to_owned(),
        Some(byte) => format!("`{}`", byte.escape_ascii()),
    }
}
