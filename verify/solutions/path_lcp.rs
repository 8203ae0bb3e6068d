// verification-helper: PROBLEM polyroll:path_lcp
//! Each query is one call.

use polyroll::PathHash;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { letters: Bytes, edges: [(usize, usize); letters.len() - 1], q: usize }
    let paths = PathHash::new(&edges, &letters);
    let mut out = BufWriter::new(io::stdout().lock());
    for _ in 0..q {
        input! { a: (usize, usize), b: (usize, usize) }
        writeln!(out, "{}", paths.lcp(a, b))?;
    }
    Ok(())
}
