//! A hash that ignores order, for multisets that change and for anagram tests on ranges.
//!
//! Use it to test for anagrams, or hash a multiset: O(1).
//!
//! Each symbol gets a keyed pseudo-random residue, and a multiset hashes to the sum of those. The
//! residues follow no pattern, so {1, 4} and {2, 3} differ, and so do sets that cancel under XOR.
//! `MultisetDigest::new()` is the empty multiset, and `MultisetHash::new("")` an empty table.
//!
//! ```
//! use polyroll::{MultisetDigest, MultisetHash};
//!
//! let text = MultisetHash::new("listen silent");
//! assert!(text.is_anagram(..6, 7..));
//!
//! let mut letters = text.get(..6);
//! letters.remove(b'l');
//! letters.insert_many(b'e', 2);
//! assert_eq!(letters, MultisetDigest::of("seen") + MultisetDigest::of("tie"));
//! ```
//!
//! # Cost
//!
//! O(1) for every operation. A symbol costs two products for every ten bits after its first ten,
//! and the first use draws random factors for 0.3 ms. The table takes O(n) to build, and stores one
//! hash a symbol.
//!
//! # Collision bound
//!
//! Multisets of different sizes are never equal. Others collide with probability about ε(1),
//! **whatever their size**: 2^−61 by default, and 10⁻¹⁸ under `DoubleMod`.
//!
//! Each 10-bit digit of a symbol picks a random factor, and the residue is the product of those plus
//! the same from a second draw. So the difference of two hashes is linear in the lowest digit's
//! factors, and uniform unless their coefficients all vanish. Take one digit on whose symbols the
//! multisets differ: its coefficient is a non-zero polynomial of degree at most 6 in the other
//! factors, and vanishes in both draws with probability at most ε(6)².
//!
//! # Limits
//!
//! Random schemes only. A size must fit in `i64`; past that, operations panic. The bound needs a
//! symbol whose two multiplicities differ by less than the modulus, which is 2.3·10^18 by default
//! but 10^9 under `DoubleMod`. A hash cannot tell whether a symbol is present: removing an absent
//! one makes its multiplicity negative, and inserting it again undoes that.

use crate::bounds::resolve;
use crate::mersenne61::Mersenne61;
use crate::scheme::{is_pair_less, write_pair, Factors, RandomScheme};
use crate::symbol::{Numeric, Symbol};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, RangeBounds, Sub, SubAssign};

/// The hash and size of a multiset, whose multiplicities may be negative. The default is empty.
///
/// `+` is [`union`](Self::union), `-` is [`difference`](Self::difference), and `-digest` negates
/// every multiplicity. Its order is arbitrary. It does not mix with the digest of a sequence:
///
/// ```compile_fail,E0308
/// let _ = polyroll::MultisetDigest::of("a") == polyroll::Digest::of("a");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MultisetDigest<S: RandomScheme = Mersenne61> {
    value: S::Value,
    size: i64,
}

impl MultisetDigest {
    /// The empty multiset under [`Mersenne61`], in O(1). For another scheme `S`, use
    /// `MultisetDigest::<S>::default()`.
    ///
    /// ```
    /// let mut seen = polyroll::MultisetDigest::new();
    /// seen.insert('a');
    /// assert!((seen + -seen).is_empty());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Hashes a string (by byte), slice, array or `Vec` under [`Mersenne61`], in O(n).
    #[inline]
    pub fn of<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<S: RandomScheme> MultisetDigest<S> {
    /// Hashes the symbols under the given scheme, in O(n).
    #[inline]
    pub fn with_scheme<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        symbols.as_ref().iter().collect()
    }

    /// The hash as an integer, in O(1).
    pub fn value(&self) -> S::Value {
        self.value
    }

    /// The sum of the multiplicities, in O(1). It is negative if more was removed than inserted.
    pub fn size(&self) -> i64 {
        self.size
    }

    /// Whether every multiplicity is zero, in O(1).
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Raises the multiplicity of `symbol` by one, in O(1).
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, symbol: impl Symbol) {
        *self += Self::single(symbol);
    }

    /// Lowers the multiplicity of `symbol` by one, below zero if it is absent, in O(1).
    ///
    /// ```
    /// let mut owed = polyroll::MultisetDigest::of("a");
    /// owed.remove('b');
    /// assert!(owed.size() == 0 && !owed.is_empty());
    /// owed.insert('b');
    /// assert_eq!(owed, polyroll::MultisetDigest::of("a"));
    /// ```
    #[inline]
    #[track_caller]
    pub fn remove(&mut self, symbol: impl Symbol) {
        *self -= Self::single(symbol);
    }

    /// Raises the multiplicity of `symbol` by `count`, in O(1).
    ///
    /// # Panics
    ///
    /// If the size overflows `i64`, as with every operation here.
    #[track_caller]
    pub fn insert_many(&mut self, symbol: impl Symbol, count: usize) {
        *self += Self::single(symbol).repeat(count);
    }

    /// Lowers the multiplicity of `symbol` by `count`, below zero if need be, in O(1).
    #[track_caller]
    pub fn remove_many(&mut self, symbol: impl Symbol, count: usize) {
        *self -= Self::single(symbol).repeat(count);
    }

    /// Adds the multiplicities of two multisets, in O(1): {a} and {a} give {a, a}.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn union(self, other: Self) -> Self {
        let Some(size) = self.size.checked_add(other.size) else {
            refuse_size(self.size as i128 + other.size as i128);
        };
        let value = S::add(self.value, other.value);
        Self { value, size }
    }

    /// Subtracts the multiplicities of `other`, below zero where it has more, in O(1).
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn difference(self, other: Self) -> Self {
        let Some(size) = self.size.checked_sub(other.size) else {
            refuse_size(self.size as i128 - other.size as i128);
        };
        let value = S::sub(self.value, other.value);
        Self { value, size }
    }

    /// Multiplies every multiplicity by `count`, in O(1).
    ///
    /// ```
    /// use polyroll::MultisetDigest;
    /// assert_eq!(MultisetDigest::of("ab").repeat(2), MultisetDigest::of("abba"));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn repeat(self, count: usize) -> Self {
        let digits = [48, 24, 0].map(|shift| S::lift((count as u64 >> shift) % (1 << 24)));
        let shift_in = |high, digit| S::mul_add(high, S::lift(1 << 24), digit);
        let factor = digits.into_iter().fold(S::lift(0), shift_in);
        let (value, size) = (
            S::mul(self.value, factor),
            self.size as i128 * count as i128,
        );
        let Ok(size) = i64::try_from(size) else {
            refuse_size(size);
        };
        Self { value, size }
    }

    #[inline(always)]
    fn single(symbol: impl Numeric) -> Self {
        let value = residue::<S>(all_factors::<S>(), symbol);
        Self { value, size: 1 }
    }
}

#[cold]
#[track_caller]
fn refuse_size(size: i128) -> ! {
    panic!("a multiset of size {size} overflows i64")
}

#[inline]
fn all_factors<S: RandomScheme>() -> &'static Factors<S::Value> {
    S::tables().multiset_factors.get_or_init(draw_factors::<S>)
}

/// A symbol's residue, as "Collision bound" describes it.
#[inline(always)]
fn residue<S: RandomScheme>(rows: &Factors<S::Value>, symbol: impl Numeric) -> S::Value {
    let size = symbol.number().unsigned_abs() as u64;
    let factors = |row: usize, digits: u64| rows[row][digits as usize % 1024];
    let (a, b) = factors(usize::from(symbol.number() < 0), size);
    if size < 1024 {
        return S::add(a, b);
    }
    let (mut x, mut y) = factors(2, size >> 10);
    let (mut row, mut rest) = (3, size >> 20);
    while rest > 0 {
        let (u, v) = factors(row, rest);
        (x, y, row, rest) = (S::mul(x, u), S::mul(y, v), row + 1, rest >> 10);
    }
    S::mul_add(a, x, S::mul(b, y))
}

/// Two rows for the lowest digit, one for each sign, and then a row for each higher digit. A higher
/// digit of 0 has the factor 1, so that leading zeros can be skipped.
fn draw_factors<S: RandomScheme>() -> Box<Factors<S::Value>> {
    let factor = |row: usize, digit: usize, draw: usize| match row >= 2 && digit == 0 {
        true => S::lift(1),
        false => S::sample((b'm', (row << 11 | digit << 1 | draw) as u16)),
    };
    let row = |row| std::array::from_fn(|digit| (factor(row, digit, 0), factor(row, digit, 1)));
    let rows = Vec::from_iter((0..8).map(row));
    rows.try_into().expect("there are 8 rows")
}

impl<S: RandomScheme> Ord for MultisetDigest<S> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.value, self.size).cmp(&(other.value, other.size))
    }
}

impl<S: RandomScheme> PartialOrd for MultisetDigest<S> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn lt(&self, other: &Self) -> bool {
        let pair = |digest: &Self| (digest.value, digest.size as u64 ^ 1 << 63);
        is_pair_less(pair(self), pair(other))
    }
}

impl<S: RandomScheme> Hash for MultisetDigest<S> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        write_pair(self.value, self.size as u64, state);
    }
}

impl<S: RandomScheme> Add for MultisetDigest<S> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn add(self, other: Self) -> Self {
        self.union(other)
    }
}

impl<S: RandomScheme> Sub for MultisetDigest<S> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn sub(self, other: Self) -> Self {
        self.difference(other)
    }
}

impl<S: RandomScheme> Neg for MultisetDigest<S> {
    type Output = Self;

    #[track_caller]
    fn neg(self) -> Self {
        Self::default().difference(self)
    }
}

impl<S: RandomScheme> AddAssign for MultisetDigest<S> {
    #[inline]
    #[track_caller]
    fn add_assign(&mut self, other: Self) {
        *self = self.union(other);
    }
}

impl<S: RandomScheme> SubAssign for MultisetDigest<S> {
    #[inline]
    #[track_caller]
    fn sub_assign(&mut self, other: Self) {
        *self = self.difference(other);
    }
}

/// The union of digests, or of references to them, in O(1) each.
impl<S: RandomScheme> Sum for MultisetDigest<S> {
    fn sum<I: Iterator<Item = Self>>(digests: I) -> Self {
        digests.fold(Self::default(), Self::union)
    }
}

impl<'a, S: RandomScheme> Sum<&'a Self> for MultisetDigest<S> {
    fn sum<I: Iterator<Item = &'a Self>>(digests: I) -> Self {
        digests.copied().sum()
    }
}

/// Inserts symbols, or references to them, in O(1) each.
impl<T: Numeric, S: RandomScheme> Extend<T> for MultisetDigest<S> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        *self += Self::from_iter(symbols);
    }
}

/// Hashes symbols, or references to them, in O(1) each.
impl<T: Numeric, S: RandomScheme> FromIterator<T> for MultisetDigest<S> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        symbols.into_iter().map(Self::single).sum()
    }
}

/// A prefix table that gives the multiset of any range of a sequence.
#[derive(Clone, Debug)]
pub struct MultisetHash<S: RandomScheme = Mersenne61> {
    sums: Vec<S::Value>,
}

impl MultisetHash {
    /// Builds the table under [`Mersenne61`], in O(n).
    pub fn new<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<S: RandomScheme> MultisetHash<S> {
    /// Builds the table under the given scheme, in O(n).
    pub fn with_scheme<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        symbols.as_ref().iter().collect()
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.sums.len() - 1
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Appends a symbol, in amortised O(1).
    pub fn push(&mut self, symbol: impl Symbol) {
        self.extend([symbol]);
    }

    /// The digest of the symbols in `range`, in any order, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    #[inline]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> MultisetDigest<S> {
        let (start, end) = resolve(range, self.len());
        let (value, size) = (
            S::sub(self.sums[end], self.sums[start]),
            (end - start) as i64,
        );
        MultisetDigest { value, size }
    }

    /// Whether one range is a rearrangement of the other, in O(1). Across tables, compare digests.
    ///
    /// # Panics
    ///
    /// If a range is reversed or out of bounds.
    #[inline]
    #[track_caller]
    pub fn is_anagram(&self, a: impl RangeBounds<usize>, b: impl RangeBounds<usize>) -> bool {
        self.get(a) == self.get(b)
    }
}

impl<S: RandomScheme> Default for MultisetHash<S> {
    fn default() -> Self {
        let sums = vec![S::lift(0)];
        Self { sums }
    }
}

/// Appends symbols, or references to them, in O(1) each.
impl<T: Numeric, S: RandomScheme> Extend<T> for MultisetHash<S> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        let (mut sum, rows) = (self.sums[self.len()], all_factors::<S>());
        self.sums.extend(symbols.into_iter().map(move |symbol| {
            sum = S::add(sum, residue::<S>(rows, symbol));
            sum
        }));
    }
}

/// Builds the table of symbols, or of references to them, in O(1) each.
impl<T: Numeric, S: RandomScheme> FromIterator<T> for MultisetHash<S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        let mut table = Self::default();
        table.extend(symbols);
        table
    }
}
