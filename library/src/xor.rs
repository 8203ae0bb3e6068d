//! A prefix table over GF(2^64), whose digests and slices XOR as their ranges do.
//!
//! Use it to compare the XOR of ranges with another range: O(1) for equality.
//!
//! `^` on two digests of one length gives the digest of the sequences XORed symbol by symbol. On
//! two slices it gives a view with an LCP and an order. An empty table to push onto is
//! `XorHash::<u64>::default()`, and the empty digest is `Digest::<Gf64>::default()`.
//!
//! ```
//! use polyroll::{Digest, Gf64, XorHash};
//!
//! let words = XorHash::new(&[1_u64, 2, 3, 1]);
//! assert_eq!(words.get(0..2) ^ words.get(1..3), words.get(2..4));
//! assert_eq!(words.get(..2) ^ words.get(..2), Digest::with_scheme(&[0, 0], Gf64));
//! assert!(words.slice(0..2) ^ words.slice(2..4) < words.slice(1..4));
//! ```
//!
//! # Cost
//!
//! O(n) to build, O(1) a digest or an XOR, and O(log answer) an LCP or a comparison. The table
//! keeps the symbols and 8 bytes for each. A multiplication is one instruction and a few shifts on
//! x86-64, and 25 integer multiplications elsewhere.
//!
//! # Collision bound
//!
//! A sequence of n symbols hashes to xⁿ + 1 + Σ sᵢ·xⁿ⁻¹⁻ⁱ for a random x, where a negative symbol's
//! sign counts as a second random element. So two different sequences of at most n symbols differ by
//! a non-zero polynomial of degree at most n, over a field of 2^64 elements. They collide with
//! probability at most about **ε(n) = n / 2^64**, and an LCP or a comparison fails with at most
//! ε(2n). Thue–Morse words, which break arithmetic modulo 2^64, do no harm.
//!
//! # Limits
//!
//! Both sides of `^` must have one length. Slices of `char` have no `^`, as `char` has none. The
//! input must not depend on the key.
// snippet-needs: gf64, xor_slice

use crate::digest::Digest;
use crate::gf64::Gf64;
use crate::rolling_hash::{RollingHash, Slice};
use crate::symbol::Symbol;
use crate::xor_slice::XorSlice;
use std::fmt;
use std::ops::{Index, RangeBounds};

/// A sequence together with the hashes of all its prefixes under [`Gf64`].
#[derive(Clone)]
pub struct XorHash<T = u64>(RollingHash<T, Gf64>);

impl<T: Symbol> XorHash<T> {
    /// Builds the table of a string (by byte), slice, array or `Vec`, in O(n).
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self(RollingHash::with_scheme(symbols, Gf64))
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The symbols, in O(1).
    pub fn symbols(&self) -> &[T] {
        self.0.symbols()
    }

    /// The digest of the symbols in `range`, which has `^` as well as `+`, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    #[inline]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<Gf64> {
        self.0.get(range)
    }

    /// A view of the symbols in `range`, to XOR with other views and compare, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> XorSlice<Slice<'_, T, Gf64>> {
        XorSlice(self.0.slice(range))
    }

    /// Appends a symbol, in amortised O(1).
    pub fn push(&mut self, symbol: T) {
        self.0.push(symbol);
    }

    /// Appends a string (by byte), slice, array or `Vec`, in amortised O(1) a symbol.
    pub fn extend_from_slice(&mut self, symbols: &(impl AsRef<[T]> + ?Sized)) {
        self.0.extend_from_slice(symbols);
    }

    /// Removes the last symbol and returns it, in O(1).
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    /// Keeps at most the first `len` symbols, in O(1).
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }
}

impl<T: Symbol> Default for XorHash<T> {
    fn default() -> Self {
        Self(RollingHash::default())
    }
}

impl<T: Symbol> FromIterator<T> for XorHash<T> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self(RollingHash::from_iter(symbols))
    }
}

impl<T: Symbol> Extend<T> for XorHash<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        self.0.extend(symbols);
    }
}

impl<'a, T: Symbol> Extend<&'a T> for XorHash<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, symbols: I) {
        self.0.extend(symbols);
    }
}

/// The symbol at an index, in O(1). Panics if there is none.
impl<T: Symbol> Index<usize> for XorHash<T> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        &self.0[index]
    }
}

impl<T: Symbol> fmt::Debug for XorHash<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
