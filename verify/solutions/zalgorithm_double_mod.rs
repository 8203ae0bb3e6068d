// verification-helper: PROBLEM https://judge.yosupo.jp/problem/zalgorithm
//! One LCP query for each suffix, under `DoubleMod`.

use polyroll::{DoubleMod, RollingHash};
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let text = RollingHash::with_scheme(&s, DoubleMod);
    let mut out = BufWriter::new(io::stdout().lock());
    for i in 0..text.len() {
        write!(out, "{} ", text.slice(..).lcp(text.slice(i..)))?;
    }
    writeln!(out)
}
