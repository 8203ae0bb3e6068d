// verification-helper: PROBLEM polyroll:point_updates
//! Each operation is one call on a table that takes updates.

use polyroll::DynamicHash;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { s: Bytes, q: usize }
    let mut text = DynamicHash::new(&s);
    let mut out = BufWriter::new(io::stdout().lock());
    for _ in 0..q {
        input! { kind: String, i: usize }
        match kind.as_str() {
            "set" => {
                input! { letter: char }
                text.set(i, letter as u8);
            }
            "lcp" => {
                input! { j: usize }
                writeln!(out, "{}", text.slice(i..).lcp(text.slice(j..)))?;
            }
            "compare" => {
                input! { end: usize, j: usize, other_end: usize }
                let order = text.slice(i..end).cmp(&text.slice(j..other_end));
                writeln!(out, "{}", order as i8)?;
            }
            _ => {
                input! { end: usize }
                let is_palindrome = text.is_palindrome(i..end);
                writeln!(out, "{}", if is_palindrome { "Yes" } else { "No" })?;
            }
        }
    }
    Ok(())
}
