// verification-helper: PROBLEM polyroll:multiple_counts
//! A Zobrist hash of where each value's count stands in its round of k.

use polyroll::random_u64;
use proconio::input;
use std::collections::HashMap;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { k: usize, n: usize, values: [i64; n], q: usize, queries: [(usize, usize); q] }
    let mut counts = HashMap::new();
    let mut states = vec![0];
    for (i, value) in values.into_iter().enumerate() {
        let count = counts.entry(value).or_insert(0);
        let before = random_u64((value, *count));
        *count = if *count + 1 == k { 0 } else { *count + 1 };
        states.push(states[i] ^ before ^ random_u64((value, *count)));
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for (l, r) in queries {
        writeln!(out, "{}", if states[l] == states[r] { "Yes" } else { "No" })?;
    }
    Ok(())
}
