//! Isomorphism of trees: a digest for each rooted subtree, and one for the tree without its root.
//!
//! Use it to test trees for isomorphism: O(n).
//!
//! A subtree of height h hashes to the product of (xₕ + child's hash) over its children, with an
//! independent random xₕ for each height. Nothing recurses, so a path of 10^6 vertices is fine.
//!
//! ```
//! use polyroll::TreeHash;
//!
//! let path = TreeHash::new(&[(0, 1), (1, 2)], 0);
//! let fork = TreeHash::new(&[(0, 1), (0, 2)], 0);
//! assert_ne!(path.get(0), fork.get(0));
//! assert_eq!(path.unrooted(), fork.unrooted());
//! assert_eq!(fork.classes(), [0, 1, 1]);
//! ```
//!
//! # Cost
//!
//! O(n) to build, O(1) for a subtree's digest.
//!
//! # Collision bound
//!
//! Different shapes give different polynomials, of degree at most the number of leaves. Two
//! subtrees of one size with at most l leaves collide with probability at most ε(l), about
//! l / 2^61 by default; two unrooted trees with at most 4·ε(l). For classes, add that up over the
//! pairs of subtrees of equal size. Those are disjoint, so by default the sum is at most about
//! n²·ln n / 2^62: 3·10⁻⁶ at n = 10^6.
//!
//! # Limits
//!
//! Random schemes only. Vertices have no labels, and children have no order.

use crate::hasher::DigestMap;
use crate::mersenne61::Mersenne61;
use crate::scheme::RandomScheme;

/// The hash and size of a tree's shape. Its order is arbitrary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TreeDigest<S: RandomScheme = Mersenne61> {
    value: S::Value,
    size: usize,
}

impl<S: RandomScheme> TreeDigest<S> {
    /// The hash as an integer, in O(1).
    pub fn value(&self) -> S::Value {
        self.value
    }

    /// The number of vertices, in O(1).
    pub fn size(&self) -> usize {
        self.size
    }
}

/// The digests of all subtrees of a rooted tree.
#[derive(Clone, Debug)]
pub struct TreeHash<S: RandomScheme = Mersenne61> {
    /// The root is its own parent.
    parents: Vec<usize>,
    digests: Vec<TreeDigest<S>>,
}

impl TreeHash {
    /// Hashes the tree on the vertices `0..=edges.len()` under [`Mersenne61`], in O(n). Edges may
    /// come in any order and direction; none at all is the tree of one vertex.
    ///
    /// # Panics
    ///
    /// If a vertex or the root is out of bounds, or if the edges do not form a tree.
    #[track_caller]
    pub fn new(edges: &[(usize, usize)], root: usize) -> Self {
        Self::with_scheme(edges, root, Mersenne61)
    }
}

impl<S: RandomScheme> TreeHash<S> {
    /// As [`new`](TreeHash::new), under the given scheme, in O(n).
    #[track_caller]
    pub fn with_scheme(edges: &[(usize, usize)], root: usize, _scheme: S) -> Self {
        let (order, parents) = peel_leaves(edges, root);
        let leaf = TreeDigest {
            value: S::lift(1),
            size: 1,
        };
        let mut digests = vec![leaf; parents.len()];
        let mut heights = vec![0; parents.len()];
        for &vertex in &order {
            heights[parents[vertex]] = heights[parents[vertex]].max(heights[vertex] + 1);
        }
        let offsets: Vec<_> = (0..=heights[root])
            .map(|h: usize| S::sample(("tree", h)))
            .collect();
        for &vertex in &order {
            let (child, parent) = (digests[vertex], parents[vertex]);
            let factor = S::add(offsets[heights[parent]], child.value);
            digests[parent].value = S::mul(digests[parent].value, factor);
            digests[parent].size += child.size;
        }
        Self { parents, digests }
    }

    /// The number of vertices, in O(1).
    pub fn size(&self) -> usize {
        self.digests.len()
    }

    /// The digest of the subtree of `vertex`, in O(1). It compares across trees.
    ///
    /// # Panics
    ///
    /// If the vertex is out of bounds.
    #[track_caller]
    pub fn get(&self, vertex: usize) -> TreeDigest<S> {
        check_vertex(vertex, self.size());
        self.digests[vertex]
    }

    /// A label for each vertex, equal exactly where the subtrees are isomorphic, in expected O(n).
    ///
    /// Labels count up from 0 in order of first appearance, so they do not depend on the key.
    pub fn classes(&self) -> Vec<usize> {
        let mut labels = DigestMap::default();
        let label = |digest| {
            let next = labels.len();
            *labels.entry(digest).or_insert(next)
        };
        self.digests.iter().copied().map(label).collect()
    }

    /// A digest that is the same whichever vertex is the root, in O(n).
    ///
    /// It is that of the tree rooted at a centroid: the lesser digest, if there are two.
    pub fn unrooted(&self) -> TreeDigest<S> {
        let size = self.size();
        let mut largest_part: Vec<usize> = self.digests.iter().map(|d| size - d.size).collect();
        let mut edges = Vec::from_iter(self.parents.iter().copied().enumerate());
        edges.retain(|(child, parent)| child != parent);
        for &(child, parent) in &edges {
            largest_part[parent] = largest_part[parent].max(self.digests[child].size);
        }
        (0..size)
            .filter(|&vertex| 2 * largest_part[vertex] <= size)
            .map(|centroid| Self::with_scheme(&edges, centroid, S::default()).get(centroid))
            .min()
            .expect("every tree has a centroid")
    }
}

#[track_caller]
fn check_vertex(vertex: usize, size: usize) {
    assert!(
        vertex < size,
        "vertex {vertex} is not valid for a tree of {size} vertices, numbered from 0"
    );
}

/// Every vertex but the root, children before parents, and each vertex's parent.
///
/// A vertex keeps the XOR of its neighbours, which is its parent once its children are gone.
#[track_caller]
fn peel_leaves(edges: &[(usize, usize)], root: usize) -> (Vec<usize>, Vec<usize>) {
    let size = edges.len() + 1;
    check_vertex(root, size);
    let (mut degrees, mut neighbours) = (vec![0_usize; size], vec![0; size]);
    for &(a, b) in edges {
        for (vertex, other) in [(a, b), (b, a)] {
            check_vertex(vertex, size);
            degrees[vertex] += 1;
            neighbours[vertex] ^= other;
        }
    }
    let mut order = Vec::with_capacity(edges.len());
    for mut leaf in 0..size {
        while leaf != root && degrees[leaf] == 1 {
            let parent = neighbours[leaf];
            order.push(leaf);
            degrees[leaf] = 0;
            degrees[parent] -= 1;
            neighbours[parent] ^= leaf;
            leaf = parent;
        }
    }
    assert!(
        order.len() == edges.len(),
        "the edges do not form a tree on {size} vertices: they hold a cycle or a repeated edge"
    );
    neighbours[root] = root;
    (order, neighbours)
}
