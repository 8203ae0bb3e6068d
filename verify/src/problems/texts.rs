//! Lower-case texts of the shapes that trouble string algorithms.

use rand::RngExt;

use super::case::Random;

/// Makes a text of the given length.
pub(super) type Shape = fn(&mut Random, usize) -> String;

/// Every shape, with the name of its case.
pub(super) const SHAPES: [(&str, Shape); 6] = [
    ("one_letter", |rng, len| random(rng, len, 1)),
    ("two_letters", |rng, len| random(rng, len, 2)),
    ("all_letters", |rng, len| random(rng, len, 26)),
    ("periodic", periodic),
    ("fibonacci", |_, len| fibonacci(len)),
    ("thue_morse", |_, len| thue_morse(len)),
];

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
    (0..len)
        .map(|i| if i.count_ones() % 2 == 0 { 'a' } else { 'b' })
        .collect()
}
