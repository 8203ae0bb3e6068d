// verification-helper: PROBLEM https://judge.yosupo.jp/problem/lyndon_factorization
//! Two Lyndon words in rising order join into one, so join neighbours until none rise.

use polyroll::RollingHash;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let text = RollingHash::new(&s);
    let mut cuts = vec![text.len()];
    for start in (0..text.len()).rev() {
        while let [.., end, middle] = cuts[..] {
            if text.slice(start..middle) >= text.slice(middle..end) {
                break;
            }
            cuts.pop();
        }
        cuts.push(start);
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for cut in cuts.iter().rev() {
        write!(out, "{cut} ")?;
    }
    writeln!(out)
}
