//! Digest arithmetic against hashing the sequence that it stands for.

#[macro_use]
mod common;

use common::{assert_refuses, random_range, rng, texts, Letters};
use polyroll::{Digest, Fixed, Mersenne127, Mersenne61, Scheme, Wrapping};
use std::iter::Sum;

under_all_schemes!(operations_match_rehashing, huge_lengths_add_up);

fn operations_match_rehashing<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(4);
    let of = |symbols: &[T]| Digest::with_scheme(symbols, scheme);
    for text in texts::<T>(1100) {
        let whole = of(&text);
        assert_eq!(
            (whole.len(), whole.is_empty()),
            (text.len(), text.is_empty())
        );
        assert_eq!(whole == Digest::default(), text.is_empty());
        assert_eq!(whole, text.iter().collect());
        assert_eq!(whole, text.iter().copied().collect());

        let cut = random_range(&mut rng, text.len());
        let pieces = [&text[..cut.start], &text[cut.clone()], &text[cut.end..]];
        let [left, middle, right] = pieces.map(of);
        assert_eq!(whole, left + middle + right);
        assert_eq!(whole, [left, middle, right].iter().sum());
        assert_eq!(whole, [left, middle, right].into_iter().sum());
        assert_eq!(whole.strip_prefix(left).strip_suffix(right), middle);

        let mut grown = middle;
        pieces[0].iter().rev().for_each(|&s| grown.push_front(s));
        let (mut added, mut extended) = (grown, grown);
        pieces[2].iter().for_each(|&s| grown.push_back(s));
        added += right;
        extended.extend(pieces[2]);
        assert_eq!([grown, added, extended], [whole; 3]);

        if let Some(&old) = text.get(cut.start) {
            for new in T::LETTERS {
                let mut changed = text.clone();
                changed[cut.start] = new;
                assert_eq!(whole.replace(cut.start, old, new), of(&changed));
            }
        }

        for count in [0, 1, 2, 5, 6] {
            assert_eq!(middle.repeat(count), of(&pieces[1].repeat(count)));
        }
    }
}

fn huge_lengths_add_up<T: Letters, S: Scheme>(scheme: S) {
    let unit = Digest::with_scheme(&T::LETTERS, scheme);
    for count in (0..=18).map(|zeros| 10_usize.pow(zeros)) {
        let (many, more) = (unit.repeat(count), unit.repeat(count + 1));
        assert_eq!(many.len(), 3 * count);
        assert_eq!([unit + many, many + unit], [more; 2]);
        assert_eq!(
            [more.strip_prefix(many), more.strip_suffix(many)],
            [unit; 2]
        );
    }
}

#[test]
fn repeat_matches_the_geometric_series() {
    // Under base 2, k ones are 2^k - 1, and 2^61 is 1 modulo this prime.
    let one = Digest::with_scheme(&[1], Fixed::<2, { common::P61 }>);
    for count in [1 << 20, 1 << 30, 1_000_000_000_000_000_000, usize::MAX] {
        assert_eq!(one.repeat(count).value(), (1 << (count % 61)) - 1);
    }
}

#[test]
fn empty_repeated_any_number_of_times() {
    assert_eq!(Digest::of("").repeat(usize::MAX), Digest::default());
}

#[test]
fn length_overflow() {
    let (one, longest) = (Digest::of("a"), Digest::of("a").repeat(usize::MAX));
    assert_refuses("length 2 repeated", || {
        (one + one).repeat(usize::MAX / 2 + 1)
    });
    assert_refuses("plus length 1 overflows", || longest + one);
    assert_refuses("overflows", || { longest }.push_back('a'));
    assert_refuses("overflows", || { longest }.push_front('a'));
    assert_refuses("overflows", || { longest }.extend(b"a"));
    assert_refuses("overflows", || Digest::sum([longest, one].into_iter()));
    assert_refuses("overflows", || Digest::sum([longest, one].iter()));
}

#[test]
#[should_panic(expected = "plus length 1 overflows")]
fn length_overflow_in_an_iterator() {
    let one = Digest::of("a");
    let _: Digest = [one.repeat(usize::MAX), one].iter().sum();
}

#[test]
fn a_new_digest_is_empty() {
    const EMPTY: Digest = Digest::new();
    assert_eq!([EMPTY, Digest::of("")], [Digest::default(); 2]);
}

/// Modulo p, base^((p − 1)/2) is 1 or −1, and each of these pairs collides under one of the two.
#[test]
fn lengths_that_break_a_61_bit_modulus_are_safe_under_127_bits() {
    fn collisions<S: Scheme>(scheme: S) -> usize {
        let [a, b] = ["a", "b"].map(|letter| Digest::with_scheme(letter, scheme));
        let run = a.repeat(common::P61 as usize / 2 - 1);
        usize::from(b + run + a == a + run + b) + usize::from(b + run + b == a + run + a)
    }
    assert_eq!(collisions(Mersenne61), 1);
    assert_eq!(collisions(Mersenne127), 0);
}

#[test]
fn replacing_past_the_end() {
    let digest = Digest::of("abc");
    assert_refuses("index 3 is not valid for length 3", || {
        digest.replace(3, 0, 1)
    });
}

#[test]
fn order_is_by_value_and_then_by_length() {
    fn check<S: Scheme>(scheme: S) {
        let texts: [&[u8]; 5] = [&[], &[0], &[1], &[0, 1], &[2]];
        let digests = texts.map(|text| Digest::with_scheme(text, scheme));
        for (a, b) in digests.iter().flat_map(|a| digests.map(|b| (*a, b))) {
            let expected = (a.value(), a.len()).cmp(&(b.value(), b.len()));
            assert_eq!((a.cmp(&b), a < b), (expected, expected.is_lt()));
        }
    }
    check(Wrapping::<10>);
    check(Mersenne127);
}

#[test]
fn stripping_too_much() {
    let (short, long) = (Digest::of("a"), Digest::of("abc"));
    let message = "cannot strip 3 symbols from a digest of length 1";
    assert_refuses(message, || short.strip_prefix(long));
    assert_refuses(message, || short.strip_suffix(long));
}

#[test]
fn stripping_without_an_inverse() {
    let [ab, a, b] = ["ab", "a", "b"].map(|text| Digest::with_scheme(text, Wrapping::<256>));
    assert_eq!(ab.strip_prefix(a), b);
    assert_refuses("base 256 has no inverse", || ab.strip_suffix(b));
    let a = Digest::with_scheme("a", Fixed::<6, 9>);
    assert_refuses("base 6 has no inverse modulo 9", || a.strip_suffix(a));
}
