//! The problems that the verifier can judge with no data on disk.
//!
//! Every case is made by code from a fixed seed. No answer is found by hashing, so that a fault
//! in the library cannot hide in the expected output.
//!
//! This crate serves `polyroll-verify`, and is not API: any release may change it.

mod case;
pub mod collide;
mod collisions;
mod library_checker;
mod prelude;
mod project;
mod reference;
#[cfg(test)]
mod tests;
mod texts;
mod tokens;
mod trees;

use std::time::Duration;

pub use case::Case;
use case::Recipe;
use tokens::Input;

/// A hash of this crate's source, for the keys of cached cases and verdicts.
pub const FINGERPRINT: &str = env!("SOURCE_FINGERPRINT");

/// A problem, with the means to make its cases.
#[derive(Debug)]
pub struct Problem {
    /// Library Checker's name, or the `NAME` of `PROBLEM polyroll:NAME`.
    pub name: &'static str,
    /// The task in one line.
    pub statement: &'static str,
    origin: Origin,
    /// Judges a problem with many right answers. Without it, outputs are compared by token.
    pub checker: Option<Checker>,
    recipes: &'static [Recipe],
    /// Maps an input to a right output.
    solve: fn(&mut Input) -> String,
}

/// Whose problem it is, which decides its page and its limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    LibraryChecker,
    Project,
    /// The project's own, with so much work that it gets Library Checker's limits.
    LargeProject,
}

/// Judges an output, given the input and the expected output. No bytes make it panic.
pub type Checker = fn(input: &[u8], actual: &[u8], expected: &[u8]) -> Result<(), Rejection>;

/// Why a [`Checker`] did not accept an output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// The solution's output is wrong or malformed.
    WrongAnswer(String),
    /// The input or the expected output is at fault, not the solution.
    CheckerFailure(String),
}

/// Every problem: Library Checker's first, then the project's own.
pub fn all() -> impl Iterator<Item = &'static Problem> {
    library_checker::PROBLEMS.iter().chain(project::PROBLEMS)
}

/// The problem called `name`.
pub fn find(name: &str) -> Option<&'static Problem> {
    all().find(|problem| problem.name == name)
}

impl Problem {
    /// The defaults for a problem's other fields.
    const fn solved_by(solve: fn(&mut Input) -> String) -> Self {
        Self {
            name: "",
            statement: "",
            origin: Origin::Project,
            checker: None,
            recipes: &[],
            solve,
        }
    }

    fn answer(&self, input: &str) -> String {
        (self.solve)(&mut Input::new(input))
    }

    /// Its page on Library Checker, or `None` for a problem of the project's own.
    pub fn url(&self) -> Option<String> {
        (self.origin == Origin::LibraryChecker)
            .then(|| format!("https://judge.yosupo.jp/problem/{}", self.name))
    }

    /// The wall-clock time and the bytes of memory allowed for one case.
    pub fn limits(&self) -> (Duration, u64) {
        match self.origin {
            Origin::LibraryChecker | Origin::LargeProject => (Duration::from_secs(5), 1 << 30),
            Origin::Project => (Duration::from_secs(2), 256 << 20),
        }
    }

    /// The ordinary cases, or with `collisions` those aimed at hashes with known parameters, of which
    /// some problems have none. Listing them is cheap; [`Case::generate`] does the work.
    pub fn cases(&'static self, collisions: bool) -> impl Iterator<Item = Case> {
        let all = (self.recipes.iter()).flat_map(move |recipe| recipe.cases(self));
        all.filter(move |case| case.name.starts_with("collide_") == collisions)
    }
}
