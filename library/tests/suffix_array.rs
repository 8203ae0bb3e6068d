//! The suffix array against sorting the suffixes themselves.

#[macro_use]
mod common;

use common::{naive_lcp, random_text, rng, texts, Letters};
use polyroll::{Fixed, Mersenne61, Scheme, SuffixArray, Symbol};
use std::collections::BTreeSet;

under_all_schemes!(matches_direct_sorting);

fn matches_direct_sorting<T: Letters, S: Scheme>(scheme: S) {
    for text in texts::<T>(700) {
        check(&text, scheme);
    }
}

fn check<T: Symbol, S: Scheme>(text: &[T], scheme: S) {
    let sorted = SuffixArray::with_scheme(text, scheme);
    let mut expected: Vec<usize> = (0..text.len()).collect();
    expected.sort_by_key(|&i| &text[i..]);
    assert_eq!(sorted.suffixes(), expected);
    let lcps = expected
        .windows(2)
        .map(|w| naive_lcp(&text[w[0]..], &text[w[1]..]));
    assert_eq!(sorted.lcp_array(), Vec::from_iter(lcps));
    if text.len() < 30 {
        let substrings = BTreeSet::from_iter((1..=text.len()).flat_map(|k| text.windows(k)));
        assert_eq!(sorted.distinct_substrings(), substrings.len() as u64);
    }
}

#[test]
fn every_short_word_of_three_letters() {
    for len in 0..=7 {
        for code in 0..3_u32.pow(len) {
            check(
                &Vec::from_iter((0..len).map(|i| code / 3_u32.pow(i) % 3)),
                Mersenne61,
            );
        }
    }
}

#[test]
fn alphabets_of_every_width() {
    let mut rng = rng(7);
    for size in [2, 3, 4, 5, 16, 17, 255, 256, 257, 600] {
        let letters = Vec::from_iter(-100..size - 100);
        let varied = random_text(&mut rng, &letters, 300);
        check(
            &[&varied[..], &letters, &varied[100..]].concat(),
            Mersenne61,
        );
    }
}

#[test]
fn long_matches_at_many_distances() {
    let mut rng = rng(8);
    for len in [5, 17, 40, 150] {
        let words = [0, 1, 2].map(|more| random_text(&mut rng, b"ab", len + more));
        let choices = random_text(&mut rng, &[&words[0][..], &words[1], &words[2]], 3000 / len);
        check(&choices.concat(), Mersenne61);
    }
}

#[test]
fn a_broken_hash_still_gives_a_permutation() {
    let text = [vec![0; 300], random_text(&mut rng(9), &[0, 0, 0, 0, 1], 50)].concat();
    let sorted = SuffixArray::with_scheme(&text.repeat(5), Fixed::<1, 2>);
    let starts = BTreeSet::from_iter(sorted.suffixes().iter().copied());
    assert_eq!(starts, (0..1750).collect());
    for (pair, lcp) in sorted.suffixes().windows(2).zip(sorted.lcp_array()) {
        assert!(pair[0].max(pair[1]) + lcp <= 1750);
    }
}
