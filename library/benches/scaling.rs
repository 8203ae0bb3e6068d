//! How each structure's time and peak heap grow from 10^6 symbols to 10^7.
//!
//! Words after `--` choose the rows whose names hold them:
//! `cargo bench -p polyroll --bench scaling -- rope path`.

mod support;

use peak_alloc::PeakAlloc;
use polyroll::*;
use std::{env, hint::black_box, process::Command, str::FromStr};
use support::{fibonacci_word, medians, random_pairs, selected, show_number, show_time, time};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Work on a Fibonacci word, and on a tenth as many random pairs of positions in it.
type Job = fn(&[u8], &[(usize, usize)]) -> usize;

#[rustfmt::skip]
const JOBS: &[(&str, &str, Job)] = &[
    ("prefix sums, for reference", "n", |text, pairs| {
        let mut sum = 0;
        let sums = Vec::from_iter(text.iter().map(|&byte| { sum += byte as usize; sum }));
        pairs.iter().map(|&(i, j)| sums[i] ^ sums[j]).sum()
    }),
    ("`digest`", "n", |text, _| Digest::of(text).value() as usize),
    ("`rolling_hash`, `lcp`", "n", |text, pairs| {
        let table = RollingHash::new(text);
        pairs.iter().map(|&(i, j)| table.slice(i..).lcp(table.slice(j..))).sum()
    }),
    ("`mersenne127`", "n", |text, pairs| {
        let table = RollingHash::with_scheme(text, Mersenne127);
        pairs.iter().map(|&(i, j)| table.slice(i..).lcp(table.slice(j..))).sum()
    }),
    ("`pocket`", "n log n", |text, pairs| {
        let (table, n) = (PocketHash::new(text), text.len());
        pairs.iter().map(|&(i, j)| table.lcp(i..n, &table, j..n)).sum()
    }),
    ("`pocket_double_mod`", "n log n", |text, pairs| {
        let (table, n) = (PocketDoubleHash::new(text), text.len());
        pairs.iter().map(|&(i, j)| table.lcp(i..n, &table, j..n)).sum()
    }),
    ("`lcp_by`", "n log n", |text, pairs| {
        let table = RollingHash::new(text);
        let from = |start: usize| { let table = &table; move |len| table.get(start..start + len) };
        pairs.iter().map(|&(i, j)| lcp_by(text.len() - i.max(j), from(i), from(j))).sum()
    }),
    ("`random`", "n", |text, _| {
        text.iter().enumerate().fold(0, |all, pair| all ^ random_u64(pair)) as usize
    }),
    ("`random_modulus`", "n", |text, _| Digest::with_scheme(text, RandomModulus).value() as usize),
    ("`residue`", "n", |text, pairs| {
        let table = LinearHash::new(text);
        let sum: Residue = pairs.iter().map(|&(i, j)| table.get(i.min(j)..i.max(j))).sum();
        sum.value() as usize
    }),
    ("`xor`", "n", |text, pairs| {
        let table = XorHash::new(text);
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
    ("`repeats`", "n log² n", |text, _| {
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
    ("`rope`, n/100 edits of clones", "n log n", |text, pairs| {
        let mut versions = vec![Rope::new(text); 1000];
        for &(i, j) in pairs.iter().step_by(10) {
            versions[i % 1000] = versions[j % 1000].clone();
            versions[i % 1000].set(i, text[j]);
        }
        versions[0].digest().value() as usize
    }),
    ("`grid`", "n", |text, _| {
        let grid = GridHash::new(text.chunks(1000));
        grid.find_all(grid.get(..10, ..10)).count()
    }),
    ("`multiset`", "n", |text, _| MultisetHash::new(text).get(1..).value() as usize),
    ("`tree`", "n", |text, _| TreeHash::new(&deep_tree(text), 0).unrooted().size()),
    ("`tree`, labelled, under every root", "n", |text, _| {
        TreeHash::with_labels(&deep_tree(text), 0, text).rerooted(1).size()
    }),
    ("`path`", "n log n", |text, pairs| {
        // A binary tree of one letter has the most chains on a path, and all of them match.
        let edges = Vec::from_iter((1..text.len()).map(|vertex| ((vertex - 1) / 2, vertex)));
        let paths = PathHash::new(&edges, &vec![b'a'; text.len()]);
        pairs.windows(2).map(|two| paths.lcp(two[0], two[1])).sum()
    }),
    ("`winnow`", "n log² n", |text, _| {
        let [a, b] = [text, &text[7..]].map(|text| Fingerprints::new(text, 25, 50));
        a.shared_runs(&b).len()
    }),
    ("`chunk`", "n", |text, _| Chunker::new(256, 1024, 4096).chunks(text).count()),
];

fn deep_tree(text: &[u8]) -> Vec<(usize, usize)> {
    let parent = |vertex: usize| vertex.saturating_sub(1 + text[vertex] as usize % 2);
    Vec::from_iter((1..text.len()).map(|vertex| (parent(vertex), vertex)))
}

const CHILD_JOB: &str = "POLYROLL_BENCH_JOB";

/// Seconds, and peak heap bytes per symbol. Each run has a process of its own, or only the larger
/// size would pay for fresh memory. It is the median of three runs, or one run of over a second.
fn measure(job: usize, len: usize) -> [f64; 2] {
    let run = || {
        let mut child = Command::new(env::current_exe().unwrap());
        let output = child.env(CHILD_JOB, format!("{job} {len}")).output();
        two_numbers(&String::from_utf8(output.unwrap().stdout).unwrap())
    };
    let first: [f64; 2] = run();
    if first[0] > 1.0 {
        return first;
    }
    let mut first = Some(first);
    medians(3, || first.take().unwrap_or_else(run))
}

fn two_numbers<N: FromStr>(text: &str) -> [N; 2] {
    let (first, second) = text.trim().split_once(' ').unwrap();
    [first, second].map(|number| number.parse().ok().unwrap())
}

fn run_as_child([job, len]: [usize; 2]) {
    let (text, pairs) = (fibonacci_word(len), random_pairs(len / 10, len));
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let (seconds, _) = time(&mut || JOBS[job].2(&text, &pairs));
    println!(
        "{seconds} {}",
        (HEAP.peak_usage() - before) as f64 / len as f64
    );
}

fn main() {
    if let Ok(request) = env::var(CHILD_JOB) {
        return run_as_child(two_numbers(&request));
    }
    let names = Vec::from_iter(JOBS.iter().map(|job| job.0));
    assert!(
        names.iter().any(|name| selected(name)),
        "no such row among {names:#?}"
    );
    println!(
        "| Module | Cost | Time at 10^6 | At 10^7 | Growth | Bytes a symbol at 10^6 | At 10^7 |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for (job, (name, cost, _)) in JOBS.iter().enumerate().filter(|(_, job)| selected(job.0)) {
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
