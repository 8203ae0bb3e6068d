//! Chunk boundaries against a direct reading of the rule, and the statistics that they promise.

#[macro_use]
mod common;

use common::{assert_refuses, random_text, rng, texts, Letters};
use polyroll::{Chunker, RollingHash, Scheme, Symbol};
use rand::RngExt;
use std::collections::BTreeSet;

under_all_schemes!(chunks_tile_the_text_within_their_sizes);

fn chunks_tile_the_text_within_their_sizes<T: Letters, S: Scheme>(scheme: S) {
    for (min, average, max) in [(1, 1, 1), (1, 3, 9), (5, 5, 50), (5, 50, 50), (70, 90, 300)] {
        let chunker = Chunker::with_scheme(min, average, max, scheme);
        for text in texts::<T>(700) {
            let (table, mut end) = (RollingHash::with_scheme(&text, scheme), 0);
            for chunk in chunker.chunks(&text) {
                assert_eq!(chunk.range().start, end);
                end = chunk.range().end;
                let least = if end == text.len() { 1 } else { min };
                assert!((least..=max).contains(&chunk.range().len()));
                assert_eq!(chunk.symbols(), &text[chunk.range()]);
                assert_eq!(chunk.digest(), table.get(chunk.range()));
            }
            assert_eq!(end, text.len());
        }
    }
}

fn ends<T: Symbol>(chunker: &Chunker, text: &[T]) -> Vec<usize> {
    chunker
        .chunks(text)
        .map(|chunk| chunk.range().end)
        .collect()
}

fn noise(len: usize) -> Vec<u8> {
    let mut rng = rng(1);
    (0..len).map(|_| rng.random()).collect()
}

/// The stored format, written out: no rolling, no skipping, and the chance of a cut in floats.
fn direct_ends(text: &[i64], [min, average, max]: [usize; 3], key: u64) -> Vec<usize> {
    let split_mix = |seed: u64, index: u64| {
        let step = 0x9e3779b97f4a7c15_u64.wrapping_mul(index.wrapping_add(1));
        let rounds = [(30, 0xbf58476d1ce4e5b9), (27, 0x94d049bb133111eb), (31, 1)];
        let round = |z: u64, (shift, factor): (u32, u64)| (z ^ z >> shift).wrapping_mul(factor);
        rounds.into_iter().fold(seed.wrapping_add(step), round)
    };
    let mean = |cut: f64| {
        (1..=max - min)
            .map(|i| (1.0 - cut).powi(i as i32))
            .sum::<f64>()
    };
    let chance = (1..50).fold(0.0, |low, bit| {
        let higher = low + 0.5_f64.powi(bit);
        [low, higher][usize::from(mean(higher) >= (average - min) as f64)]
    });
    let mut ends = vec![];
    for end in 1..=text.len() {
        let recent = text[..end].iter().rev().take(64).enumerate();
        let terms = recent.map(|(age, &s)| split_mix(split_mix(0, key), s as u64) << age);
        let small = (terms.fold(0, u64::wrapping_add) as f64) < chance * 2_f64.powi(64);
        let len = end - ends.last().unwrap_or(&0);
        if end == text.len() || len == max || len >= min && small {
            ends.push(end);
        }
    }
    ends
}

#[test]
fn boundaries_follow_the_rule() {
    let mut inputs = texts::<i64>(300);
    inputs.push(random_text(&mut rng(2), &[-1, 0, 255, 256, i64::MAX], 2000));
    for (key, sizes) in [(0, [1, 4, 9]), (7, [10, 30, 41]), (u64::MAX, [70, 90, 300])] {
        let chunker = Chunker::new(sizes[0], sizes[1], sizes[2]).with_key(key);
        for text in &inputs {
            assert_eq!(ends(&chunker, text), direct_ends(text, sizes, key));
        }
    }
}

#[test]
fn boundaries_depend_on_the_key_but_not_on_the_symbol_type() {
    let bytes = noise(3000);
    let chars = Vec::from_iter(bytes.iter().map(|&byte| char::from(byte)));
    let chunker = || Chunker::new(8, 32, 128);
    assert_eq!(ends(&chunker(), &bytes), ends(&chunker(), &chars));
    assert_ne!(
        ends(&chunker(), &bytes),
        ends(&chunker().with_key(0), &bytes)
    );
    assert_ne!(
        ends(&chunker().with_key(1), &bytes),
        ends(&chunker().with_key(0), &bytes)
    );
}

#[test]
fn sizes_average_what_was_asked() {
    let bytes = noise(300_000);
    let bits = Vec::from_iter(bytes.iter().map(|byte| byte % 2));
    for (min, average, max) in [
        (25, 100, 400),
        (1, 10, usize::MAX),
        (90, 100, 400),
        (1, 100, 110),
    ] {
        for text in [&bytes, &bits] {
            let count = Chunker::new(min, average, max)
                .with_key(3)
                .chunks(text)
                .count();
            let ratio = text.len() as f64 / (count * average) as f64;
            assert!(
                (ratio - 1.0).abs() < 0.04,
                "{ratio} for {min}, {average}, {max}"
            );
        }
    }
}

#[test]
fn average_at_either_limit_gives_equal_chunks() {
    assert_eq!(ends(&Chunker::new(5, 5, 9), &noise(17)), [5, 10, 15, 17]);
    assert_eq!(ends(&Chunker::new(2, 7, 7), &noise(17)), [7, 14, 17]);
    let most = usize::MAX;
    assert_eq!(ends(&Chunker::new(most, most, most), &noise(17)), [17]);
}

#[test]
fn insertion_moves_only_nearby_boundaries() {
    let (chunker, old) = (Chunker::new(64, 256, 1024).with_key(5), noise(30_000));
    let before = BTreeSet::from_iter(ends(&chunker, &old));
    for at in (0..old.len()).step_by(1500) {
        let new = [&old[..at], b"new", &old[at..]].concat();
        let unshifted = |end| if end > at { end - 3 } else { end };
        let after = BTreeSet::from_iter(ends(&chunker, &new).into_iter().map(unshifted));
        assert!((&before ^ &after)
            .iter()
            .all(|end| (at..at + 2048).contains(end)));
    }
}

#[test]
fn cutting_resumes_at_any_boundary() {
    let (chunker, text) = (Chunker::new(64, 80, 200), noise(3000));
    let whole = ends(&chunker, &text);
    for (i, &start) in whole.iter().enumerate() {
        let resumed = ends(&chunker, &text[start..]);
        assert!(resumed
            .iter()
            .map(|end| start + end)
            .eq(whole[i + 1..].iter().copied()));
    }
}

#[test]
fn misuse_is_refused() {
    assert_refuses("not 0, 1 and 2", || Chunker::new(0, 1, 2));
    assert_refuses("not 2, 1 and 3", || Chunker::new(2, 1, 3));
    assert_refuses("not 1, 3 and 2", || Chunker::new(1, 3, 2));
}
