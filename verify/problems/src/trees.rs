//! Trees of the usual shapes. Vertex 0 is the root, and `parents[v - 1] < v` is the parent of `v`.

use rand::RngExt;

use crate::case::Random;
use crate::reference::Numbering;
use crate::tokens::lines;

/// Chooses the parent of a vertex.
pub(super) type Parent = fn(&mut Random, usize) -> usize;

pub(super) const RANDOM: Parent = |rng, vertex| rng.random_range(0..vertex);
pub(super) const PATH: Parent = |_, vertex| vertex - 1;
pub(super) const STAR: Parent = |_, _| 0;
pub(super) const BINARY: Parent = |_, vertex| (vertex - 1) / 2;

/// One of the last `N` vertices, which makes a deep tree.
pub(super) fn deep<const N: usize>(rng: &mut Random, vertex: usize) -> usize {
    rng.random_range(vertex.saturating_sub(N)..vertex)
}

pub(super) fn parents(rng: &mut Random, size: usize, parent: Parent) -> Vec<usize> {
    (1..size).map(|vertex| parent(rng, vertex)).collect()
}

/// A line `u v` for each edge, with `names[v]` in place of each vertex `v`.
pub(super) fn edges(parents: &[usize], names: &[usize]) -> String {
    lines((1..names.len()).map(|v| format!("{} {}", names[parents[v - 1]], names[v])))
}

pub(super) fn children(parents: &[usize]) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); parents.len() + 1];
    (1..=parents.len()).for_each(|vertex| children[parents[vertex - 1]].push(vertex));
    children
}

/// The vertices in breadth-first order from `root`, and their parents as places in that order.
pub(super) fn hang(neighbours: &[Vec<usize>], root: usize) -> (Vec<usize>, Vec<usize>) {
    let (mut order, mut parents) = (vec![root], Vec::new());
    for place in 0..neighbours.len() {
        let above = place.checked_sub(1).map(|i| order[parents[i]]);
        let around = neighbours[order[place]].iter();
        order.extend(around.filter(|&&next| Some(next) != above));
        parents.resize(order.len() - 1, place);
    }
    (order, parents)
}

/// Numbers the subtrees by shape.
pub(super) fn shapes(parents: &[usize], known: &mut Numbering<Vec<usize>>) -> Vec<usize> {
    let mut labels = vec![0; parents.len() + 1];
    for (vertex, children) in children(parents).into_iter().enumerate().rev() {
        let mut below: Vec<_> = children.into_iter().map(|child| labels[child]).collect();
        below.sort_unstable();
        labels[vertex] = known.number(below);
    }
    labels
}
