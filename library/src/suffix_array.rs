//! The suffix array and the LCP array, by hash comparison.
//!
//! Use it to sort suffixes or count distinct substrings: O(n log² n).
//!
//! ```
//! use polyroll::SuffixArray;
//!
//! let sorted = SuffixArray::new("banana");
//! assert_eq!(sorted.suffixes(), [5, 3, 1, 0, 4, 2]);
//! assert_eq!(sorted.lcp_array(), [1, 3, 0, 0, 2]);
//! assert_eq!(sorted.distinct_substrings(), 15);
//! ```
//!
//! # Cost
//!
//! O(n log n) steps of a merge sort that carries LCPs. Most steps only compare two of those; the
//! rest make one LCP query each, so the worst case is O(n log² n).
//!
//! # Collision bound
//!
//! At most n·log₂ n queries, each wrong with probability at most ε(2n). By default that is
//! 2n²·log₂ n / 2^61, or 4·10⁻⁶ at n = 500,000.
//!
//! # Limits
//!
//! At most 2^32 − 1 symbols. Under `DoubleMod` the bound, which assumes the worst of every query,
//! is void from about n = 200,000. Under `Fixed` or `Wrapping`, a prepared input gives a wrong order.
// snippet-needs: lcp

use crate::mersenne61::Mersenne61;
use crate::rolling_hash::RollingHash;
use crate::rolling_hash::Slice;
use crate::scheme::Scheme;
use crate::symbol::Symbol;

/// The non-empty suffixes of a sequence in lexicographic order, and the LCPs of neighbours.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SuffixArray {
    suffixes: Vec<usize>,
    lcps: Vec<usize>,
}

impl SuffixArray {
    /// Sorts the suffixes under [`Mersenne61`], in O(n log² n) at worst.
    ///
    /// # Panics
    ///
    /// If there are 2^32 symbols or more.
    #[track_caller]
    pub fn new<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }

    /// Sorts the suffixes under the given scheme, in O(n log² n) at worst, with the same limit.
    #[track_caller]
    pub fn with_scheme<T: Symbol, S: Scheme>(
        symbols: &(impl AsRef<[T]> + ?Sized),
        scheme: S,
    ) -> Self {
        let len = symbols.as_ref().len();
        let Ok(count) = u32::try_from(len) else {
            panic!("length {len} is over the suffix array's limit of 2^32 - 1");
        };
        let mut sorted: Vec<Suffix> = (0..count).map(|start| Suffix { start, lcp: 0 }).collect();
        let table = RollingHash::with_scheme(symbols, scheme);
        sort(table.slice(..), &mut sorted.clone(), &mut sorted);
        Self {
            suffixes: sorted.iter().map(|suffix| suffix.start as usize).collect(),
            lcps: sorted.iter().skip(1).map(|s| s.lcp as usize).collect(),
        }
    }

    /// Where each suffix starts, from the smallest suffix to the largest, in O(1).
    pub fn suffixes(&self) -> &[usize] {
        &self.suffixes
    }

    /// The n − 1 LCPs of neighbours, in O(1): entry `i` belongs to suffixes `i` and `i + 1`.
    pub fn lcp_array(&self) -> &[usize] {
        &self.lcps
    }

    /// The number of different non-empty substrings, in O(n).
    pub fn distinct_substrings(&self) -> u64 {
        let len = self.suffixes.len() as u64;
        len * (len + 1) / 2 - self.lcps.iter().map(|&lcp| lcp as u64).sum::<u64>()
    }
}

/// A suffix in a sorted run, with its LCP with the one before it.
#[derive(Clone, Copy)]
struct Suffix {
    start: u32,
    lcp: u32,
}

/// Sorts `output`. `scratch` starts as a copy of it.
fn sort<T: Symbol, S: Scheme>(text: Slice<T, S>, scratch: &mut [Suffix], output: &mut [Suffix]) {
    if output.len() < 2 {
        return;
    }
    let middle = output.len() / 2;
    let (left, right) = scratch.split_at_mut(middle);
    sort(text, &mut output[..middle], left);
    sort(text, &mut output[middle..], right);
    merge(text, left, right, output);
}

/// Each run's head keeps its LCP with the last suffix written. The head that shares more with that
/// one is the smaller, so only a tie needs a look at the text, and only past the shared part.
fn merge<T: Symbol, S: Scheme>(
    text: Slice<T, S>,
    left: &mut [Suffix],
    right: &mut [Suffix],
    output: &mut [Suffix],
) {
    let (mut i, mut j) = (0, 0);
    while i < left.len() && j < right.len() {
        let (a, b) = (left[i], right[j]);
        let mut take_left = a.lcp > b.lcp;
        if a.lcp == b.lcp {
            let [x, y] = [a, b].map(|s| text.slice((s.start + s.lcp) as usize..));
            let more = x.lcp(y);
            take_left = x.symbols().get(more) < y.symbols().get(more);
            let loser = if take_left {
                &mut right[j]
            } else {
                &mut left[i]
            };
            loser.lcp += more as u32;
        }
        output[i + j] = if take_left { a } else { b };
        i += take_left as usize;
        j += !take_left as usize;
    }
    let rest = if i < left.len() {
        &left[i..]
    } else {
        &right[j..]
    };
    output[i + j..].copy_from_slice(rest);
}
