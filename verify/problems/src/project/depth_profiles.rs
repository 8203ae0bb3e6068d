//! Roots from which a tree has the same number of vertices at every depth.
//!
//! Input: a list of the parents of vertices 1, 2, …, each smaller than its child; up to 2·10^5
//! vertices in all.
//!
//! Output: a number for each vertex, the same for those that have equally many vertices at each
//! distance, given out from 0 in order of first appearance.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "depth_profiles",
    statement: "Group a tree's vertices by how many others lie at each distance from them.",
    recipes: &[
        Named("shortest", |rng| tree(rng, 1, trees::STAR)),
        Named("short", |rng| tree(rng, 30, trees::RANDOM)),
        Named("random", |rng| tree(rng, 200_000, trees::RANDOM)),
        Named("binary", |rng| tree(rng, 200_000, trees::BINARY)),
        Named("star", |rng| tree(rng, 200_000, trees::STAR)),
        Named("path", |rng| tree(rng, 2000, trees::PATH)),
    ],
    ..Problem::solved_by(solve)
};

fn tree(rng: &mut Random, size: usize, parent: Parent) -> String {
    counted(trees::parents(rng, size, parent))
}

/// Keeps a count for each distance, which is fast while the tree is shallow.
fn solve(input: &mut Input) -> String {
    let parents = input.list(Input::size);
    let mut profiles = vec![vec![1]; parents.len() + 1];
    for child in (1..profiles.len()).rev() {
        let below = profiles[child].clone();
        add_one_further(&mut profiles[parents[child - 1]], &below, 1);
    }
    for child in 1..profiles.len() {
        let mut above = profiles[parents[child - 1]].clone();
        add_one_further(&mut above, &profiles[child], -1);
        add_one_further(&mut profiles[child], &above, 1);
    }
    lines(numbered(profiles))
}

/// Adds `sign` times a neighbour's counts by distance, one step further. Drops trailing zeros.
fn add_one_further(profile: &mut Vec<i32>, neighbour: &[i32], sign: i32) {
    profile.resize(profile.len().max(neighbour.len() + 1), 0);
    for (count, more) in profile[1..].iter_mut().zip(neighbour) {
        *count += sign * more;
    }
    while profile.pop_if(|count| *count == 0).is_some() {}
}

#[test]
fn answer_matches_climbing_between_all_pairs() {
    let mut rng = seeded();
    for len in 1..40 {
        let parents = Vec::from_iter((1..len).map(|child| rng.random_range(child / 2..child)));
        let distance = |mut u: usize, mut v: usize| {
            let mut steps = 0;
            while u != v {
                (u, v, steps) = (u.min(v), parents[u.max(v) - 1], steps + 1);
            }
            steps
        };

        let naive = (0..len).map(|root| {
            let mut distances = Vec::from_iter((0..len).map(|vertex| distance(root, vertex)));
            distances.sort_unstable();
            distances
        });
        assert_eq!(PROBLEM.answer(&counted(&parents)), lines(numbered(naive)));
    }
}
