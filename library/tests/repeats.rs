//! Repeats, periods and rotations against trying every candidate.

#[macro_use]
mod common;

use common::{long_texts, naive_lcp, random_range, random_text, rng, texts, Letters};
use polyroll::{longest_common_substring, Fixed, Mersenne61, RollingHash, Scheme};
use rand::RngExt;
use std::collections::BTreeSet;
use std::{cmp::Reverse, ops::Range};

under_all_schemes!(repeats_and_counts, periods_and_rotations, common_substrings);

/// A table whose slice from 1 is `text`, since positions must count from the slice's start.
fn padded<T: Letters, S: Scheme>(text: &[T], scheme: S) -> RollingHash<T, S> {
    RollingHash::with_scheme(&[&T::LETTERS[..1], text].concat(), scheme)
}

fn naive_repeat<T: Eq>(text: &[T], overlap: bool) -> Option<(Range<usize>, Range<usize>)> {
    let pairs = (0..text.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let repeats = pairs.map(|(i, j)| {
        let len = naive_lcp(&text[i..], &text[j..]);
        let len = if overlap { len } else { len.min(j - i) };
        (i..i + len, j..j + len)
    });
    repeats
        .min_by_key(|(first, _)| Reverse(first.len()))
        .filter(|(first, _)| !first.is_empty())
}

fn repeats_and_counts<T: Letters, S: Scheme>(scheme: S) {
    for text in texts::<T>(80) {
        let table = padded(&text, scheme);
        let slice = table.slice(1..);
        assert_eq!(slice.longest_repeat(), naive_repeat(&text, true));
        assert_eq!(slice.longest_disjoint_repeat(), naive_repeat(&text, false));
        assert_eq!([0, usize::MAX].map(|len| slice.count_distinct(len)), [1, 0]);
        for len in [1, 2, 5, text.len().max(1), text.len() + 1] {
            let distinct = BTreeSet::from_iter(text.windows(len));
            assert_eq!(slice.count_distinct(len), distinct.len());
        }
    }
}

fn periods_and_rotations<T: Letters, S: Scheme>(scheme: S) {
    for text in texts::<T>(600) {
        let (table, len) = (padded(&text, scheme), text.len());
        let slice = table.slice(1..);
        let borders = (1..len).rev().filter(|&k| text[..k] == text[len - k..]);
        assert!(slice.borders().eq(borders));
        let period = (1..=len).find(|&p| text[p..] == text[..len - p]);
        assert_eq!(slice.least_period(), period.unwrap_or(0));
        let doubled = text.repeat(2);
        let rotation = (0..len).min_by_key(|&i| &doubled[i..i + len]);
        assert_eq!(slice.least_rotation(), rotation.unwrap_or(0));
    }
}

fn common_substrings<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(10);
    let pools = [texts::<T>(60), long_texts::<T>(60)];
    for round in 0..150 {
        let pool = &pools[round % 2];
        let mut pick = |_| {
            let text = &pool[rng.random_range(0..pool.len())];
            &text[random_range(&mut rng, text.len())]
        };
        let chosen: Vec<&[T]> = (0..round % 5).map(&mut pick).collect();
        let tables = Vec::from_iter(chosen.iter().map(|text| padded(text, scheme)));
        let found = longest_common_substring(&Vec::from_iter(tables.iter().map(|t| t.slice(1..))));
        assert_eq!(found.len(), chosen.len());
        let Some(first) = chosen.first() else {
            continue;
        };

        let locate =
            |text: &[T], part: &[T]| (0..=text.len()).find(|&i| text[i..].starts_with(part));
        let shared = &first[found[0].clone()];
        for (text, range) in chosen.iter().zip(found) {
            assert_eq!(
                locate(text, shared).map(|i| i..i + shared.len()),
                Some(range)
            );
        }
        let is_common = |part: &[T]| chosen.iter().all(|text| locate(text, part).is_some());
        if !shared.is_empty() {
            let longest = chosen.iter().max_by_key(|text| text.len()).unwrap();
            let mut parts = longest.windows(shared.len());
            assert_eq!(parts.find(|part| is_common(part)), Some(shared));
        }
        let mut longer = first.windows(shared.len() + 1);
        assert!(!longer.any(is_common));
    }
}

#[test]
fn least_rotation_of_every_short_binary_word() {
    for len in 1..=11 {
        for bits in 0..1 << len {
            let word = Vec::from_iter((0..len).map(|i| bits >> i & 1));
            let doubled = word.repeat(2);
            let expected = (0..len).min_by_key(|&i| &doubled[i..i + len]);
            assert_eq!(
                Some(RollingHash::new(&word).slice(..).least_rotation()),
                expected
            );
        }
    }
}

#[test]
fn a_common_substring_does_not_reach_into_the_next_text() {
    let tables = ["xab", "cabcy", "", "abc"].map(RollingHash::new);
    let [a, b, empty, c] = [0, 1, 2, 3].map(|i| tables[i].slice(..));
    assert_eq!(longest_common_substring(&[a, b]), [1..3, 1..3]);
    assert_eq!(longest_common_substring(&[b, c]), [1..4, 0..3]);
    assert_eq!(longest_common_substring(&[b, empty, c]), [0..0, 0..0, 0..0]);
    assert_eq!(longest_common_substring(&[empty, empty]), [0..0, 0..0]);
}

/// On these lengths some searches end by windows and some by sorting, and under the small modulus
/// many by a false match. Every LCP is short enough to be exact.
#[test]
fn windows_and_sorting_give_the_same_places() {
    fn check<S: Scheme>(a: &[u8], b: &[u8], scheme: S) {
        let [x, y] = [a, b].map(|text| RollingHash::with_scheme(text, scheme));
        assert_eq!(y.slice(..).longest_repeat(), naive_repeat(b, true));
        assert_eq!(
            y.slice(..).longest_disjoint_repeat(),
            naive_repeat(b, false)
        );
        let pairs = (0..b.len()).flat_map(|j| (0..a.len()).map(move |i| (i, j)));
        let matches = pairs.map(|(i, j)| (naive_lcp(&a[i..], &b[j..]), i, j));
        let (len, i, j) = matches.min_by_key(|found| Reverse(found.0)).unwrap();
        let found = longest_common_substring(&[x.slice(..), y.slice(..)]);
        assert_eq!(found, [i..i + len, j..j + len]);
    }
    let mut rng = rng(11);
    for a_len in [2, 5, 30, 150, 300].repeat(3) {
        let [a, b] = [a_len, 300].map(|len| random_text(&mut rng, b"aab", len));
        check(&a, &b, Mersenne61);
        check(&a, &b, Fixed::<3, 101>);
    }
}
