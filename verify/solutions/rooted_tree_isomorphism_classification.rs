// verification-helper: PROBLEM https://judge.yosupo.jp/problem/rooted_tree_isomorphism_classification
//! Subtrees with equal digests share a label.

use polyroll::TreeHash;
use proconio::input;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { n: usize, parents: [usize; n - 1] }
    let edges: Vec<_> = parents.into_iter().zip(1..).collect();
    let labels = TreeHash::new(&edges, 0).classes();
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", labels.iter().max().unwrap() + 1)?;
    for label in labels {
        write!(out, "{label} ")?;
    }
    writeln!(out)
}
