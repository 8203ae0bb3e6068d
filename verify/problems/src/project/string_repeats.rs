//! The ways in which one string repeats itself.
//!
//! Input: S of up to 2·10^5 letters.
//!
//! Output: the length of the longest substring that occurs twice; the same without overlap; the
//! least period; the first start of the least rotation; the list of proper borders' lengths,
//! rising.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "string_repeats",
    statement: "Find a string's longest repeats, least period, least rotation and borders.",
    recipes: &[
        EachShape(200_000, texts::alone),
        EachAttack(collisions::near_copies),
    ],
    ..Problem::solved_by(solve)
};

fn solve(input: &mut Input) -> String {
    let text = input.word();
    let suffixes = Suffixes::new(text);
    let repeat = suffixes.common.iter().copied().max().unwrap_or(0);
    let fits_twice = |&len: &usize| {
        let span = |starts: &[usize]| Some(starts.iter().max()? - starts.iter().min()?);
        suffixes.groups(len).any(|starts| span(starts) >= Some(len))
    };
    let apart = Vec::from_iter(1..=repeat).partition_point(fits_twice);

    let z = ac_library::z_algorithm(text);
    let borders = Vec::from_iter((1..text.len()).filter(|&len| z[text.len() - len] == len));
    let period = text.len() - borders.last().unwrap_or(&0);
    // `{` follows `z`, so of equal rotations the one with the first start has the least suffix.
    let doubled = ac_library::suffix_array(&format!("{text}{text}{{"));
    let rotation = doubled.into_iter().find(|&i| i < text.len()).unwrap_or(0);
    line([repeat, apart, period, rotation, borders.len()]) + &line(borders)
}

#[test]
fn answer_matches_the_definitions() {
    for text in small_texts() {
        let len = text.len();
        let longest = |search_from: fn(&std::ops::Range<usize>) -> usize| {
            let again = ranges(len).filter(|r| text[search_from(r)..].contains(&text[r.clone()]));
            again.map(|range| range.len()).max().unwrap_or(0)
        };
        let (repeat, apart) = (longest(|range| range.start + 1), longest(|range| range.end));
        let period = (1..=len).find(|&p| text.starts_with(&text[p..])).unwrap();
        let rotated = |&i: &usize| [&text[i..], &text[..i]].concat();
        let rotation = (0..len).min_by_key(rotated).unwrap();
        let borders = Vec::from_iter((1..len).filter(|&n| text.ends_with(&text[..n])));
        let naive = line([repeat, apart, period, rotation, borders.len()]) + &line(borders);
        assert_eq!(PROBLEM.answer(&text), naive, "{text}");
    }
}
