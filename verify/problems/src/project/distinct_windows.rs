//! Windows of a few widths, slid over one string.
//!
//! Input: S of up to 3·10^5 letters; a list of up to 6 widths.
//!
//! Output: for each width, the number of different substrings of that length.

use crate::reference::Suffixes;
use crate::tokens::{Input, counted, lines};
use crate::{Origin, Problem, collisions, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "distinct_windows",
    statement: "Count the different substrings of each of a few lengths.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        texts::each_shape(300_000, |rng, shape, len| {
            input(&shape(rng, len), &[1, 4, 19, len / 3 + 1, len, len + 1])
        })
    },
    colliding: || {
        collisions::each_attack(|rng, pair| {
            let width = pair[0].len();
            input(&collisions::near_copies(rng, pair), &[width, width + 2_000])
        })
    },
    solve,
};

fn input(text: &str, widths: &[usize]) -> String {
    format!("{text}\n{}", counted(widths))
}

fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let text = input.word();
    let common = Suffixes::new(text).common;
    lines(input.list(Input::size).into_iter().map(|width| {
        let repeats = common.iter().filter(|&&len| len >= width).count();
        (text.len() + 1).saturating_sub(width) - repeats
    }))
}

#[test]
fn answer_matches_a_set() {
    use std::collections::BTreeSet;

    for text in crate::tests::small_texts() {
        let widths: Vec<_> = (1..text.len() + 3).collect();
        let count = |&width: &usize| BTreeSet::from_iter(text.as_bytes().windows(width)).len();
        assert_eq!(
            solve(&input(&text, &widths)),
            lines(widths.iter().map(count))
        );
    }
}
