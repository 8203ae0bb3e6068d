//! Each side's slowest time over hard texts of 10^6 bytes, which is what a judge would report.
//!
//! Words after `--` select rows, and `--each` adds every text's times on standard error:
//! `cargo bench -p polyroll --bench slowest -- LCPs --each`.

mod jobs;
#[path = "../support/mod.rs"]
mod support;
mod texts;

use polyroll::{DynamicHash, Rope};
use support::{random_text, selected, show_number, show_time};
use texts::{Text, RANDOM, REPETITIVE};

struct Row {
    job: &'static str,
    reference: &'static str,
    /// The most that polyroll's slowest time should be, as a multiple of the reference's.
    limit: f64,
    texts: &'static [&'static [Text]],
    measure: fn(&[u8]) -> [f64; 2],
}

const ROWS: &[Row] = &[
    Row {
        job: "`MultiFinder`, 1,400 lengths: the text's prefixes",
        reference: "aho-corasick",
        limit: 3.0,
        texts: &[RANDOM, REPETITIVE],
        measure: jobs::count_prefixes,
    },
    Row {
        job: "`MultiFinder`, 1,400 lengths: from random places",
        reference: "aho-corasick",
        limit: 3.0,
        // Where patterns lie within others, as short ones and those from repetitive text do, the
        // crate can take minutes to build, which would flatter polyroll.
        texts: &[RANDOM],
        measure: |text| jobs::count_excerpts(text, 31..=1430),
    },
    Row {
        job: "`MultiFinder`, 50,000 patterns of 20 letters",
        reference: "aho-corasick",
        limit: 3.0,
        texts: &[RANDOM, REPETITIVE],
        measure: |text| jobs::count_excerpts(text, (0..50_000).map(|_| 20)),
    },
    Row {
        job: "`longest_repeat`",
        reference: "SA-IS with LCPs",
        limit: 4.0,
        texts: &[RANDOM, REPETITIVE],
        measure: |text| jobs::repeat(text, |slice| slice.longest_repeat(), |_| 1),
    },
    Row {
        job: "`longest_disjoint_repeat`",
        reference: "SA-IS with LCPs",
        limit: 4.0,
        texts: &[RANDOM, REPETITIVE],
        measure: |text| jobs::repeat(text, |slice| slice.longest_disjoint_repeat(), |len| len),
    },
    Row {
        job: "`SuffixArray`",
        reference: "SA-IS with LCPs",
        limit: 2.5,
        texts: &[RANDOM, REPETITIVE],
        measure: jobs::suffix_array,
    },
    Row {
        job: "Long LCPs on `DynamicHash`",
        reference: "`RollingHash`",
        limit: 3.0,
        texts: &[RANDOM, REPETITIVE],
        measure: |text| {
            let table = DynamicHash::new(text);
            jobs::lcps(text, |i, j| table.slice(i..).lcp(table.slice(j..)))
        },
    },
    Row {
        job: "Long LCPs on `Rope`",
        reference: "`RollingHash`",
        limit: 6.0,
        texts: &[RANDOM, REPETITIVE],
        measure: |text| {
            let rope = Rope::new(text);
            jobs::lcps(text, |i, j| rope.slice(i..).lcp(rope.slice(j..)))
        },
    },
    Row {
        job: "`MultisetHash` of bytes",
        reference: "building a `RollingHash`",
        limit: 1.5,
        texts: &[RANDOM, REPETITIVE],
        measure: jobs::multiset,
    },
    Row {
        job: "One `DigestSet` into another, in its own order",
        reference: "the same keys, shuffled",
        limit: 1.5,
        // The worst source is a little over half full, as 2^21 buckets are with 1.2·10^6 keys.
        texts: &[&[
            ("10^6 keys", || random_text(1_000_000)),
            ("1.2·10^6 keys", || random_text(1_200_000)),
        ]],
        measure: jobs::copy_set,
    },
];

fn main() {
    let shows_each = std::env::args().any(|word| word == "--each");
    println!(
        "| Job | Reference | Its slowest | polyroll's slowest | Times the reference | At most |"
    );
    println!("|---|---|---|---|--:|--:|");
    for row in ROWS.iter().filter(|row| selected(row.job)) {
        let mut slowest = [(0.0, ""); 2];
        for (name, make) in row.texts.concat() {
            let times = (row.measure)(&make());
            if shows_each {
                eprintln!("{name}: {}", times.map(show_time).join(", polyroll "));
            }
            for (slowest, seconds) in slowest.iter_mut().zip(times) {
                if seconds > slowest.0 {
                    *slowest = (seconds, name);
                }
            }
        }
        let ratio = slowest[1].0 / slowest[0].0;
        let [theirs, ours] = slowest.map(|(time, text)| format!("{} ({text})", show_time(time)));
        let cells = [row.job, row.reference, &theirs, &ours, &show_number(ratio)].join(" | ");
        let mark = if ratio > row.limit { " MISSED" } else { "" };
        println!("| {cells} | {} |{mark}", row.limit);
    }
}
