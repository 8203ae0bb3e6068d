//! Lower-case texts of the shapes that trouble string algorithms.

use rand::RngExt;

use super::case::Random;

/// Makes a text of the given length.
pub(super) type Shape = fn(&mut Random, usize) -> String;

pub(super) const TWO_LETTERS: Shape = |rng, len| random(rng, len, 2);
pub(super) const ALL_LETTERS: Shape = |rng, len| random(rng, len, 26);

/// The name, shape and length of two tiny cases, and of one of `len` letters for each shape.
pub(super) fn each_shape(len: usize) -> [(&'static str, Shape, usize); 8] {
    [
        ("shortest", TWO_LETTERS, 1),
        ("short", TWO_LETTERS, 40),
        ("one_letter", |rng, len| random(rng, len, 1), len),
        ("two_letters", TWO_LETTERS, len),
        ("all_letters", ALL_LETTERS, len),
        ("periodic", periodic, len),
        ("fibonacci", |_, len| fibonacci(len), len),
        ("thue_morse", |_, len| thue_morse(len), len),
    ]
}

/// An input that is one text.
pub(super) fn alone(rng: &mut Random, shape: Shape, len: usize) -> String {
    shape(rng, len) + "\n"
}

pub(super) fn reversed(text: &str) -> String {
    text.chars().rev().collect()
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
    let flaw = |letter| [letter, 'z'][usize::from(rng.random_ratio(1, 20_000))];
    word.chars().cycle().take(len).map(flaw).collect()
}

pub(super) fn fibonacci(len: usize) -> String {
    let (mut previous, mut word) = (String::from("a"), String::from("ab"));
    while word.len() < len {
        (previous, word) = (word.clone(), word + &previous);
    }
    word[..len].to_owned()
}

pub(super) fn thue_morse(len: usize) -> String {
    let [mut word, _] = crate::collide::thue_morse(len.next_power_of_two().ilog2());
    word.truncate(len);
    word
}
