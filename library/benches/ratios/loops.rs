//! Loops over `get` as contestants write them. The optimiser treats each form differently.

use crate::baseline::{Table, Textbook};
use crate::support::{random_text, warm_race};
use crate::{Row, N};
use polyroll::{Digest, Mersenne61, RollingHash};
use std::collections::HashSet;
use std::hint::black_box;

/// What either side's `get` gives.
trait Word {
    fn word(self) -> u64;
}

impl Word for u64 {
    fn word(self) -> u64 {
        self
    }
}

impl Word for Digest {
    fn word(self) -> u64 {
        self.value()
    }
}

/// A row that runs `$body` on each side, with `$get(start, end)`, a text of `$n` and windows of `$k`.
macro_rules! row {
    ($name:literal, $floor:literal, |$get:ident, $n:ident, $k:ident| $body:expr) => {
        ($name, $floor, || {
            let (text, ($n, $k)) = (random_text(N), black_box((N, 5000)));
            let theirs = Table::<Mersenne61>::new(&text, Mersenne61::shared_base());
            let ours = RollingHash::new(&text);
            warm_race(
                15,
                || {
                    let $get = |start: usize, end: usize| theirs.get(start, end);
                    $body
                },
                || {
                    let $get = |start: usize, end: usize| ours.get(start..end);
                    $body
                },
            )
        })
    };
}

#[rustfmt::skip]
pub const ROWS: [Row; 7] = [
    row!("Fold the windows `0..=n - k`", 1.0, |get, n, k| {
        (0..=n - k).fold(0, |sum, i| sum ^ get(i, i + k).word())
    }),
    row!("Count equal windows", 1.0, |get, n, k| {
        let first = get(0, k);
        (0..=n - k).filter(|&i| get(i, i + k) == first).count()
    }),
    row!("Count borders", 1.0, |get, n, _k| {
        (1..=n).filter(|&i| get(0, i) == get(n - i, n)).count()
    }),
    row!("All substrings of 5,000 letters", 1.0, |get, _n, k| {
        (0..k).fold(0, |sum, i| (i..=k).fold(sum, |sum, j| sum ^ get(i, j).word()))
    }),
    row!("Collect the windows' values", 1.0, |get, n, k| {
        Vec::from_iter((0..=n - k).map(|i| get(i, i + k).word()))
    }),
    row!("Sort the windows' digests", 0.7, |get, n, k| {
        let mut all = Vec::from_iter((0..=n - k).map(|i| get(i, i + k)));
        all.sort_unstable();
        all[0].word()
    }),
    row!("Put them in a `HashSet`", 0.8, |get, n, k| {
        HashSet::<_>::from_iter((0..=n - k).map(|i| get(i, i + k))).len()
    }),
];
