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
        // Those are not trusted with the first symbols where the collision bound is weak or void.
        let is_trusted = !S::IS_PRESCRIBED && limit as u64 >> 32 == 0;
        let head = match (self.narrow(0, limit), other.narrow(0, limit)) {
            (Some(ours), Some(theirs)) if ours == theirs && is_trusted => 0,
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
    pub fn scan(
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

#[cfg(test)]
mod tests {
    use super::{Piece, Reader, Side};
    use crate::{view::Sequence, Mersenne61, RollingHash, Rope};
    use std::cell::Cell;

    /// Counts the prefixes and the pieces that are asked for. It gives out 16 symbols at a time,
    /// unless they are a run.
    struct Counted<'a, R>(R, &'a [Cell<usize>; 2]);

    impl<R: Reader<Symbol = u8, Scheme = Mersenne61>> Reader for Counted<'_, R> {
        type Symbol = u8;
        type Scheme = Mersenne61;

        fn prefix(&self, end: usize) -> u64 {
            self.1[0].set(self.1[0].get() + 1);
            self.0.prefix(end)
        }

        fn piece(&self, index: usize) -> (usize, Piece<'_, u8>) {
            self.1[1].set(self.1[1].get() + 1);
            match self.0.piece(index) {
                run @ (_, Piece::Run(..)) => run,
                (start, piece) => {
                    let end = piece.len().min(index - start + 16);
                    (start, piece.part(0, end))
                }
            }
        }

        fn narrow(&mut self, start: usize, end: usize) -> Option<usize> {
            self.0.narrow(start, end)
        }
    }

    /// The LCP of two ranges of `limit` symbols, and the prefixes and pieces that each side gave.
    fn work<H>(sources: [(&H, usize); 2], limit: usize) -> [usize; 3]
    where
        H: Sequence<Symbol = u8, Scheme = Mersenne61>,
    {
        let counts = [Cell::new(0), Cell::new(0)];
        let [a, b] = sources.map(|(source, origin)| Side::<_, false> {
            reader: Counted(source.reader(), &counts),
            origin,
        });
        let (lcp, _) = a.first_difference(b, limit);
        [lcp, counts[0].get() / 2, counts[1].get() / 2]
    }

    #[test]
    fn work_in_a_table_follows_the_answer() {
        const LEN: usize = 1 << 17;
        let table = RollingHash::new(&[vec![0; LEN], vec![1; LEN]].concat());
        let search = |answer: usize, limit| work([(&table, 0), (&table, LEN - answer)], limit);
        assert_eq!(search(20, LEN), [20, 0, 2]);
        assert_eq!(search(500, 1000), [500, 0, 32]);
        assert_eq!(search(LEN, LEN), [LEN, 3, 2]);
        for answer in [40, 300, 3000, 20_000, LEN - 1] {
            let [lcp, prefixes, pieces] = search(answer, LEN);
            assert_eq!(lcp, answer);
            assert!(prefixes <= answer.ilog2() as usize && pieces <= 2 + 1024 / 16);
        }
    }

    #[test]
    fn work_in_a_rope_follows_its_shape() {
        const LEN: usize = usize::MAX / 2;
        let plain = Rope::new(&[0]).repeat(LEN);
        let mut flawed = plain.clone();
        flawed.set(100, 1);
        // Versions this long are scanned at their start, and in the one leaf where they differ.
        let [lcp, prefixes, pieces] = work([(&plain, 0), (&flawed, 0)], LEN);
        assert!(lcp == 100 && prefixes <= 70 && pieces <= super::HEAD + 1);
        // Otherwise, a near difference is not sought from the far end.
        let [lcp, prefixes, _] = work([(&plain, 1), (&flawed, 0)], LEN - 1);
        assert!(lcp == 100 && prefixes <= 20);
        assert_eq!(work([(&plain, 1), (&flawed, 99)], LEN - 99)[..2], [1, 0]);

        let mut run = Rope::empty();
        run.resize(LEN, 0);
        assert_eq!(work([(&run, 0), (&run, 1)], LEN - 1)[..2], [LEN - 1, 1]);
    }
}
