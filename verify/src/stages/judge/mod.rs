//! Runs a program on one case and gives the verdict.

mod checker;

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};

pub(crate) use checker::Checker;

use crate::bundle::OwnFile;
use crate::cache::Cache;
use crate::cases::ReadyCase;
use crate::files::{self, cannot_read};
use crate::problems::Rejection;
use crate::process::{Ending, Job, Limits};
use crate::report::{CaseResult, Verdict};

/// An output may be this much longer than twice the expected one.
const OUTPUT_ALLOWANCE: u64 = 256 << 20;
/// A failure shows the case's files if they are no longer than this.
const SHORT_FILE: u64 = 400;
const INPUT: &str = "input";

/// What a problem asks of a solution.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub time: Duration,
    pub memory: u64,
    pub checker: Checker,
}

/// A compiled solution.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub path: PathBuf,
    /// `None` is unlimited.
    pub stack: Option<u64>,
    pub file: OwnFile,
}

pub(crate) struct Judgement {
    pub result: CaseResult,
    /// Present unless the case was accepted.
    pub evidence: Option<Evidence>,
}

/// What helps a person to understand a failure.
pub(crate) struct Evidence {
    pub origin: PathBuf,
    /// Those of the input, the expected output and the output that are short, with their titles.
    pub short_files: Vec<(&'static str, String)>,
    pub stderr: String,
    /// Rust's ways of reading text fail on an input in a legacy code page.
    pub input_is_utf8: bool,
}

impl Evidence {
    pub fn shows_input(&self) -> bool {
        self.short_files.iter().any(|(title, _)| *title == INPUT)
    }
}

/// What is the same for every case of a run.
pub(crate) struct Judge<'a> {
    pub cache: &'a Cache,
    pub seed: u64,
}

impl Judge<'_> {
    pub fn judge(&self, program: &Program, case: &ReadyCase, rules: &Rules) -> Result<Judgement> {
        let (captured, directory) = (self.cache.scratch()?, self.cache.scratch()?);
        let output = captured.path().join("output");
        let expected = case
            .answer
            .as_ref()
            .with_context(|| format!("the case {} has no answer", case.name))?;
        let answer = fs::metadata(expected).with_context(|| cannot_read(expected))?;
        let limits = Limits {
            time: rules.time,
            memory: rules.memory,
            stack: program.stack,
            file_size: Some(OUTPUT_ALLOWANCE + 2 * answer.len()),
        };
        let mut job = Job::new(&program.path, limits);
        job.directory = Some(directory.path().into());
        job.stdin = Some(case.input.clone().into());
        job.stdout = Some(output.clone().into());
        job.env = self.environment();
        let outcome = job.run()?;

        let ended = format!("the solution {}", outcome.describe(&limits));
        let (verdict, message) = match outcome.ending {
            Ending::NotStarted(_) => bail!(
                "{ended}; set POLYROLL_CACHE to a folder where programs may run, or try --force"
            ),
            Ending::OutOfTime => (Verdict::TimeLimitExceeded, Some(ended)),
            Ending::OutOfMemory => (Verdict::MemoryLimitExceeded, Some(ended)),
            Ending::Exited(0) => match rules.checker.check(&case.input, &output, expected)? {
                None => (Verdict::Accepted, None),
                Some(Rejection::WrongAnswer(why)) => (Verdict::WrongAnswer, Some(why)),
                Some(Rejection::CheckerFailure(why)) => (Verdict::CheckerFailed, Some(why)),
            },
            _ => (Verdict::RuntimeError, Some(ended)),
        };
        let titled = [
            (INPUT, &case.input),
            ("expected", expected),
            ("output", &output),
        ];
        let evidence = (verdict != Verdict::Accepted).then(|| Evidence {
            origin: case.origin.clone(),
            short_files: titled
                .into_iter()
                .filter_map(|(title, path)| Some((title, read_if_short(path)?)))
                .collect(),
            stderr: program.file.mark_inlined(&outcome.stderr),
            input_is_utf8: files::is_utf8(&case.input),
        });
        let result = CaseResult {
            name: case.name.clone(),
            verdict,
            seconds: outcome.time.as_micros() as f64 / 1e6,
            memory_bytes: outcome.peak_memory,
            message,
        };
        Ok(Judgement { result, evidence })
    }

    /// Sets the seed, and removes what would make a Rust program behave as on no judge.
    pub fn environment(&self) -> Vec<(String, Option<String>)> {
        let removed = ["RUST_MIN_STACK", "RUST_BACKTRACE"].map(|name| (name.to_owned(), None));
        let seed = ("POLYROLL_SEED".to_owned(), Some(self.seed.to_string()));
        removed.into_iter().chain([seed]).collect()
    }
}

fn read_if_short(path: &Path) -> Option<String> {
    let mut bytes = Vec::new();
    let mut start = File::open(path).ok()?.take(SHORT_FILE + 1);
    let length = start.read_to_end(&mut bytes).ok()?;
    (length as u64 <= SHORT_FILE).then(|| String::from_utf8_lossy(&bytes).into_owned())
}
