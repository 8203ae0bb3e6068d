//! The traits that every hash scheme implements.

use crate::{key::Key, symbol::Numeric};
use std::{fmt::Debug, hash::Hash, hash::Hasher, mem::size_of, sync::OnceLock};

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

    /// `a * b`.
    fn mul(a: Self::Value, b: Self::Value) -> Self::Value {
        Self::mul_add(a, b, Self::lift(0))
    }

    /// The sum of `a - b` over all pairs. A scheme may reduce it only once.
    #[inline]
    fn sum_differences(pairs: impl Iterator<Item = (Self::Value, Self::Value)>) -> Self::Value {
        pairs.fold(Self::lift(0), |sum, (a, b)| Self::add(sum, Self::sub(a, b)))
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

    /// What the scheme's structures compute once in a process.
    fn tables() -> &'static Tables<Self::Value>;
}

/// One random scheme's residues `V` that are computed when they are first needed.
pub struct Tables<V> {
    /// The inverse of `base - 1`, which sums a geometric series in O(1).
    pub series_factor: OnceLock<V>,
    /// The random factors from which a multiset makes each symbol's residue.
    pub multiset_factors: OnceLock<Box<Factors<V>>>,
}

/// Two residues for each value of each 10-bit digit.
pub type Factors<V> = [[(V, V); 1024]; 8];

impl<V> Tables<V> {
    /// None computed yet.
    pub const fn new() -> Self {
        Self {
            series_factor: OnceLock::new(),
            multiset_factors: OnceLock::new(),
        }
    }
}

/// Feeds a hash and a length to a hasher: in one write if they fit, which halves its work.
#[inline]
pub fn write_pair<V: Hash + Into<u128>>(hash: V, len: u64, state: &mut impl Hasher) {
    match size_of::<V>() {
        8 => state.write_u128(hash.into() << 64 | len as u128),
        _ => (hash, len).hash(state),
    }
}

/// `a < b` for hashes with lengths: as single numbers if they fit, so that a sort need not branch.
#[inline]
pub fn is_pair_less<V: Ord + Into<u128>>(a: (V, u64), b: (V, u64)) -> bool {
    match size_of::<V>() {
        8 => (a.0.into() << 64 | a.1 as u128) < (b.0.into() << 64 | b.1 as u128),
        _ => a < b,
    }
}
