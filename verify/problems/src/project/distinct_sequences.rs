//! Many integer sequences in one map.
//!
//! Input: a list of up to 2·10^5 lists of integers, with 10^6 integers in all.
//!
//! Output: a number for each, the same for equal lists, given out from 0 in order of first
//! appearance.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "distinct_sequences",
    statement: "Number integer sequences so that equal ones, and no others, share a number.",
    recipes: &[
        Named("short", |rng| drawn(rng, 40, 2, &[0, 1])),
        Named("many", |rng| {
            drawn(rng, 200_000, 5, &Vec::from_iter(-5..=5))
        }),
        Named("zeros", |rng| drawn(rng, 1_000, 1_000, &[0])),
        Named("extremes", |rng| drawn(rng, 100_000, 4, &EXTREMES)),
        Named("long", long_with_one_change),
        EachAttack(as_numbers),
        LeadingZeros(as_numbers),
        Named("collide_congruent", |_| congruent()),
    ],
    ..Problem::solved_by(|input| line(numbered(input.list(|row| row.list(Input::number::<i64>)))))
};

const EXTREMES: [i64; 5] = [i64::MIN, -1, 0, 255, i64::MAX];

fn input(sequences: impl IntoIterator<Item = Vec<i64>>) -> String {
    let row = |sequence: Vec<i64>| words([sequence.len() as i64].into_iter().chain(sequence));
    counted(sequences.into_iter().map(row))
}

fn as_numbers(_: &mut Random, [left, right]: &Pair) -> String {
    let numbers = |word: &String| word.bytes().map(|c| i64::from(c - b'a')).collect();
    input([left, right, left].map(numbers))
}

fn drawn(rng: &mut Random, count: usize, max_len: usize, values: &[i64]) -> String {
    input((0..count).map(|_| {
        let len = rng.random_range(0..=max_len);
        (0..len).flat_map(|_| values.choose(rng)).copied().collect()
    }))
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
    let (p, q) = (1_000_000_007, 1_000_000_009);
    let steps = [998_244_353, p, q, 1 << 32, (1 << 61) - 1, p * q].into_iter();
    let symbols = steps.flat_map(|step: i64| (-1..=1).flat_map(move |x| [x - step, x, x + step]));
    input(symbols.flat_map(|x| [vec![], vec![x], vec![0, x], vec![x, 0], vec![-1, x]]))
}

#[test]
fn worked_example() {
    let input = "5\n2 0 1\n1 1\n0\n2 0 1\n0\n";
    assert_eq!(PROBLEM.answer(input), "0 1 2 0 2\n");
}
