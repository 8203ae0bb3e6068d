//! A task that dictates its hashes, so the answer is the arithmetic itself, done in `u128`.
//!
//! Input: B and M, below 2^64; S; a list of `l r`. Both hold up to 2·10^5.
//!
//! Output: the range's hash over ASCII codes, three ways: base B mod M with falling powers, the
//! same with rising powers, and base 131 mod 2^64 with falling powers.

use rand::RngExt;

use crate::tokens::{Input, counted, line};
use crate::{Origin, Problem, Recipe, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "prescribed_hash",
    statement: "Give the hashes of substrings under a stated base and modulus, and mod 2^64.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            queries("short", 40, 10, 97),
            queries("modulus_one", 40, 5, 1),
            queries("base_zero", 40, 0, 7),
            queries("prime", 200_000, 31, 1_000_000_007),
            queries("no_inverse", 200_000, 6, 1_000_000_000_000_000_000),
            queries("widest", 200_000, u64::MAX - 1_000, u64::MAX - 58),
        ]
    },
    colliding: Vec::new,
    solve,
};

fn queries(name: &str, len: usize, base: u64, modulus: u64) -> Recipe {
    Recipe::new(name, move |rng| {
        let text = texts::random(rng, len, 26);
        let query = |_| {
            let width = texts::any_scale(rng, len + 1) - 1;
            let start = rng.random_range(0..=len - width);
            format!("{start} {}", start + width)
        };
        let queries: Vec<_> = (0..len).map(query).collect();
        format!("{base} {modulus}\n{text}\n{}", counted(&queries))
    })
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

fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let (base, modulus, text) = (input.number(), input.number(), input.bytes());
    let reversed: Vec<u8> = text.iter().rev().copied().collect();
    let forward = falling(text, base, modulus);
    let backward = falling(&reversed, base, modulus);
    let wrapping = falling(text, 131, 1 << 64);
    let rows = input.list(|input| {
        let [start, end] = input.sizes();
        let rising = backward(text.len() - end, text.len() - start);
        line([forward(start, end), rising, wrapping(start, end)])
    });
    rows.concat()
}

#[test]
fn answer_matches_the_sums_written_out() {
    use crate::tests::{ranges, small_texts};

    for text in small_texts().iter().filter(|text| text.len() <= 9) {
        for range in ranges(text.len()).chain(std::iter::once(0..0)) {
            let part = &text.as_bytes()[range.clone()];
            let sum = |base: u128, power: &dyn Fn(usize) -> usize| -> u128 {
                let term = |i| u128::from(part[i]) * base.pow(power(i) as u32);
                (0..part.len()).map(term).sum()
            };
            let (down, up) = (|i| part.len() - 1 - i, |i| i);
            let sums = [
                sum(6, &down) % 1000,
                sum(6, &up) % 1000,
                sum(131, &down) % (1 << 64),
            ];
            let input = format!("6 1000 {text} 1 {} {}", range.start, range.end);
            assert_eq!(solve(&input), line(sums), "{input}");
        }
    }
}
