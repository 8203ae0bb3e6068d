//! Random trees, and the plainest way through them.

use crate::common::Rng;
use rand::{seq::SliceRandom, RngExt};

/// Anything from a path to a shallow tree, with vertices and edges in random order.
pub fn random_tree(rng: &mut Rng, size: usize) -> Vec<(usize, usize)> {
    let mut names: Vec<usize> = (0..size).collect();
    names.shuffle(rng);
    let reach = [1, 2, 3, size, size][rng.random_range(0..5)];
    let parent = |v: usize| {
        (
            names[v],
            names[rng.random_range(v.saturating_sub(reach)..v)],
        )
    };
    let mut edges = Vec::from_iter((1..size).map(parent));
    edges.shuffle(rng);
    edges
}

/// The vertices on the path from `from` to `to`, both included.
pub fn walk(edges: &[(usize, usize)], from: usize, to: usize) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); edges.len() + 1];
    for &(a, b) in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let (mut onward, mut pending) = (vec![None; neighbours.len()], vec![to]);
    while let Some(vertex) = pending.pop() {
        for &next in &neighbours[vertex] {
            if onward[vertex] != Some(next) {
                onward[next] = Some(vertex);
                pending.push(next);
            }
        }
    }
    std::iter::successors(Some(from), |&vertex| onward[vertex]).collect()
}
