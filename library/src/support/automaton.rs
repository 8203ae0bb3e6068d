//! The Aho–Corasick automaton, which follows any number of patterns through a text in linear time.
//!
//! The usual one finds matches by their ends. This one settles the text's starts from left to
//! right, as the Z algorithm does, so it never reads further than some pattern agrees with the text.

use crate::hasher::DigestMap;
use crate::lcp::scan;
use crate::symbol::Symbol;
use std::iter::{from_fn, successors};
use std::mem::replace;
use std::ops::Range;

/// The state of the empty prefix.
const ROOT: usize = 0;

const NO_PATTERN: u32 = u32::MAX;

/// The trie of some patterns, with Knuth–Morris–Pratt fallbacks.
///
/// The patterns lie end to end, longest first. A state is the place after a prefix of one of them;
/// of the patterns that start with that prefix, the first owns the state.
#[derive(Clone, Debug)]
pub struct Automaton<T> {
    symbols: Vec<T>,
    /// Where each pattern lies in `symbols`.
    spans: Vec<Range<usize>>,
    /// The patterns in the order in which they lie.
    longest_first: Vec<usize>,
    states: Vec<State>,
    /// The trie's edges that leave a state's owner.
    forks: DigestMap<(usize, u64), usize>,
    /// For each place in `symbols`, the longest pattern that starts there. It is known wherever the
    /// trie is left before that place's own pattern ends.
    longest_at: Vec<u32>,
    /// For each pattern, the next in [`prefixes`](Self::prefixes).
    shorter: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct State {
    owner: u32,
    /// Its longest proper suffix that is a state.
    fallback: u32,
    /// The longest pattern that it starts with.
    longest: u32,
}

impl<T: Symbol> Automaton<T> {
    /// Builds the automaton of the patterns.
    #[track_caller]
    pub fn new(patterns: &[&[T]]) -> Self {
        let len = patterns.iter().map(|pattern| pattern.len()).sum::<usize>();
        assert!(
            len.max(patterns.len()) < NO_PATTERN as usize,
            "{} patterns of total length {len} are over the limit of 2^32 - 2",
            patterns.len()
        );
        let mut longest_first = Vec::from_iter(0..patterns.len());
        longest_first.sort_by_key(|&pattern| patterns[pattern].len());
        longest_first.reverse();
        let (mut symbols, mut spans) = (Vec::with_capacity(len), vec![0..0; patterns.len()]);
        for &pattern in &longest_first {
            spans[pattern] = symbols.len()..symbols.len() + patterns[pattern].len();
            symbols.extend_from_slice(patterns[pattern]);
        }
        let root = State {
            owner: longest_first.first().map_or(0, |&pattern| pattern as u32),
            fallback: ROOT as u32,
            longest: NO_PATTERN,
        };
        let mut automaton = Self {
            symbols,
            spans,
            longest_first,
            states: vec![root; len + 1],
            forks: DigestMap::default(),
            longest_at: vec![NO_PATTERN; len],
            shorter: vec![NO_PATTERN; patterns.len()],
        };
        automaton.link();
        automaton
    }

    /// Walks all patterns in step, since a state's links lead to shorter states only.
    fn link(&mut self) {
        let mut walkers = Vec::from_iter(self.longest_first.iter().map(|&pattern| (pattern, ROOT)));
        let mut depth = 0;
        while let Some(&(shortest, state)) = walkers.last() {
            if self.pattern_len(shortest) == depth {
                self.shorter[shortest] = replace(&mut self.states[state].longest, shortest as u32);
                walkers.pop();
                continue;
            }
            for (pattern, state) in &mut walkers {
                *state = self.add_child(*state, *pattern, depth);
            }
            depth += 1;
        }
    }

    /// Follows a pattern's symbol at `depth` from `state`, by a new edge if there is none.
    #[inline]
    fn add_child(&mut self, state: usize, pattern: usize, depth: usize) -> usize {
        let start = self.spans[pattern].start;
        let (place, parent) = (start + depth, self.states[state]);
        let symbol = self.symbols[place];
        if parent.owner as usize != pattern {
            if let Some(child) = self.child(state, symbol) {
                return child;
            }
            self.forks.insert(edge(state, symbol), place + 1);
            self.longest_at.copy_within(state - depth..state, start);
        }
        self.states[place + 1] = State {
            owner: pattern as u32,
            fallback: match state {
                ROOT => ROOT,
                _ => self.step_within(parent.fallback as usize, place),
            } as u32,
            longest: parent.longest,
        };
        place + 1
    }

    /// The state after the symbol at `place`. Fills in `longest_at` for the starts that it settles.
    #[inline]
    fn step_within(&mut self, mut state: usize, place: usize) -> usize {
        loop {
            if let Some(child) = self.child(state, self.symbols[place]) {
                return child;
            }
            let start = place - self.depth(state);
            self.longest_at[start] = self.states[state].longest;
            if state == ROOT {
                return ROOT;
            }
            let passed = self.passed_over(state);
            if !passed.is_empty() {
                self.longest_at.copy_within(passed, start + 1);
            }
            state = self.states[state].fallback as usize;
        }
    }

    #[inline]
    fn owner(&self, state: usize) -> &Range<usize> {
        &self.spans[self.states[state].owner as usize]
    }

    #[inline]
    fn depth(&self, state: usize) -> usize {
        state - self.owner(state).start
    }

    #[inline]
    fn child(&self, state: usize, symbol: T) -> Option<usize> {
        match self.symbols.get(state) == Some(&symbol) && state < self.owner(state).end {
            true => Some(state + 1),
            false => self.forks.get(&edge(state, symbol)).copied(),
        }
    }

    /// The places between the start of a state, not the root, and that of its fallback. From these
    /// the trie is left within the state, so `longest_at` holds for any text that has the state.
    #[inline]
    fn passed_over(&self, state: usize) -> Range<usize> {
        let fallback = self.states[state].fallback as usize;
        self.owner(state).start + 1..state - self.depth(fallback)
    }

    /// Goes down the trie from `state` for as long as the text agrees, and takes that off `text`.
    #[inline]
    fn descend(&self, mut state: usize, text: &mut &[T]) -> usize {
        while let Some(child) = text.first().and_then(|&symbol| self.child(state, symbol)) {
            let (ahead, rest) = (&self.symbols[child..self.owner(child).end], &text[1..]);
            let len = ahead.len().min(rest.len());
            let common = match ahead.first() == rest.first() {
                true => scan(&ahead[..len], &rest[..len]),
                false => 0,
            };
            (state, *text) = (child + common, &rest[common..]);
        }
        state
    }

    /// For each of the n + 1 starts in `text` from left to right, the longest pattern there.
    #[inline]
    pub fn longest_matches<'a>(
        &'a self,
        mut text: &'a [T],
    ) -> impl Iterator<Item = Option<usize>> + 'a {
        let (mut next_state, mut passed) = (Some(ROOT), 0..0);
        from_fn(move || {
            if let Some(place) = passed.next() {
                return Some(found(self.longest_at[place]));
            }
            let state = self.descend(next_state?, &mut text);
            if state != ROOT {
                passed = self.passed_over(state);
                next_state = Some(self.states[state].fallback as usize);
            } else {
                next_state = text.first().map(|_| ROOT);
                text = text.get(1..).unwrap_or_default();
            }
            Some(found(self.states[state].longest))
        })
    }

    /// A pattern and those that it starts with, by falling length and then by falling index. Of
    /// equal patterns, [`longest_matches`](Self::longest_matches) gives the last.
    pub fn prefixes(&self, pattern: usize) -> impl Iterator<Item = usize> + '_ {
        successors(Some(pattern), |&pattern| found(self.shorter[pattern]))
    }

    /// How often each pattern occurs in `text`.
    pub fn count(&self, text: &[T]) -> Vec<usize> {
        let mut counts = vec![0; self.spans.len()];
        for pattern in self.longest_matches(text).flatten() {
            counts[pattern] += 1;
        }
        // Only the longest matches are counted so far, and each stands for its prefixes too.
        for &pattern in &self.longest_first {
            if let Some(shorter) = found(self.shorter[pattern]) {
                counts[shorter] += counts[pattern];
            }
        }
        counts
    }

    /// The number of symbols in a pattern.
    pub fn pattern_len(&self, pattern: usize) -> usize {
        self.spans[pattern].len()
    }
}

fn edge(state: usize, symbol: impl Symbol) -> (usize, u64) {
    (state, symbol.number() as u64)
}

#[inline]
fn found(pattern: u32) -> Option<usize> {
    (pattern != NO_PATTERN).then_some(pattern as usize)
}
