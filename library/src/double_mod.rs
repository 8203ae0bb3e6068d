//! The classic double hash: random bases modulo 10^9 + 7 and 10^9 + 9.
//!
//! Use it to hash modulo two 30-bit primes: 2 remainders a symbol.
//!
//! It needs no 128-bit multiplication. On a 64-bit judge `Mersenne61` is both faster and safer.
//! Its empty digest is `Digest::<DoubleMod>::default()`.
//!
//! ```
//! use polyroll::{DoubleMod, RollingHash};
//!
//! let text = RollingHash::with_scheme("abracadabra", DoubleMod);
//! assert_eq!(text.get(..4), text.get(7..));
//! assert_eq!(text.slice(..).lcp(text.slice(7..)), 4);
//! ```
//!
//! # Cost
//!
//! Two multiplications and two remainders per operation, and 8 bytes per stored hash.
//!
//! # Collision bound
//!
//! Two different sequences of length at most n collide with probability at most about
//! **ε(n) = (n / 10^9)²**. That is 10⁻⁶ at n = 10^6, far from the 10⁻¹⁸ that holds for the
//! shortest sequences. Among m sequences, multiply by m(m − 1)/2.
//!
//! # Limits
//!
//! The bound is void from about 10^9 symbols, a length that `Digest::repeat` reaches easily. The
//! input must not depend on the key.
// snippet-needs: rolling_hash

use crate::entropy::random_residue;
use crate::key::Key;
use crate::scheme::{RandomScheme, Ring, Sample, Scheme, Tables};
use std::{hash::Hash, sync::OnceLock};

/// Hashing modulo 10^9 + 7 and 10^9 + 9, each with its own random key.
///
/// `value()` holds the first residue in its high 32 bits and the second in its low 32 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DoubleMod;

const HIGH_MODULUS: u64 = 1_000_000_007;
const LOW_MODULUS: u64 = 1_000_000_009;

/// Applies `operation` to each half of `values`, with that half's modulus.
#[inline]
fn by_half<const N: usize>(values: [u64; N], operation: impl Fn([u64; N], u64) -> u64) -> u64 {
    let high = operation(values.map(|v| v >> 32), HIGH_MODULUS);
    (high << 32) + operation(values.map(|v| v as u32 as u64), LOW_MODULUS)
}

/// `sum % modulus`, for a sum below twice the modulus.
#[inline]
fn reduce(sum: u64, modulus: u64) -> u64 {
    sum.min(sum.wrapping_sub(modulus))
}

impl Scheme for DoubleMod {}
impl RandomScheme for DoubleMod {}

impl Ring for DoubleMod {
    type Value = u64;

    #[inline]
    fn lift(small: u64) -> u64 {
        by_half([], |[], _| small)
    }

    #[inline]
    fn add(a: u64, b: u64) -> u64 {
        by_half([a, b], |[a, b], p| reduce(a + b, p))
    }

    #[inline]
    fn sub(a: u64, b: u64) -> u64 {
        by_half([a, b], |[a, b], p| reduce(a + p - b, p))
    }

    #[inline]
    fn mul_add(a: u64, b: u64, c: u64) -> u64 {
        by_half([a, b, c], |[a, b, c], p| (a * b + c) % p)
    }

    #[inline]
    fn mul_sub(a: u64, b: u64, c: u64) -> u64 {
        by_half([a, b, c], |[a, b, c], p| (a * (p - b) + c) % p)
    }

    #[inline]
    fn key() -> &'static Key<Self> {
        static KEY: OnceLock<Key<DoubleMod>> = OnceLock::new();
        KEY.get_or_init(|| Key::new(Self::sample("base"), Self::sample("radix")))
    }

    #[inline]
    fn inverse_key() -> &'static Key<Self> {
        static INVERSE: OnceLock<Key<DoubleMod>> = OnceLock::new();
        INVERSE.get_or_init(|| Self::key().inverse(Self::group_order()))
    }
}

impl Sample for DoubleMod {
    #[inline]
    fn tables() -> &'static Tables<u64> {
        static TABLES: Tables<u64> = Tables::new();
        &TABLES
    }

    fn sample(label: impl Hash) -> u64 {
        by_half([], |[], p| random_residue((&label, p), p))
    }

    fn group_order() -> u128 {
        (HIGH_MODULUS as u128 - 1) * (LOW_MODULUS as u128 - 1)
    }
}
