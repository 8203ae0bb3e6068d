//! Change single brackets, of many kinds, and tell whether a range is balanced.
//! There are 100,000 brackets and 100,000 operations.

use polyroll::Digest;
use proconio::{fastout, input};

// Side 0 is the unmatched closing brackets from the left, side 1 the unmatched opening ones from the right.
#[derive(Clone, Copy, Default)]
struct Node {
    bad: bool,
    sides: [Digest; 2],
    kids: [usize; 2],
}

fn leaf(x: i32) -> Node {
    let mut node = Node::default();
    node.sides[(x > 0) as usize] = Digest::of(&[x.unsigned_abs()]);
    node
}

// The digest of the first `k` brackets on one side of node `v`.
fn prefix(t: &[Node], v: usize, side: usize, k: usize) -> Digest {
    if k == 0 {
        return Digest::new();
    } else if k == t[v].sides[side].len() {
        return t[v].sides[side];
    }
    let (near, far) = (t[v].kids[side], t[v].kids[1 - side]);
    let (kept, matched) = (t[near].sides[side], t[near].sides[1 - side]);
    if k <= kept.len() {
        return prefix(t, near, side, k);
    }
    kept + prefix(t, far, side, matched.len() + k - kept.len()).strip_prefix(matched)
}

fn join(t: &[Node], a: usize, b: usize) -> Node {
    let (mut node, k) = (Node::default(), t[a].sides[1].len().min(t[b].sides[0].len()));
    if t[a].bad || t[b].bad {
        return Node { bad: true, ..node };
    }
    let matched = prefix(t, a, 1, k);
    (node.bad, node.kids) = (matched != prefix(t, b, 0, k), [a, b]);
    for (side, near, far) in [(0, &t[a], &t[b]), (1, &t[b], &t[a])] {
        node.sides[side] = near.sides[side] + far.sides[side].strip_prefix(matched);
    }
    node
}

#[fastout]
fn main() {
    input! { n: usize, _k: usize, s: [i32; n], q: usize }
    let size = n.next_power_of_two();
    let mut t = vec![Node::default(); 2 * size];
    for i in 0..n {
        t[size + i] = leaf(s[i]);
    }
    for i in (1..size).rev() {
        t[i] = join(&t, 2 * i, 2 * i + 1);
    }
    for _ in 0..q {
        input! { kind: u8, a: usize, b: i32 }
        if kind == 1 {
            let mut i = size + a - 1;
            t[i] = leaf(b);
            while i > 1 {
                i /= 2;
                t[i] = join(&t, 2 * i, 2 * i + 1);
            }
        } else {
            // Node 0 is empty. The nodes that a query makes are dropped after it.
            let (mut l, mut r, mut x, mut y) = (size + a - 1, size + b as usize, 0, 0);
            while l < r {
                if l & 1 == 1 {
                    t.push(join(&t, x, l));
                    (x, l) = (t.len() - 1, l + 1);
                }
                if r & 1 == 1 {
                    t.push(join(&t, r - 1, y));
                    y = t.len() - 1;
                }
                (l, r) = (l / 2, r / 2);
            }
            let all = join(&t, x, y);
            t.truncate(2 * size);
            println!("{}", if !all.bad && all.sides == [Digest::new(); 2] { "Yes" } else { "No" });
        }
    }
}
