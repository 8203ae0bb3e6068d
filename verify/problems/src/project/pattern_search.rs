//! Many patterns of a few lengths in one text.
//!
//! Input: S of up to 10^6 letters; a list of different patterns, of up to 5 lengths and 10^6
//! letters in all.
//!
//! Output: for each, the number of matches, overlapping ones too, and the first one's start or -1.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "pattern_search",
    statement: "For each pattern, count its matches in a text and find the first.",
    recipes: &[
        EachShape(300_000, taken_from_the_text),
        Named("half_of_the_text", |_| {
            let halves = ["a", "b"].map(|end| "a".repeat(499_999) + end);
            line(["a".repeat(1_000_000)]) + &counted(halves)
        }),
        EachAttack(|rng, pair| collisions::near_copies(rng, pair) + &counted(pair)),
        LeadingZeros(|rng, pair| collisions::near_copies(rng, pair) + &counted(pair)),
    ],
    ..Problem::solved_by(solve)
};

/// Every other pattern has one letter drawn anew, and the last is longer than the text.
fn taken_from_the_text(rng: &mut Random, shape: Shape, len: usize) -> String {
    let text = shape(rng, len);
    let mut patterns = Vec::new();
    for width in [3, 20, 1_000, 40_000].map(|width| len.min(width)) {
        for i in 0..(len / width / 3).max(2) {
            let start = rng.random_range(0..=len - width);
            let mut pattern = text[start..start + width].to_owned();
            if i % 2 == 1 {
                let at = rng.random_range(0..width);
                pattern.replace_range(at..=at, &texts::random(rng, 1, 3));
            }
            patterns.push(pattern);
        }
    }
    patterns.push(format!("{text}a"));
    patterns.sort_unstable();
    patterns.dedup();
    line([text]) + &counted(patterns)
}

fn solve(input: &mut Input) -> String {
    let text = input.word();
    let order = ac_library::suffix_array(text);
    lines(input.list(Input::word).into_iter().map(|pattern| {
        let later = &order[order.partition_point(|&i| &text[i..] < pattern)..];
        let matches = &later[..later.partition_point(|&i| text[i..].starts_with(pattern))];
        let first = matches.iter().min().map_or(-1, |&i| i as i64);
        format!("{} {first}", matches.len())
    }))
}

#[test]
fn answer_matches_trying_every_place() {
    let texts = small_texts();
    for text in &texts {
        let naive = texts.iter().map(|pattern| {
            let count = (0..text.len()).filter(|&i| text[i..].starts_with(pattern));
            words([
                count.count() as i64,
                text.find(pattern).map_or(-1, |i| i as i64),
            ])
        });
        let input = line([text]) + &counted(&texts);
        assert_eq!(PROBLEM.answer(&input), lines(naive));
    }
}
