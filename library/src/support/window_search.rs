//! Longest repeats and common substrings, by rounds that put the windows of one length in a map.
//!
//! A round stops at its first match, and a long length has few windows. So on some texts this takes
//! far less time and memory than a suffix array, and on others far more. It gives up on those.
// snippet-needs: lcp

use crate::hasher::DigestMap;
use crate::rolling_hash::Slice;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::ops::Range;

/// The work ran over its budget, or two different windows had one hash.
pub struct GaveUp;

/// Two places of one substring.
type Repeat = (Range<usize>, Range<usize>);

/// The work that is left, counted in visits to the map.
struct Budget(usize);

impl Budget {
    /// What it costs besides if a visit makes a new entry.
    const ENTRY: usize = 6;

    /// About a third of what a suffix array of `len` symbols costs.
    fn of_sorting(len: usize) -> Self {
        Self(len.saturating_mul(5) / 2 + 400)
    }

    #[inline]
    fn visit<K, V>(&mut self, map: &DigestMap<K, V>) -> Result<(), GaveUp> {
        let rest = self.0.checked_sub(1);
        self.0 = rest
            .filter(|&rest| rest >= Self::ENTRY * map.len())
            .ok_or(GaveUp)?;
        Ok(())
    }

    fn clear<K, V>(&mut self, map: &mut DigestMap<K, V>) {
        self.0 = self.0.saturating_sub(Self::ENTRY * map.len());
        map.clear();
    }
}

/// What `Slice::longest_repeat` gives, or `longest_disjoint_repeat`.
pub fn longest_repeat<T: Symbol, S: Scheme>(
    text: Slice<T, S>,
    disjoint: bool,
) -> Result<Option<Repeat>, GaveUp> {
    let (mut earliest, mut budget) = (DigestMap::default(), Budget::of_sorting(text.len()));
    let mut best = None;
    let limit = if disjoint { text.len() / 2 } else { text.len() };
    try_lengths(limit, 0, |len| {
        budget.clear(&mut earliest);
        for (j, window) in text.windows(len).enumerate() {
            budget.visit(&earliest)?;
            let i = *earliest.entry(window.value).or_insert(j);
            let room = if disjoint || i == j { j - i } else { limit };
            if room >= len {
                let reach = text.slice(i..).lcp(text.slice(j..)).min(room);
                best = Some((i..i + reach, j..j + reach));
                return Ok(Some(reach));
            }
        }
        Ok(None)
    })?;
    Ok(best)
}

/// What `longest_common_substring` gives for two or more texts.
pub fn longest_common_substring<T: Symbol, S: Scheme>(
    texts: &[Slice<T, S>],
) -> Result<Vec<Range<usize>>, GaveUp> {
    let mut by_len = texts.to_vec();
    by_len.sort_by_key(Slice::len);
    let [shortest, ref middle @ .., longest] = by_len[..] else {
        unreachable!("there are two texts");
    };
    let total: usize = texts.iter().map(Slice::len).sum();
    let mut budget = match shortest.len() <= total / 8 {
        true => Budget(usize::MAX),
        false => Budget::of_sorting(total),
    };
    // For each window of the shortest text, how many of the middle ones, in order, hold it.
    let mut holders = DigestMap::default();
    // No longer match starts in the longest text before the last one that was found.
    let (mut best, mut from) = (vec![0..0; texts.len()], 0);
    // A round that finds a match costs little but the other texts, so many are worth one pass.
    let patience = longest.len() / (total - longest.len() + 1) / 16;
    try_lengths(shortest.len(), patience, |len| {
        budget.clear(&mut holders);
        for window in shortest.windows(len) {
            budget.visit(&holders)?;
            holders.entry(window.value).or_insert(0);
        }
        for (done, text) in middle.iter().enumerate() {
            let mut any_held = false;
            for window in text.windows(len) {
                budget.visit(&holders)?;
                if let Some(count) = holders
                    .get_mut(&window.value)
                    .filter(|count| **count == done)
                {
                    (*count, any_held) = (done + 1, true);
                }
            }
            if !any_held {
                return Ok(None);
            }
        }
        for (skipped, window) in longest.slice(from..).windows(len).enumerate() {
            budget.visit(&holders)?;
            if holders.get(&window.value) == Some(&middle.len()) {
                from += skipped;
                best = first_places(texts, longest, from..from + len)?;
                return Ok(Some(best[0].len()));
            }
        }
        Ok(None)
    })?;
    Ok(best)
}

/// The first place in each text of the hash of `window` in `longest`, for as long as all agree.
fn first_places<T: Symbol, S: Scheme>(
    texts: &[Slice<T, S>],
    longest: Slice<T, S>,
    window: Range<usize>,
) -> Result<Vec<Range<usize>>, GaveUp> {
    let (wanted, tail) = (longest.get(window.clone()), longest.slice(window.start..));
    let (mut starts, mut reach) = (Vec::with_capacity(texts.len()), tail.len());
    for text in texts {
        let start = match std::ptr::eq(text.symbols(), longest.symbols()) {
            true => Some(window.start),
            false => text.windows(window.len()).position(|found| found == wanted),
        };
        let start = start.ok_or(GaveUp)?;
        reach = text.slice(start..).lcp(tail.slice(..reach));
        starts.push(start);
    }
    Ok(starts.iter().map(|&start| start..start + reach).collect())
}

/// Tries lengths in `1..=limit` until the last match is a longest one. Given a length, `round`
/// looks for a match of that length, and says how long it turns out to be.
///
/// After a match, the very next length is tried up to `patience` times, and once more if the match
/// ran on: it is often the longest, which one round can prove.
fn try_lengths(
    limit: usize,
    patience: usize,
    mut round: impl FnMut(usize) -> Result<Option<usize>, GaveUp>,
) -> Result<(), GaveUp> {
    let (mut low, mut high, mut small_steps) = (0, limit + 1, patience);
    while low + 1 < high {
        let len = match small_steps {
            0 => ((low + high) / 2).min((low + 1).saturating_mul(8)),
            _ => low + 1,
        };
        match round(len)? {
            None => high = len,
            Some(reach) if reach < len => return Err(GaveUp),
            Some(reach) => {
                let afresh = patience + usize::from(reach > len);
                (low, small_steps) = (reach, small_steps.checked_sub(1).unwrap_or(afresh));
            }
        }
    }
    Ok(())
}
