// verification-helper: PROBLEM https://judge.yosupo.jp/problem/suffixarray
//! Sorts the suffixes by hash comparison, under `DoubleMod`.

use polyroll::{DoubleMod, SuffixArray};
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let mut out = BufWriter::new(io::stdout().lock());
    for start in SuffixArray::with_scheme(&s, DoubleMod).suffixes() {
        write!(out, "{start} ")?;
    }
    writeln!(out)
}
