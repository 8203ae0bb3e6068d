// verification-helper: PROBLEM polyroll:text_editor
//! Keeps the text in a rope.

use polyroll::Rope;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn number() -> usize {
    input! { number: usize }
    number
}

fn letter() -> u8 {
    input! { letter: char }
    letter as u8
}

fn main() -> io::Result<()> {
    input! { s: Bytes, q: usize }
    let mut text = Rope::new(&s);
    let mut out = BufWriter::new(io::stdout().lock());
    for _ in 0..q {
        input! { kind: String, i: usize }
        match kind.as_str() {
            "insert" => text.insert(i, letter()),
            "remove" => _ = text.remove(i),
            "reverse" => text.reverse(i..number()),
            "fill" => text.fill(i..number(), letter()),
            "move" => {
                let mut moved = text.remove_range(i..number());
                text.append(&mut moved);
            }
            "equal" => {
                input! { j: usize, len: usize }
                let is_equal = text.get(i..i + len) == text.get(j..j + len);
                writeln!(out, "{}", if is_equal { "Yes" } else { "No" })?;
            }
            _ => writeln!(out, "{}", text.slice(i..).lcp(text.slice(number()..)))?,
        }
    }
    let letters: String = text.iter().map(|&letter| char::from(letter)).collect();
    writeln!(out, "{letters}")
}
