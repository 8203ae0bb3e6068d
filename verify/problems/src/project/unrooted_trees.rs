//! Trees told apart by shape, with no root given.
//!
//! Input: a list of trees, each N and then N − 1 edges `u v`; about 2·10^5 vertices in all.
//!
//! Output: a number for each, the same for isomorphic trees, given out from 0 in order of first
//! appearance.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::case::Random;
use crate::reference::{Numbering, subtree_shapes};
use crate::tokens::{Input, line, lines};
use crate::{Origin, Problem, Recipe};

pub(super) const PROBLEM: Problem = Problem {
    name: "unrooted_trees",
    statement: "Number unrooted trees so that isomorphic ones, and no others, share a number.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            forest("short", 40, |rng| random_tree(rng, 5)),
            forest("many", 30_000, |rng| random_tree(rng, 13)),
            forest("paths_with_a_twig", 8, |rng| {
                let twig = [1, 2, 24_996, 24_997][rng.random_range(0..4)];
                (0..24_998).chain([twig]).collect()
            }),
            forest("stars", 4, |rng| {
                let last = rng.random_range(0..2);
                std::iter::repeat_n(0, 49_998).chain([last]).collect()
            }),
        ]
    },
    colliding: Vec::new,
    solve,
};

/// The parents of vertices 1, 2, … of a tree with at most `max` vertices.
fn random_tree(rng: &mut Random, max: usize) -> Vec<usize> {
    let len = rng.random_range(1..=max);
    (1..len).map(|vertex| rng.random_range(0..vertex)).collect()
}

fn forest(name: &str, count: usize, parents: fn(&mut Random) -> Vec<usize>) -> Recipe {
    Recipe::new(name, move |rng| {
        let tree = |_| {
            let parents = parents(rng);
            let mut names = Vec::from_iter(0..=parents.len());
            names.shuffle(rng);
            let edge =
                |(i, &parent): (usize, &usize)| format!("{} {}", names[parent], names[i + 1]);
            line([names.len()]) + &lines(parents.iter().enumerate().map(edge))
        };
        line([count]) + &(0..count).map(tree).collect::<String>()
    })
}

/// The vertices in breadth-first order, and for each but the root its parent's place in that order.
fn hang(neighbours: &[Vec<usize>], root: usize) -> (Vec<usize>, Vec<usize>) {
    let (mut order, mut parents) = (vec![root], Vec::new());
    for place in 0..neighbours.len() {
        let above = place.checked_sub(1).map(|i| order[parents[i]]);
        for &next in neighbours[order[place]]
            .iter()
            .filter(|&&v| Some(v) != above)
        {
            order.push(next);
            parents.push(place);
        }
    }
    (order, parents)
}

/// The middle two vertices of a longest path, which may be one and the same.
fn centres(neighbours: &[Vec<usize>]) -> [usize; 2] {
    let last = neighbours.len() - 1;
    let (order, parents) = hang(neighbours, hang(neighbours, 0).0[last]);
    let upwards = |&place: &usize| Some(parents[place.checked_sub(1)?]);
    let path: Vec<_> = std::iter::successors(Some(last), upwards).collect();
    [path.len() / 2, (path.len() - 1) / 2].map(|i| order[path[i]])
}

fn solve(input: &str) -> String {
    let (mut shapes, mut classes) = (Numbering::new(), Numbering::new());
    line(Input::new(input).list(|input| {
        let len = input.size();
        let tree = input.tree(len);
        let [a, b] =
            centres(&tree).map(|root| subtree_shapes(&hang(&tree, root).1, &mut shapes)[0]);
        classes.number(a.min(b))
    }))
}

#[test]
fn answer_matches_trying_every_root() {
    fn brackets(tree: &[Vec<usize>], vertex: usize, above: usize) -> String {
        let children = tree[vertex].iter().filter(|&&next| next != above);
        let mut below: Vec<_> = children.map(|&next| brackets(tree, next, vertex)).collect();
        below.sort();
        format!("({})", below.concat())
    }

    let input = forest("small", 500, |rng| random_tree(rng, 10)).input();
    let mut classes = Numbering::new();
    let naive = Input::new(&input).list(|input| {
        let len = input.size();
        let tree = input.tree(len);
        classes.number(
            (0..tree.len())
                .map(|root| brackets(&tree, root, root))
                .min(),
        )
    });
    assert_eq!(solve(&input), line(naive));
}
