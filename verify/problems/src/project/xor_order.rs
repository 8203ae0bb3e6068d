//! The XOR of two ranges, compared with a third.
//!
//! Input: a list of up to 5·10^5 integers that are not negative; a list of up to 10^5 `i j n l r`.
//!
//! Output: whether the n integers from i, XORed one by one with the n from j, come strictly before
//! the range `l r` in lexicographic order.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "xor_order",
    statement: "Compare the XOR of two ranges of an array with a third range.",
    recipes: &[
        Named("short", |rng| recurrent(rng, 200, 3, 30)),
        Named("zeros", |rng| recurrent(rng, 500_000, 0, 50_000)),
        Named("rare_flaws", |rng| recurrent(rng, 500_000, 63, 50_000)),
        Named("many_flaws", |rng| recurrent(rng, 500_000, 63, 500)),
        EachAttack(near_copies),
    ],
    ..Problem::solved_by(solve)
};

/// XORs each colliding word with zeros, and compares it with the other word.
fn near_copies(rng: &mut Random, pair: &Pair) -> String {
    let (mut words, mut queries) = (Vec::new(), Vec::new());
    for margin in MARGINS {
        let [left, right] = buried(rng, pair, margin);
        let (at, n) = (words.len(), left.len());
        words.extend(left.bytes().chain(right.bytes()).chain(vec![0; n]));
        for (i, l) in [(at, at + n), (at + n, at)] {
            queries.push(format!("{i} {} {n} {l} {}", at + 2 * n, l + n));
        }
    }
    array(&words) + &counted(queries)
}

/// Words of `bits` bits with w[i] ^ w[i + 1] = w[i + 3], which have period 7, and then a flaw at one
/// in `gap` places. So most queries match until a flaw or an end.
fn recurrent(rng: &mut Random, len: usize, bits: u32, gap: usize) -> String {
    let mut words = Vec::from_iter((0..3).map(|_| rng.random_range(0..1_u64 << bits)));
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
    array(&words) + &counted((0..len / 5).map(query))
}

/// Compares word by word.
fn solve(input: &mut Input) -> String {
    let words = input.list(Input::number::<u64>);
    lines(input.list(|input| {
        let [i, j, n, l, r] = input.sizes();
        let mixed = words[i..i + n].iter().zip(&words[j..j + n]);
        yes_no(mixed.map(|(a, b)| a ^ b).lt(words[l..r].iter().copied()))
    }))
}

#[test]
fn a_proper_prefix_comes_first_and_an_equal_range_does_not() {
    let input = "5  1 2 3 1 0  5  0 1 2 2 4  0 1 2 2 5  0 1 2 2 3  0 0 1 0 1  0 1 1 1 2";
    assert_eq!(PROBLEM.answer(input), "No\nYes\nNo\nYes\nNo\n");
}
