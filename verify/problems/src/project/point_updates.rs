//! Queries on a string whose letters change.
//!
//! Input: S; a list of `set i c`, `lcp i j`, `compare l r l r`, `palindrome l r`. Both hold up to
//! 2·10^5.
//!
//! Output: the longest common prefix of two suffixes; -1, 0 or 1 for the order of two ranges;
//! whether a range is a palindrome.

use std::collections::VecDeque;

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "point_updates",
    statement: "Compare ranges and test for palindromes in a string whose letters change.",
    recipes: &[
        Named("short", |rng| operations(rng, 40, "ab", 3)),
        Named("one_letter", |rng| operations(rng, 200_000, "a", 8)),
        Named("periodic", |rng| operations(rng, 200_000, "abacaba", 100)),
        Named("noisy", |rng| operations(rng, 200_000, "ab", 100_000)),
        EachAttack(near_copies),
    ],
    ..Problem::solved_by(solve)
};

/// The text repeats `word`. Updates change letters, and restore the oldest of `max_flaws` changes.
fn operations(rng: &mut Random, len: usize, word: &str, max_flaws: usize) -> String {
    let text: String = word.chars().cycle().take(len).collect();
    let mut flaws = VecDeque::new();
    let operation = |_| {
        let width = texts::any_scale(rng, len);
        let [i, j] = texts::starts_in_phase(rng, len, width, word.len());
        match rng.random_range(0..5) {
            0 | 1 if flaws.len() == max_flaws => {
                let oldest = flaws.pop_front().expect("there are flaws");
                format!("set {oldest} {}", &text[oldest..=oldest])
            }
            0 | 1 => {
                flaws.push_back(i);
                format!("set {i} {}", texts::letter(rng, 4))
            }
            2 => format!("lcp {i} {j}"),
            3 => {
                let other_width = width - rng.random_range(0..=1);
                format!("compare {i} {} {j} {}", i + width, j + other_width)
            }
            _ => format!("palindrome {i} {}", i + width),
        }
    };
    line([&text]) + &counted((0..len.max(200)).map(operation))
}

/// The text is a passage, its mirror image and its copy. Updates then turn the first passage into
/// one that collides with the copy.
fn near_copies(rng: &mut Random, pair: &Pair) -> String {
    let [left, right] = buried(rng, pair, MARGINS[1]);
    let (mirrored, len) = (reversed(&left), left.len());
    let queries = [
        format!("lcp 0 {}", 2 * len),
        format!("compare 0 {len} {} {}", 2 * len, 3 * len),
        format!("palindrome 0 {}", 2 * len),
    ];
    let changes = (0..len).filter(|&i| left[i..=i] != right[i..=i]);
    let mut rows = queries.to_vec();
    rows.extend(changes.map(|i| format!("set {i} {}", &right[i..=i])));
    rows.extend(queries);
    format!("{left}{mirrored}{left}\n{}", counted(&rows))
}

fn solve(input: &mut Input) -> String {
    let mut text = input.bytes().to_vec();
    let mut mirror: Vec<u8> = text.iter().rev().copied().collect();
    let len = text.len();
    let mut answers = Vec::new();
    for _ in 0..input.size() {
        match input.word() {
            "set" => {
                let (i, letter) = (input.size(), input.bytes()[0]);
                (text[i], mirror[len - 1 - i]) = (letter, letter);
            }
            "lcp" => {
                let [i, j] = input.sizes();
                answers.push(common_prefix(&text[i..], &text[j..]).to_string());
            }
            "compare" => {
                let [a, b, c, d] = input.sizes();
                answers.push((text[a..b].cmp(&text[c..d]) as i8).to_string());
            }
            _ => {
                let [l, r] = input.sizes();
                answers.push(yes_no(text[l..r] == mirror[len - r..len - l]).into());
            }
        }
    }
    lines(answers)
}

#[test]
fn worked_example() {
    let input = "abaab 9 lcp 0 3 palindrome 1 5 palindrome 0 4 compare 0 2 3 5 compare 0 3 2 5
        set 1 a lcp 0 1 palindrome 0 4 compare 0 3 2 5";
    assert_eq!(PROBLEM.answer(input), "2\nYes\nNo\n0\n1\n3\nYes\n-1\n");
}
