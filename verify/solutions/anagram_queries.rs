// verification-helper: PROBLEM polyroll:anagram_queries
//! Compares order-free digests of ranges.

use polyroll::MultisetHash;
use proconio::input;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { n: usize, values: [i64; n], q: usize, queries: [(usize, usize, usize); q] }
    let table = MultisetHash::new(&values);
    let mut out = BufWriter::new(io::stdout().lock());
    for (i, j, len) in queries {
        let is_anagram = table.is_anagram(i..i + len, j..j + len);
        writeln!(out, "{}", if is_anagram { "Yes" } else { "No" })?;
    }
    Ok(())
}
