//! Explains why a solution was not accepted.

use super::{printable, verdict_style};
use crate::judge::Judgement;
use crate::report::Verdict;

const STDERR_LINES: usize = 12;
const COMPILER_LINES: usize = 60;
const LINE_LENGTH: usize = 300;

/// The case, the cause, the end of standard error, and the command that replays it.
pub(crate) fn failure(solution: &str, judged: &Judgement, replay: &str) -> String {
    let case = &judged.result;
    let mut text = heading(case.verdict, &format!("{solution} on case {}", case.name));
    text += &indented(case.message.as_deref().unwrap_or_default().lines(), "  ");
    if let Some(evidence) = &judged.evidence {
        text += &format!(
            "  case file: {}\n",
            printable(&evidence.origin.to_string_lossy())
        );
        if !evidence.input_is_utf8 {
            text += "  the input is not UTF-8: if it is text, save it as UTF-8\n";
        }
        for (title, content) in &evidence.short_files {
            let empty = if content.is_empty() { " (empty)" } else { "" };
            text += &format!("  {title}:{empty}\n{}", indented(content.lines(), "    "));
        }
        let lines: Vec<&str> = evidence.stderr.trim().lines().collect();
        if !lines.is_empty() {
            let last = lines[lines.len().saturating_sub(STDERR_LINES)..].iter();
            text += "  end of standard error:\n";
            text += &indented(last.map(|line| end_of(line)), "    ");
        }
    }
    text + &format!("  replay:\n    {}\n", printable(replay))
}

pub(crate) fn compile_error(solution: &str, message: &str) -> String {
    let mut text = heading(Verdict::CompileError, solution);
    text += &indented(message.lines().take(COMPILER_LINES), "  ");
    match message.lines().count().saturating_sub(COMPILER_LINES) {
        0 => text,
        more => text + &format!("  ... and {}\n", super::counted(more, "more line")),
    }
}

fn heading(verdict: Verdict, subject: &str) -> String {
    let style = verdict_style(verdict);
    format!("{style}{verdict}{style:#}: {}\n", printable(subject))
}

fn indented<'a>(lines: impl Iterator<Item = &'a str>, margin: &str) -> String {
    lines
        .map(|line| format!("{margin}{}\n", printable(line)))
        .collect()
}

fn end_of(line: &str) -> &str {
    let start = line.char_indices().nth_back(LINE_LENGTH);
    start.map_or(line, |(start, _)| &line[start..])
}
