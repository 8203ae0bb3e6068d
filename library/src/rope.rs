//! A sequence to cut, join, reverse and fill, with range digests, LCP, order and palindrome tests.
//!
//! Use it to insert, cut, reverse or fill ranges: O(log n).
//!
//! It is an AVL tree over short pieces. No input unbalances it, and its depth stays below
//! 1.45·log₂ n, so the stack is safe.
//!
//! ```
//! use polyroll::{Digest, Rope};
//!
//! let mut rope = Rope::new("hello world");
//! rope.reverse(6..);
//! rope.fill(..2, b'l');
//! rope.insert(5, b',');
//! assert_eq!(rope.digest(), Digest::of("llllo, dlrow"));
//!
//! let mut tail = rope.split_off(7);
//! tail.append(&mut rope);
//! assert_eq!(tail.get(..6), Digest::of("dlrowl"));
//! assert_eq!(tail.slice(5..).lcp(tail.slice(6..)), 3);
//! ```
//!
//! # Cost
//!
//! O(n) to build or clone. O(log n) for every edit, digest and palindrome test, apart from freeing
//! the pieces that an edit discards, which their creation has paid for. O(log n · log answer) for
//! an LCP or a comparison. A filled range takes O(1) space, and other text a few bytes a symbol.
//!
//! # Collision bound
//!
//! Digests depend on the symbols alone, not on the tree. Two different ranges of length n collide,
//! or one passes for a palindrome, with probability at most ε(n): about n / 2^61 by default. An
//! LCP or a comparison fails with at most ε(2n), since each test of unequal prefixes halves the
//! next one's degree.
//!
//! # Limits
//!
//! A length must be below `usize::MAX`; past that, operations panic. [`Rope::resize`] reaches
//! lengths at which the bound is void, as `Digest::repeat` does. A `&str` is indexed and reversed
//! by byte.

use crate::bounds::resolve;
use crate::digest::Digest;
use crate::mersenne61::Mersenne61;
use crate::rope_node::Node;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use crate::view::{check_index, Sequence, View};
use std::ops::{Index, Range, RangeBounds};
use std::{fmt, iter::FusedIterator, mem};

/// A sequence that can be edited anywhere. `==` compares the symbols one by one.
#[derive(Clone)]
pub struct Rope<T = u8, S: Scheme = Mersenne61>(Node<T, S>);

impl<T: Symbol> Rope<T> {
    /// Starts with the given symbols, under [`Mersenne61`], in O(n). To start empty, use
    /// `Rope::<T>::default()`.
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> Rope<T, S> {
    /// Starts with the given symbols, under the given scheme, in O(n).
    pub fn with_scheme(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        Self(Node::build(symbols.as_ref()))
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.0.len == 0
    }

    /// The symbols from first to last, in O(1) each and O(log n) for each piece.
    pub fn iter(&self) -> RopeIter<'_, T, S> {
        let (root, indices) = (&self.0, 0..self.len());
        RopeIter {
            root,
            indices,
            piece: root.piece(0),
        }
    }

    /// The digest of the whole sequence, in O(1).
    pub fn digest(&self) -> Digest<S> {
        let (value, len) = (self.0.hashes[0], self.len());
        Digest { value, len }
    }

    /// The digest of `range`, in O(log n).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds, as with every range and index here.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        self.slice(range).digest()
    }

    /// The digest of `range` read from right to left, in O(log n).
    #[track_caller]
    pub fn get_reversed(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (start, end) = resolve(range, self.len());
        let (from, len) = (|index| self.0.prefix(self.len() - index, true), end - start);
        let value = S::key().tail(from(end), from(start), len);
        Digest { value, len }
    }

    /// Whether `range` reads the same in both directions, in O(log n). An empty range does.
    #[track_caller]
    pub fn is_palindrome(&self, range: impl RangeBounds<usize>) -> bool {
        let (start, end) = resolve(range, self.len());
        self.get(start..end) == self.get_reversed(start..end)
    }

    /// A view of `range`, which has an LCP and a lexicographic order, in O(1).
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> View<'_, Self> {
        View::new(self, range, self.len())
    }

    /// Replaces the symbol at `index` and returns the old one, in O(log n).
    #[track_caller]
    pub fn set(&mut self, index: usize, symbol: T) -> T {
        check_index(index, self.len());
        self.splice(index..=index, Self(Node::run(symbol, 1)))[0]
    }

    /// Inserts a symbol before `index`, which may be the length, in O(log n).
    #[track_caller]
    pub fn insert(&mut self, index: usize, symbol: T) {
        self.splice(index..index, Self(Node::run(symbol, 1)));
    }

    /// Removes the symbol at `index` and returns it, in O(log n).
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> T {
        check_index(index, self.len());
        self.remove_range(index..=index)[0]
    }

    /// Adds a symbol at the end, in O(log n).
    #[track_caller]
    pub fn push_back(&mut self, symbol: T) {
        self.insert(self.len(), symbol);
    }

    /// Adds a symbol at the front, in O(log n).
    #[track_caller]
    pub fn push_front(&mut self, symbol: T) {
        self.insert(0, symbol);
    }

    /// Removes the last symbol and returns it, in O(log n).
    pub fn pop_back(&mut self) -> Option<T> {
        Some(self.remove(self.len().checked_sub(1)?))
    }

    /// Removes the first symbol and returns it, in O(log n).
    pub fn pop_front(&mut self) -> Option<T> {
        (!self.is_empty()).then(|| self.remove(0))
    }

    /// Puts `replacement` in the place of `range` and returns what was there, in O(log n). An
    /// empty range inserts.
    ///
    /// ```
    /// use polyroll::Rope;
    /// let mut rope = Rope::new("cut and paste");
    /// let cut = rope.remove_range(..3);
    /// let paste = rope.splice(5.., cut);
    /// rope.splice(..0, paste);
    /// assert_eq!(rope, Rope::new("paste and cut"));
    /// ```
    #[track_caller]
    pub fn splice(&mut self, range: impl RangeBounds<usize>, replacement: Self) -> Self {
        let (start, end) = resolve(range, self.len());
        check_room(self.len() - (end - start), replacement.len());
        Self(
            self.0
                .edit(start, end, |old| mem::replace(old, replacement.0)),
        )
    }

    /// Cuts `range` out and returns it, in O(log n).
    #[track_caller]
    pub fn remove_range(&mut self, range: impl RangeBounds<usize>) -> Self {
        self.splice(range, Self::default())
    }

    /// Keeps the first `at` symbols and returns the rest, in O(log n).
    #[must_use = "to discard the rest, use `remove_range`"]
    #[track_caller]
    pub fn split_off(&mut self, at: usize) -> Self {
        resolve(..at, self.len());
        Self(self.0.split_off(at))
    }

    /// Moves all symbols of `other` to the end, in O(log n).
    #[track_caller]
    pub fn append(&mut self, other: &mut Self) {
        check_room(self.len(), other.len());
        self.0 = Node::join(mem::take(&mut self.0), mem::take(&mut other.0));
    }

    /// Reverses `range`, in O(log n).
    #[track_caller]
    pub fn reverse(&mut self, range: impl RangeBounds<usize>) {
        let (start, end) = resolve(range, self.len());
        self.0.edit(start, end, Node::flip);
    }

    /// Sets every symbol in `range` to `symbol`, in O(log n).
    #[track_caller]
    pub fn fill(&mut self, range: impl RangeBounds<usize>, symbol: T) {
        let (start, end) = resolve(range, self.len());
        self.splice(start..end, Self(Node::run(symbol, end - start)));
    }

    /// Cuts the sequence to `len` symbols, or pads it with `symbol`, in O(log n).
    ///
    /// ```
    /// let mut rope = polyroll::Rope::new("");
    /// rope.resize(1_000_000_000, b'a');
    /// rope.set(999_999_999, b'b');
    /// assert_eq!(rope.slice(..).lcp(rope.slice(1..)), 999_999_998);
    /// ```
    #[track_caller]
    pub fn resize(&mut self, len: usize, symbol: T) {
        let kept = len.min(self.len());
        self.splice(kept.., Self(Node::run(symbol, len - kept)));
    }

    /// Removes every symbol, in O(n) to free them.
    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

/// `usize::MAX` itself is refused, as an inclusive range could not be told from one past it.
#[track_caller]
fn check_room(len: usize, more: usize) {
    let fits = more < usize::MAX - len;
    assert!(
        fits,
        "length {len} plus length {more} is not below usize::MAX"
    );
}

/// The iterator that [`Rope::iter`] makes.
#[derive(Clone)]
pub struct RopeIter<'a, T = u8, S: Scheme = Mersenne61> {
    root: &'a Node<T, S>,
    indices: Range<usize>,
    /// The piece that was read last, which saves a walk from the root.
    piece: (&'a Node<T, S>, usize, bool),
}

impl<'a, T: Symbol, S: Scheme> RopeIter<'a, T, S> {
    fn read(&mut self, index: Option<usize>) -> Option<&'a T> {
        let (index, (node, start, _)) = (index?, self.piece);
        if !(start..start + node.len).contains(&index) {
            self.piece = self.root.piece(index);
        }
        Some(match self.piece {
            (node, start, false) => node.symbol(index - start),
            (node, start, true) => node.symbol(start + node.len - 1 - index),
        })
    }
}

impl<'a, T: Symbol, S: Scheme> Iterator for RopeIter<'a, T, S> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<&'a T> {
        let index = self.indices.nth(skipped);
        self.read(index)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T: Symbol, S: Scheme> DoubleEndedIterator for RopeIter<'_, T, S> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let index = self.indices.next_back();
        self.read(index)
    }
}

impl<T: Symbol, S: Scheme> ExactSizeIterator for RopeIter<'_, T, S> {}
impl<T: Symbol, S: Scheme> FusedIterator for RopeIter<'_, T, S> {}

impl<T: Symbol, S: Scheme> fmt::Debug for RopeIter<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<T: Symbol, S: Scheme> Sequence for Rope<T, S> {
    type Symbol = T;
    type Scheme = S;

    fn symbol(&self, index: usize) -> T {
        *self.0.symbol(index)
    }

    fn read(&self, start: usize, end: usize) -> Vec<T> {
        self.0.read(start, end)
    }

    fn prefix(&self, end: usize) -> S::Value {
        self.0.prefix(end, false)
    }
}

/// The symbol at an index, in O(log n). Panics if it is out of bounds.
impl<T: Symbol, S: Scheme> Index<usize> for Rope<T, S> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        check_index(index, self.len());
        self.0.symbol(index)
    }
}

impl<T: Symbol, S: Scheme> Default for Rope<T, S> {
    fn default() -> Self {
        Self(Node::default())
    }
}

impl<T: Symbol, S: Scheme> FromIterator<T> for Rope<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self(Node::build(&Vec::from_iter(symbols)))
    }
}

impl<T: Symbol, S: Scheme> Extend<T> for Rope<T, S> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        self.append(&mut Self::from_iter(symbols));
    }
}

impl<'a, T: Symbol, S: Scheme> Extend<&'a T> for Rope<T, S> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, symbols: I) {
        self.extend(symbols.into_iter().copied());
    }
}

impl<'a, T: Symbol, S: Scheme> IntoIterator for &'a Rope<T, S> {
    type Item = &'a T;
    type IntoIter = RopeIter<'a, T, S>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Symbol, S: Scheme> PartialEq for Rope<T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.digest() == other.digest() && self.iter().eq(other)
    }
}

impl<T: Symbol, S: Scheme> Eq for Rope<T, S> {}

impl<T: Symbol, S: Scheme> fmt::Debug for Rope<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}
