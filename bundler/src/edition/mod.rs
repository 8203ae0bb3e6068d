//! One file has one edition, so code of another edition is adapted here.
//!
//! What can be recognised from tokens alone is rewritten, with or without the check:
//!
//! | Rewritten | From | To | In |
//! |---|---|---|---|
//! | Nameless trait parameters; `async`, `await`, `dyn` and `try` as names | 2015 | 2018 on | `old_syntax` |
//! | `...` patterns, reserved prefixes | before 2021 | 2021 on | `old_syntax` |
//! | Trait objects without `dyn` | before 2021 | 2021 on | `trait_objects` |
//! | `$p:pat`, a lone `panic!` message, `[…].into_iter()` | before 2021 | 2021 on | `migrate` |
//! | `gen` as a name | before 2024 | 2024 | `old_syntax` |
//! | `$e:expr`, `extern` blocks, `#[no_mangle]`, `env::set_var` | before 2024 | 2024 | `migrate` |
//! | What `-> impl Trait` captures | before 2024 | 2024 | `captures` |
//! | `ref`, `mut` and `&` in a pattern that matches a reference implicitly | before 2024 | 2024 | `patterns` |
//! | References to a `static mut` | before 2024 | 2024 | `lints` |
//! | The 2021 prelude, names captured by a `panic!` message | 2021 on | before 2021 | `migrate` |
//!
//! Paths from the root of a 2015 crate are a matter of name resolution, and change with all others.
//!
//! What depends on types is left to rustc, and so needs the check. rustc's migration [`LINTS`] find
//! code whose meaning would change, and `temporaries` finds some that they miss. rustc's errors
//! give a [`Fix`] for the remaining patterns and trait objects, and for a 2024 `-> impl Trait` that
//! borrows from one unnamed lifetime in an older bundle. An older function that both takes and
//! returns `impl Trait` is not rewritten, and may borrow for longer in 2024.

mod captures;
mod fixes;
mod lints;
mod migrate;
mod old_syntax;
mod patterns;
mod temporaries;
pub(crate) mod trait_objects;

use std::{fmt, str::FromStr};

pub(crate) use fixes::{EditionError, Fix, apply_fixes};
pub(crate) use lints::{LINTS, newly_denied};
pub(crate) use migrate::{migrate, passes_new_expressions};
pub(crate) use old_syntax::modernise;
pub(crate) use temporaries::held_longer;

use crate::Error;

/// An edition of Rust. It prints and parses as its year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// Rust 2015.
    E2015,
    /// Rust 2018.
    E2018,
    /// Rust 2021.
    E2021,
    /// Rust 2024.
    E2024,
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::E2015 => "2015",
            Self::E2018 => "2018",
            Self::E2021 => "2021",
            Self::E2024 => "2024",
        })
    }
}

impl FromStr for Edition {
    type Err = Error;

    fn from_str(year: &str) -> Result<Self, Error> {
        match year {
            "2015" => Ok(Self::E2015),
            "2018" => Ok(Self::E2018),
            "2021" => Ok(Self::E2021),
            "2024" => Ok(Self::E2024),
            _ => Err(Error::Usage(format!(
                "unknown edition `{year}`: use 2015, 2018, 2021 or 2024"
            ))),
        }
    }
}

/// The move of some code from its own edition to the bundle's.
#[derive(Clone, Copy)]
pub(crate) struct Migration {
    pub from: Edition,
    pub to: Edition,
}

impl Migration {
    /// Whether the rules of `edition` are new to the code.
    pub fn enters(self, edition: Edition) -> bool {
        self.from < edition && edition <= self.to
    }

    /// Whether the code loses the rules of `edition`.
    pub fn leaves(self, edition: Edition) -> bool {
        self.to < edition && edition <= self.from
    }

    pub fn crosses(self, edition: Edition) -> bool {
        self.enters(edition) || self.leaves(edition)
    }
}
