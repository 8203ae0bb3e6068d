//! Decides whether an output is right.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::compare::Comparison;
use crate::files::{self, HashedFile, cannot_read};
use crate::problems::{self, Rejection};
use crate::process::{Ending, Host, Job, Limits, System};

const CHECKER_LIMITS: Limits = Limits::generous(30);

#[derive(Clone, Debug)]
pub(crate) enum Checker {
    Compare(Comparison),
    BuiltIn(&'static str, problems::Checker),
    /// Called as `checker INPUT ACTUAL EXPECTED`.
    Program(HashedFile),
}

impl Checker {
    pub fn program(path: &Path) -> Result<Self> {
        let file = HashedFile::read(&files::absolute(path))?;
        ensure!(
            Host::is_executable(path),
            "the checker {} is not executable; compile it, or run `chmod +x` on it",
            path.display()
        );
        Ok(Self::Program(file))
    }

    /// Tells checkers apart in the cache, whose keys also cover the verifier's own code.
    pub fn identity(&self) -> String {
        match self {
            Self::Compare(comparison) => format!("{comparison:?}"),
            Self::BuiltIn(problem, _) => format!("built-in {problem}"),
            Self::Program(file) => format!("program {}", file.sha256),
        }
    }

    /// `None` accepts the output.
    pub fn check(&self, input: &Path, actual: &Path, expected: &Path) -> Result<Option<Rejection>> {
        match self {
            Self::Compare(comparison) => Ok(comparison
                .first_difference(actual, expected)?
                .map(Rejection::WrongAnswer)),
            Self::BuiltIn(_, check) => {
                let read = |path| fs::read(path).with_context(|| cannot_read(path));
                let actual = read(actual)?;
                let actual = actual.strip_prefix(files::UTF8_BOM).unwrap_or(&actual);
                Ok(check(&read(input)?, actual, &read(expected)?).err())
            }
            Self::Program(file) => {
                let mut job = Job::new(&file.path, CHECKER_LIMITS);
                job.args = vec![input.into(), actual.into(), expected.into()];
                let outcome = job.run()?;
                let said = match outcome.stderr.trim() {
                    "" => String::new(),
                    message => format!(": {message}"),
                };
                Ok(match outcome.ending {
                    Ending::Exited(0) => None,
                    Ending::Exited(1 | 2) => Some(Rejection::WrongAnswer(format!(
                        "the checker rejected the output{said}"
                    ))),
                    _ => Some(Rejection::CheckerFailure(format!(
                        "the checker {} {}{said}",
                        file.path.display(),
                        outcome.describe(&CHECKER_LIMITS)
                    ))),
                })
            }
        }
    }
}
