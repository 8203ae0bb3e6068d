//! Inputs and a stopwatch for the benchmarks.
#![allow(dead_code)]

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::hint::black_box;
use std::time::Instant;

pub fn rng() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(2026)
}

pub fn random_text(len: usize) -> Vec<u8> {
    let mut rng = rng();
    (0..len).map(|_| rng.random_range(b'a'..=b'z')).collect()
}

pub fn fibonacci_word(len: usize) -> Vec<u8> {
    let (mut previous, mut word) = (vec![b'b'], vec![b'a']);
    while word.len() < len {
        (previous, word) = (word.clone(), [word, previous].concat());
    }
    word.truncate(len);
    word
}

/// One letter, with another at 1 in 20,000 places.
pub fn rare_letter_text(len: usize) -> Vec<u8> {
    let mut rng = rng();
    (0..len)
        .map(|_| b'a' + rng.random_ratio(1, 20_000) as u8)
        .collect()
}

pub fn random_pairs(count: usize, len: usize) -> Vec<(usize, usize)> {
    let mut rng = rng();
    (0..count)
        .map(|_| (rng.random_range(0..len), rng.random_range(0..len)))
        .collect()
}

/// Whether the words after `cargo bench --` select this job. No words select every job.
pub fn selected(job: &str) -> bool {
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|w| !w.starts_with('-'))
        .collect();
    words.is_empty() || words.iter().any(|word| job.contains(word))
}

/// Seconds and result. Never inlined, so that each job is optimised as a function of its own.
#[inline(never)]
pub fn time<R>(job: &mut impl FnMut() -> R) -> (f64, R) {
    let start = Instant::now();
    let result = black_box(job());
    (start.elapsed().as_secs_f64(), result)
}

/// Runs both jobs in turn, checks that they agree, and gives the median seconds of each.
pub fn race<R: PartialEq>(
    rounds: usize,
    mut theirs: impl FnMut() -> R,
    mut ours: impl FnMut() -> R,
) -> [f64; 2] {
    medians(rounds, || agreed(time(&mut theirs), time(&mut ours)))
}

/// As [`race`], with an untimed pass before each timed one. A solution has one table, so it does not
/// find the cache filled by the other side's.
pub fn warm_race<R: PartialEq>(
    rounds: usize,
    mut theirs: impl FnMut() -> R,
    mut ours: impl FnMut() -> R,
) -> [f64; 2] {
    medians(rounds, || {
        let [_, theirs] = [time(&mut theirs), time(&mut theirs)];
        let [_, ours] = [time(&mut ours), time(&mut ours)];
        agreed(theirs, ours)
    })
}

/// The seconds of each side, once their results are found equal.
fn agreed<R: PartialEq>(theirs: (f64, R), ours: (f64, R)) -> [f64; 2] {
    assert!(theirs.1 == ours.1, "the two sides disagree");
    [theirs.0, ours.0]
}

pub fn medians<const N: usize>(rounds: usize, mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let mut times: Vec<[f64; N]> = (0..rounds).map(|_| round()).collect();
    std::array::from_fn(|side| {
        times.sort_by(|a, b| a[side].total_cmp(&b[side]));
        times[rounds / 2][side]
    })
}

/// Three significant digits, in a fitting unit.
pub fn show_time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")];
    let fitting = units.into_iter().find(|(scale, _)| seconds * scale >= 1.0);
    let (scale, unit) = fitting.unwrap_or((1e9, "ns"));
    format!("{} {unit}", show_number(seconds * scale))
}

pub fn show_number(number: f64) -> String {
    let decimals = (number < 100.0) as usize + (number < 10.0) as usize;
    format!("{number:.decimals$}")
}
