//! The XOR of two ranges, compared with a third.
//!
//! Input: a list of up to 5·10^5 integers that are not negative; a list of up to 10^5 `i j n l r`.
//!
//! Output: whether the n integers from i, XORed one by one with the n from j, come strictly before
//! the range `l r` in lexicographic order.

use rand::RngExt;

use crate::case::Random;
use crate::tokens::{Input, counted, line, lines, yes_no};
use crate::{Origin, Problem, Recipe, collisions, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "xor_order",
    statement: "Compare the XOR of two ranges of an array with a third range.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            Recipe::new("short", |rng| recurrent(rng, 200, 3, 30)),
            Recipe::new("zeros", |rng| recurrent(rng, 500_000, 0, 50_000)),
            Recipe::new("rare_flaws", |rng| recurrent(rng, 500_000, 63, 50_000)),
            Recipe::new("many_flaws", |rng| recurrent(rng, 500_000, 63, 500)),
        ]
    },
    colliding: || {
        collisions::each_attack(|rng, pair| {
            let (mut words, mut queries) = (Vec::new(), Vec::new());
            for margin in collisions::MARGINS {
                let [left, right] = collisions::buried(rng, pair, margin);
                let (at, n) = (words.len(), left.len());
                words.extend(left.bytes().chain(right.bytes()).map(u64::from));
                words.extend(vec![0; n]);
                for (i, l) in [(at, at + n), (at + n, at)] {
                    queries.push(format!("{i} {} {n} {l} {}", at + 2 * n, l + n));
                }
            }
            input(&words, &queries)
        })
    },
    solve,
};

fn input(words: &[u64], queries: &[String]) -> String {
    line([words.len()]) + &line(words) + &counted(queries)
}

/// Words of `bits` bits with w[i] ^ w[i + 1] = w[i + 3], which have period 7, and then a flaw at one
/// in `gap` places. So most queries match until a flaw or an end.
fn recurrent(rng: &mut Random, len: usize, bits: u32, gap: usize) -> String {
    let mut words = Vec::from_iter((0..3).map(|_| rng.random_range(0..1 << bits)));
    for i in 0..len - 3 {
        words.push(words[i] ^ words[i + 1]);
    }
    for _ in 0..len / gap {
        words[rng.random_range(0..len)] ^= 1 << rng.random_range(0..63);
    }
    let query = |_| {
        let n = texts::any_scale(rng, len - 14);
        let phase = rng.random_range(0..7);
        let periods = (len - 14 - n) / 7;
        let [i, j, l] = [0, 1, 3].map(|step| phase + step + 7 * rng.random_range(0..=periods));
        format!("{i} {j} {n} {l} {}", l + n + rng.random_range(0..3) - 1)
    };
    let queries = Vec::from_iter((0..len / 5).map(query));
    input(&words, &queries)
}

/// Compares word by word.
fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let words = input.list(Input::number::<u64>);
    lines(input.list(|input| {
        let [i, j, n, l, r] = input.sizes();
        let mixed = words[i..i + n].iter().zip(&words[j..j + n]);
        yes_no(mixed.map(|(a, b)| a ^ b).lt(words[l..r].iter().copied()))
    }))
}

#[test]
fn a_proper_prefix_comes_first_and_an_equal_range_does_not() {
    let queries = [
        "0 1 2 2 4",
        "0 1 2 2 5",
        "0 1 2 2 3",
        "0 0 1 0 1",
        "0 1 1 1 2",
    ];
    let answers = solve(&input(&[1, 2, 3, 1, 0], &queries.map(String::from)));
    assert_eq!(answers, lines(["No", "Yes", "No", "Yes", "No"]));
}
