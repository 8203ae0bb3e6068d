//! Sorts chosen suffixes by hash comparison, in a merge sort that carries LCPs.
// snippet-needs: lcp

use crate::rolling_hash::Slice;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::ops::Range;

/// A shorter match is found again at once, and would only push out a long one.
const WORTH_KEEPING: usize = 16;

/// Sorts suffixes of one text, and remembers long matches from one sort to the next.
pub struct Merger<'a, T, S: Scheme> {
    text: Slice<'a, T, S>,
    /// Matches that were found lately, in slots chosen by their distance.
    matches: [Match; 64],
}

/// Symbols that recur `distance` places on, up to the first that does not.
#[derive(Default)]
struct Match {
    symbols: Range<usize>,
    distance: usize,
    earlier_is_less: bool,
}

/// A suffix in a sorted run, with its LCP with the one before it.
#[derive(Clone, Copy)]
struct Suffix {
    start: u32,
    lcp: u32,
}

impl<'a, T: Symbol, S: Scheme> Merger<'a, T, S> {
    /// Prepares to sort suffixes of `text`.
    pub fn new(text: Slice<'a, T, S>) -> Self {
        let matches = std::array::from_fn(|_| Match::default());
        Self { text, matches }
    }

    /// Puts the starts of suffixes, given from left to right, in the order of those suffixes.
    pub fn sort(&mut self, starts: &mut [u32]) {
        if starts.len() > 1 {
            let mut sorted = Vec::from_iter(starts.iter().map(|&start| Suffix { start, lcp: 0 }));
            self.merge_sort(&mut sorted.clone(), &mut sorted);
            for (start, suffix) in starts.iter_mut().zip(sorted) {
                *start = suffix.start;
            }
        }
    }

    /// Sorts `output`, of two or more. `scratch` starts as a copy of it.
    fn merge_sort(&mut self, scratch: &mut [Suffix], output: &mut [Suffix]) {
        let middle = output.len() / 2;
        let (left, right) = scratch.split_at_mut(middle);
        if left.len() > 1 {
            self.merge_sort(&mut output[..middle], left);
        }
        if right.len() > 1 {
            self.merge_sort(&mut output[middle..], right);
        }
        self.merge(left, right, output);
    }

    /// Each run's head keeps its LCP with the last suffix written. The head that shares more with
    /// that one is the smaller, so only a tie needs a look at the text, past the shared part.
    fn merge(&mut self, left: &[Suffix], right: &[Suffix], output: &mut [Suffix]) {
        let (mut i, mut j) = (0, 0);
        let (mut a, mut b) = (left[0], right[0]);
        let (head, rest) = loop {
            let (more, take_left) = match a.lcp == b.lcp {
                true => self.compare((a.start + a.lcp) as usize, (b.start + b.lcp) as usize),
                false => (0, a.lcp > b.lcp),
            };
            if take_left {
                output[i + j] = a;
                b.lcp += more as u32;
                i += 1;
                match left.get(i) {
                    Some(&next) => a = next,
                    None => break (b, &right[j..]),
                }
            } else {
                output[i + j] = b;
                a.lcp += more as u32;
                j += 1;
                match right.get(j) {
                    Some(&next) => b = next,
                    None => break (a, &left[i..]),
                }
            }
        };
        output[i + j..].copy_from_slice(rest);
        output[i + j] = head;
    }

    /// The LCP of two suffixes, and whether the earlier is the smaller. Repetitive text asks about
    /// the same few matches again and again, and then needs no hashes.
    #[inline]
    fn compare(&mut self, earlier: usize, later: usize) -> (usize, bool) {
        let distance = later - earlier;
        let known = &mut self.matches[(distance as u32).wrapping_mul(0x85eb_ca6b) as usize >> 26];
        if known.distance == distance && known.symbols.contains(&earlier) {
            return (known.symbols.end - earlier, known.earlier_is_less);
        }
        let (a, b) = (self.text.slice(earlier..), self.text.slice(later..));
        let lcp = a.lcp(b);
        let earlier_is_less = a.symbols().get(lcp) < b.symbols().get(lcp);
        if lcp >= WORTH_KEEPING {
            *known = Match {
                symbols: earlier..earlier + lcp,
                distance,
                earlier_is_less,
            };
        }
        (lcp, earlier_is_less)
    }
}
