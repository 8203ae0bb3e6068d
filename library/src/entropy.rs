//! The process's one secret, from which every random key is derived.
// snippet-internal

use std::collections::hash_map::{DefaultHasher, RandomState};
use std::hash::{BuildHasher, BuildHasherDefault, Hash};
use std::sync::OnceLock;

/// 64 bits that depend on the secret and on `label`, and on nothing else.
pub fn random_word(label: impl Hash) -> u64 {
    static SECRET: OnceLock<[u64; 2]> = OnceLock::new();
    let secret = SECRET.get_or_init(|| {
        let seed = std::env::var("POLYROLL_SEED").unwrap_or_default();
        match (seed.trim(), seed.trim().parse()) {
            // `RandomState` is the standard library's door to the operating system's entropy.
            ("", _) => [0, 1].map(|i| RandomState::new().hash_one(i)),
            (_, Ok(seed)) => [seed, 0],
            _ => panic!("POLYROLL_SEED={seed} is not a u64: fix it or unset it"),
        }
    });
    BuildHasherDefault::<DefaultHasher>::default().hash_one((secret, label))
}

/// A uniform residue other than 0 and ±1, which as bases would ignore position.
pub fn random_residue(label: impl Hash, modulus: u64) -> u64 {
    (0_u8..)
        .map(|attempt| random_word((&label, attempt)) >> modulus.leading_zeros())
        .find(|&residue| 1 < residue && residue < modulus - 1)
        .unwrap()
}
