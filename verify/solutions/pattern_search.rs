// verification-helper: PROBLEM polyroll:pattern_search
//! One pass over the text for all the patterns at once.

use polyroll::MultiFinder;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes, q: usize, patterns: [Bytes; q] }
    let mut answers = vec![(0, -1); q];
    for found in MultiFinder::new(&patterns).find_all(&s) {
        let (count, first) = &mut answers[found.pattern];
        if *count == 0 {
            *first = found.start as i64;
        }
        *count += 1;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for (count, first) in answers {
        writeln!(out, "{count} {first}")?;
    }
    Ok(())
}
