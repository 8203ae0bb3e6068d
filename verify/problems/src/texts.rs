//! Lower-case texts of the shapes that trouble string algorithms.

use rand::RngExt;

use super::case::{Random, Recipe};

/// Makes a text of the given length.
pub(super) type Shape = fn(&mut Random, usize) -> String;

/// Every shape, with the name of its case.
const SHAPES: [(&str, Shape); 6] = [
    ("one_letter", |rng, len| random(rng, len, 1)),
    ("two_letters", |rng, len| random(rng, len, 2)),
    ("all_letters", |rng, len| random(rng, len, 26)),
    ("periodic", periodic),
    ("fibonacci", |_, len| fibonacci(len)),
    ("thue_morse", |_, len| thue_morse(len)),
];

/// A case of `len` letters for each shape, and two tiny ones. `make` turns a shape and a length
/// into an input.
pub(super) fn each_shape(len: usize, make: fn(&mut Random, Shape, usize) -> String) -> Vec<Recipe> {
    let two_letters = SHAPES[1].1;
    [("shortest", two_letters, 1), ("short", two_letters, 40)]
        .into_iter()
        .chain(SHAPES.map(|(name, shape)| (name, shape, len)))
        .map(|(name, shape, len)| Recipe::new(name, move |rng| make(rng, shape, len)))
        .collect()
}

/// A number from 1 to `max`, with every order of magnitude as likely as any other.
pub(super) fn any_scale(rng: &mut Random, max: usize) -> usize {
    let low = 1 << rng.random_range(0..=max.ilog2());
    rng.random_range(low..=max.min(2 * low - 1))
}

/// Two starts for ranges of `len` within `total`, a multiple of `period` apart.
pub(super) fn starts_in_phase(
    rng: &mut Random,
    total: usize,
    len: usize,
    period: usize,
) -> [usize; 2] {
    let first = rng.random_range(0..=total - len);
    let phase = first % period;
    let periods = rng.random_range(0..=(total - len - phase) / period);
    [first, phase + periods * period]
}

/// One of the first `letters` letters.
pub(super) fn letter(rng: &mut Random, letters: u8) -> char {
    char::from(b'a' + rng.random_range(0..letters))
}

pub(super) fn random(rng: &mut Random, len: usize, letters: u8) -> String {
    (0..len).map(|_| letter(rng, letters)).collect()
}

/// A short word repeated, with a rare wrong letter so that long matches end inside the text.
pub(super) fn periodic(rng: &mut Random, len: usize) -> String {
    let period = rng.random_range(3..=12);
    let word = random(rng, period, 3);
    let flaw = |letter| {
        if rng.random_ratio(1, 20_000) {
            'z'
        } else {
            letter
        }
    };
    word.chars().cycle().take(len).map(flaw).collect()
}

pub(super) fn fibonacci(len: usize) -> String {
    let (mut word, mut previous_len) = (String::from("ab"), 1);
    while word.len() < len {
        let current_len = word.len();
        word.extend_from_within(..previous_len);
        previous_len = current_len;
    }
    word.truncate(len);
    word
}

pub(super) fn thue_morse(len: usize) -> String {
    let [mut word, _] = crate::collide::thue_morse(len.next_power_of_two().ilog2());
    word.truncate(len);
    word
}
