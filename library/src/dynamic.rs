//! A sequence whose symbols can be replaced, with range digests, LCP, order and palindrome tests.
//!
//! Use it to hash ranges under point updates: O(log n).
//!
//! It keeps sums of weighted symbols in levels of 16, so that a prefix of 10^6 symbols takes five
//! entries. The empty one is `DynamicHash::new("")`.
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
//! for an LCP or a comparison. It stores about one hash a symbol: 9.5 bytes per byte of text, the
//! text included. The first reversed digest or palindrome test builds the same for the reversed
//! text in O(n), and updates then keep both.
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

use crate::bounds::{check_index, resolve};
use crate::digest::Digest;
use crate::key::Key;
use crate::mersenne61::Mersenne61;
use crate::piece::Piece;
use crate::reader::Reader;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use crate::view::{Sequence, View};
use std::ops::{Index, RangeBounds};
use std::{fmt, mem::replace, slice::Iter, sync::OnceLock};

/// A sequence of fixed length with point updates. `==` compares the symbols.
#[derive(Clone)]
pub struct DynamicHash<T = u8, S: Scheme = Mersenne61> {
    forward: Prefixes<T, S>,
    /// The same of the reversed sequence, once it has been asked for.
    backward: OnceLock<Prefixes<T, S>>,
}

impl<T: Symbol> DynamicHash<T> {
    /// Hashes the symbols under [`Mersenne61`], in O(n).
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> DynamicHash<T, S> {
    /// Hashes the symbols under the given scheme, in O(n).
    pub fn with_scheme(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        symbols.as_ref().iter().copied().collect()
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.symbols().len()
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.symbols().is_empty()
    }

    /// The symbols, in O(1).
    pub fn symbols(&self) -> &[T] {
        &self.forward.symbols
    }

    /// The symbols from first to last, in O(1) each.
    pub fn iter(&self) -> Iter<'_, T> {
        self.symbols().iter()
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
        let from_the_end = self.len() - 1 - index;
        if let Some(backward) = self.backward.get_mut() {
            backward.set(from_the_end, symbol);
        }
        self.forward.set(index, symbol)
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
    #[inline]
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (start, end) = resolve(range, self.len());
        self.forward.get(start, end)
    }

    /// The digest of `range` read from right to left, in O(log n) after O(n) once.
    #[track_caller]
    pub fn get_reversed(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (start, end) = resolve(range, self.len());
        let build = || Prefixes::new(self.iter().rev().copied().collect());
        let backward = self.backward.get_or_init(build);
        backward.get(self.len() - end, self.len() - start)
    }

    /// Whether `range` reads the same in both directions, in O(log n) after O(n) once. An empty
    /// range does.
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

/// The blocks of one level that make a block of the next. Those of level 0 are single symbols.
const FAN: usize = 16;

/// A sequence with the means to hash any range.
///
/// Symbol i weighs base^−(i + 1), so an update or a query only adds, and one product turns a sum
/// of weighted symbols into a hash.
#[derive(Clone)]
pub struct Prefixes<T, S: Scheme> {
    symbols: Vec<T>,
    /// Entry i of a level is the sum over its blocks `i - i % FAN..i`.
    levels: Vec<Vec<S::Value>>,
    key: &'static Key<S>,
}

impl<T: Symbol, S: Scheme> Prefixes<T, S> {
    fn new(symbols: Vec<T>) -> Self {
        let (key, inverse, mut levels) = (S::key(), S::partial_inverse_key(), Vec::new());
        let weighted = |i: usize| S::mul(key.symbol(symbols[i]), inverse.pow(i + 1));
        let mut blocks = Vec::with_capacity(symbols.len() + 1);
        blocks.extend((0..symbols.len()).map(weighted));
        while !blocks.is_empty() {
            let whole_groups = blocks.len() / FAN;
            blocks.push(S::lift(0));
            let mut larger = Vec::from_iter(blocks.chunks_mut(FAN).map(|group| {
                let add = |sum, block: &mut _| S::add(sum, replace(block, sum));
                group.iter_mut().fold(S::lift(0), add)
            }));
            larger.truncate(whole_groups);
            levels.push(replace(&mut blocks, larger));
        }
        Self {
            symbols,
            levels,
            key,
        }
    }

    fn set(&mut self, index: usize, symbol: T) -> T {
        let (old, mut block) = (replace(&mut self.symbols[index], symbol), index);
        let weight = S::partial_inverse_key().pow(index + 1);
        let change = S::mul(self.key.change(old, symbol), weight);
        for level in &mut self.levels {
            for sum in level[block + 1..].iter_mut().take(FAN - 1 - block % FAN) {
                *sum = S::add(*sum, change);
            }
            block /= FAN;
        }
        old
    }

    #[inline]
    fn get(&self, start: usize, end: usize) -> Digest<S> {
        // A base with no inverse has a partial one, whose errors vanish when multiplied by base^64.
        // So the last 64 symbols are then hashed directly.
        let direct = if S::IS_INVERTIBLE { 0 } else { 64 };
        let summed_end = end.saturating_sub(direct).max(start);
        let mut blocks = (start, summed_end);
        let sum = S::sum_differences(self.levels.iter().map(|level| {
            let pair = (level[blocks.1], level[blocks.0]);
            blocks = (blocks.0 / FAN, blocks.1 / FAN);
            pair
        }));
        let (mut value, len) = (S::mul(sum, self.key.pow(end)), end - start);
        if summed_end < end {
            value = S::add(value, self.key.hash_symbols(&self.symbols[summed_end..end]));
        }
        Digest { value, len }
    }
}

impl<T: Symbol, S: Scheme> Reader for &Prefixes<T, S> {
    type Symbol = T;
    type Scheme = S;

    #[inline]
    fn prefix(&self, end: usize) -> S::Value {
        self.get(0, end).value
    }

    fn piece(&self, _index: usize) -> (usize, Piece<'_, T>) {
        (0, Piece::Forward(&self.symbols))
    }
}

impl<T: Symbol, S: Scheme> Sequence for DynamicHash<T, S> {
    type Symbol = T;
    type Scheme = S;
    type Reader<'a> = &'a Prefixes<T, S>;

    fn reader(&self) -> &Prefixes<T, S> {
        &self.forward
    }
}

/// The symbol at an index, in O(1). Panics if it is out of bounds.
impl<T: Symbol, S: Scheme> Index<usize> for DynamicHash<T, S> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        check_index(index, self.len());
        &self.symbols()[index]
    }
}

impl<T: Symbol, S: Scheme> Default for DynamicHash<T, S> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl<T: Symbol, S: Scheme> FromIterator<T> for DynamicHash<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self {
            forward: Prefixes::new(Vec::from_iter(symbols)),
            backward: OnceLock::new(),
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
        self.symbols() == other.symbols()
    }
}

impl<T: Symbol, S: Scheme> Eq for DynamicHash<T, S> {}

impl<T: Symbol, S: Scheme> fmt::Debug for DynamicHash<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols().fmt(f)
    }
}
