//! Count the pairs of words that differ in exactly one place.
//! There are 30,000 distinct words of 200 letters.

use polyroll::{Digest, DigestMap};
use proconio::input;

fn main() {
    input! { n: usize, l: usize, _s: usize, words: [String; n] }
    let digests: Vec<_> = words.iter().map(Digest::of).collect();
    let mut pairs = 0_u64;
    for j in 0..l {
        let mut seen = DigestMap::default();
        for (word, digest) in words.iter().zip(&digests) {
            let c = seen.entry(digest.replace(j, word.as_bytes()[j], 0)).or_insert(0);
            pairs += *c;
            *c += 1;
        }
    }
    println!("{pairs}");
}
