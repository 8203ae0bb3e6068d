//! LCP, common suffix and order against symbol-by-symbol comparison.

#[macro_use]
mod common;

use common::{naive_lcp, random_range, rng, texts, Letters};
use polyroll::{BuildDigestHasher, Fixed, RollingHash, Scheme, Wrapping};
use std::hash::BuildHasher;

under_all_schemes!(
    matches_direct_comparison,
    finds_a_difference_at_every_distance
);

fn matches_direct_comparison<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(3);
    let hasher = BuildDigestHasher::default();
    for text in texts::<T>(3000) {
        // A second table, whose prefixes differ from the first one's everywhere.
        let padded = [&T::LETTERS[1..], &text].concat();
        let tables = [&text, &padded].map(|text| RollingHash::with_scheme(text, scheme));
        for _ in 0..40 {
            let (i, j) = (
                random_range(&mut rng, text.len()),
                random_range(&mut rng, padded.len()),
            );
            let (a, b) = (&text[i.clone()], &padded[j.clone()]);
            let (x, y) = (tables[0].slice(i), tables[1].slice(j));
            assert_eq!(x.lcp(y), naive_lcp(a, b));
            assert_eq!(x.lcs(y), naive_lcp(a.iter().rev(), b.iter().rev()));
            assert_eq!(x.cmp(&y), a.cmp(b));
            assert_eq!(x.partial_cmp(&y), a.partial_cmp(b));
            assert_eq!(x == y, a == b);
            assert_eq!(hasher.hash_one(x) == hasher.hash_one(y), a == b);
        }
    }
}

fn finds_a_difference_at_every_distance<T: Letters, S: Scheme>(scheme: S) {
    const SIDE: usize = 5000;
    let mut text = vec![T::LETTERS[0]; 2 * SIDE + 1];
    let plain = RollingHash::with_scheme(&text, scheme);
    text[SIDE] = T::LETTERS[2];
    let flawed = RollingHash::with_scheme(&text, scheme);
    for distance in (0..600).chain((600..=SIDE).step_by(55)) {
        for beyond in [0, 1, SIDE] {
            let ahead = flawed.slice(SIDE - distance..SIDE + beyond);
            assert_eq!(ahead.lcp(plain.slice(..)), distance);
            let behind = flawed.slice(SIDE + 1 - beyond..=SIDE + distance);
            assert_eq!(plain.slice(..).lcs(behind), distance);
        }
    }
}

/// Base 1 cannot see a swap, so the answer shows which symbols were compared by hash alone.
#[test]
fn long_matches_are_skipped_by_hash_and_short_ones_are_read() {
    let lcp_with_swap_at = |at: usize, tail: &str| {
        let [a, b] = [("xy", ""), ("yx", tail)].map(|(swap, tail)| {
            let text = "a".repeat(at) + swap + &"a".repeat(9998 - at) + tail + &"a".repeat(9000);
            RollingHash::with_scheme(&text, Fixed::<1, 1_000_000_007>)
        });
        a.slice(..).lcp(b.slice(..))
    };
    assert_eq!(lcp_with_swap_at(10, ""), 10);
    assert_eq!(lcp_with_swap_at(9000, ""), 19_000);
    for at in [1000, 5000, 9000] {
        assert_eq!(lcp_with_swap_at(at, "b"), 10_000);
    }
}

/// The limit that the docs state: the 64th power of an even base is 0.
#[test]
fn an_even_wrapping_base_misses_a_difference_in_ordinary_text() {
    fn lcp<S: Scheme>(scheme: S) -> usize {
        let filler = "the quick brown fox ".repeat(50);
        let texts = ["cat", "dog"].map(|word| format!("{filler}{word}{filler}"));
        let [a, b] = texts.map(|text| RollingHash::with_scheme(&text, scheme));
        a.slice(..).lcp(b.slice(..))
    }
    assert_eq!(lcp(Wrapping::<131>), 1000);
    assert_eq!(lcp(Wrapping::<130>), 2003);
}
