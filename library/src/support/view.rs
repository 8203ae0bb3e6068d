//! LCP and order for ranges of the sequences that change.

use crate::bounds::resolve;
use crate::digest::Digest;
use crate::scheme::{Ring, Scheme};
use crate::symbol::Symbol;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::{fmt, ops::RangeBounds};

/// How many symbols are compared before any hash is.
const HEAD: usize = 32;
/// The width at which a scan is faster than further bisection.
const WINDOW: usize = 256;

/// A structure that a [`View`] can look into.
pub trait Sequence {
    /// What it holds.
    type Symbol: Symbol;
    /// How it hashes.
    type Scheme: Scheme;

    /// The symbol at a valid index.
    fn symbol(&self, index: usize) -> Self::Symbol;

    /// The symbols in a valid range.
    fn read(&self, start: usize, end: usize) -> Vec<Self::Symbol>;

    /// A running hash at `end`: one place on, it is this times the base, plus the symbol.
    fn prefix(&self, end: usize) -> <Self::Scheme as Ring>::Value;
}

/// A `Copy` view of a range of a [`DequeHash`](crate::DequeHash),
/// [`DynamicHash`](crate::DynamicHash) or [`Rope`](crate::Rope), made by their `slice`.
///
/// Views compare lexicographically, also across structures, at the cost of one LCP. Indices count
/// from the view's start. Costs are given in range digests of the structure. Under `Fixed` or
/// `Wrapping`, a prepared input makes an LCP too large and the order inconsistent.
///
/// ```
/// use polyroll::{DynamicHash, Rope};
/// let (banana, bandana) = (DynamicHash::new("banana"), Rope::new("bandana"));
/// assert_eq!(banana.slice(..).lcp(bandana.slice(..)), 3);
/// assert!(banana.slice(..) < bandana.slice(..));
/// ```
pub struct View<'a, H> {
    source: &'a H,
    start: usize,
    end: usize,
}

impl<'a, T: Symbol, S: Scheme, H: Sequence<Symbol = T, Scheme = S>> View<'a, H> {
    #[inline]
    #[track_caller]
    pub(crate) fn new(source: &'a H, range: impl RangeBounds<usize>, len: usize) -> Self {
        let (start, end) = resolve(range, len);
        Self { source, start, end }
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The digest of the whole view, in one range digest.
    #[inline]
    pub fn digest(&self) -> Digest<S> {
        let len = self.len();
        let value = S::key().tail(self.prefix(0), self.prefix(len), len);
        Digest { value, len }
    }

    /// The digest of `range` within the view, in one range digest.
    ///
    /// # Panics
    ///
    /// If the range is reversed or reaches past the view.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        self.slice(range).digest()
    }

    /// A view of `range` within the view, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or reaches past the view.
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        let (start, end) = resolve(range, self.len());
        let (start, end) = (self.start + start, self.start + end);
        Self {
            start,
            end,
            ..*self
        }
    }

    /// A copy of the symbols, in O(length).
    pub fn to_vec(&self) -> Vec<T> {
        self.source.read(self.start, self.end)
    }

    /// The length of the longest common prefix, in O(log answer) range digests.
    pub fn lcp(self, other: View<'_, impl Sequence<Symbol = T, Scheme = S>>) -> usize {
        let limit = self.len().min(other.len());
        if limit == 0 || self.symbol(0) != other.symbol(0) {
            return 0;
        }
        let gap = |len| S::sub(self.prefix(len), other.prefix(len));
        let (first, key) = (gap(0), S::key());
        let same = |len| S::mul(first, key.pow(len)) == gap(len);
        longest(limit, same, |from, to| {
            let (a, b) = (
                self.slice(from..to).to_vec(),
                other.slice(from..to).to_vec(),
            );
            a.iter().zip(&b).position(|(a, b)| a != b)
        })
    }

    /// The length of the longest common suffix, in O(log answer) range digests.
    pub fn lcs(self, other: View<'_, impl Sequence<Symbol = T, Scheme = S>>) -> usize {
        let (n, m) = (self.len(), other.len());
        if n.min(m) == 0 || self.symbol(n - 1) != other.symbol(m - 1) {
            return 0;
        }
        let gap = |len| S::sub(self.prefix(n - len), other.prefix(m - len));
        let (last, key) = (gap(0), S::key());
        let same = |len| S::mul(gap(len), key.pow(len)) == last;
        longest(n.min(m), same, |from, to| {
            let a = self.slice(n - to..n - from).to_vec();
            let b = other.slice(m - to..m - from).to_vec();
            a.iter().zip(&b).rev().position(|(a, b)| a != b)
        })
    }

    fn compare(self, other: View<'_, impl Sequence<Symbol = T, Scheme = S>>) -> Ordering {
        match self.lcp(other) {
            common if common == self.len().min(other.len()) => self.len().cmp(&other.len()),
            common => self.symbol(common).cmp(&other.symbol(common)),
        }
    }

    fn symbol(&self, index: usize) -> T {
        self.source.symbol(self.start + index)
    }

    fn prefix(&self, len: usize) -> S::Value {
        self.source.prefix(self.start + len)
    }
}

/// How far two sequences agree, up to `limit`. `same(len)` compares the first `len` symbols by
/// hash, and `scan(from, to)` finds the first difference in that range directly.
///
/// `lcp.rs` has the same search for tables. This one scans a shorter head, since reading copies,
/// and guards against overflow, since a rope's length can near `usize::MAX`.
fn longest(
    limit: usize,
    same: impl Fn(usize) -> bool,
    scan: impl Fn(usize, usize) -> Option<usize>,
) -> usize {
    if let Some(len) = scan(0, limit.min(HEAD)) {
        return len;
    }
    if limit <= HEAD || same(limit) {
        return limit;
    }
    // Gallops, then bisects. Each failed test at least halves what is left.
    let (mut low, mut high) = (HEAD, limit);
    while high - low > WINDOW {
        let probe = low.saturating_mul(8).min(low + (high - low) / 2);
        *(if same(probe) { &mut low } else { &mut high }) = probe;
    }
    scan(low, high).map_or(high, |len| low + len)
}

/// Panics unless `index` is that of one of `len` symbols.
#[inline]
#[track_caller]
pub fn check_index(index: usize, len: usize) {
    assert!(index < len, "index {index} is not valid for length {len}");
}

impl<H> Copy for View<'_, H> {}

impl<H> Clone for View<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: Sequence> Ord for View<'_, H> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.compare(*other)
    }
}

impl<H: Sequence, G> PartialOrd<View<'_, G>> for View<'_, H>
where
    G: Sequence<Symbol = H::Symbol, Scheme = H::Scheme>,
{
    fn partial_cmp(&self, other: &View<'_, G>) -> Option<Ordering> {
        Some(self.compare(*other))
    }
}

impl<H: Sequence, G> PartialEq<View<'_, G>> for View<'_, H>
where
    G: Sequence<Symbol = H::Symbol, Scheme = H::Scheme>,
{
    fn eq(&self, other: &View<'_, G>) -> bool {
        self.len() == other.len() && self.compare(*other).is_eq()
    }
}

impl<H: Sequence> Eq for View<'_, H> {}

impl<H: Sequence> Hash for View<'_, H> {
    fn hash<R: Hasher>(&self, state: &mut R) {
        self.digest().hash(state);
    }
}

impl<H: Sequence> fmt::Debug for View<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_vec().fmt(f)
    }
}
