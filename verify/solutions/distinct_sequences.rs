// verification-helper: PROBLEM polyroll:distinct_sequences
//! All pairs meet in one map, so this takes the scheme with the widest hash.

use polyroll::{Digest, DigestMap, Mersenne61x2};
use proconio::input;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { count: usize }
    let mut numbers = DigestMap::default();
    let mut out = BufWriter::new(io::stdout().lock());
    for _ in 0..count {
        input! { len: usize, sequence: [i64; len] }
        let digest: Digest<Mersenne61x2> = sequence.into_iter().collect();
        // Keyed by the bare value, which must tell lengths apart on its own.
        let next = numbers.len();
        write!(out, "{} ", numbers.entry(digest.value()).or_insert(next))?;
    }
    writeln!(out)
}
