//! Fast maps and sets for keys that are hashes already.

use crate::entropy::random_word;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hasher};
use std::sync::OnceLock;

/// A `HashMap` that is fast for digests as keys. Make one with `DigestMap::default()`.
pub type DigestMap<K, V> = HashMap<K, V, BuildDigestHasher>;

/// A `HashSet` that is fast for digests. Make one with `DigestSet::default()`.
pub type DigestSet<K> = HashSet<K, BuildDigestHasher>;

/// A `BuildHasher` that spends one multiplication per word, where the standard one runs SipHash.
///
/// It is keyed at random, because an opponent can steer the low bits of a digest: those of
/// one-symbol sequences, or of any sequence under `Fixed`, do not depend on a secret.
#[derive(Clone, Copy, Debug)]
pub struct BuildDigestHasher(DigestHasher);

/// The `Hasher` that [`BuildDigestHasher`] makes.
#[derive(Clone, Copy, Debug)]
pub struct DigestHasher {
    state: u64,
    multiplier: u64,
}

impl Default for BuildDigestHasher {
    fn default() -> Self {
        static START: OnceLock<DigestHasher> = OnceLock::new();
        Self(*START.get_or_init(|| DigestHasher {
            state: random_word("map state"),
            multiplier: random_word("map multiplier"),
        }))
    }
}

impl BuildHasher for BuildDigestHasher {
    type Hasher = DigestHasher;

    #[inline]
    fn build_hasher(&self) -> DigestHasher {
        self.0
    }
}

/// Both halves of the product, so that every input bit reaches every output bit.
#[inline]
fn folded_product(a: u64, b: u64) -> u64 {
    let wide = a as u128 * b as u128;
    wide as u64 ^ (wide >> 64) as u64
}

impl Hasher for DigestHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            self.state = folded_product(self.state ^ u64::from_le_bytes(word), self.multiplier);
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        // A second round, since a few random multipliers spread evenly spaced keys badly.
        folded_product(self.state, 0x9e37_79b9_7f4a_7c15)
    }
}
