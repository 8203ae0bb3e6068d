// verification-helper: PROBLEM https://judge.yosupo.jp/problem/suffixarray
//! Sorts the suffixes with a pocket file's comparison.

use polyroll::PocketHash;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let (text, n) = (PocketHash::new(&s), s.len());
    let mut suffixes: Vec<usize> = (0..n).collect();
    suffixes.sort_by(|&i, &j| text.compare(i..n, &text, j..n));
    let mut out = BufWriter::new(io::stdout().lock());
    for start in suffixes {
        write!(out, "{start} ")?;
    }
    writeln!(out)
}
