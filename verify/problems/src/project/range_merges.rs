//! A union–find whose ranges are merged place by place.
//!
//! Input: N; a list of `i j len`, which joins i + k to j + k for each k below len. Both go up to
//! 10^5.
//!
//! Output: the number of groups after each merge.

use ac_library::Dsu;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "range_merges",
    statement: "Count the groups of a union–find whose ranges are merged place by place.",
    recipes: &[
        Named("short", |rng| merges(rng, 40, 3)),
        Named("one_group", |rng| merges(rng, 100_000, 1)),
        Named("many_groups", |rng| merges(rng, 100_000, 1_000)),
    ],
    ..Problem::solved_by(solve)
};

/// Only places that are a multiple of `period` apart are joined.
fn merges(rng: &mut Random, size: usize, period: usize) -> String {
    let merge = |done: usize| {
        // Lengths grow slowly, so that groups go on merging to the end.
        let len = texts::any_scale(rng, 1 + done.pow(3) / size.pow(2));
        let [i, j] = texts::starts_in_phase(rng, size, len, period);
        format!("{i} {j} {len}")
    };
    line([size]) + &counted((0..size).map(merge))
}

/// Level k joins the starts of ranges of 2^k places that are merged already.
fn solve(input: &mut Input) -> String {
    let mut groups = input.size();
    let mut levels = Vec::from_iter((0..=groups.ilog2()).map(|_| Dsu::new(groups)));
    lines(input.list(|input| {
        let [i, j, len] = input.sizes();
        let level = len.ilog2() as usize;
        let last = len - (1 << level);
        let mut pending = vec![(level, i, j), (level, i + last, j + last)];
        while let Some((level, i, j)) = pending.pop() {
            if !levels[level].same(i, j) {
                levels[level].merge(i, j);
                match level.checked_sub(1) {
                    Some(lower) => pending.extend([0, 1 << lower].map(|k| (lower, i + k, j + k))),
                    None => groups -= 1,
                }
            }
        }
        groups
    }))
}

#[test]
fn worked_example() {
    assert_eq!(PROBLEM.answer("6 3  0 3 3  1 4 2  0 1 2"), "3\n3\n1\n");
}
