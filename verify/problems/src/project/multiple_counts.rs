//! Ranges in which every value comes a multiple of k times.
//!
//! Input: K ≥ 1; a list of integers; a list of `l r`. Both hold up to 2·10^5.
//!
//! Output: whether each value's count in the range is a multiple of K.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::reference::Numbering;
use crate::tokens::{Input, counted, line, lines, yes_no};
use crate::{Origin, Problem, Recipe, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "multiple_counts",
    statement: "Tell whether every value in a range comes a multiple of k times.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            shuffled_blocks("short", 40, 2, 3),
            shuffled_blocks("short_any_count", 40, 1, 3),
            shuffled_blocks("few_values", 200_000, 3, 3),
            shuffled_blocks("many_values", 200_000, 2, i64::MAX),
            shuffled_blocks("large_k", 200_000, 64, 1000),
        ]
    },
    colliding: || {
        // Two ranges whose values come once each, yet cancel under a careless hash: 0 1 2 3 under
        // XOR, and 0 with 2^61 − 1 modulo that prime.
        let values = [0, 1, 2, 3, 5, 5, 0, (1 << 61) - 1];
        vec![Recipe::new("collide_xor", move |_| {
            input(2, &values, &[[0, 4], [4, 6], [4, 8]])
        })]
    },
    solve,
};

fn input(k: usize, values: &[i64], queries: &[[usize; 2]]) -> String {
    let queries = Vec::from_iter(queries.iter().map(|[l, r]| format!("{l} {r}")));
    format!("{k} {}\n", values.len()) + &line(values) + &counted(&queries)
}

/// Each block holds five values `k` times over, so ranges of whole blocks qualify.
fn shuffled_blocks(name: &str, len: usize, k: usize, largest: i64) -> Recipe {
    Recipe::new(name, move |rng| {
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
    })
}

/// Mo's algorithm: one window moves from query to query, and keeps the counts.
fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let (k, mut numbering) = (input.size(), Numbering::new());
    let values = input.list(|input| numbering.number(input.number::<i64>()));
    let queries = input.list(Input::sizes::<2>);
    let mut order = Vec::from_iter(0..queries.len());
    order.sort_by_key(|&i| (queries[i][0] / 512, queries[i][1]));

    let mut remainders = vec![0; numbering.count()];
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
    use crate::tests::{ranges, small_texts};

    for (text, k) in small_texts().into_iter().zip((1..=4).cycle()) {
        let values = Vec::from_iter(text.bytes().map(i64::from));
        let queries = Vec::from_iter(ranges(values.len()).map(|range| [range.start, range.end]));
        let naive = queries.iter().map(|&[l, r]| {
            let mut counts = ['a', 'b', 'c'].map(|c| text[l..r].matches(c).count());
            counts.iter_mut().for_each(|count| *count %= k);
            yes_no(counts == [0; 3])
        });
        assert_eq!(solve(&input(k, &values, &queries)), lines(naive));
    }
}
