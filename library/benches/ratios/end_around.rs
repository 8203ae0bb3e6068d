//! The fastest arithmetic in use among contestants: a fixed base modulo 2^64 − 1, where a carry
//! comes round to the lowest bit. It can be broken, and is here as the mark for speed.
//!
//! Its loops have no bounds checks, as in C++. Its hashes differ from polyroll's, so the two sides
//! are checked to find the same number of equal windows.

use crate::support::*;
use crate::N;
use polyroll::RollingHash;
use std::hint::black_box;

const BASE: u64 = 100_000_000_003;

fn add(a: u64, b: u64) -> u64 {
    let (sum, carry) = a.overflowing_add(b);
    sum + carry as u64
}

fn mul(a: u64, b: u64) -> u64 {
    let wide = a as u128 * b as u128;
    add(wide as u64, (wide >> 64) as u64)
}

struct Table {
    prefixes: Vec<u64>,
    powers: Vec<u64>,
}

impl Table {
    fn new(text: &[u8]) -> Self {
        let (mut prefixes, mut powers) = (vec![0; text.len() + 1], vec![0; text.len() + 1]);
        let (mut hash, mut power) = (0, 1);
        powers[0] = power;
        for (&byte, slots) in text
            .iter()
            .zip(prefixes[1..].iter_mut().zip(&mut powers[1..]))
        {
            (hash, power) = (add(mul(hash, BASE), byte as u64), mul(power, BASE));
            (*slots.0, *slots.1) = (hash, power);
        }
        Self { prefixes, powers }
    }

    fn windows(&self, width: usize) -> impl Iterator<Item = u64> + '_ {
        let power = self.powers[width];
        let pairs = self.prefixes.iter().zip(&self.prefixes[width..]);
        pairs.map(move |(&before, &whole)| {
            let hash = add(whole, !mul(before, power));
            // Zero has two forms.
            hash.wrapping_add((hash == u64::MAX) as u64)
        })
    }
}

const WIDTH: usize = 5000;

/// How many later windows equal the first.
fn repeats_of_first<H: Eq>(mut windows: impl Iterator<Item = H>) -> usize {
    let first = windows.next().unwrap();
    windows.filter(|window| *window == first).count()
}

/// The seconds that one side takes to build its table, and what it finds there.
pub fn build_once(is_baseline: bool) -> (f64, u64) {
    let text = fibonacci_word(N);
    if is_baseline {
        let (seconds, table) = time(&mut || Table::new(&text));
        (seconds, repeats_of_first(table.windows(WIDTH)) as u64)
    } else {
        let (seconds, table) = time(&mut || RollingHash::new(&text));
        (seconds, repeats_of_first(table.windows(WIDTH)) as u64)
    }
}

/// Tables so small that the allocator reuses their memory, which leaves the arithmetic alone.
pub fn build_in_cache() -> [f64; 2] {
    let text = fibonacci_word(N);
    let (parts, width) = (|| text.chunks(WIDTH), WIDTH - 100);
    let theirs = |part| repeats_of_first(black_box(Table::new(part)).windows(width));
    let ours = |part| repeats_of_first(black_box(RollingHash::new(part)).windows(width));
    race(
        51,
        || Vec::from_iter(parts().map(theirs)),
        || Vec::from_iter(parts().map(ours)),
    )
}

/// Seconds a window, where `ours` counts the repeats of the first window of a given width.
fn race_on_windows(len: usize, ours: impl Fn(&RollingHash, usize) -> usize) -> [f64; 2] {
    let (text, width) = (fibonacci_word(len), black_box(WIDTH));
    let tables = (Table::new(&text), RollingHash::new(&text));
    warm_race(
        101,
        || repeats_of_first(tables.0.windows(width)),
        || ours(&tables.1, width),
    )
    .map(|seconds| seconds / (len + 1 - width) as f64)
}

pub fn windows(len: usize) -> [f64; 2] {
    race_on_windows(len, |table, width| repeats_of_first(table.windows(width)))
}

pub fn get_windows() -> [f64; 2] {
    race_on_windows(N, |table, width| {
        repeats_of_first((0..N + 1 - width).map(|i| table.get(i..i + width)))
    })
}
