//! The traits that every hash scheme implements.

use crate::{key::Key, shared::Shared, symbol::Numeric};
use std::{fmt::Debug, hash::Hash};

/// A modulus and a way to choose the base.
///
/// [`Fixed`](crate::Fixed) and [`Wrapping`](crate::Wrapping) use the base that you name, and can
/// be broken. All others, such as [`Mersenne61`](crate::Mersenne61), draw theirs at random.
///
/// The trait is sealed: use it as a bound. `S::Value` is the integer type that
/// [`Digest::value`](crate::Digest::value) returns; its other members are not part of the API.
pub trait Scheme: Ring {}

/// A [`Scheme`] modulo large primes, whose key is drawn at random, once per process. Sealed.
pub trait RandomScheme: Scheme + Sample {}

/// The arithmetic behind a scheme. Every value is fully reduced, so `==` compares residues.
pub trait Ring: Copy + Default + Debug + Ord + Hash + 'static {
    /// One residue, or two packed side by side. The default is zero.
    type Value: Copy + Default + Debug + Ord + Hash + Send + Sync + Into<u128>;

    /// Whether the base is named by the user, so that an opponent can prepare a collision.
    const IS_PRESCRIBED: bool = false;

    /// Whether the base has an inverse, as every random one has.
    const IS_INVERTIBLE: bool = true;

    /// The residue of a number up to 2^24.
    fn lift(small: u64) -> Self::Value;

    /// `a + b`.
    fn add(a: Self::Value, b: Self::Value) -> Self::Value;

    /// `a - b`.
    fn sub(a: Self::Value, b: Self::Value) -> Self::Value;

    /// `a * b + c`, with one reduction.
    fn mul_add(a: Self::Value, b: Self::Value, c: Self::Value) -> Self::Value;

    /// `c - a * b`, with one reduction.
    fn mul_sub(a: Self::Value, b: Self::Value, c: Self::Value) -> Self::Value;

    /// The key, set up on first use.
    fn key() -> &'static Key<Self>;

    /// The key with the base's inverse. Panics if it has none.
    #[track_caller]
    fn inverse_key() -> &'static Key<Self>;

    /// The key with the base's inverse modulo the largest divisor of the modulus that is coprime
    /// to the base. Modulo the rest, `base^64` is zero.
    #[inline]
    fn partial_inverse_key() -> &'static Key<Self> {
        Self::inverse_key()
    }

    /// The tables that the scheme's structures share.
    fn shared() -> &'static Shared<Self::Value>;

    /// `a * b`.
    fn mul(a: Self::Value, b: Self::Value) -> Self::Value {
        Self::mul_add(a, b, Self::lift(0))
    }

    /// The coefficient that stands for a symbol's numeric value.
    ///
    /// The 65 bits are cut into three digits of a random radix, so that no two symbols agree
    /// under every key, as `x` and `x + p` would. The `+ 1` keeps leading zeros from vanishing.
    fn encode(key: &Key<Self>, symbol: impl Numeric) -> Self::Value {
        let number = symbol.number();
        let digit = |shift: u8, plus| Self::lift((number >> shift) as u64 % (1 << 24) + plus);
        if number >> 24 == 0 {
            return digit(0, 1);
        }
        let high = Self::mul_add(digit(48, 0), key.radix, digit(24, 0));
        Self::mul_add(high, key.radix, digit(0, 1))
    }

    /// The hash of a whole sequence. A scheme may have a faster way.
    #[inline]
    fn hash_all(symbols: &[impl Numeric + 'static]) -> Self::Value {
        Self::key().hash_symbols(symbols)
    }
}

/// What a random scheme adds: a source of keys, and division.
pub trait Sample: Ring {
    /// A residue other than 0 and ±1, uniform, and the same for the same `label` throughout the
    /// process. Different labels give independent residues.
    fn sample(label: impl Hash) -> Self::Value;

    /// A multiple of `p - 1` for each modulus `p`, so a power that takes whatever has an inverse
    /// to 1.
    fn group_order() -> u128;
}

/// A 64-bit hash and a length as one number, which compares and hashes in one step. `None` for a
/// scheme whose hashes are wider.
#[inline]
pub fn pack<V: Into<u128>>(hash: V, len: u64) -> Option<u128> {
    (std::mem::size_of::<V>() == 8).then(|| hash.into() << 64 | len as u128)
}
