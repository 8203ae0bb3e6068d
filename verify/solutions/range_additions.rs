// verification-helper: PROBLEM polyroll:range_additions
//! A Fenwick tree of what the additions give to each prefix's sum of aᵢ·xⁱ.

use polyroll::{LinearHash, Residue};
use proconio::input;

fn main() {
    input! { n: usize, mut values: [i64; n], q: usize, operations: [(String, usize, usize, i64); q] }
    values.reverse();
    let original = LinearHash::new(&values);
    // Adding c from l on adds c·(ones(r) − ones(l)) to the sum up to r.
    let mut tree = vec![[Residue::new(0); 2]; n + 2];
    let mut answers = String::new();
    for (kind, i, j, amount) in operations {
        if kind == "add" {
            for (l, c) in [(i, Residue::new(amount)), (j, -Residue::new(amount))] {
                let (mut node, offset) = (l + 1, c * Residue::ones(l));
                while node <= n {
                    tree[node] = [tree[node][0] + c, tree[node][1] + offset];
                    node += node & node.wrapping_neg();
                }
            }
            continue;
        }
        let sum = |r: usize| {
            let (mut node, mut rate, mut rest) = (r, Residue::new(0), original.get(n - r..));
            while node > 0 {
                (rate, rest) = (rate + tree[node][0], rest - tree[node][1]);
                node &= node - 1;
            }
            rate * Residue::ones(r) + rest
        };
        let hash = |l: usize| (sum(l + amount as usize) - sum(l)).shift(-(l as i64));
        answers += if hash(i) == hash(j) { "Yes\n" } else { "No\n" };
    }
    print!("{answers}");
}
