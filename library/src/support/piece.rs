//! A stretch of symbols that can be read without a search.

use crate::lcp::{scan, scan_back};
use crate::scheme::Scheme;
use crate::symbol::Symbol;

/// Consecutive symbols of a sequence, borrowed as they lie in memory.
#[derive(Clone, Copy)]
pub enum Piece<'a, T> {
    /// The slice from first to last.
    Forward(&'a [T]),
    /// The slice from last to first.
    Backward(&'a [T]),
    /// So many copies of one symbol.
    Run(&'a T, usize),
}

impl<'a, T: Symbol> Piece<'a, T> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Forward(symbols) | Self::Backward(symbols) => symbols.len(),
            Self::Run(_, len) => len,
        }
    }

    /// The symbol at a valid index.
    #[inline]
    pub fn symbol(self, index: usize) -> &'a T {
        match self {
            Self::Forward(symbols) => &symbols[index],
            Self::Backward(symbols) => &symbols[symbols.len() - 1 - index],
            Self::Run(symbol, _) => symbol,
        }
    }

    /// The symbols in a valid range.
    #[inline]
    pub fn part(self, start: usize, end: usize) -> Self {
        match self {
            Self::Forward(symbols) => Self::Forward(&symbols[start..end]),
            Self::Backward(symbols) => {
                Self::Backward(&symbols[symbols.len() - end..symbols.len() - start])
            }
            Self::Run(symbol, _) => Self::Run(symbol, end - start),
        }
    }

    #[inline]
    pub fn reversed(self) -> Self {
        match self {
            Self::Forward(symbols) => Self::Backward(symbols),
            Self::Backward(symbols) => Self::Forward(symbols),
            Self::Run(..) => self,
        }
    }

    /// Spells the symbols out into a slice of the same length.
    #[inline]
    pub fn copy_to(self, target: &mut [T]) {
        match self {
            Self::Forward(symbols) => target.copy_from_slice(symbols),
            Self::Backward(symbols) => {
                target.copy_from_slice(symbols);
                target.reverse();
            }
            Self::Run(&symbol, _) => target.fill(symbol),
        }
    }

    /// The number of leading symbols on which two pieces of one length, not 0, agree. It takes O(1)
    /// for two runs.
    #[inline]
    pub fn common_prefix(self, other: Piece<'_, T>) -> usize {
        let len = self.len();
        match (self, other) {
            (Self::Forward(a), Piece::Forward(b)) => scan(a, b),
            (Self::Backward(a), Piece::Backward(b)) => scan_back(a, b),
            (Self::Run(a, _), Piece::Run(b, _)) if a == b => len,
            _ => self.common_prefix_spelt_out(other),
        }
    }

    /// Copying a little at a time is faster than reading symbol by symbol.
    fn common_prefix_spelt_out(self, other: Piece<'_, T>) -> usize {
        let (mut done, [mut a, mut b]) = (0, [[*self.symbol(0); 128]; 2]);
        while done < self.len() {
            let len = a.len().min(self.len() - done);
            self.part(done, done + len).copy_to(&mut a[..len]);
            other.part(done, done + len).copy_to(&mut b[..len]);
            let common = scan(&a[..len], &b[..len]);
            done += common;
            if common < len {
                break;
            }
        }
        done
    }

    /// The hash of the symbols: O(log length) for a run.
    pub fn hash<S: Scheme>(self) -> S::Value {
        match self {
            Self::Forward(symbols) => S::hash_all(symbols),
            Self::Backward(symbols) if symbols.len() < 32 => {
                let append = |hash, symbol| S::key().append(hash, symbol);
                symbols.iter().rev().fold(S::lift(0), append)
            }
            // Turned round, they can be hashed in the scheme's fastest way.
            Self::Backward(symbols) => S::hash_all(&Vec::from_iter(symbols.iter().rev().copied())),
            Self::Run(symbol, len) => hash_run::<S>(S::key().symbol(symbol), len),
        }
    }
}

/// A piece with its hashes from first to last, and from last to first.
#[derive(Clone, Copy)]
pub struct Hashed<'a, T, S: Scheme> {
    pub piece: Piece<'a, T>,
    pub hashes: [S::Value; 2],
}

impl<'a, T: Symbol, S: Scheme> Hashed<'a, T, S> {
    #[inline]
    pub fn new(piece: Piece<'a, T>) -> Self {
        let hashes = match piece {
            _ if piece.len() == 0 => [S::lift(0); 2],
            _ if piece.len() == 1 => [S::key().symbol(piece.symbol(0)); 2],
            Piece::Run(..) => [piece.hash::<S>(); 2],
            _ => [piece.hash::<S>(), piece.reversed().hash::<S>()],
        };
        Self { piece, hashes }
    }

    /// The length and hashes of the parts in a row.
    #[inline]
    pub fn joined<const N: usize>(parts: [Self; N]) -> (usize, [S::Value; 2]) {
        let (key, mut len, [mut forward, mut backward]) =
            (S::key(), parts[0].piece.len(), parts[0].hashes);
        for part in &parts[1..] {
            forward = key.concat(forward, part.hashes[0], part.piece.len());
            backward = key.concat(part.hashes[1], backward, len);
            len += part.piece.len();
        }
        (len, [forward, backward])
    }

    /// What lies before `start..end`, in it and after it.
    #[inline]
    pub fn cut(self, start: usize, end: usize) -> [Self; 3] {
        let (len, middle) = (self.piece.len(), Self::new(self.piece.part(start, end)));
        // Each outer part is hashed in one direction. The whole and the middle give the other.
        let outer = |piece: Piece<'_, T>, direction: usize| {
            let (key, whole) = (S::key(), self.hashes[direction]);
            let near = if piece.len() == len {
                whole
            } else {
                piece.hash::<S>()
            };
            let with_middle = key.concat(near, middle.hashes[direction], end - start);
            (
                near,
                key.tail(with_middle, whole, len - piece.len() - (end - start)),
            )
        };
        let (before, after) = (self.piece.part(0, start), self.piece.part(end, len));
        let (before_forward, after_forward) = outer(before, 0);
        let (after_backward, before_backward) = outer(after.reversed(), 1);
        let hashed = |piece, hashes| Self { piece, hashes };
        [
            hashed(before, [before_forward, before_backward]),
            middle,
            hashed(after, [after_forward, after_backward]),
        ]
    }
}

/// The hash of `len` copies of the symbol whose hash is `block`. It doubles the block and takes it
/// in for each bit of `len`, which needs no division and is faster than `Digest::repeat`.
fn hash_run<S: Scheme>(mut block: S::Value, mut len: usize) -> S::Value {
    let (mut hash, mut power) = (S::lift(0), S::key().base());
    while len > 0 {
        hash = [hash, S::mul_add(hash, power, block)][len % 2];
        (block, power) = (S::mul_add(block, power, block), S::mul(power, power));
        len /= 2;
    }
    hash
}
