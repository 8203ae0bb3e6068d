//! Near words, and the least way to join words.
//!
//! Input: a list of words, with up to 5·10^5 letters in all.
//!
//! Output: the number of pairs of words of one length that differ in exactly one place; the least
//! string that joins all the words in some order.

use std::collections::HashMap;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "word_pairs",
    statement: "Count words that differ in one place, and join all words into the least string.",
    recipes: &[
        Named("short", |rng| drawn(rng, 40, 4, 2)),
        Named("many", |rng| drawn(rng, 100_000, 5, 3)),
        Named("one_letter", |rng| drawn(rng, 1_000, 500, 1)),
        // With different last letters, colliding words pass for a pair that differs only there.
        EachAttack(|_, [left, right]| format!("2\n{left}a\n{right}b\n")),
    ],
    ..Problem::solved_by(solve)
};

fn drawn(rng: &mut Random, count: usize, max_len: usize, letters: u8) -> String {
    counted((0..count).map(|i| texts::random(rng, 1 + i % max_len, letters)))
}

fn solve(input: &mut Input) -> String {
    let mut words = input.list(Input::word);
    let (mut masked, mut whole, mut pairs) = (HashMap::new(), HashMap::new(), 0);
    for word in &words {
        for i in 0..word.len() {
            let alike = masked.entry((&word[..i], &word[i + 1..])).or_insert(0);
            pairs += *alike - whole.get(word).unwrap_or(&0_u64);
            *alike += 1;
        }
        *whole.entry(word).or_insert(0) += 1;
    }
    words.sort_by(|&a, &b| [a, b].concat().cmp(&[b, a].concat()));
    format!("{pairs}\n{}\n", words.concat())
}

#[test]
fn worked_example() {
    assert_eq!(PROBLEM.answer("5 ba b bb ba a"), "3\nabababbb\n");
}
