//! What a problem asks of a solution, as its cases, its comments or the command line say it.

use std::path::PathBuf;
use std::time::Duration;

use crate::compare::Comparison;

/// Library Checker's usual limits, for a problem whose own are not known.
pub(crate) const DEFAULT_TIME: Duration = Duration::from_secs(5);
pub(crate) const DEFAULT_MEMORY: u64 = 1 << 30;

/// The limits and the check that a case, a suite or the catalogue states. `None` is not stated.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rules {
    pub time: Option<Duration>,
    /// In bytes.
    pub memory: Option<u64>,
    /// The most bytes of output; more is `RE`.
    pub output: Option<u64>,
    /// The most bytes of source; more is `CE`.
    pub source: Option<u64>,
    pub check: Option<Check>,
    /// The last arguments of a Kattis validator, interactive or not.
    pub validator_args: Option<Vec<String>>,
}

/// How an output is judged.
#[derive(Clone, Debug)]
pub(crate) enum Check {
    Compare(Comparison),
    Program(Tool),
    /// The checker of the catalogue's problem of this name.
    BuiltIn(&'static str),
    /// The solution tests itself: any output is right, and no answer is needed.
    ExitStatus,
    /// The cases ask for a check that cannot be run, and this says why. A flag must give another.
    Unsupported(String),
}

/// A checker or an interactor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tool {
    /// An executable, a source file, or a Kattis folder of sources.
    pub path: PathBuf,
    pub convention: Convention,
}

/// How a tool is called, and what its exit status means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Convention {
    /// `checker INPUT ACTUAL EXPECTED` or `interactor INPUT TOUT [EXPECTED]`; 0 accepts.
    Testlib,
    /// `validator INPUT EXPECTED FEEDBACK/ ARGS < ACTUAL`; 42 accepts and 43 rejects.
    Kattis,
    /// For a checker from outside a Kattis package: testlib's, if Kattis's gets no 42 or 43.
    KattisOrTestlib,
    /// `checker INPUT ACTUAL`; 0 accepts and all else rejects.
    Cph,
}

impl Check {
    /// The checker, if the check is a program.
    pub fn tool(&self) -> Option<&Tool> {
        match self {
            Self::Program(tool) => Some(tool),
            _ => None,
        }
    }
}

impl Convention {
    /// The program at `path`, called in this way.
    pub fn tool(self, path: PathBuf) -> Tool {
        let convention = self;
        Tool { path, convention }
    }
}

impl Rules {
    /// These rules, and `others` where they say nothing.
    pub fn or(self, others: Self) -> Self {
        Self {
            time: self.time.or(others.time),
            memory: self.memory.or(others.memory),
            output: self.output.or(others.output),
            source: self.source.or(others.source),
            check: self.check.or(others.check),
            validator_args: self.validator_args.or(others.validator_args),
        }
    }
}
