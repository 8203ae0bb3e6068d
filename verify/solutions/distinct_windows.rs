// verification-helper: PROBLEM polyroll:distinct_windows
//! Slides a window of each width along the text, with no table.

use polyroll::{DigestSet, windows};
use proconio::{input, marker::Bytes};

fn main() {
    input! { s: Bytes, q: usize, widths: [usize; q] }
    for width in widths {
        let digests: DigestSet<_> = windows(&s, width).collect();
        println!("{}", digests.len());
    }
}
