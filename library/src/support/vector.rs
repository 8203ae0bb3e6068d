//! The `Mersenne61` hash of a byte string, by AVX2 where the processor has it, and a cache hint.
//!
//! A block's hash is the dot product of its bytes with powers of the base. Each power is cut into
//! four signed 16-bit limbs, so that one instruction makes sixteen of the products. That is many
//! times faster than the portable twin, `Key::hash_symbols`, which pays for the `unsafe`.

use crate::{mersenne61::Mersenne61, scheme::Ring, symbol::Numeric};

/// The hash of `symbols`. Judges pass no `target-cpu`, so the processor is asked at run time.
#[inline]
pub fn hash<T: Numeric + 'static>(symbols: &[T]) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if std::any::TypeId::of::<T>() == std::any::TypeId::of::<u8>()
        && symbols.len() >= 32
        && std::is_x86_feature_detected!("avx2")
    {
        // SAFETY: `T` is `u8`, and the processor has AVX2.
        return unsafe { avx2::hash(&*(symbols as *const [T] as *const [u8])) };
    }
    Mersenne61::key().hash_symbols(symbols)
}

/// Asks for the memory 2 KiB past `item`, which a scan will soon need. Left to the processor's own
/// guesses, a scan of a table's windows takes up to four times as long.
#[inline]
pub fn prefetch_ahead<T>(item: &T) {
    let _ahead = (item as *const T).cast::<i8>().wrapping_add(2048);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it faults on no address.
    unsafe {
        std::arch::x86_64::_mm_prefetch(_ahead, std::arch::x86_64::_MM_HINT_T0);
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use crate::mersenne61::{Mersenne61, MODULUS};
    use crate::scheme::Ring;
    use std::{arch::x86_64::*, mem::transmute, sync::OnceLock};

    /// A 32-bit lane sums two products for each 16 bytes: 2 · 64 · 256 · 2^15 = 2^30 in a block.
    const BLOCK: usize = 1024;

    /// The four limbs of the weights of 16 neighbouring bytes.
    #[derive(Clone, Copy)]
    #[repr(align(32))]
    struct Weights([[i16; 16]; 4]);

    fn block_weights() -> [Weights; BLOCK / 16] {
        let mut table = [Weights([[0; 16]; 4]); BLOCK / 16];
        for i in 0..BLOCK {
            let mut rest = Mersenne61::key().pow(BLOCK - 1 - i) as i64;
            for limbs in &mut table[i / 16].0 {
                limbs[i % 16] = rest as i16;
                rest = (rest - rest as i16 as i64) >> 16;
            }
        }
        table
    }

    /// # Safety
    ///
    /// The processor must have AVX2.
    #[target_feature(enable = "avx2")]
    pub unsafe fn hash(bytes: &[u8]) -> u64 {
        static TABLE: OnceLock<[Weights; BLOCK / 16]> = OnceLock::new();
        let (table, key) = (TABLE.get_or_init(block_weights), Mersenne61::key());
        let (head, body) = bytes.split_at(bytes.len() % 16);
        let mut hash = key.hash_symbols(head);
        for block in body.chunks(BLOCK) {
            let weights = &table[(BLOCK - block.len()) / 16..];
            // SAFETY: the caller vouches for AVX2, each load reads one 16-byte chunk, and the
            // transmutes are between arrays of integers of one size.
            let lanes = unsafe {
                let mut sums = [_mm256_setzero_si256(); 4];
                for (chunk, weights) in block.chunks_exact(16).zip(weights) {
                    let wide = _mm256_cvtepu8_epi16(_mm_loadu_si128(chunk.as_ptr().cast()));
                    let symbols = _mm256_add_epi16(wide, _mm256_set1_epi16(1));
                    let limbs = transmute::<[[i16; 16]; 4], [__m256i; 4]>(weights.0);
                    for (sum, limb) in sums.iter_mut().zip(limbs) {
                        *sum = _mm256_add_epi32(*sum, _mm256_madd_epi16(symbols, limb));
                    }
                }
                transmute::<[__m256i; 4], [[i32; 8]; 4]>(sums)
            };
            // The true sum of byte times power, so not negative, and below 2^80.
            let total = lanes.iter().rev().fold(0, |total, limb| {
                (total << 16) + limb.iter().map(|&lane| lane as i64).sum::<i64>() as i128
            });
            let reduced = Mersenne61::add((total >> 61) as u64, total as u64 & MODULUS);
            hash = key.concat(hash, reduced, block.len());
        }
        hash
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{rngs::Xoshiro256PlusPlus, RngExt, SeedableRng};

    #[test]
    fn agrees_with_the_portable_twin_on_every_length() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let random: Vec<u8> = (0..2200).map(|_| rng.random()).collect();
        for text in [random, vec![0; 2200], vec![0xff; 2200]] {
            for len in 0..=2100 {
                let bytes = &text[len % 33..][..len];
                let portable = Mersenne61::key().hash_symbols(bytes);
                assert_eq!(hash(bytes), portable, "length {len}");
            }
        }
    }
}
