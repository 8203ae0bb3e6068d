//! The AVL tree behind a rope. Its balance owes nothing to chance, so no input can upset it.
//!
//! Trees share their nodes. An edit changes a node in place if no other tree holds it, and a copy
//! of it otherwise; [`Node::open`] is the one place where that happens.

use crate::mersenne61::Mersenne61;
use crate::piece::{Hashed, Piece};
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::any::TypeId;
use std::collections::HashMap;
use std::mem::{swap, take};
use std::sync::atomic::{fence, Ordering::Acquire};
use std::sync::Arc;

/// Indices into a pair of children. The side opposite to `side` is `1 - side`.
const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A subtree. Cloning it takes O(1).
#[derive(Clone)]
pub struct Node<T, S: Scheme = Mersenne61> {
    pub len: usize,
    /// The hashes of the symbols from first to last, and from last to first.
    pub hashes: [S::Value; 2],
    /// base^len.
    pub power: S::Value,
    /// 0 unless it is a branch.
    pub height: u8,
    /// Whether `body` stores the symbols from last to first. No other field depends on it.
    pub mirrored: bool,
    pub body: Body<T, S>,
}

#[derive(Clone)]
pub enum Body<T, S: Scheme> {
    /// Only ever a whole tree, never a child.
    Empty,
    /// From 1 to `leaf_capacity()` symbols.
    Leaf(Arc<[T]>),
    /// More than `leaf_capacity()` copies of one symbol.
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

/// Making and joining trees.
impl<T: Symbol, S: Scheme> Node<T, S> {
    /// The most symbols that one leaf spells out. An edit rehashes a leaf, so it is largest where
    /// `vector.rs` does that. It is small under test, for deep trees on short input.
    #[inline]
    pub fn leaf_capacity() -> usize {
        let is_default = TypeId::of::<(T, S)>() == TypeId::of::<(u8, Mersenne61)>();
        match is_default && cfg!(target_arch = "x86_64") {
            _ if cfg!(test) => 3,
            true => 512,
            false => 128,
        }
    }

    /// A tree of the given symbols, in O(n).
    pub fn build(symbols: &[T]) -> Self {
        if symbols.len() > Self::leaf_capacity() {
            let (left, right) = symbols.split_at(symbols.len() / 2);
            return Self::join(Self::build(left), Self::build(right));
        }
        Self::childless([Hashed::new(Piece::Forward(symbols))])
    }

    /// A tree of `len` copies of `symbol`, in O(log len).
    pub fn run(symbol: T, len: usize) -> Self {
        Self::childless([Hashed::new(Piece::Run(&symbol, len))])
    }

    /// A node of the given parts, which are one run or fit into a leaf.
    #[inline]
    pub fn childless<const N: usize>(parts: [Hashed<'_, T, S>; N]) -> Self {
        let Some(first) = parts.iter().find(|part| part.piece.len() > 0) else {
            return Self::default();
        };
        let (symbol, (len, hashes)) = (*first.piece.symbol(0), Hashed::joined(parts));
        let body = match len <= Self::leaf_capacity() {
            true => {
                let mut symbols: Arc<[T]> = (0..len).map(|_| symbol).collect();
                let mut rest = exclusive(&mut symbols).expect("the leaf is new");
                for Hashed { piece, .. } in parts {
                    let target;
                    (target, rest) = rest.split_at_mut(piece.len());
                    piece.copy_to(target);
                }
                Body::Leaf(symbols)
            }
            false => Body::Run(symbol),
        };
        Self {
            len,
            hashes,
            power: S::key().pow(len),
            height: 0,
            mirrored: false,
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

    #[inline]
    pub fn hashed_piece(&self) -> Hashed<'_, T, S> {
        let (piece, hashes) = (self.piece(), self.hashes);
        Hashed { piece, hashes }
    }

    /// Whether both are branches that read the very same children in the same direction.
    pub fn is_clone_of(&self, other: &Self) -> bool {
        match (&self.body, &other.body) {
            (Body::Branch(a), Body::Branch(b)) => {
                Arc::ptr_eq(a, b) && self.mirrored == other.mirrored
            }
            _ => false,
        }
    }

    /// The same tree under `Mersenne61`, in O(1) for each different node. `known` holds those that
    /// are done, by the address of their children.
    pub fn rehashed(&self, known: &mut HashMap<*const Self, Node<T>>) -> Node<T> {
        let Body::Branch(children) = &self.body else {
            return Node::childless([Hashed::new(self.piece())]);
        };
        let address = children.as_ptr();
        if !known.contains_key(&address) {
            let branch = Node::join(children[0].rehashed(known), children[1].rehashed(known));
            known.insert(address, branch);
        }
        let mut branch = known[&address].clone();
        if self.mirrored {
            branch.flip();
        }
        branch
    }

    /// One leaf for two, if they fit.
    #[inline]
    fn merged(left: &Self, right: &Self) -> Option<Self> {
        let fit =
            left.height == 0 && right.height == 0 && left.len + right.len <= Self::leaf_capacity();
        fit.then(|| Self::childless([left.hashed_piece(), right.hashed_piece()]))
    }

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

    /// Reverses all symbols, in O(1).
    pub fn flip(&mut self) {
        self.hashes.reverse();
        self.mirrored = !self.mirrored;
    }
}

/// Balance. All of these are for branches.
impl<T: Symbol, S: Scheme> Node<T, S> {
    /// The children, in order and shared with no other tree. Changing them calls for a `repair`.
    #[inline(always)]
    pub fn open(&mut self) -> &mut [Self; 2] {
        let Body::Branch(children) = &mut self.body else {
            unreachable!("only a branch has children");
        };
        if Arc::strong_count(children) > 1 {
            Self::copy(children);
        }
        let children = exclusive(children).expect("the children have been copied");
        if take(&mut self.mirrored) {
            children.reverse();
            children.iter_mut().for_each(Self::flip);
        }
        children
    }

    #[cold]
    fn copy(children: &mut Arc<[Self; 2]>) {
        *children = Arc::new((**children).clone());
    }

    /// The children of a branch that has been opened.
    #[inline]
    fn children(&self) -> &[Self; 2] {
        match &self.body {
            Body::Branch(children) if !self.mirrored => children,
            _ => unreachable!("the branch has been opened"),
        }
    }

    /// Makes a sound tree of an opened branch whose children are sound trees of any heights, or
    /// empty, in O(1 + the difference of their heights).
    #[inline(always)]
    pub fn repair(&mut self) {
        let [left, right] = self.children();
        if left.height.min(right.height) > 0 && left.height.abs_diff(right.height) <= 1 {
            self.refresh();
        } else {
            self.reshape();
        }
    }

    /// The rest of `repair`: one child is too low, or has no children.
    fn reshape(&mut self) {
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
        // The low child sinks along the tall one's edge until it fits. A lone piece goes all the
        // way down to its neighbour, so that scraps merge.
        if left.height != right.height {
            let tall = match left.height < right.height {
                true => RIGHT,
                false => LEFT,
            };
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
    #[inline(always)]
    fn refresh(&mut self) {
        #[cfg(test)]
        crate::rope_edit::tests::count_step();
        let [left, right] = self.children();
        (self.len, self.hashes, self.power, self.height) = (
            left.len + right.len,
            [
                S::mul_add(left.hashes[0], right.power, right.hashes[0]),
                S::mul_add(right.hashes[1], left.power, left.hashes[1]),
            ],
            S::mul(left.power, right.power),
            left.height.max(right.height) + 1,
        );
    }
}

/// `Arc::get_mut`, without the locked instruction that it spends on weak pointers. On every level
/// of the tree, that would add a third to the time of a small edit.
#[inline]
fn exclusive<X: ?Sized>(shared: &mut Arc<X>) -> Option<&mut X> {
    if Arc::strong_count(shared) > 1 {
        return None;
    }
    fence(Acquire);
    // SAFETY: no weak pointer to a node is ever made, so this is the only pointer, and nobody can
    // clone it while it is borrowed. The fence orders us after the drop of its last other owner.
    Some(unsafe { &mut *Arc::as_ptr(shared).cast_mut() })
}

#[cfg(test)]
mod tests {
    use super::{exclusive, Arc, Node};

    #[test]
    fn only_shared_children_are_copied() {
        let mut tree = Node::<u8, crate::Mersenne61>::build(&[0; 100]);
        let first = tree.open().as_ptr();
        assert_eq!(tree.open().as_ptr(), first);
        let mut clone = tree.clone();
        assert_ne!(tree.open().as_ptr(), first);
        assert_eq!(clone.open().as_ptr(), first);

        let shared = Arc::new(0);
        assert!(exclusive(&mut shared.clone()).is_none());
    }
}
