// verification-helper: PROBLEM polyroll:transposed_tune
//! Adding c to every note adds c times the hash of ones.

use polyroll::{LinearHash, Residue};
use proconio::input;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { n: usize, notes: [i64; n], m: usize, tune: [i64; m] }
    let (table, pattern, ones) = (
        LinearHash::new(&notes),
        Residue::of(&tune),
        Residue::ones(m),
    );
    let starts: Vec<usize> = (0..=n - m)
        .filter(|&i| table.get(i..i + m) == pattern + ones * Residue::new(notes[i] - tune[0]))
        .collect();
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", starts.len())?;
    starts.iter().try_for_each(|start| writeln!(out, "{start}"))
}
