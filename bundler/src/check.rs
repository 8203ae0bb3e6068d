//! Stage 7: has rustc check the bundle, and puts its errors at the user's files and lines.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

use serde::Deserialize;

use crate::Edition;
use crate::emit::writer::Mark;
use crate::locate::SOLUTION;
use crate::rewrite::Fix;

const FILE_NAME: &str = "bundle.rs";
const MAX_ERRORS_SHOWN: usize = 10;
const MAX_LINE_SHOWN: usize = 240;

pub enum Outcome {
    Passed,
    Failed(Vec<Diagnostic>),
    NotRun(String),
}

#[derive(Deserialize)]
pub struct Diagnostic {
    message: String,
    level: String,
    code: Option<Code>,
    spans: Vec<Span>,
    rendered: Option<String>,
    children: Vec<Diagnostic>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Span {
    file_name: String,
    byte_start: usize,
    byte_end: usize,
    is_primary: bool,
    suggested_replacement: Option<String>,
    suggestion_applicability: Option<String>,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: Span,
}

/// A bundle's text, with the way back from it to the sources.
pub struct Mapped<'m> {
    pub text: &'m str,
    pub marks: &'m [Mark],
    pub files: &'m [PathBuf],
}

pub fn rustc() -> Command {
    let mut command = Command::new(
        env::var_os("RUSTC")
            .filter(|path| !path.is_empty())
            .unwrap_or("rustc".into()),
    );
    command.stdin(Stdio::null());
    command
}

pub fn check(text: &str, edition: Edition, flags: &[String]) -> Outcome {
    let run = || {
        let dir = tempfile::tempdir()?;
        let source = dir.path().join(FILE_NAME);
        fs::write(&source, text)?;
        let mut remap = dir.path().as_os_str().to_owned();
        remap.push("=");
        rustc()
            .args([
                "--edition",
                &edition.to_string(),
                "--emit=metadata",
                "--error-format=json",
            ])
            .args(flags)
            .arg("--remap-path-prefix")
            .arg(remap)
            .arg("--out-dir")
            .args([dir.path(), &source])
            .output()
    };
    let output = match run() {
        Ok(output) if output.status.success() => return Outcome::Passed,
        Ok(output) => output,
        Err(error) => return Outcome::NotRun(format!("cannot run rustc: {error}")),
    };
    let stderr = String::from_utf8_lossy(&output.stderr);
    let all = stderr
        .lines()
        .filter_map(|line| serde_json::from_str::<Diagnostic>(line).ok());
    let (errors, unplaced): (Vec<_>, Vec<_>) = all
        .filter(|one| one.level == "error")
        .partition(|one| !one.spans.is_empty() || one.code.is_some());
    match unplaced.first() {
        _ if !errors.is_empty() => Outcome::Failed(errors),
        // Such as an edition or a flag that this rustc does not know.
        Some(error) => Outcome::NotRun(format!("rustc says: {}", error.message)),
        None => Outcome::NotRun(format!(
            "rustc failed: {}",
            stderr.lines().next().unwrap_or("it gave no reason")
        )),
    }
}

impl Diagnostic {
    /// Whether a crate or module was not found.
    pub fn is_unresolved(&self) -> bool {
        let message = self.rendered.as_deref().unwrap_or_default();
        message.contains("unlinked crate") || message.contains("can't find crate")
    }

    /// Whether `-> impl Trait` borrows from a lifetime that it does not name, as it may from 2024 on.
    pub fn is_unnamed_capture(&self) -> bool {
        self.code.as_ref().is_some_and(|code| code.code == "E0700")
    }

    /// The name of the lint that raised this error, if a lint did.
    pub fn lint(&self) -> Option<&str> {
        match self.code.as_ref()?.code.as_str() {
            "E0170" => Some("bindings_with_variant_name"),
            code => (!code.starts_with('E')).then_some(code),
        }
    }
}

impl Mapped<'_> {
    fn mark_at(&self, offset: usize) -> Option<Mark> {
        self.marks[..self.marks.partition_point(|mark| mark.offset <= offset)]
            .last()
            .copied()
    }

    /// Where the error is: at a call in the solution's file, if it is inside a macro called there.
    fn place(&self, error: &Diagnostic) -> Option<Mark> {
        let primary = error.spans.iter().find(|span| span.is_primary)?;
        let spans =
            std::iter::successors(Some(primary), |span| Some(&span.expansion.as_ref()?.span));
        let marks: Vec<_> = spans
            .filter(|span| span.file_name.ends_with(FILE_NAME))
            .filter_map(|span| self.mark_at(span.byte_start))
            .collect();
        marks
            .iter()
            .find(|mark| mark.file == 0)
            .or(marks.first())
            .copied()
    }

    /// rustc's mend for a pattern or a trait object in the form of an older edition, or for a newer one's `impl Trait`.
    pub fn edition_fixes(&self, error: &Diagnostic) -> Vec<Fix> {
        const SIGNS: &[&str] = &[
            "implicitly-borrowing pattern",
            "default binding mode",
            "pattern relies on behavior",
        ];
        let is_bare_trait = error.code.as_ref().is_some_and(|code| code.code == "E0782");
        if !is_bare_trait
            && !error.is_unnamed_capture()
            && !SIGNS.iter().any(|sign| error.message.contains(sign))
        {
            return Vec::new();
        }
        let fix = |span: &Span| {
            let mut text = span.suggested_replacement.clone()?;
            let is_exact = if error.is_unnamed_capture() {
                // A judge without edition 2024 may not know `use<…>` either.
                text = format!(" + {} ", only_lifetime(&text)?);
                true
            } else if is_bare_trait {
                text.trim() == "dyn"
            } else {
                span.suggestion_applicability.as_deref() == Some("MachineApplicable")
            };
            let [first, end] = [span.byte_start, span.byte_end]
                .map(|offset| self.marks.partition_point(|mark| mark.offset < offset));
            is_exact.then_some(Fix {
                token: self.marks.get(first)?.token,
                replaced: end - first,
                text,
            })
        };
        let suggestions = error
            .children
            .iter()
            .filter(|child| !child.spans.is_empty());
        suggestions
            .filter_map(|child| child.spans.iter().map(fix).collect())
            .next()
            .unwrap_or_default()
    }

    /// Whether the error is in the solution's file or one of its modules.
    pub fn is_in_solution(&self, error: &Diagnostic) -> bool {
        self.place(error)
            .is_none_or(|mark| mark.token.0 as usize == SOLUTION)
    }

    /// Whether the text at fault is another crate's, wherever a macro may have put it.
    pub fn is_in_inlined_text(&self, error: &Diagnostic) -> bool {
        let mut spans = error
            .spans
            .iter()
            .filter(|span| span.is_primary && span.file_name.ends_with(FILE_NAME));
        spans.any(|span| {
            self.mark_at(span.byte_start)
                .is_some_and(|mark| mark.token.0 as usize != SOLUTION)
        })
    }

    pub fn describe(&self, errors: &[Diagnostic]) -> String {
        let mut errors: Vec<_> = errors.iter().collect();
        errors.sort_by_key(|error| !self.is_in_solution(error));
        let mut text: String = errors
            .iter()
            .take(MAX_ERRORS_SHOWN)
            .map(|error| self.describe_one(error))
            .collect();
        if errors.len() > MAX_ERRORS_SHOWN {
            text += &format!("\n… and {} more errors\n", errors.len() - MAX_ERRORS_SHOWN);
        }
        text
    }

    fn describe_one(&self, error: &Diagnostic) -> String {
        let place = self.place(error).map_or_else(
            || self.files[0].display().to_string(),
            |mark| self.show(mark),
        );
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

    /// rustc suggests `use crate::proconio::…`, and in the source that is a crate.
    fn restore_import(&self, line: &str) -> Option<String> {
        let (gutter, path) = line.split_once("+ use crate::")?;
        let module = format!(")]\npub mod {} {{\n", path.split_once("::")?.0);
        self.text
            .contains(&module)
            .then(|| format!("{gutter}+ use {path}"))
    }

    /// Rewrites ` --> bundle.rs:LINE:COLUMN`.
    fn relocate(&self, line: &str) -> Option<String> {
        let (arrow, position) = line
            .split_once(&format!(" {FILE_NAME}:"))
            .filter(|(arrow, _)| matches!(arrow.trim(), "-->" | ":::"))?;
        let (row, column) = position.split_once(':')?;
        let (row, column): (usize, usize) = (row.parse().ok()?, column.parse().ok()?);
        let start: usize = self
            .text
            .split_inclusive('\n')
            .take(row.checked_sub(1)?)
            .map(str::len)
            .sum();
        let mark = self.mark_at(
            start
                + self.text[start..]
                    .char_indices()
                    .nth(column.checked_sub(1)?)?
                    .0,
        )?;
        let suffix = if mark.file == 0 {
            format!(":{column}")
        } else {
            format!(" (line {row} of the bundle)")
        };
        Some(format!("{arrow} {}{suffix}", self.show(mark)))
    }

    fn show(&self, mark: Mark) -> String {
        format!("{}:{}", self.files[mark.file as usize].display(), mark.line)
    }
}

fn only_lifetime(text: &str) -> Option<&str> {
    let mut lifetimes = text
        .split([' ', ',', '<', '>'])
        .filter(|word| word.starts_with('\''));
    lifetimes.next().filter(|_| lifetimes.next().is_none())
}
