//! A sequence to cut, join, repeat, reverse and copy, with range digests, LCP and order.
//!
//! Use it to insert, cut, reverse, fill, repeat or keep old versions: O(log n).
//!
//! It is an AVL tree over short pieces, and copies share its nodes. No input unbalances it, and its
//! depth stays below 1.45·log₂ n, so the stack is safe. The empty one is `Rope::empty()`, or
//! `Rope::<T, S>::default()` under a scheme `S`.
//!
//! ```
//! use polyroll::{Digest, Rope};
//!
//! let mut rope = Rope::new("hello world");
//! let before = rope.clone();
//! rope.reverse(6..);
//! rope.fill(..2, b'l');
//! rope.insert(5, b',');
//! assert_eq!(rope.digest(), Digest::of("llllo, dlrow"));
//! assert!(before < rope);
//!
//! let tail = rope.split_off(7);
//! assert_eq!((tail + rope).get(..6), Digest::of("dlrowl"));
//!
//! let long = Rope::new("ab").repeat(500_000_000);
//! assert_eq!(long.slice(..).lcp(long.slice(2..)), long.len() - 2);
//! ```
//!
//! # Cost
//!
//! O(n) to build, O(1) to clone, O(log k) to repeat k times. O(log n) for every edit, join, digest
//! and palindrome test, apart from freeing the pieces that an edit discards, which their creation
//! has paid for. O(log n · log answer) for an LCP or a comparison, and O(log n) between versions of
//! one rope that are cut in the same places.
//!
//! A filled range takes O(1) space, and other text a few bytes a symbol. A kept version costs the paths
//! and leaves that its edit copies. Among 10^5 symbols, that is 1.6 kB of bytes, 1.9 kB of `char` or
//! 2.3 kB of `u64` for an edit of one symbol, and three times as much for a reversal. So 2·10^5
//! versions take over 300 MiB: for point updates, use `persistent`, which takes 60.
//!
//! # Collision bound
//!
//! Digests depend on the symbols alone, not on the tree. Two different ranges of length n collide,
//! or one passes for a palindrome, with probability at most ε(n): about n / 2^61 by default. An
//! LCP or a comparison tests unequal prefixes at most once on each level of either tree, and a few
//! times besides. With ropes of up to n symbols, it fails with at most (3·log₂ n + 5)·ε(n).
//!
//! # Limits
//!
//! A length must be below `usize::MAX`; past that, operations panic. The default scheme's bound is
//! 4·10⁻⁷ at 10^12 symbols and void near 10^18, so give longer ropes `Mersenne127`. A `&str` is
//! indexed and reversed by byte.
// snippet-needs: rope_edit

use crate::bounds::{check_index, resolve};
use crate::digest::Digest;
use crate::mersenne61::Mersenne61;
use crate::reader::{Reader, Side};
use crate::rope_cursor::Cursor;
use crate::rope_iter::RopeIter;
use crate::rope_node::Node;
use crate::scheme::Scheme;
use crate::symbol::Symbol;
use crate::view::{Sequence, View};
use std::hash::{Hash, Hasher};
use std::ops::{Add, AddAssign, Index, RangeBounds};
use std::{cmp::Ordering, fmt, iter::Sum, mem};

/// A sequence that can be edited anywhere, and cloned in O(1). Ropes order lexicographically.
///
/// `==` confirms equal digests by reading the symbols, in O(n), except between clones. From 2^32
/// symbols on, it compares seven prefixes by hash instead, in O(log n), and so misses a difference
/// among the first 2^36 symbols with probability at most ε(2^36). Under `Fixed` or `Wrapping` it
/// first hashes the ropes again under [`Mersenne61`], in time linear in the memory that they take.
/// To compare in O(1) always, compare [`digest`](Rope::digest)s.
#[derive(Clone)]
pub struct Rope<T = u8, S: Scheme = Mersenne61>(Node<T, S>);

impl<T: Symbol> Rope<T> {
    /// Starts with no symbols, under [`Mersenne61`], in O(1).
    ///
    /// ```
    /// let mut rope = polyroll::Rope::empty();
    /// rope.push_back(-1_i64);
    /// assert_eq!(rope.len(), 1);
    /// ```
    pub fn empty() -> Self {
        Self::default()
    }

    /// Starts with the given symbols, under [`Mersenne61`], in O(n).
    pub fn new(symbols: &(impl AsRef<[T]> + ?Sized)) -> Self {
        Self::with_scheme(symbols, Mersenne61)
    }
}

impl<T: Symbol, S: Scheme> Rope<T, S> {
    /// Starts with the given symbols, under the given scheme, in O(n).
    pub fn with_scheme(symbols: &(impl AsRef<[T]> + ?Sized), _scheme: S) -> Self {
        Self(Node::build(symbols.as_ref()))
    }

    /// The number of symbols, in O(1).
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// Whether there are no symbols, in O(1).
    pub fn is_empty(&self) -> bool {
        self.0.len == 0
    }

    /// The symbols from first to last, in O(1) each and O(log n) for each piece.
    pub fn iter(&self) -> RopeIter<'_, T, S> {
        RopeIter::new(&self.0)
    }

    /// The digest of the whole sequence, in O(1).
    pub fn digest(&self) -> Digest<S> {
        let (value, len) = (self.0.hashes[0], self.len());
        Digest { value, len }
    }

    /// The digest of `range`, in O(log n).
    ///
    /// # Panics
    ///
    /// If the range is reversed or out of bounds, as with every range and index here.
    #[track_caller]
    pub fn get(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        self.slice(range).digest()
    }

    /// The digest of `range` read from right to left, in O(log n).
    #[track_caller]
    pub fn get_reversed(&self, range: impl RangeBounds<usize>) -> Digest<S> {
        let (start, end) = resolve(range, self.len());
        let (reader, len) = (Cursor::backward(&self.0), end - start);
        let from = |index| reader.prefix(self.len() - index);
        let value = S::key().tail(from(end), from(start), len);
        Digest { value, len }
    }

    /// Whether `range` reads the same in both directions, in O(log n). An empty range does.
    #[track_caller]
    pub fn is_palindrome(&self, range: impl RangeBounds<usize>) -> bool {
        let (start, end) = resolve(range, self.len());
        self.get(start..end) == self.get_reversed(start..end)
    }

    /// A view of `range`, which has an LCP and a lexicographic order, in O(1).
    #[track_caller]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> View<'_, Self> {
        View::new(self, range, self.len())
    }

    /// Replaces the symbol at `index` and returns the old one, in O(log n).
    #[track_caller]
    pub fn set(&mut self, index: usize, symbol: T) -> T {
        check_index(index, self.len());
        self.splice(index..=index, Self(Node::run(symbol, 1)))[0]
    }

    /// Inserts a symbol before `index`, which may be the length, in O(log n).
    #[track_caller]
    pub fn insert(&mut self, index: usize, symbol: T) {
        self.splice(index..index, Self(Node::run(symbol, 1)));
    }

    /// Removes the symbol at `index` and returns it, in O(log n).
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> T {
        check_index(index, self.len());
        self.remove_range(index..=index)[0]
    }

    /// Adds a symbol at the end, in O(log n).
    #[track_caller]
    pub fn push_back(&mut self, symbol: T) {
        self.insert(self.len(), symbol);
    }

    /// Adds a symbol at the front, in O(log n).
    #[track_caller]
    pub fn push_front(&mut self, symbol: T) {
        self.insert(0, symbol);
    }

    /// Removes the last symbol and returns it, in O(log n).
    pub fn pop_back(&mut self) -> Option<T> {
        Some(self.remove(self.len().checked_sub(1)?))
    }

    /// Removes the first symbol and returns it, in O(log n).
    pub fn pop_front(&mut self) -> Option<T> {
        (!self.is_empty()).then(|| self.remove(0))
    }

    /// Puts `replacement` in the place of `range` and returns what was there, in O(log n). An
    /// empty range inserts.
    ///
    /// ```
    /// use polyroll::Rope;
    /// let mut rope = Rope::new("cut and paste");
    /// let cut = rope.remove_range(..3);
    /// let paste = rope.splice(5.., cut);
    /// rope.splice(..0, paste);
    /// assert_eq!(rope, Rope::new("paste and cut"));
    /// ```
    #[track_caller]
    pub fn splice(&mut self, range: impl RangeBounds<usize>, replacement: Self) -> Self {
        let (start, end) = resolve(range, self.len());
        check_room(self.len() - (end - start), replacement.len());
        Self(self.0.splice(start, end, replacement.0))
    }

    /// Cuts `range` out and returns it, in O(log n).
    #[track_caller]
    pub fn remove_range(&mut self, range: impl RangeBounds<usize>) -> Self {
        self.splice(range, Self::default())
    }

    /// Keeps the first `at` symbols and returns the rest, in O(log n).
    #[must_use = "to discard the rest, use `remove_range`"]
    #[track_caller]
    pub fn split_off(&mut self, at: usize) -> Self {
        resolve(..at, self.len());
        Self(self.0.split_off(at))
    }

    /// Moves all symbols of `other` to the end, in O(log n).
    #[track_caller]
    pub fn append(&mut self, other: &mut Self) {
        check_room(self.len(), other.len());
        self.0 = Node::join(mem::take(&mut self.0), mem::take(&mut other.0));
    }

    /// A rope of `count` copies of this one, in O(log count) time and space.
    ///
    /// Past about 10^12 symbols, use [`Mersenne127`](crate::Mersenne127): see
    /// [`Digest::repeat`].
    ///
    /// # Panics
    ///
    /// Unless the length stays below `usize::MAX`, as with every edit here.
    ///
    /// ```
    /// use polyroll::{Mersenne127, Rope};
    /// assert_eq!(Rope::new("ab").repeat(3), Rope::new("ababab"));
    /// let long = Rope::with_scheme("ab", Mersenne127).repeat(500_000_000_000_000_000);
    /// assert!(long.is_palindrome(1..));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn repeat(&self, count: usize) -> Self {
        let len = self.len();
        assert!(
            len.saturating_mul(count) < usize::MAX,
            "length {len} repeated {count} times is not below usize::MAX"
        );
        Self(self.0.repeat(count))
    }

    /// Reverses `range`, in O(log n).
    #[track_caller]
    pub fn reverse(&mut self, range: impl RangeBounds<usize>) {
        let (start, end) = resolve(range, self.len());
        self.0.reverse(start, end);
    }

    /// Sets every symbol in `range` to `symbol`, in O(log n).
    #[track_caller]
    pub fn fill(&mut self, range: impl RangeBounds<usize>, symbol: T) {
        let (start, end) = resolve(range, self.len());
        self.splice(start..end, Self(Node::run(symbol, end - start)));
    }

    /// Cuts the sequence to `len` symbols, or pads it with `symbol`, in O(log n).
    ///
    /// ```
    /// let mut rope = polyroll::Rope::new("");
    /// rope.resize(1_000_000_000, b'a');
    /// rope.set(999_999_999, b'b');
    /// assert_eq!(rope.slice(..).lcp(rope.slice(1..)), 999_999_998);
    /// ```
    #[track_caller]
    pub fn resize(&mut self, len: usize, symbol: T) {
        let kept = len.min(self.len());
        self.splice(kept.., Self(Node::run(symbol, len - kept)));
    }

    /// Removes every symbol, in O(n) to free them.
    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

/// `usize::MAX` itself is refused, as an inclusive range could not be told from one past it.
#[track_caller]
fn check_room(len: usize, more: usize) {
    let fits = more < usize::MAX - len;
    assert!(
        fits,
        "length {len} plus length {more} is not below usize::MAX"
    );
}

impl<T: Symbol, S: Scheme> Sequence for Rope<T, S> {
    type Symbol = T;
    type Scheme = S;
    type Reader<'a> = Cursor<'a, T, S>;

    fn reader(&self) -> Cursor<'_, T, S> {
        Cursor::forward(&self.0)
    }
}

/// Concatenation, in O(log n). Either side may be a reference, which is then cloned in O(1).
impl<T: Symbol, S: Scheme> Add for Rope<T, S> {
    type Output = Self;

    #[track_caller]
    fn add(mut self, right: Self) -> Self {
        self += right;
        self
    }
}

impl<T: Symbol, S: Scheme> Add<&Self> for Rope<T, S> {
    type Output = Self;

    #[track_caller]
    fn add(self, right: &Self) -> Self {
        self + right.clone()
    }
}

impl<T: Symbol, S: Scheme, R> Add<R> for &Rope<T, S>
where
    Rope<T, S>: AddAssign<R>,
{
    type Output = Rope<T, S>;

    #[track_caller]
    fn add(self, right: R) -> Rope<T, S> {
        let mut joined = self.clone();
        joined += right;
        joined
    }
}

impl<T: Symbol, S: Scheme> AddAssign for Rope<T, S> {
    #[track_caller]
    fn add_assign(&mut self, mut right: Self) {
        self.append(&mut right);
    }
}

impl<T: Symbol, S: Scheme> AddAssign<&Self> for Rope<T, S> {
    #[track_caller]
    fn add_assign(&mut self, right: &Self) {
        *self += right.clone();
    }
}

/// Concatenates ropes, or references to them, in O(log n) each.
impl<T: Symbol, S: Scheme, R> Sum<R> for Rope<T, S>
where
    Self: Add<R, Output = Self>,
{
    fn sum<I: Iterator<Item = R>>(ropes: I) -> Self {
        ropes.fold(Self::default(), Add::add)
    }
}

/// The symbol at an index, in O(log n). Panics if it is out of bounds.
impl<T: Symbol, S: Scheme> Index<usize> for Rope<T, S> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        check_index(index, self.len());
        let (start, piece) = self.reader().find_piece(index);
        piece.symbol(index - start)
    }
}

impl<T: Symbol, S: Scheme> Default for Rope<T, S> {
    fn default() -> Self {
        Self(Node::default())
    }
}

impl<T: Symbol, S: Scheme> FromIterator<T> for Rope<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(symbols: I) -> Self {
        Self(Node::build(&Vec::from_iter(symbols)))
    }
}

impl<T: Symbol, S: Scheme> Extend<T> for Rope<T, S> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = T>>(&mut self, symbols: I) {
        self.append(&mut Self::from_iter(symbols));
    }
}

impl<'a, T: Symbol, S: Scheme> Extend<&'a T> for Rope<T, S> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, symbols: I) {
        self.extend(symbols.into_iter().copied());
    }
}

impl<'a, T: Symbol, S: Scheme> IntoIterator for &'a Rope<T, S> {
    type Item = &'a T;
    type IntoIter = RopeIter<'a, T, S>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Symbol, S: Scheme> PartialEq for Rope<T, S> {
    fn eq(&self, other: &Self) -> bool {
        if self.digest() != other.digest() || self.0.is_clone_of(&other.0) {
            return self.digest() == other.digest();
        }
        if u32::try_from(self.len()).is_ok() {
            let [ours, theirs] = [self, other].map(|rope| Side::<_, false> {
                reader: rope.reader(),
                origin: 0,
            });
            return ours.scan(&theirs, 0, self.len()).1.is_eq();
        }
        if S::IS_PRESCRIBED {
            let known = &mut Default::default();
            return Rope(self.0.rehashed(known)) == Rope(other.0.rehashed(known));
        }
        // Past a modulus, a whole rope can collide under every key. These prefixes are too short.
        let mut ends = (30..37).map(|bits| self.len().min(2_usize.saturating_pow(bits)));
        ends.all(|end| self.get(..end) == other.get(..end))
    }
}

impl<T: Symbol, S: Scheme> Eq for Rope<T, S> {}

/// Lexicographic order, at the cost of one LCP.
impl<T: Symbol, S: Scheme> Ord for Rope<T, S> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.slice(..).cmp(&other.slice(..))
    }
}

impl<T: Symbol, S: Scheme> PartialOrd for Rope<T, S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Hashes the digest, in O(1).
impl<T: Symbol, S: Scheme> Hash for Rope<T, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest().hash(state);
    }
}

impl<T: Symbol, S: Scheme> fmt::Debug for Rope<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}
