//! Reads rustc's messages, and maps their places in the bundle to the user's files and lines.

use std::ops::Range;
use std::path::PathBuf;

use serde::Deserialize;

use super::FILE_NAME;
use crate::emit::writer::Mark;
use crate::locate::SOLUTION;

const MAX_ERRORS_SHOWN: usize = 10;
const MAX_LINE_SHOWN: usize = 240;

#[derive(Deserialize)]
pub struct Diagnostic {
    pub message: String,
    pub level: String,
    pub code: Option<ErrorCode>,
    pub spans: Vec<Span>,
    pub rendered: Option<String>,
    pub children: Vec<Diagnostic>,
}

#[derive(Deserialize)]
pub struct ErrorCode {
    pub code: String,
}

#[derive(Deserialize)]
pub struct Span {
    pub file_name: String,
    pub byte_start: usize,
    pub byte_end: usize,
    pub is_primary: bool,
    pub label: Option<String>,
    pub suggested_replacement: Option<String>,
    pub expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
pub struct Expansion {
    pub span: Span,
}

/// A bundle's text, with the source file and line of each token.
pub struct Mapped<'m> {
    pub text: &'m str,
    pub marks: &'m [Mark],
    pub files: &'m [PathBuf],
}

impl Span {
    pub fn is_in_bundle(&self) -> bool {
        self.file_name.ends_with(FILE_NAME)
    }
}

impl Diagnostic {
    /// Such as `E0432` or a lint's name; empty if it has none.
    pub fn code(&self) -> &str {
        self.code.as_ref().map_or("", |code| &code.code)
    }

    /// The places at fault that are in the bundle's own text.
    pub fn primary_spans(&self) -> impl Iterator<Item = &Span> {
        (self.spans.iter()).filter(|span| span.is_primary && span.is_in_bundle())
    }

    /// The place of the error in the bundle, then that of each macro call that led to it.
    pub fn spans_outwards(&self) -> impl Iterator<Item = &Span> {
        let primary = self.spans.iter().find(|span| span.is_primary);
        std::iter::successors(primary, |span| Some(&span.expansion.as_ref()?.span))
            .filter(|span| span.is_in_bundle())
    }

    /// The code at fault in the bundle's `text`, with enough on each side to hold an operator.
    pub fn code_around(&self, text: &str) -> String {
        const MARGIN: usize = 16;
        let around = |span: &Span| {
            let range =
                span.byte_start.saturating_sub(MARGIN)..text.len().min(span.byte_end + MARGIN);
            String::from_utf8_lossy(text.as_bytes().get(range).unwrap_or_default()) + " "
        };
        self.spans_outwards().map(around).collect()
    }

    /// Whether a crate or module was not found.
    pub fn is_unresolved(&self) -> bool {
        let message = self.rendered.as_deref().unwrap_or_default();
        message.contains("unlinked crate") || message.contains("can't find crate")
    }

    /// The pieces of code that the message and its labels put in backticks.
    fn quotations(&self) -> impl Iterator<Item = &str> {
        let labels = self.spans.iter().filter_map(|span| span.label.as_deref());
        labels.chain([self.message.as_str()]).flat_map(in_backticks)
    }

    /// The code that the message itself quotes.
    pub fn quoted_code(&self) -> String {
        in_backticks(&self.message).collect::<Vec<_>>().join(" ")
    }

    /// The code that the message, its labels and its notes quote.
    pub fn all_quoted_code(&self) -> String {
        let notes = self.children.iter().map(Self::all_quoted_code);
        Vec::from_iter(self.quotations().map(str::to_owned).chain(notes)).join(" ")
    }

    /// Whether the error may be that rustc was not given the crate `library`.
    pub fn may_lack(&self, library: &str) -> bool {
        const CODES: &[&str] = &["E0432", "E0433", "E0463", "E0464", "E0658", "E0659"];
        let begins_with_it =
            |path: &str| path.split("::").find(|name| !name.is_empty()) == Some(library);
        CODES.contains(&self.code()) && self.quotations().any(begins_with_it)
    }

    /// The name of the lint that raised this error, if a lint did.
    pub fn lint(&self) -> Option<&str> {
        match self.code.as_ref()?.code.as_str() {
            "E0170" => Some("bindings_with_variant_name"),
            code => (!code.starts_with('E')).then_some(code),
        }
    }
}

fn in_backticks(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

impl Mapped<'_> {
    /// The mark of the last token that begins at or before `offset`.
    pub fn mark_at(&self, offset: usize) -> Option<Mark> {
        self.marks[self.marks_in(0..offset + 1)].last().copied()
    }

    /// The indices of the marks of the tokens in `bytes`.
    pub fn marks_in(&self, bytes: Range<usize>) -> Range<usize> {
        let index = |offset| self.marks.partition_point(|mark| mark.offset < offset);
        index(bytes.start)..index(bytes.end)
    }

    /// The token to report an error at. Inside a macro that the solution's file calls, that is the
    /// call.
    pub fn place(&self, error: &Diagnostic) -> Option<Mark> {
        let marks: Vec<_> = error
            .spans_outwards()
            .filter_map(|span| self.mark_at(span.byte_start))
            .collect();
        let in_solution = marks.iter().find(|mark| mark.file == 0);
        in_solution.or(marks.first()).copied()
    }

    /// Whether the error is in the solution's file or one of its modules.
    pub fn is_in_solution(&self, error: &Diagnostic) -> bool {
        self.place(error)
            .is_none_or(|mark| mark.krate() == SOLUTION)
    }

    /// Whether the code at fault was written in a dependency, even if a macro expands it in the
    /// solution.
    pub fn is_in_inlined_text(&self, error: &Diagnostic) -> bool {
        let mut marks = (error.primary_spans()).filter_map(|span| self.mark_at(span.byte_start));
        marks.any(|mark| mark.krate() != SOLUTION)
    }

    /// An error in a few words, with its place.
    pub fn summarise(&self, error: &Diagnostic) -> String {
        let message = error.message.lines().next().unwrap_or_default();
        format!("{}: {message}", self.show_place(error))
    }

    fn show_place(&self, error: &Diagnostic) -> String {
        let place = self.place(error).map(|mark| self.show(mark));
        place.unwrap_or_else(|| self.files[0].display().to_string())
    }

    /// rustc's own text for the first few errors, with the user's files and lines.
    pub fn describe(&self, errors: &[Diagnostic]) -> String {
        let mut errors: Vec<_> = errors.iter().collect();
        errors.sort_by_key(|error| !self.is_in_solution(error));
        let shown = errors.iter().take(MAX_ERRORS_SHOWN);
        let mut text: String = shown.map(|error| self.describe_one(error)).collect();
        if errors.len() > MAX_ERRORS_SHOWN {
            text += &format!("\n… and {} more errors\n", errors.len() - MAX_ERRORS_SHOWN);
        }
        text
    }

    fn describe_one(&self, error: &Diagnostic) -> String {
        let place = self.show_place(error);
        let rendered = error.rendered.as_deref().unwrap_or(&error.message);
        let mut text = format!("\n{place}: ");
        for line in rendered.trim_end().lines() {
            let line = self
                .relocate(line)
                .or_else(|| self.restore_import(line))
                .unwrap_or_else(|| line.chars().take(MAX_LINE_SHOWN).collect());
            text.extend([&line, "\n"]);
        }
        text
    }

    /// Turns rustc's suggestion `use crate::proconio::…` into `use proconio::…`, since that module
    /// of the bundle is a crate in the user's source.
    fn restore_import(&self, line: &str) -> Option<String> {
        let (gutter, path) = line.split_once("+ use crate::")?;
        let module = format!(")]\npub mod {} {{\n", path.split_once("::")?.0);
        self.text
            .contains(&module)
            .then(|| format!("{gutter}+ use {path}"))
    }

    /// Turns a line ` --> bundle.rs:LINE:COLUMN` into the user's file and line.
    fn relocate(&self, line: &str) -> Option<String> {
        let (arrow, position) = line
            .split_once(&format!(" {FILE_NAME}:"))
            .filter(|(arrow, _)| matches!(arrow.trim(), "-->" | ":::"))?;
        let (row, column) = position.split_once(':')?;
        let (row, column): (usize, usize) = (row.parse().ok()?, column.parse().ok()?);
        let lines = self.text.split_inclusive('\n').take(row.checked_sub(1)?);
        let start: usize = lines.map(str::len).sum();
        let mut characters = self.text[start..].char_indices();
        let mark = self.mark_at(start + characters.nth(column.checked_sub(1)?)?.0)?;
        let suffix = match mark.file {
            0 => format!(":{column}"),
            _ => format!(" (line {row} of the bundle)"),
        };
        Some(format!("{arrow} {}{suffix}", self.show(mark)))
    }

    pub fn show(&self, mark: Mark) -> String {
        format!("{}:{}", self.files[mark.file as usize].display(), mark.line)
    }
}
