//! Tree digests against canonical bracket strings.

mod common;

use common::{assert_refuses, rng};
use polyroll::{DoubleMod, Mersenne61, Mersenne61x2, RandomScheme, TreeHash};
use rand::{seq::SliceRandom, RngExt};
use std::collections::BTreeSet;

/// Writes the canonical form of each subtree below `vertex` into `shapes`.
fn brackets(edges: &[(usize, usize)], vertex: usize, parent: usize, shapes: &mut [String]) {
    let mut children = Vec::new();
    for (from, child) in edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
        if from == vertex && child != parent {
            brackets(edges, child, vertex, shapes);
            children.push(shapes[child].clone());
        }
    }
    children.sort();
    shapes[vertex] = format!("({})", children.concat());
}

fn shapes(edges: &[(usize, usize)], root: usize) -> Vec<String> {
    let mut shapes = vec![String::new(); edges.len() + 1];
    brackets(edges, root, root, &mut shapes);
    shapes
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
        let mut names: Vec<usize> = (0..size).collect();
        names.shuffle(&mut rng);
        let mut edges =
            Vec::from_iter((1..size).map(|v| (names[v], names[rng.random_range(0..v)])));
        edges.shuffle(&mut rng);
        let root = rng.random_range(0..size);
        let (tree, forms) = (
            TreeHash::with_scheme(&edges, root, scheme),
            shapes(&edges, root),
        );
        assert_eq!([tree.size(), tree.classes().len()], [size; 2]);

        let mut seen = Vec::new();
        for (vertex, (form, class)) in forms.iter().zip(tree.classes()).enumerate() {
            assert_eq!(tree.get(vertex).size(), form.len() / 2);
            rooted.insert((form.clone(), tree.get(vertex).value()));
            if !seen.contains(&form) {
                seen.push(form);
            }
            assert_eq!(seen[class], form);
        }
        let least_form = (0..size).map(|v| shapes(&edges, v).swap_remove(v)).min();
        unrooted.insert((least_form, tree.unrooted()));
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
    assert_refuses(message, || TreeHash::new(&[(0, 1)], 0).get(2));
}
