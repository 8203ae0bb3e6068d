//! The process's one secret, from which every random key is derived.

use std::{collections::hash_map::*, env, hash::*, sync::OnceLock};

/// 64 bits that depend on the secret and on `label`, and on nothing else.
pub fn random_word(label: impl Hash) -> u64 {
    static SECRET: OnceLock<[u64; 2]> = OnceLock::new();
    let draw = || match env::var("POLYROLL_SEED").unwrap_or_default().trim() {
        // `RandomState` is the standard library's door to the operating system's entropy.
        "" => [0, 1].map(|i| RandomState::new().hash_one(i)),
        seed => [seed.parse().expect("POLYROLL_SEED must be a u64"), 0],
    };
    let mut hasher = DefaultHasher::new();
    (SECRET.get_or_init(draw), label).hash(&mut hasher);
    hasher.finish()
}

/// A residue modulo `p` other than 0 and ±1, which as bases would ignore position.
///
/// It is uniform to within 2^−59 for 2^61 − 1, which nearly divides 2^64, and 2^−34 for 30 bits.
pub fn random_residue(label: impl Hash, p: u64) -> u64 {
    random_word(label) % (p - 3) + 2
}

#[cfg(test)]
mod tests {
    use super::random_residue;
    use std::collections::BTreeSet;

    #[test]
    fn residues_are_all_but_zero_and_plus_or_minus_one() {
        let seen = BTreeSet::from_iter((0..1000).map(|label| random_residue(label, 11)));
        assert_eq!(seen, (2..=9).collect());
    }
}
