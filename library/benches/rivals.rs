//! polyroll beside crates that do the same jobs without a polynomial hash.

mod support;

use memchr::memmem;
use polyroll::{Chunker, Finder, RollingHash};
use rand::RngExt;
use support::*;

const N: usize = 1_000_000;

fn row(job: &str, rival: &str, measure: impl FnOnce() -> [f64; 2]) {
    if selected(job) {
        let [theirs, ours] = measure();
        let cells = [
            show_time(theirs),
            show_time(ours),
            show_number(theirs / ours),
        ];
        println!("| {job} | {rival} | {} |", cells.join(" | "));
    }
}

fn z_arrays(text: &str) -> [f64; 2] {
    let ours = || {
        let table = RollingHash::new(text);
        Vec::from_iter((0..text.len()).map(|i| table.slice(..).lcp(table.slice(i..))))
    };
    race(11, || ac_library::z_algorithm(text), ours)
}

/// All matches, overlapping ones too, for which `memmem` has to start again after each.
fn searches(text: &[u8], pattern: &[u8]) -> [f64; 2] {
    let theirs = || {
        let (finder, mut starts, mut from) = (memmem::Finder::new(pattern), Vec::new(), 0);
        while let Some(offset) = finder.find(&text[from..]) {
            starts.push(from + offset);
            from += offset + 1;
        }
        starts
    };
    race(5, theirs, || Finder::new(pattern).find_all(text).collect())
}

/// The two cut in different places, so they can only agree on covering the data.
fn chunkings() -> [f64; 2] {
    let mut data = vec![0_u8; 16 * N];
    rng().fill(&mut data[..]);
    let (min, average, max) = (2048, 8192, 32768);
    let theirs = || fastcdc::v2020::FastCDC::new(&data, min, average, max);
    let ours = || Chunker::new(min, average, max).chunks(&data);
    race(
        11,
        || theirs().map(|chunk| chunk.length).sum::<usize>(),
        || ours().map(|chunk| chunk.range().len()).sum(),
    )
}

fn main() {
    println!("| Job | Rival | Its time | polyroll | Times faster |\n|---|---|--:|--:|--:|");
    let (random, one_letter) = (random_text(N), vec![b'a'; N]);
    let texts = [
        ("random text", &random),
        ("Fibonacci word", &fibonacci_word(N)),
        ("one letter", &one_letter),
    ];
    let texts = texts.map(|(name, text)| (name, String::from_utf8(text.clone()).unwrap()));
    for (name, text) in &texts {
        row(&format!("Z array, {name}"), "ac-library-rs", || {
            z_arrays(text)
        });
    }
    row("Search, 20 letters in random text", "memchr", || {
        searches(&random, &random[N - 20..])
    });
    row(
        "Search, overlapping `a`×100 in one letter",
        "memchr",
        || searches(&one_letter, &one_letter[..100]),
    );
    row(
        "Chunks of 8 KiB in 16 MB of random bytes",
        "fastcdc",
        chunkings,
    );
}
