//! Many integer sequences in one map.
//!
//! Input: a list of up to 2·10^5 lists of integers, with 10^6 integers in all.
//!
//! Output: a number for each, the same for equal lists, given out from 0 in order of first
//! appearance.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::case::Random;
use crate::reference::Numbering;
use crate::tokens::{Input, line};
use crate::{Origin, Problem, Recipe, collisions};

pub(super) const PROBLEM: Problem = Problem {
    name: "distinct_sequences",
    statement: "Number integer sequences so that equal ones, and no others, share a number.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            drawn("short", 40, 2, &[0, 1]),
            drawn("many", 200_000, 5, &[-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5]),
            drawn("zeros", 1_000, 1_000, &[0]),
            drawn("extremes", 100_000, 4, &[i64::MIN, -1, 0, 255, i64::MAX]),
            Recipe::new("long", long_with_one_change),
        ]
    },
    colliding: || {
        let mut recipes = collisions::with_leading_zeros(|_, [left, right]| {
            let numbers = |word: &String| word.bytes().map(|c| i64::from(c - b'a')).collect();
            input([left, right, left].map(numbers))
        });
        recipes.push(Recipe::new("collide_congruent", |_| congruent()));
        recipes
    },
    solve: |input| {
        let sequences = Input::new(input).list(|input| input.list(Input::number::<i64>));
        let mut numbering = Numbering::new();
        line(sequences.iter().map(|sequence| numbering.number(sequence)))
    },
};

fn input(sequences: impl IntoIterator<Item = Vec<i64>>) -> String {
    let row = |sequence: Vec<i64>| line([sequence.len() as i64].into_iter().chain(sequence));
    let rows: Vec<_> = sequences.into_iter().map(row).collect();
    line([rows.len()]) + &rows.concat()
}

fn drawn(name: &str, count: usize, max_len: usize, values: &'static [i64]) -> Recipe {
    Recipe::new(name, move |rng| {
        input((0..count).map(|_| {
            let len = rng.random_range(0..=max_len);
            (0..len).flat_map(|_| values.choose(rng)).copied().collect()
        }))
    })
}

fn long_with_one_change(rng: &mut Random) -> String {
    let original: Vec<i64> = (0..100_000).map(|_| rng.random_range(-99..=99)).collect();
    input((0..10).map(|i| {
        let mut copy = original.clone();
        copy[[0, 50_000, 99_999][i % 3]] += 1;
        copy
    }))
}

/// Symbols that are equal modulo the usual moduli, and sequences that differ by leading zeros.
fn congruent() -> String {
    let moduli = [
        998_244_353,
        1_000_000_007,
        1_000_000_009,
        1 << 32,
        (1 << 61) - 1,
    ];
    let steps = moduli.into_iter().chain([1_000_000_007 * 1_000_000_009]);
    let symbols = steps.flat_map(|step: i64| (-1..=1).flat_map(move |x| [x - step, x, x + step]));
    input(symbols.flat_map(|x| [vec![], vec![x], vec![0, x], vec![x, 0], vec![-1, x]]))
}

#[test]
fn worked_example() {
    let input = "5\n2 0 1\n1 1\n0\n2 0 1\n0\n";
    assert_eq!((PROBLEM.solve)(input), "0 1 2 0 2\n");
}
