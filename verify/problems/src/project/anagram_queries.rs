//! Ranges of an array compared with no regard to order.
//!
//! Input: a list of integers; a list of `i j n`. Both hold up to 2·10^5.
//!
//! Output: whether the n integers from i are a rearrangement of the n from j.

use std::collections::BTreeSet;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "anagram_queries",
    statement: "Tell whether one range of an array is a rearrangement of another.",
    recipes: &[
        Named("short", |rng| shuffled(rng, 40, &[0, 1])),
        Named("two_values", |rng| shuffled(rng, MAX, &[0, 1].repeat(50))),
        Named("many_values", |rng| {
            shuffled(rng, MAX, &Vec::from_iter(1..=20))
        }),
        Named("extremes", |rng| shuffled(rng, MAX, &EXTREMES)),
        Named("collide_equal_sums", |_| halves(equal_power_sums())),
        Named("collide_xor", |_| halves(even_counts())),
    ],
    ..Problem::solved_by(solve)
};

const MAX: usize = 200_000;
const EXTREMES: [i64; 6] = [i64::MIN, -1, 0, (1 << 61) - 2, (1 << 61) - 1, i64::MAX];

/// The array is one shuffle of `block` after another, so ranges of whole blocks are anagrams.
fn shuffled(rng: &mut Random, len: usize, block: &[i64]) -> String {
    let mut values = block.repeat(len / block.len());
    for chunk in values.chunks_mut(block.len()) {
        chunk.shuffle(rng);
    }
    let query = |n: usize| {
        let unit = [1, block.len()][n % 2];
        let units = values.len() / unit;
        let width = texts::any_scale(rng, units);
        let [i, j] = texts::starts_in_phase(rng, units, width, 1);
        format!("{} {} {}", i * unit, j * unit, width * unit)
    };
    array(&values) + &counted((0..len).map(query))
}

/// An input with a query for each group: is its first half a rearrangement of its second?
fn halves(groups: Vec<Vec<i64>>) -> String {
    let mut start = 0;
    let query = |group: &Vec<i64>| {
        let (first, half) = (start, group.len() / 2);
        start += group.len();
        format!("{first} {} {half}", first + half)
    };
    array(&groups.concat()) + &counted(groups.iter().map(query))
}

/// Prouhet's split of 0..2^k: the halves have equal sums of every power below k, so they collide
/// under any mixing function that is a polynomial of lower degree.
fn equal_power_sums() -> Vec<Vec<i64>> {
    let split = |k: u32| {
        let mut values: Vec<i64> = (0..1 << k).collect();
        values.sort_by_key(|value| value.count_ones() % 2);
        values
    };
    (2..=10).map(split).collect()
}

/// A value that comes 2^k times cancels under XOR, and in the low k bits of a sum.
fn even_counts() -> Vec<Vec<i64>> {
    let runs = |k: u32| [vec![1; 1 << k], vec![2; 1 << k]].concat();
    (1..=16).map(runs).chain([vec![0, 3, 1, 2]]).collect()
}

/// Counts one value at a time, which is fast while the array has few different ones.
fn solve(input: &mut Input) -> String {
    let values = input.list(Input::number::<i64>);
    let queries = input.list(Input::sizes::<3>);
    let mut answers = vec![true; queries.len()];
    let mut before = vec![0_u32; values.len() + 1];
    for value in BTreeSet::from_iter(&values) {
        for (i, other) in values.iter().enumerate() {
            before[i + 1] = before[i] + u32::from(other == value);
        }
        for (answer, &[i, j, len]) in answers.iter_mut().zip(&queries) {
            *answer &= before[i + len] - before[i] == before[j + len] - before[j];
        }
    }
    lines(answers.into_iter().map(yes_no))
}

#[test]
fn answer_matches_sorting() {
    for text in small_texts() {
        let values: Vec<i64> = text.bytes().map(|letter| i64::from(letter) - 98).collect();
        let sorted = |start: usize, len| {
            let mut part = values[start..start + len].to_vec();
            part.sort_unstable();
            part
        };
        let (queries, naive): (Vec<_>, Vec<_>) = ranges(values.len())
            .map(|range| (range.start / 2, range.start, range.len()))
            .map(|(i, j, n)| (format!("{i} {j} {n}"), yes_no(sorted(i, n) == sorted(j, n))))
            .unzip();
        let input = array(&values) + &counted(queries);
        assert_eq!(PROBLEM.answer(&input), lines(naive));
    }
}
