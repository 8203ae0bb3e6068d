//! A sequence whose symbols can be replaced, with range digests, LCP, order and palindrome tests.
//!
//! Use it to hash ranges under point updates: O(log n).
//!
//! It keeps prefix hashes in levels of 16, so that a prefix of 10^6 symbols takes four entries and
//! a few symbols. The empty one is `DynamicHash::new("")`.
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
//! for an LCP or a comparison. It stores a hash for every 15 symbols: 1.5 bytes per byte of text,
//! the text included. The first reversed digest or palindrome test builds the same for the reversed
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

/// The symbols in a block of the lowest level, and the blocks in a block of the next.
const FAN: usize = 16;

/// A sequence with the means to hash any prefix. No step divides by the base.
#[derive(Clone)]
pub struct Prefixes<T, S: Scheme> {
    symbols: Vec<T>,
    /// Level k has blocks of FAN^(k + 1) symbols. There are as many as have a whole block.
    levels: Vec<Level<S>>,
}

#[derive(Clone)]
struct Level<S: Scheme> {
    /// Entry i is the hash of the blocks `i - i % FAN..i`: those before i in its larger block.
    hashes: Vec<S::Value>,
    /// Entry i is the base raised to the length of i blocks.
    powers: [S::Value; FAN],
    /// The length of a block is 2 to this.
    shift: u32,
}

impl<T: Symbol, S: Scheme> Prefixes<T, S> {
    fn new(symbols: Vec<T>) -> Self {
        let (key, mut levels) = (S::key(), Vec::new());
        let mut blocks = Vec::from_iter(symbols.chunks_exact(FAN).map(|c| key.hash_symbols(c)));
        while !blocks.is_empty() {
            let shift = (levels.len() as u32 + 1) * FAN.ilog2();
            let powers = std::array::from_fn(|i| key.pow(i << shift));
            let (mut hashes, mut larger) = (vec![S::lift(0); blocks.len() + 1], Vec::new());
            for (i, block) in blocks.into_iter().enumerate() {
                let hash = S::mul_add(hashes[i], powers[1], block);
                match (i + 1) % FAN {
                    0 => larger.push(hash),
                    _ => hashes[i + 1] = hash,
                }
            }
            levels.push(Level {
                hashes,
                powers,
                shift,
            });
            blocks = larger;
        }
        Self { symbols, levels }
    }

    fn set(&mut self, index: usize, symbol: T) -> T {
        let (key, old) = (S::key(), replace(&mut self.symbols[index], symbol));
        let change = S::sub(key.symbol(symbol), key.symbol(old));
        for level in &mut self.levels {
            let block = index >> level.shift;
            let rest_of_block = ((block + 1) << level.shift) - 1 - index;
            let change = S::mul(change, key.pow(rest_of_block));
            let later = &mut level.hashes[block + 1..];
            for (hash, &power) in later.iter_mut().zip(&level.powers[..FAN - 1 - block % FAN]) {
                *hash = S::mul_add(change, power, *hash);
            }
        }
        old
    }

    fn get(&self, start: usize, end: usize) -> Digest<S> {
        let len = end - start;
        let value = S::key().tail(self.prefix(start), self.prefix(end), len);
        Digest { value, len }
    }
}

impl<T: Symbol, S: Scheme> Reader for &Prefixes<T, S> {
    type Symbol = T;
    type Scheme = S;

    #[inline]
    fn prefix(&self, end: usize) -> S::Value {
        let blocks = self.levels.iter().rev().fold(S::lift(0), |hash, level| {
            let block = end >> level.shift;
            S::mul_add(hash, level.powers[block % FAN], level.hashes[block])
        });
        let (key, rest) = (S::key(), &self.symbols[end - end % FAN..end]);
        key.concat(blocks, key.hash_symbols(rest), rest.len())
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
