//! Lays out the screen: the problems, the current one's details, the clipboard and the keys.

use std::cmp::Reverse;

use anstyle::{AnsiColor, Style};

use super::board::{Board, Status};
use super::details;
use super::folder::Problem;
use crate::commands::verify::Round;
use crate::display::{self, Row, fit, paint};

/// How many of rustc's warnings stay in view, at most.
const LINTS: usize = 3;
const NAME_WIDTH: usize = 24;

/// Exactly `height` lines, none wider than `width`. Keeps the board's scrolling within the details.
pub(super) fn frame(board: &mut Board, width: usize, height: usize) -> Vec<String> {
    let mut lines = problems(board, width, height / 2);
    let hidden = board.listed().count() - lines.len();
    let (clipboard, style) = board.clipboard_line();
    let clipboard = display::wrap(&clipboard, width);
    let mut bottom = Vec::from_iter(clipboard.iter().map(|line| paint(style, line)));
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

/// A line for each problem. If there are more than `room`, those that were saved last are shown.
fn problems(board: &Board, width: usize, room: usize) -> Vec<String> {
    let is_current = |problem: &Problem| board.current.as_ref() == Some(&problem.file);
    let mut shown: Vec<&Problem> = board.listed().collect();
    shown.sort_by_key(|problem| Reverse((is_current(problem), problem.saved)));
    shown.truncate(room);
    shown.sort_by_key(|problem| &problem.file);
    let widths = shown.iter().map(|problem| display::width(&problem.name));
    let name_width = widths.fold(0, usize::max).min(NAME_WIDTH) + ".rs".len();

    let line = |problem: &&Problem| {
        let (status, style) = match board.statuses.get(&problem.file) {
            None => ("-".to_owned(), Style::new()),
            Some(Status::Judging) => ("judging".to_owned(), Style::new()),
            Some(Status::Error) => ("error".to_owned(), AnsiColor::Red.on_default()),
            Some(Status::Judged(round)) => {
                let (outcome, figures) = (round.outcome(), figures(round));
                (format!("{outcome:<14}{figures}"), outcome.style())
            }
        };
        let mark = if is_current(problem) { '>' } else { ' ' };
        let name = fit(&format!("{}.rs", problem.name), name_width);
        let title = problem.title.as_deref().unwrap_or_default();
        let line = format!("{mark} {name}  {status:<29} {title}");
        paint(style, &fit(&line, width))
    };
    shown.iter().map(line).collect()
}

/// The cases that passed, and the slowest run.
fn figures(Round { rows, unjudged, .. }: &Round) -> String {
    let Some(seconds) = rows.iter().filter_map(Row::slowest).reduce(f64::max) else {
        return String::new();
    };
    let passed: usize = rows.iter().map(Row::passed).sum();
    let cases: usize = rows.iter().map(|row| row.cases).sum();
    // Where nothing can pass, "0/3" would read as three failures.
    let score = (unjudged.is_none() || passed > 0).then(|| format!("{passed}/{cases}"));
    format!("{:>5}  {seconds:.3} s", score.unwrap_or_default())
}

/// The line above the details, which says what is going on and what is out of view.
fn rule(board: &Board, hidden: usize, below: usize, width: usize) -> String {
    let mut parts = Vec::from_iter(board.current.as_deref().map(display::near));
    if let Some(Status::Judging) = board.status() {
        parts.extend(board.messages.activity.lines().next().map(str::to_owned));
    }
    parts.extend((below > 0).then(|| format!("↓ {}", display::counted(below, "more line"))));
    parts.extend((hidden > 0).then(|| display::counted(hidden, "older problem")));
    let titles: String = parts.iter().map(|part| format!("── {part} ")).collect();
    let rest = "─".repeat(width.saturating_sub(display::width(&titles)));
    fit(&(titles + &rest), width)
}

/// rustc's first warnings, and how many more there are.
fn lints(board: &Board, width: usize, room: usize) -> Vec<String> {
    let all = board.lints();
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
