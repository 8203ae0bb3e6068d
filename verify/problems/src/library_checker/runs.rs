//! `runenumerate`, answered by Main and Lorentz's divide and conquer.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "runenumerate",
    statement: "List the maximal substrings that repeat their least period at least twice.",
    recipes: &[
        EachShape(200_000, texts::alone),
        EachAttack(collisions::near_copies),
        LeadingZeros(collisions::near_copies),
    ],
    solve: |input| counted(runs(input.bytes()).into_iter().map(words)),
    ..super::one_string::Z_ALGORITHM
};

/// Period, start and end.
type Run = [usize; 3];

fn runs(text: &[u8]) -> Vec<Run> {
    let mut runs = Vec::new();
    collect(text, 0, text.len(), &mut runs);
    runs.sort_unstable_by_key(|&[period, start, end]| (start, end, period));
    runs.dedup_by_key(|&mut [_, start, end]| (start, end));
    runs.sort_unstable();
    runs
}

/// Adds the runs within `low..high`, some of them again with a multiple of their period.
fn collect(text: &[u8], low: usize, high: usize, runs: &mut Vec<Run>) {
    if high - low < 2 {
        return;
    }
    let middle = low.midpoint(high);
    collect(text, low, middle, runs);
    collect(text, middle, high, runs);

    let forward = &text[low..high];
    let backward: Vec<u8> = forward.iter().rev().copied().collect();
    let (left, right) = (middle - low, high - middle);
    // The common prefix of each position with the middle, read rightwards and leftwards.
    let ahead = matches(&forward[left..], forward);
    let behind = matches(&backward[right..], &backward);
    for other in (low..=high).filter(|&other| other != middle) {
        let period = other.abs_diff(middle);
        let start = other.min(middle) - behind[high - other];
        let end = other.max(middle) + ahead[other - low];
        let goes_on = (start > 0 && text[start - 1] == text[start - 1 + period])
            || text.get(end) == Some(&text[end - period]);
        if end - start >= 2 * period && !goes_on {
            runs.push([period, start, end]);
        }
    }
}

/// The common prefix of `pattern` and each suffix of `text`, the empty one too.
fn matches(pattern: &[u8], text: &[u8]) -> Vec<usize> {
    let joined = [pattern, b"#", text, b"$"].concat();
    ac_library::z_algorithm_arbitrary(&joined).split_off(pattern.len() + 1)
}

#[test]
fn matches_the_definition() {
    for text in small_texts() {
        let text = text.as_bytes();
        let has_period = |start: usize, end: usize, period: usize| {
            end <= text.len() && text[start..end - period] == text[start + period..end]
        };
        let mut expected = Vec::new();
        for std::ops::Range { start, end } in ranges(text.len()) {
            if let Some(period) = (1..=(end - start) / 2).find(|&p| has_period(start, end, p))
                && !has_period(start, end + 1, period)
                && !(start > 0 && has_period(start - 1, end, period))
            {
                expected.push([period, start, end]);
            }
        }
        expected.sort_unstable();
        assert_eq!(runs(text), expected);
    }
}
