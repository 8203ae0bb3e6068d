//! A prefix table that gives the digest of any substring in O(1).
//!
//! Use it to test substrings for equality: O(1) a query.
//!
//! This is where to start. [`RollingHash::get`] tells whether two ranges are equal, and
//! [`RollingHash::slice`] gives views that have an LCP and sort lexicographically. An empty table
//! to push onto is `RollingHash::new("")`, or `RollingHash::<T>::default()` for symbols of type `T`.
//!
//! ```
//! use polyroll::{Digest, RollingHash};
//!
//! let mut text = RollingHash::new("abracad");
//! text.extend_from_slice("abra");
//! assert_eq!(text.get(..4), text.get(7..));
//! assert_eq!(text.get(4..7), Digest::of("cad"));
//! assert_eq!(text[4], b'c');
//! assert_eq!(text.slice(..).lcp(text.slice(7..)), 4);
//! ```
//!
//! # Cost
//!
//! O(n) to build, O(1) a digest, amortised O(1) an appended symbol. The table keeps a copy of the
//! symbols and one hash for each: 9 bytes per byte of text. All tables share one list of powers,
//! which takes 8 bytes for each symbol of the longest, up to 16 MiB.
//!
//! # Collision bound
//!
//! Two different ranges of length n have equal digests with probability at most the scheme's
//! ε(n): about n / 2^61 by default. Multiply by the number of pairs that you compare; a set of m
//! digests compares m(m − 1)/2.
//!
//! # Limits
//!
//! A `&str` is indexed by byte. To index by character, hash a `Vec<char>`.
// snippet-needs: lcp, compare

use crate::bounds::{ends, refuse_range, resolve};
use crate::powers::Powers;
use crate::vector::prefetch_ahead;
use crate::{digest::Digest, mersenne61::Mersenne61, scheme::Scheme, symbol::Symbol};
use std::fmt;
use std::ops::{Index, RangeBounds};

/// A sequence together with the hashes of all its prefixes.
#[derive(Clone)]
pub struct RollingHash<T = u8, S: Scheme = Mersenne61> {
    symbols: Vec<T>,
    /// The hash of each prefix, the empty one too.
    hashes: Vec<S::Value>,
    powers: Powers<S>,
}

impl<T: Symbol> RollingHash<T> {
    /// Builds the table of a string (by byte), slice, array or `Vec` under [`Mersenne61`], in O(n).
    ///
    /// ```
    /// let numbers = polyroll::RollingHash::new(&[-1_i64, 7, -1]);
    /// assert_eq!(numbers.get(..1), numbers.get(2..));
    /// ```
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> RollingHash<T, S> {
    /// Builds the table under the given scheme, in O(n).
    ///
    /// ```
    /// use polyroll::{Fixed, RollingHash};
    /// let digits = RollingHash::with_scheme(&[1, 2, 3, 4], Fixed::<10, 1009>);
    /// assert_eq!(digits.get(1..).value(), 234);
    /// ```
    pub fn with_scheme(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        Self::from_vec(symbols.as_ref().to_vec())
    }

    fn from_vec(symbols: Vec<T>) -> Self {
        let powers = Powers::up_to(symbols.len());
        let key = powers.key;
        let (base, square) = (key.base(), key.pow(2));
        let (mut hash, n) = (S::lift(0), symbols.len());
        // Not `vec![0; n + 1]`: for the many small tables of a program, `calloc` is the slower call.
        let mut hashes = Vec::with_capacity(n.max(3) + 1);
        hashes.resize(n + 1, hash);
        // Two symbols a step, so that only one multiplication in three waits for the one before.
        for (pair, out) in symbols.chunks_exact(2).zip(hashes[1..].chunks_exact_mut(2)) {
            let [a, b] = [0, 1].map(|i| key.symbol(pair[i]));
            out[0] = S::mul_add(hash, base, a);
            hash = S::mul_add(hash, square, S::mul_add(a, base, b));
            out[1] = hash;
        }
        if n % 2 == 1 {
            hashes[n] = S::mul_add(hash, base, key.symbol(symbols[n - 1]));
        }
        Self {
            symbols,
            hashes,
            powers,
        }
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// The symbols, in O(1).
    pub fn symbols(&self) -> &[T] {
        &self.symbols
    }

    /// The digest of the symbols in `range`, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    ///
    /// ```
    /// let text = polyroll::RollingHash::new("banana");
    /// assert_eq!(text.get(1..4), text.get(3..=5));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        self.whole().get(range)
    }

    /// A view of the symbols in `range`, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    ///
    /// ```
    /// let text = polyroll::RollingHash::new("banana");
    /// assert!(text.slice(3..) < text.slice(1..));
    /// ```
    #[inline]
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Slice<'_, T, S> {
        self.whole().slice(range)
    }

    /// The digests of all windows of `len` symbols, from left to right, in O(1) each.
    ///
    /// There are none if the table is too short,
    /// and n + 1 empty ones if `len` is 0.
    ///
    /// ```
    /// let text = polyroll::RollingHash::new("banana");
    /// assert_eq!(text.windows(3).filter(|&window| window == text.get(3..)).count(), 2);
    /// ```
    #[inline]
    pub fn windows(
        &self,
        len: usize,
    ) -> impl DoubleEndedIterator<Item = Digest<S>> + ExactSizeIterator + Clone + '_ {
        self.whole().windows(len)
    }

    fn whole(&self) -> Slice<'_, T, S> {
        Slice {
            symbols: &self.symbols,
            hashes: &self.hashes,
            powers: self.powers,
        }
    }

    /// Appends a symbol, in amortised O(1).
    ///
    /// ```
    /// let mut text = polyroll::RollingHash::new("ab");
    /// text.push(b'a');
    /// assert_eq!(text.get(..1), text.get(2..));
    /// assert_eq!(text.pop(), Some(b'a'));
    /// ```
    #[inline]
    pub fn push(&mut self, symbol: T) {
        if self.hashes.len() == self.powers.list.len() {
            self.powers = Powers::up_to(self.hashes.len());
        }
        let hash = self.powers.key.append(self.hashes[self.len()], symbol);
        self.hashes.push(hash);
        self.symbols.push(symbol);
    }

    /// Appends a string (by byte), slice, array or `Vec`, in amortised O(1) a symbol.
    pub fn extend_from_slice(&mut self, symbols: &(impl AsRef<[T]> + ?Sized)) {
        self.extend(symbols.as_ref());
    }

    /// Removes the last symbol and returns it, in O(1).
    pub fn pop(&mut self) -> Option<T> {
        let symbol = self.symbols.pop()?;
        self.hashes.pop();
        Some(symbol)
    }

    /// Keeps at most the first `len` symbols, in O(1).
    pub fn truncate(&mut self, len: usize) {
        self.symbols.truncate(len);
        self.hashes.truncate(self.len() + 1);
    }
}

impl<T: Symbol, S: Scheme> Default for RollingHash<T, S> {
    fn default() -> Self {
        Self::from_vec(Vec::new())
    }
}

impl<T: Symbol, S: Scheme> FromIterator<T> for RollingHash<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self::from_vec(Vec::from_iter(symbols))
    }
}

impl<T: Symbol, S: Scheme> Extend<T> for RollingHash<T, S> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        symbols.into_iter().for_each(|symbol| self.push(symbol));
    }
}

impl<'a, T: Symbol, S: Scheme> Extend<&'a T> for RollingHash<T, S> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, symbols: I) {
        self.extend(symbols.into_iter().copied());
    }
}

/// The symbol at an index, in O(1). Panics if there is none.
impl<T: Symbol, S: Scheme> Index<usize> for RollingHash<T, S> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        &self.symbols[index]
    }
}

impl<T: Symbol, S: Scheme> fmt::Debug for RollingHash<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.fmt(f)
    }
}

/// A `Copy` view of a range of a [`RollingHash`], made by [`RollingHash::slice`].
///
/// Slices compare lexicographically, also across tables, and indices count from the slice's start.
///
/// ```
/// let text = polyroll::RollingHash::new("banana");
/// let nana = text.slice(2..);
/// assert_eq!(nana.symbols(), b"nana");
/// assert_eq!(nana.slice(..2), nana.slice(2..));
/// assert_eq!(nana.digest(), text.get(2..));
/// ```
#[derive(Clone, Copy)]
pub struct Slice<'a, T = u8, S: Scheme = Mersenne61> {
    pub(crate) symbols: &'a [T],
    /// The hash of each prefix, the empty one too. They include what precedes the slice, which cancels.
    pub(crate) hashes: &'a [S::Value],
    pub(crate) powers: Powers<S>,
}

impl<'a, T: Symbol, S: Scheme> Slice<'a, T, S> {
    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// The symbols, in O(1).
    pub fn symbols(&self) -> &'a [T] {
        self.symbols
    }

    /// The digest of the whole slice, in O(1).
    #[inline]
    pub fn digest(&self) -> Digest<S> {
        self.get(..)
    }

    /// The digest of `range` within the slice, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or reaches past the slice.
    #[inline(always)]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        // The check is against the hashes' length, so that indexing them needs no other.
        let (start, end) = ends(range, self.hashes.len() - 1);
        if start > end || end >= self.hashes.len() {
            refuse_range(start, end, self.hashes.len() - 1);
        }
        let len = end - start;
        let power = self.powers.at(len);
        let value = S::mul_sub(self.hashes[start], power, self.hashes[end]);
        Digest { value, len }
    }

    /// A view of `range` within the slice, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or reaches past the slice.
    #[inline]
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        let (start, end) = resolve(range, self.len());
        Self {
            symbols: &self.symbols[start..end],
            hashes: &self.hashes[start..=end],
            ..*self
        }
    }

    /// The digests of all windows of `len` symbols within the slice, in O(1) each.
    #[inline]
    pub fn windows(
        self,
        len: usize,
    ) -> impl DoubleEndedIterator<Item = Digest<S>> + ExactSizeIterator + Clone + 'a {
        let (power, later) = (self.powers.at(len), self.hashes.get(len..));
        let pairs = self.hashes.iter().zip(later.unwrap_or_default());
        pairs.map(move |(before, whole)| {
            prefetch_ahead(whole);
            let value = S::mul_sub(*before, power, *whole);
            Digest { value, len }
        })
    }
}

/// The symbol at an index within the slice, in O(1). Panics if there is none.
impl<T: Symbol, S: Scheme> Index<usize> for Slice<'_, T, S> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        &self.symbols[index]
    }
}

impl<T: Symbol, S: Scheme> fmt::Debug for Slice<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.fmt(f)
    }
}
