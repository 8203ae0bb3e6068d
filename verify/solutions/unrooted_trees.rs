// verification-helper: PROBLEM polyroll:unrooted_trees
//! Trees with equal unrooted digests share a number.

use polyroll::{DigestMap, TreeHash};
use proconio::input;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { count: usize }
    let mut numbers = DigestMap::default();
    let mut out = BufWriter::new(io::stdout().lock());
    for _ in 0..count {
        input! { n: usize, edges: [(usize, usize); n - 1] }
        let shape = TreeHash::new(&edges, 0).unrooted();
        let next = numbers.len();
        write!(out, "{} ", numbers.entry(shape).or_insert(next))?;
    }
    writeln!(out)
}
