//! A window of fixed length that slides over a stream, and the digests of all windows of a text.
//!
//! Use it to hash a sliding window of a stream: O(1) a slide.
//!
//! Neither keeps a table, so they suit input that is too long to store or is read only once. If you
//! have a table already, `RollingHash::windows` is faster.
//!
//! ```
//! use polyroll::{windows, Digest, DigestSet, Window};
//!
//! let mut window = Window::new("abc");
//! window.slide_right(b'a', b'd');
//! assert_eq!(window.digest(), Digest::of("bcd"));
//!
//! let distinct: DigestSet<Digest> = windows("abababa", 3).collect();
//! assert_eq!(distinct.len(), 2);
//! ```
//!
//! # Cost
//!
//! O(k) to hash the first window of k symbols, then O(1) time a slide. O(1) space.
//!
//! # Collision bound
//!
//! A slide is exact, so errors do not build up: two different windows of length k collide with
//! probability at most ε(k), about k / 2^61 by default. A set of m windows compares m(m − 1)/2
//! pairs.
//!
//! # Limits
//!
//! A `Window` does not store its symbols. If you name the wrong one as leaving, every later digest
//! is meaningless; `deque` remembers them for you. Sliding left divides by the base, and panics
//! if that of a `Fixed` or `Wrapping` scheme has no inverse.

use crate::digest::Digest;
use crate::key::Key;
use crate::mersenne61::Mersenne61;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use std::{fmt, iter::FusedIterator};

/// The digest of a fixed number of consecutive symbols, which slides one symbol at a time.
#[derive(Clone, Copy)]
pub struct Window<S: Scheme = Mersenne61> {
    digest: Digest<S>,
    /// −base^len, which cancels a symbol just before the window.
    weight: S::Value,
    key: &'static Key<S>,
}

impl Window {
    /// Starts with the window on `symbols`, under [`Mersenne61`], in O(k).
    pub fn new<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<S: Scheme> Window<S> {
    /// Starts with the window on `symbols`, under the given scheme, in O(k).
    pub fn with_scheme<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized), scheme: S) -> Self {
        Digest::with_scheme(symbols, scheme).into()
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.digest.len
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.digest.len == 0
    }

    /// The digest of the symbols in the window, in O(1).
    pub fn digest(&self) -> Digest<S> {
        self.digest
    }

    /// Drops `leaving`, which must be the first symbol, and adds `entering` at the end, in O(1).
    ///
    /// # Panics
    ///
    /// If the window is empty.
    #[inline]
    #[track_caller]
    pub fn slide_right<T: Symbol>(&mut self, leaving: T, entering: T) {
        assert!(!self.is_empty(), "a window of length 0 cannot slide");
        self.step_right(leaving, entering);
    }

    /// Drops `leaving`, which must be the last symbol, and adds `entering` at the front, in O(1).
    ///
    /// # Panics
    ///
    /// If the window is empty, or if the base of a `Fixed` or `Wrapping` scheme has no inverse.
    ///
    /// ```
    /// let mut window = polyroll::Window::new("bcd");
    /// window.slide_left('d', 'a');
    /// assert_eq!(window.digest(), polyroll::Digest::of("abc"));
    /// ```
    #[inline]
    #[track_caller]
    pub fn slide_left<T: Symbol>(&mut self, leaving: T, entering: T) {
        assert!(!self.is_empty(), "a window of length 0 cannot slide");
        self.step_left(leaving, entering);
    }

    #[inline]
    fn step_right<T: Symbol>(&mut self, first: T, next: T) {
        let change = self.change(first, next);
        self.digest.value = S::mul_add(self.digest.value, self.key.base(), change);
    }

    #[inline]
    #[track_caller]
    fn step_left<T: Symbol>(&mut self, last: T, previous: T) {
        let shifted = S::sub(self.digest.value, self.change(previous, last));
        self.digest.value = S::mul(shifted, S::inverse_key().base());
    }

    /// What a step to the right adds. It does not wait for the step before it.
    #[inline]
    fn change<T: Symbol>(&self, first: T, next: T) -> S::Value {
        S::mul_add(self.key.symbol(first), self.weight, self.key.symbol(next))
    }
}

/// Starts with the window on a sequence whose digest is known, in O(1).
impl<S: Scheme> From<Digest<S>> for Window<S> {
    fn from(digest: Digest<S>) -> Self {
        let key = S::key();
        let weight = S::sub(S::lift(0), key.pow(digest.len));
        Self {
            digest,
            weight,
            key,
        }
    }
}

impl<S: Scheme> fmt::Debug for Window<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Window").field(&self.digest).finish()
    }
}

/// The digests of all windows of `len` symbols, from left to right, under [`Mersenne61`], in O(1)
/// each after the first.
///
/// A text of n symbols has n + 1 − `len` windows: none if it is too short, and n + 1 empty ones
/// if `len` is 0. For another scheme, use [`Windows::with_scheme`].
pub fn windows<T: Symbol>(symbols: &(impl AsRef<[T]> + ?Sized), len: usize) -> Windows<'_, T> {
    Windows::with_scheme(symbols, len, Mersenne61)
}

/// The iterator that [`windows`] makes. Running it backwards slides left.
#[derive(Clone, Debug)]
pub struct Windows<'a, T = u8, S: Scheme = Mersenne61> {
    symbols: &'a [T],
    starts: std::ops::Range<usize>,
    /// The window at the first of `starts`, if there is one.
    front: Window<S>,
    /// The window that `next_back` gave last.
    back: Option<Window<S>>,
}

impl<'a, T: Symbol, S: Scheme> Windows<'a, T, S> {
    /// As [`windows`], under the given scheme, in O(`len`).
    ///
    /// ```
    /// use polyroll::{Fixed, Windows};
    /// let digests = Windows::with_scheme(&[1, 2, 3, 4, 5], 3, Fixed::<10, 97>);
    /// assert!(digests.map(|digest| digest.value()).eq([26, 40, 54]));
    /// ```
    pub fn with_scheme(symbols: &'a (impl AsRef<[T]> + ?Sized), len: usize, scheme: S) -> Self {
        let symbols = symbols.as_ref();
        Self {
            symbols,
            starts: 0..(symbols.len() + 1).saturating_sub(len),
            front: Window::with_scheme(symbols.get(..len).unwrap_or_default(), scheme),
            back: None,
        }
    }
}

impl<T: Symbol, S: Scheme> Iterator for Windows<'_, T, S> {
    type Item = Digest<S>;

    #[inline]
    fn next(&mut self) -> Option<Digest<S>> {
        let (start, digest) = (self.starts.next()?, self.front.digest);
        if let Some(&next) = self.symbols.get(start + digest.len) {
            self.front.step_right(self.symbols[start], next);
        }
        Some(digest)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.starts.size_hint()
    }
}

impl<T: Symbol, S: Scheme> DoubleEndedIterator for Windows<'_, T, S> {
    #[track_caller]
    fn next_back(&mut self) -> Option<Digest<S>> {
        let rest = &self.symbols[self.starts.next_back()?..];
        match &mut self.back {
            Some(back) => back.step_left(rest[back.len()], rest[0]),
            None => self.back = Some(Window::with_scheme(rest, S::default())),
        }
        self.back.map(|back| back.digest)
    }
}

impl<T: Symbol, S: Scheme> ExactSizeIterator for Windows<'_, T, S> {}
impl<T: Symbol, S: Scheme> FusedIterator for Windows<'_, T, S> {}
