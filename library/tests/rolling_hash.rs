//! The prefix table and its slices against hashing each range afresh.

#[macro_use]
mod common;

use common::{assert_refuses, random_range, rng, texts, Letters};
use polyroll::{Digest, RollingHash, Scheme};
use rand::RngExt;
use std::ops::Bound::{Excluded, Included, Unbounded};

under_all_schemes!(ranges_match_rehashing, edits_match_a_vec);

fn ranges_match_rehashing<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(6);
    for text in texts::<T>(1300) {
        let table = RollingHash::with_scheme(&text, scheme);
        assert_eq!(
            (table.len(), table.is_empty()),
            (text.len(), text.is_empty())
        );
        assert_eq!(table.get(..), Digest::with_scheme(&text, scheme));
        assert!((0..text.len()).all(|i| table[i] == text[i]));
        for _ in 0..8 {
            let outer = random_range(&mut rng, text.len());
            let (slice, part) = (table.slice(outer.clone()), &text[outer.clone()]);
            let digest = Digest::with_scheme(part, scheme);
            assert_eq!([table.get(outer), slice.digest()], [digest; 2]);
            assert_eq!(
                (slice.len(), slice.is_empty()),
                (part.len(), part.is_empty())
            );
            assert!((0..part.len()).all(|i| slice[i] == part[i]));
            let width = rng.random_range(1..=part.len() + 2);
            let afresh = |window| Digest::with_scheme(window, scheme);
            let (windows, twin) = (slice.windows(width), part.windows(width));
            assert_eq!(windows.len(), twin.len());
            assert!(windows.rev().take(9).eq(twin.rev().take(9).map(afresh)));
            let inner = random_range(&mut rng, part.len());
            assert_eq!(slice.slice(inner.clone()).symbols(), &part[inner.clone()]);
            assert_eq!(slice.get(inner.clone()), part[inner].iter().collect());
        }
    }
}

fn edits_match_a_vec<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(7);
    let (mut table, mut twin) = (RollingHash::<T, S>::default(), Vec::new());
    for _ in 0..600 {
        let more = &T::LETTERS[rng.random_range(0..3)..];
        match rng.random_range(0..6) {
            0 => (table.push(more[0]), twin.push(more[0])).0,
            1 => (table.extend_from_slice(more), twin.extend(more)).0,
            2 => (table.extend(more.to_vec()), twin.extend(more)).0,
            3 => {
                let len = rng.random_range(0..40);
                table.truncate(len);
                twin.truncate(len);
            }
            _ => assert_eq!(table.pop(), twin.pop()),
        }
        assert_eq!(table.symbols(), twin);
        assert_eq!(table.get(..), Digest::with_scheme(&twin, scheme));
    }
    let collected: RollingHash<T, S> = twin.into_iter().collect();
    assert_eq!(collected.get(..), table.clone().get(..));
}

#[test]
fn ranges_longer_than_the_two_hot_power_rows() {
    let table = RollingHash::new(&b"abc".repeat(400_000));
    assert_eq!(table.get(3..), Digest::of("abc").repeat(399_999));
    assert_eq!(table.get(1..), Digest::of(&table.symbols()[1..]));
}

#[test]
fn every_kind_of_input_and_range() {
    let (owned, chars) = (String::from("abc"), vec!['a', 'b', 'c']);
    let expected = Digest::of("bc");
    assert_eq!(RollingHash::new(&owned).get(1..), expected);
    assert_eq!(RollingHash::new(&owned.as_str()).get(1..=2), expected);
    assert_eq!(RollingHash::new(&chars[1..]).get(..), expected);
    assert_eq!(
        RollingHash::new(&chars).get((Excluded(0), Unbounded)),
        expected
    );
    assert_eq!(RollingHash::new("é").len(), 2);
}

#[test]
fn windows_of_no_symbols_and_of_too_many() {
    let table = RollingHash::new("abc");
    assert!(table.windows(2).eq(["ab", "bc"].map(Digest::of)));
    assert!(table.windows(0).eq([Digest::new(); 4]));
    let counts = [3, 4, 5, usize::MAX].map(|len| table.windows(len).count());
    assert_eq!(counts, [1, 0, 0, 0]);
}

#[test]
fn debug_shows_the_symbols() {
    let table = RollingHash::new(&['a', 'b']);
    assert_eq!(
        format!("{table:?} {:?}", table.slice(1..)),
        "['a', 'b'] ['b']"
    );
}

#[test]
fn bad_ranges() {
    let table = RollingHash::new("abcde");
    let slice = table.slice(1..3);
    let (two, one) = (2, 1);
    assert_refuses("range 2..6 is not valid for length 5", || table.get(2..6));
    assert_refuses("range 2..1 is not valid for length 5", || {
        table.get(two..one)
    });
    assert_refuses("range 6..5 is not valid for length 5", || table.slice(6..));
    assert_refuses("range 0..6 is not valid for length 5", || table.slice(..=5));
    assert_refuses("for length 5", || table.get(..=usize::MAX));
    assert_refuses("for length 5", || {
        table.get((Excluded(usize::MAX), Included(0)))
    });
    assert_refuses("range 0..3 is not valid for length 2", || slice.get(..3));
    assert_refuses("range 0..3 is not valid for length 2", || slice.slice(..3));
    assert_refuses("the len is 5 but the index is 5", || table[5]);
    assert_refuses("the len is 2 but the index is 2", || slice[2]);
}

/// Powers come from a table that grows with the longest text, up to 2^21 of them.
#[test]
fn lengths_around_the_ends_of_the_power_table() {
    fn check<S: Scheme>(scheme: S, longest: usize) {
        let one = Digest::with_scheme("a", scheme);
        let mut table = RollingHash::with_scheme("b", scheme);
        for len in [1023, 1024, 1025, 4096, longest - 1, longest, longest + 1] {
            table.extend(vec![b'a'; len + 1 - table.len()]);
            assert_eq!(table.get(1..), one.repeat(len));
            assert!(table.windows(len).skip(1).eq([one.repeat(len)]));
        }
    }
    check(polyroll::Mersenne61, 1 << 21);
    // These share one list of tables, and must each find their own.
    check(polyroll::Fixed::<3, 1_000_003>, 9000);
    check(polyroll::Fixed::<5, 1_000_003>, 9000);
    check(polyroll::Fixed::<3, 1_000_033>, 9000);
}
