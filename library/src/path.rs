//! The digest of any path in a tree with a symbol on each vertex, and the LCP and order of paths.
//!
//! Use it to hash or compare paths in a tree: O(log n) a query.
//!
//! The tree is cut into heavy chains, which lie in one prefix table, downwards and upwards. A path
//! is then at most 2·log₂ n + 1 ranges of that table. Nothing recurses, so any depth is fine. The
//! least tree is `PathHash::new(&[], "a")`.
//!
//! ```
//! use polyroll::{Digest, PathHash};
//!
//! let paths = PathHash::new(&[(0, 1), (1, 2), (1, 3)], "abca");
//! assert_eq!(paths.get(2, 3), Digest::of("cba"));
//! assert_eq!(paths.lcp((0, 2), (3, 0)), 2);
//! assert!(paths.is_palindrome(0, 3));
//! assert!(paths.slice(3, 0) < paths.slice(0, 2));
//! ```
//!
//! # Cost
//!
//! O(n) to build, and about 30 bytes a vertex. O(log n) for a digest, an LCP or a comparison: of
//! all the ranges, only the one with the first difference is searched.
//!
//! # Collision bound
//!
//! Digests are those of the paths' symbols, so two different paths of n vertices collide with
//! probability at most ε(n), about n / 2^61 by default. An LCP or a comparison can go wrong only
//! in that one search, so it fails with at most ε(2n).
//!
//! # Limits
//!
//! Fewer than 2^31 vertices, and symbols do not change. For symbols on edges, put a vertex in the
//! middle of each edge and one dummy symbol on all the others. Under `Fixed` or `Wrapping`, a
//! collision makes an LCP too large and the order inconsistent.

use crate::bounds::resolve;
use crate::digest::Digest;
use crate::edges::{check_labels, check_vertex, peel_leaves};
use crate::lcp::scan;
use crate::mersenne61::Mersenne61;
use crate::rolling_hash::{RollingHash, Slice};
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Index, RangeBounds};
use std::{fmt, iter::successors, mem::size_of_val};

/// A path climbs at most 30 light edges from each end, since each more than doubles the subtree.
const MOST_RANGES: usize = 64;

/// A tree with a symbol on each vertex. A path is named by its two ends, and includes both.
#[derive(Clone)]
pub struct PathHash<T = u8, S: Scheme = Mersenne61> {
    /// The chains from top to bottom, each after the one it hangs from; then all that reversed.
    table: RollingHash<T, S>,
    /// Where each vertex is in the first half of the table.
    places: Vec<u32>,
    /// The chain of each place.
    chains: Vec<Chain>,
}

#[derive(Clone, Copy)]
struct Chain {
    /// The place of its top vertex.
    top: u32,
    /// The place of that vertex's parent.
    parent: u32,
}

impl<T: Symbol> PathHash<T> {
    /// Hashes the tree on the vertices `0..=edges.len()` under [`Mersenne61`], in O(n). Edges may
    /// come in any order and direction.
    ///
    /// # Panics
    ///
    /// If a vertex is out of bounds, if the edges do not form a tree, or unless there is one symbol
    /// for each vertex.
    #[track_caller]
    pub fn new(edges: &[(usize, usize)], symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(edges, symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> PathHash<T, S> {
    /// As [`new`](PathHash::new), under the given scheme, in O(n).
    #[track_caller]
    pub fn with_scheme(
        edges: &[(usize, usize)],
        symbols: &(impl AsRef<[T]> + ?Sized),
        scheme: S,
    ) -> Self {
        let (symbols, size) = (symbols.as_ref(), edges.len() + 1);
        check_labels(edges, symbols);
        assert!(size <= i32::MAX as usize, "{size} vertices are too many");
        let (order, parents) = peel_leaves(edges, 0);
        let heavy = heaviest_children(&order, &parents);
        let is_top = |&vertex: &usize| heavy[parents[vertex]] != Some(vertex);

        let (mut places, mut chains) = (vec![0; size], Vec::with_capacity(size));
        let mut text = Vec::with_capacity(2 * size);
        for top in [0]
            .into_iter()
            .chain(order.into_iter().rev().filter(is_top))
        {
            let chain = Chain {
                top: text.len() as u32,
                parent: places[parents[top]],
            };
            for vertex in successors(Some(top), |&vertex| heavy[vertex]) {
                places[vertex] = text.len() as u32;
                text.push(symbols[vertex]);
                chains.push(chain);
            }
        }
        text.extend_from_within(..);
        text[size..].reverse();
        Self {
            table: RollingHash::with_scheme(&text, scheme),
            places,
            chains,
        }
    }

    /// The number of vertices, in O(1).
    pub fn size(&self) -> usize {
        self.places.len()
    }

    /// The digest of the symbols on the way from `from` to `to`, in O(log n).
    ///
    /// # Panics
    ///
    /// If a vertex is out of bounds, as with every vertex here.
    #[track_caller]
    pub fn get(&self, from: usize, to: usize) -> Digest<S> {
        self.slice(from, to).digest()
    }

    /// Whether the path reads the same in both directions, in O(log n).
    #[track_caller]
    pub fn is_palindrome(&self, from: usize, to: usize) -> bool {
        self.get(from, to) == self.get(to, from)
    }

    /// The length of the longest common prefix of two paths, each `(from, to)`, in O(log n).
    #[track_caller]
    pub fn lcp(&self, a: (usize, usize), b: (usize, usize)) -> usize {
        self.slice(a.0, a.1).lcp(self.slice(b.0, b.1))
    }

    /// The lexicographic order of two paths, each `(from, to)`, in O(log n).
    #[track_caller]
    pub fn compare(&self, a: (usize, usize), b: (usize, usize)) -> Ordering {
        self.slice(a.0, a.1).cmp(&self.slice(b.0, b.1))
    }

    /// A view of the path, which has an LCP and a lexicographic order, in O(1).
    #[track_caller]
    pub fn slice(&self, from: usize, to: usize) -> PathSlice<'_, T, S> {
        let (from, to) = (self.place(from), self.place(to));
        PathSlice {
            tree: self,
            from,
            to,
        }
    }

    #[track_caller]
    fn place(&self, vertex: usize) -> u32 {
        check_vertex(vertex, self.size());
        self.places[vertex]
    }
}

/// For each vertex, a child with the largest subtree. `order` has children before parents.
fn heaviest_children(order: &[usize], parents: &[usize]) -> Vec<Option<usize>> {
    let (mut sizes, mut heavy) = (vec![1; parents.len()], vec![None; parents.len()]);
    for &vertex in order {
        let parent = parents[vertex];
        sizes[parent] += sizes[vertex];
        if heavy[parent].map_or(0, |child: usize| sizes[child]) < sizes[vertex] {
            heavy[parent] = Some(vertex);
        }
    }
    heavy
}

/// A `Copy` view of a path of a [`PathHash`], made by [`PathHash::slice`].
///
/// Paths compare lexicographically, also across trees, in O(log n).
///
/// ```
/// use polyroll::{Digest, PathHash};
/// let tree = PathHash::new(&[(0, 1), (1, 2), (1, 3)], "cbca");
/// let least = (0..4).map(|from| tree.slice(from, 2)).min().unwrap();
/// assert_eq!(least.to_vec(), b"abc");
/// assert_eq!(least.get(1..), Digest::of("bc"));
/// ```
#[derive(Clone, Copy)]
pub struct PathSlice<'a, T = u8, S: Scheme = Mersenne61> {
    tree: &'a PathHash<T, S>,
    /// The places of the two ends.
    from: u32,
    to: u32,
}

impl<'a, T: Symbol, S: Scheme> PathSlice<'a, T, S> {
    /// The number of vertices, which is at least 1, in O(log n).
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.pieces().map(|piece| piece.len()).sum()
    }

    /// The digest of the whole path, in O(log n).
    pub fn digest(&self) -> Digest<S> {
        self.pieces().map(|piece| piece.digest()).sum()
    }

    /// The digest of `range`, counted in vertices from the path's start, in O(log n).
    ///
    /// # Panics
    ///
    /// If the range is reversed or reaches past the path.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (mut start, mut end) = resolve(range, self.len());
        let mut digest = Digest::default();
        for piece in self.pieces() {
            let len = piece.len();
            digest += piece.get(start.min(len)..end.min(len));
            (start, end) = (start.saturating_sub(len), end.saturating_sub(len));
        }
        digest
    }

    /// A copy of the symbols, in O(length).
    pub fn to_vec(&self) -> Vec<T> {
        let symbols = self.pieces().flat_map(|piece| piece.symbols());
        symbols.copied().collect()
    }

    /// The length of the longest common prefix, in O(log n).
    pub fn lcp(self, other: Self) -> usize {
        self.first_difference(other).0
    }

    /// The length of the longest common suffix, in O(log n).
    pub fn lcs(self, other: Self) -> usize {
        self.reversed().lcp(other.reversed())
    }

    fn reversed(self) -> Self {
        let (from, to) = (self.to, self.from);
        Self { from, to, ..self }
    }

    /// The LCP and the order.
    fn first_difference(self, other: Self) -> (usize, Ordering) {
        let (mut ours, mut theirs) = ([(0, 0); MOST_RANGES], [(0, 0); MOST_RANGES]);
        let (ours, theirs) = (self.ranges(&mut ours), other.ranges(&mut theirs));
        let (our_table, their_table) = (&self.tree.table, &other.tree.table);
        let (mut i, mut j, mut common) = (0, 0, 0);
        while i < ours.len() && j < theirs.len() {
            let (a, b) = (&mut ours[i], &mut theirs[j]);
            let len = (a.1 - a.0).min(b.1 - b.0);
            let [x, y] = [a.0, b.0].map(|start| start as usize);
            let agreed = piece_lcp((our_table, x), (their_table, y), len as usize);
            if agreed < len as usize {
                return (
                    common + agreed,
                    our_table[x + agreed].cmp(&their_table[y + agreed]),
                );
            }
            // Which piece ends first cannot be predicted, so nothing here branches on it.
            (a.0, b.0, common) = (a.0 + len, b.0 + len, common + len as usize);
            (i, j) = (i + usize::from(a.0 == a.1), j + usize::from(b.0 == b.1));
        }
        (common, (i < ours.len()).cmp(&(j < theirs.len())))
    }

    /// The slices of the table that spell the path, in order.
    #[inline]
    fn pieces(self) -> impl Iterator<Item = Slice<'a, T, S>> {
        let mut ranges = [(0, 0); MOST_RANGES];
        let (count, table) = (self.ranges(&mut ranges).len(), &self.tree.table);
        (0..count).map(move |i| table.slice(ranges[i].0 as usize..ranges[i].1 as usize))
    }

    /// Puts their starts and ends at the front of `ranges`. None is empty.
    #[inline]
    fn ranges(self, ranges: &mut [(u32, u32); MOST_RANGES]) -> &mut [(u32, u32)] {
        let PathHash { table, chains, .. } = self.tree;
        let downwards = |top: u32, bottom: u32| (top, bottom + 1);
        let upwards = |bottom: u32, top: u32| {
            let mirror = table.len() as u32;
            (mirror - 1 - bottom, mirror - top)
        };
        // The way up fills the array from its front, and the way down from its back.
        let (mut front, mut back) = (0, MOST_RANGES);
        let (mut from, mut to) = (self.from, self.to);
        loop {
            let (a, b) = (chains[from as usize], chains[to as usize]);
            if a.top == b.top {
                break;
            }
            // The later chain is no ancestor of the earlier, so the path leaves it by its top.
            // Both ranges are written and one is kept, since a branch could not be predicted.
            (ranges[front], ranges[back - 1]) = (upwards(from, a.top), downwards(b.top, to));
            let climbs = usize::from(a.top > b.top);
            (front, back) = (front + climbs, back + climbs - 1);
            (from, to) = ([from, a.parent][climbs], [b.parent, to][climbs]);
        }
        ranges[front] = match from.cmp(&to) {
            Ordering::Greater => upwards(from, to),
            _ => downwards(from, to),
        };
        ranges.copy_within(back.., front + 1);
        &mut ranges[..front + 1 + MOST_RANGES - back]
    }
}

/// The LCP of two tables from the given places on, or anything from `len` up if it reaches that.
#[inline]
fn piece_lcp<T: Symbol, S: Scheme>(
    (a, i): (&RollingHash<T, S>, usize),
    (b, j): (&RollingHash<T, S>, usize),
    len: usize,
) -> usize {
    // Most pieces are short, and a scan of a fixed length has no loop to mispredict.
    if let (Some(x), Some(y)) = (a.symbols().get(i..i + 16), b.symbols().get(j..j + 16)) {
        let common = scan(x, y);
        if common < 16 || len <= 16 {
            return common;
        }
    }
    hopeful_lcp(a.slice(i..i + len), b.slice(j..j + len))
}

/// All pieces but the last agree to the end. Hashes show that sooner than the scan that `lcp` makes
/// of a few hundred symbols, on which a prescribed scheme relies.
fn hopeful_lcp<T: Symbol, S: Scheme>(a: Slice<T, S>, b: Slice<T, S>) -> usize {
    match !S::IS_PRESCRIBED && size_of_val(a.symbols()) > 256 && a.digest() == b.digest() {
        true => a.len(),
        false => a.lcp(b),
    }
}

/// The symbol on a vertex, in O(1). Panics if it is out of bounds.
impl<T: Symbol, S: Scheme> Index<usize> for PathHash<T, S> {
    type Output = T;

    #[track_caller]
    fn index(&self, vertex: usize) -> &T {
        &self.table.symbols()[self.place(vertex) as usize]
    }
}

impl<T: Symbol, S: Scheme> fmt::Debug for PathHash<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols = (0..self.size()).map(|vertex| self[vertex]);
        f.debug_list().entries(symbols).finish()
    }
}

impl<T: Symbol, S: Scheme> Ord for PathSlice<'_, T, S> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.first_difference(*other).1
    }
}

impl<T: Symbol, S: Scheme> PartialOrd for PathSlice<'_, T, S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Symbol, S: Scheme> PartialEq for PathSlice<'_, T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Symbol, S: Scheme> Eq for PathSlice<'_, T, S> {}

impl<T: Symbol, S: Scheme> Hash for PathSlice<'_, T, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest().hash(state);
    }
}

impl<T: Symbol, S: Scheme> fmt::Debug for PathSlice<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_vec().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::{hopeful_lcp, PathHash, RollingHash, Scheme, Slice};

    #[test]
    fn a_long_piece_that_agrees_is_not_read() {
        fn lcp_with_other_symbols(scheme: impl Scheme) -> usize {
            let table = RollingHash::with_scheme(&['a'; 100], scheme);
            let (symbols, piece) = (&['b'; 100], table.slice(..));
            hopeful_lcp(piece, Slice { symbols, ..piece })
        }
        assert_eq!(lcp_with_other_symbols(crate::Mersenne61), 100);
        assert_eq!(lcp_with_other_symbols(crate::Fixed::<31, 97>), 0);
    }

    #[test]
    fn paths_have_few_pieces() {
        let binary = |v: usize| (v - 1) / 2;
        let caterpillar = |v: usize| (v - 1) & !1;
        let mirrored_caterpillar = |v: usize| v.saturating_sub(2) | usize::from(v > 2);
        let long_legs = |v: usize| v - [3, 1, 1][v % 3];
        type Parent = fn(usize) -> usize;
        let shapes: [(Parent, usize); 4] = [
            (binary, 19),
            (caterpillar, 3),
            (mirrored_caterpillar, 3),
            (long_legs, 3),
        ];
        for (parent, most) in shapes {
            let edges = Vec::from_iter((1..1023).map(|v| (parent(v), v)));
            let tree = PathHash::new(&edges, &[0; 1023]);
            for from in 0..1023 {
                for to in [0, 511, 1022] {
                    assert!(tree.slice(from, to).pieces().count() <= most);
                }
            }
        }
    }
}
