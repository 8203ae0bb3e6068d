// verification-helper: PROBLEM https://judge.yosupo.jp/problem/suffixarray
//! Sorts the suffixes by hash comparison.

use polyroll::SuffixArray;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let mut out = BufWriter::new(io::stdout().lock());
    for start in SuffixArray::new(&s).suffixes() {
        write!(out, "{start} ")?;
    }
    writeln!(out)
}
