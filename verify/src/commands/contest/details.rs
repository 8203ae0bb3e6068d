//! The middle of the screen: what went wrong with the current solution.

use anstyle::{AnsiColor, Style};

use super::board::Board;
use crate::display::{self, Row, fit, paint, wrap};
use crate::judge::{Evidence, Excerpt, Judgement};
use crate::report::Verdict;

/// How many lines of a case's files, and of its standard error, are shown without `--show`.
const BRIEF: usize = 8;
const GUTTER: &str = " │ ";

/// Lines that fit the screen.
struct Page {
    lines: Vec<String>,
    width: usize,
    in_full: bool,
}

/// The most urgent first, since only the first few are in view.
pub(super) fn lines(board: &Board, width: usize) -> Vec<String> {
    let mut page = Page {
        lines: Vec::new(),
        width,
        in_full: board.flags.show,
    };
    for error in &board.errors {
        page.add(AnsiColor::Red.on_default(), &format!("error: {error}"));
    }
    if board.current.is_none() {
        let place = &board.place;
        page.add(
            Style::new(),
            &match board.listed().next().is_none() {
                true => {
                    "Click Competitive Companion in your browser, on a problem or a contest.".into()
                }
                false => {
                    format!("Save a solution in {place}: it is judged, and copied when accepted.")
                }
            },
        );
    }
    let rows = board.round.as_ref().map_or(&[][..], |round| &round.rows);
    if let Some(message) = rows.iter().find_map(Row::compile_error) {
        page.add(Style::new(), message);
    }
    for row in rows {
        if let Some(judged) = &row.explained {
            page.case(judged, row.advice.get().copied());
        }
    }
    if let Some(Err(reason)) = board.round.as_ref().map(|round| round.is_accepted()) {
        page.add(Style::new(), &reason.to_string());
    }
    for warning in &board.warnings {
        page.add(
            AnsiColor::Yellow.on_default(),
            &format!("warning: {warning}"),
        );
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
            self.add(
                Style::new(),
                &format!("{:>10}: {line}", display::speaker(*speaker)),
            );
        }
        self.side_by_side(evidence, judged.message.as_deref().and_then(place_in));
        if !has_crashed {
            self.stderr(evidence);
        }
    }

    fn stderr(&mut self, evidence: &Evidence) {
        let lines = wrap(
            evidence.stderr.trim(),
            self.width.saturating_sub("stderr: ".len()),
        );
        let skipped = if self.in_full {
            0
        } else {
            lines.len().saturating_sub(BRIEF)
        };
        let line = |line| fit(&format!("stderr: {line}"), self.width);
        self.lines.extend(lines[skipped..].iter().map(line));
    }

    /// Without `--show`, the answer and the output start just before the `difference`.
    fn side_by_side(&mut self, evidence: &Evidence, difference: Option<(usize, usize)>) {
        let files = [
            ("input", &evidence.input, None),
            ("expected", &evidence.expected, difference),
            ("output", &evidence.output, difference),
        ];
        let files = files.map(|(title, file, place)| Some((title, file.as_ref()?, place)));
        let count = files.iter().flatten().count();
        let width = ((self.width + 3) / count.max(1)).saturating_sub(3);
        let column = |(title, file, place)| self.column(title, file, place, width);
        let columns: Vec<_> = files.into_iter().flatten().map(column).collect();
        let blank = fit("", width);
        for row in 0..columns
            .iter()
            .map(Vec::len)
            .max()
            .filter(|_| width > 0)
            .unwrap_or(0)
        {
            let cells = columns
                .iter()
                .map(|cells| &**cells.get(row).unwrap_or(&blank));
            self.lines.push(cells.collect::<Vec<_>>().join(GUTTER));
        }
    }

    fn column(
        &self,
        title: &str,
        file: &Excerpt,
        difference: Option<(usize, usize)>,
        width: usize,
    ) -> Vec<String> {
        let (line, column) = difference.unwrap_or_default();
        let skipped = if self.in_full || line <= 3 {
            0
        } else {
            line - 2
        };
        let title = match (skipped, file.text.is_empty()) {
            (_, true) => format!("{title} (empty)"),
            (0, _) => title.to_owned(),
            _ => format!("{title}, from line {}", skipped + 1),
        };
        let mut cells = Vec::new();
        for (text, number) in file.text.lines().zip(1..).skip(skipped) {
            let style = match number == line {
                true => AnsiColor::Red.on_default(),
                false => Style::new(),
            };
            let parts = match self.in_full {
                true if !text.is_empty() => wrap(text, width),
                false if number == line && column > width / 2 && display::width(text) > width => {
                    let start = (0..=column - width / 2).rfind(|&at| text.is_char_boundary(at));
                    vec![format!("…{}", &text[start.unwrap_or(0)..])]
                }
                _ => vec![text.to_owned()],
            };
            cells.extend(parts.iter().map(|part| paint(style, &fit(part, width))));
            if !self.in_full && cells.len() > BRIEF {
                break;
            }
        }
        if file.rest > 0 || !self.in_full && cells.len() > BRIEF {
            cells.truncate(if self.in_full { cells.len() } else { BRIEF });
            cells.push(fit("…", width));
        }
        cells.insert(0, paint(Style::new().bold(), &fit(&title, width)));
        cells
    }
}

/// The line and the column of the output, from 1, at which a comparison's message places a difference.
fn place_in(message: &str) -> Option<(usize, usize)> {
    let (line, rest) = message.split_once("line ")?.1.split_once(", column ")?;
    let column = rest.split([')', ':']).next()?;
    line.parse().ok().zip(column.parse().ok())
}
