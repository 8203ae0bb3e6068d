//! Trees told apart by shape, with no root given.
//!
//! Input: a list of trees, each N and then N − 1 edges `u v`; about 2·10^5 vertices in all.
//!
//! Output: a number for each, the same for isomorphic trees, given out from 0 in order of first
//! appearance.

use crate::prelude::*;
use crate::trees::hang;

pub(super) const PROBLEM: Problem = Problem {
    name: "unrooted_trees",
    statement: "Number unrooted trees so that isomorphic ones, and no others, share a number.",
    recipes: &[
        Named("short", |rng| forest(rng, 40, random_tree::<5>)),
        Named("many", |rng| forest(rng, 30_000, random_tree::<13>)),
        Named("paths_with_a_twig", |rng| forest(rng, 8, path_with_a_twig)),
        Named("stars", |rng| forest(rng, 4, star)),
    ],
    ..Problem::solved_by(solve)
};

/// The parents of vertices 1, 2, … of a tree with at most `MAX` vertices.
fn random_tree<const MAX: usize>(rng: &mut Random) -> Vec<usize> {
    let size = rng.random_range(1..=MAX);
    trees::parents(rng, size, trees::RANDOM)
}

fn path_with_a_twig(rng: &mut Random) -> Vec<usize> {
    let twig = [1, 2, 24_996, 24_997][rng.random_range(0..4)];
    (0..24_998).chain([twig]).collect()
}

fn star(rng: &mut Random) -> Vec<usize> {
    [vec![0; 49_998], vec![rng.random_range(0..2)]].concat()
}

fn forest(rng: &mut Random, count: usize, parents: fn(&mut Random) -> Vec<usize>) -> String {
    let tree = |_| {
        let parents = parents(rng);
        let mut names = Vec::from_iter(0..=parents.len());
        names.shuffle(rng);
        line([names.len()]) + &trees::edges(&parents, &names)
    };
    line([count]) + &(0..count).map(tree).collect::<String>()
}

/// The middle two vertices of a longest path, which may be one and the same.
fn centres(neighbours: &[Vec<usize>]) -> [usize; 2] {
    let last = neighbours.len() - 1;
    let (order, parents) = hang(neighbours, hang(neighbours, 0).0[last]);
    let upwards = |&place: &usize| Some(parents[place.checked_sub(1)?]);
    let path: Vec<_> = std::iter::successors(Some(last), upwards).collect();
    [path.len() / 2, (path.len() - 1) / 2].map(|i| order[path[i]])
}

fn read_tree(input: &mut Input) -> Vec<Vec<usize>> {
    let size = input.size();
    input.tree(size)
}

fn solve(input: &mut Input) -> String {
    let mut known = Numbering::new();
    line(numbered(input.list(read_tree).iter().map(|tree| {
        let [a, b] = centres(tree).map(|root| trees::shapes(&hang(tree, root).1, &mut known)[0]);
        a.min(b)
    })))
}

#[test]
fn answer_matches_trying_every_root() {
    let input = forest(&mut seeded(), 500, random_tree::<10>);
    let least = |tree: Vec<_>| (0..tree.len()).map(|v| brackets(&tree, v, v)).min();
    let naive = Input::new(&input).list(read_tree).into_iter().map(least);
    assert_eq!(PROBLEM.answer(&input), line(numbered(naive)));
}
