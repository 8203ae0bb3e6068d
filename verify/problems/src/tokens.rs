//! Reading and writing the whitespace-separated text of cases.

use std::fmt::{Display, Write};
use std::str::{FromStr, SplitAsciiWhitespace};

use super::Rejection::{self, CheckerFailure, WrongAnswer};

/// The items, with a space between them.
pub(super) fn words<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut text = each_ending_in(' ', items);
    text.pop();
    text
}

/// The items on one line.
pub(super) fn line<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    words(items) + "\n"
}

/// Each item on a line of its own.
pub(super) fn lines<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    each_ending_in('\n', items)
}

fn each_ending_in<T: Display>(end: char, items: impl IntoIterator<Item = T>) -> String {
    let mut text = String::new();
    for item in items {
        write!(text, "{item}{end}").expect("a String takes any text");
    }
    text
}

/// The number of rows, then the rows.
pub(super) fn counted<T: Display>(rows: impl IntoIterator<Item = T>) -> String {
    let rows = Vec::from_iter(rows);
    line([rows.len()]) + &lines(rows)
}

/// The number of values, then the values on one line.
pub(super) fn array<T: Display>(values: &[T]) -> String {
    line([values.len()]) + &line(values)
}

pub(super) fn yes_no(answer: bool) -> &'static str {
    if answer { "Yes" } else { "No" }
}

/// Reads an input that this crate made, so a fault in it is a bug and panics.
pub(super) struct Input<'a>(SplitAsciiWhitespace<'a>);

impl<'a> Input<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text.split_ascii_whitespace())
    }

    pub fn word(&mut self) -> &'a str {
        self.0.next().expect("a generated input is complete")
    }

    pub fn bytes(&mut self) -> &'a [u8] {
        self.word().as_bytes()
    }

    pub fn number<T: FromStr>(&mut self) -> T {
        let number = self.word().parse().ok();
        number.expect("a generated input is well formed")
    }

    pub fn size(&mut self) -> usize {
        self.number()
    }

    pub fn sizes<const N: usize>(&mut self) -> [usize; N] {
        std::array::from_fn(|_| self.size())
    }

    /// Reads the edges `u v` of a tree of `len` vertices, and gives each vertex's neighbours.
    pub fn tree(&mut self, len: usize) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); len];
        for _ in 1..len {
            let [u, v] = self.sizes();
            neighbours[u].push(v);
            neighbours[v].push(u);
        }
        neighbours
    }

    /// A count, then that many items.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.size()).map(|_| item(self)).collect()
    }
}

/// Reads a file for a checker, which can trust none of its bytes.
pub(super) struct Untrusted<'a> {
    rest: &'a [u8],
}

impl<'a> Untrusted<'a> {
    /// Reads all of the solution's output with `read`. Any fault, or a token left over, is a wrong answer.
    pub fn actual<T>(
        bytes: &'a [u8],
        read: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, Rejection> {
        let rest = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let mut file = Self { rest };
        let value = read(&mut file).map_err(WrongAnswer)?;
        match file.word("nothing") {
            Ok(extra) => Err(WrongAnswer(format!(
                "expected the end, found {}",
                quote(extra)
            ))),
            Err(_) => Ok(value),
        }
    }

    /// Reads one of the case's own files, where a fault is not the solution's.
    pub fn given<T>(
        file: &str,
        bytes: &'a [u8],
        read: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, Rejection> {
        let blame =
            |(WrongAnswer(why) | CheckerFailure(why))| CheckerFailure(format!("{file}: {why}"));
        Self::actual(bytes, read).map_err(blame)
    }

    pub fn word(&mut self, what: &str) -> Result<&'a [u8], String> {
        let rest = self.rest.trim_ascii_start();
        let len = rest.iter().position(u8::is_ascii_whitespace);
        let word;
        (word, self.rest) = rest.split_at(len.unwrap_or(rest.len()));
        match word {
            [] => Err(format!("expected {what}, found the end")),
            _ => Ok(word),
        }
    }

    /// A number from 0 to `max`, written as the judge demands: with no sign or leading zero.
    pub fn number(&mut self, what: &str, max: usize) -> Result<usize, String> {
        let word = self.word(what)?;
        let plain = matches!(word, [b'0'] | [b'1'..=b'9', ..]);
        std::str::from_utf8(word)
            .ok()
            .and_then(|digits| digits.parse().ok())
            .filter(|&number| plain && number <= max)
            .ok_or_else(|| format!("expected {what} from 0 to {max}, found {}", quote(word)))
    }
}

/// Shortens and escapes a token, so that it is safe to print on a terminal.
fn quote(word: &[u8]) -> String {
    const SHOWN: usize = 30;
    let more = if word.len() > SHOWN { "..." } else { "" };
    let shown = word[..word.len().min(SHOWN)].escape_ascii();
    format!("`{shown}{more}`")
}
