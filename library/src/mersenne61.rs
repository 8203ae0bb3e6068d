//! The default scheme: a random base modulo the prime 2^61 − 1.
//!
//! Use it to hash so that nobody can prepare a collision: 1 product a symbol.
//!
//! The base is drawn once per process from the operating system's entropy, so nobody can prepare
//! an input against it. Set `POLYROLL_SEED` to a `u64` to replay a run with the same base. The
//! empty digest is `Digest::new()`.
//!
//! ```
//! use polyroll::{Digest, Mersenne61, RollingHash};
//!
//! let text = RollingHash::new("abracadabra");
//! assert_eq!(text.get(..4), Digest::with_scheme("abra", Mersenne61));
//! assert!(text.get(..).value() < (1 << 61) - 1);
//! ```
//!
//! # Cost
//!
//! One 64-bit multiplication per operation, and 8 bytes per stored hash.
//!
//! # Collision bound
//!
//! Two different sequences of length at most n differ by a non-zero polynomial in the key, of
//! degree about n. They collide with probability at most about **ε(n) = n / 2^61**, which is
//! 4.3·10⁻¹³ at n = 10^6. Among m sequences, multiply by m(m − 1)/2.
//!
//! # Limits
//!
//! The bound says nothing once n·m² nears 2^62: use `Mersenne61x2` when a million long sequences
//! meet in one set, and `Mersenne127` for the lengths that `repeat` reaches. It assumes that the
//! input does not depend on the key, so never show a hash to an interactive opponent.
// snippet-needs: rolling_hash

use crate::scheme::{RandomScheme, Ring, Sample, Scheme, Tables};
use crate::{entropy::random_residue, key::Key, symbol::Numeric};
use std::{hash::Hash, sync::OnceLock};

/// Hashing modulo 2^61 − 1 with a random base: the scheme of `new` and `of`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mersenne61;

pub const MODULUS: u64 = (1 << 61) - 1;

/// `sum % MODULUS`, for a sum below twice the modulus.
#[inline]
fn reduce(sum: u64) -> u64 {
    sum.min(sum.wrapping_sub(MODULUS))
}

impl Scheme for Mersenne61 {}
impl RandomScheme for Mersenne61 {}

impl Ring for Mersenne61 {
    type Value = u64;

    fn lift(small: u64) -> u64 {
        small
    }

    #[inline]
    fn add(a: u64, b: u64) -> u64 {
        reduce(a + b)
    }

    #[inline]
    fn sub(a: u64, b: u64) -> u64 {
        reduce(a + MODULUS - b)
    }

    #[inline]
    fn mul_add(a: u64, b: u64, c: u64) -> u64 {
        // Scaled by 8, the result splits at bit 61 where the registers split, and 2^61 ≡ 1.
        let wide = a as u128 * (b << 3) as u128 + (c << 3) as u128;
        reduce((wide >> 64) as u64 + (wide as u64 >> 3))
    }

    #[inline]
    fn mul_sub(a: u64, b: u64, c: u64) -> u64 {
        let wide = a as u128 * ((MODULUS - b) << 3) as u128;
        let sum = (wide >> 64) as u64 + (wide as u64 >> 3) + c;
        let mut folded = (sum >> 61) + (sum & MODULUS);
        // So rare that a branch is cheaper than `reduce`. The assertion always holds, but keeps
        // LLVM from removing the branch and then vectorising callers' loops at a loss.
        if folded >= MODULUS {
            folded -= MODULUS;
            assert!(folded <= 2);
        }
        folded
    }

    #[inline]
    fn sum_differences(pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let sum: u128 = pairs.map(|(a, b)| (a + MODULUS - b) as u128).sum();
        reduce((sum >> 61) as u64 + (sum as u64 & MODULUS))
    }

    #[inline]
    fn key() -> &'static Key<Self> {
        static KEY: OnceLock<Key<Mersenne61>> = OnceLock::new();
        KEY.get_or_init(|| Key::new(Self::sample("base"), Self::sample("radix")))
    }

    #[inline]
    fn inverse_key() -> &'static Key<Self> {
        static INVERSE: OnceLock<Key<Mersenne61>> = OnceLock::new();
        INVERSE.get_or_init(|| Self::key().inverse(Self::group_order()))
    }

    #[inline]
    fn hash_all(symbols: &[impl Numeric + 'static]) -> u64 {
        crate::vector::hash(symbols)
    }
}

impl Sample for Mersenne61 {
    #[inline]
    fn tables() -> &'static Tables<u64> {
        static TABLES: Tables<u64> = Tables::new();
        &TABLES
    }

    fn sample(label: impl Hash) -> u64 {
        random_residue(label, MODULUS)
    }

    fn group_order() -> u128 {
        MODULUS as u128 - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Only results near zero take the rare branch, which random keys never reach.
    #[test]
    fn products_match_remainders_around_the_modulus() {
        let low = [0, 1, 2, 3, 1 << 30, 1 << 60, 0x0123_4567_89ab_cdef];
        let values = [low, low.map(|value| MODULUS - 1 - value)].concat();
        for &a in &values {
            for &b in &values {
                for &c in &values {
                    let sum = ((a as u128 * b as u128 + c as u128) % MODULUS as u128) as u64;
                    assert_eq!(Mersenne61::mul_add(a, b, c), sum);
                    assert_eq!(Mersenne61::mul_sub(a, b, sum), c);
                }
            }
        }
    }
}
