//! The textbook hash, as a competent contestant writes it: prefix and power arrays, and an LCP by
//! binary search over the full range.

use polyroll::{Digest, DoubleMod, Mersenne61, Scheme};
use std::cmp::Ordering;

/// The textbook arithmetic for one of polyroll's schemes.
pub trait Textbook: Scheme<Value = u64> {
    type Residue: Copy + Eq;
    fn from_word(word: u64) -> Self::Residue;
    fn to_word(residue: Self::Residue) -> u64;
    fn small(number: u32) -> Self::Residue;
    /// `a * b + c`.
    fn times_plus(a: Self::Residue, b: Self::Residue, c: Self::Residue) -> Self::Residue;
    fn minus(a: Self::Residue, b: Self::Residue) -> Self::Residue;

    /// polyroll's own base, so that the two sides must agree on every hash. A symbol counts as
    /// its value plus one, so `[0, 0]` hashes to base + 1.
    fn shared_base() -> Self::Residue {
        let hash = Digest::with_scheme(&[0_u8, 0], Self::default()).value();
        Self::minus(Self::from_word(hash), Self::small(1))
    }
}

const P: u64 = (1 << 61) - 1;

impl Textbook for Mersenne61 {
    type Residue = u64;
    fn from_word(word: u64) -> u64 {
        word
    }
    fn to_word(residue: u64) -> u64 {
        residue
    }
    fn small(number: u32) -> u64 {
        number as u64
    }
    fn times_plus(a: u64, b: u64, c: u64) -> u64 {
        let wide = a as u128 * b as u128 + c as u128;
        let sum = (wide >> 61) as u64 + (wide as u64 & P);
        if sum >= P {
            sum - P
        } else {
            sum
        }
    }
    fn minus(a: u64, b: u64) -> u64 {
        if a >= b {
            a - b
        } else {
            a + P - b
        }
    }
}

const MODULI: [u32; 2] = [1_000_000_007, 1_000_000_009];

impl Textbook for DoubleMod {
    type Residue = [u32; 2];
    fn from_word(word: u64) -> [u32; 2] {
        [(word >> 32) as u32, word as u32]
    }
    fn to_word([high, low]: [u32; 2]) -> u64 {
        (high as u64) << 32 | low as u64
    }
    fn small(number: u32) -> [u32; 2] {
        [number; 2]
    }
    #[inline]
    fn times_plus(a: [u32; 2], b: [u32; 2], c: [u32; 2]) -> [u32; 2] {
        let half = |i: usize| ((a[i] as u64 * b[i] as u64 + c[i] as u64) % MODULI[i] as u64) as u32;
        [half(0), half(1)]
    }
    #[inline]
    fn minus(a: [u32; 2], b: [u32; 2]) -> [u32; 2] {
        let half = |i: usize| (a[i] + MODULI[i] - b[i]) % MODULI[i];
        [half(0), half(1)]
    }
}

/// Horner's rule, with no table.
pub fn hash<S: Textbook>(text: &[u8], base: S::Residue) -> u64 {
    let append = |hash, &byte| S::times_plus(hash, base, S::small(byte as u32 + 1));
    S::to_word(text.iter().fold(S::small(0), append))
}

pub struct Table<'a, S: Textbook> {
    text: &'a [u8],
    prefixes: Vec<S::Residue>,
    powers: Vec<S::Residue>,
}

impl<'a, S: Textbook> Table<'a, S> {
    pub fn new(text: &'a [u8], base: S::Residue) -> Self {
        let mut prefixes = vec![S::small(0); text.len() + 1];
        let mut powers = vec![S::small(0); text.len() + 1];
        powers[0] = S::small(1);
        for (i, &byte) in text.iter().enumerate() {
            prefixes[i + 1] = S::times_plus(prefixes[i], base, S::small(byte as u32 + 1));
            powers[i + 1] = S::times_plus(powers[i], base, S::small(0));
        }
        Self {
            text,
            prefixes,
            powers,
        }
    }

    #[inline]
    pub fn get(&self, start: usize, end: usize) -> u64 {
        let shifted = S::times_plus(self.prefixes[start], self.powers[end - start], S::small(0));
        S::to_word(S::minus(self.prefixes[end], shifted))
    }

    pub fn lcp(&self, i: usize, j: usize) -> usize {
        let (mut low, mut high) = (0, self.text.len() - i.max(j) + 1);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.get(i, i + middle) == self.get(j, j + middle) {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }

    fn compare(&self, i: usize, j: usize) -> Ordering {
        let common = self.lcp(i, j);
        self.text.get(i + common).cmp(&self.text.get(j + common))
    }

    pub fn sorted_suffixes(&self) -> Vec<usize> {
        let mut suffixes: Vec<usize> = (0..self.text.len()).collect();
        suffixes.sort_by(|&i, &j| self.compare(i, j));
        suffixes
    }
}
