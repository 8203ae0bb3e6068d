//! Finds the `fn` token of each function that rustc instantiates, from the line in its debug record.

use rustc_hash::FxHashMap;

use super::Mapped;
use crate::emit::writer::Mark;
use crate::syntax::token::{TokenId, words_in};

impl Mapped<'_> {
    /// The text with a line break for the space after each `fn`, outside the solution's own file.
    ///
    /// Debug records give a function's line only, and a minified crate is all on one.
    pub fn with_one_function_per_line(&self) -> String {
        let mut text = self.text.to_owned();
        for mark in self.fn_keywords().filter(|mark| mark.file != 0) {
            if text[mark.offset..].starts_with("fn ") {
                text.replace_range(mark.offset..mark.offset + 3, "fn\n");
            }
        }
        text
    }

    /// The `fn` tokens on each line. Lines are counted from 1.
    pub fn fn_keywords_by_line(&self) -> FxHashMap<usize, Vec<TokenId>> {
        let mut keywords: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let (mut line, mut counted) = (1, 0);
        for mark in self.fn_keywords() {
            line += self.text[counted..mark.offset].matches('\n').count();
            counted = mark.offset;
            keywords.entry(line).or_default().push(mark.token);
        }
        keywords
    }

    fn fn_keywords(&self) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(|mark| {
            let rest = &self.text[mark.offset..];
            rest.starts_with("fn") && words_in(rest).next() == Some("fn")
        })
    }
}
