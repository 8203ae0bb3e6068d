//! LCP and order for ranges of the sequences that change.

use crate::bounds::resolve;
use crate::digest::Digest;
use crate::piece::Piece;
use crate::reader::{Reader, Side};
use crate::rolling_hash::{RollingHash, Slice};
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::{fmt, ops::RangeBounds};

/// A structure that a [`View`] can look into.
pub trait Sequence {
    /// What it holds.
    type Symbol: Symbol;
    /// How it hashes.
    type Scheme: Scheme;
    /// The way into it.
    type Reader<'a>: Reader<Symbol = Self::Symbol, Scheme = Self::Scheme>
    where
        Self: 'a;

    /// A reader of the whole structure, in O(1).
    fn reader(&self) -> Self::Reader<'_>;
}

/// A `Copy` view of a range of a [`DequeHash`](crate::DequeHash),
/// [`DynamicHash`](crate::DynamicHash) or [`Rope`](crate::Rope), made by their `slice`.
///
/// Views compare lexicographically, also across structures, at the cost of one LCP. A table joins
/// in through [`RollingHash::view`] or [`Slice::view`]. Indices count from the view's start. Costs
/// are given in range digests of the structure. Under `Fixed` or `Wrapping`, a collision makes an
/// LCP too large and the order inconsistent; with an even `Wrapping` base, ordinary text does.
///
/// ```
/// use polyroll::{DynamicHash, RollingHash, Rope};
/// let (banana, bandana) = (DynamicHash::new("banana"), Rope::new("bandana"));
/// assert_eq!(banana.slice(..).lcp(bandana.slice(..)), 3);
/// assert!(banana.slice(..) < bandana.slice(..));
/// assert_eq!(RollingHash::new("band").view(..), bandana.slice(..4));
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
        let (reader, len) = (self.source.reader(), self.len());
        let value = S::key().tail(reader.prefix(self.start), reader.prefix(self.end), len);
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
        let (reader, mut symbols) = (self.source.reader(), Vec::with_capacity(self.len()));
        while symbols.len() < self.len() {
            let (done, index) = (symbols.len(), self.start + symbols.len());
            let (start, piece) = reader.piece(index);
            let piece = piece.part(index - start, piece.len().min(self.end - start));
            symbols.resize(done + piece.len(), *piece.symbol(0));
            piece.copy_to(&mut symbols[done..]);
        }
        symbols
    }

    /// The length of the longest common prefix, in O(log answer) range digests.
    pub fn lcp(self, other: View<'_, impl Sequence<Symbol = T, Scheme = S>>) -> usize {
        self.first_difference::<false>(other).0
    }

    /// The length of the longest common suffix, in O(log answer) range digests.
    pub fn lcs(self, other: View<'_, impl Sequence<Symbol = T, Scheme = S>>) -> usize {
        self.first_difference::<true>(other).0
    }

    fn compare(self, other: View<'_, impl Sequence<Symbol = T, Scheme = S>>) -> Ordering {
        let (_, order) = self.first_difference::<false>(other);
        order.then(self.len().cmp(&other.len()))
    }

    fn first_difference<const BACKWARDS: bool>(
        self,
        other: View<'_, impl Sequence<Symbol = T, Scheme = S>>,
    ) -> (usize, Ordering) {
        let limit = self.len().min(other.len());
        Side::first_difference(self.side::<BACKWARDS>(), other.side(), limit)
    }

    fn side<const BACKWARDS: bool>(self) -> Side<H::Reader<'a>, BACKWARDS> {
        Side {
            reader: self.source.reader(),
            origin: if BACKWARDS { self.end } else { self.start },
        }
    }
}

impl<T: Symbol, S: Scheme> RollingHash<T, S> {
    /// As [`slice`](Self::slice), but to meet a range of a `Rope`, `DynamicHash` or `DequeHash`, in
    /// O(1). Among tables, slices are faster.
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    ///
    /// ```
    /// let (table, rope) = (polyroll::RollingHash::new("banana"), polyroll::Rope::new("band"));
    /// assert_eq!(table.view(..).lcp(rope.slice(..)), 3);
    /// assert!(rope.slice(1..) > table.view(1..));
    /// ```
    #[track_caller]
    pub fn view(&self, range: impl RangeBounds<usize>) -> View<'_, Self> {
        View::new(self, range, self.len())
    }
}

impl<T: Symbol, S: Scheme> Slice<'_, T, S> {
    /// The same symbols, to meet a range of a `Rope`, `DynamicHash` or `DequeHash`, in O(1).
    ///
    /// ```
    /// let (table, rope) = (polyroll::RollingHash::new("banana"), polyroll::Rope::new("nap"));
    /// let nana = table.slice(2..);
    /// assert_eq!(rope.slice(..).lcp(nana.view()), 2);
    /// ```
    pub fn view(&self) -> View<'_, Self> {
        View::new(self, .., self.len())
    }
}

impl<T: Symbol, S: Scheme> Sequence for RollingHash<T, S> {
    type Symbol = T;
    type Scheme = S;
    type Reader<'a> = Slice<'a, T, S>;

    fn reader(&self) -> Slice<'_, T, S> {
        self.slice(..)
    }
}

impl<T: Symbol, S: Scheme> Sequence for Slice<'_, T, S> {
    type Symbol = T;
    type Scheme = S;
    type Reader<'a>
        = Self
    where
        Self: 'a;

    fn reader(&self) -> Self {
        *self
    }
}

impl<T: Symbol, S: Scheme> Reader for Slice<'_, T, S> {
    type Symbol = T;
    type Scheme = S;

    fn prefix(&self, end: usize) -> S::Value {
        self.hashes[end]
    }

    fn piece(&self, _index: usize) -> (usize, Piece<'_, T>) {
        (0, Piece::Forward(self.symbols))
    }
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
