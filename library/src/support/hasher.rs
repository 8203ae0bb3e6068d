//! Fast maps and sets for keys that are hashes already.

use crate::entropy::random_word;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::OnceLock;

/// A `HashMap` that is fast for digests as keys. Make one with `DigestMap::default()`.
pub type DigestMap<K, V> = HashMap<K, V, BuildDigestHasher>;

/// A `HashSet` that is fast for digests. Make one with `DigestSet::default()`.
pub type DigestSet<K> = HashSet<K, BuildDigestHasher>;

/// A `BuildHasher` that spends one multiplication per word, where the standard one runs SipHash.
///
/// It is keyed at random, because an opponent can steer the low bits of a digest: those of
/// one-symbol sequences, or of any sequence under `Fixed`, do not depend on a secret.
///
/// As with `RandomState`, each one that `default` makes has a key of its own, and a copy keeps it.
/// With one key for all, a set would list its items in the very order that crowds a smaller set.
///
/// # Upgrading
///
/// In polyroll's first release, all of them had one key. A program that needs two of them to agree
/// must now make one and copy it, or replace `BuildDigestHasher::default().hash_one(x)` with
/// [`random_u64(x)`](crate::random_u64), which is the same throughout the process.
///
/// ```
/// use polyroll::{random_u64, BuildDigestHasher};
/// use std::hash::BuildHasher;
///
/// let hasher = BuildDigestHasher::default();
/// let copy = hasher;
/// assert_eq!(hasher.hash_one("key"), copy.hash_one("key"));
/// assert_eq!(random_u64("key"), random_u64("key"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct BuildDigestHasher(DigestHasher);

/// The `Hasher` that [`BuildDigestHasher`] makes.
#[derive(Clone, Copy, Debug)]
pub struct DigestHasher {
    state: u64,
    multiplier: u64,
}

impl DigestHasher {
    /// A hasher whose key is the same throughout the process.
    #[inline]
    pub(crate) fn shared() -> Self {
        static SHARED: OnceLock<DigestHasher> = OnceLock::new();
        *SHARED.get_or_init(|| Self {
            state: random_word("map state"),
            multiplier: random_word("map multiplier"),
        })
    }
}

impl Default for BuildDigestHasher {
    #[inline]
    fn default() -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let mut hasher = DigestHasher::shared();
        hasher.write_u64(MADE.fetch_add(1, Ordering::Relaxed));
        Self(hasher)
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
            // The word has no bit to spare for its length, which tells padding from zero bytes.
            let multiplier = self.multiplier ^ (8 - chunk.len() as u64);
            self.state = folded_product(self.state ^ u64::from_le_bytes(word), multiplier);
        }
    }

    /// A digest is written as one of these. Each half is a factor, so both take one product.
    #[inline]
    fn write_u128(&mut self, both: u128) {
        let (high, low) = ((both >> 64) as u64, both as u64);
        self.state = folded_product(self.state ^ high, self.multiplier.rotate_left(32) ^ low);
    }

    #[inline]
    fn finish(&self) -> u64 {
        // A second round, since a few random multipliers spread evenly spaced keys badly.
        folded_product(self.state, 0x9e37_79b9_7f4a_7c15)
    }
}
