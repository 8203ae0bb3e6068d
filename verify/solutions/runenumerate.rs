// verification-helper: PROBLEM https://judge.yosupo.jp/problem/runenumerate
//! A run of period p covers two neighbouring multiples of p: extend each such pair both ways.

use polyroll::{DigestSet, RollingHash};
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let text = RollingHash::new(&s);
    let mut runs = Vec::new();
    // A run is found again at the multiples of its least period.
    let mut seen = DigestSet::default();
    for period in 1..=text.len() / 2 {
        let mut i = 0;
        while i + period < text.len() {
            let start = i - text.slice(..i).lcs(text.slice(..i + period));
            let end = i + period + text.slice(i..).lcp(text.slice(i + period..));
            if end - start >= 2 * period && seen.insert((start, end)) {
                runs.push((period, start, end));
            }
            i = end / period * period;
        }
    }
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", runs.len())?;
    for (period, start, end) in runs {
        writeln!(out, "{period} {start} {end}")?;
    }
    Ok(())
}
