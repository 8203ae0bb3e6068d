//! Tree digests against canonical bracket strings.

mod common;
mod trees;

use common::{assert_refuses, random_text, rng, Letters};
use polyroll::{DoubleMod, Mersenne61, Mersenne61x2, RandomScheme, TreeDigest, TreeHash};
use rand::RngExt;
use std::collections::BTreeSet;
use trees::{random_tree, walk};

/// The canonical form of what hangs from `vertex`, away from its neighbour `from`.
fn brackets(edges: &[(usize, usize)], labels: &[i64], vertex: usize, from: usize) -> String {
    let arcs = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
    let mut children: Vec<String> = arcs
        .filter(|&(a, b)| a == vertex && b != from)
        .map(|(_, child)| brackets(edges, labels, child, vertex))
        .collect();
    children.sort();
    let label = labels.get(vertex).map_or(String::new(), i64::to_string);
    format!("({label}{})", children.concat())
}

fn assert_one_to_one<A: Ord, B: Ord>(pairs: BTreeSet<(A, B)>) {
    assert_eq!(
        BTreeSet::from_iter(pairs.iter().map(|p| &p.0)).len(),
        pairs.len()
    );
    assert_eq!(
        BTreeSet::from_iter(pairs.iter().map(|p| &p.1)).len(),
        pairs.len()
    );
}

fn matches_canonical_forms<S: RandomScheme>(scheme: S) {
    let mut rng = rng(11);
    let (mut rooted, mut unrooted) = (BTreeSet::new(), BTreeSet::new());
    for size in (1..=12).cycle().take(900) {
        let edges = random_tree(&mut rng, size);
        let (root, letters) = (rng.random_range(0..size), rng.random_range(0..=3));
        let (labels, tree);
        if letters == 0 {
            labels = Vec::new();
            tree = TreeHash::with_scheme(&edges, root, scheme);
        } else {
            labels = random_text(&mut rng, &i64::LETTERS[..letters], size);
            tree = TreeHash::with_labels_and_scheme(&edges, root, &labels, scheme);
        }
        assert_eq!([tree.size(), tree.classes().len()], [size; 2]);

        let form = |vertex, from| brackets(&edges, &labels, vertex, from);
        let mut record = |form: String, digest: TreeDigest<S>| {
            assert_eq!(digest.size(), form.matches('(').count());
            rooted.insert((form, digest.value()));
        };
        let mut seen = Vec::new();
        for (vertex, class) in tree.classes().into_iter().enumerate() {
            let parent = walk(&edges, vertex, root).get(1).copied();
            assert_eq!(tree.parent(vertex), parent);
            let below = form(vertex, parent.unwrap_or(vertex));
            record(below.clone(), tree.get(vertex));
            record(form(vertex, vertex), tree.rerooted(vertex));
            match parent {
                Some(parent) => record(form(parent, vertex), tree.above(vertex).unwrap()),
                None => assert_eq!(tree.above(vertex), None),
            }
            if !seen.contains(&below) {
                seen.push(below.clone());
            }
            assert_eq!(seen[class], below);
        }
        unrooted.insert(((0..size).map(|v| form(v, v)).min(), tree.unrooted()));
    }
    assert_one_to_one(rooted);
    assert_one_to_one(unrooted);
}

#[test]
fn mersenne61() {
    matches_canonical_forms(Mersenne61);
}

#[test]
fn mersenne61x2() {
    matches_canonical_forms(Mersenne61x2);
}

#[test]
fn double_mod() {
    matches_canonical_forms(DoubleMod);
}

#[test]
fn path_of_a_million_vertices() {
    let edges = Vec::from_iter((1..1_000_000).map(|v| (v - 1, v)));
    let tree = TreeHash::new(&edges, 0);
    assert_eq!(tree.get(999_997), TreeHash::new(&edges[..2], 0).get(0));
    assert_eq!(tree.get(0).size(), 1_000_000);
}

#[test]
fn rerooting_needs_no_deep_stack_and_no_pass_for_each_child() {
    let path = TreeHash::new(&Vec::from_iter((1..100_000).map(|v| (v - 1, v))), 0);
    assert_eq!(path.rerooted(99_999), path.get(0));
    assert_eq!(path.above(40_000), Some(path.get(60_000)));
    let edges = Vec::from_iter((1..100_000).map(|v| (0, v)));
    let smaller = TreeHash::new(&edges[..99_998], 0);
    assert_eq!(TreeHash::new(&edges, 0).above(7), Some(smaller.get(0)));
}

#[test]
fn labels_count_by_value_and_by_place() {
    let edge = [(0, 1)];
    let tree = TreeHash::with_labels(&edge, 0, "ab");
    assert_eq!(
        tree.get(0),
        TreeHash::with_labels(&edge, 1, &[98, 97]).get(1)
    );
    assert_ne!(tree.get(0), tree.rerooted(1));
    let zeros = TreeHash::with_labels(&edge, 0, &[0, 0]);
    assert_ne!(zeros.get(1), TreeHash::new(&edge, 0).get(1));
    let message = "a tree of 2 vertices needs a symbol for each, but got 3";
    assert_refuses(message, || TreeHash::with_labels(&edge, 0, "abc"));
    assert_refuses("but got 0", || TreeHash::with_labels(&edge, 0, ""));
}

#[test]
fn not_a_tree() {
    let message = "do not form a tree";
    assert_refuses(message, || TreeHash::new(&[(1, 2), (2, 3), (3, 1)], 0));
    assert_refuses(message, || TreeHash::new(&[(0, 1), (1, 0)], 0));
    assert_refuses(message, || TreeHash::new(&[(0, 0)], 1));
    assert_refuses(message, || TreeHash::new(&[(0, 0), (1, 2)], 0));
}

#[test]
fn vertex_out_of_bounds() {
    let message = "vertex 2 is not valid for a tree of 2 vertices";
    assert_refuses(message, || TreeHash::new(&[(1, 2)], 1));
    assert_refuses(message, || TreeHash::new(&[(0, 1)], 2));
    let tree = TreeHash::new(&[(0, 1)], 0);
    assert_refuses(message, || tree.get(2));
    assert_refuses(message, || tree.parent(2));
    assert_refuses(message, || tree.rerooted(2));
    assert_refuses(message, || tree.above(2));
}
