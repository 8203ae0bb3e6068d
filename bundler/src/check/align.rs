//! Moves a bundle's tokens to the lines and columns that they have in the reference.
//!
//! `line!`, `column!` and `dbg!` compile a position into a constant. Without this step, the
//! comparison would take such a constant for a mistake of the pruning.

use rustc_hash::FxHashMap;

use super::Mapped;

/// A line and a column, from 0.
type Position = (usize, usize);

/// The text of `pruned`, with white space added so that each token stands where it does in `whole`.
pub fn align(pruned: &Mapped, whole: &Mapped) -> String {
    let mut targets = FxHashMap::default();
    let (mut position, mut done) = ((0, 0), 0);
    for mark in whole.marks {
        position = after(position, &whole.text[done..mark.offset]);
        done = mark.offset;
        targets.entry(mark.token).or_insert(position);
    }
    let mut text = String::new();
    let (mut position, mut done) = ((0, 0), 0);
    for mark in pruned.marks {
        let piece = &pruned.text[done..mark.offset];
        done = mark.offset;
        position = after(position, piece);
        let padding = match targets.get(&mark.token).filter(|&&it| it > position) {
            Some(&(line, column)) if line == position.0 => " ".repeat(column - position.1),
            Some(&(line, column)) => "\n".repeat(line - position.0) + &" ".repeat(column),
            None => String::new(),
        };
        position = after(position, &padding);
        text.extend([piece, &padding]);
    }
    text + &pruned.text[done..]
}

fn after((line, column): Position, text: &str) -> Position {
    match text.rsplit_once('\n') {
        Some((lines, last)) => (line + 1 + lines.matches('\n').count(), last.chars().count()),
        None => (line, column + text.chars().count()),
    }
}
