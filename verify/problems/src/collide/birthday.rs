//! The birthday search, for small moduli, and its composition for several of them.

use std::collections::HashMap;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::Polynomial;

/// Larger moduli are too slow, since a search takes about √modulus tries.
const MAX_MODULUS: u128 = 1 << 36;

/// Each hash makes the strings some 32 times longer; past this, the tree method gives shorter ones.
const MAX_HASHES: usize = 3;

pub(super) fn suits(hashes: &[Polynomial]) -> bool {
    hashes.len() <= MAX_HASHES && hashes.iter().all(|hash| hash.modulus <= MAX_MODULUS)
}

/// Breaks the hashes in turn. The two words that collide under one are the alphabet for the
/// next, so whatever is spelt with them still collides under all the earlier ones.
pub(super) fn compose(hashes: &[Polynomial]) -> [String; 2] {
    let mut alphabet: Vec<String> = ('a'..='z').map(String::from).collect();
    for &hash in hashes {
        alphabet = search(hash, &alphabet).into();
    }
    [alphabet[0].clone(), alphabet[1].clone()]
}

/// Draws sentences over `alphabet`, whose words have one length, until two have the same hash.
fn search(hash: Polynomial, alphabet: &[String]) -> [String; 2] {
    let values: Vec<u128> = alphabet.iter().map(|word| hash.of(word)).collect();
    let shift = hash.powers().nth(alphabet[0].len()).expect("endless");

    // With more sentences than hash values, collisions exist whatever the base.
    let radix = alphabet.len() as u64;
    let len = (2 * hash.modulus).ilog(radix.into()) + 1;
    let words = |sentence: u64| (0..len).map(move |i| (sentence / radix.pow(i) % radix) as usize);

    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut seen = HashMap::new();
    loop {
        let sentence = rng.random_range(0..radix.pow(len));
        let value = words(sentence).fold(0, |sum, i| (sum * shift + values[i]) % hash.modulus);
        let first = *seen.entry(value).or_insert(sentence);
        if first != sentence {
            return [first, sentence].map(|s| words(s).map(|i| alphabet[i].as_str()).collect());
        }
    }
}
