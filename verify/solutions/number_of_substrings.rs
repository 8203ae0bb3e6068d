// verification-helper: PROBLEM https://judge.yosupo.jp/problem/number_of_substrings
//! All substrings, less the prefixes that each sorted suffix shares with the one before.

use polyroll::SuffixArray;
use proconio::{input, marker::Bytes};

fn main() {
    input! { s: Bytes }
    println!("{}", SuffixArray::new(&s).distinct_substrings());
}
