//! Ranges compared while constants are added to ranges.
//!
//! Input: a list of integers; a list of `add l r c` and `equal i j n`, with n ≥ 1. Both hold up to
//! 2·10^5, and no integer or c exceeds 10^9 in size.
//!
//! Output: for `equal`, whether the n integers from i equal the n from j.

use ac_library::FenwickTree;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "range_additions",
    statement: "Add constants to ranges of an array, and tell whether two ranges are equal.",
    recipes: &[
        Named("short", |rng| periodic(rng, 40, 2)),
        Named("one_value", |rng| periodic(rng, 200_000, 1)),
        Named("short_period", |rng| periodic(rng, 200_000, 7)),
        Named("long_period", |rng| periodic(rng, 200_000, 1000)),
        EachAttack(|_, pair| {
            // The words also come reversed, which is how they collide under rising powers.
            let (words, n) = (pair.concat(), pair[0].len());
            let queries = [0, 2 * n].map(|i| format!("equal {i} {} {n}", i + n));
            array((words.clone() + &reversed(&words)).as_bytes()) + &counted(queries)
        }),
    ],
    ..Problem::solved_by(solve)
};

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
    array(&unit.repeat(len.div_ceil(period))[..len]) + &counted((0..len).map(operation))
}

/// Compares the first integers, and then the differences between neighbours directly.
fn solve(input: &mut Input) -> String {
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
    let mut rng = seeded();
    for len in 3..80 {
        let text = periodic(&mut rng, len, 1 + len % 3);
        let mut input = Input::new(&text);
        let (mut values, mut naive) = (input.list(Input::number::<i64>), Vec::new());
        for _ in 0..input.size() {
            let (kind, [i, j], last) = (input.word(), input.sizes(), input.number::<i64>());
            match kind {
                "add" => values[i..j].iter_mut().for_each(|value| *value += last),
                _ => naive.push(values[i..].starts_with(&values[j..][..last as usize])),
            }
        }
        assert_eq!(PROBLEM.answer(&text), lines(naive.into_iter().map(yes_no)));
    }
}
