// verification-helper: PROBLEM polyroll:power_weights
//! Dijkstra's algorithm. A distance is a rope of bits, highest first, so ropes order as numbers do.

use polyroll::Rope;
use proconio::input;
use std::{cmp::Reverse, collections::BinaryHeap};

fn main() {
    input! { n: usize, edges: [(usize, usize, usize)] }
    let mut neighbours = vec![Vec::new(); n];
    for (u, v, exponent) in edges.into_iter().flat_map(|e| [e, (e.1, e.0, e.2)]) {
        neighbours[u].push((v, exponent));
    }
    let [mut last, ones] = [b"0", b"1"].map(|bit| Rope::new(bit).repeat(100_020));
    let (mut best, mut order) = (vec![Some(ones.clone()); n], Vec::new());
    let mut heap = BinaryHeap::from([Reverse((last.clone(), 0))]);
    while let Some(Reverse((distance, vertex))) = heap.pop() {
        if best[vertex].take().is_none() {
            continue;
        }
        order.push(vertex.to_string());
        for &(next, exponent) in &neighbours[vertex] {
            let Some(old) = &mut best[next] else { continue };
            // The carry clears the ones from the exponent's bit upwards, and sets the next bit.
            let (mut sum, end) = (distance.clone(), ones.len() - exponent);
            let start = end - sum.slice(..end).lcs(ones.slice(..));
            sum.fill(start..end, b'0');
            sum.set(start - 1, b'1');
            if sum < *old {
                *old = sum.clone();
                heap.push(Reverse((sum, next)));
            }
        }
        last = distance;
    }
    let bits: String = last.iter().map(|&bit| char::from(bit)).collect();
    println!("{}\n{:0>1}", order.join(" "), bits.trim_start_matches('0'));
}
