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

    /// The number of leading symbols on which two pieces of one length agree: O(1) for two runs.
    #[inline]
    pub fn common_prefix(self, other: Piece<'_, T>) -> usize {
        let len = self.len();
        match (self, other) {
            (Self::Forward(a), Piece::Forward(b)) => scan(a, b),
            (Self::Backward(a), Piece::Backward(b)) => scan_back(a, b),
            (Self::Run(a, _), Piece::Run(b, _)) if a == b => len,
            _ => (0..len)
                .find(|&i| self.symbol(i) != other.symbol(i))
                .unwrap_or(len),
        }
    }

    /// The hash of the symbols: O(log length) for a run.
    pub fn hash<S: Scheme>(self) -> S::Value {
        match self {
            Self::Forward(symbols) => S::hash_all(symbols),
            Self::Backward([]) => S::lift(0),
            Self::Backward(symbols @ [first, ..]) => {
                // Turning them round first is faster, as it lets the scheme use vectors.
                let mut buffer = [*first; 128];
                let append = |hash, chunk: &[T]| {
                    let turned = &mut buffer[..chunk.len()];
                    Piece::Backward(chunk).copy_to(turned);
                    S::key().concat(hash, S::hash_all(turned), chunk.len())
                };
                symbols.rchunks(128).fold(S::lift(0), append)
            }
            Self::Run(symbol, len) => hash_run::<S>(S::key().symbol(symbol), len),
        }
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
