//! Common prefixes of paths in a tree.
//!
//! Input: S, with a letter for each of up to 3·10^5 vertices; the edges `u v`; a list of up to 10^6
//! `a b c d`.
//!
//! Output: the length of the longest common prefix of the letters on the way from a to b and those
//! on the way from c to d. A path includes both its ends.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "path_lcp",
    statement: "Find the common prefixes of a million pairs of paths in a lettered tree.",
    origin: Origin::LargeProject,
    recipes: &[
        Named("shortest", |rng| tree(rng, [1, 1, 2], trees::STAR)),
        Named("short", |rng| tree(rng, [30, 200, 5], trees::RANDOM)),
        Named("binary", |rng| {
            tree(rng, [MAX, 1_000_000, 300], trees::BINARY)
        }),
        Named("line", |rng| tree(rng, [MAX, 100_000, 20_000], trees::PATH)),
        Named("long_branches", |rng| {
            tree(rng, [MAX, 100_000, 2000], BRANCHES)
        }),
        EachAttack(fork),
    ],
    ..Problem::solved_by(solve)
};

/// Paths of 500 vertices, each hung from a random earlier vertex.
const BRANCHES: Parent = |rng, v| {
    if v % 500 == 0 {
        trees::RANDOM(rng, v)
    } else {
        v - 1
    }
};
const MAX: usize = 300_000;

/// One letter in `rarity` is a `b`.
fn tree(rng: &mut Random, [size, queries, rarity]: [usize; 3], parent: Parent) -> String {
    let letter = |_| ['a', 'b'][usize::from(rng.random_range(0..rarity) == 0)];
    let letters: String = (0..size).map(letter).collect();
    let mut names = Vec::from_iter(0..size);
    names.shuffle(rng);
    let edges = trees::edges(&trees::parents(rng, size, parent), &names);
    let query = |_| words([(); 4].map(|()| rng.random_range(0..size)));
    line([letters]) + &edges + &counted((0..queries).map(query))
}

/// A tree of two paths from one root, each with one of the colliding words.
fn fork(rng: &mut Random, pair: &Pair) -> String {
    let [left, right] = buried(rng, pair, MARGINS[1]);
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
    fn new(letters: &[u8], neighbours: &[Vec<usize>]) -> Self {
        let (order, parents) = trees::hang(neighbours, 0);
        let (mut children, mut heights) = (trees::children(&parents), vec![0; order.len()]);
        for (i, below) in children.iter_mut().enumerate().rev() {
            below.sort_by_key(|&child| heights[child]);
            heights[i] = below.last().map_or(0, |&child| heights[child] + 1);
        }
        let (mut places, mut hooks) = (vec![(0, 0); order.len()], vec![(0, 0)]);
        let mut texts = vec![Vec::new()];
        for (&vertex, below) in order.iter().zip(children) {
            let (chain, place) = places[vertex];
            texts[chain].push(letters[vertex]);
            if let Some((&deepest, others)) = below.split_last() {
                places[order[deepest]] = (chain, place + 1);
                for &child in others {
                    places[order[child]] = (texts.len(), 0);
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

fn solve(input: &mut Input) -> String {
    let letters = input.bytes();
    let chains = Chains::new(letters, &input.tree(letters.len()));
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

    let input = tree(&mut seeded(), [80, 1000, 12], trees::deep::<6>);
    let mut tokens = Input::new(&input);
    let (letters, neighbours) = (tokens.bytes(), tokens.tree(80));
    let naive = tokens.list(|tokens| {
        let [a, b] = [(); 2].map(|()| {
            let [from, to] = tokens.sizes();
            let path = walk(&neighbours, from, from, to).unwrap();
            Vec::from_iter(path.into_iter().map(|vertex| letters[vertex]))
        });
        common_prefix(&a, &b)
    });
    assert_eq!(PROBLEM.answer(&input), lines(naive));
}
