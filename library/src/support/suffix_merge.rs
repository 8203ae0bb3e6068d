//! Sorts chosen suffixes by hash comparison.
// snippet-needs: lcp

use crate::rolling_hash::Slice;
use crate::scheme::Scheme;
use crate::symbol::Symbol;

/// A suffix in a sorted run, with its LCP with the one before it.
#[derive(Clone, Copy)]
pub struct Suffix {
    pub start: u32,
    pub lcp: u32,
}

/// Sorts `output`. `scratch` starts as a copy of it.
pub fn sort<T: Symbol, S: Scheme>(
    text: Slice<T, S>,
    scratch: &mut [Suffix],
    output: &mut [Suffix],
) {
    if output.len() < 2 {
        return;
    }
    let middle = output.len() / 2;
    let (left, right) = scratch.split_at_mut(middle);
    sort(text, &mut output[..middle], left);
    sort(text, &mut output[middle..], right);
    merge(text, left, right, output);
}

/// Each run's head keeps its LCP with the last suffix written. The head that shares more with that
/// one is the smaller, so only a tie needs a look at the text, and only past the shared part.
fn merge<T: Symbol, S: Scheme>(
    text: Slice<T, S>,
    left: &mut [Suffix],
    right: &mut [Suffix],
    output: &mut [Suffix],
) {
    let (mut i, mut j) = (0, 0);
    while i < left.len() && j < right.len() {
        let (a, b) = (left[i], right[j]);
        let mut take_left = a.lcp > b.lcp;
        if a.lcp == b.lcp {
            let [x, y] = [a, b].map(|s| text.slice((s.start + s.lcp) as usize..));
            let more = x.lcp(y);
            take_left = x.symbols().get(more) < y.symbols().get(more);
            let loser = if take_left {
                &mut right[j]
            } else {
                &mut left[i]
            };
            loser.lcp += more as u32;
        }
        output[i + j] = if take_left { a } else { b };
        i += take_left as usize;
        j += !take_left as usize;
    }
    let rest = if i < left.len() {
        &left[i..]
    } else {
        &right[j..]
    };
    output[i + j..].copy_from_slice(rest);
}
