//! Content-defined chunks with a least, an average and a greatest size, for deduplication.
//!
//! Use it to cut data into chunks for deduplication: O(n).
//!
//! A chunk ends where a keyed Gear hash of the last 64 symbols is small. So an insertion moves only
//! the boundaries near it, and the chunks further on are found again.
//!
//! ```
//! use polyroll::{Chunker, DigestSet};
//!
//! let old: Vec<u32> = (0..100_000).collect();
//! let mut new = old.clone();
//! new.insert(50_000, 7);
//!
//! let chunker = Chunker::new(256, 1024, 4096).with_key(1);
//! let stored: DigestSet<_> = chunker.chunks(&old).map(|chunk| chunk.digest()).collect();
//! let fresh = chunker.chunks(&new).filter(|chunk| !stored.contains(&chunk.digest()));
//! assert_eq!(fresh.count(), 1);
//! ```
//!
//! # Cost
//!
//! O(n) time and O(1) space: a shift, an addition and a table look-up a byte, with most of the
//! least size skipped. A digest is computed only on request, in O(length).
//!
//! # Collision bound
//!
//! Boundaries are never wrong, only more or less useful. Two different chunks have equal digests
//! with probability at most ε(`max`), about `max` / 2^61 by default; among m chunks, multiply by
//! m(m − 1)/2.
//!
//! # Limits
//!
//! The average holds for varied text; a short period may give only the least or only the greatest
//! size. The nearer the average is to either, the further an edit's effect reaches: a quarter and
//! four times the average work well. A fixed key fixes boundaries, not digests, which under a
//! random scheme mean nothing outside the process. Neither is cryptographic.

use crate::digest::Digest;
use crate::entropy::random_word;
use crate::mersenne61::Mersenne61;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::iter::FusedIterator;
use std::ops::Range;

/// The sizes and the key by which sequences are cut.
#[derive(Clone, Debug)]
pub struct Chunker<S: Scheme = Mersenne61> {
    min: usize,
    max: usize,
    /// A hash below this ends a chunk.
    threshold: u64,
    seed: u64,
    /// The weights of the symbols below 256.
    weights: [u64; 256],
    scheme: S,
}

impl Chunker {
    /// A chunker with this process's random key, whose chunks give [`Mersenne61`] digests, in
    /// O(log max). Sizes count symbols, and need not be powers of two.
    ///
    /// # Panics
    ///
    /// Unless 1 ≤ `min` ≤ `average` ≤ `max`.
    #[track_caller]
    pub fn new(min: usize, average: usize, max: usize) -> Self {
        Self::with_scheme(min, average, max, Mersenne61)
    }
}

impl<S: Scheme> Chunker<S> {
    /// As [`Chunker::new`], in O(log max). The scheme affects digests, not boundaries.
    #[track_caller]
    pub fn with_scheme(min: usize, average: usize, max: usize, scheme: S) -> Self {
        assert!(
            1 <= min && min <= average && average <= max,
            "chunk sizes must be 1 <= min <= average <= max, not {min}, {average} and {max}"
        );
        let threshold = threshold((average - min) as u64, (max - min) as u64);
        let (seed, weights) = (0, [0; 256]);
        Self {
            min,
            max,
            threshold,
            seed,
            weights,
            scheme,
        }
        .with_key(random_word("chunk"))
    }

    /// Fixes the key, in O(1). The same sizes, key and symbol values then give the same boundaries
    /// in every run, on every platform and under every version of Rust.
    #[must_use]
    pub fn with_key(mut self, key: u64) -> Self {
        self.seed = mix(0, key);
        self.weights = std::array::from_fn(|symbol| mix(self.seed, symbol as u64));
        self
    }

    /// Cuts a string (by byte), slice, array or `Vec` into chunks, in O(n) for all. Only the last
    /// may be shorter than `min`, and an empty sequence has none.
    ///
    /// If `min` is at least 64, cutting afresh from a boundary gives the same later ones. So a
    /// stream can be cut a buffer at a time, by carrying each buffer's last chunk into the next.
    pub fn chunks<'a, T: Symbol>(
        &self,
        symbols: &'a (impl AsRef<[T]> + ?Sized),
    ) -> Chunks<'a, T, S> {
        let (chunker, symbols) = (self.clone(), symbols.as_ref());
        Chunks {
            chunker,
            symbols,
            start: 0,
        }
    }

    /// Where the chunk that starts at `start` ends.
    fn boundary<T: Symbol>(&self, symbols: &[T], start: usize) -> usize {
        let limit = symbols.len().min(start.saturating_add(self.max));
        let first = limit.min(start.saturating_add(self.min));
        let roll = |hash: u64, symbol: &T| (hash << 1).wrapping_add(self.weight(*symbol));
        // Older symbols have been shifted out, so the hash depends on content alone.
        let mut hash = symbols[first.saturating_sub(64)..first]
            .iter()
            .fold(0, roll);
        let mut ends_before = |symbol: &T| {
            let ends = hash < self.threshold;
            hash = roll(hash, symbol);
            ends
        };
        // Blocks of a known length are unrolled, which halves the branches.
        let mut end = first;
        for block in symbols[first..limit].chunks_exact(8) {
            if let Some(offset) = block.iter().position(&mut ends_before) {
                return end + offset;
            }
            end += 8;
        }
        let offset = symbols[end..limit].iter().position(ends_before);
        offset.map_or(limit, |offset| end + offset)
    }

    #[inline]
    fn weight(&self, symbol: impl Symbol) -> u64 {
        match u8::try_from(symbol.number()) {
            Ok(byte) => self.weights[byte as usize],
            Err(_) => mix(self.seed, symbol.number() as u64),
        }
    }
}

/// Output `index` of the SplitMix64 generator. Stored boundaries depend on it: it must not change.
fn mix(seed: u64, index: u64) -> u64 {
    let mut word = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// The chance of a cut, times 2^64, at which chunks outgrow the least size by `mean` on average
/// when they may do so by `span` at most. It uses integers, since floats differ between platforms.
fn threshold(mean: u64, span: u64) -> u64 {
    (0..64).rev().fold(0, |threshold, bit| {
        // With s the chance to go on, the mean is s + s² + … + s^span = (1 − s^span)·s / (1 − s).
        let cut = threshold + (1 << bit);
        let go_on = (1 << 64) - cut as u128;
        let (mut reach_max, mut square, mut exponent) = (1 << 64, go_on, span);
        while exponent != 0 {
            if exponent % 2 == 1 {
                reach_max = (reach_max * square) >> 64;
            }
            (square, exponent) = ((square * square) >> 64, exponent / 2);
        }
        match (((1 << 64) - reach_max) * go_on) >> 64 >= mean as u128 * cut as u128 {
            true => cut,
            false => threshold,
        }
    })
}

/// The iterator that [`Chunker::chunks`] makes.
#[derive(Clone, Debug)]
pub struct Chunks<'a, T = u8, S: Scheme = Mersenne61> {
    chunker: Chunker<S>,
    symbols: &'a [T],
    start: usize,
}

impl<'a, T: Symbol, S: Scheme> Iterator for Chunks<'a, T, S> {
    type Item = Chunk<'a, T, S>;

    fn next(&mut self) -> Option<Self::Item> {
        let (start, scheme) = (self.start, self.chunker.scheme);
        self.start = self.chunker.boundary(self.symbols, start);
        let symbols = &self.symbols[start..self.start];
        (!symbols.is_empty()).then_some(Chunk {
            start,
            symbols,
            scheme,
        })
    }
}

impl<T: Symbol, S: Scheme> FusedIterator for Chunks<'_, T, S> {}

/// One piece of a sequence, from [`Chunker::chunks`]. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chunk<'a, T = u8, S: Scheme = Mersenne61> {
    start: usize,
    symbols: &'a [T],
    scheme: S,
}

impl<'a, T: Symbol, S: Scheme> Chunk<'a, T, S> {
    /// Where it lies in the sequence, in O(1).
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.symbols.len()
    }

    /// Its symbols, in O(1).
    pub fn symbols(&self) -> &'a [T] {
        self.symbols
    }

    /// The digest of its symbols, as a `RollingHash` would give it, in O(length).
    pub fn digest(&self) -> Digest<S> {
        Digest::with_scheme(self.symbols, self.scheme)
    }
}
