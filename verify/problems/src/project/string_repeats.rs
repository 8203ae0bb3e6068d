//! The ways in which one string repeats itself.
//!
//! Input: S of up to 2·10^5 letters.
//!
//! Output: the length of the longest substring that occurs twice; the same without overlap; the
//! least period; the first start of the least rotation; the list of proper borders' lengths,
//! rising.

use crate::reference::Suffixes;
use crate::tokens::line;
use crate::{Origin, Problem, collisions, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "string_repeats",
    statement: "Find a string's longest repeats, least period, least rotation and borders.",
    origin: Origin::Project,
    checker: None,
    ordinary: || texts::each_shape(200_000, |rng, shape, len| shape(rng, len) + "\n"),
    colliding: || collisions::each_attack(|rng, pair| collisions::near_copies(rng, pair) + "\n"),
    solve,
};

fn solve(input: &str) -> String {
    let text = input.trim();
    let suffixes = Suffixes::new(text);
    let repeat = suffixes.common.iter().copied().max().unwrap_or(0);
    let fits_twice = |&len: &usize| {
        suffixes.groups(len).any(|starts| {
            let (first, last) = (starts.iter().min(), starts.iter().max());
            first
                .zip(last)
                .is_some_and(|(first, last)| first + len <= *last)
        })
    };
    let apart = Vec::from_iter(1..=repeat).partition_point(fits_twice);

    let z = ac_library::z_algorithm(text);
    let borders = Vec::from_iter((1..text.len()).filter(|&len| z[text.len() - len] == len));
    let period = text.len() - borders.last().unwrap_or(&0);
    let rotation = least_rotation(text.as_bytes());
    line([repeat, apart, period, rotation, borders.len()]) + &line(borders)
}

/// Compares two rotations. When one is greater after `matched` equal letters, the `matched` starts
/// after it cannot be least either.
fn least_rotation(text: &[u8]) -> usize {
    let len = text.len();
    let (mut best, mut rival, mut matched) = (0, 1, 0);
    while rival < len && matched < len {
        match text[(best + matched) % len].cmp(&text[(rival + matched) % len]) {
            std::cmp::Ordering::Equal => matched += 1,
            std::cmp::Ordering::Less => (rival, matched) = (rival + matched + 1, 0),
            std::cmp::Ordering::Greater => {
                best = rival.max(best + matched + 1);
                (rival, matched) = (best + 1, 0);
            }
        }
    }
    best
}

#[test]
fn answer_matches_the_definitions() {
    use crate::tests::{ranges, small_texts};

    for text in small_texts() {
        let len = text.len();
        let longest = |search_from: fn(&std::ops::Range<usize>) -> usize| {
            let again = ranges(len).filter(|r| text[search_from(r)..].contains(&text[r.clone()]));
            again.map(|range| range.len()).max().unwrap_or(0)
        };
        let (repeat, apart) = (longest(|range| range.start + 1), longest(|range| range.end));
        let period = (1..=len).find(|&p| text.starts_with(&text[p..])).unwrap();
        let rotation = (0..len)
            .min_by_key(|&i| [&text[i..], &text[..i]].concat())
            .unwrap();
        let borders = Vec::from_iter((1..len).filter(|&n| text.ends_with(&text[..n])));
        let naive = line([repeat, apart, period, rotation, borders.len()]) + &line(borders);
        assert_eq!(solve(&text), naive, "{text}");
    }
}
