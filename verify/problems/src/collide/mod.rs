//! Finds two strings on which polynomial hashes with known parameters agree.
//!
//! The strings have the same length, so they collide whether `a` counts as 0, 1 or 97.

mod birthday;
#[cfg(test)]
mod tests;
mod tree;

/// The hash Σ sᵢ·baseⁿ⁻¹⁻ⁱ mod `modulus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial {
    /// Any number; only its remainder matters.
    pub base: u128,
    /// From 1 to 2^64.
    pub modulus: u128,
}

/// Why [`collide`] has no strings to give.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CollideError {
    /// This modulus is 0 or above 2^64.
    #[error("the modulus {0} is out of range: give one from 1 to 2^64 (18446744073709551616)")]
    Modulus(u128),
    /// The search gave up on this many hashes together.
    #[error(
        "found no collision of up to {MAX_LEN} letters for these {0} hashes together: \
         give fewer, with moduli of at most about 180 bits in all"
    )]
    TooStrong(usize),
}

/// Longer strings would take many seconds to find, and no problem would accept them.
const MAX_LEN: usize = 1 << 22;

/// Two different lower-case strings of one length that collide under every one of `hashes`.
///
/// The same hashes always give the same strings.
pub fn collide(hashes: &[Polynomial]) -> Result<[String; 2], CollideError> {
    if let Some(hash) = hashes.iter().find(|h| !(1..=1 << 64).contains(&h.modulus)) {
        return Err(CollideError::Modulus(hash.modulus));
    }
    // With each base below a modulus of at most 2^64, products fit in a `u128`.
    let mut hashes = hashes.to_vec();
    hashes.iter_mut().for_each(|hash| hash.base %= hash.modulus);
    hashes.sort_unstable();
    hashes.dedup();

    if birthday::suits(&hashes) {
        return Ok(birthday::compose(&hashes));
    }
    let collides = |[left, right]: &[String; 2]| hashes.iter().all(|h| h.of(left) == h.of(right));
    (0..=THUE_MORSE_ORDER)
        .map(thue_morse)
        .find(collides)
        .or_else(|| (1..=MAX_LEN.ilog2()).find_map(|order| tree::attack(&hashes, 1 << order)))
        .ok_or(CollideError::TooStrong(hashes.len()))
}

/// The order from which [`thue_morse`] collides mod 2^64 under every odd base.
pub(crate) const THUE_MORSE_ORDER: u32 = 10;

/// The Thue–Morse word of length 2^`order`, and its complement.
///
/// Their hashes differ by (B − 1)(B² − 1)(B⁴ − 1)…, where for an odd B each factor holds more
/// twos than the last.
pub(crate) fn thue_morse(order: u32) -> [String; 2] {
    [['a', 'b'], ['b', 'a']].map(|letters| {
        (0..1_usize << order)
            .map(|i| letters[i.count_ones() as usize % 2])
            .collect()
    })
}

/// The hash of each base with its modulus.
pub(crate) fn polynomials(pairs: &[(u128, u128)]) -> Vec<Polynomial> {
    let polynomial = |&(base, modulus)| Polynomial { base, modulus };
    pairs.iter().map(polynomial).collect()
}

impl Polynomial {
    fn of(self, text: &str) -> u128 {
        text.bytes().fold(0, |hash, letter| {
            (hash * self.base + u128::from(letter)) % self.modulus
        })
    }

    /// 1, base, base², …
    fn powers(self) -> impl Iterator<Item = u128> {
        std::iter::successors(Some(1 % self.modulus), move |power| {
            Some(power * self.base % self.modulus)
        })
    }
}
