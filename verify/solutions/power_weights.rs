// verification-helper: PROBLEM polyroll:power_weights
//! Dijkstra's algorithm. A distance is a rope of bytes, highest first, so ropes order as numbers do.

use polyroll::Rope;
use proconio::input;
use std::{cmp::Reverse, collections::BinaryHeap};

/// Adds 2^exponent. `full` is a number of the same length with every bit set.
fn add_power(number: &mut Rope, exponent: usize, full: &Rope) {
    let end = number.len() - 1 - exponent / 8;
    let (byte, carries) = number[end].overflowing_add(1 << (exponent % 8));
    number.set(end, byte);
    if carries {
        // The carry clears the full bytes above, and stops at the next one.
        let start = end - number.slice(..end).lcs(full.slice(..));
        number.fill(start..end, 0);
        number.set(start - 1, number[start - 1] + 1);
    }
}

fn main() {
    input! { n: usize, edges: [(usize, usize, usize)] }
    let mut neighbours = vec![Vec::new(); n];
    for (u, v, exponent) in edges.into_iter().flat_map(|e| [e, (e.1, e.0, e.2)]) {
        neighbours[u].push((v, exponent));
    }
    let [mut last, full] = [0, u8::MAX].map(|byte| Rope::new(&[byte; 12_503]));
    let (mut best, mut order) = (vec![Some(full.clone()); n], Vec::new());
    let mut heap = BinaryHeap::from([Reverse((last.clone(), 0))]);
    while let Some(Reverse((distance, vertex))) = heap.pop() {
        if best[vertex].take().is_none() {
            continue;
        }
        order.push(vertex.to_string());
        for &(next, exponent) in &neighbours[vertex] {
            let Some(old) = &mut best[next] else { continue };
            let mut sum = distance.clone();
            add_power(&mut sum, exponent, &full);
            if sum < *old {
                *old = sum.clone();
                heap.push(Reverse((sum, next)));
            }
        }
        last = distance;
    }
    let bits: String = last.iter().map(|byte| format!("{byte:08b}")).collect();
    println!("{}\n{:0>1}", order.join(" "), bits.trim_start_matches('0'));
}
