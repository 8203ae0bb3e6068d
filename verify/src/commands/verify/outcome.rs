//! What came of a round, taken as a whole.

use std::fmt;

use anstyle::Style;
use anyhow::{Result, bail};

use crate::display::{self, Row};
use crate::report::Verdict;

/// One pass over the chosen solutions; `--watch` and `contest` make one for each save.
pub(crate) struct Round {
    pub rows: Vec<Row>,
    /// The first solution's bundle, which is the very text that was compiled.
    pub text: Option<String>,
    /// rustc's warnings, one line each.
    pub lints: Vec<String>,
    /// Why the problem itself allows no verdict but a failure, as when it has many answers.
    pub unjudged: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    Accepted,
    /// Each row has accepted cases, and no failure, but some case got no verdict.
    PartlyJudged,
    NotJudged,
    Failed(Verdict),
}

impl Round {
    pub fn outcome(&self) -> Outcome {
        let mut verdicts = self.rows.iter().filter_map(Row::verdict);
        if let Some(verdict) = verdicts.find(|&verdict| verdict != Verdict::Accepted) {
            Outcome::Failed(verdict)
        } else if self.unjudged.is_some() || self.rows.iter().any(|row| row.verdict().is_none()) {
            Outcome::NotJudged
        } else if self.rows.iter().any(Row::has_unjudged) {
            Outcome::PartlyJudged
        } else {
            Outcome::Accepted
        }
    }

    /// Whether the exit status is 0 or 1. The error says why there is no verdict either way.
    pub fn is_accepted(&self) -> Result<bool> {
        let empty = self.rows.iter().find(|row| row.verdict().is_none());
        match (self.outcome(), &self.unjudged, empty) {
            (Outcome::Failed(_), ..) => Ok(false),
            (_, Some(why), _) => bail!("not judged: {why}"),
            (.., Some(row)) => bail!(
                "nothing was judged for {}: no case got a verdict. For an input without an answer, \
                 add NAME.out beside NAME.in (an empty one will do for a checker), or give --interactor",
                row.solution()
            ),
            _ => Ok(true),
        }
    }
}

impl Outcome {
    pub fn style(self) -> Style {
        display::verdict_style(match self {
            Self::Accepted => Some(Verdict::Accepted),
            Self::PartlyJudged | Self::NotJudged => None,
            Self::Failed(verdict) => Some(verdict),
        })
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Accepted => Verdict::Accepted.fmt(f),
            Self::PartlyJudged => f.pad("partly judged"),
            Self::NotJudged => f.pad("not judged"),
            Self::Failed(verdict) => verdict.fmt(f),
        }
    }
}
