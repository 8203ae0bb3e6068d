//! The map hasher spreads keys that an opponent could line up.

use polyroll::{BuildDigestHasher, Digest, DigestMap, DigestSet, Wrapping};
use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash, Hasher};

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

#[test]
fn trailing_zeros_count() {
    let hasher = BuildDigestHasher::default();
    assert_ne!(hasher.hash_one("a"), hasher.hash_one("a\0"));
    assert_ne!(hasher.hash_one(1_u8), hasher.hash_one(1_u64));
}

#[test]
fn different_bytes_differ_however_they_are_written() {
    let builder = BuildDigestHasher::default();
    let mut written = DigestMap::default();
    for len in 0..=18 {
        // Zeros, with one other byte or none, in two writes.
        for (place, byte) in (0..=len).flat_map(|place| [1, 7, 8, 0xff].map(|byte| (place, byte))) {
            let bytes = Vec::from_iter((0..len).map(|i| if i == place { byte } else { 0 }));
            for cut in 0..=len {
                let mut hasher = builder.build_hasher();
                hasher.write(&bytes[..cut]);
                hasher.write(&bytes[cut..]);
                let first = written.entry(hasher.finish()).or_insert(bytes.clone());
                assert_eq!(*first, bytes);
            }
        }
    }
}

#[test]
fn the_order_of_one_set_does_not_crowd_another() {
    let source = DigestSet::from_iter(0..20_000_u64);
    let target = DigestSet::<u64>::default();
    let buckets = Vec::from_iter(
        source
            .iter()
            .map(|key| target.hasher().hash_one(key) % 8192),
    );
    let near = buckets
        .windows(2)
        .filter(|pair| pair[0].abs_diff(pair[1]) < 32);
    // About 150 by chance, and nearly all under one key.
    assert!(near.count() < 2000);
}

#[test]
fn a_copy_keeps_the_key() {
    let set = DigestSet::from_iter(0..100);
    let copy = set.clone();
    assert!((0..100).all(|key| copy.contains(&key)));
}
