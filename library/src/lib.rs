//! Rolling hashes for programming contests: fast, keyed at random, and small enough to paste.
//!
//! ```
//! use polyroll::{Digest, RollingHash};
//!
//! let text = RollingHash::new("abracadabra");
//! assert_eq!(text.get(..4), text.get(7..));
//! assert_eq!(text.get(..4) + text.get(4..), Digest::of("abracadabra"));
//! assert_eq!(text.slice(..).lcp(text.slice(7..)), 4);
//! assert!(text.slice(7..) < text.slice(..));
//! ```
//!
//! Input is a borrowed string (indexed by byte), slice, array or `Vec` of any [`Symbol`]. `new`
//! and `of` use [`Mersenne61`]; `with_scheme` takes any [`Scheme`]. Misuse panics at the caller's
//! line, in release builds too; only `Iterator::sum` hides that line from an overflow.
//!
//! Random schemes draw their key once per process from the operating system. To replay a run,
//! set the environment variable `POLYROLL_SEED` to a `u64`.
//!
//! # Collision bounds
//!
//! Bounds are stated in terms of ε(n), the probability that two given different sequences of at
//! most n symbols collide:
//!
//! | Scheme | ε(n), about | at n = 10^6 |
//! |---|---|---|
//! | [`Mersenne61`] | n / 2^61 | 4.3·10⁻¹³ |
//! | [`Mersenne61x2`] | (n / 2^61)² | 1.9·10⁻²⁵ |
//! | [`Mersenne127`] | n / 2^127 | 5.9·10⁻³³ |
//! | [`DoubleMod`] | (n / 10^9)² | 10⁻⁶ |
//! | [`RandomModulus`] | n / 2^60 | 8.7·10⁻¹³ |
//! | [`Gf64`] | n / 2^64 | 5.4·10⁻¹⁴ |
//! | [`Fixed`], [`Wrapping`] | 1, against an opponent | 1 |

mod chunk;
mod compare;
mod deque;
mod digest;
mod double_mod;
mod dynamic;
mod fixed;
mod grid;
mod joined;
mod lcp;
mod lcp_by;
mod mersenne127;
mod mersenne61;
mod mersenne61x2;
mod multiset;
mod palindrome;
mod path;
mod persistent;
mod pocket;
mod pocket_double_mod;
mod random;
mod random_modulus;
mod repeats;
mod residue;
mod rolling_hash;
mod rope;
mod search;
mod suffix_array;
mod tree;
mod window;
mod winnow;
mod xor;

// Support files are modules of the root too, since a snippet is one flat list of modules.
#[path = "support/arena.rs"]
mod arena;
#[path = "support/automaton.rs"]
mod automaton;
#[path = "support/bounds.rs"]
mod bounds;
#[path = "support/edges.rs"]
mod edges;
#[path = "support/entropy.rs"]
mod entropy;
#[path = "support/gf64.rs"]
mod gf64;
#[path = "support/hasher.rs"]
mod hasher;
#[path = "support/key.rs"]
mod key;
#[path = "support/linear_hash.rs"]
mod linear_hash;
#[path = "support/piece.rs"]
mod piece;
#[path = "support/plain_hash.rs"]
mod plain_hash;
#[path = "support/powers.rs"]
mod powers;
#[path = "support/reader.rs"]
mod reader;
#[path = "support/rope_cursor.rs"]
mod rope_cursor;
#[path = "support/rope_edit.rs"]
mod rope_edit;
#[path = "support/rope_iter.rs"]
mod rope_iter;
#[path = "support/rope_node.rs"]
mod rope_node;
#[path = "support/scheme.rs"]
mod scheme;
#[path = "support/shared_runs.rs"]
mod shared_runs;
#[path = "support/sip.rs"]
mod sip;
#[path = "support/suffix_merge.rs"]
mod suffix_merge;
#[path = "support/symbol.rs"]
mod symbol;
#[path = "support/vector.rs"]
mod vector;
#[path = "support/view.rs"]
mod view;
#[path = "support/window_search.rs"]
mod window_search;
#[path = "support/xor_slice.rs"]
mod xor_slice;

pub use chunk::{Chunk, Chunker, Chunks};
pub use deque::DequeHash;
pub use digest::Digest;
pub use double_mod::DoubleMod;
pub use dynamic::DynamicHash;
pub use fixed::{Fixed, Wrapping};
pub use gf64::Gf64;
pub use grid::{GridDigest, GridHash};
pub use hasher::{BuildDigestHasher, DigestHasher, DigestMap, DigestSet};
pub use joined::{compare_joined, lcp_joined};
pub use lcp_by::{lcp_by, lcp_by_test};
pub use linear_hash::LinearHash;
pub use mersenne127::Mersenne127;
pub use mersenne61::Mersenne61;
pub use mersenne61x2::Mersenne61x2;
pub use multiset::{MultisetDigest, MultisetHash};
pub use palindrome::Palindromes;
pub use path::{PathHash, PathSlice};
pub use persistent::PersistentHash;
pub use plain_hash::{PlainHash, PowerOrder};
pub use pocket::PocketHash;
pub use pocket_double_mod::PocketDoubleHash;
pub use random::{random_prime, random_u64};
pub use random_modulus::RandomModulus;
pub use repeats::longest_common_substring;
pub use residue::Residue;
pub use rolling_hash::{RollingHash, Slice};
pub use rope::Rope;
pub use rope_iter::RopeIter;
pub use scheme::{RandomScheme, Scheme};
pub use search::{Finder, MultiFinder, PatternMatch};
pub use suffix_array::SuffixArray;
pub use symbol::Symbol;
pub use tree::{TreeDigest, TreeHash};
pub use view::View;
pub use window::{windows, Window, Windows};
pub use winnow::{Fingerprints, SharedRun};
pub use xor::XorHash;
pub use xor_slice::XorSlice;

#[cfg(feature = "__source-text")]
macro_rules! sources {
    ($($file:literal,)*) => { &[$(($file, include_str!($file))),*] };
}

/// The name and text of every source file, for the bundler. Not part of the API.
#[cfg(feature = "__source-text")]
#[doc(hidden)]
pub const __SOURCES: &[(&str, &str)] = sources![
    "chunk.rs",
    "compare.rs",
    "deque.rs",
    "digest.rs",
    "double_mod.rs",
    "dynamic.rs",
    "fixed.rs",
    "grid.rs",
    "joined.rs",
    "lcp.rs",
    "lcp_by.rs",
    "lib.rs",
    "mersenne127.rs",
    "mersenne61.rs",
    "mersenne61x2.rs",
    "multiset.rs",
    "palindrome.rs",
    "path.rs",
    "persistent.rs",
    "pocket.rs",
    "pocket_double_mod.rs",
    "random.rs",
    "random_modulus.rs",
    "repeats.rs",
    "residue.rs",
    "rolling_hash.rs",
    "rope.rs",
    "search.rs",
    "suffix_array.rs",
    "tree.rs",
    "window.rs",
    "winnow.rs",
    "xor.rs",
    "support/arena.rs",
    "support/automaton.rs",
    "support/bounds.rs",
    "support/edges.rs",
    "support/entropy.rs",
    "support/gf64.rs",
    "support/hasher.rs",
    "support/key.rs",
    "support/piece.rs",
    "support/linear_hash.rs",
    "support/plain_hash.rs",
    "support/powers.rs",
    "support/reader.rs",
    "support/rope_cursor.rs",
    "support/rope_edit.rs",
    "support/rope_iter.rs",
    "support/rope_node.rs",
    "support/scheme.rs",
    "support/sip.rs",
    "support/shared_runs.rs",
    "support/suffix_merge.rs",
    "support/symbol.rs",
    "support/vector.rs",
    "support/view.rs",
    "support/window_search.rs",
    "support/xor_slice.rs",
];
