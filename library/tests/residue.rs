//! Residues against integer arithmetic, and linear hashes against the sums that define them.

#[macro_use]
mod common;

use common::{assert_refuses, random_range, rng, texts, Letters, P61};
use polyroll::{random_prime, Digest, LinearHash, RandomScheme, Residue};
use polyroll::{DoubleMod, Mersenne127, Mersenne61, Mersenne61x2, RandomModulus};
use rand::RngExt;
use std::collections::BTreeSet;

under_random_schemes!(ranges_match_the_sum_of_their_terms, edits_match_a_vec);

#[test]
fn ranges_under_a_random_modulus() {
    ranges_match_the_sum_of_their_terms::<i64, _>(RandomModulus);
}

#[test]
fn arithmetic_matches_remainders() {
    /// `remainder` gives the value of an integer's residue.
    fn check<S: RandomScheme>(_: S, remainder: impl Fn(i128) -> S::Value) {
        let mut rng = rng(1);
        let mut numbers = vec![i64::MIN, i64::MAX, 0, 1, -1, 1 << 24, -1 << 48];
        numbers.extend([P61 as i64, (1 << 24) - 1, 1_000_000_007]);
        numbers.extend((0..64).step_by(3).map(|bits| rng.random::<i64>() >> bits));
        for &a in &numbers {
            let (x, unsigned) = (Residue::<S>::from(a), Residue::<S>::from(a as u64));
            assert_eq!(unsigned.value(), remainder(a as u64 as i128));
            for &b in &numbers {
                let (y, a, b) = (Residue::<S>::from(b), a as i128, b as i128);
                let results = [x, -x, x + y, x - y, x * y];
                let expected = [a, -a, a + b, a - b, a * b];
                assert_eq!(results.map(|r| r.value()), expected.map(&remainder));

                let mut assigned = [x; 3];
                assigned[0] += y;
                assigned[1] -= y;
                assigned[2] *= y;
                assert_eq!(assigned, results[2..]);
            }
        }
    }
    let modulo = |number: i128, p: u64| number.rem_euclid(p as i128) as u64;
    check(Mersenne61, |n| modulo(n, P61));
    check(Mersenne61x2, |n| modulo(n, P61) as u128 * ((1 << 64) + 1));
    check(Mersenne127, |n| n.rem_euclid(i128::MAX) as u128);
    check(RandomModulus, |n| modulo(n, random_prime()));
    check(DoubleMod, |n| {
        (modulo(n, 1_000_000_007) << 32) + modulo(n, 1_000_000_009)
    });
}

macro_rules! under_each_field {
    ($check:ident) => {
        $check(Mersenne61);
        $check(Mersenne61x2);
        $check(Mersenne127);
        $check(DoubleMod);
        $check(RandomModulus);
    };
}

#[test]
fn powers_and_series_match_repeated_multiplication() {
    fn check<S: RandomScheme>(scheme: S) {
        let one = Residue::<S>::from(1);
        let base = Residue::with_scheme(&[1, 0], scheme);
        let (mut power, mut series) = (one, Residue::default());
        for n in 0..1100 {
            assert_eq!([base.pow(n as u64), one.shift(n)], [power; 2]);
            assert_eq!(Residue::base_pow_with_scheme(-n, scheme) * power, one);
            assert_eq!(Residue::ones_with_scheme(n as usize, scheme), series);
            (power, series) = (power * base, series + power);
        }
        for n in [1 << 20, 1_000_000_000_000_000_000, i64::MAX] {
            assert_eq!(one.shift(n), base.pow(n as u64));
            assert_eq!(one.shift(-n - 1), base.inverse().pow(n as u64 + 1));
            // A symbol counts as its value plus one in a digest.
            let zeros = Digest::with_scheme(&[0], scheme).repeat(n as usize);
            let ones = Residue::ones_with_scheme(n as usize, scheme);
            assert_eq!(ones.value(), zeros.value());
        }
        assert_eq!(Residue::default().pow(0), one);
    }
    under_each_field!(check);
}

#[test]
fn division_undoes_multiplication() {
    fn check<S: RandomScheme>(scheme: S) {
        let random = |label| Residue::random_with_scheme(label, scheme);
        for x in (0..9).map(random).chain([1, -1, 2].map(Residue::from)) {
            assert_eq!(x * x.inverse(), Residue::from(1));
            let mut product = x * random(9);
            assert_eq!(product / random(9), x);
            product /= x;
            assert_eq!(product, random(9));
        }
        let (zero, one) = (Residue::<S>::default(), Residue::from(1));
        assert_refuses("has no inverse", || zero.inverse());
        assert_refuses("has no inverse", || one / zero);
        assert_refuses("has no inverse", || [one][0] /= zero);
    }
    under_each_field!(check);
    let half_zero = Residue::<DoubleMod>::from(1_000_000_007);
    assert_refuses("zero modulo a prime of DoubleMod", || half_zero.inverse());
}

#[test]
fn sums_and_products() {
    let terms = [2, -3, 7].map(Residue::new);
    let sums: [Residue; 3] = [
        terms.iter().sum(),
        terms.into_iter().sum(),
        terms[..0].iter().sum(),
    ];
    assert_eq!(sums, [6, 6, 0].map(Residue::new));
    let products: [Residue; 3] = [
        terms.iter().product(),
        terms.into_iter().product(),
        terms[..0].iter().product(),
    ];
    assert_eq!(products, [-42, -42, 1].map(Residue::new));
}

#[test]
fn random_elements_follow_their_labels() {
    fn check<S: RandomScheme>(scheme: S) {
        let random = |label: i128| Residue::random_with_scheme(label, scheme);
        assert_eq!(random(5), Residue::random_with_scheme(5_u8, scheme));
        let mut seen = BTreeSet::from_iter((-50..50).map(random));
        seen.extend([random(u64::MAX.into()), Residue::from(1).shift(1)]);
        assert_eq!(seen.len(), 102);
    }
    under_each_field!(check);
    let labelled = Residue::random_with_scheme("a", Mersenne61);
    assert_eq!(Residue::random("a"), labelled);
}

/// The exceptions that the docs state.
#[test]
fn congruent_symbols_and_leading_zeros_collide() {
    assert_eq!(Residue::of(&[0, 0, 7]), Residue::of(&[7 + P61]));
    let wide = |symbol: u64| Residue::with_scheme(&[symbol], Mersenne127);
    assert_ne!(wide(7), wide(7 + P61));
}

fn ranges_match_the_sum_of_their_terms<T: Letters, S: RandomScheme>(scheme: S) {
    let mut rng = rng(2);
    for text in texts::<T>(1100) {
        let table = LinearHash::with_scheme(&text, scheme);
        assert_eq!(table.len(), text.len());
        for _ in 0..4 {
            let range = random_range(&mut rng, text.len());
            let part = &text[range.clone()];
            let terms = part.iter().rev().zip(0..);
            let sum = terms.map(|(&s, i)| Residue::from(s).shift(i)).sum();
            let hashes = [table.get(range), Residue::with_scheme(part, scheme)];
            assert_eq!(hashes, [sum; 2]);
        }
    }
}

fn edits_match_a_vec<T: Letters, S: RandomScheme>(scheme: S) {
    let mut rng = rng(3);
    let (mut table, mut twin) = (LinearHash::<S>::default(), Vec::<T>::new());
    for _ in 0..300 {
        let more = &T::LETTERS[rng.random_range(0..3)..];
        match rng.random_range(0..3) {
            0 => (table.push(more[0]), twin.push(more[0])).0,
            1 => (table.extend(more), twin.extend(more)).0,
            _ => {
                let len = [0, 3, 9, usize::MAX][rng.random_range(0..4)];
                table.truncate(len);
                twin.truncate(len);
            }
        }
        assert_eq!(table.is_empty(), twin.is_empty());
        assert_eq!(table.len(), twin.len());
        assert_eq!(table.get(..), Residue::with_scheme(&twin, scheme));
    }
}

#[test]
fn the_default_scheme_needs_no_annotation() {
    let hash = Residue::base_pow(2) + Residue::ones(2) * Residue::new(-4);
    assert_eq!(Residue::of(&[1, -4, -4]), hash);
    assert_eq!(LinearHash::new(&[9, 1, -4, -4]).get(1..), hash);
}

#[test]
fn bad_ranges() {
    let table = LinearHash::new("abc");
    assert_refuses("range 1..4 is not valid for length 3", || table.get(1..4));
    assert_refuses("range 4..3 is not valid for length 3", || table.get(4..));
}
