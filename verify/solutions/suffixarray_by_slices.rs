// verification-helper: PROBLEM https://judge.yosupo.jp/problem/suffixarray
//! Sorts the suffixes as slices, with the standard library's sort.

use polyroll::RollingHash;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let text = RollingHash::new(&s);
    let mut starts: Vec<usize> = (0..text.len()).collect();
    starts.sort_by_key(|&start| text.slice(start..));
    let mut out = BufWriter::new(io::stdout().lock());
    for start in starts {
        write!(out, "{start} ")?;
    }
    writeln!(out)
}
