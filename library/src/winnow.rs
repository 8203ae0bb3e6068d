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
//! grams. A score is linear in the fingerprints. Shared runs come from a suffix array of the k
//! symbols that lie within `run_len` of a shared fingerprint, in O(k log² k) at worst; the rest of
//! the text is not read.
//!
//! # Collision bound
//!
//! A shared run always gives a shared fingerprint, whatever collides. Among f and g fingerprints,
//! a score is off with probability at most (f + g)²·ε(`gram_len`) / 2. Fingerprints that collide
//! only make more text be sorted, so the runs are right if the suffix array is: they fail with
//! probability at most about k/2·log₂ k·ε(2k).
//!
//! # Limits
//!
//! Documents compare only under the same two lengths. One shorter than `run_len` has no
//! fingerprints. Which grams are kept depends on the key, so under a random scheme a score varies
//! a little from process to process; shared runs do not. `Fixed` and `Wrapping` have no key: they
//! keep the least hash by value, and so nearly every gram of a text whose hashes only rise. Fold
//! case and spacing beforehand.

use crate::digest::Digest;
use crate::hasher::{DigestHasher, DigestMap, DigestSet};
use crate::mersenne61::Mersenne61;
use crate::rolling_hash::RollingHash;
use crate::scheme::{Ring, Scheme};
use crate::suffix_array::SuffixArray;
use crate::symbol::Symbol;
use std::cmp::Reverse;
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
        let mut excerpts = Excerpts::default();
        excerpts.append(self.text.symbols(), self.suspects(other), 0);
        let our_len = excerpts.letters.len();
        excerpts.append(other.text.symbols(), other.suspects(self), 1);
        let sorted = excerpts.sort(S::default());

        let (mut runs, mut covered) = (Vec::new(), 0);
        for (at, (len, Reverse(place))) in longest_matches(&sorted, our_len).into_iter().enumerate()
        {
            let len = len as usize;
            if len >= self.run_len && at + len > covered {
                covered = at + len;
                runs.push(SharedRun {
                    start: excerpts.origin(at),
                    other_start: excerpts.origin(place as usize),
                    len,
                });
            }
        }
        runs
    }

    /// What the stretches cover that hold a fingerprint which `other` has too, as disjoint ranges.
    /// Each shared run lies within one of them.
    fn suspects(&self, other: &Self) -> Vec<Range<usize>> {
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
        ranges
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
    // A prescribed scheme has no radix, and its fingerprints are the same in every process.
    if S::key().radix == S::lift(0) {
        return (0, hash);
    }
    let mut hasher = DigestHasher::shared();
    hash.hash(&mut hasher);
    (hasher.finish(), hash)
}

/// Pieces of two documents, end to end.
#[derive(Default)]
struct Excerpts {
    /// Symbols as numbers from 2, which leaves 0 and 1 to end each document's pieces.
    letters: Vec<u32>,
    /// Where each piece starts, here and in its document.
    starts: Vec<(usize, usize)>,
    alphabet: DigestMap<u64, u32>,
}

impl Excerpts {
    fn append(&mut self, symbols: &[impl Symbol], pieces: Vec<Range<usize>>, separator: u32) {
        for piece in pieces {
            self.starts.push((self.letters.len(), piece.start));
            for symbol in &symbols[piece] {
                let unused = self.alphabet.len() as u32 + 2;
                let letter = self.alphabet.entry(symbol.number() as u64);
                self.letters.push(*letter.or_insert(unused));
            }
            self.letters.push(separator);
        }
    }

    /// Where the letter at `index` is in its document.
    fn origin(&self, index: usize) -> usize {
        let piece = self.starts.partition_point(|&(here, _)| here <= index) - 1;
        let (here, there) = self.starts[piece];
        there + (index - here)
    }

    /// As bytes if they fit, since LCPs scan those many at a time.
    fn sort(&self, scheme: impl Scheme) -> SuffixArray {
        let bytes = self.letters.iter().map(|&letter| u8::try_from(letter));
        match bytes.collect::<Result<Vec<u8>, _>>() {
            Ok(bytes) => SuffixArray::with_scheme(&bytes, scheme),
            Err(_) => SuffixArray::with_scheme(&self.letters, scheme),
        }
    }
}

/// A length and a place. Of two, the longer is the greater, and then the earlier.
type Match = (u32, Reverse<u32>);

/// For each suffix that starts before `split`, its greatest match among the other suffixes.
fn longest_matches(sorted: &SuffixArray, split: usize) -> Vec<Match> {
    let (starts, lcps) = (sorted.suffixes().iter(), sorted.lcp_array().iter());
    let smaller = matches_among_passed(starts.clone(), lcps.clone(), split);
    let larger = matches_among_passed(starts.clone().rev(), lcps.rev(), split);
    let mut longest = vec![Match::default(); split];
    let both = smaller.into_iter().zip(larger.into_iter().rev());
    for (&start, (smaller, larger)) in starts.filter(|&&start| start < split).zip(both) {
        longest[start] = smaller.max(larger);
    }
    longest
}

/// Goes one way through the sorted suffixes. For each that starts before `split`, in that order,
/// it gives the greatest match among the other suffixes that it has passed.
fn matches_among_passed<'a>(
    starts: impl Iterator<Item = &'a usize>,
    mut lcps: impl Iterator<Item = &'a usize>,
    split: usize,
) -> Vec<Match> {
    let mut matches = Vec::with_capacity(split);
    // For each LCP that a passed suffix has with the current one, the earliest. The LCPs increase.
    let mut passed: Vec<Match> = Vec::new();
    for &start in starts {
        let next_lcp = lcps.next().map_or(0, |&lcp| lcp as u32);
        let mut earliest = None;
        match start < split {
            true => matches.push(passed.last().copied().unwrap_or_default()),
            false => earliest = Some(Reverse(start as u32)),
        }
        while let Some(&(_, place)) = passed.last().filter(|(lcp, _)| *lcp >= next_lcp) {
            earliest = earliest.max(Some(place));
            passed.pop();
        }
        passed.extend(earliest.map(|place| (next_lcp, place)));
    }
    matches
}

#[cfg(test)]
mod tests {
    use super::Fingerprints;

    #[test]
    fn only_text_near_a_shared_fingerprint_is_sorted() {
        let [a, b] = ["ab--------cd", "cd++ab"].map(|text| Fingerprints::new(text, 2, 2));
        assert_eq!(a.suspects(&b), [0..2, 10..12]);
    }
}
