// verification-helper: PROBLEM https://judge.yosupo.jp/problem/zalgorithm
//! One LCP query for each suffix, with a pocket file.

use polyroll::PocketDoubleHash;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let (text, n) = (PocketDoubleHash::new(&s), s.len());
    let mut out = BufWriter::new(io::stdout().lock());
    for i in 0..n {
        write!(out, "{} ", text.lcp(0..n, &text, i..n))?;
    }
    writeln!(out)
}
