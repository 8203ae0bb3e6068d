//! The runs that two documents share, sought in excerpts of them.
// snippet-needs: lcp

use crate::digest::Digest;
use crate::hasher::DigestMap;
use crate::rolling_hash::Slice;
use crate::scheme::Scheme;
use crate::suffix_array::SuffixArray;
use crate::symbol::Symbol;
use std::cmp::Reverse;
use std::iter::successors;
use std::mem::replace;

/// A part of a document, after the index at which it starts.
pub type Excerpt<'a, T, S> = (usize, Slice<'a, T, S>);

/// Where a run starts in our document and in theirs, and its length.
type Run = [usize; 3];

/// What it costs to list a place again and to trace a run from it, where passing over it costs 1.
const SPLIT_COST: usize = 3;
const TRACE_COST: usize = 16;

/// A list of more than so many places is split, on the visit with this number.
const FEW_PLACES: usize = 16;
const SPLITTING_VISIT: usize = 3;

/// The stretches of `ours`, of `run_len` symbols or more, that occur in `theirs` and lie within no
/// longer one that does, each with its first place there.
#[track_caller]
pub fn find_runs<T: Symbol, S: Scheme>(
    ours: &[Excerpt<T, S>],
    theirs: &[Excerpt<T, S>],
    run_len: usize,
) -> Vec<Run> {
    match by_windows(ours, theirs, run_len) {
        Some(runs) => runs,
        None => by_suffixes(ours, theirs, run_len),
    }
}

/// The first window that no run covers yet belongs to the next run, if it occurs at all. So each of
/// its places is tried. `None` once that has cost a good part of what sorting would.
fn by_windows<T: Symbol, S: Scheme>(
    ours: &[Excerpt<T, S>],
    theirs: &[Excerpt<T, S>],
    run_len: usize,
) -> Option<Vec<Run>> {
    let len: usize = ours.iter().chain(theirs).map(|(_, text)| text.len()).sum();
    // Entries are numbered in 32 bits, and the budget lets them double at most.
    i32::try_from(len).ok()?;
    let (mut places, mut budget) = (Places::new(theirs, run_len), 2 * len + 1000);
    let mut runs = Vec::new();
    for &(origin, text) in ours {
        let mut at = 0;
        while at + run_len <= text.len() {
            let (head, tail) = (text.slice(..at), text.slice(at..));
            let end = at + run_len;
            let list = places.narrowest(text.slice(..end), run_len, &mut budget)?;
            // How far the best place so far agrees before the window and from it on, and where it is.
            let mut best: Option<((usize, usize), usize)> = None;
            for [excerpt, other_end] in places.entries(list) {
                let ((other_origin, other), place) = (theirs[excerpt], other_end - run_len);
                budget = budget.checked_sub(1)?;
                let (ours, theirs) = (text.symbols(), other.symbols());
                // A better place agrees on one of the two symbols that end the best one's run.
                if best.is_some_and(|((before, after), _)| {
                    let agree = |i, j| ours.get(i).is_some_and(|a: &T| theirs.get(j) == Some(a));
                    let [i, j] = [at, place].map(|start| start.wrapping_sub(before + 1));
                    !agree(i, j) && !agree(at + after, place + after)
                }) {
                    continue;
                }
                budget = budget.checked_sub(TRACE_COST)?;
                let reach = (
                    head.lcs(other.slice(..place)),
                    tail.lcp(other.slice(place..)),
                );
                if reach.1 >= run_len && Some(reach) > best.map(|best| best.0) {
                    best = Some((reach, other_origin + place));
                }
            }
            if let Some(((before, after), place)) = best {
                runs.push([origin + at - before, place - before, before + after]);
                at += after - run_len;
            }
            at += 1;
        }
    }
    Some(runs)
}

/// Where windows end in some excerpts, as a linked list for each digest, from left to right.
struct Places<'a, T, S: Scheme> {
    excerpts: &'a [Excerpt<'a, T, S>],
    /// The first entry for each window of the least length.
    firsts: DigestMap<S::Value, u32>,
    /// The same for longer windows, once the list of their endings has been split.
    longer_firsts: DigestMap<Digest<S>, u32>,
    /// How often each long list was asked for.
    visits: DigestMap<u32, usize>,
    /// An excerpt, an end in it, and the list's next entry or `NO_ENTRY`.
    entries: Vec<[u32; 3]>,
}

const NO_ENTRY: u32 = u32::MAX;

impl<'a, T: Symbol, S: Scheme> Places<'a, T, S> {
    fn new(excerpts: &'a [Excerpt<'a, T, S>], len: usize) -> Self {
        let mut entries = Vec::with_capacity(excerpts.iter().map(|(_, text)| text.len()).sum());
        let mut firsts = DigestMap::default();
        for (excerpt, (_, text)) in excerpts.iter().enumerate().rev() {
            for (start, window) in text.windows(len).enumerate().rev() {
                let first = firsts.entry(window.value).or_insert(NO_ENTRY);
                let next = replace(first, entries.len() as u32);
                entries.push([excerpt as u32, (start + len) as u32, next]);
            }
        }
        Self {
            excerpts,
            firsts,
            longer_firsts: DigestMap::default(),
            visits: DigestMap::default(),
            entries,
        }
    }

    /// The list of the last `len` symbols of `text`. While that is long, it is narrowed to the
    /// places that agree further back, if any do. `None` if that runs over the budget.
    fn narrowest(&mut self, text: Slice<T, S>, mut len: usize, budget: &mut usize) -> Option<u32> {
        let ending = |text: Slice<T, S>, len| Some(text.get(text.len().checked_sub(len)?..));
        let mut list = *self
            .firsts
            .get(&ending(text, len)?.value)
            .unwrap_or(&NO_ENTRY);
        while self.entries(list).nth(FEW_PLACES).is_some() {
            len += len.div_ceil(2);
            let Some(wanted) = ending(text, len) else {
                break;
            };
            let visits = self.visits.entry(list).or_insert(0);
            *visits += 1;
            if *visits == SPLITTING_VISIT {
                let places = Vec::from_iter(self.entries(list));
                *budget = budget.checked_sub(SPLIT_COST * places.len())?;
                for [excerpt, end] in places.into_iter().rev() {
                    if let Some(window) = ending(self.excerpts[excerpt].1.slice(..end), len) {
                        let first = self.longer_firsts.entry(window).or_insert(NO_ENTRY);
                        let next = replace(first, self.entries.len() as u32);
                        self.entries.push([excerpt as u32, end as u32, next]);
                    }
                }
            }
            let Some(&narrower) = self.longer_firsts.get(&wanted) else {
                break;
            };
            list = narrower;
        }
        Some(list)
    }

    fn entries(&self, list: u32) -> impl Iterator<Item = [usize; 2]> + '_ {
        let entry = |index: u32| self.entries.get(index as usize);
        successors(entry(list), move |&&[_, _, next]| entry(next))
            .map(|&[excerpt, end, _]| [excerpt as usize, end as usize])
    }
}

/// Reads each start's longest match from a suffix array of all the excerpts.
#[track_caller]
fn by_suffixes<T: Symbol, S: Scheme>(
    ours: &[Excerpt<T, S>],
    theirs: &[Excerpt<T, S>],
    run_len: usize,
) -> Vec<Run> {
    let mut joined = Joined::default();
    joined.append(ours, 0);
    let our_len = joined.letters.len();
    joined.append(theirs, 1);
    let sorted = SuffixArray::with_scheme(&joined.letters, S::default());

    let (mut runs, mut covered) = (Vec::new(), 0);
    for (at, (len, Reverse(place))) in longest_matches(&sorted, our_len).into_iter().enumerate() {
        let len = len as usize;
        if len >= run_len && at + len > covered {
            covered = at + len;
            runs.push([joined.origin(at), joined.origin(place as usize), len]);
        }
    }
    runs
}

/// Excerpts of two documents, end to end.
#[derive(Default)]
struct Joined {
    /// Symbols as numbers from 2, which leaves 0 and 1 to end each document's excerpts.
    letters: Vec<u32>,
    /// Where each excerpt starts, here and in its document.
    starts: Vec<(usize, usize)>,
    alphabet: DigestMap<u64, u32>,
}

impl Joined {
    fn append(&mut self, excerpts: &[Excerpt<impl Symbol, impl Scheme>], separator: u32) {
        for (origin, text) in excerpts {
            self.starts.push((self.letters.len(), *origin));
            for symbol in text.symbols() {
                let unused = self.alphabet.len() as u32 + 2;
                let letter = self.alphabet.entry(symbol.number() as u64);
                self.letters.push(*letter.or_insert(unused));
            }
            self.letters.push(separator);
        }
    }

    /// Where the letter at `index` is in its document.
    fn origin(&self, index: usize) -> usize {
        let excerpt = self.starts.partition_point(|&(here, _)| here <= index) - 1;
        let (here, there) = self.starts[excerpt];
        there + (index - here)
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
