//! The LCP and order of two sequences that are each a few slices joined, without building them.
//!
//! Use it to compare concatenations, rotations or deletions: one LCP a slice.
//!
//! ```
//! use polyroll::{compare_joined, lcp_joined, RollingHash};
//!
//! let text = RollingHash::new("abracadabra");
//! let rotation = |i: usize| [text.slice(i..), text.slice(..i)];
//! assert_eq!(lcp_joined(&rotation(0), &rotation(7)), 4);
//! let least = (0..11).min_by(|&i, &j| compare_joined(&rotation(i), &rotation(j)));
//! assert_eq!(least, Some(10));
//! ```
//!
//! # Cost
//!
//! With k slices on both sides together, O(k + log answer): equal parts take one test each, and
//! only the part with the first difference is searched.
//!
//! # Collision bound
//!
//! Parts that are equal always pass. So a result is wrong only if the one LCP that meets the first
//! difference is: ε(2n) for slices of at most n symbols, about 2n / 2^61 by default.
//!
//! # Limits
//!
//! The slices may be empty and may come from different tables, with one symbol type and scheme.
//! Under `Fixed` or `Wrapping`, a collision makes an LCP too large and the order inconsistent.
// snippet-needs: lcp

use crate::{rolling_hash::Slice, scheme::Scheme, symbol::Symbol};
use std::cmp::Ordering;

/// The length of the longest common prefix of two lists of slices, each read as one sequence, in
/// O(slices + log answer).
///
/// ```
/// let text = polyroll::RollingHash::new("banana");
/// let without_b = [text.slice(1..3), text.slice(3..)];
/// assert_eq!(polyroll::lcp_joined(&without_b, &[text.slice(3..)]), 3);
/// ```
#[inline]
pub fn lcp_joined<T: Symbol, S: Scheme>(
    left: &[Slice<'_, T, S>],
    right: &[Slice<'_, T, S>],
) -> usize {
    first_difference(left, right).0
}

/// The lexicographic order of two lists of slices, each read as one sequence, in
/// O(slices + log LCP).
///
/// ```
/// let text = polyroll::RollingHash::new("banana");
/// let (a, b) = (text.slice(..1), text.slice(..2));
/// assert!(polyroll::compare_joined(&[b, a], &[a, b]).is_lt()); // "bab" and "bba"
/// ```
#[inline]
pub fn compare_joined<T: Symbol, S: Scheme>(
    left: &[Slice<'_, T, S>],
    right: &[Slice<'_, T, S>],
) -> Ordering {
    first_difference(left, right).1
}

/// The LCP and the order of two sequences of slices.
#[inline]
fn first_difference<T: Symbol, S: Scheme>(
    left: &[Slice<'_, T, S>],
    right: &[Slice<'_, T, S>],
) -> (usize, Ordering) {
    let mut left = left.iter().copied().filter(|slice| !slice.is_empty());
    let mut right = right.iter().copied().filter(|slice| !slice.is_empty());
    let (mut next, mut common) = ((left.next(), right.next()), 0);
    while let (Some(a), Some(b)) = next {
        let len = a.lcp(b);
        common += len;
        next = match (a.symbols().get(len), b.symbols().get(len)) {
            (Some(x), Some(y)) => return (common, x.cmp(y)),
            (Some(_), None) => (Some(a.slice(len..)), right.next()),
            (None, Some(_)) => (left.next(), Some(b.slice(len..))),
            (None, None) => (left.next(), right.next()),
        };
    }
    (common, next.0.is_some().cmp(&next.1.is_some()))
}
