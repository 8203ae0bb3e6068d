//! Paths against the symbols met on a plain walk.

#[macro_use]
mod common;
mod trees;

use common::{assert_refuses, naive_lcp, random_range, random_text, rng, Letters};
use polyroll::{Digest, Fixed, PathHash, Scheme};
use rand::RngExt;
use std::{collections::hash_map::RandomState, hash::BuildHasher};
use trees::{random_tree, walk};

under_all_schemes!(matches_a_walk);

fn matches_a_walk<T: Letters, S: Scheme>(scheme: S) {
    let mut rng = rng(1);
    for size in (1..=40).chain([900; 5]) {
        let edges = random_tree(&mut rng, size);
        let mut symbols = random_text(&mut rng, &T::LETTERS[..1 + size % 3], size);
        symbols[size / 2] = T::LETTERS[1];
        let tree = PathHash::with_scheme(&edges, &symbols, scheme);
        assert_eq!(tree.size(), size);
        assert!((0..size).all(|vertex| tree[vertex] == symbols[vertex]));
        for _ in 0..12 {
            let [p, q] = [(); 2].map(|_| (rng.random_range(0..size), rng.random_range(0..size)));
            let spell = |(from, to)| walk(&edges, from, to).into_iter().map(|v| symbols[v]);
            let [a, b] = [p, q].map(|path| Vec::from_iter(spell(path)));
            assert_eq!(tree.get(p.0, p.1), Digest::with_scheme(&a, scheme));
            assert_eq!(tree.is_palindrome(p.0, p.1), a.iter().eq(a.iter().rev()));
            assert_eq!(tree.lcp(p, q), naive_lcp(&a, &b));
            assert_eq!(tree.compare(p, q), a.cmp(&b));

            let (x, y) = (tree.slice(p.0, p.1), tree.slice(q.0, q.1));
            assert_eq!((x.len(), &x.to_vec()), (a.len(), &a));
            assert_eq!(x.lcs(y), naive_lcp(a.iter().rev(), b.iter().rev()));
            assert_eq!((x == y, x < y), (a == b, a < b));
            let range = random_range(&mut rng, a.len());
            assert_eq!(x.get(range.clone()), Digest::with_scheme(&a[range], scheme));
        }
    }
}

#[test]
fn one_vertex() {
    let tree = PathHash::new(&[], "a");
    assert_eq!(tree.get(0, 0), Digest::of("a"));
    assert_eq!(tree.lcp((0, 0), (0, 0)), 1);
}

#[test]
fn deep_tree() {
    let edges = Vec::from_iter((1..200_000).map(|v| (v - 1, v)));
    let mut symbols = vec![0_u8; 200_000];
    symbols[150_000] = 1;
    let tree = PathHash::new(&edges, &symbols);
    assert_eq!(tree.lcp((0, 199_999), (199_999, 0)), 49_999);
}

#[test]
fn base_without_an_inverse() {
    let edges = [(0, 1), (0, 2), (2, 3)];
    let digits = PathHash::with_scheme(&edges, &[1, 2, 3, 4], Fixed::<10, 1_000_000>);
    assert_eq!(digits.get(3, 1).value(), 4312);
}

#[test]
fn paths_mix_across_trees() {
    let fork = PathHash::new(&[(0, 1), (0, 2)], "bac");
    let line = PathHash::new(&[(0, 1), (1, 2)], "abc");
    assert_eq!(fork.slice(1, 2), line.slice(0, 2));
    assert!(line.slice(0, 1) < fork.slice(1, 2));
    let hash = RandomState::new();
    let [same, other] = [line.slice(0, 2), line.slice(2, 0)].map(|path| hash.hash_one(path));
    assert!(hash.hash_one(fork.slice(1, 2)) == same && same != other);
    assert_eq!(format!("{fork:?}"), "[98, 97, 99]");
    assert_eq!(format!("{:?}", fork.slice(2, 0)), "[99, 98]");
}

#[test]
fn misuse_is_refused() {
    let tree = PathHash::new(&[(0, 1)], "ab");
    let message = "vertex 2 is not valid for a tree of 2 vertices";
    assert_refuses(message, || tree[2]);
    assert_refuses(message, || tree.get(0, 2));
    assert_refuses(message, || tree.is_palindrome(2, 0));
    assert_refuses(message, || tree.lcp((0, 1), (2, 0)));
    assert_refuses(message, || tree.compare((0, 2), (0, 0)));
    assert_refuses(message, || PathHash::new(&[(1, 2)], "ab"));
    assert_refuses("range 0..3", || tree.slice(0, 1).get(..3));
    assert_refuses("but got 1", || PathHash::new(&[(0, 1)], "a"));
    assert_refuses("do not form a tree", || PathHash::new(&[(1, 1)], "ab"));
}
