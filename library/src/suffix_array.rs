//! The suffix array and the LCP array, by hash comparison.
//!
//! Use it to sort suffixes or count distinct substrings: O(n log² n).
//!
//! It is built once, from a whole sequence; `SuffixArray::default()` is that of an empty one.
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
//! Only the valleys are compared: the at most n/2 suffixes that are smaller than both of their
//! neighbours in the text. They are sorted by their first few symbols, and ties go to a merge sort
//! that carries LCPs. Of its O(n log n) steps, some make one LCP query, so the worst case is
//! O(n log² n). The order of the other suffixes and the LCP array follow in O(n), with no hashing.
//!
//! # Collision bound
//!
//! At most n/2·log₂ n queries, each wrong with probability at most ε(2n). By default that is
//! n²·log₂ n / 2^61, or 2·10⁻⁶ at n = 500,000.
//!
//! # Limits
//!
//! At most 2^32 − 1 symbols. Under `DoubleMod` the bound, which assumes the worst of every query,
//! is void from about n = 300,000. Under `Fixed` or `Wrapping`, a collision gives a wrong order and
//! wrong LCPs.
// snippet-needs: lcp

use crate::mersenne61::Mersenne61;
use crate::rolling_hash::{RollingHash, Slice};
use crate::scheme::Scheme;
use crate::suffix_merge::Merger;
use crate::symbol::Symbol;

/// Up to this length, a plain sort is done before the buckets would be set up.
const SHORT: usize = 20;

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
        check_len(symbols.as_ref().len());
        Self::of_slice(RollingHash::with_scheme(symbols, scheme).slice(..))
    }

    #[track_caller]
    pub(crate) fn of_slice<T: Symbol, S: Scheme>(text: Slice<T, S>) -> Self {
        check_len(text.len());
        let symbols = text.symbols();
        if symbols.len() <= SHORT {
            let mut suffixes = Vec::from_iter(0..symbols.len());
            suffixes.sort_unstable_by(|&i, &j| symbols[i..].iter().cmp(&symbols[j..]));
            let lcp = |pair: &[usize]| text.slice(pair[0]..).lcp(text.slice(pair[1]..));
            let lcps = suffixes.windows(2).map(lcp).collect();
            return Self { suffixes, lcps };
        }
        let numbers = symbols.iter().map(|symbol| symbol.number());
        let (least, greatest) = (symbols.iter().min().unwrap(), symbols.iter().max().unwrap());
        if greatest.number() - least.number() < 256 {
            let letters = Vec::from_iter(numbers.map(|number| (number - least.number()) as u8));
            return Self::of_letters(text, &letters);
        }
        let ranks = ranks(symbols);
        match ranks.iter().all(|&rank| rank < 256) {
            true => Self::of_letters(text, &Vec::from_iter(ranks.iter().map(|&rank| rank as u8))),
            false => Self::of_letters(text, &ranks),
        }
    }

    /// `letters` are small numbers in the order of the text's symbols.
    fn of_letters<T: Symbol, S: Scheme>(text: Slice<T, S>, letters: &[impl Letter]) -> Self {
        let edges = bucket_edges(letters);
        // An LCP only asks which symbols are equal, so it can scan the letters, which are narrower.
        let text = Slice {
            symbols: letters,
            hashes: text.hashes,
            powers: text.powers,
        };
        let valleys = sorted_valleys(text, edges.len() - 1);
        let suffixes = induce(letters, &edges, valleys);
        let lcps = neighbour_lcps(letters, &suffixes);
        let suffixes = suffixes.iter().map(|&start| start as usize).collect();
        Self { suffixes, lcps }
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

#[track_caller]
fn check_len(len: usize) {
    assert!(
        u32::try_from(len).is_ok(),
        "length {len} is over the suffix array's limit of 2^32 - 1"
    );
}

/// A symbol as the number of its bucket. Bytes stay bytes, which keeps more of them in the cache.
trait Letter: Symbol + Into<u32> {
    fn bucket(self) -> usize {
        self.into() as usize
    }
}

impl Letter for u8 {}
impl Letter for u32 {}

/// For each symbol, how many different ones are smaller.
fn ranks<T: Symbol>(symbols: &[T]) -> Vec<u32> {
    let mut sorted = Vec::from_iter(symbols.iter().copied().zip(0_u32..));
    sorted.sort_unstable_by_key(|&(symbol, _)| symbol);
    let (mut ranks, mut rank) = (vec![0; symbols.len()], 0);
    for pair in sorted.windows(2) {
        rank += u32::from(pair[0].0 != pair[1].0);
        ranks[pair[1].1 as usize] = rank;
    }
    ranks
}

/// In sorted order, the suffixes that start with letter `c` fill `edges[c]..edges[c + 1]`.
fn bucket_edges(letters: &[impl Letter]) -> Vec<u32> {
    let greatest = letters.iter().map(|letter| letter.bucket()).max();
    let mut edges = vec![0; greatest.unwrap_or(0) + 2];
    for letter in letters {
        edges[letter.bucket() + 1] += 1;
    }
    for i in 1..edges.len() {
        edges[i] += edges[i - 1];
    }
    edges
}

/// The starts of the valleys (the LMS suffixes of SA-IS), in the order of their suffixes.
fn sorted_valleys(text: Slice<impl Letter, impl Scheme>, alphabet: usize) -> Vec<u32> {
    let mut valleys = valleys_with_heads(text.symbols(), alphabet);
    valleys.sort_by_key(|valley| valley >> 32);
    let mut starts = Vec::from_iter(valleys.iter().map(|&valley| valley as u32));
    let (mut merger, mut first_tied) = (Merger::new(text), 0);
    for end in 1..=valleys.len() {
        if end == valleys.len() || valleys[end] >> 32 != valleys[first_tied] >> 32 {
            merger.sort(&mut starts[first_tied..end]);
            first_tied = end;
        }
    }
    starts
}

/// For each valley from left to right, a word with the first 32 bits of its letters above its start.
fn valleys_with_heads(letters: &[impl Letter], alphabet: usize) -> Vec<u64> {
    let bits = (alphabet - 1).max(1).ilog2() + 1;
    let (mut valleys, mut count) = (vec![0; letters.len() / 2 + 1], 0);
    // Whether the suffix at `start` is smaller than the next, which the last one is not.
    let (mut rises, mut head) = (false, 0);
    for start in (1..letters.len()).rev() {
        let (before, letter) = (letters[start - 1], letters[start]);
        head = ((letter.bucket() as u64) << 32 | head) >> bits;
        // Written always and kept sometimes, since a branch here could not be predicted.
        valleys[count] = head << 32 | start as u64;
        count += usize::from(rises & (before > letter));
        rises = (before < letter) | (rises & (before == letter));
    }
    valleys.truncate(count);
    valleys.reverse();
    valleys
}

/// All suffixes in order. Those with one first letter sort as their tails do, so each is placed
/// when its tail is passed: on the way up if it is the larger of the two, else on the way down.
fn induce(letters: &[impl Letter], edges: &[u32], valleys: Vec<u32>) -> Vec<u32> {
    let bucket = |start: u32| letters[start as usize].bucket();
    // An empty slot passes for suffix 0, which is the tail of no other.
    let mut sorted = vec![0; letters.len()];
    let mut ends = edges[1..].to_vec();
    for start in valleys.into_iter().rev() {
        ends[bucket(start)] -= 1;
        sorted[ends[bucket(start)] as usize] = start;
    }

    let mut fronts = edges.to_vec();
    // Its tail is the empty suffix, which comes before all.
    let last = letters.len() as u32 - 1;
    sorted[fronts[bucket(last)] as usize] = last;
    fronts[bucket(last)] += 1;
    for rank in 0..sorted.len() {
        let tail = sorted[rank];
        if tail > 0 && bucket(tail - 1) >= bucket(tail) {
            let front = &mut fronts[bucket(tail - 1)];
            sorted[*front as usize] = tail - 1;
            *front += 1;
        }
    }

    ends.copy_from_slice(&edges[1..]);
    for rank in (0..sorted.len()).rev() {
        let tail = sorted[rank];
        // Equal letters may place a suffix a second time, but only in the slot that it has.
        if tail > 0 && bucket(tail - 1) <= bucket(tail) {
            let end = &mut ends[bucket(tail - 1)];
            *end -= 1;
            sorted[*end as usize] = tail - 1;
        }
    }
    sorted
}

/// The LCP array. From one start to the next, the LCP with the suffix before falls by at most one.
fn neighbour_lcps(letters: &[impl Letter], sorted: &[u32]) -> Vec<usize> {
    // For each start, first the suffix before it in order, and then its LCP with that one.
    let mut by_start = vec![sorted.len() as u32; sorted.len()];
    for pair in sorted.windows(2) {
        by_start[pair[1] as usize] = pair[0];
    }
    let mut lcp = 0_usize;
    for (start, entry) in by_start.iter_mut().enumerate() {
        let (suffix, before) = (&letters[start..], &letters[*entry as usize..]);
        let limit = suffix.len().min(before.len());
        lcp = lcp.saturating_sub(1);
        while lcp < limit && suffix[lcp] == before[lcp] {
            lcp += 1;
        }
        // Only a collision can have carried it past the limit.
        *entry = lcp.min(limit) as u32;
    }
    let lcp_at = |&start: &u32| by_start[start as usize] as usize;
    sorted[1..].iter().map(lcp_at).collect()
}

#[cfg(test)]
mod tests {
    use super::valleys_with_heads;

    #[test]
    fn a_head_holds_as_many_letters_as_fit() {
        let letters: [u8; 13] = [15, 1, 1, 2, 3, 4, 5, 6, 7, 9, 8, 10, 10];
        let expected = [0x1123_4567_0000_0001, 0x8aa0_0000_0000_000a];
        assert_eq!(valleys_with_heads(&letters, 16), expected);
    }
}
