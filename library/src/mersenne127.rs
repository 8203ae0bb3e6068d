//! A random base modulo the prime 2^127 − 1, for sequences of 10^18 symbols.
//!
//! Use it to hash sequences too long to store: 4 products a symbol.
//!
//! `repeat` and `+` reach lengths at which a 61-bit modulus promises nothing, however many bases
//! it has. This scheme is safe at every length that fits in `usize`. Its empty digest is
//! `Digest::<Mersenne127>::default()`.
//!
//! ```
//! use polyroll::{Digest, Mersenne127};
//!
//! let [a, b] = ["a", "b"].map(|letter| Digest::with_scheme(letter, Mersenne127));
//! let run = a.repeat(1_000_000_000_000_000_000);
//! assert_eq!(run + a, a + run);
//! assert_ne!(run + b, b + run);
//! let value: u128 = run.value();
//! ```
//!
//! # Cost
//!
//! Four 64-bit multiplications per operation, and 16 bytes per stored hash.
//!
//! # Collision bound
//!
//! Two different sequences of length at most n differ by a non-zero polynomial in the key, of
//! degree about n, and the key is uniform over 2^127 − 4 values. So **ε(n) = n / 2^127**:
//! 5.9·10⁻²¹ at n = 10^18, and 1.1·10⁻¹⁹ at the greatest length, 2^64 − 1. Among m sequences,
//! multiply by m(m − 1)/2.
//!
//! # Limits
//!
//! `value()` is a `u128`. The input must not depend on the key.
// snippet-needs: rolling_hash

use crate::entropy::random_word;
use crate::key::Key;
use crate::scheme::{RandomScheme, Ring, Sample, Scheme, Tables};
use std::{hash::Hash, sync::OnceLock};

/// Hashing modulo 2^127 − 1 with a random base.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mersenne127;

const MODULUS: u128 = (1 << 127) - 1;

/// `sum % MODULUS`, for a sum below twice the modulus.
#[inline]
fn reduce(sum: u128) -> u128 {
    sum.min(sum.wrapping_sub(MODULUS))
}

/// `a * b % MODULUS`, for `a` below the modulus and `b` up to it.
#[inline]
fn product(a: u128, b: u128) -> u128 {
    let [(a_high, a_low), (b_high, b_low)] = [a, b].map(|x| (x >> 64, x as u64 as u128));
    let middle = a_high * b_low + a_low * b_high;
    let (low, carry) = (a_low * b_low).overflowing_add(middle << 64);
    let high = a_high * b_high + (middle >> 64) + carry as u128;
    // The product is high · 2^128 + low, and 2^127 ≡ 1.
    reduce(2 * high + (low >> 127) + (low & MODULUS))
}

impl Scheme for Mersenne127 {}
impl RandomScheme for Mersenne127 {}

impl Ring for Mersenne127 {
    type Value = u128;

    #[inline]
    fn lift(small: u64) -> u128 {
        small as u128
    }

    #[inline]
    fn add(a: u128, b: u128) -> u128 {
        reduce(a + b)
    }

    #[inline]
    fn sub(a: u128, b: u128) -> u128 {
        reduce(a + MODULUS - b)
    }

    #[inline]
    fn mul_add(a: u128, b: u128, c: u128) -> u128 {
        reduce(product(a, b) + c)
    }

    #[inline]
    fn mul_sub(a: u128, b: u128, c: u128) -> u128 {
        reduce(product(a, MODULUS - b) + c)
    }

    #[inline]
    fn key() -> &'static Key<Self> {
        // Boxed, or an unoptimised build copies its 112 KiB until a 1 MiB stack is nearly full.
        static KEY: OnceLock<Box<Key<Mersenne127>>> = OnceLock::new();
        KEY.get_or_init(|| Box::new(Key::new(Self::sample("base"), Self::sample("radix"))))
    }

    #[inline]
    fn inverse_key() -> &'static Key<Self> {
        static INVERSE: OnceLock<Box<Key<Mersenne127>>> = OnceLock::new();
        INVERSE.get_or_init(|| Box::new(Self::key().inverse(Self::group_order())))
    }
}

impl Sample for Mersenne127 {
    #[inline]
    fn tables() -> &'static Tables<u128> {
        static TABLES: Tables<u128> = Tables::new();
        &TABLES
    }

    fn sample(label: impl Hash) -> u128 {
        let word = |half: &str| random_word((&label, half)) as u128;
        ((word("high") << 64) + word("low")) % (MODULUS - 3) + 2
    }

    fn group_order() -> u128 {
        MODULUS - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{rngs::Xoshiro256PlusPlus, RngExt, SeedableRng};

    fn product_by_doubling(a: u128, b: u128) -> u128 {
        (0..127).rev().fold(0, |sum, bit| {
            (2 * sum % MODULUS + (b >> bit & 1) * a) % MODULUS
        })
    }

    #[test]
    fn arithmetic_matches_remainders_at_every_carry() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut values = Vec::from_iter((0..20).map(|_| rng.random_range(0..MODULUS)));
        for power in [1, 1 << 63, 1 << 64, 1 << 126] {
            values.extend([power - 1, power, MODULUS - power, MODULUS - power - 1]);
        }
        for &a in &values {
            for &b in &values {
                assert_eq!(Mersenne127::add(a, b), (a + b) % MODULUS);
                assert_eq!(Mersenne127::sub((a + b) % MODULUS, b), a);
                for c in [0, b, MODULUS - 1] {
                    let sum = (product_by_doubling(a, b) + c) % MODULUS;
                    assert_eq!(Mersenne127::mul_add(a, b, c), sum);
                    assert_eq!(Mersenne127::mul_sub(a, b, sum), c);
                }
            }
        }
    }
}
