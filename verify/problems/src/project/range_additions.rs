//! Ranges compared while constants are added to ranges.
//!
//! Input: a list of integers; a list of `add l r c` and `equal i j n`, with n ≥ 1. Both hold up to
//! 2·10^5, and no integer or c exceeds 10^9 in size.
//!
//! Output: for `equal`, whether the n integers from i equal the n from j.

use ac_library::FenwickTree;
use rand::RngExt;

use crate::case::Random;
use crate::tokens::{Input, counted, line, lines, yes_no};
use crate::{Origin, Problem, Recipe, collisions, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "range_additions",
    statement: "Add constants to ranges of an array, and tell whether two ranges are equal.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            Recipe::new("short", |rng| periodic(rng, 40, 2)),
            Recipe::new("one_value", |rng| periodic(rng, 200_000, 1)),
            Recipe::new("short_period", |rng| periodic(rng, 200_000, 7)),
            Recipe::new("long_period", |rng| periodic(rng, 200_000, 1000)),
        ]
    },
    colliding: || {
        collisions::each_attack(|_, pair| {
            // The words also come reversed, which is how they collide under rising powers.
            let (words, n) = (pair.concat(), pair[0].len());
            let letters = words.bytes().chain(words.bytes().rev());
            let queries = [0, 2 * n].map(|i| format!("equal {i} {} {n}", i + n));
            input(&Vec::from_iter(letters.map(i64::from)), &queries)
        })
    },
    solve,
};

fn input(values: &[i64], operations: &[String]) -> String {
    line([values.len()]) + &line(values) + &counted(operations)
}

/// A periodic array. Additions are soon undone, so that long ranges stay equal.
fn periodic(rng: &mut Random, len: usize, period: usize) -> String {
    let any_value = |rng: &mut Random| rng.random_range(-1_000_000_000..=1_000_000_000_i64);
    let unit = Vec::from_iter((0..period).map(|_| any_value(rng)));
    let mut undoings = Vec::new();
    let operation = |_| {
        let width = texts::any_scale(rng, len);
        let [i, j] = texts::starts_in_phase(rng, len, width, period);
        if rng.random() {
            format!("equal {i} {j} {width}")
        } else if undoings.len() > rng.random_range(0..8) {
            undoings.swap_remove(rng.random_range(0..undoings.len()))
        } else {
            let amount = any_value(rng);
            undoings.push(format!("add {i} {} {}", i + width, -amount));
            format!("add {i} {} {amount}", i + width)
        }
    };
    let operations = Vec::from_iter((0..len).map(operation));
    input(&unit.repeat(len.div_ceil(period))[..len], &operations)
}

/// Compares the first integers, and then the differences between neighbours directly.
fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let values = input.list(Input::number::<i64>);
    let mut steps = vec![0; values.len() + 1];
    for (i, value) in values.iter().enumerate() {
        steps[i] += value;
        steps[i + 1] -= value;
    }
    let mut added = FenwickTree::new(steps.len(), 0);
    let mut answers = Vec::new();
    for _ in 0..input.size() {
        let (kind, [i, j]) = (input.word(), input.sizes());
        if kind == "add" {
            let amount: i64 = input.number();
            for (at, change) in [(i, amount), (j, -amount)] {
                steps[at] += change;
                added.add(at, change);
            }
        } else {
            let n = input.size();
            let side = |at: usize| (values[at] + added.accum(at + 1), &steps[at + 1..at + n]);
            answers.push(yes_no(side(i) == side(j)));
        }
    }
    lines(answers)
}

#[test]
fn answer_matches_adding_one_by_one() {
    let mut rng = crate::tests::seeded();
    for len in 3..80 {
        let text = periodic(&mut rng, len, 1 + len % 3);
        let mut input = Input::new(&text);
        let (mut values, mut naive) = (input.list(Input::number::<i64>), Vec::new());
        for _ in 0..input.size() {
            match (input.word(), input.sizes(), input.number::<i64>()) {
                ("add", [l, r], c) => values[l..r].iter_mut().for_each(|value| *value += c),
                (_, [i, j], n) => {
                    naive.push(values[i..][..n as usize] == values[j..][..n as usize])
                }
            }
        }
        assert_eq!(solve(&text), lines(naive.into_iter().map(yes_no)));
    }
}
