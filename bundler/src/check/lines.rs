//! Ways between places in a bundle's text and its tokens, for what rustc reports by line or offset.

use rustc_hash::FxHashMap;

use super::{Diagnostic, FILE_NAME, Mapped, Span};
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

    /// Lines are counted from 1.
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

impl Diagnostic {
    /// The place of the error in the bundle, then that of each macro call that led to it.
    fn spans_outwards(&self) -> impl Iterator<Item = &Span> {
        let primary = self.spans.iter().find(|span| span.is_primary);
        std::iter::successors(primary, |span| Some(&span.expansion.as_ref()?.span))
            .filter(|span| span.file_name.ends_with(FILE_NAME))
    }

    pub fn outermost_span(&self) -> Option<&Span> {
        self.spans_outwards().last()
    }

    /// The code at fault in the bundle's `text`, with enough on each side to hold an operator.
    pub fn code_around(&self, text: &str) -> String {
        const MARGIN: usize = 16;
        let around = |span: &Span| {
            let end = text.len().min(span.byte_end + MARGIN);
            let bytes = text
                .as_bytes()
                .get(span.byte_start.saturating_sub(MARGIN)..end);
            String::from_utf8_lossy(bytes.unwrap_or_default()) + " "
        };
        self.spans_outwards().map(around).collect()
    }

    /// The code that the message, its labels and its notes quote.
    pub fn all_quoted_code(&self) -> String {
        let labels = self.spans.iter().filter_map(|span| span.label.as_deref());
        let own = labels.chain([self.message.as_str()]);
        let own = own.flat_map(|text| text.split('`').skip(1).step_by(2));
        let notes = self.children.iter().map(Self::all_quoted_code);
        Vec::from_iter(own.map(str::to_owned).chain(notes)).join(" ")
    }
}
