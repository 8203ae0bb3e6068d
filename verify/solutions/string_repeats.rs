// verification-helper: PROBLEM polyroll:string_repeats
//! Each answer is one call on a slice.

use polyroll::RollingHash;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let table = RollingHash::new(&s);
    let text = table.slice(..);
    let mut out = BufWriter::new(io::stdout().lock());
    for repeat in [text.longest_repeat(), text.longest_disjoint_repeat()] {
        write!(out, "{} ", repeat.map_or(0, |(first, _)| first.len()))?;
    }
    write!(out, "{} {} ", text.least_period(), text.least_rotation())?;
    let borders: Vec<_> = text.borders().rev().collect();
    writeln!(out, "{}", borders.len())?;
    for len in borders {
        write!(out, "{len} ")?;
    }
    writeln!(out)
}
