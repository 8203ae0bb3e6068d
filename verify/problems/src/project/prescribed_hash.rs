//! A task that dictates its hashes, so the answer is the arithmetic itself, done in `u128`.
//!
//! Input: B and M, below 2^64; S; a list of `l r`. Both hold up to 2·10^5.
//!
//! Output: the range's hash over ASCII codes, three ways: base B mod M with falling powers, the
//! same with rising powers, and base 131 mod 2^64 with falling powers.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "prescribed_hash",
    statement: "Give the hashes of substrings under a stated base and modulus, and mod 2^64.",
    recipes: &[
        Named("short", |rng| queries(rng, 40, 10, 97)),
        Named("modulus_one", |rng| queries(rng, 40, 5, 1)),
        Named("base_zero", |rng| queries(rng, 40, 0, 7)),
        Named("prime", |rng| queries(rng, 200_000, 31, 1_000_000_007)),
        Named("no_inverse", |rng| queries(rng, 200_000, 6, 10_u64.pow(18))),
        Named("widest", |rng| {
            queries(rng, 200_000, u64::MAX - 1_000, u64::MAX - 58)
        }),
    ],
    ..Problem::solved_by(solve)
};

fn queries(rng: &mut Random, len: usize, base: u64, modulus: u64) -> String {
    let text = texts::random(rng, len, 26);
    let query = |_| {
        let width = texts::any_scale(rng, len + 1) - 1;
        let start = rng.random_range(0..=len - width);
        format!("{start} {}", start + width)
    };
    format!("{base} {modulus}\n{text}\n") + &counted((0..len).map(query))
}

/// The hash of any range, with falling powers.
fn falling(text: &[u8], base: u128, modulus: u128) -> impl Fn(usize, usize) -> u128 + use<> {
    let (mut prefixes, mut powers) = (vec![0], vec![1]);
    for (i, &letter) in text.iter().enumerate() {
        prefixes.push((prefixes[i] * base + u128::from(letter)) % modulus);
        powers.push(powers[i] * base % modulus);
    }
    move |start, end| {
        (prefixes[end] + modulus - prefixes[start] * powers[end - start] % modulus) % modulus
    }
}

fn solve(input: &mut Input) -> String {
    let (base, modulus, text) = (input.number(), input.number(), input.bytes());
    let reversed: Vec<u8> = text.iter().rev().copied().collect();
    let forward = falling(text, base, modulus);
    let backward = falling(&reversed, base, modulus);
    let wrapping = falling(text, 131, 1 << 64);
    lines(input.list(|input| {
        let [start, end] = input.sizes();
        let rising = backward(text.len() - end, text.len() - start);
        words([forward(start, end), rising, wrapping(start, end)])
    }))
}

#[test]
fn answer_matches_the_sums_written_out() {
    for text in small_texts().iter().filter(|text| text.len() <= 9) {
        for range in ranges(text.len()).chain(std::iter::once(0..0)) {
            let part = &text.as_bytes()[range.clone()];
            let term = |i: usize, base: u128, power| u128::from(part[i]) * base.pow(power as u32);
            let falling = |base| (0..part.len()).map(move |i| term(i, base, part.len() - 1 - i));
            let rising = (0..part.len()).map(|i| term(i, 6, i));
            let [a, b, c]: [u128; 3] = [falling(6).sum(), rising.sum(), falling(131).sum()];
            let sums = [a % 1000, b % 1000, c % (1 << 64)];
            let input = format!("6 1000 {text} 1 {} {}", range.start, range.end);
            assert_eq!(PROBLEM.answer(&input), line(sums), "{input}");
        }
    }
}
