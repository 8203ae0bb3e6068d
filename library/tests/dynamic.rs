//! Point updates against a `Vec` of the symbols, and the views that such structures share.

#[macro_use]
mod common;
#[macro_use]
mod views;

use common::{assert_refuses, naive_lcp, random_range, random_text, rng, texts, Letters};
use polyroll::{DequeHash, Digest, DynamicHash, Fixed, RollingHash, Rope, Scheme};
use rand::RngExt;
use std::{collections::hash_map::RandomState, hash::BuildHasher};

under_all_schemes!(matches_a_vec, tables_meet_views);

fn matches_a_vec<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for mut twin in texts::<T>(3000) {
        let mut text = DynamicHash::with_scheme(&twin, scheme);
        for _ in 0..8 {
            check_views!(&mut rng, text, twin, scheme);
            check_reversed!(&mut rng, text, twin, scheme);
            if !twin.is_empty() {
                let i = rng.random_range(0..twin.len());
                let symbol = T::LETTERS[rng.random_range(0..3)];
                assert_eq!(text.set(i, symbol), std::mem::replace(&mut twin[i], symbol));
                assert_eq!(text[i], symbol);
            }
        }
        assert_eq!(text.digest(), Digest::with_scheme(&twin, scheme));
        assert_eq!(text.symbols(), twin);
    }
}

fn tables_meet_views<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(2);
    for text in texts::<T>(3000) {
        let table = RollingHash::with_scheme(&text, scheme);
        let dynamic = DynamicHash::with_scheme(&text, scheme);
        let rope = Rope::with_scheme(&text, scheme);
        for _ in 0..6 {
            let [i, j] = [(); 2].map(|_| random_range(&mut rng, text.len()));
            let (a, b) = (&text[i.clone()], &text[j.clone()]);
            let (slice, view) = (table.slice(i.clone()), table.view(i));
            assert_eq!((view.digest(), &view.to_vec()[..]), (slice.digest(), a));
            assert_eq!(view.lcp(rope.slice(j.clone())), naive_lcp(a, b));
            assert_eq!(dynamic.slice(j.clone()).lcp(slice.view()), naive_lcp(a, b));
            let suffix = naive_lcp(a.iter().rev(), b.iter().rev());
            assert_eq!(rope.slice(j.clone()).lcs(view), suffix);
            assert_eq!(
                slice.view().partial_cmp(&rope.slice(j.clone())),
                Some(a.cmp(b))
            );
            assert_eq!(dynamic.slice(j).partial_cmp(&view), Some(b.cmp(a)));
        }
    }
}

/// Why a table needs `view`: were these methods generic over both kinds, `b` would have no type.
#[test]
fn arguments_are_inferred_from_the_receiver() {
    let (table, rope) = (RollingHash::new("abab"), Rope::new("abab"));
    let (slice, view) = (table.slice(..), rope.slice(..));
    let slice_starts_with = |b| slice.lcp(b) == b.len();
    let view_starts_with = |b| view.lcp(b) == b.len();
    assert!(slice_starts_with(table.slice(2..)) && view_starts_with(rope.slice(2..)));
}

#[test]
fn lengths_around_each_level() {
    let mut rng = rng(3);
    for len in [15, 16, 17, 255, 256, 257, 4095, 4096, 4097, 65_536] {
        let mut twin = random_text(&mut rng, b"ab", len);
        let mut text = DynamicHash::new(&twin);
        for i in [0, len - 1, len / 2, len / 2 - 1, rng.random_range(0..len)] {
            text.set(i, b'c');
            twin[i] = b'c';
            assert_eq!(text.digest(), Digest::of(&twin));
            check_reversed!(&mut rng, text, twin, polyroll::Mersenne61);
        }
    }
}

#[test]
fn base_without_an_inverse() {
    let mut digits = DynamicHash::with_scheme(&[1, 2, 3, 4, 5], Fixed::<10, 1_000_000>);
    digits.set(2, 9);
    assert_eq!(digits.get(1..).value(), 2945);
    assert_eq!(digits.get_reversed(..4).value(), 4921);
}

#[test]
fn difference_at_every_distance() {
    let plain = DynamicHash::new(&[0; 600]);
    let mut flawed = plain.clone();
    for i in 0..600 {
        flawed.set(i, -1);
        assert_eq!(plain.slice(..).lcp(flawed.slice(..)), i);
        assert_eq!(plain.slice(..).lcs(flawed.slice(..)), 599 - i);
        assert!(flawed.slice(..) < plain.slice(..));
        flawed.set(i, 0);
    }
}

/// Base 1 cannot see a swap, so the answer shows which symbols were compared by hash alone.
#[test]
fn long_matches_are_skipped_by_hash_and_short_ones_are_read() {
    let lcp_with_swap_at = |at: usize, tail: &str| {
        let [a, b] = [("xy", ""), ("yx", tail)].map(|(swap, tail)| {
            let text = "a".repeat(at) + swap + &"a".repeat(2998 - at) + tail + &"a".repeat(2000);
            DynamicHash::with_scheme(&text, Fixed::<1, 1_000_000_007>)
        });
        let (a, b) = (a.slice(..), b.slice(..));
        assert_eq!(a.slice(..3000).lcs(b.slice(..3000)) == 3000, at < 2900);
        a.lcp(b)
    };
    assert_eq!(lcp_with_swap_at(10, ""), 10);
    assert_eq!(lcp_with_swap_at(2990, ""), 5000);
    for at in [100, 2500] {
        assert_eq!(lcp_with_swap_at(at, "b"), 3000);
    }
}

#[test]
fn views_nest_and_mix_across_structures() {
    let text = DynamicHash::new("banana");
    let (rope, deque) = (Rope::new("nan"), DequeHash::new("nap"));
    let nana = text.slice(2..);
    assert_eq!(nana.get(1..3), Digest::of("an"));
    assert_eq!(nana.slice(..3), rope.slice(..));
    assert!(rope.slice(..) < nana && nana < deque.slice(..));
    assert_eq!(format!("{:?}", nana.slice(2..)), "[110, 97]");
    let state = RandomState::new();
    assert_eq!(
        state.hash_one(nana.slice(..2)),
        state.hash_one(nana.slice(2..))
    );
    assert_ne!(
        state.hash_one(nana.slice(..2)),
        state.hash_one(nana.slice(1..3))
    );
    assert_refuses("range 0..5 is not valid for length 4", || nana.get(..5));
}

#[test]
fn standard_traits() {
    let text: DynamicHash = "ab".bytes().collect();
    assert_eq!(format!("{text:?}"), "[97, 98]");
    assert!((&text).into_iter().eq(b"ab"));
    assert_eq!(text, DynamicHash::new("ab"));
    assert_ne!(text, DynamicHash::default());
}

#[test]
fn misuse_is_refused() {
    let mut text = DynamicHash::new("abc");
    assert_refuses("index 3 is not valid for length 3", || text.set(3, 0));
    assert_refuses("index 3 is not valid for length 3", || text[3]);
    assert_refuses("range 1..4 is not valid for length 3", || text.get(1..4));
    assert_refuses("range 4..3", || text.get_reversed(4..));
    assert_refuses("range 0..4", || text.is_palindrome(..=3));
    assert_refuses("range 0..4", || text.slice(..4));
    assert_refuses("range 0..4", || RollingHash::new("abc").view(..4).len());
}

#[test]
fn long_ranges_under_a_base_without_an_inverse() {
    fn check<S: Scheme>(scheme: S) {
        let mut rng = rng(4);
        let mut twin = random_text(&mut rng, b"ab", 300);
        let mut text = DynamicHash::with_scheme(&twin, scheme);
        for _ in 0..300 {
            let (i, range) = (rng.random_range(0..300), random_range(&mut rng, 300));
            twin[i] = rng.random();
            text.set(i, twin[i]);
            let expected = Digest::with_scheme(&twin[range.clone()], scheme);
            assert_eq!(text.get(range), expected);
        }
    }
    check(polyroll::Wrapping::<2>);
    check(Fixed::<6, { 1_000_003 << 40 }>);
    check(Fixed::<0, 7>);
    check(Fixed::<5, 1>);
}
