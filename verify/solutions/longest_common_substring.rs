// verification-helper: PROBLEM https://judge.yosupo.jp/problem/longest_common_substring
//! Sorts the suffixes of both texts together by hash comparison.

use polyroll::{RollingHash, longest_common_substring};
use proconio::{input, marker::Bytes};

fn main() {
    input! { s: Bytes, t: Bytes }
    let s = RollingHash::new(&s);
    let t = RollingHash::new(&t);
    let places = longest_common_substring(&[s.slice(..), t.slice(..)]);
    let (in_s, in_t) = (&places[0], &places[1]);
    println!("{} {} {} {}", in_s.start, in_s.end, in_t.start, in_t.end);
}
