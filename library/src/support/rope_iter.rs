//! The symbols of a rope, one by one.

use crate::mersenne61::Mersenne61;
use crate::piece::Piece;
use crate::rope_cursor::Cursor;
use crate::rope_node::Node;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::{fmt, iter::FusedIterator, ops::Range};

/// The iterator that [`Rope::iter`](crate::Rope::iter) makes.
#[derive(Clone)]
pub struct RopeIter<'a, T = u8, S: Scheme = Mersenne61> {
    root: &'a Node<T, S>,
    indices: Range<usize>,
    /// The piece that was read last and where it starts, which saves a walk from the root.
    piece: (usize, Piece<'a, T>),
}

impl<'a, T: Symbol, S: Scheme> RopeIter<'a, T, S> {
    pub(crate) fn new(root: &'a Node<T, S>) -> Self {
        Self {
            root,
            indices: 0..root.len,
            piece: (0, Piece::Forward(&[])),
        }
    }

    #[inline]
    fn read(&mut self, index: usize) -> &'a T {
        let (start, piece) = self.piece;
        if !(start..start + piece.len()).contains(&index) {
            self.piece = Cursor::forward(self.root).find_piece(index);
        }
        let (start, piece) = self.piece;
        piece.symbol(index - start)
    }
}

impl<'a, T: Symbol, S: Scheme> Iterator for RopeIter<'a, T, S> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<&'a T> {
        let index = self.indices.nth(skipped)?;
        Some(self.read(index))
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<&'a T> {
        self.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T: Symbol, S: Scheme> DoubleEndedIterator for RopeIter<'_, T, S> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.nth_back(0)
    }

    fn nth_back(&mut self, skipped: usize) -> Option<Self::Item> {
        let index = self.indices.nth_back(skipped)?;
        Some(self.read(index))
    }
}

impl<T: Symbol, S: Scheme> ExactSizeIterator for RopeIter<'_, T, S> {}
impl<T: Symbol, S: Scheme> FusedIterator for RopeIter<'_, T, S> {}

impl<T: Symbol, S: Scheme> fmt::Debug for RopeIter<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
