//! Common prefixes of paths in a tree.
//!
//! Input: S, with a letter for each of up to 3·10^5 vertices; the edges `u v`; a list of up to 10^6
//! `a b c d`.
//!
//! Output: the length of the longest common prefix of the letters on the way from a to b and those
//! on the way from c to d. A path includes both its ends.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::case::Random;
use crate::collisions::{self, Pair};
use crate::reference::common_prefix;
use crate::tokens::{Input, line, lines};
use crate::{Origin, Problem, Recipe};

pub(super) const PROBLEM: Problem = Problem {
    name: "path_lcp",
    statement: "Find the common prefixes of a million pairs of paths in a lettered tree.",
    origin: Origin::LargeProject,
    checker: None,
    ordinary: || {
        vec![
            tree("shortest", [1, 1, 2], |_, _| 0),
            tree("short", [30, 200, 5], |rng, v| rng.random_range(0..v)),
            tree("binary", [300_000, 1_000_000, 300], |_, v| (v - 1) / 2),
            tree("line", [300_000, 100_000, 20_000], |_, v| v - 1),
            tree("long_branches", [300_000, 100_000, 2000], |rng, v| {
                match v % 500 {
                    0 => rng.random_range(0..v),
                    _ => v - 1,
                }
            }),
        ]
    },
    colliding: || collisions::each_attack(fork),
    solve,
};

/// `numbers` are the vertices, the queries, and n such that one letter in n is a `b`.
fn tree(name: &str, numbers: [usize; 3], parent: fn(&mut Random, usize) -> usize) -> Recipe {
    let [size, queries, rarity] = numbers;
    Recipe::new(name, move |rng| {
        let letter = |_| {
            if rng.random_range(0..rarity) == 0 {
                'b'
            } else {
                'a'
            }
        };
        let letters: String = (0..size).map(letter).collect();
        let mut names = Vec::from_iter(0..size);
        names.shuffle(rng);
        let edges = lines((1..size).map(|v| format!("{} {}", names[parent(rng, v)], names[v])));
        let query = |_| line([(); 4].map(|()| rng.random_range(0..size)));
        format!("{letters}\n{edges}{queries}\n") + &(0..queries).map(query).collect::<String>()
    })
}

/// A tree of two paths from one root, each with one of the colliding words.
fn fork(rng: &mut Random, pair: &Pair) -> String {
    let [left, right] = collisions::buried(rng, pair, collisions::MARGINS[1]);
    let (a, b) = (left.len(), 2 * left.len());
    let edges = lines((1..=b).map(|v| format!("{} {v}", if v == a + 1 { 0 } else { v - 1 })));
    format!("r{left}{right}\n{edges}3\n0 {a} 0 {b}\n{a} 0 {b} 0\n{a} {b} {b} {a}\n")
}

/// A long-path decomposition: the tree cut into chains that each end at a deepest leaf.
struct Chains {
    /// The chain of each vertex, and its place in it.
    places: Vec<(usize, usize)>,
    /// The place that each chain hangs from. It is in an earlier chain.
    hooks: Vec<(usize, usize)>,
    /// Each chain's letters from the top down, and from the bottom up.
    texts: Vec<[Vec<u8>; 2]>,
}

impl Chains {
    fn new(letters: &[u8], mut children: Vec<Vec<usize>>) -> Self {
        let mut order = vec![0];
        for next in 0..letters.len() {
            let vertex = order[next];
            for child in children[vertex].clone() {
                children[child].retain(|&neighbour| neighbour != vertex);
                order.push(child);
            }
        }
        let mut heights = vec![0; letters.len()];
        for &vertex in order.iter().rev() {
            children[vertex].sort_by_key(|&child| heights[child]);
            heights[vertex] = children[vertex].last().map_or(0, |&c| heights[c] + 1);
        }
        let (mut places, mut hooks) = (vec![(0, 0); letters.len()], vec![(0, 0)]);
        let mut texts = vec![Vec::new()];
        for vertex in order {
            let (chain, place) = places[vertex];
            texts[chain].push(letters[vertex]);
            if let Some((&deepest, others)) = children[vertex].split_last() {
                places[deepest] = (chain, place + 1);
                for &child in others {
                    places[child] = (texts.len(), 0);
                    hooks.push((chain, place));
                    texts.push(Vec::new());
                }
            }
        }
        let both_ways = |down: Vec<u8>| [down.clone(), down.into_iter().rev().collect()];
        let texts = texts.into_iter().map(both_ways).collect();
        Self {
            places,
            hooks,
            texts,
        }
    }

    /// Pushes the letters between two places, as a stack of non-empty slices.
    fn spell<'a>(&'a self, from: (usize, usize), to: (usize, usize), stack: &mut Vec<&'a [u8]>) {
        let ([down, _], [_, up]) = (&self.texts[to.0], &self.texts[from.0]);
        if from.0 > to.0 {
            self.spell(self.hooks[from.0], to, stack);
            stack.push(&up[up.len() - 1 - from.1..]);
        } else if from.0 < to.0 {
            stack.push(&down[..=to.1]);
            self.spell(from, self.hooks[to.0], stack);
        } else if from.1 > to.1 {
            stack.push(&up[up.len() - 1 - from.1..up.len() - to.1]);
        } else {
            stack.push(&down[from.1..=to.1]);
        }
    }
}

/// The letters, and the neighbours of each vertex.
fn read_tree<'a>(input: &mut Input<'a>) -> (&'a [u8], Vec<Vec<usize>>) {
    let letters = input.bytes();
    (letters, input.tree(letters.len()))
}

fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let (letters, neighbours) = read_tree(&mut input);
    let chains = Chains::new(letters, neighbours);
    lines(input.list(|input| {
        let [mut ours, mut theirs] = [(); 2].map(|()| {
            let ([from, to], mut stack) = (input.sizes(), Vec::with_capacity(40));
            chains.spell(chains.places[from], chains.places[to], &mut stack);
            stack
        });
        let mut common = 0;
        while let (Some(a), Some(b)) = (ours.pop(), theirs.pop()) {
            let len = common_prefix(a, b);
            common += len;
            if len < a.len().min(b.len()) {
                break;
            }
            ours.extend((len < a.len()).then(|| &a[len..]));
            theirs.extend((len < b.len()).then(|| &b[len..]));
        }
        common
    }))
}

#[test]
fn answer_matches_walking() {
    fn walk(tree: &[Vec<usize>], at: usize, from: usize, to: usize) -> Option<Vec<usize>> {
        let mut onward = tree[at].iter().filter(|&&next| next != from);
        let rest = match at == to {
            true => Vec::new(),
            false => onward.find_map(|&next| walk(tree, next, at, to))?,
        };
        Some([vec![at], rest].concat())
    }

    let near = |rng: &mut Random, v: usize| rng.random_range(v.saturating_sub(6)..v);
    let input = tree("small", [80, 1000, 12], near).input();
    let mut tokens = Input::new(&input);
    let (letters, neighbours) = read_tree(&mut tokens);
    let naive = tokens.list(|tokens| {
        let [a, b] = [(); 2].map(|()| {
            let [from, to] = tokens.sizes();
            let path = walk(&neighbours, from, from, to).unwrap();
            Vec::from_iter(path.into_iter().map(|vertex| letters[vertex]))
        });
        common_prefix(&a, &b)
    });
    assert_eq!(solve(&input), lines(naive));
}
