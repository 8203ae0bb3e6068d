// verification-helper: PROBLEM https://judge.yosupo.jp/problem/suffixarray
//! A merge sort that carries LCPs, so that few of its steps ask the pocket file for one.

use polyroll::PocketHash;
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

/// Where a suffix starts, and its LCP with the one before it in a sorted run.
type Suffix = (usize, usize);

/// `order` gives the LCP of an earlier and a later suffix, and whether the earlier is the smaller.
fn sort(suffixes: &mut [Suffix], order: &mut impl FnMut(usize, usize) -> (usize, bool)) {
    let (middle, len) = (suffixes.len() / 2, suffixes.len());
    if middle == 0 {
        return;
    }
    sort(&mut suffixes[..middle], order);
    sort(&mut suffixes[middle..], order);
    let mut left = suffixes[..middle].to_vec();
    let (mut i, mut j) = (0, middle);
    while i < middle && j < len {
        // The head that shares more with the last suffix written is the smaller.
        let ((a, a_lcp), (b, b_lcp)) = (left[i], suffixes[j]);
        let (more, take_left) = match a_lcp == b_lcp {
            true => order(a + a_lcp, b + b_lcp),
            false => (0, a_lcp > b_lcp),
        };
        if take_left {
            suffixes[i + j - middle] = left[i];
            suffixes[j].1 += more;
            i += 1;
        } else {
            suffixes[i + j - middle] = suffixes[j];
            left[i].1 += more;
            j += 1;
        }
    }
    suffixes[i + j - middle..j].copy_from_slice(&left[i..]);
}

fn main() -> io::Result<()> {
    input! { s: Bytes }
    let (text, n) = (PocketHash::new(&s), s.len());
    // For each distance, the last match found at it. Repetitive text asks about it many times.
    let mut matches = vec![0..0; n + 1];
    let mut suffixes: Vec<Suffix> = (0..n).map(|start| (start, 0)).collect();
    sort(&mut suffixes, &mut |i, j| {
        if s.get(i) != s.get(j) {
            return (0, s.get(i) < s.get(j));
        }
        let known = &mut matches[j - i];
        if !known.contains(&i) {
            *known = i..i + text.lcp(i..n, &text, j..n);
        }
        let lcp = known.end - i;
        (lcp, text.compare(i + lcp..n, &text, j + lcp..n).is_lt())
    });
    let mut out = BufWriter::new(io::stdout().lock());
    for (start, _) in suffixes {
        write!(out, "{start} ")?;
    }
    writeln!(out)
}
