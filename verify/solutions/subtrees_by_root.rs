// verification-helper: PROBLEM polyroll:subtrees_by_root
//! Moving the root down an edge swaps the subtree below that edge for the one above it.

use polyroll::{DigestMap, Mersenne61x2, TreeHash};
use proconio::{input, marker::Bytes};

fn main() {
    input! { letters: Bytes, parents: [usize; letters.len() - 1] }
    let edges: Vec<(usize, usize)> = parents.into_iter().zip(1..).collect();
    let tree = TreeHash::with_labels_and_scheme(&edges, 0, &letters, Mersenne61x2);
    let (mut children, mut counts) = (vec![Vec::new(); tree.size()], DigestMap::default());
    for &(parent, child) in &edges {
        children[parent].push(child);
        *counts.entry(tree.get(child)).or_insert(0) += 1;
    }
    let (mut answers, mut steps) = (vec![String::new(); tree.size()], vec![(0, true)]);
    while let Some((vertex, down)) = steps.pop() {
        if let Some(above) = tree.above(vertex) {
            let below = tree.get(vertex);
            let (lost, gained) = if down { (below, above) } else { (above, below) };
            *counts.entry(gained).or_insert(0) += 1;
            *counts.entry(lost).or_insert(0) -= 1;
            if counts[&lost] == 0 {
                counts.remove(&lost);
            }
        }
        if down {
            // The whole tree is one more.
            answers[vertex] = (counts.len() + 1).to_string();
            steps.push((vertex, false));
            steps.extend(children[vertex].iter().map(|&child| (child, true)));
        }
    }
    println!("{}", answers.join(" "));
}
