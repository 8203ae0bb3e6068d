//! The Aho–Corasick automaton, which follows any number of patterns through a text in linear time.

use crate::hasher::DigestMap;
use crate::symbol::Symbol;
use std::iter::successors;
use std::mem::replace;

/// The state before any symbol is read.
pub const START: usize = 0;

const NO_PATTERN: usize = usize::MAX;

/// The trie of some patterns, with Knuth–Morris–Pratt fallbacks.
///
/// The patterns lie end to end, and a state is a place in one of them. It stands for the symbols up
/// to there; of the patterns that start with those, just one is given the state.
#[derive(Clone, Debug)]
pub struct Automaton<T> {
    /// The symbol that leads from each state to the next one; `None` after a whole pattern.
    symbols: Vec<Option<T>>,
    /// The trie's other edges.
    forks: DigestMap<(usize, u64), usize>,
    /// For each state, its longest proper suffix that is a state.
    fallbacks: Vec<usize>,
    /// For each state, the first of its [`matches`](Self::matches).
    first_matches: Vec<usize>,
    /// For each pattern, the one after it among any state's matches.
    next_matches: Vec<usize>,
    /// Where each pattern lies in `symbols`, and where one more would.
    offsets: Vec<usize>,
    /// The patterns, by length and then by index.
    by_len: Vec<usize>,
}

impl<T: Symbol> Automaton<T> {
    /// Builds the automaton of the patterns.
    pub fn new<'a>(patterns: impl IntoIterator<Item = impl Iterator<Item = &'a T>>) -> Self {
        let (mut symbols, mut offsets) = (Vec::new(), vec![START]);
        for pattern in patterns {
            symbols.extend(pattern.copied().map(Some).chain([None]));
            offsets.push(symbols.len());
        }
        // `START` is a state even if there are no patterns.
        symbols.push(None);
        let mut by_len = Vec::from_iter(0..offsets.len() - 1);
        by_len.sort_by_key(|&pattern| offsets[pattern + 1] - offsets[pattern]);
        let mut automaton = Self {
            forks: DigestMap::default(),
            fallbacks: vec![START; symbols.len()],
            first_matches: vec![NO_PATTERN; symbols.len()],
            next_matches: vec![NO_PATTERN; by_len.len()],
            symbols,
            offsets,
            by_len,
        };
        automaton.link();
        automaton
    }

    /// Walks all patterns in step, since a state's links lead to shorter states only.
    fn link(&mut self) {
        let mut walkers = Vec::from_iter(self.by_len.iter().map(|&pattern| (pattern, START)));
        let mut depth = 0;
        while !walkers.is_empty() {
            let ended = walkers.partition_point(|&(pattern, _)| self.pattern_len(pattern) == depth);
            for (pattern, state) in walkers.drain(..ended) {
                self.next_matches[pattern] = replace(&mut self.first_matches[state], pattern);
            }
            for (pattern, state) in &mut walkers {
                *state = self.add_child(*state, self.offsets[*pattern] + depth);
            }
            depth += 1;
        }
    }

    /// Follows the symbol at `place` from `state`. If no edge does, one is made to the next place.
    fn add_child(&mut self, state: usize, place: usize) -> usize {
        let symbol = self.symbols[place].expect("the pattern has not ended");
        let child = self.child(state, symbol).unwrap_or_else(|| {
            self.forks.insert(edge(state, symbol), place + 1);
            place + 1
        });
        // Of the patterns that share the child, the one that it lies in sets its links.
        if child == place + 1 {
            if state != START {
                self.fallbacks[child] = self.step(self.fallbacks[state], symbol);
            }
            self.first_matches[child] = self.first_matches[self.fallbacks[child]];
        }
        child
    }

    fn child(&self, state: usize, symbol: T) -> Option<usize> {
        match self.symbols[state] == Some(symbol) {
            true => Some(state + 1),
            false => self.forks.get(&edge(state, symbol)).copied(),
        }
    }

    /// The state after one more symbol: the longest suffix of what was read that is a state.
    #[inline]
    pub fn step(&self, mut state: usize, symbol: T) -> usize {
        loop {
            match self.child(state, symbol) {
                None if state != START => state = self.fallbacks[state],
                next => return next.unwrap_or(START),
            }
        }
    }

    /// The patterns that a state ends with, by falling length and then by falling index.
    pub fn matches(&self, state: usize) -> impl Iterator<Item = usize> + '_ {
        let found = |pattern| (pattern != NO_PATTERN).then_some(pattern);
        successors(found(self.first_matches[state]), move |&pattern| {
            found(self.next_matches[pattern])
        })
    }

    /// How often each pattern occurs in `text`.
    pub fn count<'a>(&self, text: impl Iterator<Item = &'a T>) -> Vec<usize> {
        let mut counts = vec![0; self.by_len.len()];
        let mut state = START;
        add(&mut counts, self.first_matches[state], 1);
        for &symbol in text {
            state = self.step(state, symbol);
            add(&mut counts, self.first_matches[state], 1);
        }
        // Only first matches are counted so far, and each stands for all that follow it.
        for &pattern in self.by_len.iter().rev() {
            let count = counts[pattern];
            add(&mut counts, self.next_matches[pattern], count);
        }
        counts
    }

    /// The number of symbols in a pattern.
    pub fn pattern_len(&self, pattern: usize) -> usize {
        self.offsets[pattern + 1] - self.offsets[pattern] - 1
    }
}

fn edge(state: usize, symbol: impl Symbol) -> (usize, u64) {
    (state, symbol.number() as u64)
}

#[inline]
fn add(counts: &mut [usize], pattern: usize, count: usize) {
    if pattern != NO_PATTERN {
        counts[pattern] += count;
    }
}
