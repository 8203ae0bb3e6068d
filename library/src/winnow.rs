//! Document fingerprints by winnowing, to score similarity and to locate copied text.
//!
//! Use it to find copied text between documents: O(n) to score, O(n log² n) to locate.
//!
//! Every substring of `gram_len` symbols is hashed, and each stretch of `run_len` symbols keeps its
//! least hash, in an order that the key shuffles. So two documents that share `run_len` symbols in
//! a row always share a fingerprint, and matches shorter than `gram_len` are ignored as noise. The
//! method is that of Schleimer, Wilkerson and Aiken. `Fingerprints::new("", 5, 12)` is an empty
//! document.
//!
//! ```
//! use polyroll::Fingerprints;
//!
//! let essay = Fingerprints::new("I say: the quick brown fox, again", 5, 12);
//! let source = Fingerprints::new("the quick brown fox jumps", 5, 12);
//! let runs = essay.shared_runs(&source);
//! assert_eq!((runs[0].start, runs[0].other_start, runs[0].len), (7, 0, 19));
//! assert!(essay.similarity(&source) > 0.0);
//! ```
//!
//! # Cost
//!
//! O(n) to build, with a prefix table. Varied text keeps about 2 in every `run_len − gram_len + 2`
//! grams. A score is linear in the fingerprints. Shared runs are sought among the k symbols that
//! lie within `run_len` of a shared fingerprint; the rest of the text is not read. A hash map finds
//! them in O(k) and a few LCPs a run. If many runs have many places, a suffix array takes over, in
//! O(k log² k) at worst.
//!
//! # Collision bound
//!
//! A shared run always gives a shared fingerprint, whatever collides. Among f and g fingerprints,
//! a score is off with probability at most (f + g)²·ε(`gram_len`) / 2. Fingerprints that collide
//! only make more text be searched, so the runs are right if the LCPs are, of which the suffix
//! array makes the most: they fail with probability at most about k/2·log₂ k·ε(2k).
//!
//! # Limits
//!
//! Documents compare only under the same two lengths. One shorter than `run_len` has no
//! fingerprints. Which grams are kept depends on the key, so under a random scheme a score varies
//! a little from process to process; shared runs do not. `Fixed` and `Wrapping` have no key: they
//! keep the least hash by value, and so nearly every gram of a text whose hashes only rise. Fold
//! case and spacing beforehand.

use crate::digest::Digest;
use crate::hasher::{DigestHasher, DigestSet};
use crate::mersenne61::Mersenne61;
use crate::rolling_hash::RollingHash;
use crate::scheme::{Ring, Scheme};
use crate::shared_runs::{find_runs, Excerpt};
use crate::symbol::Symbol;
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::ops::Range;

/// A document with the grams that winnowing keeps.
#[derive(Clone, Debug)]
pub struct Fingerprints<T: Symbol = u8, S: Scheme = Mersenne61> {
    text: RollingHash<T, S>,
    gram_len: usize,
    run_len: usize,
    /// The start and hash of each kept gram, from left to right.
    kept: Vec<(usize, S::Value)>,
    distinct: DigestSet<S::Value>,
}

/// Symbols that two documents have in common, and that cannot be extended at either end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct SharedRun {
    /// Where it starts in the document that was asked.
    pub start: usize,
    /// Where it starts in the other document.
    pub other_start: usize,
    /// The number of symbols: at least `run_len`.
    pub len: usize,
}

impl<T: Symbol> Fingerprints<T> {
    /// Fingerprints a document under [`Mersenne61`], in O(n), so that every shared run of `run_len`
    /// symbols is found. For prose, 25 and 50 are a fair start.
    ///
    /// # Panics
    ///
    /// Unless 1 ≤ `gram_len` ≤ `run_len`.
    #[track_caller]
    pub fn new(text: &(impl AsRef<[T]> + ?Sized), gram_len: usize, run_len: usize) -> Self {
        Self::with_scheme(text, gram_len, run_len, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> Fingerprints<T, S> {
    /// As [`Fingerprints::new`], under the given scheme, in O(n).
    #[track_caller]
    pub fn with_scheme(
        text: &(impl AsRef<[T]> + ?Sized),
        gram_len: usize,
        run_len: usize,
        scheme: S,
    ) -> Self {
        assert!(
            (1..=run_len).contains(&gram_len),
            "gram length {gram_len} is not between 1 and the run length {run_len}"
        );
        let text = RollingHash::with_scheme(text, scheme);
        let mut kept: Vec<(usize, S::Value)> = Vec::new();
        // The grams that may yet be the rightmost least of a stretch. Their ranks increase.
        let mut rising = VecDeque::<(usize, Rank<S>)>::new();
        for end in gram_len..=text.len() {
            let rank = rank::<S>(text.get(end - gram_len..end).value);
            while rising.back().is_some_and(|last| last.1 >= rank) {
                rising.pop_back();
            }
            rising.push_back((end - gram_len, rank));
            let Some(start) = end.checked_sub(run_len) else {
                continue;
            };
            if rising[0].0 < start {
                rising.pop_front();
            }
            let (least_at, (_, least)) = rising[0];
            // On a tie the last choice stands, or `aaaa…` would keep every gram.
            let stands = |&(at, hash): &(usize, S::Value)| at >= start && hash == least;
            if !kept.last().is_some_and(stands) {
                kept.push((least_at, least));
            }
        }
        let distinct = kept.iter().map(|&(_, hash)| hash).collect();
        Self {
            text,
            gram_len,
            run_len,
            kept,
            distinct,
        }
    }

    /// The number of fingerprints, in O(1).
    pub fn len(&self) -> usize {
        self.kept.len()
    }

    /// Whether there are no fingerprints, in O(1).
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// The start and digest of each kept gram, from left to right, in O(1) each. Put them in one
    /// map to compare many documents at once.
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = (usize, Digest<S>)> + ExactSizeIterator + '_ {
        let len = self.gram_len;
        self.kept
            .iter()
            .map(move |&(start, value)| (start, Digest { value, len }))
    }

    /// The share of the documents' distinct fingerprints that both have, from 0 to 1 (Jaccard's
    /// index), in O(fingerprints). If neither has any, it is 1 for equal documents and else 0.
    ///
    /// # Panics
    ///
    /// If the documents were fingerprinted with different lengths.
    #[track_caller]
    pub fn similarity(&self, other: &Self) -> f64 {
        self.check_lengths(other);
        let shared = self.distinct.intersection(&other.distinct).count();
        match self.distinct.len() + other.distinct.len() - shared {
            0 => f64::from(self.text.symbols() == other.text.symbols()),
            all => shared as f64 / all as f64,
        }
    }

    /// The runs that this document shares with `other`, from left to right, in O(k log² k) at worst
    /// for k symbols near shared fingerprints.
    ///
    /// They are all the stretches of this document, of `run_len` symbols or more, that occur in
    /// `other` and lie within no longer one that does. So runs may overlap, and the longest common
    /// substring is among them. Text that `other` has several times is given with its first place,
    /// since all pairs can be quadratically many; swap the documents to cover those.
    ///
    /// # Panics
    ///
    /// If the documents were fingerprinted with different lengths, or if k nears 2^32.
    #[track_caller]
    pub fn shared_runs(&self, other: &Self) -> Vec<SharedRun> {
        self.check_lengths(other);
        let (ours, theirs) = (self.suspects(other), other.suspects(self));
        let runs = find_runs(&ours, &theirs, self.run_len).into_iter();
        runs.map(|[start, other_start, len]| SharedRun {
            start,
            other_start,
            len,
        })
        .collect()
    }

    /// What the stretches cover that hold a fingerprint which `other` has too, in disjoint parts.
    /// Each shared run lies within one of them.
    fn suspects(&self, other: &Self) -> Vec<Excerpt<'_, T, S>> {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for (at, hash) in &self.kept {
            if other.distinct.contains(hash) {
                let start = (at + self.gram_len).saturating_sub(self.run_len);
                let end = self.text.len().min(at + self.run_len);
                match ranges.last_mut() {
                    Some(last) if start <= last.end => last.end = end,
                    _ => ranges.push(start..end),
                }
            }
        }
        let excerpt = |range: Range<usize>| (range.start, self.text.slice(range));
        ranges.into_iter().map(excerpt).collect()
    }

    #[track_caller]
    fn check_lengths(&self, other: &Self) {
        let [ours, theirs] = [self, other].map(|document| (document.gram_len, document.run_len));
        assert!(
            ours == theirs,
            "gram and run lengths {ours:?} and {theirs:?} differ"
        );
    }
}

/// A gram's place in the order of choice, and then its hash, so that different hashes never tie.
type Rank<S> = (u64, <S as Ring>::Value);

/// Hashes by themselves are in no random order: that of one symbol ignores the key, and those of
/// a count such as 0, 1, 2, … are evenly spaced.
#[inline]
fn rank<S: Scheme>(hash: S::Value) -> Rank<S> {
    // A prescribed scheme's fingerprints are the same in every process.
    if S::IS_PRESCRIBED {
        return (0, hash);
    }
    let mut hasher = DigestHasher::shared();
    hash.hash(&mut hasher);
    (hasher.finish(), hash)
}

#[cfg(test)]
mod tests {
    use super::Fingerprints;

    #[test]
    fn only_text_near_a_shared_fingerprint_is_searched() {
        let [a, b] = ["ab--------cd", "cd++ab"].map(|text| Fingerprints::new(text, 2, 2));
        let suspects = a.suspects(&b).into_iter();
        assert!(suspects
            .map(|(at, text)| (at, text.len()))
            .eq([(0, 2), (10, 2)]));
    }
}
