//! Prescribed hashes against the polynomial written out.

mod common;

use common::{assert_refuses, random_range, rng, texts, Letters};
use polyroll::PowerOrder::{Falling, Rising};
use polyroll::{Digest, Fixed, PlainHash, RollingHash, Scheme, Wrapping};

/// Σ sᵢ·baseⁱ, term by term.
fn rising_sum(numbers: impl Iterator<Item = i128>, base: u64, modulus: u128) -> u64 {
    let (mut sum, mut power) = (0, 1);
    for number in numbers {
        sum = (sum + number.rem_euclid(modulus as i128) as u128 * power) % modulus;
        power = power * base as u128 % modulus;
    }
    sum as u64
}

fn check_symbols<T: Letters + Into<i128>, S: Scheme<Value = u64>>(base: u64, modulus: u128) {
    let mut rng = rng(5);
    let (mut a, mut b) = (base as u128, modulus);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    let has_inverse = a == 1;
    for text in texts::<T>(1500) {
        let range = random_range(&mut rng, text.len());
        let numbers = || text[range.clone()].iter().map(|&symbol| symbol.into());
        let falling = rising_sum(numbers().rev(), base, modulus);
        let table = RollingHash::with_scheme(&text, S::default());
        let digest = Digest::with_scheme(&text[range.clone()], S::default());
        assert_eq!(
            (digest.value(), digest),
            (falling, table.get(range.clone()))
        );
        if has_inverse {
            let suffix = table.get(range.end..);
            assert_eq!(table.get(range.start..).strip_suffix(suffix), digest);
        }
        if let Ok(narrow) = u64::try_from(modulus) {
            let plain = |order| PlainHash::new(&text, base, narrow, order);
            assert_eq!(plain(Falling).get(range.clone()), falling);
            let rising = plain(Rising);
            assert_eq!(
                rising.get(range.clone()),
                rising_sum(numbers(), base, modulus)
            );
            assert_eq!(
                (rising.len(), rising.is_empty()),
                (text.len(), text.is_empty())
            );
        }
    }
}

fn check_fixed<const BASE: u64, const MOD: u64>() {
    check_symbols::<u8, Fixed<BASE, MOD>>(BASE, MOD as u128);
    check_symbols::<i64, Fixed<BASE, MOD>>(BASE, MOD as u128);
    check_symbols::<u64, Fixed<BASE, MOD>>(BASE, MOD as u128);
}

#[test]
fn prime_modulus() {
    check_fixed::<131, 1_000_000_007>();
}

#[test]
fn composite_modulus_with_and_without_an_inverse() {
    check_fixed::<7, 1000>();
    check_fixed::<10, 1000>();
}

#[test]
fn base_zero_or_over_the_modulus() {
    check_fixed::<0, 97>();
    check_fixed::<{ u64::MAX }, 97>();
}

#[test]
fn least_and_greatest_modulus() {
    check_fixed::<3, 1>();
    check_fixed::<{ u64::MAX - 1 }, { u64::MAX }>();
}

#[test]
fn wrapping() {
    check_symbols::<i64, Wrapping<131>>(131, 1 << 64);
    check_symbols::<u64, Wrapping<{ u64::MAX - 1 }>>(u64::MAX - 1, 1 << 64);
}

#[test]
fn plain_hash_misuse() {
    assert_refuses("modulus is zero", || PlainHash::new("ab", 31, 0, Falling));
    let table = PlainHash::new("ab", 31, 97, Rising);
    assert_refuses("range 1..3 is not valid for length 2", || table.get(1..3));
}
