//! Windows of a few widths, slid over one string.
//!
//! Input: S of up to 3·10^5 letters; a list of up to 6 widths.
//!
//! Output: for each width, the number of different substrings of that length.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "distinct_windows",
    statement: "Count the different substrings of each of a few lengths.",
    recipes: &[
        EachShape(300_000, |rng, shape, len| {
            line([shape(rng, len)]) + &counted([1, 4, 19, len / 3 + 1, len, len + 1])
        }),
        EachAttack(|rng, pair| {
            let width = pair[0].len();
            collisions::near_copies(rng, pair) + &counted([width, width + 2_000])
        }),
    ],
    ..Problem::solved_by(solve)
};

fn solve(input: &mut Input) -> String {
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

    for text in small_texts() {
        let widths: Vec<_> = (1..text.len() + 3).collect();
        let count = |&width: &usize| BTreeSet::from_iter(text.as_bytes().windows(width)).len();
        let input = line([&text]) + &counted(&widths);
        assert_eq!(PROBLEM.answer(&input), lines(widths.iter().map(count)));
    }
}
