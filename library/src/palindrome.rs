//! Whether a range is a palindrome, the digest of a range reversed, and the longest at each centre.
//!
//! Use it to test for palindromes, or find the longest: O(1) a test.
//!
//! The tables are built once, from a whole sequence; `Palindromes::new("")` gives empty ones.
//!
//! ```
//! use polyroll::{Digest, Palindromes};
//!
//! let text = Palindromes::new("abacaba!");
//! assert!(text.is_palindrome(..7));
//! assert_eq!(text.get_reversed(1..4), Digest::of("cab"));
//! assert_eq!(text.longest(), 0..7);
//! assert!(Palindromes::new("aab").lengths().eq([1, 2, 1, 0, 1]));
//! ```
//!
//! # Cost
//!
//! O(n) to build two prefix tables. O(1) for a test or a digest. The longest palindrome at a
//! centre is one LCP: O(1) if it is short or reaches an end of the text, else O(log answer).
//!
//! # Collision bound
//!
//! A palindrome is never missed. Another range of length n passes for one with probability at most
//! ε(n), about n / 2^61 by default; the same bound holds for the answer at each centre.
//!
//! # Limits
//!
//! A `&str` is reversed by byte, so hash a `Vec<char>` for text beyond ASCII. For a sequence that
//! changes, use `dynamic` or `rope`.
// snippet-needs: lcp, compare

use crate::bounds::resolve;
use crate::digest::Digest;
use crate::mersenne61::Mersenne61;
use crate::rolling_hash::{RollingHash, Slice};
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::fmt;
use std::ops::{Range, RangeBounds};

/// The prefix tables of a sequence and of its reverse.
#[derive(Clone)]
pub struct Palindromes<T = u8, S: Scheme = Mersenne61> {
    forward: RollingHash<T, S>,
    backward: RollingHash<T, S>,
}

impl<T: Symbol> Palindromes<T> {
    /// Builds the tables under [`Mersenne61`], in O(n).
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> Palindromes<T, S> {
    /// Builds the tables under the given scheme, in O(n).
    pub fn with_scheme(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        symbols.as_ref().iter().copied().collect()
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.forward.len()
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.forward.is_empty()
    }

    /// The prefix table of the sequence as it was given, in O(1).
    pub fn as_rolling_hash(&self) -> &RollingHash<T, S> {
        &self.forward
    }

    /// The digest of `range`, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds, as with every range here.
    #[inline(always)]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        self.forward.get(range)
    }

    /// A view of `range`, for LCPs and lexicographic order, in O(1).
    ///
    /// ```
    /// let text = polyroll::Palindromes::new("abacaba");
    /// assert_eq!(text.slice(..).lcp(text.slice(4..)), 3);
    /// ```
    #[inline]
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Slice<'_, T, S> {
        self.forward.slice(range)
    }

    /// The digest of `range` read from right to left, in O(1).
    ///
    /// ```
    /// let text = polyroll::Palindromes::new("stop pots");
    /// assert_eq!(text.get_reversed(..4), text.get(5..));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn get_reversed(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (start, end) = resolve(range, self.len());
        self.backward.get(self.len() - end..self.len() - start)
    }

    /// Whether `range` reads the same in both directions, in O(1). An empty range does.
    #[inline(always)]
    #[track_caller]
    pub fn is_palindrome(&self, range: impl RangeBounds<usize>) -> bool {
        let (start, end) = resolve(range, self.len());
        self.get(start..end) == self.get_reversed(start..end)
    }

    /// The longest palindrome at `center`, in O(log answer).
    ///
    /// Centre `2 * i` is symbol `i`, and centre `2 * i + 1` is the gap after it, where the result
    /// may be empty.
    ///
    /// # Panics
    ///
    /// Unless `center` is one of the 2n − 1 centres.
    ///
    /// ```
    /// let text = polyroll::Palindromes::new("abba");
    /// assert_eq!(text.longest_at(2), 1..2);
    /// assert_eq!(text.longest_at(3), 0..4);
    /// ```
    #[inline]
    #[track_caller]
    pub fn longest_at(&self, center: usize) -> Range<usize> {
        let len = self.len();
        assert!(
            center < self.centers().end,
            "centre {center} is not valid for length {len}, whose centres are {:?}",
            self.centers()
        );
        let (start, end) = (center.div_ceil(2), center / 2 + 1);
        let radius = self
            .forward
            .slice(end..)
            .lcp(self.backward.slice(len - start..));
        start - radius..end + radius
    }

    /// The length of the longest palindrome at each of the 2n − 1 centres, in O(n log n).
    pub fn lengths(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + '_ {
        self.centers().map(|center| self.longest_at(center).len())
    }

    /// The first of the longest palindromes, in O(n). It is empty only if the sequence is.
    pub fn longest(&self) -> Range<usize> {
        let mut best = 0..0;
        // Each further symbol lengthens the record by two at most.
        for end in 1..=self.len() {
            let starts = end.saturating_sub(best.len() + 2)..end - best.len();
            if let Some(start) = starts.into_iter().find(|&i| self.is_palindrome(i..end)) {
                best = start..end;
            }
        }
        best
    }

    fn centers(&self) -> Range<usize> {
        0..(2 * self.len()).saturating_sub(1)
    }
}

impl<T: Symbol, S: Scheme> FromIterator<T> for Palindromes<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        let forward = RollingHash::from_iter(symbols);
        let backward = forward.symbols().iter().rev().copied().collect();
        Self { forward, backward }
    }
}

impl<T: Symbol, S: Scheme> fmt::Debug for Palindromes<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.forward.fmt(f)
    }
}
