// verification-helper: PROBLEM polyroll:text_versions
//! An update gives the number of a new version, and every version can still be read.

use polyroll::PersistentHash;
use proconio::{input, marker::Bytes};

fn main() {
    input! { text: Bytes, q: usize }
    let (mut history, mut out) = (PersistentHash::new(&text), String::new());
    for _ in 0..q {
        input! { from: usize, i: usize, letter: char, other: usize, start: usize }
        let new = history.set(from, i, letter as u8);
        let lcp = history.lcp((new, start..), (other, start..));
        let order = history.compare((new, start..), (other, start..));
        out += &format!("{lcp} {}\n", order as i8);
    }
    print!("{out}");
}
