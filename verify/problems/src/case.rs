//! Cases that are made only when asked for.

use rand::SeedableRng;

use crate::Problem;
use crate::collisions::{ATTACKS, Pair};
use crate::texts::{self, Shape};

/// The generator of all cases. `StdRng`'s stream may change with the platform or the release.
pub(super) type Random = rand::rngs::Xoshiro256PlusPlus;

/// How to make the inputs of one or more cases. Prepared collisions are named `collide_…`.
#[derive(Debug)]
pub(super) enum Recipe {
    /// One case, with its name.
    Named(&'static str, fn(&mut Random) -> String),
    /// A case of so many letters for each shape of text, and two tiny ones.
    EachShape(usize, fn(&mut Random, Shape, usize) -> String),
    /// A case for each attack on a hash, made from two colliding words of one length.
    EachAttack(fn(&mut Random, &Pair) -> String),
    /// A case of two words that collide when `a` is worth 0 and lengths are not compared.
    LeadingZeros(fn(&mut Random, &Pair) -> String),
}

type Make = Box<dyn Fn(&mut Random) -> String + Send + Sync>;

/// A case that has not been made yet.
pub struct Case {
    /// Made of `a-z`, `0-9` and `_`, and unique within the problem.
    pub name: String,
    make: Make,
    problem: &'static Problem,
}

impl Recipe {
    pub fn cases(&self, problem: &'static Problem) -> Vec<Case> {
        let case = |name: &str, make: Make| Case {
            name: name.to_owned(),
            make,
            problem,
        };
        match *self {
            Self::Named(name, make) => vec![case(name, Box::new(make))],
            Self::EachShape(len, make) => texts::each_shape(len)
                .map(|(name, shape, len)| case(name, Box::new(move |rng| make(rng, shape, len))))
                .into(),
            Self::EachAttack(make) => ATTACKS
                .map(|(name, attack)| case(name, Box::new(move |rng| make(rng, &attack.pair()))))
                .into(),
            Self::LeadingZeros(make) => {
                let make = move |rng: &mut _| make(rng, &["aaaab".into(), "b".into()]);
                vec![case("collide_leading_zeros", Box::new(make))]
            }
        }
    }
}

impl Case {
    /// The input and a right output, with the same bytes on every call and every machine.
    pub fn generate(&self) -> [String; 2] {
        // The seed depends on the name alone, so a new case changes no other.
        let mix = |seed: u64, byte: u8| seed.rotate_left(7).wrapping_add(byte.into());
        let input = (self.make)(&mut Random::seed_from_u64(self.name.bytes().fold(0, mix)));
        let answer = self.problem.answer(&input);
        [input, answer]
    }
}
