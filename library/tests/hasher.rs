//! The map hasher spreads keys that an opponent could line up.

use polyroll::{BuildDigestHasher, Digest, DigestMap, Wrapping};
use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash};

/// A table takes its bucket from the low bits and its tag from the top seven.
fn assert_spread<K: Hash>(key: impl Fn(u64) -> K) {
    let hasher = BuildDigestHasher::default();
    let hashes = Vec::from_iter((0..4096).map(|i| hasher.hash_one(key(i))));
    let buckets = BTreeSet::from_iter(hashes.iter().map(|hash| hash % 4096)).len();
    let tags = BTreeSet::from_iter(hashes.iter().map(|hash| hash >> 57)).len();
    // Random keys fill 2,589 buckets on average.
    assert!(
        buckets > 1500 && tags > 100,
        "{buckets} buckets, {tags} tags"
    );
}

#[test]
fn evenly_spaced_values() {
    for shift in [0, 12, 32, 52] {
        assert_spread(|i| Digest::with_scheme(&[i << shift], Wrapping::<1>));
    }
}

#[test]
fn equal_values_of_different_lengths() {
    assert_spread(|i| Digest::with_scheme(&[0], Wrapping::<3>).repeat(i as usize));
}

#[test]
fn keys_of_other_widths() {
    assert_spread(|i| i as u16);
    assert_spread(|i| (i as u128) << 80);
    assert_spread(|i| format!("a long common prefix {i}"));
}

#[test]
fn serves_as_a_map() {
    let words = ["a", "b", "a", ""].map(Digest::of);
    let last_index: DigestMap<_, _> = words.into_iter().zip(0..).collect();
    assert_eq!(words.map(|word| last_index[&word]), [2, 1, 2, 3]);
}
