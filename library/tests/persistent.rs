//! Versions against a `Vec` of whole copies.

#[macro_use]
mod common;

use common::{assert_refuses, naive_lcp, random_range, rng, texts, Letters};
use polyroll::{Digest, Fixed, PersistentHash, Scheme};
use rand::RngExt;

under_all_schemes!(matches_whole_copies);

fn matches_whole_copies<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for text in texts::<T>(1100) {
        let (len, mut history) = (text.len(), PersistentHash::with_scheme(&text, scheme));
        assert_eq!((history.len(), history.is_empty()), (len, len == 0));
        let (mut copies, mut index) = (vec![text], 0);
        for _ in 0..10 + len / 20 {
            if len > 0 {
                // Half of the updates go on from the last one, as those of a stack do.
                let from;
                (from, index) = match rng.random() {
                    true => (copies.len() - 1, (index + 1) % len),
                    false => (rng.random_range(0..copies.len()), rng.random_range(0..len)),
                };
                let mut copy = copies[from].clone();
                copy[index] = T::LETTERS[rng.random_range(0..3)];
                assert_eq!(history.set(from, index, copy[index]), copies.len());
                copies.push(copy);
                let version = rng.random_range(0..copies.len());
                assert_eq!(history.symbol(version, index), copies[version][index]);
            }
            assert_eq!(history.version_count(), copies.len());
            let (v, w) = (copies.len() - 1, rng.random_range(0..copies.len()));
            let [i, j] = [(); 2].map(|_| random_range(&mut rng, len));
            let aligned = i.start..rng.random_range(i.start..=len);
            for (i, j) in [(i.clone(), j), (i, aligned), (0..len, 0..len)] {
                let (a, b) = (&copies[v][i.clone()], &copies[w][j.clone()]);
                assert_eq!(history.get(v, i.clone()), Digest::with_scheme(a, scheme));
                assert_eq!(history.get(w, j.clone()), Digest::with_scheme(b, scheme));
                assert_eq!(history.lcp((v, i.clone()), (w, j.clone())), naive_lcp(a, b));
                assert_eq!(history.compare((w, j), (v, i)), b.cmp(a));
            }
        }
    }
}

#[test]
fn two_differences_seen_from_every_start() {
    const LEN: usize = 41;
    let mut history = PersistentHash::new(&[0; LEN]);
    for first in 0..LEN {
        let once = history.set(0, first, 1);
        for second in first..LEN {
            let twice = history.set(once, second, 1);
            for start in 0..=LEN {
                let end = [first, second, LEN].into_iter().find(|&i| i >= start);
                let found = history.lcp((0, start..), (twice, start..));
                assert_eq!(Some(start + found), end);
            }
        }
    }
}

#[test]
fn base_without_an_inverse() {
    let mut digits = PersistentHash::with_scheme(&[1; 20], Fixed::<10, 1_000_000>);
    let version = digits.set(0, 9, 7);
    assert_eq!(digits.get(version, 3..12).value(), 111_711);
}

#[test]
fn debug_lists_the_versions() {
    let mut history = PersistentHash::new(&[1, 2]);
    history.set(0, 1, 3);
    assert_eq!(format!("{:?}", history.clone()), "[[1, 2], [1, 3]]");
}

#[test]
fn misuse_is_refused() {
    let mut history = PersistentHash::new("abc");
    assert_refuses("version 1 is not among 0..1", || history.set(1, 0, 0));
    assert_refuses("index 3 is not valid for length 3", || history.set(0, 3, 0));
    assert_refuses("index 3", || history.symbol(0, 3));
    assert_refuses("version 2", || history.get(2, ..));
    assert_refuses("range 1..4", || history.get(0, 1..4));
    assert_refuses("range 4..3", || history.lcp((0, ..), (0, 4..)));
    assert_refuses("version 1", || history.compare((0, ..), (1, ..)));
    assert_eq!(history.version_count(), 1);
}
