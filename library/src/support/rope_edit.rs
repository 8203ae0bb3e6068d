//! The edits of a rope's tree, made of cuts and joins.

use crate::rope_node::Node;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::mem::{replace, take};

/// Lengths must stay within `usize`, and ranges must be valid.
impl<T: Symbol, S: Scheme> Node<T, S> {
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
            let [kept, _, rest] = self.hashed_piece().cut(at, at);
            let (kept, rest) = (Self::childless([kept]), Self::childless([rest]));
            *self = kept;
            return rest;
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
        if self.height == 0 {
            return self.edit_piece(start, end, change);
        }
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

    /// As `edit`, in a node without children. It makes no nodes of parts that stay in one leaf.
    fn edit_piece<R>(
        &mut self,
        start: usize,
        end: usize,
        change: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let [before, range, after] = self.hashed_piece().cut(start, end);
        let mut range = Self::childless([range]);
        let result = change(&mut range);
        *self =
            if range.height == 0 && self.len - (end - start) + range.len <= Self::leaf_capacity() {
                Self::childless([before, range.hashed_piece(), after])
            } else {
                let (before, after) = (Self::childless([before]), Self::childless([after]));
                Self::join(Self::join(before, range), after)
            };
        result
    }
}

#[cfg(test)]
pub mod tests {
    use crate::rope_node::{Body, Node};
    use crate::{reader::Reader, rope_cursor::Cursor, Digest, Mersenne61};
    use rand::{rngs::Xoshiro256PlusPlus, RngExt, SeedableRng};
    use std::cell::Cell;

    type Tree = Node<u8, Mersenne61>;

    const LEAF: usize = 3;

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

    /// Rotations can leave two scraps unmerged.
    #[test]
    fn rope_leaf_takes_in_a_tiny_branch() {
        let scraps = Tree {
            height: 1,
            body: Body::Branch([Tree::run(1, 1), Tree::run(2, 1)].into()),
            ..Tree::build(&[1, 2])
        };
        let mut tree = Tree::run(3, 1);
        tree.splice(0, 0, scraps);
        assert_eq!(tree.hashes, Tree::build(&[1, 2, 3]).hashes);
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
