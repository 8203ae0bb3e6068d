//! The problems whose input is one string of up to 500,000 letters.

use crate::collisions::near_copies;
use crate::prelude::*;

pub(super) const Z_ALGORITHM: Problem = Problem {
    name: "zalgorithm",
    statement: "For each suffix of a string, find its longest common prefix with the string.",
    origin: Origin::LibraryChecker,
    recipes: &[
        EachShape(500_000, texts::alone),
        EachAttack(near_copies),
        LeadingZeros(near_copies),
    ],
    ..Problem::solved_by(|input| line(ac_library::z_algorithm(input.word())))
};

pub(super) const SUFFIX_ARRAY: Problem = Problem {
    name: "suffixarray",
    statement: "Sort the suffixes of a string.",
    solve: |input| line(ac_library::suffix_array(input.word())),
    ..Z_ALGORITHM
};

pub(super) const SUBSTRING_COUNT: Problem = Problem {
    name: "number_of_substrings",
    statement: "Count the different non-empty substrings of a string.",
    solve: |input| line([substring_count(input.word())]),
    ..Z_ALGORITHM
};

pub(super) const PALINDROMES: Problem = Problem {
    name: "enumerate_palindromes",
    statement: "Find the longest palindrome at each centre of a string.",
    recipes: &[
        EachShape(500_000, texts::alone),
        EachAttack(collisions::near_palindromes),
    ],
    solve: |input| line(manacher(input.bytes())),
    ..Z_ALGORITHM
};

pub(super) const LYNDON: Problem = Problem {
    name: "lyndon_factorization",
    statement: "Split a string into Lyndon words that never increase.",
    recipes: &[
        EachShape(500_000, texts::alone),
        EachAttack(near_equal_factors),
    ],
    solve: |input| line(lyndon_cuts(input.word())),
    ..Z_ALGORITHM
};

/// Near copies that each start with the longest run of `a`, so only the colliding words decide
/// where a factor starts. The copies come in both orders, since either word may be the lesser.
fn near_equal_factors(rng: &mut Random, pair: &Pair) -> String {
    let mut text = String::new();
    for (i, margin) in MARGINS.into_iter().enumerate() {
        let head = "a".repeat((pair[0].len() + 10) * (i + 1));
        let [left, right] = buried(rng, pair, margin);
        text += &format!("{head}{left}{head}{right}{head}{left}");
    }
    text + "\n"
}

fn substring_count(text: &str) -> u64 {
    let len = text.len() as u64;
    let repeats: u64 = Suffixes::new(text).common.iter().map(|&n| n as u64).sum();
    len * (len + 1) / 2 - repeats
}

fn manacher(text: &[u8]) -> Vec<usize> {
    // With a gap around every letter, a radius here is a length in the text.
    let mut spaced = vec![0; 2 * text.len() + 1];
    for (i, &letter) in text.iter().enumerate() {
        spaced[2 * i + 1] = letter;
    }
    let mut radii = vec![0; spaced.len()];
    let (mut centre, mut reach) = (0, 0);
    for i in 0..spaced.len() {
        let mut radius = 0;
        if i < reach {
            radius = (reach - i).min(radii[2 * centre - i]);
        }
        while radius < i && spaced.get(i + radius + 1) == Some(&spaced[i - radius - 1]) {
            radius += 1;
        }
        radii[i] = radius;
        if i + radius > reach {
            (centre, reach) = (i, i + radius);
        }
    }
    radii[1..radii.len() - 1].to_vec()
}

/// A factor starts at each suffix that is less than all the longer ones.
fn lyndon_cuts(text: &str) -> Vec<usize> {
    let mut cuts = vec![text.len()];
    for start in ac_library::suffix_array(text) {
        cuts.extend((start < cuts[cuts.len() - 1]).then_some(start));
    }
    cuts.into_iter().rev().collect()
}

#[test]
fn substring_count_matches_a_set() {
    for text in small_texts() {
        let set = std::collections::BTreeSet::from_iter(ranges(text.len()).map(|r| &text[r]));
        assert_eq!(substring_count(&text), set.len() as u64, "{text}");
    }
}

#[test]
fn manacher_matches_trying_every_range() {
    for text in small_texts() {
        let mut longest = vec![0; 2 * text.len() - 1];
        for range in ranges(text.len()) {
            let letters = text[range.clone()].bytes();
            if letters.clone().eq(letters.rev()) {
                let centre = range.start + range.end - 1;
                longest[centre] = longest[centre].max(range.len());
            }
        }
        assert_eq!(manacher(text.as_bytes()), longest, "{text}");
    }
}

#[test]
fn lyndon_cuts_match_removing_the_least_suffix() {
    for text in small_texts() {
        let mut cuts = vec![text.len()];
        while let Some(start) = (0..cuts[0]).min_by_key(|&i| &text[i..cuts[0]]) {
            cuts.insert(0, start);
        }
        assert_eq!(lyndon_cuts(&text), cuts, "{text}");
    }
}
