//! Which differences in white space count.

use std::io::{self, BufRead};

use super::reader::Reader;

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
    /// cargo-compete's `SplitWhitespace`: as `Tokens`, with Unicode's spaces too.
    #[value(skip)]
    UnicodeTokens,
    /// cargo-compete's `Lines`: only the last line break, and CRLF for LF, are free.
    #[value(skip)]
    WholeLines,
    /// cargo-compete's `Float`: as many lines, with the same tokens on each.
    #[value(skip)]
    TokensByLine,
}

/// A run of white space within a line.
struct Blanks {
    first: Option<char>,
    /// The character after it.
    next: Option<char>,
}

impl Spacing {
    /// Each rule has the white space of the tool that it comes from.
    #[inline]
    pub(super) fn is_space(self, next: char) -> bool {
        match self {
            // C's `isspace`.
            _ if next.is_ascii() => matches!(next, ' ' | '\t'..='\r'),
            // Rust's `split_whitespace`.
            Self::UnicodeTokens | Self::TokensByLine => next.is_whitespace(),
            // JavaScript's `trim`.
            Self::TrimmedLines => next == '\u{feff}' || next.is_whitespace() && next != '\u{85}',
            Self::Tokens | Self::Lines | Self::Exact | Self::WholeLines => false,
        }
    }

    fn is_blank(self, next: char) -> bool {
        self.is_space(next) && next != '\n'
    }

    /// Skips the space before each text's next token, and describes any difference that counts.
    pub(super) fn skip(
        self,
        actual: &mut Reader<impl BufRead>,
        expected: &mut Reader<impl BufRead>,
    ) -> io::Result<Option<String>> {
        let is_start = (actual.line, actual.column) == (1, 1);
        if matches!(self, Self::Tokens | Self::UnicodeTokens)
            || self == Self::TrimmedLines && is_start
        {
            actual.skip_space()?;
            expected.skip_space()?;
            return Ok(None);
        }
        loop {
            let starts_line = actual.column == 1;
            while let Some(next) = actual.peek()?
                && self.is_blank(next)
                && expected.peek()? == Some(next)
            {
                actual.pass(next);
                expected.pass(next);
            }
            let (line, column) = (actual.line, actual.column);
            let (got, wanted) = (self.blanks(actual)?, self.blanks(expected)?);
            let differ = |got, wanted| {
                let (got, wanted) = (describe(got), describe(wanted));
                let place = format!("line {line}, column {column}");
                Ok(Some(format!("{place}: expected {wanted}, got {got}")))
            };
            let ends_line = |blanks: &Blanks| blanks.next.is_none_or(|next| next == '\n');
            let blanks_count = match self {
                Self::Exact | Self::WholeLines => true,
                Self::Lines => !ends_line(&got) && !ends_line(&wanted),
                Self::TrimmedLines => !ends_line(&got) && !ends_line(&wanted) && !starts_line,
                Self::Tokens | Self::UnicodeTokens | Self::TokensByLine => false,
            };
            if blanks_count && got.first.or(wanted.first).is_some() {
                return differ(got.first.or(got.next), wanted.first.or(wanted.next));
            }
            match (got.next, wanted.next) {
                (Some('\n'), Some('\n')) => {
                    actual.pass('\n');
                    expected.pass('\n');
                }
                (Some('\n'), None) | (None, Some('\n'))
                    if matches!(self, Self::Lines | Self::TrimmedLines) =>
                {
                    actual.skip_space()?;
                    expected.skip_space()?;
                    return Ok(None);
                }
                (Some('\n'), _) | (_, Some('\n')) => return differ(got.next, wanted.next),
                _ => return Ok(None),
            }
        }
    }

    fn blanks(self, text: &mut Reader<impl BufRead>) -> io::Result<Blanks> {
        let mut first = None;
        while let Some(next) = text.peek()?.filter(|&next| self.is_blank(next)) {
            text.pass(next);
            if self == Self::Exact || next != '\r' || text.peek()? != Some('\n') {
                first = first.or(Some(next));
            }
        }
        // A last line counts with or without its line break.
        let is_unclosed = matches!(self, Self::WholeLines | Self::TokensByLine) && text.column > 1;
        let next = text.peek()?.or(is_unclosed.then_some('\n'));
        Ok(Blanks { first, next })
    }
}

fn describe(next: Option<char>) -> String {
    match next {
        None => "the end of the output".to_owned(),
        Some('\n') => "a line break".to_owned(),
        Some(' ') => "a space".to_owned(),
        Some(next) => format!("`{}`", next.escape_default()),
    }
}
