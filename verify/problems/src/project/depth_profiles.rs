//! Roots from which a tree has the same number of vertices at every depth.
//!
//! Input: a list of the parents of vertices 1, 2, …, each smaller than its child; up to 2·10^5
//! vertices in all.
//!
//! Output: a number for each vertex, the same for those that have equally many vertices at each
//! distance, given out from 0 in order of first appearance.

use rand::RngExt;

use crate::case::Random;
use crate::reference::Numbering;
use crate::tokens::{Input, counted, lines};
use crate::{Origin, Problem, Recipe};

pub(super) const PROBLEM: Problem = Problem {
    name: "depth_profiles",
    statement: "Group a tree's vertices by how many others lie at each distance from them.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            tree("shortest", 1, |_, _| 0),
            tree("short", 30, |rng, child| rng.random_range(0..child)),
            tree("random", 200_000, |rng, child| rng.random_range(0..child)),
            tree("binary", 200_000, |_, child| (child - 1) / 2),
            tree("star", 200_000, |_, _| 0),
            tree("path", 2000, |_, child| child - 1),
        ]
    },
    colliding: Vec::new,
    solve,
};

fn tree(name: &str, len: usize, parent: fn(&mut Random, usize) -> usize) -> Recipe {
    Recipe::new(name, move |rng| {
        counted(&Vec::from_iter((1..len).map(|child| parent(rng, child))))
    })
}

/// Keeps a count for each distance, which is fast while the tree is shallow.
fn solve(input: &str) -> String {
    let parents = Input::new(input).list(Input::size);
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
    let mut numbering = Numbering::new();
    lines(profiles.into_iter().map(|counts| numbering.number(counts)))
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
    let mut rng = crate::tests::seeded();
    for len in 1..40 {
        let parents = Vec::from_iter((1..len).map(|child| rng.random_range(child / 2..child)));
        let distance = |mut u: usize, mut v: usize| {
            let mut steps = 0;
            while u != v {
                (u, v, steps) = (u.min(v), parents[u.max(v) - 1], steps + 1);
            }
            steps
        };
        let mut numbering = Numbering::new();
        let naive = (0..len).map(|root| {
            let mut distances = Vec::from_iter((0..len).map(|vertex| distance(root, vertex)));
            distances.sort_unstable();
            numbering.number(distances)
        });
        assert_eq!(solve(&counted(&parents)), lines(naive));
    }
}
