//! Shows how a case went, and why a solution was not accepted.

use super::{counted, paint, printable, verdict_style};
use crate::judge::{Evidence, Excerpt, Judgement};
use crate::process::dialogue::Speaker;
use crate::report::Verdict;

const STDERR_LINES: usize = 12;
const COMPILER_LINES: usize = 60;
const LINE_LENGTH: usize = 300;
/// A failure shows the case's files if they have at most this many bytes.
const SHORT_FILE: usize = 400;

/// The verdict, its cause and the evidence. With `in_full`, standard error is not shortened.
pub(crate) fn case(solution: &str, judged: &Judgement, in_full: bool) -> String {
    let subject = format!("{solution} on case {}", judged.name);
    let mut text = heading(judged.verdict, &subject);
    text += &indented(judged.message.as_deref().unwrap_or_default().lines(), "  ");
    let Some(evidence) = &judged.evidence else {
        return text;
    };
    if judged.verdict.is_none() {
        text += &format!("  the run took {:.3} s\n", judged.seconds);
        text += &excerpt("expected", if_short(&evidence.expected));
    }
    if judged.has_failed() {
        text += &the_case(evidence);
    }
    let output = match judged.has_failed() && !in_full {
        true => if_short(&evidence.output),
        false => evidence.output.as_ref(),
    };
    text += &excerpt("output", output);
    if !evidence.dialogue.is_empty() {
        text += "  end of the dialogue:\n";
    }
    for &(side, ref line) in &evidence.dialogue {
        text += &format!("    {:>10}: {}\n", speaker(side), printable(line));
    }
    let lines: Vec<&str> = evidence.stderr.trim().lines().collect();
    if !lines.is_empty() {
        text += "  end of standard error:\n";
        let last = lines[lines.len().saturating_sub(STDERR_LINES)..].iter();
        text += &match in_full {
            true => indented(lines.iter().copied(), "    "),
            false => indented(last.map(|line| end_of(line)), "    "),
        };
    }
    text + &evidence.hint.as_deref().map(hint).unwrap_or_default()
}

/// As [`case`], with the command that replays it.
pub(crate) fn failure(solution: &str, judged: &Judgement, in_full: bool, replay: &str) -> String {
    case(solution, judged, in_full) + &format!("  replay:\n    {}\n", printable(replay))
}

pub(crate) fn speaker(side: Speaker) -> &'static str {
    match side {
        Speaker::Solution => "solution",
        Speaker::Interactor => "interactor",
    }
}

pub(crate) fn hint(text: &str) -> String {
    let label = paint(anstyle::Style::new().bold(), "hint:");
    format!("  {label} {}\n", printable(text))
}

pub(crate) fn compile_error(solution: &str, message: &str) -> String {
    let mut text = heading(Some(Verdict::CompileError), solution);
    text += &indented(message.lines().take(COMPILER_LINES), "  ");
    match message.lines().count().saturating_sub(COMPILER_LINES) {
        0 => text,
        more => text + &format!("  ... and {}\n", counted(more, "more line")),
    }
}

fn the_case(evidence: &Evidence) -> String {
    let origin = printable(&evidence.origin.to_string_lossy());
    let mut text = format!("  case file: {origin}\n");
    if let Some(name) = &evidence.input_file {
        let name = printable(name);
        text += &format!("  the input is in `{name}`, and standard input is empty\n");
    }
    if !evidence.input_is_utf8 {
        text += "  the input is not UTF-8: if it is text, save it as UTF-8\n";
    }
    text += &excerpt("input", if_short(&evidence.input));
    text + &excerpt("expected", if_short(&evidence.expected))
}

/// Whether the excerpt is a whole file that can be read at a glance.
pub(crate) fn is_short(excerpt: &Excerpt) -> bool {
    excerpt.rest == 0 && excerpt.text.len() <= SHORT_FILE
}

fn if_short(excerpt: &Option<Excerpt>) -> Option<&Excerpt> {
    excerpt.as_ref().filter(|excerpt| is_short(excerpt))
}

fn excerpt(title: &str, excerpt: Option<&Excerpt>) -> String {
    let Some(Excerpt { text, rest }) = excerpt else {
        return String::new();
    };
    let empty = if text.is_empty() { " (empty)" } else { "" };
    let shown = format!("  {title}:{empty}\n{}", indented(text.lines(), "    "));
    match *rest {
        0 => shown,
        rest => shown + &format!("    ... and {}\n", counted(rest as usize, "more byte")),
    }
}

fn heading(verdict: Option<Verdict>, subject: &str) -> String {
    let style = verdict_style(verdict);
    let verdict = verdict.map_or("Not judged".to_owned(), |verdict| verdict.to_string());
    format!("{style}{verdict}{style:#}: {}\n", printable(subject))
}

fn indented<'a>(lines: impl Iterator<Item = &'a str>, margin: &str) -> String {
    String::from_iter(lines.map(|line| format!("{margin}{}\n", printable(line))))
}

fn end_of(line: &str) -> &str {
    let start = line.char_indices().nth_back(LINE_LENGTH);
    start.map_or(line, |(start, _)| &line[start..])
}
