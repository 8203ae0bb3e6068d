//! SipHash-1-3 over whole words, which is the standard library's hash without its byte buffer.
//!
//! That buffer keeps `DefaultHasher` from being inlined, and costs more than the hash itself.

use std::hash::Hasher;

/// The state after some words. Bytes are padded with zeros, so write their number first.
#[derive(Clone, Copy)]
pub struct WordSip {
    state: [u64; 4],
    words: u64,
}

impl WordSip {
    /// The state before any word.
    pub fn new([low, high]: [u64; 2]) -> Self {
        let salt = [b"somepseu", b"dorandom", b"lygenera", b"tedbytes"];
        let key = [low, high, low, high];
        let state = std::array::from_fn(|i| u64::from_be_bytes(*salt[i]) ^ key[i]);
        Self { state, words: 0 }
    }

    #[inline]
    fn round(&mut self) {
        let mix = |sum: &mut u64, other: &mut u64, bits| {
            *sum = sum.wrapping_add(*other);
            *other = other.rotate_left(bits) ^ *sum;
        };
        let [a, b, c, d] = &mut self.state;
        mix(a, b, 13);
        mix(c, d, 16);
        *a = a.rotate_left(32);
        mix(a, d, 21);
        mix(c, b, 17);
        *c = c.rotate_left(32);
    }
}

impl Hasher for WordSip {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.state[3] ^= word;
        self.round();
        self.state[0] ^= word;
        self.words += 1;
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            self.write_u64(u64::from_le_bytes(word));
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        let mut last = *self;
        last.write_u64((self.words * 8) << 56);
        last.state[2] ^= 0xff;
        (0..3).for_each(|_| last.round());
        last.state.iter().fold(0, |hash, word| hash ^ word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::hash_map::DefaultHasher;

    /// `DefaultHasher::new` is SipHash-1-3 with a key of zeros.
    #[test]
    fn matches_the_standard_library() {
        let (mut ours, mut theirs) = (WordSip::new([0; 2]), DefaultHasher::new());
        for word in (0..100_u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15)) {
            assert_eq!(ours.finish(), theirs.finish());
            ours.write(&word.to_le_bytes());
            theirs.write(&word.to_le_bytes());
        }
    }
}
