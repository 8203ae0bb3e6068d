//! A sequence that grows and shrinks at both ends, with the digest of any range in O(1).
//!
//! Use it to hash a sequence that changes at both ends: amortised O(1).
//!
//! The empty one is `DequeHash::empty()`, or `DequeHash::<T, S>::default()` under a scheme `S`.
//!
//! ```
//! use polyroll::{DequeHash, Digest};
//!
//! let mut deque = DequeHash::new("anan");
//! deque.push_front(b'b');
//! deque.push_back(b'a');
//! assert_eq!(deque.digest(), Digest::of("banana"));
//! assert_eq!(deque.pop_front(), Some(b'b'));
//! assert_eq!(deque.get(..3), deque.get(2..));
//! ```
//!
//! # Cost
//!
//! Amortised O(1) to push or pop, in any order; O(1) a digest; O(log answer) an LCP. It stores a
//! hash for each symbol, and gives memory back when three quarters of it are unused.
//!
//! # Collision bound
//!
//! Digests depend on the symbols alone, not on how they got there. Two different ranges of length
//! n collide with probability at most ε(n), about n / 2^61 by default. An LCP or a comparison
//! fails with at most ε(2n), since each test of unequal prefixes halves the next one's degree.
//!
//! # Limits
//!
//! Indices count from the present front, so they shift as it moves. Every scheme works, but if a
//! prescribed base has no inverse, `push_front` rehashes up to 64 symbols.

use crate::bounds::check_index;
use crate::digest::Digest;
use crate::mersenne61::Mersenne61;
use crate::piece::Piece;
use crate::reader::Reader;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use crate::view::{Sequence, View};
use std::collections::vec_deque::{Iter, VecDeque};
use std::fmt;
use std::ops::{Index, RangeBounds};

/// A double-ended queue of symbols, with the digests of its ranges. `==` compares the symbols.
#[derive(Clone)]
pub struct DequeHash<T = u8, S: Scheme = Mersenne61> {
    symbols: VecDeque<T>,
    /// One more than there are symbols. The first may be anything: it cancels in every range.
    prefixes: VecDeque<S::Value>,
}

impl<T: Symbol> DequeHash<T> {
    /// Starts with no symbols, under [`Mersenne61`], in O(1).
    ///
    /// ```
    /// let mut deque = polyroll::DequeHash::empty();
    /// deque.push_front('a');
    /// assert_eq!(deque.digest(), polyroll::Digest::of("a"));
    /// ```
    pub fn empty() -> Self {
        Self::default()
    }

    /// Starts with the given symbols, under [`Mersenne61`], in O(n).
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> DequeHash<T, S> {
    /// Starts with the given symbols, under the given scheme, in O(n).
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

    /// The first symbol, in O(1).
    pub fn front(&self) -> Option<&T> {
        self.symbols.front()
    }

    /// The last symbol, in O(1).
    pub fn back(&self) -> Option<&T> {
        self.symbols.back()
    }

    /// The symbols from front to back, in O(1) each.
    pub fn iter(&self) -> Iter<'_, T> {
        self.symbols.iter()
    }

    /// The digest of the whole sequence, in O(1).
    pub fn digest(&self) -> Digest<S> {
        self.get(..)
    }

    /// The digest of `range`, counted from the present front, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        self.slice(range).digest()
    }

    /// A view of `range`, which has an LCP and a lexicographic order, in O(1).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds.
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> View<'_, Self> {
        View::new(self, range, self.len())
    }

    /// Adds a symbol at the end, in amortised O(1).
    pub fn push_back(&mut self, symbol: T) {
        let hash = S::key().append(self.prefixes[self.len()], symbol);
        self.prefixes.push_back(hash);
        self.symbols.push_back(symbol);
    }

    /// Adds a symbol at the front, in amortised O(1).
    pub fn push_front(&mut self, symbol: T) {
        let key = S::key();
        let shifted = S::sub(self.prefixes[0], key.symbol(symbol));
        let mut hash = S::mul(shifted, S::partial_inverse_key().base());
        self.prefixes.push_front(hash);
        self.symbols.push_front(symbol);
        // A partial inverse leaves an error in the prime factors that the base shares with the
        // modulus. That error dies out within 64 steps.
        let steps = if S::IS_INVERTIBLE { 0 } else { self.len() };
        for (i, symbol) in self.symbols.iter().take(steps).enumerate() {
            hash = key.append(hash, symbol);
            if std::mem::replace(&mut self.prefixes[i + 1], hash) == hash {
                break;
            }
        }
    }

    /// Removes the last symbol and returns it, in amortised O(1).
    pub fn pop_back(&mut self) -> Option<T> {
        let symbol = self.symbols.pop_back()?;
        self.prefixes.pop_back();
        self.release_memory();
        Some(symbol)
    }

    /// Removes the first symbol and returns it, in amortised O(1).
    pub fn pop_front(&mut self) -> Option<T> {
        let symbol = self.symbols.pop_front()?;
        self.prefixes.pop_front();
        self.release_memory();
        Some(symbol)
    }

    /// Removes every symbol, in O(1).
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Leaves room to halve or double before the next move, which keeps moves amortised.
    fn release_memory(&mut self) {
        let room = 2 * self.len().max(32);
        if self.prefixes.capacity() / 2 > room {
            self.symbols.shrink_to(room);
            self.prefixes.shrink_to(room);
        }
    }
}

impl<T: Symbol, S: Scheme> Sequence for DequeHash<T, S> {
    type Symbol = T;
    type Scheme = S;
    type Reader<'a> = &'a Self;

    fn reader(&self) -> &Self {
        self
    }
}

impl<T: Symbol, S: Scheme> Reader for &DequeHash<T, S> {
    type Symbol = T;
    type Scheme = S;

    fn piece(&self, index: usize) -> (usize, Piece<'_, T>) {
        match self.symbols.as_slices() {
            (front, _) if index < front.len() => (0, Piece::Forward(front)),
            (front, back) => (front.len(), Piece::Forward(back)),
        }
    }

    fn prefix(&self, end: usize) -> S::Value {
        self.prefixes[end]
    }
}

/// The symbol at an index, in O(1). Panics if it is out of bounds.
impl<T: Symbol, S: Scheme> Index<usize> for DequeHash<T, S> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        check_index(index, self.len());
        &self.symbols[index]
    }
}

impl<T: Symbol, S: Scheme> Default for DequeHash<T, S> {
    fn default() -> Self {
        let (symbols, prefixes) = (VecDeque::new(), VecDeque::from([S::lift(0)]));
        Self { symbols, prefixes }
    }
}

impl<T: Symbol, S: Scheme> FromIterator<T> for DequeHash<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        let mut deque = Self::default();
        deque.extend(symbols);
        deque
    }
}

impl<T: Symbol, S: Scheme> Extend<T> for DequeHash<T, S> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        symbols.into_iter().for_each(|s| self.push_back(s));
    }
}

impl<'a, T: Symbol, S: Scheme> Extend<&'a T> for DequeHash<T, S> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, symbols: I) {
        self.extend(symbols.into_iter().copied());
    }
}

impl<'a, T: Symbol, S: Scheme> IntoIterator for &'a DequeHash<T, S> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T: Symbol, S: Scheme> PartialEq for DequeHash<T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.symbols == other.symbols
    }
}

impl<T: Symbol, S: Scheme> Eq for DequeHash<T, S> {}

impl<T: Symbol, S: Scheme> fmt::Debug for DequeHash<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::DequeHash;
    use crate::{Fixed, Mersenne61, Scheme};

    #[test]
    fn pushing_in_front_rewrites_few_hashes() {
        fn rewritten<S: Scheme>(scheme: S) -> usize {
            let mut deque = DequeHash::with_scheme(&[7_u8; 1000], scheme);
            let before = deque.prefixes.clone();
            deque.push_front(3);
            let after = deque.prefixes.iter().skip(1);
            after.zip(&before).filter(|(a, b)| a != b).count()
        }
        assert_eq!(rewritten(Mersenne61), 0);
        assert!(rewritten(Fixed::<6, { 1024 * 1009 }>) <= 10);
    }

    #[test]
    fn deque_memory_follows_its_length_with_few_moves() {
        for pop in [DequeHash::pop_back, DequeHash::pop_front] {
            let mut deque = DequeHash::new(&[0_u8; 10_001]);
            deque.prefixes.shrink_to_fit();
            deque.symbols.shrink_to_fit();
            let (mut capacity, mut moves) = (deque.prefixes.capacity(), 0);
            while pop(&mut deque).is_some() {
                let before = std::mem::replace(&mut capacity, deque.prefixes.capacity());
                moves += usize::from(before != capacity);
                // A move must leave room, or a few pushes would force the next one.
                assert!(before == capacity || capacity >= 2 * deque.len());
                assert!(capacity.max(deque.symbols.capacity()) <= 4 * deque.len().max(32) + 1);
            }
            assert!(moves <= 8, "{moves} moves");
        }
    }
}
