//! Search against comparing the pattern at every position.

#[macro_use]
mod common;

use common::{random_range, random_text, rng, texts, Letters};
use polyroll::{Finder, Fixed, MultiFinder, Scheme, Wrapping};
use rand::RngExt;

under_all_schemes!(matches_direct_search);

fn matches_direct_search<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for text in texts::<T>(150) {
        let mut patterns = vec![];
        for _ in 0..2 {
            patterns.push(text[random_range(&mut rng, text.len())].to_vec());
            let len = rng.random_range(0..4);
            patterns.push(random_text(&mut rng, &T::LETTERS, len));
        }
        patterns.push(patterns[0].clone());
        patterns.push(patterns[0].iter().rev().copied().collect());
        check(&text, &patterns, scheme);
    }
}

fn check<T: Letters, S: Scheme>(text: &[T], patterns: &[Vec<T>], scheme: S) {
    let (mut all, mut counts) = (vec![], vec![]);
    for (index, pattern) in patterns.iter().enumerate() {
        let starts = Vec::from_iter((0..=text.len()).filter(|&i| text[i..].starts_with(pattern)));
        let finder = Finder::with_scheme(pattern, scheme);
        assert_eq!(Vec::from_iter(finder.find_all(text)), starts);
        assert_eq!(finder.find(text), starts.first().copied());
        all.extend(starts.iter().map(|&i| (i, i + pattern.len(), index)));
        counts.push(starts.len());
    }
    all.sort();
    let finder = MultiFinder::with_scheme(patterns, scheme);
    let found = Vec::from_iter(finder.find_all(text));
    assert_eq!(
        Vec::from_iter(found.iter().map(|m| (m.start, m.end, m.pattern))),
        all
    );
    assert_eq!(finder.find(text), found.first().copied());
    assert_eq!(finder.counts(text), counts);
}

#[test]
fn exact_when_most_windows_collide() {
    let mut rng = rng(2);
    for round in 0..150 {
        let letters = &i64::LETTERS[..2 + round % 2];
        let text = random_text(&mut rng, letters, 60);
        let patterns = Vec::from_iter((0..8).map(|_| random_text(&mut rng, letters, round % 7)));
        match round % 5 {
            0 => check(&text, &patterns, Fixed::<1, 2>),
            1 => check(&text, &patterns, Fixed::<0, 3>),
            2 => check(&text, &patterns, Fixed::<5, 1>),
            3 => check(&text, &patterns, Fixed::<2, 7>),
            _ => check(&text, &patterns, Wrapping::<0>),
        }
    }
}

#[test]
fn disjoint_matches_are_those_of_str() {
    let mut rng = rng(3);
    for len in (0..5).cycle().take(100) {
        let [text, pattern] =
            [40, len].map(|n| String::from_iter(random_text(&mut rng, &['a', 'b'], n)));
        let expected = text.match_indices(&pattern).map(|(start, _)| start);
        assert!(Finder::new(&pattern).find_disjoint(&text).eq(expected));
    }
}

#[test]
fn empty_pattern() {
    assert!(Finder::new("").find_all("ab").eq([0, 1, 2]));
    assert_eq!(Finder::new("").find(""), Some(0));
    assert_eq!(MultiFinder::new(["", "a", ""]).counts("aa"), [3, 2, 3]);
}

#[test]
fn pattern_longer_than_the_text() {
    assert_eq!(Finder::new("abc").find("ab"), None);
    assert_eq!(MultiFinder::new(["abc", "b"]).counts("ab"), [0, 1]);
}

#[test]
fn no_patterns() {
    let finder = MultiFinder::new(Vec::<String>::new());
    assert_eq!((finder.find("ab"), finder.counts("ab")), (None, vec![]));
}

#[test]
fn half_a_million_overlapping_matches() {
    let text = vec![b'a'; 1_000_000];
    assert!(Finder::new(&text[..500_000])
        .find_all(&text)
        .eq(0..=500_000));
}

#[test]
fn every_window_collides_and_fails_at_its_last_symbol() {
    let pattern = "a".repeat(50_000) + "c";
    let text = "a".repeat(50_000) + &pattern;
    assert!(Finder::with_scheme(&pattern, Fixed::<1, 2>)
        .find_all(&text)
        .eq([50_000]));
}

#[test]
fn long_patterns_that_take_turns() {
    let text = "abc".repeat(20_000);
    let finder = MultiFinder::new((0..3).map(|start| &text[start..start + 30_000]));
    assert_eq!(finder.counts(&text), [10_001, 10_000, 10_000]);
}

#[test]
fn a_thousand_lengths_that_all_match_everywhere() {
    let text = "a".repeat(200_000);
    let finder = MultiFinder::new((1..=1000).map(|len| &text[..len]));
    assert!(finder
        .counts(&text)
        .into_iter()
        .eq((199_001..=200_000).rev()));
    let first = finder.find_all(&text).take(1001).map(|m| (m.start, m.end));
    assert!(first.eq((1..=1000).map(|end| (0, end)).chain([(1, 2)])));
}

#[test]
fn many_short_patterns_in_texts_of_every_length() {
    let mut rng = rng(4);
    for len in 0..200 {
        let letters = &u8::LETTERS[..1 + len % 3];
        let patterns = (0..12).map(|i| random_text(&mut rng, letters, (i * len) % 7));
        let patterns = Vec::from_iter(patterns);
        check(
            &random_text(&mut rng, letters, len),
            &patterns,
            Fixed::<2, 7>,
        );
    }
}

/// Reading the long pattern's length for each match would take hours.
#[test]
fn a_loop_of_finds_reads_only_what_agrees_with_a_pattern() {
    let finder = MultiFinder::new(["a", &"z".repeat(300_000)]);
    let (text, mut at) = ("zza".repeat(200_000), 0);
    while let Some(found) = finder.find(&text[at..]) {
        assert_eq!((found.start, found.end), (2, 3));
        at += found.end;
    }
    assert_eq!(at, text.len());
}

#[test]
fn patterns_that_lie_within_others() {
    let mut rng = rng(5);
    for text in texts::<u8>(120).iter().cycle().take(400) {
        let mut patterns = vec![];
        for _ in 0..10 {
            let mut pattern = text[random_range(&mut rng, text.len())].to_vec();
            pattern.truncate(rng.random_range(1..60));
            let ending_len = rng.random_range(0..3);
            pattern.extend(random_text(&mut rng, &u8::LETTERS, ending_len));
            patterns.push(pattern);
        }
        check(text, &patterns, Fixed::<2, 7>);
    }
}
