//! A list that only grows, and is indexed by 32 bits.

use std::ops::Index;

/// The items in a chunk.
const CHUNK: usize = 1 << 14;

/// It grows by a chunk at a time. A `Vec` would reserve up to three times what it holds while it
/// doubles, and some judges count reserved memory.
#[derive(Clone)]
pub struct Arena<T> {
    chunks: Vec<Vec<T>>,
    len: u32,
}

impl<T> Arena<T> {
    /// An empty list. Its first chunk starts small, since a program may make many lists.
    pub fn new() -> Self {
        let chunks = vec![Vec::new()];
        Self { chunks, len: 0 }
    }

    /// The number of items, which is the index of the next.
    pub fn len(&self) -> u32 {
        self.len
    }

    /// Adds an item, and returns its index.
    #[inline]
    pub fn push(&mut self, item: T) -> u32 {
        let (index, chunk) = (self.len, self.len as usize / CHUNK);
        self.len = index.checked_add(1).expect("more than 2^32 nodes");
        if chunk == self.chunks.len() {
            self.chunks.push(Vec::with_capacity(CHUNK));
        }
        self.chunks[chunk].push(item);
        index
    }
}

impl<T> Index<u32> for Arena<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        &self.chunks[index as usize / CHUNK][index as usize % CHUNK]
    }
}
