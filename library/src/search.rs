//! Exact search for one pattern by Rabin–Karp, or for many by Aho–Corasick.
//!
//! Use it to find one pattern or many, exactly: O(n + m).
//!
//! In a `Finder`, hashes pick the candidates, and the symbols themselves decide. Confirming goes on
//! from where it last stopped, so it reads no symbol of the text twice, however many matches
//! overlap. A `MultiFinder` hashes no windows, since that would take a pass for each length.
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
//! O(m) time and space to prepare patterns of m symbols in all: 17 bytes per byte, and a few words
//! a pattern. A search takes O(n), plus O(1) a reported match. That holds for any mix of lengths,
//! on periodic text, and even if every window collides. The patterns' trie keeps its forks in a
//! hash map, so the costs of a `MultiFinder` are expected ones.
//!
//! # Collision bound
//!
//! Zero: answers are exact under every scheme, `Fixed` too. In a `Finder`, a window collides with a
//! pattern of length m with probability ε(m), which only sends a few more symbols to be confirmed.
//!
//! # Limits
//!
//! The empty pattern matches at each of the n + 1 positions, and one longer than the text matches
//! nowhere. A `&str` is searched by byte. A `MultiFinder` holds fewer than 2^32 − 1 symbols.

use crate::automaton::Automaton;
use crate::digest::Digest;
use crate::mersenne61::Mersenne61;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use crate::window::Windows;
use std::iter::from_fn;
use std::marker::PhantomData;

/// One pattern, prepared for searching any number of texts.
#[derive(Clone, Debug)]
pub struct Finder<T = u8, S: Scheme = Mersenne61> {
    digest: Digest<S>,
    pattern: Vec<T>,
    /// For each prefix of the pattern, by length, its longest proper suffix that is a prefix too.
    borders: Vec<usize>,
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
        let pattern = pattern.as_ref();
        let mut finder = Self {
            digest: Digest::with_scheme(pattern, scheme),
            pattern: pattern.to_vec(),
            borders: vec![0; pattern.len() + 1],
        };
        for (i, &symbol) in pattern.iter().enumerate().skip(1) {
            finder.borders[i + 1] = finder.step(finder.borders[i], symbol);
        }
        finder
    }

    /// How much of the pattern is matched after one more symbol, by Knuth–Morris–Pratt.
    #[inline]
    fn step(&self, mut matched: usize, symbol: T) -> usize {
        while self.pattern.get(matched) != Some(&symbol) {
            if matched == 0 {
                return 0;
            }
            matched = self.borders[matched];
        }
        matched + 1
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
        let (text, len) = (text.as_ref(), self.digest.len());
        let (mut read, mut matched) = (0, 0);
        Windows::with_scheme(text, len, S::default())
            .enumerate()
            .filter(|(_, window)| window.value == self.digest.value)
            .map(|(start, _)| start)
            .filter(move |&start| {
                // What was skipped cannot matter: the pattern is matched within the window alone.
                for &symbol in &text[start.max(read)..start + len] {
                    matched = self.step(matched, symbol);
                }
                read = start + len;
                matched == len
            })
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
    automaton: Automaton<T>,
    scheme: PhantomData<fn() -> S>,
}

impl<T: Symbol> MultiFinder<T> {
    /// Prepares patterns, such as those of a `&Vec<String>`, in O(m).
    ///
    /// # Panics
    ///
    /// If the patterns, or their symbols, number 2^32 − 1 or more.
    #[track_caller]
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<[T]>>) -> Self {
        Self::with_scheme(patterns, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> MultiFinder<T, S> {
    /// The same as [`MultiFinder::new`], in O(m): the scheme is not used.
    #[track_caller]
    pub fn with_scheme(patterns: impl IntoIterator<Item = impl AsRef<[T]>>, _scheme: S) -> Self {
        let patterns = Vec::from_iter(patterns);
        Self {
            automaton: Automaton::new(&Vec::from_iter(patterns.iter().map(AsRef::as_ref))),
            scheme: PhantomData,
        }
    }

    /// The first match of [`find_all`](Self::find_all), in O(n). It reads on only while a
    /// pattern that starts no later still agrees with the text.
    pub fn find(&self, text: &(impl AsRef<[T]> + ?Sized)) -> Option<PatternMatch> {
        self.find_all(text).next()
    }

    /// Every match, ordered by start, then end, then pattern, in O(n) for all and O(1) a match.
    pub fn find_all<'a>(
        &'a self,
        text: &'a (impl AsRef<[T]> + ?Sized),
    ) -> impl Iterator<Item = PatternMatch> + 'a {
        let longest_matches = self.automaton.longest_matches(text.as_ref()).enumerate();
        let mut starts = longest_matches.filter_map(|(start, longest)| Some((start, longest?)));
        // The matches at one start, with the next to report on top.
        let mut pending = Vec::new();
        from_fn(move || {
            if pending.is_empty() {
                let (start, longest) = starts.next()?;
                pending.extend(
                    self.automaton
                        .prefixes(longest)
                        .map(|pattern| PatternMatch {
                            start,
                            end: start + self.automaton.pattern_len(pattern),
                            pattern,
                        }),
                );
            }
            pending.pop()
        })
    }

    /// How often each pattern occurs, overlaps included, in O(n) for all and O(1) a pattern.
    ///
    /// ```
    /// let finder = polyroll::MultiFinder::new(["aa", "b", "aa", ""]);
    /// assert_eq!(finder.counts("aaa"), [2, 0, 2, 4]);
    /// ```
    pub fn counts(&self, text: &(impl AsRef<[T]> + ?Sized)) -> Vec<usize> {
        self.automaton.count(text.as_ref())
    }
}
