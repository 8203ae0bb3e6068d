//! A borrowed range of a prefix table.
// snippet-internal
// snippet-needs: rolling_hash

use crate::bounds::{ends, resolve};
use crate::{digest::Digest, key::Key, mersenne61::Mersenne61, scheme::Scheme, symbol::Symbol};
use std::{fmt, ops::RangeBounds};

/// A `Copy` view of a range of a [`RollingHash`](crate::RollingHash), made by its `slice`.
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
    /// One more than there are symbols. They include what precedes the slice, which cancels.
    pub(crate) prefixes: &'a [S::Value],
    pub(crate) key: &'static Key<S>,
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
        // Taking the length from `prefixes` lets the compiler drop the checks on its indices.
        let total = self.prefixes[1..].len();
        let (start, end) = ends(range, total);
        // Ahead of the range check, so that a loop over windows of one length computes it once.
        let len = end.wrapping_sub(start);
        let power = self.key.pow(len);
        resolve(start..end, total);
        let value = S::mul_sub(self.prefixes[start], power, self.prefixes[end]);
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
            prefixes: &self.prefixes[start..=end],
            ..*self
        }
    }
}

impl<T: Symbol, S: Scheme> fmt::Debug for Slice<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.fmt(f)
    }
}
