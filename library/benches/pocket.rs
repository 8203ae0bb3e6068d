//! What the pocket files give up against the full library, on each side's slowest text.

mod support;

use polyroll::{DoubleMod, Mersenne61, PocketDoubleHash, PocketHash, RollingHash};
use support::*;

const N: usize = 1_000_000;
const JOBS: [&str; 4] = [
    "Build the table",
    "10^6 `get`s of random ranges",
    "10^6 LCPs of random suffixes",
    "Sort 200,000 suffixes",
];

/// For each job, the seconds of the pocket file and of the library.
macro_rules! measure {
    ($pocket:ty, $scheme:expr, $text:expr) => {{
        let text: &[u8] = $text;
        let build = || {
            (
                <$pocket>::new(text),
                RollingHash::with_scheme(text, $scheme),
            )
        };
        let ((small, full), pairs) = (build(), random_pairs(N, N));
        let ranges = || pairs.iter().map(|&(i, j)| i.min(j)..i.max(j));
        let sorted = |order: &dyn Fn(usize, usize) -> std::cmp::Ordering| {
            let mut suffixes: Vec<usize> = (N - 200_000..N).collect();
            suffixes.sort_by(|&i, &j| order(i, j));
            suffixes
        };
        // The two sides' hashes differ, so they are checked by the equalities that they find.
        [
            race(
                9,
                || <$pocket>::new(text).lcp(0..N, &small, 1..N),
                || (RollingHash::with_scheme(text, $scheme).slice(..)).lcp(full.slice(1..)),
            ),
            race(
                3,
                || ranges().filter(|r| small.get(r.clone()) == 0).count(),
                || {
                    ranges()
                        .filter(|r| full.get(r.clone()).value() == 0)
                        .count()
                },
            ),
            race(
                1,
                || Vec::from_iter(pairs.iter().map(|&(i, j)| small.lcp(i..N, &small, j..N))),
                || {
                    Vec::from_iter(
                        pairs
                            .iter()
                            .map(|&(i, j)| full.slice(i..).lcp(full.slice(j..))),
                    )
                },
            ),
            race(
                1,
                || sorted(&|i, j| small.compare(i..N, &small, j..N)),
                || sorted(&|i, j| full.slice(i..).cmp(&full.slice(j..))),
            ),
        ]
    }};
}

fn main() {
    let texts = [
        random_text(N),
        fibonacci_word(N),
        vec![b'a'; N],
        rare_letter_text(N),
    ];
    let single = texts.iter().map(|t| measure!(PocketHash, Mersenne61, t));
    let double = texts
        .iter()
        .map(|t| measure!(PocketDoubleHash, DoubleMod, t));
    let results: [Vec<_>; 2] = [single.collect(), double.collect()];
    println!("| Job | `pocket` | Times slower | `pocket_double_mod` | Times slower |");
    println!("|---|--:|--:|--:|--:|");
    for (row, job) in JOBS.iter().enumerate() {
        print!("| {job} |");
        for runs in &results {
            let slowest = |side: usize| runs.iter().map(|run| run[row][side]).fold(0.0, f64::max);
            let ratio = slowest(0) / slowest(1);
            print!(" {} | {} |", show_time(slowest(0)), show_number(ratio));
        }
        println!();
    }
}
