//! Inputs aimed at hashes whose parameters are known.

use super::case::Random;
use super::texts::{self, reversed};
use crate::collide;
use Attack::{Against, ThueMorse};

/// Two different words that some careless hash cannot tell apart.
pub(super) type Pair = [String; 2];

/// The hashes that a pair collides under.
#[derive(Clone, Copy)]
pub(super) enum Attack {
    /// Every odd base mod 2^64.
    ThueMorse,
    /// Each of these bases with its modulus.
    Against(&'static [(u128, u128)]),
}

const PRIME: u128 = 1_000_000_007;

/// Every attack, with the name of its case.
pub(super) const ATTACKS: [(&str, Attack); 5] = [
    ("collide_thue_morse", ThueMorse),
    ("collide_birthday_31", Against(&[(31, PRIME)])),
    (
        "collide_birthday_131",
        Against(&[(131, PRIME), (131, 998_244_353)]),
    ),
    ("collide_double", Against(&[(31, PRIME), (37, PRIME + 2)])),
    ("collide_tree", Against(&[(131, (1 << 61) - 1)])),
];

impl Attack {
    pub fn pair(self) -> Pair {
        let Against(hashes) = self else {
            return collide::thue_morse(collide::THUE_MORSE_ORDER);
        };
        collide::collide(&collide::polynomials(hashes)).expect("these few hashes are within reach")
    }
}

/// The pair's words, each between the same `margin` random letters on either side.
///
/// A fast LCP compares the start and the end of a match directly, so only a difference that is
/// deep inside a long match is left to the hash.
pub(super) fn buried(rng: &mut Random, pair: &Pair, margin: usize) -> Pair {
    let [before, after] = [(); 2].map(|()| texts::random(rng, margin, 26));
    pair.each_ref().map(|word| format!("{before}{word}{after}"))
}

/// Margins for [`buried`]. They differ, so that no search probes inside the words every time.
pub(super) const MARGINS: [usize; 3] = [2_500, 4_500, 9_000];

/// A line in which a passage comes back several times, changed in one buried word.
///
/// The passage is also the text's prefix and its suffix, and its copies touch. The letters after
/// them put some copies in the opposite order to that of the buried words.
pub(super) fn near_copies(rng: &mut Random, pair: &Pair) -> String {
    let parts = MARGINS.map(|margin| buried(rng, pair, margin));
    let copy = |changed: Option<usize>| -> String {
        let side = |i| usize::from(changed == Some(i));
        (0..parts.len()).map(|i| &*parts[i][side(i)]).collect()
    };
    let [plain, first, second, third] = [None, Some(0), Some(1), Some(2)].map(copy);
    format!("{plain}{first}a{second}z{third}\n")
}

/// Passages followed by the mirror image of a colliding passage, in both reading directions.
pub(super) fn near_palindromes(rng: &mut Random, pair: &Pair) -> String {
    let mut text = String::new();
    for margin in MARGINS {
        let [left, right] = buried(rng, pair, margin);
        text += &format!("{left}{}", reversed(&right));
        text += &format!("x{}{right}y", reversed(&left));
    }
    text + "\n"
}
