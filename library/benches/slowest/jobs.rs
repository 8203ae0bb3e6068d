//! Each job gives the reference's seconds and polyroll's on one text, and checks that they agree.

use crate::support::{medians, race, random_pairs, rng, time, warm_race};
use aho_corasick::{automaton::Automaton, nfa::contiguous::NFA, Anchored};
use polyroll::{
    Digest, DigestMap, DigestSet, MultiFinder, MultisetDigest, MultisetHash, RollingHash, Slice,
    SuffixArray,
};
use rand::{seq::SliceRandom, RngExt};
use std::ops::Range;

const ROUNDS: usize = 3;
const QUERIES: usize = 40_000;

/// On one letter, these are a^1 … a^1400.
pub fn count_prefixes(text: &[u8]) -> [f64; 2] {
    count(text, Vec::from_iter((1..=1400).map(|len| &text[..len])))
}

/// Patterns of the given lengths from random places, so that they share little of their trie.
pub fn count_excerpts(text: &[u8], lengths: impl Iterator<Item = usize>) -> [f64; 2] {
    let mut rng = rng();
    let excerpt = |len| &text[rng.random_range(0..text.len() - len)..][..len];
    let mut patterns = Vec::from_iter(lengths.map(excerpt));
    patterns.sort_unstable();
    patterns.dedup();
    count(text, patterns)
}

/// The reference counts visits to states, since listing the matches could take 10^9 steps.
fn count(text: &[u8], patterns: Vec<&[u8]>) -> [f64; 2] {
    let theirs = || {
        let automaton = NFA::new(&patterns).unwrap();
        let mut state = automaton.start_state(Anchored::No).unwrap();
        let mut visits = DigestMap::default();
        for &byte in text {
            state = automaton.next_state(Anchored::No, state, byte);
            if automaton.is_match(state) {
                *visits.entry(state).or_insert(0) += 1;
            }
        }
        let mut counts = vec![0; patterns.len()];
        for (state, visits) in visits {
            for i in 0..automaton.match_len(state) {
                counts[automaton.match_pattern(state, i).as_usize()] += visits;
            }
        }
        counts
    };
    race(ROUNDS, theirs, || MultiFinder::new(&patterns).counts(text))
}

fn sa_is(text: &[u8]) -> (Vec<usize>, Vec<usize>) {
    let text = std::str::from_utf8(text).unwrap();
    let suffixes = ac_library::suffix_array(text);
    let lcps = ac_library::lcp_array(text, &suffixes);
    (suffixes, lcps)
}

pub fn suffix_array(text: &[u8]) -> [f64; 2] {
    medians(ROUNDS, || {
        let (theirs, (suffixes, lcps)) = time(&mut || sa_is(text));
        let (ours, sorted) = time(&mut || SuffixArray::new(text));
        assert!(sorted.suffixes() == suffixes && sorted.lcp_array() == lcps);
        [theirs, ours]
    })
}

type Repeat = Option<(Range<usize>, Range<usize>)>;

/// `distance` says how far apart two places of a length must start. The reference is timed for its
/// arrays alone, which then show that no longer repeat exists.
pub fn repeat(text: &[u8], find: fn(Slice) -> Repeat, distance: fn(usize) -> usize) -> [f64; 2] {
    medians(ROUNDS, || {
        let (theirs, (suffixes, lcps)) = time(&mut || sa_is(text));
        let (ours, found) = time(&mut || find(RollingHash::new(text).slice(..)));
        let (first, second) = found.unwrap();
        let longer = first.len() + 1;
        assert!(first.start + distance(first.len()) <= second.start && text[first] == text[second]);
        let (mut low, mut high) = (suffixes[0], suffixes[0]);
        for (&start, &lcp) in suffixes[1..].iter().zip(&lcps) {
            (low, high) = match lcp >= longer {
                true => (low.min(start), high.max(start)),
                false => (start, start),
            };
            assert!(high - low < distance(longer));
        }
        [theirs, ours]
    })
}

/// The time of a query, on the slower of two sets: random pairs, and pairs that are close in sorted
/// order, whose LCPs are the longest that the text has.
pub fn lcps(text: &[u8], lcp: impl Fn(usize, usize) -> usize) -> [f64; 2] {
    let (table, sorted, mut rng) = (RollingHash::new(text), SuffixArray::new(text), rng());
    let close_pair = |query: usize| {
        let gap = 1 << (query % 8);
        let rank = rng.random_range(gap..text.len());
        (sorted.suffixes()[rank - gap], sorted.suffixes()[rank])
    };
    let close_pairs = Vec::from_iter((0..QUERIES).map(close_pair));
    let [random, close] = [random_pairs(QUERIES, text.len()), close_pairs].map(|pairs| {
        let on_table = |&(i, j): &(usize, usize)| table.slice(i..).lcp(table.slice(j..));
        warm_race(
            ROUNDS,
            || Vec::from_iter(pairs.iter().map(on_table)),
            || Vec::from_iter(pairs.iter().map(|&(i, j)| lcp(i, j))),
        )
    });
    [0, 1].map(|side| random[side].max(close[side]) / QUERIES as f64)
}

/// The two tables hash different things, so each is checked against a digest of its own kind.
pub fn multiset(text: &[u8]) -> [f64; 2] {
    let mut sorted = text[1..].to_vec();
    sorted.sort_unstable();
    let (sequence, multiset) = (Digest::of(&text[1..]), MultisetDigest::of(&sorted));
    race(
        3 * ROUNDS,
        || assert_eq!(RollingHash::new(text).get(1..), sequence),
        || assert_eq!(MultisetHash::new(text).get(1..), multiset),
    )
}

/// The keys are the digests of the text's prefixes, which all differ.
pub fn copy_set(text: &[u8]) -> [f64; 2] {
    let table = RollingHash::new(text);
    let source = DigestSet::from_iter((0..text.len()).map(|len| table.get(..len)));
    let own_order = Vec::from_iter(source.iter().copied());
    let mut shuffled = own_order.clone();
    shuffled.shuffle(&mut rng());
    // One at a time: `extend` would reserve the room, and so never meet a crowded table.
    let copy = |keys: &[Digest]| {
        let mut set = DigestSet::default();
        for &key in keys {
            set.insert(key);
        }
        set
    };
    race(ROUNDS, || copy(&shuffled), || copy(&own_order))
}
