/// A whole rolling hash modulo 10^9+7 and 10^9+9, short enough to read and change.
///
/// Use it to paste the same short file with two 30-bit primes: O(1) a hash, O(log answer) an LCP.
///
/// ```
/// let s = polyroll::PocketDoubleHash::new(b"abracadabra");
/// assert_eq!(s.get(0..4), s.get(7..11));
/// assert_eq!(s.lcp(0..11, &s, 7..11), 4);
/// assert!(s.compare(7..11, &s, 0..11).is_lt());
/// ```
///
/// # Cost
///
/// O(n) to build, and 16 bytes a letter. A plain sort of suffixes by `compare` takes O(n log² n):
/// up to seconds for 500,000 of repetitive text. A merge sort that carries LCPs is about ten times
/// as fast there, as in the solution to `suffixarray`.
///
/// # Collision bound
///
/// Two different texts of at most n bytes collide with probability at most about (n / 10^9)². An
/// LCP or a comparison makes at most 1.4 log₂ n + 5 such tests.
///
/// # Limits
///
/// It takes bytes, so give a `String` as `text.as_bytes()`. A bad range panics.
/// Hashes compare only with those of another `PocketDoubleHash` in the same
/// process, and `POLYROLL_SEED` does not fix its key. This file imports no name, so it can go below
/// any solution as it is.
#[derive(Clone, Debug)]
pub struct PocketDoubleHash {
    prefixes: Vec<[u32; 2]>,
    powers: Vec<[u32; 2]>,
}

impl PocketDoubleHash {
    const MODS: [u32; 2] = [1_000_000_007, 1_000_000_009];

    /// Hashes every prefix, in O(n).
    pub fn new(text: &[u8]) -> Self {
        use std::{collections::hash_map::RandomState, hash::BuildHasher, sync::OnceLock};
        // One key for the process, from the operating system. A base is never 0 or ±1.
        static KEY: OnceLock<RandomState> = OnceLock::new();
        let key = KEY.get_or_init(RandomState::new);
        let base = Self::MODS.map(|p| (key.hash_one(p) % (p as u64 - 3) + 2) as u32);
        let mut prefixes = vec![[0; 2]; text.len() + 1];
        let mut powers = vec![[1; 2]; text.len() + 1];
        for (i, &byte) in text.iter().enumerate() {
            // Without the 1, leading zeros would vanish.
            prefixes[i + 1] = Self::mul_add(prefixes[i], base, [byte as u32 + 1; 2]);
            powers[i + 1] = Self::mul_add(powers[i], base, [0; 2]);
        }
        Self { prefixes, powers }
    }

    /// The hash of a range, in O(1).
    #[track_caller]
    pub fn get(&self, range: std::ops::Range<usize>) -> u64 {
        let len = self.len_of(&range);
        let minus_head = [0, 1].map(|k| Self::MODS[k] - self.prefixes[range.start][k]);
        let [x, y] = Self::mul_add(minus_head, self.powers[len], self.prefixes[range.end]);
        ((x as u64) << 32) + y as u64
    }

    /// The length of the longest common prefix of `a` here and `b` in `other`, in O(log answer).
    #[track_caller]
    pub fn lcp(&self, a: std::ops::Range<usize>, other: &Self, b: std::ops::Range<usize>) -> usize {
        let limit = self.len_of(&a).min(other.len_of(&b));
        let (i, j) = (a.start, b.start);
        let same = |len| len <= limit && self.get(i..i + len) == other.get(j..j + len);
        // Find a length that is too long, then the answer's bits from the top.
        let (mut lcp, mut step) = (0, 1);
        while same(step) {
            step *= 8;
        }
        while step > 1 {
            step /= 2;
            if same(lcp + step) {
                lcp += step;
            }
        }
        lcp
    }

    /// The lexicographic order of `a` here and `b` in `other`, in O(log LCP).
    #[track_caller]
    pub fn compare(
        &self,
        mut a: std::ops::Range<usize>,
        other: &Self,
        mut b: std::ops::Range<usize>,
    ) -> std::cmp::Ordering {
        let lcp = self.lcp(a.clone(), other, b.clone());
        // The hashes of single bytes are in the order of the bytes.
        let next = a.nth(lcp).map(|i| self.get(i..i + 1));
        next.cmp(&b.nth(lcp).map(|j| other.get(j..j + 1)))
    }

    #[track_caller]
    fn len_of(&self, range: &std::ops::Range<usize>) -> usize {
        let (start, end, len) = (range.start, range.end, self.powers.len() - 1);
        assert!(start <= end && end <= len, "{range:?} is not in 0..{len}");
        end - start
    }

    fn mul_add(a: [u32; 2], b: [u32; 2], c: [u32; 2]) -> [u32; 2] {
        [0, 1].map(|k| ((a[k] as u64 * b[k] as u64 + c[k] as u64) % Self::MODS[k] as u64) as u32)
    }
}
