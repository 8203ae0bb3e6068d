//! Lays out the screen: the problems, the current one's details, the clipboard and the keys.

use std::cmp::Reverse;

use anstyle::{AnsiColor, Style};

use super::board::{Board, Problem, Status};
use super::details;
use crate::display::{self, Row, fit, paint};

/// How many of rustc's warnings stay in view, at most.
const LINTS: usize = 3;
const NAME_WIDTH: usize = 24;

/// Exactly `height` lines, none wider than `width`. Keeps the board's scrolling within the details.
pub(super) fn frame(board: &mut Board, width: usize, height: usize) -> Vec<String> {
    let mut lines = problems(board, width, height / 2);
    let hidden = board.listed().count() - lines.len();
    let (clipboard, style) = board.clipboard_line();
    let mut bottom = display::wrap(&clipboard, width);
    bottom
        .iter_mut()
        .for_each(|line| *line = paint(style, line));
    bottom.push(fit(&keys(board), width));

    let room = height.saturating_sub(lines.len() + 1 + bottom.len());
    let lints = lints(board, width, LINTS.min(room / 4));
    let (details, room) = (details::lines(board, width), room - lints.len());
    board.scroll = board.scroll.min(details.len().saturating_sub(room));
    let below = details.len().saturating_sub(board.scroll + room);
    lines.push(rule(board, hidden, below, width));
    lines.extend(details.into_iter().skip(board.scroll).take(room));
    lines.extend(lints);

    bottom.truncate(height);
    lines.resize(height - bottom.len(), String::new());
    [lines, bottom].concat()
}

/// If there are more than `room`, those that were saved last.
fn problems(board: &Board, width: usize, room: usize) -> Vec<String> {
    let is_current = |problem: &Problem| board.current.as_ref() == Some(&problem.file);
    let mut shown: Vec<&Problem> = board.listed().collect();
    shown.sort_by_key(|problem| Reverse((is_current(problem), problem.saved)));
    shown.truncate(room);
    shown.sort_by_key(|problem| &problem.file);
    let widest = shown
        .iter()
        .map(|problem| display::width(&problem.name))
        .max();
    let name_width = widest.unwrap_or(0).min(NAME_WIDTH) + ".rs".len();

    let line = |problem: &&Problem| {
        let (verdict, style, figures) = match &problem.status {
            Status::Idle => ("-".to_owned(), Style::new(), String::new()),
            Status::Judging => ("judging".to_owned(), Style::new(), String::new()),
            Status::Error => (
                "error".to_owned(),
                AnsiColor::Red.on_default(),
                String::new(),
            ),
            Status::Judged(round) => {
                let outcome = round.outcome();
                (outcome.to_string(), outcome.style(), figures(&round.rows))
            }
        };
        let mark = if is_current(problem) { ">" } else { "" };
        let cells = [
            (mark, 2, Style::new().bold()),
            (
                &format!("{}.rs", problem.name),
                name_width + 2,
                Style::new(),
            ),
            (&verdict, 14, style),
            (&figures, 16, Style::new()),
            (
                problem.title.as_deref().unwrap_or_default(),
                width,
                Style::new(),
            ),
        ];
        let mut left = width;
        let cells = cells.map(|(text, wanted, style)| {
            let taken = wanted.min(left);
            left -= taken;
            paint(style, &fit(text, taken))
        });
        cells.concat()
    };
    shown.iter().map(line).collect()
}

/// The cases that passed, and the slowest run.
fn figures(rows: &[Row]) -> String {
    let Some(seconds) = rows.iter().filter_map(Row::slowest).reduce(f64::max) else {
        return String::new();
    };
    let passed: usize = rows.iter().map(Row::passed).sum();
    let cases: usize = rows.iter().map(|row| row.cases).sum();
    format!("{:>5}  {seconds:.3} s", format!("{passed}/{cases}"))
}

/// The line above the details, which says what is going on and what is out of view.
fn rule(board: &Board, hidden: usize, below: usize, width: usize) -> String {
    let mut parts = Vec::from_iter(board.current.as_deref().map(display::near));
    let mut problems = board.problems.iter();
    if problems.any(|problem| matches!(problem.status, Status::Judging)) {
        parts.extend(board.activity.lines().next().map(str::to_owned));
    }
    parts.extend((below > 0).then(|| format!("↓ {}", display::counted(below, "more line"))));
    parts.extend((hidden > 0).then(|| display::counted(hidden, "older problem")));
    let titles = parts.iter().map(|part| format!("── {part} "));
    let text = fit(&titles.collect::<String>(), width);
    let text = text.trim_end();
    let rest = width - display::width(text);
    let gap = " ".repeat(usize::from(rest > 0 && rest < width));
    format!("{text}{gap}{}", "─".repeat(rest - gap.len()))
}

fn lints(board: &Board, width: usize, room: usize) -> Vec<String> {
    let all = board.round.as_ref().map_or(&[][..], |round| &round.lints);
    let mut lints: Vec<String> = all.iter().take(room).cloned().collect();
    if let Some(last) = lints.last_mut().filter(|_| all.len() > room) {
        *last = format!("(+{}) {last}", all.len() - room);
    }
    let line = |lint: &String| paint(AnsiColor::Yellow.on_default(), &fit(lint, width));
    lints.iter().map(line).collect()
}

fn keys(Board { flags, port, .. }: &Board) -> String {
    let [debug, show] =
        [flags.target.debug, flags.show].map(|is_on| if is_on { "on" } else { "off" });
    format!("c copy   d debug: {debug}   s show: {show}   ↑↓ scroll   q quit   port {port}")
}
