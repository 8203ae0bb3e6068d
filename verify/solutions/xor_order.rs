// verification-helper: PROBLEM polyroll:xor_order
//! Slices XOR and compare as the ranges would.

use polyroll::XorHash;
use proconio::input;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { n: usize, words: [u64; n], q: usize, queries: [(usize, usize, usize, usize, usize); q] }
    let table = XorHash::new(&words);
    let mut out = BufWriter::new(io::stdout().lock());
    for (i, j, len, l, r) in queries {
        let is_less = table.slice(i..i + len) ^ table.slice(j..j + len) < table.slice(l..r);
        writeln!(out, "{}", if is_less { "Yes" } else { "No" })?;
    }
    Ok(())
}
