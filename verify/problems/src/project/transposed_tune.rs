//! A pattern that matches after a constant is added to it.
//!
//! Input: a list A of up to 5·10^5 integers; a list P that is neither empty nor longer. None exceeds
//! 10^9 in size.
//!
//! Output: the rising list of starts at which A holds P with one constant added to every item.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "transposed_tune",
    statement: "Find a pattern in an array, with any constant added to it.",
    recipes: &[
        EachShape(500_000, |rng, shape, len| {
            let steps = shape(rng, len);
            let width = texts::any_scale(rng, len.div_ceil(20));
            let start = rng.random_range(0..=len - width);
            array(&walk(rng, &steps)) + &array(&walk(rng, &steps[start..start + width]))
        }),
        // Both words follow a `z`, so the constant to add is 0 and they still collide.
        EachAttack(|_, [left, right]| {
            array(format!("z{left}z{right}").as_bytes()) + &array(format!("z{right}").as_bytes())
        }),
    ],
    ..Problem::solved_by(solve)
};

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
fn solve(input: &mut Input) -> String {
    let [notes, tune] = [(); 2].map(|()| input.list(Input::number::<i64>));
    let steps = |notes: &[i64]| Vec::from_iter(notes.windows(2).map(|pair| pair[1] - pair[0]));
    let joined = [steps(&tune), steps(&notes), vec![i64::MAX]].concat();
    let (common, width) = (ac_library::z_algorithm_arbitrary(&joined), tune.len() - 1);
    let starts = (0..notes.len() - width).filter(|start| common[width + start] >= width);
    counted(starts)
}

#[test]
fn answer_matches_subtracting() {
    let mut rng = seeded();
    for text in small_texts() {
        let notes = walk(&mut rng, &text);
        for width in 1..=text.len().min(5) {
            let tune = walk(&mut rng, &text[text.len() - width..]);
            let fits =
                |&i: &usize| (0..width).all(|j| notes[i + j] - tune[j] == notes[i] - tune[0]);
            let naive = counted((0..=notes.len() - width).filter(fits));
            assert_eq!(PROBLEM.answer(&(array(&notes) + &array(&tune))), naive);
        }
    }
}
