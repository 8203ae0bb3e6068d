// verification-helper: PROBLEM polyroll:huge_products
//! Multiplies modulo a prime that the input cannot know.

use polyroll::{DigestMap, RandomModulus, Residue};
use proconio::input;

fn main() {
    input! { n: usize, numbers: [Residue<RandomModulus>; n] }
    let mut counts = DigestMap::default();
    for &c in &numbers {
        *counts.entry(c).or_insert(0_u64) += 1;
    }
    let mut triples = 0;
    for &a in &numbers {
        for &b in &numbers {
            triples += counts.get(&(a * b)).unwrap_or(&0);
        }
    }
    println!("{triples}");
}
