//! Cases that are made only when asked for.

use rand::SeedableRng;

/// The generator of all cases. `StdRng`'s stream may change with the platform or the release.
pub(super) type Random = rand::rngs::Xoshiro256PlusPlus;

/// A named way to make an input.
pub(super) struct Recipe {
    name: String,
    make: Box<dyn Fn(&mut Random) -> String + Send + Sync>,
}

impl Recipe {
    pub fn new(
        name: impl Into<String>,
        make: impl Fn(&mut Random) -> String + Send + Sync + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            make: Box::new(make),
        }
    }

    /// Makes the input from a seed that depends on the name alone, so a new case changes no other.
    pub fn input(&self) -> String {
        let seed = self.name.bytes().fold(0_u64, |seed, byte| {
            seed.rotate_left(7).wrapping_add(byte.into())
        });
        (self.make)(&mut Random::seed_from_u64(seed))
    }
}

/// A case that has not been made yet.
pub struct Case {
    recipe: Recipe,
    solve: fn(&str) -> String,
}

/// The two files of a case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CaseData {
    /// What the solution reads.
    pub input: String,
    /// A right output.
    pub answer: String,
}

impl Case {
    pub(super) fn new(recipe: Recipe, solve: fn(&str) -> String) -> Self {
        Self { recipe, solve }
    }

    /// The case's name, of `a-z`, `0-9` and `_`. It is unique within the problem.
    pub fn name(&self) -> &str {
        &self.recipe.name
    }

    /// Makes the input and solves it, with the same bytes on every call and every machine.
    pub fn generate(&self) -> CaseData {
        let input = self.recipe.input();
        let answer = (self.solve)(&input);
        CaseData { input, answer }
    }
}
