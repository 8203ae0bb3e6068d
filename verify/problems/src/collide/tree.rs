//! The tree method, for moduli too large for a birthday search.
//!
//! Two strings over `a` and `b` collide when a sum of distinct powers of the base, each added or
//! subtracted, is zero. Sorting n such sums and subtracting neighbours leaves n/2 sums that are
//! about n times smaller, so 2^k powers cancel some k²/2 bits. The sums that reach zero under one
//! hash are the material for the next.

use super::Polynomial;

/// Signed sums of powers. Node `i < len` is baseⁱ; each later node is a difference of two earlier.
struct Forest {
    len: usize,
    differences: Vec<[u32; 2]>,
}

/// Two strings of at most `len` letters that collide under all `hashes`; `None` if `len` is too
/// short.
pub(super) fn attack(hashes: &[Polynomial], len: usize) -> Option<[String; 2]> {
    let mut forest = Forest {
        len,
        differences: Vec::new(),
    };
    let mut roots: Vec<u32> = (0..len as u32).collect();
    for &hash in hashes {
        let sums = forest.evaluate(hash, &roots);
        roots = forest.cancel(sums);
        if roots.is_empty() {
            return None;
        }
    }
    Some(forest.spell(roots[0]))
}

impl Forest {
    /// Each root with its value under `hash`.
    fn evaluate(&self, hash: Polynomial, roots: &[u32]) -> Vec<(u64, u32)> {
        let mut values: Vec<u64> = hash.powers().take(self.len).map(|x| x as u64).collect();
        for nodes in &self.differences {
            let [plus, minus] = nodes.map(|node| u128::from(values[node as usize]));
            values.push(((plus + hash.modulus - minus) % hash.modulus) as u64);
        }
        let with_value = |&root: &u32| (values[root as usize], root);
        roots.iter().map(with_value).collect()
    }

    /// Subtracts neighbours round after round. Gives the nodes that came to zero.
    fn cancel(&mut self, mut sums: Vec<(u64, u32)>) -> Vec<u32> {
        let mut zeros = Vec::new();
        while !sums.is_empty() {
            sums.sort_unstable();
            let (done, rest) = sums.split_at(sums.partition_point(|&(value, _)| value == 0));
            zeros.extend(done.iter().map(|&(_, node)| node));
            let subtract = |pair: &[(u64, u32)]| {
                let node = (self.len + self.differences.len()) as u32;
                self.differences.push([pair[1].1, pair[0].1]);
                (pair[1].0 - pair[0].0, node)
            };
            sums = rest.chunks_exact(2).map(subtract).collect();
        }
        zeros
    }

    /// Makes the two strings: one has `b` at the powers that `root` adds, the other where it
    /// subtracts.
    fn spell(&self, root: u32) -> [String; 2] {
        let mut sides = [vec!['a'; self.len], vec!['a'; self.len]];
        let mut highest = 0;
        let mut pending = vec![(root as usize, 0)];
        while let Some((node, side)) = pending.pop() {
            if node < self.len {
                sides[side][node] = 'b';
                highest = highest.max(node);
            } else {
                let [plus, minus] = self.differences[node - self.len];
                pending.extend([(plus as usize, side), (minus as usize, 1 - side)]);
            }
        }
        sides.map(|letters| letters[..=highest].iter().rev().collect())
    }
}
