//! A random base modulo a random prime, to calculate with integers of any size.
//!
//! Use it to test an equation between huge integers: 1 remainder an operation.
//!
//! Under a known modulus, an opponent adds the modulus to a number and nothing shows. Here the
//! modulus is [`random_prime`]. A [`Residue`] under this scheme parses from a decimal number of any
//! length, so proconio reads it as it reads an integer. Zero is `Residue::<RandomModulus>::from(0)`.
//!
//! ```
//! use polyroll::{RandomModulus, Residue};
//!
//! let number = |digits: &str| digits.parse::<Residue<RandomModulus>>().unwrap();
//! let (nines, one) = (number(&"9".repeat(1000)), Residue::from(1));
//! assert_eq!(nines + one, Residue::from(10).pow(1000));
//! assert_eq!(nines * (nines + one + one), number(&"9".repeat(2000)));
//! ```
//!
//! # Cost
//!
//! One 128-bit remainder per multiplication and per digit, so several times the cost of
//! `Mersenne61`, and 8 bytes per stored hash.
//!
//! # Collision bound
//!
//! Two different integers of up to d digits differ by a number with at most d/18 prime factors
//! above 2^60, and the modulus is one of 2.7·10^16. So they have equal residues with probability at
//! most about **2d·10⁻¹⁸**. Multiply by the number of pairs that you compare. Sequences collide
//! with probability at most about **ε(n) = n / 2^60**.
//!
//! # Limits
//!
//! A residue tells equality only, not size or sign. The input must not depend on the key.
// snippet-needs: rolling_hash

use crate::entropy::random_residue;
use crate::key::Key;
use crate::random::random_prime;
use crate::residue::Residue;
use crate::scheme::{RandomScheme, Ring, Sample, Scheme, Tables};
use std::{hash::Hash, num::ParseIntError, str::FromStr, sync::OnceLock};

/// Hashing modulo [`random_prime`] with a random base.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RandomModulus;

/// Reads a decimal integer of any length, with or without a sign, in O(digits).
impl FromStr for Residue<RandomModulus> {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if digits.is_empty() {
            // The standard library words the error.
            text.parse::<i8>()?;
        }
        let mut magnitude = Self::default();
        for digit in digits.split_inclusive(|_| true) {
            magnitude = magnitude * Self::from(10) + Self::from(digit.parse::<u8>()?);
        }
        Ok(match text.starts_with('-') {
            true => -magnitude,
            false => magnitude,
        })
    }
}

/// `sum % random_prime()`, for a sum below twice the prime.
#[inline]
fn reduce(sum: u64) -> u64 {
    sum.min(sum.wrapping_sub(random_prime()))
}

impl Scheme for RandomModulus {}
impl RandomScheme for RandomModulus {}

impl Ring for RandomModulus {
    type Value = u64;

    #[inline]
    fn lift(small: u64) -> u64 {
        small
    }

    #[inline]
    fn add(a: u64, b: u64) -> u64 {
        reduce(a + b)
    }

    #[inline]
    fn sub(a: u64, b: u64) -> u64 {
        reduce(a + random_prime() - b)
    }

    #[inline]
    fn mul_add(a: u64, b: u64, c: u64) -> u64 {
        ((a as u128 * b as u128 + c as u128) % random_prime() as u128) as u64
    }

    #[inline]
    fn mul_sub(a: u64, b: u64, c: u64) -> u64 {
        Self::mul_add(a, random_prime() - b, c)
    }

    #[inline]
    fn key() -> &'static Key<Self> {
        static KEY: OnceLock<Key<RandomModulus>> = OnceLock::new();
        KEY.get_or_init(|| Key::new(Self::sample("base"), Self::sample("radix")))
    }

    #[inline]
    fn inverse_key() -> &'static Key<Self> {
        static INVERSE: OnceLock<Key<RandomModulus>> = OnceLock::new();
        INVERSE.get_or_init(|| Self::key().inverse(Self::group_order()))
    }
}

impl Sample for RandomModulus {
    #[inline]
    fn tables() -> &'static Tables<u64> {
        static TABLES: Tables<u64> = Tables::new();
        &TABLES
    }

    /// No residue is likelier than about 2^−60, though a word does not divide evenly among them.
    fn sample(label: impl Hash) -> u64 {
        random_residue((label, random_prime()), random_prime())
    }

    fn group_order() -> u128 {
        random_prime() as u128 - 1
    }
}
