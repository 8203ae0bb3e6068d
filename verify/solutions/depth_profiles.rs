// verification-helper: PROBLEM polyroll:depth_profiles
//! Sums x^depth below each vertex, then moves the root down one edge at a time.

use polyroll::{DigestMap, Residue};
use proconio::input;

fn main() {
    input! { edges: usize, parents: [usize; edges] }
    let x = Residue::base_pow(1);
    let mut sums = vec![Residue::new(1); edges + 1];
    for child in (1..=edges).rev() {
        let below = x * sums[child];
        sums[parents[child - 1]] += below;
    }
    for child in 1..=edges {
        let above = sums[parents[child - 1]] - x * sums[child];
        sums[child] += x * above;
    }
    let (mut numbers, mut answers) = (DigestMap::default(), String::new());
    for sum in sums {
        let next = numbers.len();
        answers += &format!("{}\n", numbers.entry(sum).or_insert(next));
    }
    print!("{answers}");
}
