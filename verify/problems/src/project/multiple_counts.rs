//! Ranges in which every value comes a multiple of k times.
//!
//! Input: K ≥ 1; a list of integers; a list of `l r`. Both hold up to 2·10^5.
//!
//! Output: whether each value's count in the range is a multiple of K.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "multiple_counts",
    statement: "Tell whether every value in a range comes a multiple of k times.",
    recipes: &[
        Named("short", |rng| shuffled(rng, 40, 2, 3)),
        Named("short_any_count", |rng| shuffled(rng, 40, 1, 3)),
        Named("few_values", |rng| shuffled(rng, 200_000, 3, 3)),
        Named("many_values", |rng| shuffled(rng, 200_000, 2, i64::MAX)),
        Named("large_k", |rng| shuffled(rng, 200_000, 64, 1000)),
        // Two ranges whose values come once each, yet cancel under a careless hash: 0 1 2 3 under
        // XOR, and 0 with 2^61 − 1 modulo that prime.
        Named("collide_xor", |_| {
            let values = [0, 1, 2, 3, 5, 5, 0, (1 << 61) - 1];
            input(2, &values, &[[0, 4], [4, 6], [4, 8]])
        }),
    ],
    ..Problem::solved_by(solve)
};

fn input(k: usize, values: &[i64], queries: &[[usize; 2]]) -> String {
    format!(
        "{k} {}{}",
        array(values),
        counted(queries.iter().map(words))
    )
}

/// Each block holds five values `k` times over, so ranges of whole blocks qualify.
fn shuffled(rng: &mut Random, len: usize, k: usize, largest: i64) -> String {
    let mut values = Vec::new();
    while values.len() + 5 * k <= len {
        let five = [(); 5].map(|()| rng.random_range(-largest..=largest));
        let mut block = five.repeat(k);
        block.shuffle(rng);
        values.extend(block);
    }
    let query = |n: usize| {
        let unit = [1, k, 5 * k][n % 3];
        let width = texts::any_scale(rng, values.len() / unit);
        let start = rng.random_range(0..=values.len() / unit - width);
        [start * unit, (start + width) * unit]
    };
    input(k, &values, &Vec::from_iter((0..len).map(query)))
}

/// Mo's algorithm: one window moves from query to query, and keeps the counts.
fn solve(input: &mut Input) -> String {
    let (k, values) = (input.size(), numbered(input.list(Input::number::<i64>)));
    let queries = input.list(Input::sizes::<2>);
    let mut order = Vec::from_iter(0..queries.len());
    order.sort_by_key(|&i| (queries[i][0] / 512, queries[i][1]));

    let mut remainders = vec![0; values.len()];
    let (mut ends, mut uneven) = ([0; 2], 0);
    let mut answers = vec![true; queries.len()];
    for i in order {
        for side in 0..2 {
            let (from, to) = (ends[side], queries[i][side]);
            let grows = (from < to) == (side == 1);
            let step = if grows { 1 } else { k - 1 };
            for &value in &values[from.min(to)..from.max(to)] {
                let (old, sum) = (remainders[value], remainders[value] + step);
                remainders[value] = if sum < k { sum } else { sum - k };
                uneven += i32::from(remainders[value] > 0) - i32::from(old > 0);
            }
        }
        (ends, answers[i]) = (queries[i], uneven == 0);
    }
    lines(answers.into_iter().map(yes_no))
}

#[test]
fn answer_matches_counting() {
    for (text, k) in small_texts().into_iter().zip((1..=4).cycle()) {
        let values = Vec::from_iter(text.bytes().map(i64::from));
        let queries = Vec::from_iter(ranges(values.len()).map(|range| [range.start, range.end]));
        let naive = queries.iter().map(|&[l, r]| {
            yes_no(['a', 'b', 'c'].map(|c| text[l..r].matches(c).count() % k) == [0; 3])
        });
        assert_eq!(PROBLEM.answer(&input(k, &values, &queries)), lines(naive));
    }
}
