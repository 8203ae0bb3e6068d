use std::{fmt, str::FromStr};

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
