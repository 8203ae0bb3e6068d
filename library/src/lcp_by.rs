//! The longest common prefix of two sequences that you hash yourself, such as in a segment tree.
//!
//! Use it to find an LCP from your own prefix digests: O(log answer) calls.
//!
//! ```
//! use polyroll::{lcp_by, Digest};
//!
//! // The sequences (ab)^500 and (ab)^300 c^400, never spelt out.
//! let ab = |len: usize| Digest::of("ab").repeat(len / 2) + Digest::of("a").repeat(len % 2);
//! let abc = |len: usize| ab(len.min(600)) + Digest::of("c").repeat(len.saturating_sub(600));
//! assert_eq!(lcp_by(1000, ab, abc), 600);
//! ```
//!
//! # Cost
//!
//! It tests the whole length, then an eighth of it or less, and gallops from 1 only if that fails
//! too. That is at most 4/3·log₂ answer + 6 tests, and for a long answer two more than plain
//! bisection. A test calls each closure once.
//!
//! # Collision bound
//!
//! The answer is never too small. It is too large only if a test of unequal prefixes collides, and
//! each such test at least halves how far the next can overshoot. With digests, a search up to n
//! so fails with probability at most ε(2n), about 2n / 2^61 by default.
//!
//! # Limits
//!
//! The closures get lengths from 1 to `limit`, in no fixed order. For the order of the sequences,
//! compare their symbols at the answer. For a common suffix, give digests of suffixes.
// snippet-needs: digest

/// The greatest `len` up to `limit` with `a(len) == b(len)`, in O(log answer) calls of each.
///
/// Each closure gives the digest of its sequence's first `len` symbols: a `Digest`, a `Residue`, or
/// anything else that compares. `limit` is usually the lesser of the two lengths.
///
/// ```
/// let (a, b) = ("banana", "bandana");
/// assert_eq!(polyroll::lcp_by(6, |len| &a[..len], |len| &b[..len]), 3);
/// ```
#[inline]
pub fn lcp_by<D: PartialEq>(
    limit: usize,
    mut a: impl FnMut(usize) -> D,
    mut b: impl FnMut(usize) -> D,
) -> usize {
    lcp_by_test(limit, |len| a(len) == b(len))
}

/// As [`lcp_by`], with one closure that tells whether the first `len` symbols agree, in
/// O(log answer) calls. It suits a lazy segment tree, which two closures could not both borrow.
///
/// ```
/// let text = polyroll::RollingHash::new("banana");
/// let agree = |len| text.get(1..1 + len) == text.get(3..3 + len);
/// assert_eq!(polyroll::lcp_by_test(3, agree), 3);
/// ```
#[inline]
pub fn lcp_by_test(limit: usize, mut agree: impl FnMut(usize) -> bool) -> usize {
    // Bisection finds an answer of this length or more within the promised number of tests.
    let long = limit >> (3 + limit.max(1).ilog2() / 5);
    // `agree` is called in one place only, so that it is inlined.
    let (mut low, mut high, mut probe) = (0, limit, limit);
    while probe > low {
        match agree(probe) {
            true => low = probe,
            false => high = probe,
        }
        probe = low + (high - low) / 2;
        if low < long && high == limit {
            probe = long;
        } else if low < long {
            // The answer is short: gallop, and cut the last stride nearer to its start.
            let stride = if low < high / 8 { 8 } else { 3 };
            probe = probe.min(1.max(stride * low));
        }
    }
    low
}
