// verification-helper: PROBLEM https://judge.yosupo.jp/problem/enumerate_palindromes
//! One LCP of the text and its reverse for each centre.

use polyroll::Palindromes;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let mut out = BufWriter::new(io::stdout().lock());
    for len in Palindromes::new(&s).lengths() {
        write!(out, "{len} ")?;
    }
    writeln!(out)
}
