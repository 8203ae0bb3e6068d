//! The hash of one sequence, as a value to compare, join, repeat and use as a key.
//!
//! Use it to join or repeat hashes, or key a map by them: O(1) a join.
//!
//! Every sequence structure gives the same [`Digest`] for the same symbols, so they all mix. The
//! empty one is `Digest::new()`, or `Digest::<S>::default()` under a scheme `S`. With that and `+`
//! it is a monoid for a segment tree.
//!
//! ```
//! use polyroll::{Digest, DigestMap};
//!
//! let (ab, c) = (Digest::of("ab"), Digest::of("c"));
//! assert_eq!(Digest::new() + ab + c, Digest::of("abc"));
//! assert_eq!((ab + c).strip_prefix(ab), c);
//! assert_eq!(ab.repeat(1_000_000).len(), 2_000_000);
//!
//! let mut counts = DigestMap::default();
//! for word in ["to", "be", "or", "not", "to", "be"] {
//!     *counts.entry(Digest::of(word)).or_insert(0) += 1;
//! }
//! assert_eq!(counts[&Digest::of("be")], 2);
//! ```
//!
//! # Cost
//!
//! O(n) to hash n symbols, O(log k) to repeat k times, and O(1) for all else.
//!
//! # Collision bound
//!
//! Digests of different lengths are never equal. Those of two different sequences of length n are
//! equal with probability at most the scheme's ε(n): about n / 2^61 by default. That is 4·10⁻⁷
//! at 10^12 symbols and 0.43 at 10^18, so give long repeats the scheme `Mersenne127`.
//!
//! # Limits
//!
//! A length must fit in `usize`; past that, operations panic. Under a random scheme a digest means
//! nothing outside the process that made it, and the order of digests changes from run to run.
// snippet-needs: hasher

use crate::bounds::check_index;
use crate::mersenne61::Mersenne61;
use crate::scheme::{is_pair_less, write_pair, Scheme};
use crate::symbol::{Numeric, Symbol};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::iter::Sum;
use std::ops::{Add, AddAssign};

/// The hash and length of a sequence. The default is the empty sequence.
///
/// Its order is arbitrary: good for a `BTreeMap` or for sorting out duplicates, but not
/// lexicographic. For that, compare [`Slice`](crate::Slice)s. Schemes do not mix:
///
/// ```compile_fail,E0308
/// use polyroll::{Digest, DoubleMod};
/// let _ = Digest::of("a") == Digest::with_scheme("a", DoubleMod);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digest<S: Scheme = Mersenne61> {
    pub(crate) value: S::Value,
    pub(crate) len: usize,
}

impl Digest {
    /// The digest of the empty sequence under [`Mersenne61`], in O(1).
    ///
    /// ```
    /// let mut flags = polyroll::Digest::new();
    /// flags.push_back(true);
    /// assert_eq!(flags, polyroll::Digest::of(&[1]));
    /// ```
    pub const fn new() -> Self {
        Self { value: 0, len: 0 }
    }

    /// Hashes a string (by byte), slice, array or `Vec` under [`Mersenne61`], in O(n).
    ///
    /// ```
    /// use polyroll::Digest;
    /// assert_eq!(Digest::of("a"), Digest::of(&[97_u64]));
    /// ```
    #[inline]
    pub fn of<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<S: Scheme> Digest<S> {
    /// Hashes a sequence under the given scheme, in O(n).
    ///
    /// ```
    /// use polyroll::{Digest, Fixed};
    /// assert_eq!(Digest::with_scheme(&[4, 2], Fixed::<10, 97>).value(), 42);
    /// ```
    #[inline]
    pub fn with_scheme<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        let symbols = symbols.as_ref();
        let (value, len) = (S::hash_all(symbols), symbols.len());
        Self { value, len }
    }

    /// The hash as an integer, in O(1): a `u64`, or a `u128` under `Mersenne61x2` and
    /// `Mersenne127`.
    ///
    /// Under a random scheme it tells lengths and leading zeros apart by itself.
    pub fn value(&self) -> S::Value {
        self.value
    }

    /// The length of the sequence, in O(1).
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the sequence is empty, in O(1).
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds a symbol at the end, in O(1).
    ///
    /// ```
    /// use polyroll::Digest;
    /// let mut digest = Digest::of("b");
    /// digest.push_back('c');
    /// digest.push_front(b'a');
    /// assert_eq!(digest, Digest::of("abc"));
    /// ```
    #[inline]
    #[track_caller]
    pub fn push_back(&mut self, symbol: impl Symbol) {
        self.len = joined_len(self.len, 1);
        self.value = S::key().append(self.value, symbol);
    }

    /// Adds a symbol at the front, in O(1).
    #[inline]
    #[track_caller]
    pub fn push_front(&mut self, symbol: impl Symbol) {
        let value = S::key().symbol(symbol);
        *self = Self { value, len: 1 } + *self;
    }

    /// The digest with the symbol at `index` changed from `old` to `new`, in O(1).
    ///
    /// A hash cannot check that `old` is there; if it is not, the result is meaningless. To leave
    /// a place out of a comparison, put one symbol there on both sides.
    ///
    /// # Panics
    ///
    /// If the index is out of bounds.
    ///
    /// ```
    /// use polyroll::Digest;
    /// assert_eq!(Digest::of("cold").replace(2, 'l', 'r'), Digest::of("cord"));
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn replace(self, index: usize, old: impl Symbol, new: impl Symbol) -> Self {
        check_index(index, self.len);
        let key = S::key();
        let value = key.concat(key.change(old, new), self.value, self.len - 1 - index);
        Self { value, ..self }
    }

    /// The digest of what follows `prefix`, in O(1).
    ///
    /// The sequence must start with `prefix`. A hash cannot check that; if it does not, the
    /// result is meaningless.
    ///
    /// # Panics
    ///
    /// If `prefix` is the longer one.
    ///
    /// ```
    /// use polyroll::Digest;
    /// assert_eq!(Digest::of("unhappy").strip_prefix(Digest::of("un")), Digest::of("happy"));
    /// ```
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn strip_prefix(self, prefix: Self) -> Self {
        let len = stripped_len(self.len, prefix.len);
        let value = S::key().tail(prefix.value, self.value, len);
        Self { value, len }
    }

    /// The digest of what precedes `suffix`, in O(1). The sequence must end with `suffix`.
    ///
    /// # Panics
    ///
    /// If `suffix` is the longer one, or if the base of a `Fixed` or `Wrapping` scheme has no
    /// inverse.
    ///
    /// ```
    /// use polyroll::Digest;
    /// assert_eq!(Digest::of("hashing").strip_suffix(Digest::of("ing")), Digest::of("hash"));
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn strip_suffix(self, suffix: Self) -> Self {
        let len = stripped_len(self.len, suffix.len);
        let shifted = S::sub(self.value, suffix.value);
        let value = S::mul(shifted, S::inverse_key().pow(suffix.len));
        Self { value, len }
    }

    /// The digest of `count` copies of the sequence, in O(log count).
    ///
    /// The collision bound grows with the length, and an opponent can reach it. Under `Mersenne61`
    /// a fixed pair of 7.7·10^17 symbols collides for a third of all keys, and from 2.3·10^18 (10^9
    /// under `DoubleMod`) the bound is **void**. Past about 10^12 symbols, use
    /// [`Mersenne127`](crate::Mersenne127), which is safe at every length.
    ///
    /// # Panics
    ///
    /// If the length overflows `usize`.
    ///
    /// ```
    /// use polyroll::Digest;
    /// assert_eq!(Digest::of("ab").repeat(3), Digest::of("ababab"));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn repeat(self, count: usize) -> Self {
        assert!(
            self.len.checked_mul(count).is_some(),
            "length {} repeated {count} times overflows usize",
            self.len
        );
        let bits = usize::BITS - count.leading_zeros();
        (0..bits)
            .rev()
            .fold(Self::default(), |half, bit| match count >> bit & 1 {
                0 => half + half,
                _ => half + half + self,
            })
    }
}

#[inline]
#[track_caller]
fn joined_len(left: usize, right: usize) -> usize {
    let Some(len) = left.checked_add(right) else {
        refuse_join(left, right);
    };
    len
}

#[inline]
#[track_caller]
fn stripped_len(whole: usize, part: usize) -> usize {
    if part > whole {
        refuse_strip(whole, part);
    }
    whole - part
}

#[cold]
#[track_caller]
fn refuse_join(left: usize, right: usize) -> ! {
    panic!("length {left} plus length {right} overflows usize")
}

#[cold]
#[track_caller]
fn refuse_strip(whole: usize, part: usize) -> ! {
    panic!("cannot strip {part} symbols from a digest of length {whole}")
}

impl<S: Scheme> Ord for Digest<S> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.value, self.len).cmp(&(other.value, other.len))
    }
}

impl<S: Scheme> PartialOrd for Digest<S> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn lt(&self, other: &Self) -> bool {
        let pair = |digest: &Self| (digest.value, digest.len as u64);
        is_pair_less(pair(self), pair(other))
    }
}

impl<S: Scheme> Hash for Digest<S> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        write_pair(self.value, self.len as u64, state);
    }
}

/// Concatenation, in O(1). Panics if the length overflows `usize`.
impl<S: Scheme> Add for Digest<S> {
    type Output = Self;

    #[inline(always)]
    #[track_caller]
    fn add(self, right: Self) -> Self {
        let len = joined_len(self.len, right.len);
        let value = S::key().concat(self.value, right.value, right.len);
        Self { value, len }
    }
}

impl<S: Scheme> AddAssign for Digest<S> {
    #[inline]
    #[track_caller]
    fn add_assign(&mut self, right: Self) {
        *self = *self + right;
    }
}

/// Concatenates digests, or references to them, in O(1) each.
///
/// Panics if the length overflows `usize`. `Iterator::sum` does not pass its caller on, so that
/// panic names a line of the standard library; `Digest::sum(digests)` and `+` name yours.
impl<S: Scheme> Sum for Digest<S> {
    #[track_caller]
    fn sum<I: Iterator<Item = Self>>(digests: I) -> Self {
        // Not `fold`, whose closure would take the blame for an overflow.
        let mut joined = Self::default();
        for digest in digests {
            joined += digest;
        }
        joined
    }
}

impl<'a, S: Scheme> Sum<&'a Self> for Digest<S> {
    #[track_caller]
    fn sum<I: Iterator<Item = &'a Self>>(digests: I) -> Self {
        Self::sum(digests.copied())
    }
}

/// Appends symbols, or references to them, in O(1) each. Panics if the length overflows `usize`.
impl<T: Numeric, S: Scheme> Extend<T> for Digest<S> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        let key = S::key();
        for symbol in symbols {
            self.len = joined_len(self.len, 1);
            self.value = key.append(self.value, symbol);
        }
    }
}

/// Hashes symbols, or references to them, in O(1) each.
impl<T: Numeric, S: Scheme> FromIterator<T> for Digest<S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        let mut digest = Self::default();
        digest.extend(symbols);
        digest
    }
}
