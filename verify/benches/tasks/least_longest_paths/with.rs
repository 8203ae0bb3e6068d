//! From each vertex of an acyclic graph, find the longest path, and of those the one whose labels read smallest.
//! There are 200,000 vertices and 400,000 edges.

use polyroll::PersistentHash;
use proconio::{fastout, input, marker::Usize1};
use std::cmp::Reverse;

#[fastout]
fn main() {
    input! { n: usize, m: usize, edges: [(Usize1, Usize1, u32); m] }
    let (mut out, mut back) = (vec![vec![]; n], vec![vec![]; n]);
    for (a, b, l) in edges {
        out[a].push((b, l));
        back[b].push(a);
    }
    let mut left: Vec<_> = out.iter().map(Vec::len).collect();
    let mut ready: Vec<_> = (0..n).filter(|&v| left[v] == 0).collect();
    // The labels of the best path from a vertex stand at the end of its version, after zeros.
    let mut labels = PersistentHash::new(&vec![0; n]);
    let (mut version, mut len, mut sum) = (vec![0; n], vec![0; n], vec![0_u64; n]);
    while let Some(v) = ready.pop() {
        let key = |&(w, l): &(usize, u32)| (Reverse(len[w]), l);
        let rest = |&(w, _): &(usize, u32)| (version[w], ..);
        let best = out[v]
            .iter()
            .min_by(|x, y| key(x).cmp(&key(y)).then_with(|| labels.compare(rest(x), rest(y))));
        if let Some(&(w, l)) = best {
            len[v] = len[w] + 1;
            version[v] = labels.set(version[w], n - len[v], l);
            sum[v] = sum[w] + l as u64;
        }
        for &u in &back[v] {
            left[u] -= 1;
            if left[u] == 0 {
                ready.push(u);
            }
        }
    }
    for v in 0..n {
        println!("{} {}", len[v], sum[v]);
    }
}
