// verification-helper: PROBLEM polyroll:deque_matching
//! A deque and a growing prefix table give the same digest for the same letters.

use polyroll::{DequeHash, RollingHash};
use proconio::input;
use std::io::{self, BufWriter, Write};

fn letter() -> u8 {
    input! { letter: char }
    letter as u8
}

fn main() -> io::Result<()> {
    input! { q: usize }
    let (mut deque, mut text) = (DequeHash::new(""), RollingHash::new(""));
    let mut out = BufWriter::new(io::stdout().lock());
    for _ in 0..q {
        input! { kind: String }
        match kind.as_str() {
            "push_front" => deque.push_front(letter()),
            "push_back" => deque.push_back(letter()),
            "pop_front" => _ = deque.pop_front(),
            "pop_back" => _ = deque.pop_back(),
            "append" => text.push(letter()),
            _ => {
                input! { i: usize, j: usize, len: usize }
                let is_equal = deque.get(i..i + len) == text.get(j..j + len);
                writeln!(out, "{}", if is_equal { "Yes" } else { "No" })?;
            }
        }
    }
    Ok(())
}
