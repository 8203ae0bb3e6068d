//! Checks that the structures with views have in common.

/// Compares the digests, LCP and order of two random ranges with those of the twin's symbols.
macro_rules! check_views {
    ($rng:expr, $structure:expr, $twin:expr, $scheme:expr) => {{
        use crate::common::{naive_lcp, random_range};
        let (structure, twin) = (&$structure, &$twin[..]);
        let (i, j) = (
            random_range($rng, twin.len()),
            random_range($rng, twin.len()),
        );
        let (a, b) = (&twin[i.clone()], &twin[j.clone()]);
        assert_eq!(structure.len(), twin.len());
        assert_eq!(structure.is_empty(), twin.is_empty());
        assert_eq!(
            structure.get(i.clone()),
            polyroll::Digest::with_scheme(a, $scheme)
        );
        let (x, y) = (structure.slice(i), structure.slice(j));
        assert_eq!((x.len(), x.is_empty()), (a.len(), a.is_empty()));
        assert_eq!(x.to_vec(), a);
        assert_eq!(x.lcp(y), naive_lcp(a, b));
        assert_eq!(x.lcs(y), naive_lcp(a.iter().rev(), b.iter().rev()));
        assert_eq!(x.cmp(&y), a.cmp(b));
        assert_eq!(x == y, a == b);
    }};
}

/// Compares a random range read backwards with the twin's symbols.
#[allow(unused_macros)]
macro_rules! check_reversed {
    ($rng:expr, $structure:expr, $twin:expr, $scheme:expr) => {{
        let range = crate::common::random_range($rng, $twin.len());
        let reversed: Vec<_> = $twin[range.clone()].iter().rev().copied().collect();
        let digest = polyroll::Digest::with_scheme(&reversed, $scheme);
        assert_eq!($structure.get_reversed(range.clone()), digest);
        assert_eq!(
            $structure.is_palindrome(range.clone()),
            reversed == $twin[range]
        );
    }};
}
