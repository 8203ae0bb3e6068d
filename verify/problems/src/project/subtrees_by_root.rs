//! How many different subtrees a tree has under each root.
//!
//! Input: S, with a letter for each of up to 10^5 vertices; the parents of vertices 1, 2, …, each
//! less than its child.
//!
//! Output: for each vertex, the number of different subtrees when it is the root. Two are the same
//! if reordering children makes them equal, letters included.

use std::collections::BTreeMap;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "subtrees_by_root",
    statement: "Count the different subtrees of a lettered tree under every choice of root.",
    recipes: &[
        Named("shortest", |rng| tree(rng, 1, 1, trees::RANDOM)),
        Named("short", |rng| tree(rng, 30, 2, trees::RANDOM)),
        Named("random", |rng| tree(rng, 100_000, 1, trees::RANDOM)),
        Named("path", |rng| tree(rng, 100_000, 1, trees::PATH)),
        Named("star", |rng| tree(rng, 100_000, 26, trees::STAR)),
        Named("binary", |rng| tree(rng, 100_000, 2, trees::BINARY)),
        Named("deep", |rng| tree(rng, 100_000, 1, trees::deep::<3>)),
    ],
    ..Problem::solved_by(solve)
};

fn tree(rng: &mut Random, size: usize, letters: u8, parent: Parent) -> String {
    line([texts::random(rng, size, letters)]) + &line(trees::parents(rng, size, parent))
}

/// The letters, and the children of each vertex.
fn read<'a>(input: &mut Input<'a>) -> (&'a [u8], Vec<Vec<usize>>) {
    let letters = input.bytes();
    let parents = Vec::from_iter((1..letters.len()).map(|_| input.size()));
    (letters, trees::children(&parents))
}

/// Each class with how often it occurs.
fn tally(classes: impl Iterator<Item = usize>) -> Vec<(usize, usize)> {
    let mut counts = BTreeMap::new();
    classes.for_each(|class| *counts.entry(class).or_insert(0) += 1);
    Vec::from_iter(counts)
}

/// The classes of what lies below and above each vertex. The root has nothing above it.
fn classes(letters: &[u8], children: &[Vec<usize>]) -> (Vec<usize>, Vec<Option<usize>>) {
    let mut shapes = Numbering::new();
    let (mut below, mut above) = (vec![0; letters.len()], vec![None; letters.len()]);
    for vertex in (0..letters.len()).rev() {
        let branches = tally(children[vertex].iter().map(|&child| below[child]));
        below[vertex] = shapes.number((letters[vertex], branches));
    }
    for (vertex, children) in children.iter().enumerate() {
        let branches = tally(children.iter().map(|&c| below[c]).chain(above[vertex]));
        for &child in children {
            let one_less = |&(class, count)| (class, count - usize::from(class == below[child]));
            let rest = branches.iter().map(one_less).filter(|branch| branch.1 > 0);
            above[child] = Some(shapes.number((letters[vertex], rest.collect())));
        }
    }
    (below, above)
}

fn solve(input: &mut Input) -> String {
    let (letters, children) = read(input);
    let (below, above) = classes(letters, &children);
    let mut counts = vec![0_usize; 2 * letters.len()];
    below[1..].iter().for_each(|&class| counts[class] += 1);
    let mut different = 1 + counts.iter().filter(|&&count| count > 0).count();
    // A depth-first walk moves the root. Crossing an edge swaps the subtree on one side of it for
    // the subtree on the other.
    let (mut answers, mut steps) = (vec![0; letters.len()], vec![(0, true)]);
    while let Some((vertex, arriving)) = steps.pop() {
        if let Some(above) = above[vertex] {
            let mut turned = [above, below[vertex]];
            turned.rotate_left(usize::from(arriving));
            counts[turned[0]] -= 1;
            different -= usize::from(counts[turned[0]] == 0);
            different += usize::from(counts[turned[1]] == 0);
            counts[turned[1]] += 1;
        }
        if arriving {
            answers[vertex] = different;
            steps.push((vertex, false));
            steps.extend(children[vertex].iter().map(|&child| (child, true)));
        }
    }
    line(answers)
}

#[test]
fn answer_matches_trying_every_root() {
    use std::collections::BTreeSet;

    type Tree<'a> = (&'a [u8], Vec<Vec<usize>>);
    fn spell(tree: &Tree, vertex: usize, from: usize, seen: &mut BTreeSet<String>) -> String {
        let joined = |a: usize, b: usize| tree.1[a].contains(&b) || tree.1[b].contains(&a);
        let next = (0..tree.0.len()).filter(|&next| next != from && joined(vertex, next));
        let mut parts = Vec::from_iter(next.map(|next| spell(tree, next, vertex, seen)));
        parts.sort();
        let spelt = format!("({}{})", tree.0[vertex], parts.concat());
        seen.insert(spelt.clone());
        spelt
    }

    let mut rng = seeded();
    for size in 1..25 {
        let input = tree(&mut rng, size, 1 + size as u8 % 2, trees::RANDOM);
        let naive = (0..size).map(|root| {
            let mut seen = BTreeSet::new();
            spell(&read(&mut Input::new(&input)), root, root, &mut seen);
            seen.len()
        });
        assert_eq!(PROBLEM.answer(&input), line(naive));
    }
}
