//! A pattern that matches after a constant is added to it.
//!
//! Input: a list A of up to 5·10^5 integers; a list P that is neither empty nor longer. None exceeds
//! 10^9 in size.
//!
//! Output: the rising list of starts at which A holds P with one constant added to every item.

use rand::RngExt;

use crate::case::Random;
use crate::tokens::{Input, counted, line};
use crate::{Origin, Problem, collisions, texts};

pub(super) const PROBLEM: Problem = Problem {
    name: "transposed_tune",
    statement: "Find a pattern in an array, with any constant added to it.",
    origin: Origin::Project,
    checker: None,
    ordinary: || {
        texts::each_shape(500_000, |rng, shape, len| {
            let steps = shape(rng, len);
            let width = texts::any_scale(rng, len.div_ceil(20));
            let start = rng.random_range(0..=len - width);
            input(&walk(rng, &steps), &walk(rng, &steps[start..start + width]))
        })
    },
    colliding: || {
        collisions::each_attack(|_, [left, right]| {
            // Both words follow a `z`, so the constant to add is 0 and they still collide.
            let notes = |text: String| Vec::from_iter(text.bytes().map(i64::from));
            input(
                &notes(format!("z{left}z{right}")),
                &notes(format!("z{right}")),
            )
        })
    },
    solve,
};

fn input(notes: &[i64], tune: &[i64]) -> String {
    line([notes.len()]) + &line(notes) + &line([tune.len()]) + &line(tune)
}

/// Notes from a random pitch on, with a step up or down for each letter.
fn walk(rng: &mut Random, steps: &str) -> Vec<i64> {
    let mut note = rng.random_range(-900_000_000..900_000_000);
    let step = |letter| {
        note += 7 * i64::from(letter - b'a') - 3;
        note
    };
    steps.bytes().map(step).collect()
}

/// The Z-algorithm on the differences between neighbours.
fn solve(input: &str) -> String {
    let mut input = Input::new(input);
    let [notes, tune] = [(); 2].map(|()| input.list(Input::number::<i64>));
    let steps = |notes: &[i64]| Vec::from_iter(notes.windows(2).map(|pair| pair[1] - pair[0]));
    let joined = [steps(&tune), steps(&notes), vec![i64::MAX]].concat();
    let (common, width) = (ac_library::z_algorithm_arbitrary(&joined), tune.len() - 1);
    let starts = (0..notes.len() - width).filter(|start| common[width + start] >= width);
    counted(&Vec::from_iter(starts))
}

#[test]
fn answer_matches_subtracting() {
    use crate::tests::{seeded, small_texts};

    let mut rng = seeded();
    for text in small_texts() {
        let notes = walk(&mut rng, &text);
        for width in 1..=text.len().min(5) {
            let tune = walk(&mut rng, &text[text.len() - width..]);
            let fits =
                |&i: &usize| (0..width).all(|j| notes[i + j] - tune[j] == notes[i] - tune[0]);
            let naive = Vec::from_iter((0..=notes.len() - width).filter(fits));
            assert_eq!(solve(&input(&notes, &tune)), counted(&naive));
        }
    }
}
