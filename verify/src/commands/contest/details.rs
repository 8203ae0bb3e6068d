//! The middle of the screen: what went wrong with the current solution.

use anstyle::{AnsiColor, Style};

use super::board::Board;
use crate::commands::verify::Round;
use crate::display::{self, Row, fit, paint, wrap};
use crate::judge::{Evidence, Excerpt, Judgement};
use crate::report::Verdict;

/// How many lines of a case's files, and of its standard error, are shown without `--show`.
const BRIEF: usize = 8;
const GUTTER: &str = " │ ";
/// Follows each panic's message. Here `--debug` is the way to learn more.
const BACKTRACE_NOTE: &str =
    "note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace";

/// A line and a column, from 1. Line 0 is nowhere.
type Place = (usize, usize);

/// Lines that fit the screen, as they are collected.
struct Page {
    lines: Vec<String>,
    width: usize,
    /// Whether `--show` is on.
    in_full: bool,
}

/// The most urgent first, since only the first few are in view.
pub(super) fn lines(board: &Board, width: usize) -> Vec<String> {
    let mut page = Page {
        lines: Vec::new(),
        width,
        in_full: board.flags.show,
    };
    for error in &board.messages.errors {
        page.add(AnsiColor::Red.on_default(), &format!("error: {error}"));
    }
    match (&board.current, board.listed().next()) {
        (None, None) => {
            page.plain("Click Competitive Companion in your browser, on a problem or a contest.")
        }
        (None, Some(first)) => page.plain(&format!(
            "Save a solution, such as {}: it is judged, and copied when accepted.",
            display::near(&first.file)
        )),
        _ => {}
    }
    let rows = board.round().map_or(&[][..], |round| &round.rows);
    if let Some(message) = rows.iter().find_map(Row::compile_error) {
        page.plain(message);
    }
    for row in rows {
        if let Some(judged) = &row.explained {
            page.case(judged, row.advice.get().copied());
        }
    }
    if let Some(Err(reason)) = board.round().map(Round::is_accepted) {
        page.plain(&reason.to_string());
    }
    // rustc's warnings have lines of their own, below the details.
    let warnings = board.messages.warnings.iter();
    for text in warnings.filter(|text| !board.lints().contains(text)) {
        page.add(AnsiColor::Yellow.on_default(), &format!("warning: {text}"));
    }
    for judged in rows.iter().flat_map(|row| &row.shown) {
        page.case(judged, None);
    }
    page.lines
}

impl Page {
    fn add(&mut self, style: Style, text: &str) {
        let lines = wrap(text, self.width).into_iter();
        self.lines.extend(lines.map(|line| paint(style, &line)));
    }

    fn plain(&mut self, text: &str) {
        self.add(Style::new(), text);
    }

    fn case(&mut self, judged: &Judgement, advice: Option<&str>) {
        let verdict =
            (judged.verdict).map_or("Not judged".to_owned(), |verdict| verdict.to_string());
        let mut heading = format!("{verdict} on {}", judged.name);
        heading.extend(judged.message.iter().map(|message| format!(": {message}")));
        self.add(display::verdict_style(judged.verdict), &heading);
        let Some(evidence) = &judged.evidence else {
            return;
        };
        for hint in evidence.hint.as_deref().into_iter().chain(advice) {
            self.add(Style::new().bold(), &format!("hint: {hint}"));
        }
        // After a crash, the panic's message says more than the output does.
        let has_crashed = judged.verdict == Some(Verdict::RuntimeError);
        if has_crashed {
            self.stderr(evidence);
        }
        for (speaker, line) in &evidence.dialogue {
            self.plain(&format!("{:>10}: {line}", display::speaker(*speaker)));
        }
        let difference = judged.message.as_deref().and_then(place_in);
        self.side_by_side(evidence, difference.unwrap_or_default());
        if !has_crashed {
            self.stderr(evidence);
        }
    }

    fn stderr(&mut self, evidence: &Evidence) {
        let text = evidence.stderr.replace(BACKTRACE_NOTE, "");
        let lines = wrap(text.trim(), self.width.saturating_sub("stderr: ".len()));
        let kept = if self.in_full { lines.len() } else { BRIEF };
        let last = &lines[lines.len().saturating_sub(kept)..];
        let line = |line| fit(&format!("stderr: {line}"), self.width);
        self.lines.extend(last.iter().map(line));
    }

    /// Without `--show`, the answer and the output start just before the `difference`.
    fn side_by_side(&mut self, evidence: &Evidence, difference: Place) {
        let files = [
            ("input", &evidence.input, (0, 0)),
            ("expected", &evidence.expected, difference),
            ("output", &evidence.output, difference),
        ];
        let files = files.map(|(title, file, place)| Some((title, file.as_ref()?, place)));
        let count = files.iter().flatten().count();
        let width = ((self.width + 3) / count.max(1)).saturating_sub(3);
        let column = |(title, file, place)| self.column(title, file, place, width);
        let columns: Vec<_> = files.into_iter().flatten().map(column).collect();
        let (blank, height) = (fit("", width), columns.iter().map(Vec::len).max());
        for row in 0..height.filter(|_| width > 0).unwrap_or(0) {
            let cells = (columns.iter()).map(|cells| &**cells.get(row).unwrap_or(&blank));
            self.lines.push(Vec::from_iter(cells).join(GUTTER));
        }
    }

    /// A heading and the file's lines, each exactly `width` wide. The line of `place` is red.
    fn column(&self, title: &str, file: &Excerpt, place: Place, width: usize) -> Vec<String> {
        let ((line, column), is_brief) = (place, !self.in_full);
        let skipped = if is_brief && line > 3 { line - 2 } else { 0 };
        let title = match (skipped, file.text.is_empty()) {
            (_, true) => format!("{title} (empty)"),
            (0, _) => title.to_owned(),
            _ => format!("{title}, from line {}", skipped + 1),
        };
        let mut cells = vec![paint(Style::new().bold(), &fit(&title, width))];
        let mut lines = file.text.lines().zip(1..).skip(skipped);
        for (text, number) in (&mut lines).take(if is_brief { BRIEF } else { usize::MAX }) {
            let style = Style::new().fg_color((number == line).then_some(AnsiColor::Red.into()));
            let parts = if self.in_full && !text.is_empty() {
                wrap(text, width)
            } else if number == line && column > width / 2 && display::width(text) > width {
                // Shifts the line so that the difference is in the middle of the column.
                let start = (0..=column - width / 2).rfind(|&at| text.is_char_boundary(at));
                vec![format!("…{}", &text[start.unwrap_or(0)..])]
            } else {
                vec![text.to_owned()]
            };
            cells.extend(parts.iter().map(|part| paint(style, &fit(part, width))));
        }
        cells.extend((file.rest > 0 || lines.next().is_some()).then(|| fit("…", width)));
        cells
    }
}

/// Where a comparison's message says that the output differs.
fn place_in(message: &str) -> Option<Place> {
    let (line, rest) = message.split_once("line ")?.1.split_once(", column ")?;
    let column = rest.split([')', ':']).next()?;
    line.parse().ok().zip(column.parse().ok())
}
