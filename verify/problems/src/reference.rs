//! Hash-free building blocks for the answers.

use std::collections::BTreeMap;

/// A text's suffixes in order, with the common prefix of each neighbouring pair.
pub(super) struct Suffixes {
    pub order: Vec<usize>,
    /// `common[i]` is for `order[i]` and `order[i + 1]`.
    pub common: Vec<usize>,
}

impl Suffixes {
    pub fn new(text: &str) -> Self {
        let order = ac_library::suffix_array(text);
        let common = ac_library::lcp_array(text, &order);
        Self { order, common }
    }

    /// Splits the suffixes into groups that share their first `len` letters.
    pub fn groups(&self, len: usize) -> impl Iterator<Item = &[usize]> {
        let mut rest = &self.order[..];
        let runs = self.common.split(move |&common| common < len);
        runs.map_while(move |links| rest.split_off(..=links.len()))
    }
}

/// The length of the longest common prefix, by direct comparison.
pub(super) fn common_prefix(left: &[u8], right: &[u8]) -> usize {
    // Whole blocks go through memcmp, which is what makes this fast enough at full size.
    let mut done = 0;
    for block in [2048, 64, 1] {
        let blocks = left[done..].chunks_exact(block);
        let pairs = blocks.zip(right[done..].chunks_exact(block));
        done += block * pairs.take_while(|(left, right)| left == right).count();
    }
    done
}

/// Numbers things from 0 in order of first appearance, giving equal things one number.
pub(super) struct Numbering<T>(BTreeMap<T, usize>);

impl<T: Ord> Numbering<T> {
    pub fn new() -> Self {
        Self(BTreeMap::new())
    }

    pub fn number(&mut self, thing: T) -> usize {
        let next = self.count();
        *self.0.entry(thing).or_insert(next)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

/// The number that a new [`Numbering`] gives to each thing.
pub(super) fn numbered<T: Ord>(things: impl IntoIterator<Item = T>) -> Vec<usize> {
    let mut numbering = Numbering::new();
    Vec::from_iter(things.into_iter().map(|thing| numbering.number(thing)))
}

#[test]
fn common_prefix_around_every_block_size() {
    let plain = vec![b'a'; 4200];
    for len in [0, 1, 63, 64, 65, 2047, 2048, 2049, 2112, 4096, 4199] {
        let mut flawed = plain.clone();
        flawed[len] = b'b';
        assert_eq!(common_prefix(&plain, &flawed), len);
        assert_eq!(common_prefix(&plain[..len], &plain), len);
        assert_eq!(common_prefix(&plain, &plain[..len]), len);
    }
}
