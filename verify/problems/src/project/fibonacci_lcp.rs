//! Common prefixes in a word far too long to store.
//!
//! Input: N, up to 10^18; a list of up to 10^4 `i j`, both below N. The text is the first N letters
//! of the Fibonacci word `abaababa…`, the limit of `a`, `ab`, and then each word followed by the
//! one before it.
//!
//! Output: the length of the longest common prefix of the text's suffixes from i and from j.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "fibonacci_lcp",
    statement: "Find common prefixes of suffixes in a Fibonacci word of 10^18 letters.",
    recipes: &[
        Named("shortest", |rng| queries(rng, 1, 1, 0)),
        Named("short", |rng| queries(rng, 300, 300, 0)),
        Named("any_scale", |rng| queries(rng, MAX, 10_000, 0)),
        Named("long_matches", |rng| queries(rng, MAX, 10_000, 75)),
    ],
    ..Problem::solved_by(solve)
};

const MAX: usize = 10_usize.pow(18);

/// The lengths of the words `b`, `a`, `ab`, `aba`, …, up to the first beyond 10^18.
fn lengths() -> [usize; 88] {
    let mut lengths = [1; 88];
    for word in 2..lengths.len() {
        lengths[word] = lengths[word - 1] + lengths[word - 2];
    }
    lengths
}

/// Each query's suffixes start a Fibonacci number apart, so they agree for about that long.
fn queries(rng: &mut Random, len: usize, count: usize, least_word: usize) -> String {
    let query = |_| {
        let shift = lengths()[rng.random_range(least_word..87)] % len;
        let i = match rng.random() {
            true => rng.random_range(0..len - shift),
            false => texts::any_scale(rng, len - shift) - 1,
        };
        format!("{i} {}", i + shift)
    };
    line([len]) + &counted((0..count).map(query))
}

/// Replaces the top word of a stack by the two Fibonacci words that it is made of.
fn unfold(words: &mut Vec<usize>) {
    let word = words.pop().expect("there is a word to unfold");
    words.extend([word - 2, word - 1]);
}

/// The suffix from `start` as a stack of whole words.
fn suffix(mut start: usize, lengths: &[usize]) -> Vec<usize> {
    let mut words = vec![lengths.len() - 1];
    while start > 0 {
        match start.checked_sub(lengths[words[words.len() - 1]]) {
            Some(rest) => (start, _) = (rest, words.pop()),
            None => unfold(&mut words),
        }
    }
    words
}

fn solve(input: &mut Input) -> String {
    let (len, lengths) = (input.size(), lengths());
    lines(input.list(|input| {
        let [i, j] = input.sizes();
        let (mut a, mut b, mut common) = (suffix(i, &lengths), suffix(j, &lengths), 0);
        while let (Some(&x), Some(&y)) = (a.last(), b.last()) {
            if x == y {
                common += lengths[x];
                (_, _) = (a.pop(), b.pop());
            } else if x.max(y) < 2 {
                break;
            } else {
                unfold(if x > y { &mut a } else { &mut b });
            }
        }
        common.min(len - i.max(j))
    }))
}

#[test]
fn answer_matches_the_word_spelt_out() {
    let input = queries(&mut seeded(), 5000, 2000, 0);
    let mut tokens = Input::new(&input);
    let word = texts::fibonacci(tokens.size()).into_bytes();
    let naive = tokens.list(|tokens| {
        let [i, j] = tokens.sizes();
        common_prefix(&word[i..], &word[j..])
    });
    assert_eq!(PROBLEM.answer(&input), lines(naive));
}
