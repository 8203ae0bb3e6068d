//! The suffix array against sorting the suffixes themselves.

#[macro_use]
mod common;

use common::{naive_lcp, random_text, rng, texts, Letters};
use polyroll::{Fixed, Scheme, SuffixArray};
use std::collections::BTreeSet;

under_all_schemes!(matches_direct_sorting);

fn matches_direct_sorting<T: Letters, S: Scheme>(scheme: S) {
    for text in texts::<T>(700) {
        let sorted = SuffixArray::with_scheme(&text, scheme);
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
}

#[test]
fn a_broken_hash_still_gives_a_permutation() {
    let text = [vec![0; 300], random_text(&mut rng(9), &[0, 0, 0, 0, 1], 50)].concat();
    let sorted = SuffixArray::with_scheme(&text.repeat(5), Fixed::<1, 2>);
    let starts = BTreeSet::from_iter(sorted.suffixes().iter().copied());
    assert_eq!(starts, (0..1750).collect());
}
