// verification-helper: PROBLEM polyroll:stable_chunks
//! Cuts each version from scratch: the content alone must bring the cuts back in step.

use polyroll::Chunker;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { least: usize, average: usize, greatest: usize, s: Bytes }
    input! { q: usize, insertions: [(usize, Bytes); q] }
    let chunker = Chunker::new(least, average, greatest);
    let mut out = BufWriter::new(io::stdout().lock());
    for (at, word) in [(0, Vec::new())].into_iter().chain(insertions) {
        let version = [&s[..at], &word, &s[at..]].concat();
        let chunks: Vec<_> = chunker.chunks(&version).collect();
        write!(out, "{}", chunks.len())?;
        for chunk in chunks {
            write!(out, " {}", chunk.range().len())?;
        }
        writeln!(out)?;
    }
    Ok(())
}
