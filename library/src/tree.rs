//! Isomorphism of trees: a digest for each subtree, for the tree under each root, and without one.
//!
//! Use it to test trees for isomorphism, under any root: O(n).
//!
//! A subtree of height h hashes to the product of (xₕ + child's hash) over its children, with an
//! independent random xₕ for each height. A label on its root adds the factor (y + label). Nothing
//! recurses, so a path of 10^6 vertices is fine. The least tree is `TreeHash::new(&[], 0)`.
//!
//! ```
//! use polyroll::TreeHash;
//!
//! let path = TreeHash::new(&[(0, 1), (1, 2)], 0);
//! let fork = TreeHash::new(&[(0, 1), (0, 2)], 0);
//! assert_ne!(path.get(0), fork.get(0));
//! assert_eq!(path.rerooted(1), fork.get(0));
//! assert_eq!(path.above(2), Some(path.get(1)));
//! assert_eq!(path.unrooted(), fork.unrooted());
//! assert_eq!(fork.classes(), [0, 1, 1]);
//!
//! let labelled = TreeHash::with_labels(&[(0, 1), (0, 2)], 0, "aab");
//! assert_eq!(labelled.classes(), [0, 1, 2]);
//! ```
//!
//! # Cost
//!
//! O(n) to build, O(1) for a subtree's digest. The first call of `rerooted` or `above` takes O(n)
//! to answer for all vertices, and later ones O(1).
//!
//! # Collision bound
//!
//! Different trees give different polynomials, since the roots in xₕ are the children and the
//! leading coefficient is the label. The degree is at most the number of leaves l, so two rooted
//! trees of one size collide with probability at most ε(l), about l / 2^61 by default. With labels
//! each vertex adds up to 2 to the degree, so read 2n for l. Two unrooted trees collide with at
//! most 4·ε(l).
//!
//! For a set, add that up over the pairs of equal size. Subtrees under one root are then disjoint,
//! so by default `classes` fails with at most about n²·ln n / 2^62: 3·10⁻⁶ at n = 10^6. Digests
//! from `rerooted` and `above` overlap, which leaves n³ / 2^62: 2·10⁻⁴ at n = 10^5. For a set of
//! those, `Mersenne61x2` has room to spare.
//!
//! # Limits
//!
//! Random schemes only. Children have no order. To label an edge, put a vertex in its middle. A
//! tree with labels never equals one without.

use crate::edges::{check_labels, check_vertex, peel_leaves};
use crate::hasher::DigestMap;
use crate::mersenne61::Mersenne61;
use crate::scheme::RandomScheme;
use crate::symbol::Symbol;
use std::{iter::successors, sync::OnceLock};

/// The hash and size of a rooted tree, with its labels if it has any. Its order is arbitrary.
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

/// The digests of all subtrees of a rooted tree, and of the tree under every other root.
#[derive(Clone, Debug)]
pub struct TreeHash<S: RandomScheme = Mersenne61> {
    root: usize,
    /// The root is its own parent.
    parents: Vec<usize>,
    /// The factor that each vertex's label gives. Empty if there are no labels.
    labels: Vec<S::Value>,
    heights: Vec<usize>,
    digests: Vec<TreeDigest<S>>,
    rerootings: OnceLock<Vec<Rerooting<S>>>,
}

/// The hashes that depend on what lies above a vertex.
#[derive(Clone, Copy, Debug, Default)]
struct Rerooting<S: RandomScheme> {
    whole: S::Value,
    above: S::Value,
}

/// What hangs from one neighbour of a vertex.
#[derive(Clone, Copy)]
struct Branch<S: RandomScheme> {
    value: S::Value,
    height: usize,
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

    /// As [`new`](TreeHash::new), with a symbol on each vertex that must match too, in O(n).
    ///
    /// # Panics
    ///
    /// As `new` does, and unless there is one label for each vertex.
    ///
    /// ```
    /// let tree = polyroll::TreeHash::with_labels(&[(0, 1), (1, 2)], 0, &[7, -1, 7]);
    /// assert_eq!(tree.rerooted(2), tree.get(0));
    /// ```
    #[track_caller]
    pub fn with_labels<T: Symbol>(
        edges: &[(usize, usize)],
        root: usize,
        labels: &(impl AsRef<[T]> + ?Sized),
    ) -> Self {
        Self::with_labels_and_scheme(edges, root, labels, Mersenne61)
    }
}

impl<S: RandomScheme> TreeHash<S> {
    /// As [`new`](TreeHash::new), under the given scheme, in O(n).
    #[track_caller]
    pub fn with_scheme(edges: &[(usize, usize)], root: usize, _scheme: S) -> Self {
        Self::build(edges, root, Vec::new())
    }

    /// As [`with_labels`](TreeHash::with_labels), under the given scheme, in O(n).
    #[track_caller]
    pub fn with_labels_and_scheme<T: Symbol>(
        edges: &[(usize, usize)],
        root: usize,
        labels: &(impl AsRef<[T]> + ?Sized),
        _scheme: S,
    ) -> Self {
        let (labels, offset) = (labels.as_ref(), S::sample("tree label"));
        check_labels(edges, labels);
        let factor = |label| S::add(offset, S::key().symbol(label));
        Self::build(edges, root, labels.iter().map(factor).collect())
    }

    #[track_caller]
    fn build(edges: &[(usize, usize)], root: usize, labels: Vec<S::Value>) -> Self {
        let (order, parents) = peel_leaves(edges, root);
        let alone = |vertex| TreeDigest {
            value: Self::label_factor(&labels, vertex),
            size: 1,
        };
        let mut digests: Vec<TreeDigest<S>> = (0..parents.len()).map(alone).collect();
        let mut heights = vec![0; parents.len()];
        for &vertex in &order {
            heights[parents[vertex]] = heights[parents[vertex]].max(heights[vertex] + 1);
        }
        let offsets = Self::offsets(heights[root]);
        for &vertex in &order {
            let (child, parent) = (digests[vertex], parents[vertex]);
            let factor = S::add(offsets[heights[parent]], child.value);
            digests[parent].value = S::mul(digests[parent].value, factor);
            digests[parent].size += child.size;
        }
        Self {
            root,
            parents,
            labels,
            heights,
            digests,
            rerootings: OnceLock::new(),
        }
    }

    fn label_factor(labels: &[S::Value], vertex: usize) -> S::Value {
        labels.get(vertex).copied().unwrap_or(S::lift(1))
    }

    /// The random xₕ of each height up to `highest`.
    fn offsets(highest: usize) -> Vec<S::Value> {
        (0..=highest).map(|h| S::sample(("tree", h))).collect()
    }

    /// The number of vertices, in O(1).
    pub fn size(&self) -> usize {
        self.digests.len()
    }

    /// The neighbour of `vertex` towards the root, or `None` for the root, in O(1).
    #[track_caller]
    pub fn parent(&self, vertex: usize) -> Option<usize> {
        check_vertex(vertex, self.size());
        (vertex != self.root).then(|| self.parents[vertex])
    }

    /// The digest of the subtree of `vertex`, in O(1). It compares across trees.
    ///
    /// # Panics
    ///
    /// If the vertex is out of bounds, as with every vertex here.
    #[track_caller]
    pub fn get(&self, vertex: usize) -> TreeDigest<S> {
        check_vertex(vertex, self.size());
        self.digests[vertex]
    }

    /// The digest of the whole tree with `vertex` as its root, in O(1) after O(n) once.
    #[track_caller]
    pub fn rerooted(&self, vertex: usize) -> TreeDigest<S> {
        check_vertex(vertex, self.size());
        let (value, size) = (self.rerooting(vertex).whole, self.size());
        TreeDigest { value, size }
    }

    /// The digest of all but the subtree of `vertex`, hung from its parent, in O(1) after O(n)
    /// once. The root has nothing above it.
    #[track_caller]
    pub fn above(&self, vertex: usize) -> Option<TreeDigest<S>> {
        self.parent(vertex)?;
        let size = self.size() - self.digests[vertex].size;
        let value = self.rerooting(vertex).above;
        Some(TreeDigest { value, size })
    }

    /// A number for each vertex, equal exactly where the subtrees are isomorphic, in expected O(n).
    ///
    /// Numbers count up from 0 in order of first appearance, so they do not depend on the key.
    pub fn classes(&self) -> Vec<usize> {
        let mut numbers = DigestMap::default();
        let number = |digest| {
            let next = numbers.len();
            *numbers.entry(digest).or_insert(next)
        };
        self.digests.iter().copied().map(number).collect()
    }

    /// A digest that is the same whichever vertex is the root, in O(n).
    ///
    /// It is that of the tree rooted at a centroid: the lesser digest, if there are two.
    pub fn unrooted(&self) -> TreeDigest<S> {
        let size = self.size();
        let mut largest_part: Vec<usize> = self.digests.iter().map(|d| size - d.size).collect();
        let edges = Vec::from_iter(self.edges());
        for &(child, parent) in &edges {
            largest_part[parent] = largest_part[parent].max(self.digests[child].size);
        }
        (0..size)
            .filter(|&vertex| 2 * largest_part[vertex] <= size)
            .map(|centroid| Self::build(&edges, centroid, self.labels.clone()).get(centroid))
            .min()
            .expect("every tree has a centroid")
    }

    /// Each child with its parent.
    fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let pairs = self.parents.iter().copied().enumerate();
        pairs.filter(|(child, parent)| child != parent)
    }

    fn rerooting(&self, vertex: usize) -> Rerooting<S> {
        self.rerootings.get_or_init(|| self.reroot_everywhere())[vertex]
    }

    /// Goes down from the root, handing each child the branch that lies above it.
    fn reroot_everywhere(&self) -> Vec<Rerooting<S>> {
        let size = self.size();
        let (mut first_child, mut next_sibling) = (vec![None; size], vec![None; size]);
        for (child, parent) in self.edges() {
            next_sibling[child] = first_child[parent].replace(child);
        }
        let offsets = Self::offsets(size.min(2 * self.heights[self.root]));
        let mut rerootings = vec![Rerooting::default(); size];
        let (mut pending, mut branches) = (vec![(self.root, None)], Vec::new());
        while let Some((vertex, above)) = pending.pop() {
            let children = successors(first_child[vertex], |&child| next_sibling[child]);
            branches.clear();
            branches.extend(children.clone().map(|child| Branch::<S> {
                value: self.digests[child].value,
                height: self.heights[child],
            }));
            branches.extend(above);
            let label = Self::label_factor(&self.labels, vertex);
            let whole = Branch::hang(label, branches.iter(), &offsets);
            rerootings[vertex].whole = whole.value;
            for (child, rest) in children.zip(whole.without_each(label, &branches, &offsets)) {
                rerootings[child].above = rest.value;
                pending.push((child, Some(rest)));
            }
        }
        rerootings
    }
}

impl<S: RandomScheme> Branch<S> {
    /// The tree of a vertex with these branches.
    fn hang<'a>(
        label: S::Value,
        branches: impl Iterator<Item = &'a Self> + Clone,
        offsets: &[S::Value],
    ) -> Self {
        let height = branches.clone().map(|b| b.height + 1).max().unwrap_or(0);
        let factors = branches.map(|branch| S::add(offsets[height], branch.value));
        let value = factors.fold(label, S::mul);
        Self { value, height }
    }

    /// What is left of this tree, hung from `branches`, when each in turn is cut off.
    fn without_each(self, label: S::Value, branches: &[Self], offsets: &[S::Value]) -> Vec<Self> {
        // While the height stays, so do the factors: take those before, times those after.
        let factor = |branch: &Self| S::add(offsets[self.height], branch.value);
        let mut rests = vec![self; branches.len()];
        let (mut before, mut after) = (label, S::lift(1));
        for (rest, branch) in rests.iter_mut().zip(branches) {
            (rest.value, before) = (before, S::mul(before, factor(branch)));
        }
        for (rest, branch) in rests.iter_mut().zip(branches).rev() {
            (rest.value, after) = (S::mul(rest.value, after), S::mul(after, factor(branch)));
        }
        // Only cutting a tallest branch can lower the tree, and only if there is just one.
        if let Some(tallest) = (0..branches.len()).max_by_key(|&i| branches[i].height) {
            let others = branches[..tallest].iter().chain(&branches[tallest + 1..]);
            rests[tallest] = Self::hang(label, others, offsets);
        }
        rests
    }
}
