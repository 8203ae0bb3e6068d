//! A borrowed range of a prefix table.
// snippet-internal

use crate::bounds::resolve;
use crate::digest::Digest;
use crate::mersenne61::Mersenne61;
use crate::rolling_hash::RollingHash;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::{fmt, ops::RangeBounds};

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
    pub(crate) table: &'a RollingHash<T, S>,
    pub(crate) start: usize,
    pub(crate) symbols: &'a [T],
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
    #[inline]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (start, end) = resolve(range, self.len());
        self.table.get(self.start + start..self.start + end)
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
        self.table.slice(self.start + start..self.start + end)
    }

    /// The hash of the table's symbols up to the slice's `index`.
    #[inline]
    pub(crate) fn prefix(&self, index: usize) -> S::Value {
        self.table.prefixes[self.start + index]
    }
}

impl<T: Symbol, S: Scheme> fmt::Debug for Slice<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.fmt(f)
    }
}
