//! Reads a rope's tree without changing it, so that shared nodes stay shared.

use crate::piece::Piece;
use crate::reader::Reader;
use crate::rope_node::{Body, Node};
use crate::scheme::Scheme;
use crate::symbol::Symbol;

/// A node, with what the walk from the root has learnt about it.
#[derive(Clone, Copy)]
pub struct Cursor<'a, T, S: Scheme> {
    node: &'a Node<T, S>,
    /// Whether the node's symbols are read from last to first.
    reversed: bool,
    /// The number of symbols before the node, and their hash.
    start: usize,
    before: S::Value,
}

impl<'a, T: Symbol, S: Scheme> Cursor<'a, T, S> {
    /// Reads the whole tree from first to last.
    pub fn forward(root: &'a Node<T, S>) -> Self {
        Self {
            node: root,
            reversed: false,
            start: 0,
            before: S::lift(0),
        }
    }

    /// Reads the whole tree from last to first.
    pub fn backward(root: &'a Node<T, S>) -> Self {
        Self {
            reversed: true,
            ..Self::forward(root)
        }
    }

    /// The piece that holds `index`, after the index at which it starts, in O(log n).
    #[inline]
    pub fn find_piece(mut self, index: usize) -> (usize, Piece<'a, T>) {
        while let Some([first, second]) = self.halves() {
            self = if index < second.start { first } else { second };
        }
        (self.start, self.own_piece())
    }

    /// The children in reading order, if the node is a branch.
    #[inline(always)]
    fn halves(self) -> Option<[Self; 2]> {
        let Body::Branch(children) = &self.node.body else {
            return None;
        };
        let reversed = self.reversed != self.node.mirrored;
        let first = Self {
            node: &children[usize::from(reversed)],
            reversed,
            ..self
        };
        let second = Self {
            node: &children[usize::from(!reversed)],
            reversed,
            start: first.end(),
            before: first.hash_to_end(),
        };
        Some([first, second])
    }

    #[inline]
    fn own_piece(self) -> Piece<'a, T> {
        match self.reversed {
            true => self.node.piece().reversed(),
            false => self.node.piece(),
        }
    }

    #[inline]
    fn end(self) -> usize {
        self.start + self.node.len
    }

    #[inline]
    fn hash_to_end(self) -> S::Value {
        let own = self.node.hashes[usize::from(self.reversed)];
        S::mul_add(self.before, self.node.power, own)
    }
}

impl<T: Symbol, S: Scheme> Reader for Cursor<'_, T, S> {
    type Symbol = T;
    type Scheme = S;

    fn prefix(&self, end: usize) -> S::Value {
        let mut cursor = *self;
        if end == cursor.end() {
            return cursor.hash_to_end();
        }
        while end > cursor.start {
            let Some([first, second]) = cursor.halves() else {
                let rest = cursor.own_piece().part(0, end - cursor.start);
                return S::key().concat(cursor.before, rest.hash::<S>(), rest.len());
            };
            cursor = if end < second.start { first } else { second };
        }
        cursor.before
    }

    #[inline]
    fn piece(&self, index: usize) -> (usize, Piece<'_, T>) {
        self.find_piece(index)
    }

    #[inline]
    fn narrow(&mut self, start: usize, end: usize) -> Option<usize> {
        loop {
            *self = match self.halves()? {
                [first, second] if end <= second.start => first,
                [_, second] if second.start <= start => second,
                [_, second] => return Some(second.start),
            };
        }
    }
}
