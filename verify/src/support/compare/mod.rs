//! Compares an output with the answer, in constant memory.

mod reader;
mod spacing;
mod tokens;
mod tolerance;

use std::io::{self, BufRead};
use std::path::Path;

use anyhow::{Context, Result};

pub(crate) use spacing::Spacing;
pub(crate) use tolerance::Tolerance;

use crate::files;

/// The tolerances that statements ask for. An error above the last is no near miss.
const USUAL_ERRORS: [f64; 4] = [1e-9, 1e-6, 1e-4, 1e-3];

/// What may differ between a right output and the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Comparison {
    pub spacing: Spacing,
    /// Whether the case of ASCII letters is ignored.
    pub ignore_case: bool,
    pub tolerance: Option<Tolerance>,
}

/// The only way in which a wrong output differs from the answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NearMiss {
    LetterCase,
    /// Numbers differ, by no more than this tolerance.
    Error(f64),
}

impl Comparison {
    /// Allows no difference but in white space.
    pub fn by(spacing: Spacing) -> Self {
        Self {
            spacing,
            ..Self::default()
        }
    }

    /// Describes the first difference that counts, if there is one.
    pub fn first_difference(&self, actual: &Path, expected: &Path) -> Result<Option<String>> {
        self.difference(open(actual)?, open(expected)?)
            .with_context(|| format!("cannot compare with {}", expected.display()))
    }

    /// The one kind of difference that makes the output wrong, if a setting could allow it.
    pub fn near_miss(&self, actual: &Path, expected: &Path) -> Option<NearMiss> {
        self.miss(open(actual).ok()?, open(expected).ok()?)
    }

    fn difference(&self, got: impl BufRead, wanted: impl BufRead) -> io::Result<Option<String>> {
        let forgive = |got: &[u8], wanted: &[u8], are_whole| self.allows(got, wanted, are_whole);
        tokens::first_difference(got, wanted, self.spacing, forgive)
    }

    fn allows(&self, got: &[u8], wanted: &[u8], are_whole: bool) -> bool {
        let is_close = |tolerance: Tolerance| are_whole && tolerance.allows(got, wanted);
        self.ignore_case && got.eq_ignore_ascii_case(wanted) || self.tolerance.is_some_and(is_close)
    }

    fn miss(&self, actual: impl BufRead, expected: impl BufRead) -> Option<NearMiss> {
        let mut miss = None;
        let forgive = |got: &[u8], wanted: &[u8], are_whole| {
            if self.allows(got, wanted, are_whole) {
                return true;
            }
            miss = match (miss, NearMiss::between(got, wanted, are_whole)) {
                (None, Some(first)) => Some(first),
                (Some(NearMiss::Error(a)), Some(NearMiss::Error(b))) => {
                    Some(NearMiss::Error(a.max(b)))
                }
                (earlier, this) => this.filter(|_| earlier == this),
            };
            miss.is_some()
        };
        let difference = tokens::first_difference(actual, expected, self.spacing, forgive);
        miss.filter(|_| matches!(difference, Ok(None)))
    }
}

impl NearMiss {
    fn between(got: &[u8], wanted: &[u8], are_whole: bool) -> Option<Self> {
        if got.eq_ignore_ascii_case(wanted) {
            return Some(Self::LetterCase);
        }
        // A large integer that is off by one is simply wrong.
        let has_fraction = got.iter().chain(wanted).any(|byte| b".eE".contains(byte));
        let is_enough = |&error: &f64| Tolerance::either(error).allows(got, wanted);
        let error = USUAL_ERRORS.into_iter().find(is_enough)?;
        (are_whole && has_fraction).then_some(Self::Error(error))
    }
}

fn open(path: &Path) -> Result<impl BufRead + use<>> {
    files::open(path).with_context(|| files::cannot_read(path))
}

#[cfg(test)]
mod tests;
