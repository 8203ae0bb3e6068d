// verification-helper: PROBLEM polyroll:point_updates
//! A segment tree of digests, written by hand, gets its LCP from `lcp_by`.

use polyroll::{Digest, lcp_by};
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

/// The digest of the leaves `l..r`, where node i has the children 2i and 2i + 1.
fn fold(tree: &[Digest], l: usize, r: usize) -> Digest {
    match (l % 2, r % 2) {
        _ if l == r => Digest::new(),
        (1, _) => tree[l] + fold(tree, l + 1, r),
        (_, 1) => fold(tree, l, r - 1) + tree[r - 1],
        _ => fold(tree, l / 2, r / 2),
    }
}

fn main() -> io::Result<()> {
    input! { mut s: Bytes, q: usize }
    // The leaves are the text from node 2n on, and its mirror image from 3n on.
    let n = s.len();
    let mut tree = vec![Digest::new(); 2 * n];
    tree.extend(s.iter().chain(s.iter().rev()).map(|&c| Digest::of(&[c])));
    for node in (1..2 * n).rev() {
        tree[node] = tree[2 * node] + tree[2 * node + 1];
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for _ in 0..q {
        input! { kind: String, i: usize, argument: String }
        let Ok(j) = argument.parse::<usize>() else {
            s[i] = argument.as_bytes()[0];
            for leaf in [2 * n + i, 4 * n - 1 - i] {
                tree[leaf] = Digest::of(&argument);
                for node in (1..=leaf.ilog2()).map(|up| leaf >> up) {
                    tree[node] = tree[2 * node] + tree[2 * node + 1];
                }
            }
            continue;
        };
        let get = |start: usize, len| fold(&tree, 2 * n + start, 2 * n + start + len);
        let lcp = |a, b, limit| lcp_by(limit, |len| get(a, len), |len| get(b, len));
        match kind.as_str() {
            "lcp" => writeln!(out, "{}", lcp(i, j, n - i.max(j)))?,
            "compare" => {
                input! { k: usize, end: usize }
                let common = lcp(i, k, (j - i).min(end - k));
                writeln!(out, "{}", s[i + common..j].cmp(&s[k + common..end]) as i8)?;
            }
            _ if get(i, j - i) == get(2 * n - j, j - i) => writeln!(out, "Yes")?,
            _ => writeln!(out, "No")?,
        }
    }
    Ok(())
}
