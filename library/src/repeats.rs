//! Repeated and common substrings, distinct substrings of a length, borders, periods and rotations.
//!
//! Use it to find repeats, common substrings, periods or the least rotation: O(n log² n).
//!
//! These are methods of a `Slice`, so they work on any range of a table, and their positions count
//! from the slice's start.
//!
//! ```
//! use polyroll::{longest_common_substring, RollingHash};
//!
//! let table = RollingHash::new("banana");
//! let text = table.slice(..);
//! assert_eq!(text.longest_repeat(), Some((1..4, 3..6)));
//! assert_eq!(text.longest_disjoint_repeat(), Some((1..3, 3..5)));
//! assert_eq!(text.count_distinct(2), 3);
//! assert_eq!(text.least_rotation(), 5);
//! assert_eq!(table.slice(1..).least_period(), 2);
//!
//! let other = RollingHash::new("cabana");
//! assert_eq!(longest_common_substring(&[text, other.slice(..)]), [0..4, 2..6]);
//! ```
//!
//! # Cost
//!
//! The longest repeated or common substring takes O(n log² n) at worst, for a total length of n.
//! First the windows of a few lengths go into a hash map, which soon settles periodic text or near
//! copies. If that drags on, a suffix array takes over, at 30 bytes a symbol. But where one text is
//! an eighth of the total or less, the map is kept to the end: O(n log answer), with memory for
//! that text alone. All else takes O(n). Costs that involve a hash map are expected ones.
//!
//! # Collision bound
//!
//! Borders and periods compare n pairs, so they fail with probability at most n·ε(n), and the least
//! rotation with at most n·ε(2n). For the longest repeated or common substring, an LCP confirms
//! each match of windows, and a false one hands over to the suffix array. So it fails with at most
//! that array's n/2·log₂ n·ε(2n): 2·10⁻⁶ by default at n = 500,000. Counting substrings of length k
//! compares all pairs: n²/2·ε(k).
//!
//! # Limits
//!
//! A suffix array holds at most 2^32 − 1 symbols. The all-pairs bound of counting assumes the worst
//! of every pair, and is weak for long substrings: 0.03 by default for 500,000 of length 500,000.
//! Use `Mersenne61x2` where you want a guarantee. A 30-bit `Fixed` hash collides by chance from
//! about 30,000 substrings.
// snippet-needs: lcp

use crate::hasher::DigestSet;
use crate::lcp_by::lcp_by_test;
use crate::rolling_hash::{RollingHash, Slice};
use crate::scheme::Scheme;
use crate::suffix_array::SuffixArray;
use crate::symbol::Symbol;
use crate::window_search;
use std::ops::Range;

impl<'a, T: Symbol, S: Scheme> Slice<'a, T, S> {
    /// Two places, perhaps overlapping, of a longest substring that occurs twice, in O(n log² n)
    /// at worst. `None` if no symbol repeats.
    ///
    /// The second place is as early as can be, and the first is that substring's earliest.
    ///
    /// # Panics
    ///
    /// If it needs a suffix array of 2^32 symbols or more.
    #[track_caller]
    pub fn longest_repeat(self) -> Option<(Range<usize>, Range<usize>)> {
        if let Ok(found) = window_search::longest_repeat(self, false) {
            return found;
        }
        let sorted = SuffixArray::of_slice(self);
        let len = longest_lcp(&sorted)?;
        first_pairs(&sorted, len, 1).min_by_key(|(_, second)| second.start)
    }

    /// As [`longest_repeat`](Self::longest_repeat), for two places that do not overlap, in
    /// O(n log² n) at worst.
    #[track_caller]
    pub fn longest_disjoint_repeat(self) -> Option<(Range<usize>, Range<usize>)> {
        if let Ok(found) = window_search::longest_repeat(self, true) {
            return found;
        }
        let sorted = SuffixArray::of_slice(self);
        let pairs = |len| first_pairs(&sorted, len, len);
        let len = greatest_len(longest_lcp(&sorted)?, |len| pairs(len).next().is_some())?;
        pairs(len).min_by_key(|(_, second)| second.start)
    }

    /// The number of different substrings of length `len`, in O(n).
    ///
    /// That is 1 for length 0, and 0 for a length over the slice's.
    pub fn count_distinct(self, len: usize) -> usize {
        let starts = 0..(self.len() + 1).saturating_sub(len);
        DigestSet::from_iter(starts.map(|i| self.get(i..i + len).value)).len()
    }

    /// The lengths of the proper, non-empty prefixes that are suffixes too, longest first, in O(n).
    ///
    /// ```
    /// let text = polyroll::RollingHash::new("abacaba");
    /// assert!(text.slice(..).borders().eq([3, 1]));
    /// ```
    pub fn borders(self) -> impl DoubleEndedIterator<Item = usize> + 'a {
        let is_border = move |&len: &usize| self.get(..len) == self.get(self.len() - len..);
        (1..self.len()).rev().filter(is_border)
    }

    /// The least p ≥ 1 such that each symbol equals the one p places on, in O(p); 0 if empty.
    ///
    /// The period need not divide the length: that of `"ababa"` is 2.
    pub fn least_period(self) -> usize {
        self.len() - self.borders().next().unwrap_or(0)
    }

    /// The first index at which the lexicographically least rotation starts, in O(n); 0 if empty.
    pub fn least_rotation(self) -> usize {
        let len = self.len();
        // Every start before `rival`, other than `best`, has been beaten.
        let (mut best, mut rival) = (0, 1);
        while rival < len {
            let common = self.rotation_lcp(best, rival);
            let symbol = |start: usize| self.symbols()[(start + common) % len];
            if common == len {
                break;
            } else if symbol(best) < symbol(rival) {
                rival += common + 1;
            } else {
                best = rival.max(best + common + 1);
                rival = best + 1;
            }
        }
        // Only a collision can carry `best` past the end.
        best.min(len.saturating_sub(1))
    }

    /// The LCP of the rotations that start at `i` and `j`, in at most three pieces.
    fn rotation_lcp(self, i: usize, j: usize) -> usize {
        let mut common = 0;
        while common < self.len() {
            let [a, b] = [i, j].map(|start| self.slice((start + common) % self.len()..));
            match a.lcp(b) {
                0 => break,
                more => common += more,
            }
        }
        common.min(self.len())
    }
}

/// The first place in each text of a longest substring that all of them share, in O(n log² n) at
/// worst for a total length of n.
///
/// Of several such substrings, it is the first in the longest text (the last text of that length).
/// Each range is `0..0` if the texts share nothing.
///
/// # Panics
///
/// If it needs a suffix array of 2^32 symbols or more.
///
/// ```
/// use polyroll::{longest_common_substring, RollingHash};
///
/// let tables = ["xabcy", "abcd", "bcabc"].map(RollingHash::new);
/// let texts: Vec<_> = tables.iter().map(|table| table.slice(..)).collect();
/// assert_eq!(longest_common_substring(&texts), [1..4, 0..3, 2..5]);
/// ```
#[track_caller]
pub fn longest_common_substring<T: Symbol, S: Scheme>(
    texts: &[Slice<'_, T, S>],
) -> Vec<Range<usize>> {
    if texts.len() < 2 {
        return texts.iter().map(|text| 0..text.len()).collect();
    }
    if let Ok(found) = window_search::longest_common_substring(texts) {
        return found;
    }
    let (mut joined, mut spans) = (Vec::new(), Vec::new());
    for text in texts {
        spans.push(joined.len()..joined.len() + text.len());
        joined.extend_from_slice(text.symbols());
    }
    let sorted = SuffixArray::of_slice(RollingHash::<T, S>::from_iter(joined).slice(..));
    first_longest_common(&sorted, &spans).unwrap_or_else(|| vec![0..0; texts.len()])
}

/// The same for texts that lie at `spans` of one sorted text. `None` if they share nothing.
fn first_longest_common(sorted: &SuffixArray, spans: &[Range<usize>]) -> Option<Vec<Range<usize>>> {
    let shortest_len = spans.iter().map(Range::len).min()?;
    let longest_text = (0..spans.len()).max_by_key(|&text| spans[text].len())?;
    let common = |len| common_substrings(sorted, spans, len);
    let limit = longest_lcp(sorted)?.min(shortest_len);
    let len = greatest_len(limit, |len| common(len).next().is_some())?;
    let starts = common(len).min_by_key(|starts| starts[longest_text])?;
    Some(starts.iter().map(|&start| start..start + len).collect())
}

/// For each substring of length `len` that every span holds, its first start within each.
fn common_substrings<'a>(
    sorted: &'a SuffixArray,
    spans: &'a [Range<usize>],
    len: usize,
) -> impl Iterator<Item = Vec<usize>> + 'a {
    const ABSENT: usize = usize::MAX;
    let mut firsts = vec![ABSENT; spans.len()];
    let frequent = repeated_substrings(sorted, len).filter(|starts| starts.len() >= spans.len());
    frequent.filter_map(move |starts| {
        firsts.fill(ABSENT);
        for &start in starts {
            let text = spans.partition_point(|span| span.end <= start);
            // Nothing parts the texts, so a place may reach into the next one.
            if start + len <= spans[text].end {
                firsts[text] = firsts[text].min(start - spans[text].start);
            }
        }
        (!firsts.contains(&ABSENT)).then(|| firsts.clone())
    })
}

/// For each substring of length `len`, its first place, and the first that starts at least
/// `distance` later. A substring with no such place is left out.
fn first_pairs(
    sorted: &SuffixArray,
    len: usize,
    distance: usize,
) -> impl Iterator<Item = (Range<usize>, Range<usize>)> + '_ {
    repeated_substrings(sorted, len).filter_map(move |starts| {
        let starts = starts.iter().copied();
        let first = starts.clone().min()?;
        let second = starts.filter(|&start| start >= first + distance).min()?;
        Some((first..first + len, second..second + len))
    })
}

/// For each substring of length `len` that occurs more than once, all its starts, in no order.
fn repeated_substrings(sorted: &SuffixArray, len: usize) -> impl Iterator<Item = &[usize]> {
    let mut rank = 0;
    let runs = sorted.lcp_array().split(move |&lcp| lcp < len);
    runs.filter_map(move |lcps| {
        let ranks = rank..rank + lcps.len() + 1;
        rank = ranks.end;
        (ranks.len() > 1).then(|| &sorted.suffixes()[ranks])
    })
}

/// The length of the longest repeat, if there is one.
fn longest_lcp(sorted: &SuffixArray) -> Option<usize> {
    let longest = sorted.lcp_array().iter().copied().max();
    longest.filter(|&len| len > 0)
}

/// The greatest length in `1..=limit` that works, given that all shorter ones work too.
fn greatest_len(limit: usize, works: impl Fn(usize) -> bool) -> Option<usize> {
    Some(lcp_by_test(limit, works)).filter(|&len| len > 0)
}
