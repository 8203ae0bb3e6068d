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
//! O(m) time and space to prepare patterns of m symbols in all: 18 bytes per byte, and a few words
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
//! nowhere. A `&str` is searched by byte.

use crate::automaton::{Automaton, START};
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
    automaton: Automaton<T>,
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
        let automaton = Automaton::new([pattern.as_ref().iter()]);
        Self { digest, automaton }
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
        let (mut read, mut state) = (0, START);
        Windows::with_scheme(text, len, S::default())
            .enumerate()
            .filter(|(_, window)| window.value == self.digest.value)
            .map(|(start, _)| start)
            .filter(move |&start| {
                // What was skipped cannot matter: the pattern is matched within the window alone.
                for &symbol in &text[start.max(read)..start + len] {
                    state = self.automaton.step(state, symbol);
                }
                read = start + len;
                self.automaton.matches(state).next().is_some()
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
    /// Of the reversed patterns. It reads texts backwards, and so finds matches by their starts.
    automaton: Automaton<T>,
    longest_len: usize,
    scheme: PhantomData<fn() -> S>,
}

impl<T: Symbol> MultiFinder<T> {
    /// Prepares patterns, such as those of a `&Vec<String>`, in O(m).
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<[T]>>) -> Self {
        Self::with_scheme(patterns, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> MultiFinder<T, S> {
    /// The same as [`MultiFinder::new`], in O(m): the scheme is not used.
    pub fn with_scheme(patterns: impl IntoIterator<Item = impl AsRef<[T]>>, _scheme: S) -> Self {
        let patterns = Vec::from_iter(patterns);
        let patterns = patterns.iter().map(|pattern| pattern.as_ref());
        Self {
            longest_len: patterns.clone().map(<[T]>::len).max().unwrap_or(0),
            automaton: Automaton::new(patterns.map(|pattern| pattern.iter().rev())),
            scheme: PhantomData,
        }
    }

    /// The first match of [`find_all`](Self::find_all), in O(n). Past that match, it reads about
    /// five times the longest pattern's length at most.
    pub fn find(&self, text: &(impl AsRef<[T]> + ?Sized)) -> Option<PatternMatch> {
        self.find_all(text).next()
    }

    /// Every match, ordered by start, then end, then pattern, in O(n) for all and O(1) a match.
    pub fn find_all<'a>(
        &'a self,
        text: &'a (impl AsRef<[T]> + ?Sized),
    ) -> impl Iterator<Item = PatternMatch> + 'a {
        let mut states = self.state_at_each_start(text.as_ref()).enumerate();
        // The matches at one start, with the next to report on top.
        let mut pending = Vec::new();
        from_fn(move || {
            while pending.is_empty() {
                let (start, state) = states.next()?;
                pending.extend(self.automaton.matches(state).map(|pattern| PatternMatch {
                    start,
                    end: start + self.automaton.pattern_len(pattern),
                    pattern,
                }));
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
        self.automaton.count(text.as_ref().iter().rev())
    }

    /// For each of the n + 1 starts from left to right, the state on reading back to it. The text
    /// is taken in blocks, so that an early match is found early and memory stays O(m).
    fn state_at_each_start<'a>(&'a self, text: &'a [T]) -> impl Iterator<Item = usize> + 'a {
        let block_len = 4 * self.longest_len + 32;
        (0..=text.len()).step_by(block_len).flat_map(move |first| {
            let block = &text[first..text.len().min(first + block_len + self.longest_len)];
            let mut states = vec![START; block.len() + 1];
            for (i, &symbol) in block.iter().enumerate().rev() {
                states[i] = self.automaton.step(states[i + 1], symbol);
            }
            states.into_iter().take(block_len)
        })
    }
}
