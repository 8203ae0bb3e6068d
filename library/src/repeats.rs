//! Repeated and common substrings, distinct substrings of a length, borders, periods and rotations.
//!
//! Use it to find repeats, common substrings, periods or the least rotation: O(n log n).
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
//! O(n log answer) for the longest repeated or common substring, where n is the total length. O(n)
//! for all else. Costs that involve a hash map are expected ones.
//!
//! # Collision bound
//!
//! Borders and periods compare n pairs, so they fail with probability at most n·ε(n), and the least
//! rotation with at most n·ε(2n). Counting substrings of length k compares all pairs: n²/2·ε(k).
//! The longest repeated or common substring does that for up to about 3·log₂ n lengths.
//!
//! # Limits
//!
//! The all-pairs bound assumes the worst of every pair, and is weak for long substrings: 0.03 by
//! default for 500,000 of length 500,000. Use `Mersenne61x2` where you want a guarantee. A 30-bit
//! `Fixed` hash collides by chance from about 30,000 substrings.
// snippet-needs: lcp

use crate::hasher::{DigestMap, DigestSet};
use crate::rolling_hash::Slice;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::ops::Range;

impl<'a, T: Symbol, S: Scheme> Slice<'a, T, S> {
    /// Two places, perhaps overlapping, of a longest substring that occurs twice, in
    /// O(n log answer). `None` if no symbol repeats.
    ///
    /// The second place is as early as can be, and the first is that substring's earliest.
    pub fn longest_repeat(self) -> Option<(Range<usize>, Range<usize>)> {
        self.longest_repeat_where(false)
    }

    /// As [`longest_repeat`](Self::longest_repeat), for two places that do not overlap, in
    /// O(n log answer).
    pub fn longest_disjoint_repeat(self) -> Option<(Range<usize>, Range<usize>)> {
        self.longest_repeat_where(true)
    }

    fn longest_repeat_where(self, disjoint: bool) -> Option<(Range<usize>, Range<usize>)> {
        let room = |i: usize, j: usize| {
            if disjoint || i == j {
                j - i
            } else {
                usize::MAX
            }
        };
        let mut earliest = DigestMap::default();
        let mut first_repeat = |len| {
            earliest.clear();
            self.window_values(len).enumerate().find_map(|(j, value)| {
                let i = *earliest.entry(value).or_insert(j);
                (room(i, j) >= len).then_some((i, j))
            })
        };
        let len = greatest_len(self.len(), |len| {
            let (i, j) = first_repeat(len)?;
            Some(self.slice(i..).lcp(self.slice(j..)).min(room(i, j)))
        })?;
        first_repeat(len).map(|(i, j)| (i..i + len, j..j + len))
    }

    /// The number of different substrings of length `len`, in O(n).
    ///
    /// That is 1 for length 0, and 0 for a length over the slice's.
    pub fn count_distinct(self, len: usize) -> usize {
        DigestSet::from_iter(self.window_values(len)).len()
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

    /// The hash of each substring of length `len`, from left to right.
    fn window_values(self, len: usize) -> impl Iterator<Item = S::Value> + 'a {
        let starts = 0..(self.len() + 1).saturating_sub(len);
        starts.map(move |i| self.get(i..i + len).value)
    }
}

/// The first place in each text of a longest substring that all of them share, in
/// O(n log answer) for a total length of n.
///
/// Each range is `0..0` if the texts share nothing.
///
/// ```
/// use polyroll::{longest_common_substring, RollingHash};
///
/// let tables = ["xabcy", "abcd", "bcabc"].map(RollingHash::new);
/// let texts: Vec<_> = tables.iter().map(|table| table.slice(..)).collect();
/// assert_eq!(longest_common_substring(&texts), [1..4, 0..3, 2..5]);
/// ```
pub fn longest_common_substring<T: Symbol, S: Scheme>(
    texts: &[Slice<'_, T, S>],
) -> Vec<Range<usize>> {
    let mut by_len = texts.to_vec();
    by_len.sort_by_key(Slice::len);
    let [shortest, _, ..] = by_len[..] else {
        return texts.iter().map(|text| 0..text.len()).collect();
    };
    // For each window of the shortest text: how many of the texts, in order, hold it.
    let mut holders = DigestMap::default();
    let mut shared_value = |len| {
        holders.clear();
        holders.extend(shortest.window_values(len).map(|value| (value, 1)));
        (1..texts.len()).find_map(|index| {
            by_len[index].window_values(len).find(|value| {
                let count = holders.get_mut(value).filter(|count| **count == index);
                count.map(|count| *count += 1).is_some() && index + 1 == texts.len()
            })
        })
    };
    let starts = |value, len| -> Option<Vec<usize>> {
        let start = |text: &Slice<T, S>| text.window_values(len).position(|found| found == value);
        texts.iter().map(start).collect()
    };
    let mut best = vec![0..0; texts.len()];
    greatest_len(shortest.len(), |len| {
        let starts = starts(shared_value(len)?, len)?;
        let tails = Vec::from_iter(texts.iter().zip(&starts).map(|(text, &i)| text.slice(i..)));
        let reach = tails[1..]
            .iter()
            .map(|tail| tail.lcp(tails[0]))
            .min()?
            .max(len);
        best = starts.iter().map(|&start| start..start + reach).collect();
        Some(reach)
    });
    best
}

/// The greatest length in `1..=limit` that has a match. Given a length, `reach` looks for a match
/// of that length and says how long it turns out to be.
fn greatest_len(limit: usize, mut reach: impl FnMut(usize) -> Option<usize>) -> Option<usize> {
    let (mut low, mut high, mut hopeful) = (0, limit + 1, false);
    while low + 1 < high {
        // A match that ran on is often the longest, which one more round can prove.
        let len = match hopeful {
            true => low + 1,
            false => ((low + high) / 2).min((low + 1).saturating_mul(8)),
        };
        match reach(len) {
            Some(reached) => (low, hopeful) = (reached.max(len), !hopeful && reached > len),
            None => high = len,
        }
    }
    (low > 0).then_some(low)
}

#[cfg(test)]
mod tests {
    use super::greatest_len;

    /// The lengths tried, when every match up to `answer` runs on as `extend` says.
    fn lengths_tried(answer: usize, extend: impl Fn(usize) -> usize) -> Vec<usize> {
        let mut tried = Vec::new();
        let found = greatest_len(1_000_000, |len| {
            tried.push(len);
            (len <= answer).then(|| extend(len).min(answer))
        });
        assert_eq!(found, Some(answer));
        tried
    }

    #[test]
    fn a_match_that_runs_on_to_the_answer_ends_the_search() {
        assert_eq!(lengths_tried(700_000, |_| 700_000), [8, 700_001]);
    }

    #[test]
    fn rounds_stay_logarithmic() {
        assert!(lengths_tried(700_000, |len| len).len() <= 27);
        assert!(lengths_tried(700_000, |len| len + 1).len() <= 54);
    }
}
