//! The AVL tree behind a rope. Its balance owes nothing to chance, so no input can upset it.
// snippet-internal

use crate::digest::Digest;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::mem::take;

/// The most symbols that one leaf spells out. Small under test, for deep trees on short input.
const LEAF: usize = if cfg!(test) { 3 } else { 64 };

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
        Self::childless(0, [S::lift(0); 2], Body::Leaf(Vec::new()))
    }
}

impl<T: Symbol, S: Scheme> Node<T, S> {
    fn childless(len: usize, hashes: [S::Value; 2], body: Body<T, S>) -> Self {
        let (power, height, flipped) = (S::key().powers.pow(len), 0, false);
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
            return Self::branch(Self::build(left), Self::build(right));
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
        let powers = &S::key().powers.0[0];
        let term = |sum, (symbol, &power)| S::add(sum, S::mul(S::key().symbol(symbol), power));
        symbols.iter().zip(powers).fold(S::lift(0), term)
    }

    fn hash_run(symbol: T, len: usize) -> S::Value {
        let value = S::key().symbol(symbol);
        Digest::<S> { value, len: 1 }.repeat(len).value
    }

    /// The hashes of `left` followed by `right`.
    fn joined_hashes(left: &Self, right: &Self) -> [S::Value; 2] {
        [
            S::mul_add(left.hashes[0], right.power, right.hashes[0]),
            S::mul_add(right.hashes[1], left.power, left.hashes[1]),
        ]
    }

    fn branch(left: Self, right: Self) -> Self {
        Self::over(Box::new([left, right]))
    }

    #[inline]
    fn over(children: Box<[Self; 2]>) -> Self {
        let [left, right] = &*children;
        Self {
            len: left.len + right.len,
            hashes: Self::joined_hashes(left, right),
            power: S::mul(left.power, right.power),
            height: left.height.max(right.height) + 1,
            flipped: false,
            body: Body::Branch(children),
        }
    }

    /// Reverses the symbols, in O(1).
    pub fn flip(&mut self) {
        self.hashes.reverse();
        self.flipped ^= true;
    }

    /// The body, with a pending reversal carried out.
    #[inline]
    fn open(mut self) -> Body<T, S> {
        match &mut self.body {
            Body::Leaf(symbols) if self.flipped => symbols.reverse(),
            Body::Branch(children) if self.flipped => {
                children.reverse();
                children.iter_mut().for_each(Self::flip);
            }
            _ => {}
        }
        self.body
    }

    fn children(self) -> [Self; 2] {
        match self.open() {
            Body::Branch(children) => *children,
            _ => unreachable!("only a branch is higher than another node"),
        }
    }

    /// Concatenates two trees, in O(1 + the difference of their heights).
    pub fn join(left: Self, right: Self) -> Self {
        if left.len == 0 || right.len == 0 {
            return if left.len == 0 { right } else { left };
        }
        // A leaf goes all the way down to its neighbour, so that scraps merge.
        let slack = left.height.min(right.height).min(1);
        if left.height > right.height + slack {
            let [a, b] = left.children();
            return Self::balance(a, Self::join(b, right));
        }
        if right.height > left.height + slack {
            let [b, c] = right.children();
            return Self::balance(Self::join(left, b), c);
        }
        let len = left.len + right.len;
        if len > LEAF || slack == 1 {
            return Self::branch(left, right);
        }
        let hashes = Self::joined_hashes(&left, &right);
        let (Body::Leaf(a), Body::Leaf(b)) = (left.open(), right.open()) else {
            unreachable!("a run is longer than a leaf");
        };
        Self::childless(len, hashes, Body::Leaf([a, b].concat()))
    }

    /// A branch over trees whose heights differ by at most two.
    fn balance(left: Self, right: Self) -> Self {
        let branch = Self::branch;
        if left.height > right.height + 1 {
            let [a, b] = left.children();
            if a.height >= b.height {
                return branch(a, branch(b, right));
            }
            let [b, c] = b.children();
            return branch(branch(a, b), branch(c, right));
        }
        if right.height > left.height + 1 {
            let [c, d] = right.children();
            if d.height >= c.height {
                return branch(branch(left, c), d);
            }
            let [b, c] = c.children();
            return branch(branch(left, b), branch(c, d));
        }
        branch(left, right)
    }

    /// The first `at` symbols and the rest, in O(log n).
    pub fn split(self, at: usize) -> (Self, Self) {
        let (len, [forward, backward]) = (self.len, self.hashes);
        if at == 0 {
            return (Self::default(), self);
        }
        if at == len {
            return (self, Self::default());
        }
        match self.open() {
            Body::Run(symbol) => (Self::run(symbol, at), Self::run(symbol, len - at)),
            Body::Leaf(mut left) => {
                // Each part is read in one direction; the whole gives the other.
                let (key, right) = (S::key(), left.split_off(at));
                let (head, back) = (Self::hash(&left, false), Self::hash(&right, true));
                let left_hashes = [head, key.tail(back, backward, at)];
                let right_hashes = [key.tail(head, forward, len - at), back];
                (
                    Self::childless(at, left_hashes, Body::Leaf(left)),
                    Self::childless(len - at, right_hashes, Body::Leaf(right)),
                )
            }
            Body::Branch(children) => {
                let [left, right] = *children;
                if let Some(at) = at.checked_sub(left.len) {
                    let (b, c) = right.split(at);
                    return (Self::join(left, b), c);
                }
                let (a, b) = left.split(at);
                (a, Self::join(b, right))
            }
        }
    }

    /// Lets `change` rewrite the symbols in `start..end` as a tree of their own, in O(log n).
    pub fn edit<R>(&mut self, start: usize, end: usize, change: impl FnOnce(&mut Self) -> R) -> R {
        // While the range lies in one child, nothing above it has to be cut.
        if let Body::Branch(children) = &self.body {
            let middle = children[self.flipped as usize].len;
            if end <= middle || middle <= start {
                let Body::Branch(mut children) = take(self).open() else {
                    unreachable!("it was a branch just now");
                };
                let result = match end <= middle {
                    true => children[0].edit(start, end, change),
                    false => children[1].edit(start - middle, end - middle, change),
                };
                *self = Self::rejoin(children);
                return result;
            }
        }
        let (rest, right) = take(self).split(end);
        let (left, mut range) = rest.split(start);
        let result = change(&mut range);
        *self = Self::join(Self::join(left, range), right);
        result
    }

    /// Joins two siblings, in their old box if they still make a sound branch.
    fn rejoin(children: Box<[Self; 2]>) -> Self {
        let [left, right] = &*children;
        let sound = left.height.abs_diff(right.height) < 2 && left.len.min(right.len) != 0;
        if sound && left.len + right.len > LEAF {
            return Self::over(children);
        }
        let [left, right] = *children;
        Self::join(left, right)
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
                    let (left, right) = tree.split(start);
                    pieces(&left);
                    pieces(&right);
                    tree = Tree::join(right, left);
                    twin.rotate_left(start);
                }
                _ => {
                    tree.edit(start, end, Tree::flip);
                    twin[start..end].reverse();
                }
            }
            assert!(pieces(&tree) <= twin.len() * 2 / 3 + 3);
            assert_eq!(tree.hashes[0], Digest::of(&twin).value());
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
