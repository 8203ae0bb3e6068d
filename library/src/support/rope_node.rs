//! The AVL tree behind a rope. Its balance owes nothing to chance, so no input can upset it.

use crate::digest::Digest;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::mem::{replace, swap, take};

/// The most symbols that one leaf spells out. Small under test, for deep trees on short input.
const LEAF: usize = if cfg!(test) { 3 } else { 128 };

/// A subtree. Only the root of an empty rope has no symbols.
#[derive(Clone)]
pub struct Node<T, S: Scheme> {
    pub len: usize,
    /// The hashes of the symbols read forwards and backwards.
    pub hashes: [S::Value; 2],
    /// base^len.
    power: S::Value,
    height: u8,
    /// Whether `body` is to be read backwards. `hashes` allows for that already.
    flipped: bool,
    body: Body<T, S>,
}

#[derive(Clone)]
enum Body<T, S: Scheme> {
    Leaf(Vec<T>),
    /// More than `LEAF` copies of one symbol.
    Run(T),
    Branch(Box<[Node<T, S>; 2]>),
}

impl<T: Symbol, S: Scheme> Default for Node<T, S> {
    fn default() -> Self {
        Self {
            len: 0,
            hashes: [S::lift(0); 2],
            power: S::lift(1),
            height: 0,
            flipped: false,
            body: Body::Leaf(Vec::new()),
        }
    }
}

impl<T: Symbol, S: Scheme> Node<T, S> {
    fn childless(len: usize, hashes: [S::Value; 2], body: Body<T, S>) -> Self {
        let (power, height, flipped) = (S::key().pow(len), 0, false);
        Self {
            len,
            hashes,
            power,
            height,
            flipped,
            body,
        }
    }

    /// A tree of the given symbols, in O(n).
    pub fn build(symbols: &[T]) -> Self {
        if symbols.len() > LEAF {
            let (left, right) = symbols.split_at(symbols.len() / 2);
            return Self::join(Self::build(left), Self::build(right));
        }
        let hashes = [false, true].map(|backwards| Self::hash(symbols, backwards));
        Self::childless(symbols.len(), hashes, Body::Leaf(symbols.to_vec()))
    }

    /// A tree of `len` copies of `symbol`, in O(log len).
    pub fn run(symbol: T, len: usize) -> Self {
        let body = match len {
            0..=LEAF => Body::Leaf(vec![symbol; len]),
            _ => Body::Run(symbol),
        };
        Self::childless(len, [Self::hash_run(symbol, len); 2], body)
    }

    fn hash(symbols: &[T], backwards: bool) -> S::Value {
        if !backwards {
            return S::key().hash_symbols(symbols);
        }
        let powers = &S::key().powers[0];
        let term = |sum, (symbol, &power)| S::add(sum, S::mul(S::key().symbol(symbol), power));
        symbols.iter().zip(powers).fold(S::lift(0), term)
    }

    fn hash_run(symbol: T, len: usize) -> S::Value {
        let value = S::key().symbol(symbol);
        Digest::<S> { value, len: 1 }.repeat(len).value
    }

    /// Concatenates two trees, in O(1 + the difference of their heights).
    pub fn join(left: Self, right: Self) -> Self {
        let body = Body::Branch(Box::new([left, right]));
        let mut node = Self {
            body,
            ..Self::default()
        };
        node.repair();
        node
    }

    /// Reverses the symbols, in O(1).
    pub fn flip(&mut self) {
        self.hashes.reverse();
        self.flipped ^= true;
    }

    /// The body, with a pending reversal carried out.
    #[inline]
    fn open(&mut self) -> &mut Body<T, S> {
        match (take(&mut self.flipped), &mut self.body) {
            (true, Body::Leaf(symbols)) => symbols.reverse(),
            (true, Body::Branch(children)) => {
                children.reverse();
                children.iter_mut().for_each(Self::flip);
            }
            _ => {}
        }
        &mut self.body
    }

    #[inline]
    fn children(&mut self) -> &mut [Self; 2] {
        match self.open() {
            Body::Branch(children) => children,
            _ => unreachable!("only a branch is higher than another node"),
        }
    }

    /// Recomputes a branch from its children.
    #[inline]
    fn refresh(&mut self) {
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

    /// Turns ((a, b), c) into (a, (b, c)) for side 0, and back for side 1. Returns the new inner
    /// branch, which is to be refreshed, and then this one.
    #[inline]
    fn rotate(&mut self, side: usize) -> &mut Self {
        let [left, right] = self.children();
        let (near, far) = if side == 0 {
            (left, right)
        } else {
            (right, left)
        };
        let inner = near.children();
        swap(&mut inner[side], far);
        inner.reverse();
        swap(near, far);
        far
    }

    /// Makes a sound tree of a branch whose children are sound trees of any heights, or empty.
    fn repair(&mut self) {
        let children = self.children();
        if let Some(empty) = children.iter().position(|child| child.len == 0) {
            *self = take(&mut children[1 - empty]);
            return;
        }
        let tall = usize::from(children[0].height < children[1].height);
        let (high, low) = (children[tall].height, children[1 - tall].height);
        // A leaf goes all the way down to its neighbour, so that scraps merge.
        if high - low > low.min(1) {
            self.rotate(tall).repair();
            self.balance(1 - tall);
        }
        self.refresh();
        if high == 0 && self.len <= LEAF {
            let [left, right] = self.children();
            if let (Body::Leaf(left), Body::Leaf(right)) = (left.open(), right.open()) {
                left.append(right);
                (self.body, self.height) = (Body::Leaf(take(left)), 0);
            }
        }
    }

    /// Rotates if the child at `side` is two higher than the other.
    fn balance(&mut self, side: usize) {
        let children = self.children();
        if children[side].height == children[1 - side].height + 2 {
            let inner = children[side].children();
            if inner[side].height < inner[1 - side].height {
                children[side].rotate(1 - side).refresh();
            }
            self.rotate(side).refresh();
        }
    }

    /// Keeps the first `at` symbols and returns the rest, in O(log n).
    pub fn split_off(&mut self, at: usize) -> Self {
        let (rest_len, [forward, backward]) = (self.len - at, self.hashes);
        if rest_len == 0 {
            return Self::default();
        }
        if at == 0 {
            return take(self);
        }
        let rest;
        match self.open() {
            &mut Body::Run(symbol) => {
                (*self, rest) = (Self::run(symbol, at), Self::run(symbol, rest_len));
            }
            Body::Leaf(left) => {
                // Each part is read in one direction; the whole gives the other.
                let (key, right) = (S::key(), left.split_off(at));
                let (head, back) = (Self::hash(left, false), Self::hash(&right, true));
                let hashes = [head, key.tail(back, backward, at)];
                *self = Self::childless(at, hashes, Body::Leaf(take(left)));
                let hashes = [key.tail(head, forward, rest_len), back];
                rest = Self::childless(rest_len, hashes, Body::Leaf(right));
            }
            Body::Branch(children) => match at.checked_sub(children[0].len) {
                Some(at) => {
                    rest = children[1].split_off(at);
                    self.repair();
                }
                None => {
                    let middle = children[0].split_off(at);
                    let left = replace(&mut children[0], middle);
                    self.repair();
                    rest = replace(self, left);
                }
            },
        }
        rest
    }

    /// Lets `change` rewrite the symbols in `start..end` as a tree of their own, in O(log n).
    pub fn edit<R>(&mut self, start: usize, end: usize, change: impl FnOnce(&mut Self) -> R) -> R {
        // While the range lies in one child, nothing above it has to be cut.
        if let Body::Branch(children) = self.open() {
            let side = usize::from(end > children[0].len);
            let skipped = side * children[0].len;
            if skipped <= start {
                let result = children[side].edit(start - skipped, end - skipped, change);
                self.repair();
                return result;
            }
        }
        let right = self.split_off(end);
        let mut range = self.split_off(start);
        let result = change(&mut range);
        *self = Self::join(Self::join(take(self), range), right);
        result
    }

    /// Walks to the leaf or run that holds `index`, showing `passed` each subtree to its left with
    /// its direction. Returns that node, the index within it, and whether its body reads backwards.
    #[inline]
    fn descend(
        &self,
        mut index: usize,
        mut backwards: bool,
        mut passed: impl FnMut(&Self, bool),
    ) -> (&Self, usize, bool) {
        let mut node = self;
        loop {
            backwards ^= node.flipped;
            let Body::Branch(children) = &node.body else {
                return (node, index, backwards);
            };
            node = &children[backwards as usize];
            if index >= node.len {
                passed(node, backwards);
                index -= node.len;
                node = &children[!backwards as usize];
            }
        }
    }

    /// The hash of the first `len` symbols in the given direction of reading, in O(log n).
    pub fn prefix(&self, len: usize, backwards: bool) -> S::Value {
        let mut hash = S::lift(0);
        let (node, len, backwards) = self.descend(len, backwards, |node, backwards| {
            hash = S::mul_add(hash, node.power, node.hashes[backwards as usize]);
        });
        let rest = match &node.body {
            Body::Leaf(symbols) if backwards => Self::hash(&symbols[node.len - len..], true),
            Body::Leaf(symbols) => Self::hash(&symbols[..len], false),
            _ => Self::hash_run(*node.symbol(0), len),
        };
        S::key().concat(hash, rest, len)
    }

    /// The leaf or run that holds `index`, the index at which it starts, and whether the nodes
    /// above have it read backwards, in O(log n).
    pub fn piece(&self, index: usize) -> (&Self, usize, bool) {
        let (node, offset, backwards) = self.descend(index, false, |_, _| {});
        (node, index - offset, backwards ^ node.flipped)
    }

    /// The symbols in `start..end`, in O(log n) a piece.
    pub fn read(&self, start: usize, end: usize) -> Vec<T> {
        let mut read = Vec::with_capacity(end - start);
        while start + read.len() < end {
            let (node, skipped, backwards) = self.descend(start + read.len(), false, |_, _| {});
            let count = (node.len - skipped).min(end - start - read.len());
            match &node.body {
                Body::Leaf(symbols) if backwards => {
                    read.extend(symbols.iter().rev().skip(skipped).take(count))
                }
                Body::Leaf(symbols) => read.extend(&symbols[skipped..skipped + count]),
                _ => read.resize(read.len() + count, *node.symbol(0)),
            }
        }
        read
    }

    /// The symbol at a valid index, in O(log n).
    pub fn symbol(&self, index: usize) -> &T {
        let (node, index, backwards) = self.descend(index, false, |_, _| {});
        match &node.body {
            Body::Leaf(symbols) if backwards => &symbols[node.len - 1 - index],
            Body::Leaf(symbols) => &symbols[index],
            Body::Run(symbol) => symbol,
            Body::Branch(_) => unreachable!("the walk ends below every branch"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Body, Node, LEAF};
    use crate::{Digest, Mersenne61};
    use rand::{rngs::Xoshiro256PlusPlus, RngExt, SeedableRng};

    type Tree = Node<u8, Mersenne61>;

    /// Checks the shape of every node, and counts the leaves and runs.
    fn pieces(node: &Tree) -> usize {
        match &node.body {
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
            match round % 4 {
                0 => {
                    let len = rng
                        .random_range(0..=2 * (end - start) + 2)
                        .min(400 - twin.len());
                    tree.edit(start, end, |range| *range = Tree::run(round as u8, len));
                    twin.splice(start..end, vec![round as u8; len]);
                }
                1 => {
                    let right = tree.split_off(start);
                    pieces(&tree);
                    pieces(&right);
                    tree = Tree::join(right, tree);
                    twin.rotate_left(start);
                }
                _ => {
                    tree.edit(start, end, Tree::flip);
                    twin[start..end].reverse();
                }
            }
            assert!(pieces(&tree) <= twin.len() * 2 / 3 + 3);
            let cut = rng.random_range(0..=twin.len());
            let reversed: Digest = twin.iter().rev().take(cut).collect();
            assert_eq!(tree.prefix(cut, false), Digest::of(&twin[..cut]).value());
            assert_eq!(tree.prefix(cut, true), reversed.value());
            assert_eq!(tree.read(cut / 2, cut), twin[cut / 2..cut]);
        }
    }

    #[test]
    fn rope_leaves_fill_up_and_merge() {
        let mut tree = Tree::default();
        for len in 0..100 * LEAF {
            let at = [0, len][len / (10 * LEAF) % 2];
            tree.edit(at, at, |range| *range = Tree::run(b'a', 1));
        }
        assert_eq!(pieces(&tree), 100);
        let mut tree = Tree::build(&[0; 2 * LEAF]);
        assert_eq!(pieces(&tree), 2);
        tree.edit(0, 1, |range| *range = Tree::default());
        tree.edit(LEAF, 2 * LEAF - 1, |range| *range = Tree::default());
        assert_eq!(pieces(&tree), 1);
    }
}
