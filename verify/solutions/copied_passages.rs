// verification-helper: PROBLEM polyroll:copied_passages
//! Winnows both texts, and traces the runs around the fingerprints that they share.

use polyroll::Fingerprints;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { k: usize, s: Bytes, t: Bytes }
    let [source, copy] = [s, t].map(|text| Fingerprints::new(&text, k.div_ceil(2), k));
    // Each run of the copy has one place in the source, so this direction finds them all.
    let mut runs = copy.shared_runs(&source);
    runs.sort_unstable_by_key(|run| (run.other_start, run.start));
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", runs.len())?;
    for run in runs {
        writeln!(out, "{} {} {}", run.other_start, run.start, run.len)?;
    }
    Ok(())
}
