// verification-helper: PROBLEM polyroll:word_pairs
//! `replace` blanks one place of a digest, and `compare_joined` orders `a + b` against `b + a`.

use polyroll::{DigestMap, RollingHash, compare_joined};
use proconio::input;

fn main() {
    input! { n: usize, words: [String; n] }
    let mut tables = Vec::from_iter(words.iter().map(RollingHash::new));
    let (mut counts, mut pairs) = (DigestMap::default(), 0);
    for table in &tables {
        let mut earlier = |digest| {
            let count = counts.entry(digest).or_insert(0_u64);
            std::mem::replace(count, *count + 1)
        };
        // An equal word agrees whichever place is blank, and must not count.
        let (whole, blank) = (table.get(..), 0);
        let equal = earlier(whole);
        for i in 0..table.len() {
            pairs += earlier(whole.replace(i, table[i], blank)) - equal;
        }
    }
    tables.sort_by(|a, b| {
        let (a, b) = (a.slice(..), b.slice(..));
        compare_joined(&[a, b], &[b, a])
    });
    let least = Vec::from_iter(tables.iter().flat_map(RollingHash::symbols).copied());
    println!("{pairs}\n{}", String::from_utf8_lossy(&least));
}
