//! How each structure's time and peak heap grow from 10^6 symbols to 10^7.

mod support;

use peak_alloc::PeakAlloc;
use polyroll::*;
use std::hint::black_box;
use support::{fibonacci_word, medians, random_pairs, selected, show_number, show_time, time};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Work on a Fibonacci word, and on a tenth as many random pairs of positions in it.
type Job = fn(&[u8], &[(usize, usize)]) -> usize;

#[rustfmt::skip]
const JOBS: &[(&str, &str, Job)] = &[
    ("`digest`", "n", |text, _| Digest::of(text).value() as usize),
    ("`rolling_hash`, `lcp`", "n", |text, pairs| {
        let table = RollingHash::new(text);
        pairs.iter().map(|&(i, j)| table.slice(i..).lcp(table.slice(j..))).sum()
    }),
    ("`window`", "n", |text, _| windows(text, 100).map(black_box).count()),
    ("`deque`", "n", |text, _| {
        let mut deque = DequeHash::new("");
        text.iter().for_each(|&symbol| deque.push_front(symbol));
        std::iter::from_fn(|| Some((deque.pop_back()?, deque.digest()))).map(black_box).count()
    }),
    ("`search`", "n", |text, _| Finder::new(&text[..text.len() / 10]).find_all(text).count()),
    ("`palindrome`", "n log n", |text, _| Palindromes::new(text).lengths().sum()),
    ("`repeats`", "n log n", |text, _| {
        RollingHash::new(text).slice(..).longest_repeat().unwrap().0.len()
    }),
    ("`suffix_array`", "n log² n", |text, _| SuffixArray::new(text).suffixes()[0]),
    ("`dynamic`", "n log n", |text, pairs| {
        let mut table = DynamicHash::new(text);
        pairs.iter().map(|&(i, j)| (table.set(i, text[j]), table.get(j..))).map(black_box).count()
    }),
    ("`rope`", "n log n", |text, pairs| {
        let mut rope = Rope::new(text);
        pairs.iter().for_each(|&(i, j)| rope.reverse(i.min(j)..i.max(j)));
        rope.digest().value() as usize
    }),
    ("`grid`", "n", |text, _| {
        let grid = GridHash::new(text.chunks(1000));
        grid.find_all(grid.get(..10, ..10)).count()
    }),
    ("`multiset`", "n", |text, _| MultisetHash::new(text).get(1..).value() as usize),
    ("`tree`", "n", |text, _| {
        let parent = |vertex: usize| vertex.saturating_sub(1 + text[vertex] as usize % 2);
        let edges = Vec::from_iter((1..text.len()).map(|vertex| (parent(vertex), vertex)));
        TreeHash::new(&edges, 0).unrooted().size()
    }),
    ("`winnow`", "n", |text, _| {
        let [a, b] = [text, &text[7..]].map(|text| Fingerprints::new(text, 25, 50));
        a.shared_runs(&b).len()
    }),
    ("`chunk`", "n", |text, _| Chunker::new(256, 1024, 4096).chunks(text).count()),
];

/// Seconds, and peak heap bytes per symbol.
fn measure(job: Job, len: usize) -> [f64; 2] {
    let (text, pairs) = (fibonacci_word(len), random_pairs(len / 10, len));
    medians(3, || {
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        let (seconds, _) = time(&mut || job(&text, &pairs));
        [seconds, (HEAP.peak_usage() - before) as f64 / len as f64]
    })
}

fn main() {
    println!(
        "| Module | Cost | Time at 10^6 | At 10^7 | Growth | Bytes a symbol at 10^6 | At 10^7 |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for &(name, cost, job) in JOBS.iter().filter(|(name, ..)| selected(name)) {
        let [[small, small_bytes], [large, large_bytes]] =
            [1_000_000, 10_000_000].map(|len| measure(job, len));
        let times = [
            show_time(small),
            show_time(large),
            show_number(large / small),
        ]
        .join(" | ");
        println!("| {name} | {cost} | {times} | {small_bytes:.0} | {large_bytes:.0} |");
    }
}
