//! Inputs aimed at hashes whose parameters are known.

use super::case::{Random, Recipe};
use super::texts;
use crate::collide::{self, Polynomial};

/// Two different words that some careless hash cannot tell apart.
pub(super) type Pair = [String; 2];

/// Makes a colliding pair.
type Attack = fn() -> Pair;

const ATTACKS: [(&str, Attack); 5] = [
    ("thue_morse", || {
        collide::thue_morse(collide::THUE_MORSE_ORDER)
    }),
    ("birthday_31", || against(&[(31, 1_000_000_007)])),
    ("birthday_131", || {
        against(&[(131, 1_000_000_007), (131, 998_244_353)])
    }),
    ("double", || {
        against(&[(31, 1_000_000_007), (37, 1_000_000_009)])
    }),
    ("tree", || against(&[(131, (1 << 61) - 1)])),
];

fn against(hashes: &[(u128, u128)]) -> Pair {
    let polynomial = |&(base, modulus)| Polynomial { base, modulus };
    let hashes: Vec<_> = hashes.iter().map(polynomial).collect();
    collide::collide(&hashes).expect("these few hashes are within reach")
}

/// A case for each attack. `make` turns the attack's pair, which has one length, into an input.
pub(super) fn each_attack(make: fn(&mut Random, &Pair) -> String) -> Vec<Recipe> {
    let recipe = |(name, attack): (_, Attack)| {
        Recipe::new(format!("collide_{name}"), move |rng| make(rng, &attack()))
    };
    ATTACKS.map(recipe).into()
}

/// [`each_attack`] and one more, for problems in which words of different lengths meet: its pair
/// collides when `a` is worth 0 and lengths are not compared.
pub(super) fn with_leading_zeros(make: fn(&mut Random, &Pair) -> String) -> Vec<Recipe> {
    let mut recipes = each_attack(make);
    recipes.push(Recipe::new("collide_leading_zeros", move |rng| {
        make(rng, &["aaaab".into(), "b".into()])
    }));
    recipes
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

/// A text in which a passage comes back several times, changed in one buried word.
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
    format!("{plain}{first}a{second}z{third}")
}

/// Passages followed by the mirror image of a colliding passage, in both reading directions.
pub(super) fn near_palindromes(rng: &mut Random, pair: &Pair) -> String {
    let reversed = |text: &str| text.chars().rev().collect::<String>();
    let mut text = String::new();
    for margin in MARGINS {
        let [left, right] = buried(rng, pair, margin);
        text += &format!("{left}{}", reversed(&right));
        text += &format!("x{}{right}y", reversed(&left));
    }
    text
}
