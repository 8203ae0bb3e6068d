//! Confirms a search's candidates in linear time, however they overlap.

use crate::hasher::DigestMap;
use crate::symbol::Symbol;

/// Knuth–Morris–Pratt fallbacks over the trie of some patterns of one length.
///
/// State `i * (len + 1) + d` is the first `d` symbols of pattern `i`, if no earlier pattern starts
/// with them. So state 0 is the empty prefix.
#[derive(Clone, Debug)]
pub struct Confirmer<T> {
    len: usize,
    /// The symbol that leads from each state to the next one; `None` after a whole pattern.
    symbols: Vec<Option<T>>,
    /// The trie's other edges.
    forks: DigestMap<(usize, u64), usize>,
    /// For each state, its longest proper suffix that is a state.
    fallbacks: Vec<usize>,
}

/// How much of a text has been read, and the state there.
#[derive(Default)]
pub struct Cursor {
    position: usize,
    state: usize,
}

impl<T: Symbol> Confirmer<T> {
    /// Prepares one or more patterns. Also gives, for each, the index of the first that equals it.
    pub fn new(patterns: &[&[T]]) -> (Self, Vec<usize>) {
        let (len, mut symbols) = (patterns[0].len(), Vec::new());
        for pattern in patterns {
            symbols.extend(pattern.iter().copied().map(Some).chain([None]));
        }
        let (forks, fallbacks) = (DigestMap::default(), vec![0; symbols.len()]);
        let mut trie = Self {
            len,
            symbols,
            forks,
            fallbacks,
        };
        let mut states = vec![0; patterns.len()];
        // By depth, since a fallback is found through shorter prefixes only.
        for depth in 0..len {
            for (i, (state, pattern)) in states.iter_mut().zip(patterns).enumerate() {
                let symbol = pattern[depth];
                let next = trie.child(*state, symbol).unwrap_or_else(|| {
                    let own = i * (len + 1) + depth + 1;
                    trie.forks.insert((*state, symbol.number() as u64), own);
                    own
                });
                if depth != 0 {
                    trie.fallbacks[next] = trie.step(trie.fallbacks[*state], symbol);
                }
                *state = next;
            }
        }
        (trie, states.iter().map(|state| state / (len + 1)).collect())
    }

    /// The index of the first pattern that equals the window of `text` at `start`. Starts must
    /// increase from call to call.
    pub fn check(&self, cursor: &mut Cursor, text: &[T], start: usize) -> Option<usize> {
        // What was skipped cannot matter: a whole pattern is matched within the window alone.
        for &symbol in &text[cursor.position.max(start)..start + self.len] {
            cursor.state = self.step(cursor.state, symbol);
        }
        cursor.position = start + self.len;
        let is_whole = self.symbols[cursor.state].is_none();
        is_whole.then(|| cursor.state / (self.len + 1))
    }

    fn child(&self, state: usize, symbol: T) -> Option<usize> {
        match self.symbols[state] == Some(symbol) {
            true => Some(state + 1),
            false => self.forks.get(&(state, symbol.number() as u64)).copied(),
        }
    }

    fn step(&self, mut state: usize, symbol: T) -> usize {
        loop {
            match self.child(state, symbol) {
                None if state != 0 => state = self.fallbacks[state],
                next => return next.unwrap_or(0),
            }
        }
    }
}
