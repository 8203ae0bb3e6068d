//! How a view reads a structure, and the search for the first difference between two of them.

use crate::piece::Piece;
use crate::scheme::{Ring, Scheme};
use crate::symbol::Symbol;
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::mem;

/// How many symbols are compared before any hash is.
const HEAD: usize = 32;
/// The width at which a scan is faster than further bisection.
const WINDOW_BYTES: usize = 1024;

/// A way into the symbols and hashes of a structure.
pub trait Reader {
    /// What the structure holds.
    type Symbol: Symbol;
    /// How it hashes.
    type Scheme: Scheme;

    /// A running hash at `end`: one place on, it is this times the base, plus the symbol.
    fn prefix(&self, end: usize) -> <Self::Scheme as Ring>::Value;

    /// The piece that holds a valid index, after the index at which it starts.
    fn piece(&self, index: usize) -> (usize, Piece<'_, Self::Symbol>);

    /// Promises to read nothing outside `start..=end` from now on, which spares a tree the walk
    /// from its root. A tree returns a seam strictly inside, where `prefix` takes O(1), unless the
    /// range lies in one piece.
    fn narrow(&mut self, _start: usize, _end: usize) -> Option<usize> {
        None
    }
}

/// One of two sequences under comparison. It is read from `origin` on, or from there back.
pub struct Side<R, const BACKWARDS: bool> {
    pub reader: R,
    pub origin: usize,
}

impl<T: Symbol, S: Scheme, R, const BACKWARDS: bool> Side<R, BACKWARDS>
where
    R: Reader<Symbol = T, Scheme = S>,
{
    /// How many of the first `limit` symbols agree, and the order of the next two if not all do.
    #[inline]
    pub fn first_difference(
        mut self,
        mut other: Side<impl Reader<Symbol = T, Scheme = S>, BACKWARDS>,
        limit: usize,
    ) -> (usize, Ordering) {
        let window = WINDOW_BYTES / mem::size_of::<T>();
        if limit <= window {
            return self.scan(&other, 0, limit);
        }
        // Most pairs differ early. But versions of one tree seldom do, and have cheaper tests.
        let head = match (self.narrow(0, limit), other.narrow(0, limit)) {
            (Some(ours), Some(theirs)) if ours == theirs => 0,
            _ => HEAD,
        };
        if let found @ (_, Less | Greater) = self.scan(&other, 0, head) {
            return found;
        }
        // Equal symbols leave the gap between the running hashes as it was, times a power.
        let (key, first_gap) = (S::key(), S::sub(self.prefix(0), other.prefix(0)));
        let agree = |len, ours, theirs| match (S::sub(ours, theirs), key.pow(len)) {
            (gap, power) if BACKWARDS => S::mul(gap, power) == first_gap,
            (gap, power) => S::mul(first_gap, power) == gap,
        };
        let (mut low, mut high) = (head, limit);
        loop {
            let reach = low.max(HEAD);
            let probe = match (self.narrow(low, high), other.narrow(low, high)) {
                (Some(ours), Some(theirs)) if ours == theirs => ours,
                _ if high - low <= window => break,
                // A seam is so cheap that galloping pays only in huge strides.
                (Some(seam), _) | (_, Some(seam)) => seam.min(reach.saturating_pow(4)),
                _ if self.is_run(low) && other.is_run(low) => break,
                // Gallops, then bisects. Each failed test at least halves what is left.
                _ => reach.saturating_mul(8).min(low + (high - low) / 2),
            };
            if !agree(probe, self.prefix(probe), other.prefix(probe)) {
                high = probe;
                continue;
            }
            // If the very first test passes, the whole may well be equal.
            if (low, high) == (head, limit) && agree(limit, self.prefix(limit), other.prefix(limit))
            {
                return (limit, Equal);
            }
            low = probe;
        }
        self.scan(&other, low, high)
    }

    /// Compares the symbols from `from` to `to` directly.
    #[inline]
    fn scan(
        &self,
        other: &Side<impl Reader<Symbol = T, Scheme = S>, BACKWARDS>,
        mut from: usize,
        to: usize,
    ) -> (usize, Ordering) {
        let (mut a, mut b) = (Piece::Forward(&[]), Piece::Forward(&[]));
        while from < to {
            if a.len() == 0 {
                a = self.piece(from);
            }
            if b.len() == 0 {
                b = other.piece(from);
            }
            let len = a.len().min(b.len()).min(to - from);
            let common = a.part(0, len).common_prefix(b.part(0, len));
            from += common;
            if common < len {
                return (from, a.symbol(common).cmp(b.symbol(common)));
            }
            (a, b) = (a.part(len, a.len()), b.part(len, b.len()));
        }
        (to, Equal)
    }

    /// The structure's index for the place `len` symbols from the origin.
    fn index(&self, len: usize) -> usize {
        match BACKWARDS {
            true => self.origin - len,
            false => self.origin + len,
        }
    }

    fn prefix(&self, len: usize) -> S::Value {
        self.reader.prefix(self.index(len))
    }

    /// What is left of the piece that follows the first `len` symbols, in reading order.
    #[inline]
    fn piece(&self, len: usize) -> Piece<'_, T> {
        let index = self.index(len);
        if BACKWARDS {
            let (start, piece) = self.reader.piece(index - 1);
            return piece.part(0, index - start).reversed();
        }
        let (start, piece) = self.reader.piece(index);
        piece.part(index - start, piece.len())
    }

    fn is_run(&self, len: usize) -> bool {
        matches!(self.piece(len), Piece::Run(..))
    }

    fn narrow(&mut self, low: usize, high: usize) -> Option<usize> {
        let (a, b) = (self.index(low), self.index(high));
        let seam = self.reader.narrow(a.min(b), a.max(b))?;
        Some(seam.abs_diff(self.origin))
    }
}
