//! Multiset digests against sorting and counting.

#[macro_use]
mod common;

use common::{assert_refuses, random_range, rng, texts, Letters, P61};
use polyroll::{DigestSet, MultisetDigest, MultisetHash, RandomScheme};
use rand::RngExt;
use std::collections::HashMap;

under_random_schemes!(
    ranges_match_sorting,
    edits_match_counting,
    huge_multiplicities
);

fn ranges_match_sorting<T: Letters, S: RandomScheme>(scheme: S) {
    let mut rng = rng(1);
    for text in texts::<T>(300) {
        let table = MultisetHash::with_scheme(&text, scheme);
        assert_eq!(
            (table.len(), table.is_empty()),
            (text.len(), text.is_empty())
        );
        for _ in 0..5 {
            let a = random_range(&mut rng, text.len());
            let start = rng.random_range(0..=text.len() - a.len());
            let b = start..start + a.len();
            let [mut x, mut y] = [&a, &b].map(|range| text[range.clone()].to_vec());
            x.sort();
            y.sort();
            assert_eq!(
                table.get(a.clone()),
                MultisetDigest::with_scheme(&x, scheme)
            );
            assert_eq!(table.is_anagram(a, b), x == y);
        }
    }
}

fn edits_match_counting<T: Letters, S: RandomScheme>(scheme: S) {
    let mut rng = rng(2);
    let (mut by_counts, mut by_value) = (HashMap::new(), HashMap::new());
    for _ in 0..100 {
        let (mut digest, mut counts) = (MultisetDigest::<S>::default(), [0_i64; 3]);
        for _ in 0..8 {
            let (i, count) = (rng.random_range(0..3), rng.random_range(0..3));
            let symbol = T::LETTERS[i];
            let copies = MultisetDigest::with_scheme(&vec![symbol; count], scheme);
            counts[i] += match rng.random_range(0..6) {
                0 => (digest.insert(symbol), 1).1,
                1 => (digest.remove(symbol), -1).1,
                2 => (digest.insert_many(symbol, count), count as i64).1,
                3 => (digest.remove_many(symbol, count), -(count as i64)).1,
                4 => (digest += copies, count as i64).1,
                _ => (digest -= copies, -(count as i64)).1,
            };
            assert_eq!(digest.size(), counts.iter().sum::<i64>());
            assert!((digest + -digest).is_empty());
            assert_eq!(digest.is_empty(), counts == [0; 3]);
            assert_eq!(*by_counts.entry(counts).or_insert(digest), digest);
            assert_eq!(*by_value.entry(digest.value()).or_insert(counts), counts);
        }
    }
}

fn huge_multiplicities<T: Letters, S: RandomScheme>(scheme: S) {
    let one = MultisetDigest::with_scheme(&T::LETTERS[..1], scheme);
    let (mut digest, mut count) = (one, 1);
    for bit in 0..usize::BITS - 3 {
        let extra = usize::from(bit % 3 == 0);
        (digest, count) = (digest + digest + one.repeat(extra), 2 * count + extra);
        assert_eq!(digest, one.repeat(count));
    }
}

#[test]
fn equal_sums_and_equal_xors_differ() {
    // The subsets of 0..10 hold every small coincidence, {1, 4} and {2, 3} among them.
    let subset = |bits: u32| (0..10).filter(|i| bits >> i & 1 == 1).collect();
    let values: DigestSet<u64> = (0..1024)
        .map(|bits| <MultisetDigest>::value(&subset(bits)))
        .collect();
    assert_eq!(values.len(), 1024);
    assert_ne!(MultisetDigest::of("aa"), MultisetDigest::of("bb"));
    // Thue–Morse splits 0..1024 into halves with equal sums of all powers below the tenth.
    let half = |parity| {
        (0..1024_u32)
            .filter(|i| i.count_ones() % 2 == parity)
            .collect()
    };
    let (even, odd): (MultisetDigest, MultisetDigest) = (half(0), half(1));
    assert_ne!(even, odd);
}

#[test]
fn numeric_value_counts_and_type_does_not() {
    assert_eq!(MultisetDigest::of("ab"), MultisetDigest::of(&[98_u64, 97]));
    assert_ne!(
        MultisetDigest::of(&[-1_i64]),
        MultisetDigest::of(&[u64::MAX])
    );
    assert_ne!(MultisetDigest::of(&[0]), MultisetDigest::of(&[P61]));
}

#[test]
fn many_symbols_at_once_hash_as_they_do_one_by_one() {
    fn check<T: polyroll::Symbol>(symbols: &[T]) {
        let (table, mut digest) = (MultisetHash::new(symbols), MultisetDigest::new());
        for (i, &symbol) in symbols.iter().enumerate() {
            digest.insert(symbol);
            assert_eq!(table.get(..=i), digest);
        }
        assert_eq!(MultisetDigest::of(symbols), digest);
    }
    check(&Vec::from_iter(-300..600).repeat(2));
    check(&Vec::from_iter((0..300).flat_map(|i| [i, u64::MAX - i])));
}

#[test]
fn empty_and_negated() {
    assert_eq!(MultisetDigest::new(), MultisetDigest::of(""));
    let owed = -MultisetDigest::of("ab");
    assert_eq!(owed.size(), -2);
    assert_eq!(owed + MultisetDigest::of("cab"), MultisetDigest::of("c"));
}

#[test]
fn standard_traits() {
    let mut table: MultisetHash = "ab".bytes().collect();
    table.push('c');
    let mut digest = MultisetDigest::of("c");
    digest.extend(b"ba");
    assert_eq!(table.get(..), digest);
    assert_eq!(digest - table.get(..1), table.get(1..));
    assert_eq!(
        [table.get(..1), table.get(1..)]
            .iter()
            .sum::<MultisetDigest>(),
        digest
    );
}

#[test]
fn misuse_is_refused() {
    let table = MultisetHash::new("abc");
    assert_refuses("range 0..4 is not valid for length 3", || table.get(..4));
    assert_refuses("range 4..3", || table.is_anagram(.., 4..));
    let mut full = MultisetDigest::of("a").repeat(i64::MAX as usize);
    assert_refuses("size 9223372036854775808 overflows", || full.insert('a'));
    assert_refuses("overflows", || full.remove_many('a', usize::MAX));
    assert_refuses("overflows", || MultisetDigest::default() - full - full);
    let lowest = -full - MultisetDigest::of("a");
    assert_refuses("size 9223372036854775808 overflows", || -lowest);
}

/// Residues are products over 10-bit digits, so try the multisets that exchange digits.
#[test]
fn exchanged_digits_and_signs_differ() {
    let mut values = DigestSet::default();
    for (low, high) in (0..62).flat_map(|low| (low + 1..63).map(move |high| (low, high))) {
        let (x, y) = (1_i64 << low, 1_i64 << high);
        for pair in [[x, y], [0, x + y], [-x, y], [x, -y], [-x, -y]] {
            assert!(values.insert(MultisetDigest::of(&pair).value()), "{pair:?}");
        }
    }
}

#[test]
fn less_than_agrees_with_cmp() {
    let one = MultisetDigest::of("a");
    // The multiples of the modulus have one hash, and differ only in size.
    let wrapped = one.repeat(P61 as usize);
    let digests = [one, -one, one - one, wrapped, -wrapped];
    for (a, b) in digests.iter().flat_map(|a| digests.map(|b| (*a, b))) {
        let expected = (a.value(), a.size()).cmp(&(b.value(), b.size()));
        assert_eq!((a.cmp(&b), a < b), (expected, expected.is_lt()));
    }
}
