//! Find the smallest value that occurs an odd number of times in a range, online.
//! There are 200,000 numbers and 200,000 queries.

use polyroll::PersistentHash;
use proconio::{fastout, input};

#[fastout]
fn main() {
    input! { n: usize, a: [usize; n], q: usize }
    let mut values = a.clone();
    values.sort_unstable();
    values.dedup();
    // Version k tells which values occur an odd number of times among the first k.
    let mut odd = PersistentHash::new(&vec![false; values.len()]);
    for (k, x) in a.iter().enumerate() {
        let i = values.binary_search(x).unwrap();
        odd.set(k, i, !odd.symbol(k, i));
    }
    let mut last = 0;
    for _ in 0..q {
        input! { l: usize, r: usize }
        let i = odd.lcp(((l ^ last) - 1, ..), (r ^ last, ..));
        last = *values.get(i).unwrap_or(&0);
        println!("{last}");
    }
}
