//! Library Checker's problems, for when its own data is not at hand.

use super::tokens::line;
use super::{Origin, Problem, Recipe, texts};

pub(super) static PROBLEMS: [Problem; 1] = [Problem {
    name: "zalgorithm",
    statement: "For each suffix of a string, find its longest common prefix with the string.",
    origin: Origin::LibraryChecker,
    checker: None,
    ordinary: || {
        let recipe = |(name, shape): (_, texts::Shape)| {
            Recipe::new(name, move |rng| shape(rng, 500_000) + "\n")
        };
        texts::SHAPES.map(recipe).into()
    },
    colliding: Vec::new,
    solve: |input| line(ac_library::z_algorithm(input.trim())),
}];
