//! Shortest paths where every weight is a power of two, far too large for an integer.
//!
//! Input: N; a list of `u v x`, each an undirected edge of weight 2^x. N, the list and x go up to
//! 10^5.
//!
//! Output: the vertices that can be reached from vertex 0, by distance and then by number; the last
//! one's distance in binary.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeSet, BinaryHeap};
use std::rc::Rc;

use crate::prelude::*;

const MAX: usize = 100_000;

pub(super) const PROBLEM: Problem = Problem {
    name: "power_weights",
    statement: "Order vertices by distance, where edges weigh 2^x with x up to 100,000.",
    origin: Origin::LargeProject,
    recipes: &[
        Named("short", |rng| random_graph(rng, 30, 40, 5)),
        Named("short_alone", |_| graph(2, [])),
        Named("random", |rng| random_graph(rng, MAX / 4, MAX, MAX)),
        Named("ties", |rng| random_graph(rng, MAX / 4, MAX, 3)),
        Named("long_carries", |rng| broom(rng, |_, v| v, 2)),
        Named("many_versions", |rng| {
            broom(rng, |rng, _| rng.random_range(0..=MAX), MAX)
        }),
        Named("equal_sums", equal_sums),
    ],
    ..Problem::solved_by(solve)
};

type Edge = [usize; 3];

fn graph(size: usize, edges: impl IntoIterator<Item = Edge>) -> String {
    line([size]) + &counted(edges.into_iter().map(words))
}

fn random_graph(rng: &mut Random, size: usize, count: usize, max_exponent: usize) -> String {
    let edge = |_| [size, size, max_exponent + 1].map(|end| rng.random_range(0..end));
    graph(size, (0..count).map(edge))
}

/// A path that ends in a star. The path builds a distance with many bits, and the star then puts
/// half of all vertices in the queue at once, each with its own version of that distance.
fn broom(rng: &mut Random, handle: fn(&mut Random, usize) -> usize, bristle: usize) -> String {
    let edge = |v| match v <= MAX / 2 {
        true => [v - 1, v, handle(rng, v - 1)],
        false => [MAX / 2, v, rng.random_range(0..=bristle)],
    };
    graph(MAX, (1..MAX).map(edge))
}

/// Two paths add the same weights in different orders, and end in stars with the same distances.
fn equal_sums(rng: &mut Random) -> String {
    let mut exponents = Vec::from_iter((1..MAX / 3).map(|_| rng.random_range(0..=MAX)));
    let mut edges = Vec::new();
    for _ in 0..2 {
        exponents.shuffle(rng);
        let mut end = 0;
        for &exponent in &exponents {
            edges.push([end, edges.len() + 1, exponent]);
            end = edges.len();
        }
        for _ in 0..MAX / 6 {
            edges.push([end, edges.len() + 1, rng.random_range(0..=MAX)]);
        }
    }
    graph(MAX, edges)
}

const WORDS: usize = 32;
const CHUNK_BITS: usize = 64 * WORDS;

/// Bits of a number, highest word first. Equal chunks are one allocation, which orders them quickly.
#[derive(Clone, PartialEq, Eq)]
struct Chunk(Rc<[u64; WORDS]>);

impl Ord for Chunk {
    fn cmp(&self, other: &Self) -> Ordering {
        match Rc::ptr_eq(&self.0, &other.0) {
            true => Ordering::Equal,
            false => self.0.cmp(&other.0),
        }
    }
}

impl PartialOrd for Chunk {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Adds 2^exponent to a number whose highest chunk comes first. `known` holds every chunk so far.
fn add_power(number: &mut [Chunk], exponent: usize, known: &mut BTreeSet<Chunk>) {
    let (mut word, mut carry) = (exponent % CHUNK_BITS / 64, 1 << (exponent % 64));
    for chunk in number.iter_mut().rev().skip(exponent / CHUNK_BITS) {
        let mut words = *chunk.0;
        for word in words.iter_mut().rev().skip(std::mem::take(&mut word)) {
            let overflowed;
            (*word, overflowed) = word.overflowing_add(carry);
            carry = u64::from(overflowed);
        }
        let sum = Chunk(Rc::new(words));
        *chunk = known.get(&sum).cloned().unwrap_or(sum);
        known.insert(chunk.clone());
        if carry == 0 {
            return;
        }
    }
}

fn solve(input: &mut Input) -> String {
    let mut neighbours = vec![Vec::new(); input.size()];
    for [u, v, exponent] in input.list(Input::sizes) {
        neighbours[u].push((v, exponent));
        neighbours[v].push((u, exponent));
    }
    let mut last = vec![Chunk(Rc::new([0; WORDS])); MAX / CHUNK_BITS + 1];
    let mut known = BTreeSet::from([last[0].clone()]);
    let (mut reached, mut order) = (vec![false; neighbours.len()], Vec::new());
    let mut heap = BinaryHeap::from([Reverse((last.clone(), 0))]);
    while let Some(Reverse((distance, vertex))) = heap.pop() {
        if std::mem::replace(&mut reached[vertex], true) {
            continue;
        }
        for &(next, exponent) in neighbours[vertex].iter().filter(|edge| !reached[edge.0]) {
            let mut sum = distance.clone();
            add_power(&mut sum, exponent, &mut known);
            heap.push(Reverse((sum, next)));
        }
        order.push(vertex);
        last = distance;
    }
    let words = last.iter().flat_map(|chunk| *chunk.0);
    let bits = words.fold(String::new(), |bits, word| bits + &format!("{word:064b}"));
    format!("{}{:0>1}\n", line(order), bits.trim_start_matches('0'))
}

#[test]
fn answer_matches_plain_integers() {
    let mut rng = seeded();
    for _ in 0..4 {
        let input = random_graph(&mut rng, 40, 90, 100);
        let mut tokens = Input::new(&input);
        let mut distances = vec![u128::MAX; tokens.size()];
        let edges: Vec<Edge> = tokens.list(Input::sizes);
        distances[0] = 0;
        for &[u, v, x] in edges.iter().cycle().take(40 * edges.len()) {
            distances[v] = distances[v].min(distances[u].saturating_add(1 << x));
            distances[u] = distances[u].min(distances[v].saturating_add(1 << x));
        }
        let mut order = Vec::from_iter((0..40).filter(|&v| distances[v] < u128::MAX));
        order.sort_by_key(|&v| distances[v]);
        let last = distances[order[order.len() - 1]];
        let expected = format!("{}{last:b}\n", line(order));
        assert_eq!(PROBLEM.answer(&input), expected);
    }
}

#[test]
fn carry_crosses_chunks() {
    let expected = format!("0 1 2 3\n1{}\n", "0".repeat(2049));
    assert_eq!(PROBLEM.answer("4 3 0 1 2047 1 2 2048 2 3 2047"), expected);
}
