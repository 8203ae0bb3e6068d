//! A sequence whose symbols can be replaced, with range digests, LCP, order and palindrome tests.
//!
//! Use it to hash ranges under point updates: O(log n).
//!
//! It keeps two Fenwick trees of hashes, one for each direction of reading.
//!
//! ```
//! use polyroll::{Digest, DynamicHash};
//!
//! let mut text = DynamicHash::new("bandana");
//! text.set(3, b'n');
//! assert_eq!(text.get(..4), Digest::of("bann"));
//! assert!(text.is_palindrome(1..5));
//! assert_eq!(text.slice(1..).lcp(text.slice(4..)), 2);
//! assert!(text.slice(4..) < text.slice(1..));
//! ```
//!
//! # Cost
//!
//! O(n) to build. O(log n) for an update, a digest or a palindrome test, and O(log n · log answer)
//! for an LCP or a comparison. It stores two hashes for each symbol.
//!
//! # Collision bound
//!
//! Two different ranges of length n collide, or one passes for a palindrome, with probability at
//! most ε(n): about n / 2^61 by default. An LCP or a comparison fails with at most ε(2n), since
//! each test of unequal prefixes halves the next one's degree.
//!
//! # Limits
//!
//! The length is fixed: to insert, remove or change whole ranges, use `rope`. A `&str` is indexed
//! and reversed by byte.

use crate::bounds::resolve;
use crate::digest::Digest;
use crate::mersenne61::Mersenne61;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use crate::view::{check_index, Sequence, View};
use std::ops::{Index, RangeBounds};
use std::{fmt, slice::Iter};

/// A sequence of fixed length with point updates. `==` compares the symbols.
#[derive(Clone)]
pub struct DynamicHash<T = u8, S: Scheme = Mersenne61> {
    symbols: Vec<T>,
    forward: Fenwick<S>,
    backward: Fenwick<S>,
}

impl<T: Symbol> DynamicHash<T> {
    /// Builds the trees under [`Mersenne61`], in O(n).
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> DynamicHash<T, S> {
    /// Builds the trees under the given scheme, in O(n).
    pub fn with_scheme(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        symbols.as_ref().iter().copied().collect()
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// The symbols, in O(1).
    pub fn symbols(&self) -> &[T] {
        &self.symbols
    }

    /// The symbols from first to last, in O(1) each.
    pub fn iter(&self) -> Iter<'_, T> {
        self.symbols.iter()
    }

    /// Replaces the symbol at `index` and returns the old one, in O(log n).
    ///
    /// # Panics
    ///
    /// If the index is out of bounds.
    ///
    /// ```
    /// let mut numbers = polyroll::DynamicHash::new(&[1, 2, -1]);
    /// assert_eq!(numbers.set(0, -1), 1);
    /// assert!(numbers.is_palindrome(..));
    /// ```
    #[track_caller]
    pub fn set(&mut self, index: usize, symbol: T) -> T {
        check_index(index, self.len());
        let old = std::mem::replace(&mut self.symbols[index], symbol);
        let change = S::sub(S::key().symbol(symbol), S::key().symbol(old));
        self.forward.add(index + 1, change);
        self.backward.add(self.symbols.len() - index, change);
        old
    }

    /// The digest of the whole sequence, in O(log n).
    pub fn digest(&self) -> Digest<S> {
        self.get(..)
    }

    /// The digest of `range`, in O(log n).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds, as with every range here.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (start, end) = resolve(range, self.len());
        self.forward.get(start, end)
    }

    /// The digest of `range` read from right to left, in O(log n).
    #[track_caller]
    pub fn get_reversed(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (start, end) = resolve(range, self.len());
        self.backward.get(self.len() - end, self.len() - start)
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
}

/// Entry `i` is the hash of the symbols in `(i & (i - 1))..i`. No step divides by the base.
#[derive(Clone)]
struct Fenwick<S: Scheme>(Vec<S::Value>);

impl<S: Scheme> Fenwick<S> {
    fn new<'a, T: Symbol + 'a>(symbols: impl Iterator<Item = &'a T>) -> Self {
        let (key, mut hash) = (S::key(), S::lift(0));
        let mut tree = vec![hash];
        tree.extend(symbols.map(|symbol| {
            hash = key.append(hash, symbol);
            hash
        }));
        for end in (1..tree.len()).rev() {
            let start = end & (end - 1);
            tree[end] = key.tail(tree[start], tree[end], end - start);
        }
        Self(tree)
    }

    /// Adds `change` to the symbol just before `end`.
    fn add(&mut self, end: usize, change: S::Value) {
        let (key, mut i) = (S::key(), end);
        while let Some(entry) = self.0.get_mut(i) {
            *entry = S::mul_add(change, key.pow(i - end), *entry);
            i += 1 << i.trailing_zeros();
        }
    }

    fn prefix(&self, end: usize) -> S::Value {
        let (key, mut hash, mut i) = (S::key(), S::lift(0), end);
        while i != 0 {
            hash = key.concat(self.0[i], hash, end - i);
            i &= i - 1;
        }
        hash
    }

    fn get(&self, start: usize, end: usize) -> Digest<S> {
        let len = end - start;
        let value = S::key().tail(self.prefix(start), self.prefix(end), len);
        Digest { value, len }
    }
}

impl<T: Symbol, S: Scheme> Sequence for DynamicHash<T, S> {
    type Symbol = T;
    type Scheme = S;

    fn symbol(&self, index: usize) -> T {
        self.symbols[index]
    }

    fn read(&self, start: usize, end: usize) -> Vec<T> {
        self.symbols[start..end].to_vec()
    }

    fn prefix(&self, end: usize) -> S::Value {
        self.forward.prefix(end)
    }
}

/// The symbol at an index, in O(1). Panics if it is out of bounds.
impl<T: Symbol, S: Scheme> Index<usize> for DynamicHash<T, S> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        check_index(index, self.len());
        &self.symbols[index]
    }
}

impl<T: Symbol, S: Scheme> Default for DynamicHash<T, S> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl<T: Symbol, S: Scheme> FromIterator<T> for DynamicHash<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        let symbols = Vec::from_iter(symbols);
        Self {
            forward: Fenwick::new(symbols.iter()),
            backward: Fenwick::new(symbols.iter().rev()),
            symbols,
        }
    }
}

impl<'a, T: Symbol, S: Scheme> IntoIterator for &'a DynamicHash<T, S> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T: Symbol, S: Scheme> PartialEq for DynamicHash<T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.symbols == other.symbols
    }
}

impl<T: Symbol, S: Scheme> Eq for DynamicHash<T, S> {}

impl<T: Symbol, S: Scheme> fmt::Debug for DynamicHash<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.fmt(f)
    }
}
