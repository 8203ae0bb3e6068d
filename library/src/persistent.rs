//! Every version of a sequence whose symbols are replaced, with digests, LCP and order across them.
//!
//! Use it to keep and compare many versions of an array: O(log n) an update.
//!
//! Versions are numbered from 0, and `set` makes a new one from any earlier one. For a sequence
//! that grows, start from zeros of the final length. `PersistentHash::new("")` is the empty one.
//!
//! ```
//! use polyroll::{Digest, PersistentHash};
//!
//! let mut history = PersistentHash::new("abca");
//! let second = history.set(0, 3, b'b');
//! assert_eq!((history.symbol(0, 3), history.symbol(second, 3)), (b'a', b'b'));
//! assert_eq!(history.get(second, 1..), Digest::of("bcb"));
//! assert_eq!(history.lcp((0, ..), (second, ..)), 3);
//! assert!(history.compare((0, ..), (second, 1..)).is_lt());
//! ```
//!
//! # Cost
//!
//! O(n) to build. O(log n) for an update, a symbol or a digest, and for the LCP or order of two
//! ranges that start at one index; O(log n · log answer) for other ranges. A version takes at most
//! 16·log₂ n bytes and 8 symbols, so 2·10^5 versions of as many `u32` take 60 MiB: a third of that if
//! each update is next to the last, and twice that under a 128-bit scheme.
//!
//! # Collision bound
//!
//! Two different ranges of length n collide with probability at most ε(n): about n / 2^61 by
//! default. An LCP or a comparison fails with at most ε(2n), where n is the whole length: only a
//! test of unequal parts can go wrong, and each one halves the next one's degree.
//!
//! # Limits
//!
//! The length is fixed, and no version is ever freed. To insert, remove or change whole ranges,
//! keep clones of a `rope`. Under `Fixed` or `Wrapping`, a collision makes an LCP too large and the
//! order inconsistent.

use crate::arena::Arena;
use crate::bounds::{check_index, resolve};
use crate::digest::Digest;
use crate::lcp_by::lcp_by_test;
use crate::mersenne61::Mersenne61;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::{cmp::Ordering, fmt, mem::replace, ops::RangeBounds};

/// The symbols in a leaf.
const LEAF: usize = 8;

/// A sequence of fixed length, in all the versions that point updates have made of it.
#[derive(Clone)]
pub struct PersistentHash<T = u8, S: Scheme = Mersenne61> {
    len: usize,
    /// The symbols that a tree has room for: `LEAF` times a power of two. Those past `len` are
    /// padding, which is the same in every version.
    width: usize,
    versions: Vec<Version<S>>,
    nodes: Arena<Node<S>>,
    leaves: Arena<[T; LEAF]>,
}

/// A tree, and perhaps a leaf that replaces one of the tree's. That leaf enters the tree only when
/// an update goes elsewhere, so updates of neighbours, as in a stack, seldom copy a path.
#[derive(Clone, Copy)]
struct Version<S: Scheme> {
    /// The hash of the `len` symbols.
    hash: S::Value,
    root: u32,
    patch: u32,
    /// The index of the patch's last symbol, or `NO_PATCH`.
    patch_last: usize,
    /// The patch's hash, less that of the leaf that it replaces.
    patch_change: S::Value,
}

const NO_PATCH: usize = usize::MAX;

impl<S: Scheme> Version<S> {
    fn unpatched(root: u32, hash: S::Value) -> Self {
        let (patch, patch_last, patch_change) = (0, NO_PATCH, S::lift(0));
        Self {
            hash,
            root,
            patch,
            patch_last,
            patch_change,
        }
    }

    /// The hash of `start..end`, which splits no leaf, given the tree's `hash` of that range.
    #[inline]
    fn patched(&self, hash: S::Value, start: usize, end: usize) -> S::Value {
        match (start..end).contains(&self.patch_last) {
            true => S::key().concat(self.patch_change, hash, end - 1 - self.patch_last),
            false => hash,
        }
    }

    /// Whether the patch holds `index`.
    fn patches(&self, index: usize) -> bool {
        index | (LEAF - 1) == self.patch_last
    }
}

/// A node holds its left child's hash and not its own, so that a descent reads no siblings.
#[derive(Clone, Copy, Default)]
struct Node<S: Scheme> {
    left_hash: S::Value,
    /// Indices of nodes, or of leaves on the lowest level.
    children: [u32; 2],
}

impl<T: Symbol> PersistentHash<T> {
    /// Makes the symbols version 0, under [`Mersenne61`], in O(n).
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> PersistentHash<T, S> {
    /// Makes the symbols version 0, under the given scheme, in O(n).
    pub fn with_scheme(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        let (symbols, key) = (symbols.as_ref(), S::key());
        let (mut nodes, mut leaves, mut width) = (Arena::new(), Arena::new(), LEAF);
        let mut level = Vec::from_iter(symbols.chunks(LEAF).map(|chunk| {
            let leaf = std::array::from_fn(|i| chunk[i.min(chunk.len() - 1)]);
            (leaves.push(leaf), key.hash_symbols(&leaf))
        }));
        while level.len() > 1 {
            // The last tree of an odd number is its own right sibling, as padding.
            level = Vec::from_iter(level.chunks(2).map(|pair| {
                let ((left, left_hash), (right, right_hash)) = (pair[0], pair[pair.len() - 1]);
                let children = [left, right];
                let node = nodes.push(Node {
                    left_hash,
                    children,
                });
                (node, key.concat(left_hash, right_hash, width))
            }));
            width *= 2;
        }
        let root = level.first().map_or(0, |&(root, _)| root);
        Self {
            len: symbols.len(),
            width,
            versions: vec![Version::unpatched(root, S::hash_all(symbols))],
            nodes,
            leaves,
        }
    }

    /// The number of symbols in each version, in O(1).
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of versions, which is the number that the next one gets, in O(1).
    pub fn version_count(&self) -> usize {
        self.versions.len()
    }

    /// Adds a copy of `version` that has `symbol` at `index`, and returns its number, in O(log n).
    ///
    /// # Panics
    ///
    /// If the version does not exist or the index is out of bounds, as with every method here.
    ///
    /// ```
    /// let mut history = polyroll::PersistentHash::new(&[0; 3]);
    /// let (a, b) = (history.set(0, 1, 7), history.set(0, 2, 9));
    /// assert_eq!((a, b, history.symbol(b, 1)), (1, 2, 0));
    /// ```
    #[track_caller]
    pub fn set(&mut self, version: usize, index: usize, symbol: T) -> usize {
        let (key, mut leaf) = (S::key(), *self.leaf(version, index));
        if !self.versions[version].patches(index) {
            self.apply_patch(version);
        }
        let (old, last) = (self.versions[version], index | (LEAF - 1));
        let change = key.change(replace(&mut leaf[index % LEAF], symbol), symbol);
        self.versions.push(Version {
            hash: key.concat(change, old.hash, self.len - 1 - index),
            root: old.root,
            patch: self.leaves.push(leaf),
            patch_last: last,
            patch_change: key.concat(change, old.patch_change, last - index),
        });
        self.versions.len() - 1
    }

    /// The symbol at `index` in `version`, in O(log n).
    #[track_caller]
    pub fn symbol(&self, version: usize, index: usize) -> T {
        self.leaf(version, index)[index % LEAF]
    }

    /// The digest of `range` in `version`, in O(log n); of the whole version, in O(1).
    #[track_caller]
    pub fn get(&self, version: usize, range: impl RangeBounds<usize>) -> Digest<S> {
        let (version, (start, end)) = (self.version(version), resolve(range, self.len));
        let len = end - start;
        let value = S::key().tail(self.prefix(version, start), self.prefix(version, end), len);
        Digest { value, len }
    }

    /// The length of the longest common prefix of two ranges, each `(version, range)`, in
    /// O(log n) if they start at one index, else in O(log n · log answer).
    #[track_caller]
    pub fn lcp(
        &self,
        a: (usize, impl RangeBounds<usize>),
        b: (usize, impl RangeBounds<usize>),
    ) -> usize {
        let (ours, theirs) = (self.version(a.0), self.version(b.0));
        let ((i, a_end), (j, b_end)) = (resolve(a.1, self.len), resolve(b.1, self.len));
        let gap = |len| S::sub(self.prefix(ours, i + len), self.prefix(theirs, j + len));
        // Equal symbols leave the gap between the prefixes' hashes as it was, times a power.
        let (key, first_gap, limit) = (S::key(), gap(0), (a_end - i).min(b_end - j));
        let agree = |len, gap| S::mul(first_gap, key.pow(len)) == gap;
        if i != j || limit == 0 {
            return lcp_by_test(limit, |len| agree(len, gap(len)));
        }
        if agree(self.len - i, S::sub(ours.hash, theirs.hash)) {
            return limit;
        }
        // Both trees are descended together. `start` is where the two subtrees begin.
        let (mut trees, mut half) = ([ours.root, theirs.root], self.width / 2);
        let (mut start, mut start_gap) = (0, S::lift(0));
        while half >= LEAF {
            let [x, y] = trees.map(|tree| self.nodes[tree]);
            let middle = start + half;
            let x_hash = ours.patched(x.left_hash, start, middle);
            let y_hash = theirs.patched(y.left_hash, start, middle);
            let is_right = if start >= i {
                x_hash == y_hash
            } else {
                let middle_gap = key.concat(start_gap, S::sub(x_hash, y_hash), half);
                let is_right = middle <= i || agree(middle - i, middle_gap);
                start_gap = if is_right { middle_gap } else { start_gap };
                is_right
            };
            trees = [x, y].map(|node| node.children[usize::from(is_right)]);
            (start, half) = (start + usize::from(is_right) * half, half / 2);
        }
        let (x, y) = (
            self.patch_or(ours, start, trees[0]),
            self.patch_or(theirs, start, trees[1]),
        );
        let found = (i.saturating_sub(start)..LEAF).find(|&k| x[k] != y[k]);
        limit.min(start + found.unwrap_or(LEAF) - i)
    }

    /// The lexicographic order of two ranges, each `(version, range)`, in one LCP.
    #[track_caller]
    pub fn compare(
        &self,
        a: (usize, impl RangeBounds<usize>),
        b: (usize, impl RangeBounds<usize>),
    ) -> Ordering {
        let ((i, a_end), (j, b_end)) = (resolve(a.1, self.len), resolve(b.1, self.len));
        let common = self.lcp((a.0, i..a_end), (b.0, j..b_end));
        let next = |version, index, end| (index < end).then(|| self.symbol(version, index));
        next(a.0, i + common, a_end).cmp(&next(b.0, j + common, b_end))
    }

    #[inline]
    #[track_caller]
    fn version(&self, version: usize) -> &Version<S> {
        let count = self.versions.len();
        assert!(
            version < count,
            "version {} is not among 0..{}",
            { version },
            { count }
        );
        &self.versions[version]
    }

    /// The leaf that holds `index`.
    #[inline]
    #[track_caller]
    fn leaf(&self, version: usize, index: usize) -> &[T; LEAF] {
        let version = self.version(version);
        check_index(index, self.len);
        let (mut tree, mut half) = (version.root, self.width / 2);
        while half >= LEAF && !version.patches(index) {
            tree = self.nodes[tree].children[usize::from(index & half != 0)];
            half /= 2;
        }
        self.patch_or(version, index, tree)
    }

    /// The version's patch if that holds `index`, or else the tree's `leaf`.
    fn patch_or(&self, version: &Version<S>, index: usize, leaf: u32) -> &[T; LEAF] {
        &self.leaves[if version.patches(index) {
            version.patch
        } else {
            leaf
        }]
    }

    /// The hash of a version's first `end` symbols.
    fn prefix(&self, version: &Version<S>, end: usize) -> S::Value {
        let (key, mut hash) = (S::key(), S::lift(0));
        if end == 0 || end == self.len {
            return if end == 0 { hash } else { version.hash };
        }
        let (mut tree, mut half) = (version.root, self.width / 2);
        while half >= LEAF {
            let (node, is_right) = (&self.nodes[tree], end & half != 0);
            if is_right {
                hash = key.concat(hash, node.left_hash, half);
            }
            (tree, half) = (node.children[usize::from(is_right)], half / 2);
        }
        let whole_leaves = version.patched(hash, 0, end - end % LEAF);
        let rest = self.patch_or(version, end, tree)[..end % LEAF].iter();
        rest.fold(whole_leaves, |hash, symbol| key.append(hash, symbol))
    }

    /// Moves a version's patch into its tree, by copying the path to it.
    fn apply_patch(&mut self, number: usize) {
        let version = self.versions[number];
        if version.patch_last == NO_PATCH {
            return;
        }
        // The copies are pushed from the top down, so each one's child is the next.
        let copy_of = |width, index| if width == LEAF { version.patch } else { index };
        let root = copy_of(self.width, self.nodes.len());
        let (mut tree, mut half) = (version.root, self.width / 2);
        while half >= LEAF {
            let (mut node, start) = (self.nodes[tree], version.patch_last & !(2 * half - 1));
            node.left_hash = version.patched(node.left_hash, start, start + half);
            let child = &mut node.children[usize::from(version.patch_last & half != 0)];
            tree = replace(child, copy_of(half, self.nodes.len() + 1));
            self.nodes.push(node);
            half /= 2;
        }
        self.versions[number] = Version::unpatched(root, version.hash);
    }
}

/// Lists the symbols of each version.
impl<T: Symbol, S: Scheme> fmt::Debug for PersistentHash<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols = |version| Vec::from_iter((0..self.len).map(|i| self.symbol(version, i)));
        f.debug_list()
            .entries((0..self.versions.len()).map(symbols))
            .finish()
    }
}
