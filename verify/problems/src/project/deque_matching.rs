//! A string that changes at both ends, matched against one that only grows.
//!
//! Input: a list of up to 5·10^5 operations on D and T, both empty at first: `push_front c`,
//! `push_back c`, `pop_front`, `pop_back` on D; `append c` on T; `equal i j n`.
//!
//! Output: for `equal`, whether the n letters of D from i equal those of T from j.

use std::collections::VecDeque;

use rand::RngExt;

use crate::case::Random;
use crate::collisions::{self, Pair};
use crate::tokens::{Input, counted, lines, yes_no};
use crate::{Origin, Problem, Recipe, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "deque_matching",
    statement: "Compare ranges of a string that changes at both ends with one that grows.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        vec![
            operations("short", 200, b"ab", [2, 2, 2, 2]),
            operations("growing", 500_000, b"abaab", [4, 4, 1, 1]),
            operations("queue", 500_000, b"a", [0, 6, 4, 0]),
            operations("often_empty", 500_000, b"abc", [2, 2, 2, 2]),
        ]
    },
    colliding: || collisions::each_attack(near_copies),
    solve,
};

const DEQUE_OPERATIONS: [&str; 4] = ["push_front", "push_back", "pop_front", "pop_back"];

/// Both strings repeat `word`, with a rare flaw, so that many long ranges are equal. `weights`
/// says how often each of [`DEQUE_OPERATIONS`] is drawn.
fn operations(name: &str, count: usize, word: &'static [u8], weights: [usize; 4]) -> Recipe {
    Recipe::new(name, move |rng| {
        let weighted = (0..4).flat_map(|i| vec![DEQUE_OPERATIONS[i]; weights[i]]);
        let kinds: Vec<_> = weighted.chain(["append", "equal"].repeat(4)).collect();
        // The deque holds the range `front..back` of `word` repeated without end.
        let (mut front, mut back, mut appended) = (count, count, 0);
        let mut rows = Vec::new();
        while rows.len() < count {
            let kind = kinds[rng.random_range(0..kinds.len())];
            let flawed = rng.random_ratio(1, count as u32 / 20);
            let put = |at: usize| {
                let letter = if flawed { b'z' } else { word[at % word.len()] };
                format!("{kind} {}", char::from(letter))
            };
            rows.push(match kind {
                "push_front" => {
                    front -= 1;
                    put(front)
                }
                "push_back" => {
                    back += 1;
                    put(back - 1)
                }
                "append" => {
                    appended += 1;
                    put(appended - 1)
                }
                _ if front == back || appended == 0 => continue,
                "pop_front" => {
                    front += 1;
                    kind.into()
                }
                "pop_back" => {
                    back -= 1;
                    kind.into()
                }
                _ => {
                    let len = texts::any_scale(rng, appended.min(back - front));
                    let i = rng.random_range(0..=back - front - len);
                    let j = rng.random_range(0..=appended - len);
                    let in_phase = j - j % word.len() + (front + i) % word.len();
                    format!("equal {i} {} {len}", in_phase.min(appended - len))
                }
            });
        }
        counted(&rows)
    })
}

fn near_copies(rng: &mut Random, pair: &Pair) -> String {
    let [left, right] = collisions::buried(rng, pair, 100);
    let (head, tail) = left.split_at(left.len() / 2);
    let mut rows = Vec::new();
    rows.extend(tail.chars().map(|letter| format!("push_back {letter}")));
    rows.extend(
        head.chars()
            .rev()
            .map(|letter| format!("push_front {letter}")),
    );
    rows.extend(
        (right + &left)
            .chars()
            .map(|letter| format!("append {letter}")),
    );
    rows.extend([0, left.len()].map(|j| format!("equal 0 {j} {}", left.len())));
    counted(&rows)
}

fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let (mut deque, mut text) = (VecDeque::new(), Vec::new());
    let mut answers = Vec::new();
    for _ in 0..input.size() {
        match input.word() {
            "push_front" => deque.push_front(input.bytes()[0]),
            "push_back" => deque.push_back(input.bytes()[0]),
            "pop_front" => _ = deque.pop_front(),
            "pop_back" => _ = deque.pop_back(),
            "append" => text.push(input.bytes()[0]),
            _ => {
                let [i, j, len] = input.sizes();
                answers.push(yes_no(has_at(&deque, i, &text[j..j + len])));
            }
        }
    }
    lines(answers)
}

/// Compares slices, which is far faster than comparing iterators.
fn has_at(deque: &VecDeque<u8>, start: usize, wanted: &[u8]) -> bool {
    let (front, back) = deque.as_slices();
    let skipped = start.min(front.len());
    let (head, tail) = wanted.split_at(wanted.len().min(front.len() - skipped));
    front[skipped..].starts_with(head) && back[start - skipped..].starts_with(tail)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::{ranges, small_texts};

    #[test]
    fn worked_example() {
        let input = "11 push_back b push_front a push_back c append b append c equal 1 0 2
            equal 0 0 2 pop_front equal 0 0 2 pop_back equal 0 1 1";
        assert_eq!(solve(input), "Yes\nNo\nYes\nNo\n");
    }

    #[test]
    fn has_at_matches_a_vector_across_the_seam() {
        for text in small_texts().iter().map(String::as_bytes) {
            let (head, tail) = text.split_at(text.len() / 2);
            let mut deque = VecDeque::from_iter(tail.iter().copied());
            head.iter()
                .rev()
                .for_each(|&letter| deque.push_front(letter));
            for range in ranges(text.len()) {
                let prefix = &text[..range.len()];
                assert_eq!(has_at(&deque, range.start, prefix), &text[range] == prefix);
            }
        }
    }
}
