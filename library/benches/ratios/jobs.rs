//! Each job gives the baseline's seconds and polyroll's: for one query where it makes many.

use crate::baseline::{self, Table, Textbook};
use crate::support::*;
use crate::N;
use polyroll::{Digest, DoubleMod, Mersenne61, RollingHash, SuffixArray};
use std::hint::black_box;
use std::{env, fs, path::Path, process::Command};

const BUILD_SIDE: &str = "POLYROLL_BENCH_BUILD";

/// Each build runs in a process of its own, as on a judge, so it pays for its page faults, and
/// polyroll for its set-up. `contest` names a function to [`build_if_child`].
pub fn build(contest: &str) -> [f64; 2] {
    medians(31, || {
        let [theirs, ours] = ["baseline", "polyroll"].map(|side| {
            let child = Command::new(env::current_exe().unwrap())
                .env(BUILD_SIDE, format!("{contest} {side}"))
                .env("POLYROLL_SEED", "1")
                .output();
            let output = String::from_utf8(child.unwrap().stdout).unwrap();
            let (seconds, result) = output.split_once(' ').unwrap();
            (seconds.parse().unwrap(), result.to_owned())
        });
        assert_eq!(theirs.1, ours.1);
        [theirs.0, ours.0]
    })
}

/// The child's half of [`build`].
pub fn build_if_child() -> bool {
    let request = env::var(BUILD_SIDE).unwrap_or_default();
    let Some((contest, side)) = request.split_once(' ') else {
        return false;
    };
    let build_once = match contest {
        "Mersenne61" => build_once::<Mersenne61>,
        "DoubleMod" => build_once::<DoubleMod>,
        _ => panic!("no contest is called {contest}"),
    };
    let (seconds, result) = build_once(side == "baseline");
    println!("{seconds} {result}");
    true
}

/// The seconds that one side takes to build its table, and a hash from it.
fn build_once<S: Textbook>(is_baseline: bool) -> (f64, u64) {
    let text = random_text(N);
    if is_baseline {
        let base = S::shared_base();
        let (seconds, table) = time(&mut || Table::<S>::new(&text, base));
        (seconds, table.get(1, N))
    } else {
        let (seconds, table) = time(&mut || RollingHash::with_scheme(&text, S::default()));
        (seconds, table.get(1..).value())
    }
}

pub fn small_tables<S: Textbook>() -> [f64; 2] {
    let (text, base) = (random_text(N), S::shared_base());
    let words = || text.chunks(black_box(10));
    race(
        21,
        || checksum(words().map(|word| black_box(Table::<S>::new(word, base)).get(1, 10))),
        || {
            let tables = words().map(|word| RollingHash::with_scheme(word, S::default()));
            checksum(tables.map(|table| black_box(table).get(1..10).value()))
        },
    )
}

pub fn whole<S: Textbook>(text: &[u8]) -> [f64; 2] {
    let base = S::shared_base();
    race(
        101,
        || baseline::hash::<S>(black_box(text), base),
        || Digest::with_scheme(black_box(text), S::default()).value(),
    )
}

fn tables<S: Textbook>(text: &[u8]) -> (Table<'_, S>, RollingHash<u8, S>) {
    let ours = RollingHash::with_scheme(text, S::default());
    (Table::new(text, S::shared_base()), ours)
}

fn checksum(values: impl Iterator<Item = u64>) -> u64 {
    values.fold(0, u64::wrapping_add)
}

pub fn get_random<S: Textbook>(text: &[u8]) -> [f64; 2] {
    let (theirs, ours) = tables::<S>(text);
    let mut ranges = random_pairs(N, text.len());
    ranges
        .iter_mut()
        .for_each(|(i, j)| (*i, *j) = (*i.min(j), *i.max(j)));
    warm_race(
        15,
        || checksum(ranges.iter().map(|&(i, j)| theirs.get(i, j))),
        || checksum(ranges.iter().map(|&(i, j)| ours.get(i..j).value())),
    )
    .map(|seconds| seconds / N as f64)
}

pub fn lcp<S: Textbook>(text: &[u8]) -> [f64; 2] {
    let (theirs, ours) = tables::<S>(text);
    let pairs = random_pairs(N / 2, text.len());
    warm_race(
        5,
        || checksum(pairs.iter().map(|&(i, j)| theirs.lcp(i, j) as u64)),
        || {
            checksum(
                pairs
                    .iter()
                    .map(|&(i, j)| ours.slice(i..).lcp(ours.slice(j..)) as u64),
            )
        },
    )
    .map(|seconds| seconds / pairs.len() as f64)
}

pub fn sort<S: Textbook>(text: &[u8]) -> [f64; 2] {
    let (theirs, ours) = tables::<S>(text);
    race(
        3,
        || theirs.sorted_suffixes(),
        || {
            let mut suffixes: Vec<usize> = (0..text.len()).collect();
            suffixes.sort_by_key(|&i| ours.slice(i..));
            suffixes
        },
    )
}

/// The slowest case of each side, table included: one run each over Library Checker's cases if
/// `POLYROLL_DATA` names a checkout, else over generated texts.
pub fn suffix_array<S: Textbook>() -> [f64; 2] {
    let texts: Vec<Vec<u8>> = match env::var_os("POLYROLL_DATA") {
        Some(data) => {
            let folder = Path::new(&data).join("string/suffixarray/in");
            let files = fs::read_dir(&folder).unwrap_or_else(|e| panic!("{folder:?}: {e}"));
            let read = |path| fs::read_to_string(path).unwrap().trim().into();
            files.map(|file| read(file.unwrap().path())).collect()
        }
        None => {
            eprintln!("POLYROLL_DATA is not set: the next row uses generated texts");
            [random_text, fibonacci_word, rare_letter_text]
                .map(|make| make(N / 2))
                .into()
        }
    };
    texts.iter().fold([0.0; 2], |slowest, text| {
        let [theirs, ours] = race(
            1,
            || Table::<S>::new(text, S::shared_base()).sorted_suffixes(),
            || {
                SuffixArray::with_scheme(text, S::default())
                    .suffixes()
                    .to_vec()
            },
        );
        [theirs.max(slowest[0]), ours.max(slowest[1])]
    })
}
