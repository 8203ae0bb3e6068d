// verification-helper: PROBLEM polyroll:fibonacci_lcp
//! The word is a rope of a few hundred shared nodes. Its length calls for `Mersenne127`.

use polyroll::{Mersenne127, Rope};
use proconio::input;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { n: usize, queries: [(usize, usize)] }
    let [mut previous, mut word] = ["a", "ab"].map(|text| Rope::with_scheme(text, Mersenne127));
    while word.len() < n {
        (word, previous) = (&word + previous, word);
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for (i, j) in queries {
        writeln!(out, "{}", word.slice(i..n).lcp(word.slice(j..n)))?;
    }
    Ok(())
}
