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
use crate::scheme::Scheme;
use crate::suffix_merge::{sort, Suffix};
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
