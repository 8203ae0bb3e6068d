//! LCP and order for ranges that are XORed symbol by symbol.

use crate::bounds::{check_index, resolve};
use crate::digest::Digest;
use crate::gf64::{common_len, Gf64, ZEROS};
use crate::lcp::extent;
use crate::rolling_hash::Slice;
use crate::scheme::Ring;
use crate::symbol::Symbol;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{BitXor, RangeBounds};

/// The ranges behind an [`XorSlice`]: a slice, or a pair of such terms of one length.
pub trait Terms: Copy {
    /// What they hold.
    type Symbol: Symbol;

    /// The length of each.
    fn width(&self) -> usize;

    /// The XOR of their symbols at a valid index.
    fn symbol_at(&self, index: usize) -> Self::Symbol;

    /// A running hash of that XOR: one place on, it is this times the base, plus the symbol.
    fn running_hash(&self, end: usize) -> u64;

    /// The same valid range of each.
    fn narrowed(&self, start: usize, end: usize) -> Self;
}

impl<T: Symbol> Terms for Slice<'_, T, Gf64> {
    type Symbol = T;

    fn width(&self) -> usize {
        self.len()
    }

    fn symbol_at(&self, index: usize) -> T {
        self.symbols[index]
    }

    fn running_hash(&self, end: usize) -> u64 {
        self.hashes[end]
    }

    fn narrowed(&self, start: usize, end: usize) -> Self {
        self.slice(start..end)
    }
}

impl<T, A, B> Terms for (A, B)
where
    T: Symbol + BitXor<Output = T>,
    A: Terms<Symbol = T>,
    B: Terms<Symbol = T>,
{
    type Symbol = T;

    fn width(&self) -> usize {
        self.0.width()
    }

    fn symbol_at(&self, index: usize) -> T {
        self.0.symbol_at(index) ^ self.1.symbol_at(index)
    }

    fn running_hash(&self, end: usize) -> u64 {
        self.0.running_hash(end) ^ self.1.running_hash(end) ^ ZEROS
    }

    fn narrowed(&self, start: usize, end: usize) -> Self {
        (self.0.narrowed(start, end), self.1.narrowed(start, end))
    }
}

/// A `Copy` view of a range of an [`XorHash`](crate::XorHash), or of the XOR of several.
///
/// `^` joins two views of one length in O(1), also across tables, and computes no symbol until it
/// is needed. All views of one symbol type compare lexicographically. Indices count from the view's
/// start. Costs grow with the number of ranges in a view, which its type `R` lists.
///
/// ```
/// let words = polyroll::XorHash::new(&[1, 2, 3, 1, 0]);
/// let mixed = words.slice(..3) ^ words.slice(1..4);
/// assert_eq!(mixed.to_vec(), [3, 1, 2]);
/// assert_eq!(mixed.lcp(words.slice(2..)), 2);
/// assert!(mixed > words.slice(2..));
/// ```
#[derive(Clone, Copy)]
pub struct XorSlice<R>(pub(crate) R);

impl<T: Symbol, R: Terms<Symbol = T>> XorSlice<R> {
    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.0.width()
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The symbol at `index`, in O(1).
    ///
    /// # Panics
    ///
    /// If the index is out of bounds.
    #[track_caller]
    pub fn symbol(&self, index: usize) -> T {
        check_index(index, self.len());
        self.0.symbol_at(index)
    }

    /// A copy of the symbols, in O(length).
    pub fn to_vec(&self) -> Vec<T> {
        (0..self.len()).map(|i| self.0.symbol_at(i)).collect()
    }

    /// The digest of the whole view, in O(1).
    pub fn digest(&self) -> Digest<Gf64> {
        let len = self.len();
        let value = Gf64::key().tail(self.0.running_hash(0), self.0.running_hash(len), len);
        Digest { value, len }
    }

    /// The digest of `range` within the view, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or reaches past the view.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<Gf64> {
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
        Self(self.0.narrowed(start, end))
    }

    /// The length of the longest common prefix, in O(log answer).
    pub fn lcp(self, other: XorSlice<impl Terms<Symbol = T>>) -> usize {
        let agrees = |&i: &usize| self.0.symbol_at(i) == other.0.symbol_at(i);
        let gap = |len| self.0.running_hash(len) ^ other.0.running_hash(len);
        extent(
            self.len().min(other.len()),
            |from, to| (from..to).take_while(agrees).count(),
            |len| Gf64::key().tail(gap(0), gap(len), len) == 0,
        )
    }

    /// The length of the longest common suffix, in O(log answer).
    pub fn lcs(self, other: XorSlice<impl Terms<Symbol = T>>) -> usize {
        let (n, m) = (self.len(), other.len());
        let agrees = |&i: &usize| self.0.symbol_at(n - 1 - i) == other.0.symbol_at(m - 1 - i);
        let gap = |len| self.0.running_hash(n - len) ^ other.0.running_hash(m - len);
        extent(
            n.min(m),
            |from, to| (from..to).take_while(agrees).count(),
            |len| Gf64::key().tail(gap(len), gap(0), len) == 0,
        )
    }

    fn compare(self, other: XorSlice<impl Terms<Symbol = T>>) -> Ordering {
        match self.lcp(other) {
            common if common == self.len().min(other.len()) => self.len().cmp(&other.len()),
            common => self.symbol(common).cmp(&other.symbol(common)),
        }
    }
}

/// The view of two views XORed symbol by symbol, in O(1). Panics if their lengths differ.
impl<A: Terms, B: Terms> BitXor<XorSlice<B>> for XorSlice<A>
where
    (A, B): Terms,
{
    type Output = XorSlice<(A, B)>;

    #[track_caller]
    fn bitxor(self, other: XorSlice<B>) -> Self::Output {
        common_len(self.len(), other.len());
        XorSlice((self.0, other.0))
    }
}

/// Lexicographic order, in O(log LCP).
impl<R: Terms> Ord for XorSlice<R> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.compare(*other)
    }
}

impl<A: Terms, B: Terms<Symbol = A::Symbol>> PartialOrd<XorSlice<B>> for XorSlice<A> {
    fn partial_cmp(&self, other: &XorSlice<B>) -> Option<Ordering> {
        Some(self.compare(*other))
    }
}

impl<A: Terms, B: Terms<Symbol = A::Symbol>> PartialEq<XorSlice<B>> for XorSlice<A> {
    fn eq(&self, other: &XorSlice<B>) -> bool {
        self.len() == other.len() && self.lcp(*other) == self.len()
    }
}

impl<R: Terms> Eq for XorSlice<R> {}

/// Hashes the digest, in O(1).
impl<R: Terms> Hash for XorSlice<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest().hash(state);
    }
}

impl<R: Terms> fmt::Debug for XorSlice<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_vec().fmt(f)
    }
}
