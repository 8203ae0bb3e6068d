//! Rabin–Karp search for one pattern or many, with every match confirmed.
//!
//! Use it to find one pattern or many, exactly: O(n + m) per length.
//!
//! Hashes pick the candidates, and the symbols themselves decide. Confirming goes on from where it
//! last stopped, so it reads no symbol of the text twice, however many matches overlap.
//!
//! ```
//! use polyroll::{Finder, MultiFinder};
//!
//! let finder = Finder::new("ana");
//! assert_eq!(finder.find("banana"), Some(1));
//! assert!(finder.find_all("banana").eq([1, 3]));
//!
//! let words = MultiFinder::new(["he", "she", "hers"]);
//! let found = words.find_all("ushers").map(|found| (found.start, found.pattern));
//! assert!(found.eq([(1, 1), (2, 0), (2, 2)]));
//! ```
//!
//! # Cost
//!
//! O(m) time and space to prepare patterns of m symbols in all. A search takes O(n) for each
//! distinct pattern length, plus O(1) a reported match. That holds on periodic text, and even if
//! every window collides.
//!
//! # Collision bound
//!
//! Zero: answers are exact under every scheme, `Fixed` too. A collision, which has probability
//! ε(m) for a window and a pattern of length m, only sends a few more symbols to be confirmed.
//!
//! # Limits
//!
//! The empty pattern matches at each of the n + 1 positions, and one longer than the text matches
//! nowhere. A `&str` is searched by byte. With hundreds of distinct lengths, Aho–Corasick is the
//! better tool.

use crate::automaton::{Confirmer, Cursor};
use crate::digest::Digest;
use crate::hasher::DigestSet;
use crate::mersenne61::Mersenne61;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use crate::window::Windows;
use std::collections::BTreeMap;
use std::iter::from_fn;

/// One pattern, prepared for searching any number of texts.
#[derive(Clone, Debug)]
pub struct Finder<T = u8, S: Scheme = Mersenne61> {
    digest: Digest<S>,
    confirmer: Confirmer<T>,
}

impl<T: Symbol> Finder<T> {
    /// Prepares a pattern under [`Mersenne61`], in O(m).
    pub fn new(pattern: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(pattern, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> Finder<T, S> {
    /// Prepares a pattern under the given scheme, in O(m).
    pub fn with_scheme(pattern: &(impl AsRef<[T]> + ?Sized), scheme: S) -> Self {
        let digest = Digest::with_scheme(pattern, scheme);
        let (confirmer, _) = Confirmer::new(&[pattern.as_ref()]);
        Self { digest, confirmer }
    }

    /// Where the first match starts, in O(n). It reads no further than that match.
    pub fn find(&self, text: &(impl AsRef<[T]> + ?Sized)) -> Option<usize> {
        self.find_all(text).next()
    }

    /// Where each match starts, from left to right and overlapping ones too, in O(n) for all.
    pub fn find_all<'a>(
        &'a self,
        text: &'a (impl AsRef<[T]> + ?Sized),
    ) -> impl Iterator<Item = usize> + 'a {
        let (text, mut cursor) = (text.as_ref(), Cursor::default());
        Windows::with_scheme(text, self.digest.len(), S::default())
            .enumerate()
            .filter(|(_, window)| window.value == self.digest.value)
            .map(|(start, _)| start)
            .filter(move |&start| self.confirmer.check(&mut cursor, text, start).is_some())
    }

    /// As [`find_all`](Self::find_all), but without matches that overlap an earlier one, as in
    /// `str::match_indices`, in O(n) for all.
    ///
    /// ```
    /// assert!(polyroll::Finder::new("aa").find_disjoint("aaaaa").eq([0, 2]));
    /// ```
    pub fn find_disjoint<'a>(
        &'a self,
        text: &'a (impl AsRef<[T]> + ?Sized),
    ) -> impl Iterator<Item = usize> + 'a {
        let (mut starts, mut free) = (self.find_all(text), 0);
        from_fn(move || {
            let start = starts.find(|&start| start >= free)?;
            free = start + self.digest.len();
            Some(start)
        })
    }
}

/// A place where a [`MultiFinder`] found one of its patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct PatternMatch {
    /// The index of its first symbol in the text.
    pub start: usize,
    /// The index after its last symbol.
    pub end: usize,
    /// The index of the pattern, in the order given.
    pub pattern: usize,
}

/// Many patterns, prepared for searching any number of texts. Lengths may differ, and a pattern
/// that is given twice is reported under both indices.
#[derive(Clone, Debug)]
pub struct MultiFinder<T = u8, S: Scheme = Mersenne61> {
    /// By increasing length.
    groups: Vec<Group<T, S>>,
}

/// The patterns of one length.
#[derive(Clone, Debug)]
struct Group<T, S: Scheme> {
    len: usize,
    hashes: DigestSet<S::Value>,
    confirmer: Confirmer<T>,
    /// For each answer of the confirmer, the indices of the patterns that it stands for.
    copies: Vec<Vec<usize>>,
}

impl<T: Symbol> MultiFinder<T> {
    /// Prepares patterns, such as those of a `&Vec<String>`, under [`Mersenne61`], in O(m).
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<[T]>>) -> Self {
        Self::with_scheme(patterns, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> MultiFinder<T, S> {
    /// Prepares patterns under the given scheme, in O(m).
    pub fn with_scheme(patterns: impl IntoIterator<Item = impl AsRef<[T]>>, scheme: S) -> Self {
        let patterns = Vec::from_iter(patterns);
        let mut by_len = BTreeMap::<usize, Vec<usize>>::new();
        for (i, pattern) in patterns.iter().enumerate() {
            by_len.entry(pattern.as_ref().len()).or_default().push(i);
        }
        let group = |(len, indices): (usize, Vec<usize>)| {
            let members = Vec::from_iter(indices.iter().map(|&i| patterns[i].as_ref()));
            let hash = |pattern| Digest::with_scheme(pattern, scheme).value;
            let hashes = members.iter().map(hash).collect();
            let (confirmer, firsts) = Confirmer::new(&members);
            let mut copies = vec![Vec::new(); members.len()];
            for (first, index) in firsts.into_iter().zip(indices) {
                copies[first].push(index);
            }
            Group {
                len,
                hashes,
                confirmer,
                copies,
            }
        };
        let groups = by_len.into_iter().map(group).collect();
        Self { groups }
    }

    /// The first match of [`find_all`](Self::find_all), in at most O(n) for each length.
    pub fn find(&self, text: &(impl AsRef<[T]> + ?Sized)) -> Option<PatternMatch> {
        self.find_all(text).next()
    }

    /// Every match, ordered by start, then end, then pattern, in O(n) for each length and O(1) a
    /// match.
    pub fn find_all<'a>(
        &'a self,
        text: &'a (impl AsRef<[T]> + ?Sized),
    ) -> impl Iterator<Item = PatternMatch> + 'a {
        let text = text.as_ref();
        let mut scans = Vec::from_iter(self.groups.iter().map(|group| (group, group.scan(text))));
        (0..=text.len()).flat_map(move |start| {
            let mut found = Vec::new();
            for (group, scan) in &mut scans {
                if let Some(Some(first)) = scan.next() {
                    let (end, copies) = (start + group.len, group.copies[first].iter());
                    found.extend(copies.map(|&pattern| PatternMatch {
                        start,
                        end,
                        pattern,
                    }));
                }
            }
            found
        })
    }

    /// How often each pattern occurs, overlaps included, in O(n) a length and O(1) a pattern.
    ///
    /// ```
    /// let finder = polyroll::MultiFinder::new(["aa", "b", "aa", ""]);
    /// assert_eq!(finder.counts("aaa"), [2, 0, 2, 4]);
    /// ```
    pub fn counts(&self, text: &(impl AsRef<[T]> + ?Sized)) -> Vec<usize> {
        let mut counts = vec![0; self.groups.iter().map(|group| group.copies.len()).sum()];
        for group in &self.groups {
            for first in group.scan(text.as_ref()).flatten() {
                counts[group.copies[first][0]] += 1;
            }
            for copies in &group.copies {
                copies.iter().for_each(|&i| counts[i] = counts[copies[0]]);
            }
        }
        counts
    }
}

impl<T: Symbol, S: Scheme> Group<T, S> {
    /// For each window of `text`, the confirmer's answer.
    fn scan<'a>(&'a self, text: &'a [T]) -> impl Iterator<Item = Option<usize>> + 'a {
        let mut cursor = Cursor::default();
        let windows = Windows::with_scheme(text, self.len, S::default());
        windows.enumerate().map(move |(start, window)| {
            self.hashes.get(&window.value)?;
            self.confirmer.check(&mut cursor, text, start)
        })
    }
}
