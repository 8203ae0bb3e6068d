//! A number in the scheme's field, and a hash that is linear in the symbols.
//!
//! Use it to calculate with hashes, as when adding to a range: O(1) an operation.
//!
//! With x for the scheme's base, [`Residue::of`] hashes n symbols to Σ sᵢ·xⁿ⁻¹⁻ⁱ, and
//! [`LinearHash`] gives that for any range. So hashes add and scale as their sequences do. Zero,
//! which is also the hash of nothing, is `Residue::new(0)`, and an empty table is
//! `LinearHash::new("")`. Under a scheme `S`, they are `Residue::<S>::default()` and
//! `LinearHash::<S>::default()`.
//!
//! ```
//! use polyroll::{LinearHash, Residue};
//!
//! // The tune comes back 7 higher.
//! let notes = LinearHash::new(&[1, 3, 2, 8, 10, 9]);
//! assert_eq!(notes.get(3..), notes.get(..3) + Residue::ones(3) * Residue::new(7));
//! assert_eq!(notes.get(..), notes.get(..2).shift(4) + notes.get(2..));
//!
//! // A tape with 5 in cell −2 and 1 in cell 0, then moved two cells along.
//! let tape = Residue::new(5) * Residue::base_pow(-2) + Residue::new(1);
//! assert_eq!(tape.shift(2), Residue::of(&[1, 0, 5]));
//! ```
//!
//! # Cost
//!
//! O(n) to hash n symbols or build their table, which takes one hash a symbol. O(log k) for a k-th
//! power, O(log p) for an inverse or a division modulo p, and O(1) for all else.
//!
//! # Collision bound
//!
//! Whatever you compute with `+`, `-` and `*` is a polynomial in x and the [`Residue::random`]
//! elements. If two such polynomials differ modulo the prime, and their difference has total degree
//! n once negative powers are cleared, they are equal with probability at most the scheme's ε(n):
//! about n / 2^61 by default. Multiply by the number of pairs that you compare.
//!
//! # Limits
//!
//! Being linear, this is the one hash here with **collisions under every key**. Leading zeros
//! vanish, so compare sequences of one length. And `v` and `v + p` are the same residue, so keep
//! coefficients within p of each other: 2.3·10^18 by default, and 10^9 under `DoubleMod`. For any
//! 64-bit values, use `Mersenne127`; for larger ones, `RandomModulus`. Random schemes only.
// snippet-needs: linear_hash, hasher

use crate::key::raise;
use crate::mersenne61::Mersenne61;
use crate::random::Framed;
use crate::scheme::RandomScheme;
use crate::symbol::{Numeric, Symbol};
use std::hash::Hash;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// An integer modulo the scheme's prime, or primes, with `+`, `-`, `*` and `/`. The default is zero.
///
/// `v` and `v + p` are the same residue. Its order is arbitrary. Schemes do not mix:
///
/// ```compile_fail,E0308
/// use polyroll::{DoubleMod, Residue};
/// let _ = Residue::new(1) + Residue::<DoubleMod>::from(1);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Residue<S: RandomScheme = Mersenne61>(pub(crate) S::Value);

impl Residue {
    /// An integer under [`Mersenne61`], in O(1). `from` takes any integer type and any scheme.
    ///
    /// ```
    /// use polyroll::Residue;
    /// assert_eq!(Residue::new(-3) + Residue::from(5_usize), Residue::new(2));
    /// ```
    #[inline]
    pub fn new(number: i64) -> Self {
        Self::from(number)
    }

    /// The linear hash Σ sᵢ·xⁿ⁻¹⁻ⁱ of a string (by byte), slice, array or `Vec` under
    /// [`Mersenne61`], in O(n). Leading zeros vanish.
    ///
    /// ```
    /// use polyroll::Residue;
    /// assert_eq!(Residue::of(&[1, 2]) + Residue::of(&[10, -2]), Residue::of(&[11, 0]));
    /// ```
    pub fn of<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }

    /// The base of [`Mersenne61`] to any power, negative too, in O(1).
    #[inline]
    pub fn base_pow(exponent: i64) -> Self {
        Self::base_pow_with_scheme(exponent, Mersenne61)
    }

    /// The linear hash of `len` ones under [`Mersenne61`], in O(1).
    ///
    /// Adding c to each of `len` symbols adds c times this to their hash.
    #[inline]
    pub fn ones(len: usize) -> Self {
        Self::ones_with_scheme(len, Mersenne61)
    }

    /// A random element for `label` under [`Mersenne61`], in O(the label's size).
    ///
    /// Equal labels give the same one throughout the process, as with
    /// [`random_u64`](crate::random_u64). It is never 0 or ±1, and is independent of the base.
    ///
    /// ```
    /// use polyroll::Residue;
    /// let [row, column] = ["row", "column"].map(Residue::random);
    /// assert_ne!(row.pow(2) * column, row * column.pow(2));
    /// ```
    pub fn random(label: impl Hash) -> Self {
        Self::random_with_scheme(label, Mersenne61)
    }
}

impl<S: RandomScheme> Residue<S> {
    /// As [`of`](Residue::of), under the given scheme, in O(n).
    pub fn with_scheme<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        symbols.as_ref().iter().collect()
    }

    /// As [`base_pow`](Residue::base_pow), under the given scheme, in O(1).
    #[inline]
    pub fn base_pow_with_scheme(exponent: i64, _scheme: S) -> Self {
        let key = match exponent {
            0.. => S::key(),
            _ => S::inverse_key(),
        };
        Self(match usize::try_from(exponent.unsigned_abs()) {
            Ok(steps) => key.pow(steps),
            Err(_) => raise::<S>(key.base(), exponent.unsigned_abs().into()),
        })
    }

    /// As [`ones`](Residue::ones), under the given scheme, in O(1).
    #[inline]
    pub fn ones_with_scheme(len: usize, _scheme: S) -> Self {
        let power_less_one = |len| Self(S::key().pow(len)) - Self::from(1);
        let factor = (S::tables().series_factor).get_or_init(|| power_less_one(1).inverse().0);
        power_less_one(len) * Self(*factor)
    }

    /// As [`random`](Residue::random), under the given scheme, in O(the label's size).
    pub fn random_with_scheme(label: impl Hash, _scheme: S) -> Self {
        Self(S::sample(("residue", Framed(label))))
    }

    /// The least non-negative remainder, in O(1). Two of them are packed as in a
    /// [`Digest`](crate::Digest).
    pub fn value(&self) -> S::Value {
        self.0
    }

    /// This times the base to the power `places`, in O(1).
    ///
    /// That appends so many zeros to a linear hash, so `left.shift(n) + right` joins two of them
    /// if `right` has n symbols.
    #[inline]
    #[must_use]
    pub fn shift(self, places: i64) -> Self {
        self * Self::base_pow_with_scheme(places, S::default())
    }

    /// This to the power `exponent`, in O(log exponent). Zero to the power 0 is 1.
    #[must_use]
    pub fn pow(self, exponent: u64) -> Self {
        Self(raise::<S>(self.0, exponent.into()))
    }

    /// The residue whose product with this is 1, in O(log p).
    ///
    /// # Panics
    ///
    /// If this is zero modulo a prime of the scheme. So does dividing by it.
    ///
    /// ```
    /// use polyroll::Residue;
    /// assert_eq!(Residue::new(3).inverse() * Residue::new(12), Residue::new(4));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn inverse(self) -> Self {
        let inverse = Self(raise::<S>(self.0, S::group_order() - 1));
        assert!(
            self * inverse == Self::from(1),
            "{self:?} has no inverse: it is zero modulo a prime of {:?}",
            S::default()
        );
        inverse
    }

    /// The linear hash with one more symbol at its end.
    #[inline]
    pub(crate) fn followed_by(self, symbol: impl Numeric) -> Self {
        Self(S::mul_add(self.0, S::key().base(), embed::<S>(symbol)))
    }
}

/// The residue of a symbol's numeric value.
#[inline]
fn embed<S: RandomScheme>(symbol: impl Numeric) -> S::Value {
    const RADIX: u64 = 1 << 24;
    let size = symbol.number().unsigned_abs() as u64;
    let digit = |place: u32| S::lift(size / RADIX.pow(place) % RADIX);
    let shift_in = |high, place| S::mul_add(high, S::lift(RADIX), digit(place));
    let magnitude = match size / RADIX {
        0 => digit(0),
        _ => shift_in(shift_in(digit(2), 1), 0),
    };
    match symbol.number() {
        0.. => magnitude,
        _ => S::sub(S::lift(0), magnitude),
    }
}

/// The residue of an integer, `char` or `bool`, in O(1).
impl<T: Symbol, S: RandomScheme> From<T> for Residue<S> {
    #[inline]
    fn from(number: T) -> Self {
        Self(embed::<S>(number))
    }
}

/// The linear hash of symbols, or of references to them, in O(1) each.
impl<T: Numeric, S: RandomScheme> FromIterator<T> for Residue<S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        symbols.into_iter().fold(Self::default(), Self::followed_by)
    }
}

impl<S: RandomScheme> Neg for Residue<S> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::default() - self
    }
}

impl<S: RandomScheme> Add for Residue<S> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(S::add(self.0, other.0))
    }
}

impl<S: RandomScheme> Sub for Residue<S> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(S::sub(self.0, other.0))
    }
}

impl<S: RandomScheme> Mul for Residue<S> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(S::mul(self.0, other.0))
    }
}

/// Multiplies by the [`inverse`](Residue::inverse), in O(log p). Panics if there is none.
impl<S: RandomScheme> Div for Residue<S> {
    type Output = Self;

    #[track_caller]
    fn div(self, other: Self) -> Self {
        Self(S::mul(self.0, other.inverse().0))
    }
}

impl<S: RandomScheme> AddAssign for Residue<S> {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<S: RandomScheme> SubAssign for Residue<S> {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl<S: RandomScheme> MulAssign for Residue<S> {
    #[inline]
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}

impl<S: RandomScheme> DivAssign for Residue<S> {
    #[track_caller]
    fn div_assign(&mut self, other: Self) {
        *self = *self / other;
    }
}

/// Adds residues, or references to them, in O(1) each.
impl<S: RandomScheme> Sum for Residue<S> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

impl<'a, S: RandomScheme> Sum<&'a Self> for Residue<S> {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.copied().sum()
    }
}

/// Multiplies residues, or references to them, in O(1) each.
impl<S: RandomScheme> Product for Residue<S> {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::from(1), Mul::mul)
    }
}

impl<'a, S: RandomScheme> Product<&'a Self> for Residue<S> {
    fn product<I: Iterator<Item = &'a Self>>(factors: I) -> Self {
        factors.copied().product()
    }
}
