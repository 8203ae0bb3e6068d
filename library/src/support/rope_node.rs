//! The AVL tree behind a rope. Its balance owes nothing to chance, so no input can upset it.
//!
//! Trees share their nodes. An edit changes a node in place if no other tree holds it, and a copy
//! of it otherwise; [`Node::open`] is the one place where that happens.

use crate::piece::Piece;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::mem::{replace, swap, take};
use std::sync::Arc;

/// The most symbols that one leaf spells out. Small under test, for deep trees on short input.
const LEAF: usize = if cfg!(test) { 3 } else { 128 };

/// Indices into a pair of children. The side opposite to `side` is `1 - side`.
const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A subtree. Cloning it takes O(1).
#[derive(Clone)]
pub struct Node<T, S: Scheme> {
    pub len: usize,
    /// The hashes of the symbols from first to last, and from last to first.
    pub hashes: [S::Value; 2],
    /// base^len.
    pub power: S::Value,
    /// 0 unless it is a branch.
    height: u8,
    /// Whether `body` stores the symbols from last to first. No other field depends on it.
    pub mirrored: bool,
    pub body: Body<T, S>,
}

#[derive(Clone)]
pub enum Body<T, S: Scheme> {
    /// Only ever a whole tree, never a child.
    Empty,
    /// From 1 to `LEAF` symbols.
    Leaf(Arc<[T]>),
    /// More than `LEAF` copies of one symbol.
    Run(T),
    /// Two trees whose heights differ by at most 1.
    Branch(Arc<[Node<T, S>; 2]>),
}

impl<T: Symbol, S: Scheme> Default for Node<T, S> {
    fn default() -> Self {
        Self {
            len: 0,
            hashes: [S::lift(0); 2],
            power: S::lift(1),
            height: 0,
            mirrored: false,
            body: Body::Empty,
        }
    }
}

/// Making and reading trees.
impl<T: Symbol, S: Scheme> Node<T, S> {
    /// A tree of the given symbols, in O(n).
    pub fn build(symbols: &[T]) -> Self {
        if symbols.len() > LEAF {
            let (left, right) = symbols.split_at(symbols.len() / 2);
            return Self::join(Self::build(left), Self::build(right));
        }
        let piece = Piece::Forward(symbols);
        Self::of_piece(piece, [piece, piece.reversed()].map(Piece::hash::<S>))
    }

    /// A tree of `len` copies of `symbol`, in O(log len).
    pub fn run(symbol: T, len: usize) -> Self {
        let piece = Piece::Run(&symbol, len);
        Self::of_piece(piece, [piece.hash::<S>(); 2])
    }

    /// A node without children, given the hashes of its symbols.
    #[inline]
    fn of_piece(piece: Piece<'_, T>, hashes: [S::Value; 2]) -> Self {
        let body = match piece {
            _ if piece.len() == 0 => Body::Empty,
            Piece::Forward(symbols) | Piece::Backward(symbols) => Body::Leaf(symbols.into()),
            Piece::Run(&symbol, len @ ..=LEAF) => Body::Leaf([symbol; LEAF][..len].into()),
            Piece::Run(&symbol, _) => Body::Run(symbol),
        };
        Self {
            len: piece.len(),
            hashes,
            power: S::key().pow(piece.len()),
            height: 0,
            mirrored: matches!(piece, Piece::Backward(_)),
            body,
        }
    }

    /// The symbols of a node without children.
    #[inline]
    pub fn piece(&self) -> Piece<'_, T> {
        match &self.body {
            Body::Empty => Piece::Forward(&[]),
            Body::Leaf(symbols) if self.mirrored => Piece::Backward(symbols),
            Body::Leaf(symbols) => Piece::Forward(symbols),
            Body::Run(symbol) => Piece::Run(symbol, self.len),
            Body::Branch(_) => unreachable!("a branch is more than one piece"),
        }
    }

    /// The hashes of `left` followed by `right`.
    #[inline]
    fn joined_hashes(left: &Self, right: &Self) -> [S::Value; 2] {
        [
            S::mul_add(left.hashes[0], right.power, right.hashes[0]),
            S::mul_add(right.hashes[1], left.power, left.hashes[1]),
        ]
    }

    /// One leaf for two, if they fit.
    #[inline]
    fn merged(left: &Self, right: &Self) -> Option<Self> {
        let len = left.len + right.len;
        if len > LEAF || left.height > 0 || right.height > 0 {
            return None;
        }
        let mut symbols = [*left.piece().symbol(0); LEAF];
        left.piece().copy_to(&mut symbols[..left.len]);
        right.piece().copy_to(&mut symbols[left.len..len]);
        let hashes = Self::joined_hashes(left, right);
        Some(Self::of_piece(Piece::Forward(&symbols[..len]), hashes))
    }
}

/// Edits. Lengths must stay within `usize`, and ranges must be valid.
impl<T: Symbol, S: Scheme> Node<T, S> {
    /// Concatenates two trees, in O(1 + the difference of their heights).
    pub fn join(left: Self, right: Self) -> Self {
        match (left.len, right.len) {
            (0, _) => right,
            (_, 0) => left,
            _ => Self::merged(&left, &right).unwrap_or_else(|| {
                let mut branch = Self {
                    body: Body::Branch(Arc::new([left, right])),
                    ..Self::default()
                };
                branch.repair();
                branch
            }),
        }
    }

    /// A tree of `count` copies, in O(log count).
    pub fn repeat(&self, mut count: usize) -> Self {
        // From the low bits up, each join costs the heights between two bits: O(log count) in all.
        let (mut copies, mut block) = (Self::default(), self.clone());
        loop {
            if count % 2 == 1 {
                copies = Self::join(block.clone(), copies);
            }
            count /= 2;
            if count == 0 {
                return copies;
            }
            block = Self::join(block.clone(), block);
        }
    }

    /// Keeps the first `at` symbols and returns the rest, in O(log n).
    pub fn split_off(&mut self, at: usize) -> Self {
        if at == self.len {
            return Self::default();
        }
        if at == 0 {
            return take(self);
        }
        if self.height == 0 {
            return self.split_piece(at);
        }
        let [left, right] = self.open();
        if at >= left.len {
            let rest = right.split_off(at - left.len);
            self.repair();
            return rest;
        }
        // This branch goes on to hold the rest, which saves making one.
        let middle = left.split_off(at);
        let kept = replace(left, middle);
        self.repair();
        replace(self, kept)
    }

    fn split_piece(&mut self, at: usize) -> Self {
        let (key, [forward, backward]) = (S::key(), self.hashes);
        let (left, right) = (self.piece().part(0, at), self.piece().part(at, self.len));
        // Each part is hashed in one direction; the whole gives the other.
        let (left_forward, right_backward) = (left.hash::<S>(), right.reversed().hash::<S>());
        let left_backward = key.tail(right_backward, backward, left.len());
        let right_forward = key.tail(left_forward, forward, right.len());
        let rest = Self::of_piece(right, [right_forward, right_backward]);
        *self = Self::of_piece(left, [left_forward, left_backward]);
        rest
    }

    /// Puts `new` in the place of `start..end` and returns what was there, in O(log n).
    pub fn splice(&mut self, start: usize, end: usize, new: Self) -> Self {
        self.edit(start, end, new.height, |old| replace(old, new))
    }

    /// Reverses `start..end`, in O(log n).
    pub fn reverse(&mut self, start: usize, end: usize) {
        self.edit(start, end, 0, Self::flip);
    }

    /// Lets `change` rewrite `start..end` as a tree of its own. Whatever it brings in from
    /// elsewhere is at most `new_height` high.
    fn edit<R>(
        &mut self,
        start: usize,
        end: usize,
        new_height: u8,
        change: impl FnOnce(&mut Self) -> R,
    ) -> R {
        // While the range lies in one child, nothing above it has to be cut. But a tall tree must
        // not go further down than it fits, or every level would have to join it anew.
        if self.height > new_height {
            let [left, right] = self.open();
            let (child, skipped) = match end <= left.len {
                true => (left, 0),
                false => (right, left.len),
            };
            if skipped <= start {
                let result = child.edit(start - skipped, end - skipped, new_height, change);
                self.repair();
                return result;
            }
        }
        let after = self.split_off(end);
        let mut range = self.split_off(start);
        let result = change(&mut range);
        *self = Self::join(Self::join(take(self), range), after);
        result
    }

    /// Reverses all symbols, in O(1).
    fn flip(&mut self) {
        self.hashes.reverse();
        self.mirrored = !self.mirrored;
    }
}

/// Balance. All of these are for branches.
impl<T: Symbol, S: Scheme> Node<T, S> {
    /// The children, in order and shared with no other tree. Changing them calls for a `repair`.
    #[inline]
    fn open(&mut self) -> &mut [Self; 2] {
        let Body::Branch(children) = &mut self.body else {
            unreachable!("only a branch has children");
        };
        let children = Arc::make_mut(children);
        if take(&mut self.mirrored) {
            children.reverse();
            children.iter_mut().for_each(Self::flip);
        }
        children
    }

    /// The children of a branch that has been opened. It spares `open`'s atomic check.
    #[inline]
    fn children(&self) -> &[Self; 2] {
        match &self.body {
            Body::Branch(children) if !self.mirrored => children,
            _ => unreachable!("the branch has been opened"),
        }
    }

    /// Makes a sound tree of an opened branch whose children are sound trees of any heights, or
    /// empty, in O(1 + the difference of their heights).
    fn repair(&mut self) {
        let [left, right] = self.children();
        if left.len == 0 || right.len == 0 {
            let kept = if left.len == 0 { RIGHT } else { LEFT };
            *self = take(&mut self.open()[kept]);
            return;
        }
        if let Some(leaf) = Self::merged(left, right) {
            *self = leaf;
            return;
        }
        let (tall, high, low) = match left.height < right.height {
            true => (RIGHT, right.height, left.height),
            false => (LEFT, left.height, right.height),
        };
        // The low child sinks along the tall one's edge until it fits. A lone piece goes all the
        // way down to its neighbour, so that scraps merge.
        if high > low + 1 || (low == 0 && high == 1) {
            self.rotate(tall).repair();
            self.rotate_if_too_tall(1 - tall);
        }
        self.refresh();
    }

    /// Restores the balance if the child at `side` is two higher than the other.
    fn rotate_if_too_tall(&mut self, side: usize) {
        let children = self.children();
        if children[side].height == children[1 - side].height + 2 {
            let child = &mut self.open()[side];
            let grandchildren = child.open();
            if grandchildren[side].height < grandchildren[1 - side].height {
                child.rotate(1 - side).refresh();
            }
            self.rotate(side).refresh();
        }
    }

    /// Turns ((a, b), c) into (a, (b, c)) for `LEFT`, and back for `RIGHT`. Returns the new inner
    /// branch. It is out of date, and so is this one.
    #[inline]
    fn rotate(&mut self, side: usize) -> &mut Self {
        let [left, right] = self.open();
        let (near, far) = match side {
            LEFT => (left, right),
            _ => (right, left),
        };
        // For `LEFT`: ((c, b), a), then ((b, c), a), then (a, (b, c)).
        let inner = near.open();
        swap(&mut inner[side], far);
        inner.reverse();
        swap(near, far);
        far
    }

    /// Recomputes an opened branch from its children.
    #[inline]
    fn refresh(&mut self) {
        #[cfg(test)]
        tests::count_step();
        let [left, right] = self.children();
        (self.len, self.hashes, self.power, self.height) = (
            left.len + right.len,
            Self::joined_hashes(left, right),
            S::mul(left.power, right.power),
            left.height.max(right.height) + 1,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::{Body, Node, LEAF};
    use crate::{reader::Reader, rope_cursor::Cursor, Digest, Mersenne61};
    use rand::{rngs::Xoshiro256PlusPlus, RngExt, SeedableRng};
    use std::cell::Cell;

    type Tree = Node<u8, Mersenne61>;

    thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

    pub fn count_step() {
        STEPS.set(STEPS.get() + 1);
    }

    /// How many branches `work` recomputes.
    fn steps<R>(work: impl FnOnce() -> R) -> usize {
        STEPS.set(0);
        work();
        STEPS.get()
    }

    /// Checks the shape of every node, and counts the leaves and runs.
    fn pieces(node: &Tree) -> usize {
        match &node.body {
            Body::Empty => assert_eq!(node.len, 0),
            Body::Leaf(symbols) => assert!(symbols.len() == node.len && node.len <= LEAF),
            Body::Run(_) => assert!(node.len > LEAF),
            Body::Branch(children) => {
                let [left, right] = &**children;
                assert!(left.len > 0 && right.len > 0);
                assert!(left.height.abs_diff(right.height) <= 1);
                assert_eq!(node.height, left.height.max(right.height) + 1);
                return pieces(left) + pieces(right);
            }
        }
        assert_eq!(node.height, 0);
        1
    }

    #[test]
    fn rope_stays_balanced_and_compact() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut twin: Vec<u8> = (0..300).map(|_| rng.random()).collect();
        let mut tree = Tree::build(&twin);
        for round in 0..4000 {
            let start = rng.random_range(0..=twin.len());
            let reach = [1, 12, 300][round % 3];
            let end = rng.random_range(start..=twin.len().min(start + reach));
            let len = rng.random_range(0..=2 * (end - start) + 2);
            let len = len.min(400 - twin.len());
            match round % 5 {
                0 => {
                    tree.splice(start, end, Tree::run(round as u8, len));
                    twin.splice(start..end, vec![round as u8; len]);
                }
                1 => {
                    let right = tree.split_off(start);
                    pieces(&tree);
                    pieces(&right);
                    tree = Tree::join(right, tree);
                    twin.rotate_left(start);
                }
                2 => {
                    tree.splice(start, end, Tree::build(&[1, 2]).repeat(len / 2));
                    twin.splice(start..end, [1, 2].repeat(len / 2));
                }
                _ => {
                    tree.reverse(start, end);
                    twin[start..end].reverse();
                }
            }
            assert!(pieces(&tree) <= twin.len() * 2 / 3 + 3);
            let cut = rng.random_range(0..=twin.len());
            let (head, tail) = (Digest::of(&twin[..cut]), twin.iter().rev().take(cut));
            assert_eq!(Cursor::forward(&tree).prefix(cut), head.value());
            let tail: Digest = tail.collect();
            assert_eq!(Cursor::backward(&tree).prefix(cut), tail.value());
        }
    }

    #[test]
    fn rope_leaves_fill_up_and_merge() {
        let mut tree = Tree::default();
        for len in 0..100 * LEAF {
            let at = [0, len][len / (10 * LEAF) % 2];
            tree.splice(at, at, Tree::run(b'a', 1));
        }
        assert_eq!(pieces(&tree), 100);
        let mut tree = Tree::build(&[0; 2 * LEAF]);
        assert_eq!(pieces(&tree), 2);
        tree.splice(0, 1, Tree::default());
        tree.splice(LEAF, 2 * LEAF - 1, Tree::default());
        assert_eq!(pieces(&tree), 1);
    }

    #[test]
    fn rope_work_grows_with_the_height_and_not_its_square() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for height in (5..usize::BITS as usize - 4).step_by(6) {
            let unit = Tree::build(&[1, 2, 3]);
            for count in [(1 << height) - 1, rng.random_range(1..1 << height)] {
                assert!(steps(|| unit.repeat(count)) <= 5 * height);
            }
            let tall = unit.repeat(1 << height);
            for new_height in [0, height / 2, height] {
                let (mut tree, new) = (tall.clone(), unit.repeat(1 << new_height));
                let at = rng.random_range(0..tall.len);
                let work = steps(|| tree.splice(at, at + 1, new));
                assert!(work <= 10 * height, "{work} steps at height {height}");
            }
            // A change within one leaf recomputes the path to it and little else.
            let (mut tree, at) = (tall.clone(), rng.random_range(0..tall.len));
            assert!(steps(|| tree.splice(at, at + 1, Tree::run(0, 1))) <= height + 2);
        }
    }
}
