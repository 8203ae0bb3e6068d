//! The longest common prefix or suffix of two slices, in O(log answer).
//!
//! Use it to find the longest common prefix or suffix: O(log answer).
//!
//! ```
//! use polyroll::RollingHash;
//!
//! let (s, t) = (RollingHash::new("abracadabra"), RollingHash::new("cobra"));
//! assert_eq!(s.slice(..).lcp(s.slice(7..)), 4);
//! assert_eq!(s.slice(..).lcs(t.slice(..)), 3);
//! ```
//!
//! # Cost
//!
//! O(log answer). Most pairs differ early, so the first symbols are compared directly. Then
//! hashes test the whole length, gallop and bisect, and a direct comparison settles the last
//! few hundred symbols.
//!
//! # Collision bound
//!
//! The answer is never too small. It is too large only if a test of unequal prefixes collides.
//! Such a test's degree is its overshoot past the answer, which is at most n at first, and that
//! limit halves each time. So a query on n symbols fails with probability at most ε(2n), about
//! 2n / 2^61 by default.
//!
//! # Limits
//!
//! Both slices need the same symbol type and scheme. To meet a range of a `Rope`, `DynamicHash` or
//! `DequeHash`, take `table.view(range)` or `slice.view()`.
//!
//! Under `Fixed` or `Wrapping`, a prepared input makes the answer too large. With a weak base, so
//! does ordinary text: an even `Wrapping` base sees at most the last 64 symbols, and a small `Fixed`
//! modulus collides by chance.

use crate::{key::Key, rolling_hash::Slice, scheme::Scheme, symbol::Symbol};

/// How many symbols are compared before any hash is.
const HEAD: usize = 128;
/// The width at which a scan is faster than further bisection.
const WINDOW: usize = 256;

impl<T: Symbol, S: Scheme> Slice<'_, T, S> {
    /// The length of the longest common prefix, in O(log answer).
    ///
    /// ```
    /// let text = polyroll::RollingHash::new("banana");
    /// assert_eq!(text.slice(1..).lcp(text.slice(3..)), 3);
    /// ```
    #[inline]
    pub fn lcp(self, other: Self) -> usize {
        extent(
            self.len().min(other.len()),
            |from, to| scan(&self.symbols[from..to], &other.symbols[from..to]),
            |len| same(self.powers.key, self.hashes, other.hashes, len),
        )
    }

    /// The length of the longest common suffix, in O(log answer).
    ///
    /// ```
    /// let text = polyroll::RollingHash::new("banana");
    /// assert_eq!(text.slice(..4).lcs(text.slice(..)), 3);
    /// ```
    #[inline]
    pub fn lcs(self, other: Self) -> usize {
        let (n, m) = (self.len(), other.len());
        extent(
            n.min(m),
            |from, to| {
                scan_back(
                    &self.symbols[n - to..n - from],
                    &other.symbols[m - to..m - from],
                )
            },
            |len| {
                same(
                    self.powers.key,
                    &self.hashes[n - len..],
                    &other.hashes[m - len..],
                    len,
                )
            },
        )
    }
}

/// Whether the next `len` symbols hash alike, given the prefix hashes from there on. It takes no
/// `Slice`, which callers would have to spill to the stack even where no hash is needed.
fn same<S: Scheme>(key: &Key<S>, a: &[S::Value], b: &[S::Value], len: usize) -> bool {
    let power = key.pow(len);
    S::mul_add(a[0], power, b[len]) == S::mul_add(b[0], power, a[len])
}

/// How far two sequences agree, up to `limit`. `scan(from, to)` counts the agreeing symbols in
/// that range directly, and `same(len)` compares the first `len` by hash.
#[inline]
pub fn extent(
    limit: usize,
    scan: impl Fn(usize, usize) -> usize,
    same: impl Fn(usize) -> bool,
) -> usize {
    let mut low = scan(0, limit.min(HEAD));
    if low < HEAD {
        return low;
    }
    let (mut high, mut probe) = (limit, limit);
    while high - low > WINDOW {
        *if same(probe) { &mut low } else { &mut high } = probe;
        probe = (low * 8).min((low + high) / 2);
    }
    low + scan(low, high)
}

/// The number of leading symbols on which two slices of one length agree.
#[inline]
pub fn scan<T: Symbol>(a: &[T], b: &[T]) -> usize {
    let mut done = 0;
    while done + 16 <= a.len() {
        match differences(&a[done..done + 16], &b[done..done + 16]) {
            (0, _) => done += 16,
            (bits, per_symbol) => return done + (bits.trailing_zeros() / per_symbol) as usize,
        }
    }
    (done..a.len()).find(|&i| a[i] != b[i]).unwrap_or(a.len())
}

/// The number of trailing symbols on which two slices of one length agree.
#[inline]
pub fn scan_back<T: Symbol>(a: &[T], b: &[T]) -> usize {
    let mut left = a.len();
    while left >= 16 {
        match differences(&a[left - 16..left], &b[left - 16..left]) {
            (0, _) => left -= 16,
            (bits, per_symbol) => {
                return a.len() - left + 15 - (bits.ilog2() / per_symbol) as usize
            }
        }
    }
    a.len() - (0..left).rfind(|&i| a[i] != b[i]).map_or(0, |i| i + 1)
}

/// Bits that are set where two runs of 16 symbols differ, and how many bits stand for a symbol.
/// Bytes compile to a plain load and an XOR, and wider symbols to vector comparisons.
#[inline(always)]
fn differences<T: Symbol>(a: &[T], b: &[T]) -> (u128, u32) {
    if std::mem::size_of::<T>() == 1 {
        let word = |run: &[T]| u128::from_le_bytes(std::array::from_fn(|i| run[i].number() as u8));
        return (word(a) ^ word(b), 8);
    }
    let mask = (0..16).fold(0_u16, |mask, i| mask | u16::from(a[i] != b[i]) << i);
    (mask.into(), 1)
}

#[cfg(test)]
mod tests {
    use super::extent;
    use std::cell::Cell;

    #[test]
    fn work_follows_the_answer_and_not_the_length() {
        for answer in (1..28).map(|bits| (1_usize << bits) + 1) {
            let (probes, scanned) = (Cell::new(0), Cell::new(0));
            let scan = |from: usize, to: usize| {
                scanned.set(scanned.get() + to - from);
                answer.min(to) - from
            };
            let same = |len| {
                probes.set(probes.get() + 1);
                assert!(probes.get() <= 2 * answer.ilog2());
                len <= answer
            };
            assert_eq!(extent(1 << 28, scan, same), answer);
            assert!(scanned.get() <= 400);
        }
    }
}
