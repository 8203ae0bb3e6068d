// verification-helper: PROBLEM polyroll:grid_search
//! Compares the digests of rectangles.

use polyroll::{GridDigest, GridHash};
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { height: usize, rows: [Bytes; height], h: usize, pattern: [Bytes; h], q: usize }
    let grid = GridHash::new(&rows);
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", grid.find_all(GridDigest::of(&pattern)).count())?;
    for _ in 0..q {
        input! { y1: usize, x1: usize, y2: usize, x2: usize, h: usize, w: usize }
        let is_equal = grid.get(y1..y1 + h, x1..x1 + w) == grid.get(y2..y2 + h, x2..x2 + w);
        writeln!(out, "{}", if is_equal { "Yes" } else { "No" })?;
    }
    Ok(())
}
