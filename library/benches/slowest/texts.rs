//! Texts on which one method or another is at its worst.

use crate::support::{fibonacci_word, random_text, rng};
use rand::RngExt;

pub const N: usize = 1_000_000;

pub type Text = (&'static str, fn() -> Vec<u8>);

pub const RANDOM: &[Text] = &[
    ("random, 2 letters", || random_over(b"ab", N)),
    ("random, 26 letters", || random_text(N)),
    // They span ASCII, which defeats packing many letters into a word.
    ("random, 2 far letters", || random_over(b"\0\x7f", N)),
];

pub const REPETITIVE: &[Text] = &[
    ("Fibonacci", || fibonacci_word(N)),
    ("Thue–Morse", || by_index(|i| i.count_ones() % 2)),
    ("ruler, abacaba…", || {
        by_index(|i| (i + 1).trailing_zeros())
    }),
    ("a square", || random_over(b"ab", N / 2).repeat(2)),
    ("flawed copies of 1,000", || {
        flawed(&random_over(b"ab", 1000), 2000)
    }),
    ("2 words of 300, shuffled", || shuffled_words(300)),
    ("one letter", || vec![b'a'; N]),
    ("runs of thousands", runs),
    ("another letter at 1 in 2,000", || flawed(b"a", 2000)),
    ("another letter at 1 in 100,000", || flawed(b"a", 100_000)),
    ("abab…, flawed at 1 in 2,000", || flawed(b"ab", 2000)),
];

fn random_over(letters: &[u8], len: usize) -> Vec<u8> {
    let mut rng = rng();
    (0..len)
        .map(|_| letters[rng.random_range(0..letters.len())])
        .collect()
}

fn by_index(letter: fn(usize) -> u32) -> Vec<u8> {
    (0..N).map(|i| b'a' + letter(i) as u8).collect()
}

/// Copies of `unit`, with another letter at 1 in `rarity` places.
fn flawed(unit: &[u8], rarity: u32) -> Vec<u8> {
    let mut rng = rng();
    let letters = unit.iter().cycle().take(N);
    letters
        .map(|&letter| match rng.random_ratio(1, rarity) {
            true => b'c',
            false => letter,
        })
        .collect()
}

fn runs() -> Vec<u8> {
    let mut rng = rng();
    let run = |&letter| vec![letter; rng.random_range(1000..5000)];
    b"ab".iter().cycle().flat_map(run).take(N).collect()
}

/// Long matches at many different distances.
fn shuffled_words(len: usize) -> Vec<u8> {
    let words = random_over(b"ab", 2 * len);
    let word = |choice: u8| &words[choice as usize * len..][..len];
    let choices = random_over(&[0, 1], N).into_iter();
    choices.flat_map(word).copied().take(N).collect()
}
