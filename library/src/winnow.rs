//! Document fingerprints by winnowing, to score similarity and to locate copied text.
//!
//! Use it to find copied text between documents: O(n).
//!
//! Every substring of `gram_len` symbols is hashed, and each stretch of `run_len` symbols keeps its
//! least hash. So two documents that share `run_len` symbols in a row always share a fingerprint,
//! and matches shorter than `gram_len` are ignored as noise. The method is that of Schleimer,
//! Wilkerson and Aiken.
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
//! grams. A score is linear in the fingerprints. Shared runs take O(n + m), plus O(log length) for
//! each of the at most n runs that are traced; text with no shared fingerprint is not read.
//!
//! # Collision bound
//!
//! A shared run always gives a shared fingerprint, whatever collides. Among f and g fingerprints,
//! a score is off with probability at most (f + g)²·ε(`gram_len`) / 2. A run is false, misplaced or
//! lost only if two stretches collide or an LCP fails: at most (n + m)²·ε(`run_len`) / 2, plus
//! 2·ε(2n) a traced run.
//!
//! # Limits
//!
//! Documents compare only under the same two lengths. One shorter than `run_len` has no
//! fingerprints. Which grams are kept depends on the key, so under a random scheme a score varies
//! a little from process to process; shared runs do not. Fold case and spacing beforehand.
// snippet-needs: lcp

use crate::digest::Digest;
use crate::hasher::{DigestMap, DigestSet};
use crate::mersenne61::Mersenne61;
use crate::rolling_hash::RollingHash;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::collections::VecDeque;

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
        // The grams that may yet be the rightmost least of a stretch. Their hashes increase.
        let mut rising = VecDeque::<(usize, S::Value)>::new();
        for end in gram_len..=text.len() {
            let hash = text.get(end - gram_len..end).value;
            while rising.back().is_some_and(|last| last.1 >= hash) {
                rising.pop_back();
            }
            rising.push_back((end - gram_len, hash));
            let Some(start) = end.checked_sub(run_len) else {
                continue;
            };
            if rising[0].0 < start {
                rising.pop_front();
            }
            // On a tie the last choice stands, or `aaaa…` would keep every gram.
            let stands = |&(at, hash): &(usize, S::Value)| at >= start && hash == rising[0].1;
            if !kept.last().is_some_and(stands) {
                kept.push(rising[0]);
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

    /// The runs that this document shares with `other`, from left to right, in O(n + m) and
    /// O(log length) a traced run.
    ///
    /// Every `run_len` symbols of this document that occur in `other` lie within one of the runs.
    /// Runs may overlap, but none lies within another. Text that `other` has several times is
    /// given with one of its places, since all pairs can be quadratically many; swap the
    /// documents to cover those.
    ///
    /// # Panics
    ///
    /// If the documents were fingerprinted with different lengths.
    #[track_caller]
    pub fn shared_runs(&self, other: &Self) -> Vec<SharedRun> {
        self.check_lengths(other);
        let (ours, theirs, run_len) = (&self.text, &other.text, self.run_len);
        let mut places = DigestMap::default();
        for j in other.suspects(self) {
            places.entry(theirs.get(j..j + run_len).value).or_insert(j);
        }
        let mut runs: Vec<SharedRun> = Vec::new();
        for i in self.suspects(other) {
            if runs
                .last()
                .is_some_and(|run| i + run_len <= run.start + run.len)
            {
                continue;
            }
            let Some(&j) = places.get(&ours.get(i..i + run_len).value) else {
                continue;
            };
            let after = ours.slice(i..).lcp(theirs.slice(j..));
            if after >= run_len {
                let before = ours.slice(..i).lcs(theirs.slice(..j));
                let (start, other_start, len) = (i - before, j - before, before + after);
                while runs.last().is_some_and(|run| run.start >= start) {
                    runs.pop();
                }
                runs.push(SharedRun {
                    start,
                    other_start,
                    len,
                });
            }
        }
        runs
    }

    /// The starts, in order, of the stretches that hold a fingerprint which `other` has too.
    fn suspects<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        let shared = self
            .kept
            .iter()
            .filter(|gram| other.distinct.contains(&gram.1));
        let mut done = 0;
        shared.flat_map(move |&(at, _)| {
            let first = (at + self.gram_len).saturating_sub(self.run_len).max(done);
            done = at.min(self.text.len() - self.run_len) + 1;
            first..done
        })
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
