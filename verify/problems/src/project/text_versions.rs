//! Versions of a string, each one letter away from an earlier one.
//!
//! Input: S, which is version 0; a list of `v i c w start`, which adds a copy of version v with the
//! letter c at i. Both hold up to 10^5.
//!
//! Output: the LCP of each new version and version w, both read from `start`, and -1, 0 or 1 for
//! their order.

use std::collections::BTreeMap;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "text_versions",
    statement: "Compare versions of a string, each one letter away from an earlier one.",
    recipes: &[
        Named("short", |rng| versions(rng, 40, 40)),
        Named("scattered", |rng| versions(rng, 100_000, 100_000)),
        Named("few_places", |rng| versions(rng, 100_000, 6)),
    ],
    ..Problem::solved_by(solve)
};

/// Letters change only at so many `places`, which are evenly spaced.
fn versions(rng: &mut Random, len: usize, places: usize) -> String {
    let text = texts::random(rng, len, 2);
    let row = |count: usize| {
        let [v, w] = [(); 2].map(|_| rng.random_range(0..count));
        let i = rng.random_range(0..places) * (len / places);
        let (letter, start) = (texts::letter(rng, 2), texts::any_scale(rng, len) - 1);
        format!("{v} {i} {letter} {w} {start}")
    };
    line([text]) + &counted((1..=len).map(row))
}

/// A version is kept as its changes, which are few since its parent is a random one.
fn solve(input: &mut Input) -> String {
    let (text, mut changes) = (input.bytes(), vec![BTreeMap::new()]);
    lines(input.list(|input| {
        let ([v, i], letter, [w, start]) = (input.sizes(), input.bytes()[0], input.sizes());
        let mut new = changes[v].clone();
        new.insert(i, letter);
        let letters = |i: usize| [&new, &changes[w]].map(|map| *map.get(&i).unwrap_or(&text[i]));
        let places = new.keys().chain(changes[w].keys()).copied();
        let differs = |&i: &usize| i >= start && letters(i)[0] != letters(i)[1];
        let answer = match places.filter(differs).min() {
            Some(i) => format!("{} {}", i - start, letters(i)[0].cmp(&letters(i)[1]) as i8),
            None => format!("{} 0", text.len() - start),
        };
        changes.push(new);
        answer
    }))
}

#[test]
fn worked_example() {
    let input = "abab 3  0 2 b 0 0  1 2 a 0 1  0 0 b 1 1";
    assert_eq!(PROBLEM.answer(input), "2 1\n3 0\n1 -1\n");
}
