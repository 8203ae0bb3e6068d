//! Lexicographic order and equality of slices, for sorting substrings without copying them.
//!
//! Use it to compare or sort substrings: O(log n) a comparison.
//!
//! A `Slice` is `Ord`, `Eq` and `Hash`, so it works with `<`, `min`, `sort_by_key`, `BTreeSet` and
//! `HashSet`, also across tables.
//!
//! ```
//! use polyroll::RollingHash;
//!
//! let text = RollingHash::new("banana");
//! let mut suffixes: Vec<usize> = (0..text.len()).collect();
//! suffixes.sort_by_key(|&i| text.slice(i..));
//! assert_eq!(suffixes, [5, 3, 1, 0, 4, 2]);
//! assert!(text.slice(..) < RollingHash::new("band").slice(..));
//! ```
//!
//! # Cost
//!
//! One LCP, so O(log LCP); O(1) to hash. To sort all suffixes, `suffix_array` is faster.
//!
//! # Collision bound
//!
//! That of one LCP: ε(2n) per comparison, about 2n / 2^61 by default. Hashes only find the first
//! difference; the order is that of the symbols themselves.
//!
//! # Limits
//!
//! Under `Fixed` or `Wrapping`, a prepared input makes the order inconsistent, and the standard
//! library's sorts may then panic. With a weak base, such as an even one under `Wrapping`, ordinary
//! text does that too.
//!
//! To compare with a range of a `Rope`, `DynamicHash` or `DequeHash`, take `table.view(range)` or
//! `slice.view()`.
// snippet-needs: lcp

use crate::rolling_hash::Slice;
use crate::scheme::{write_pair, Scheme};
use crate::symbol::Symbol;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// Lexicographic order, in O(log LCP).
impl<T: Symbol, S: Scheme> Ord for Slice<'_, T, S> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let common = self.lcp(*other);
        let next = |slice: &Self| slice.symbols[common..].first().copied();
        next(self).cmp(&next(other))
    }
}

impl<T: Symbol, S: Scheme> PartialOrd for Slice<'_, T, S> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Whether the symbols are the same, in O(1) if they are, else in O(log LCP).
impl<T: Symbol, S: Scheme> PartialEq for Slice<'_, T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.cmp(other).is_eq()
    }
}

impl<T: Symbol, S: Scheme> Eq for Slice<'_, T, S> {}

/// Hashes the digest, in O(1).
impl<T: Symbol, S: Scheme> Hash for Slice<'_, T, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Not by `digest`, which would bring all of `Digest` into the bundle of any LCP.
        let (len, key) = (self.len(), self.powers.key);
        let before = S::mul(self.hashes[0], key.pow(len));
        write_pair(S::sub(self.hashes[len], before), len as u64, state);
    }
}
