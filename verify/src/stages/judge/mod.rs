//! Runs a program on one case and gives the verdict.

mod checker;
mod evidence;
mod interaction;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

pub(crate) use evidence::{Evidence, Excerpt};

use crate::bundle::Bundle;
use crate::cache::Cache;
use crate::cases::ReadyCase;
use crate::compare::NearMiss;
use crate::compile::{Compiler, Program, Tools};
use crate::files::{self, cannot_read};
use crate::plan::Terms;
use crate::problems::Rejection;
use crate::process::dialogue::Speaker;
use crate::process::{Ending, Job, Limits, Outcome};
use crate::report::{CaseResult, UnjudgedCase, Verdict};
use crate::rules::{Check, Convention};

/// An output may be this much longer than twice the expected one.
const OUTPUT_ALLOWANCE: u64 = 256 << 20;
/// How much of an output is shown if it is not judged, and how much with `--show`.
const GLIMPSE: u64 = 2 << 10;
const SHOWN: u64 = 64 << 10;
/// A case that took fewer seconds is soon done even without optimisation, which compiles faster.
const BRIEF: f64 = 0.02;

pub(crate) struct Judgement {
    pub name: String,
    /// `None` if it ended well, but there is no answer to judge it by.
    pub verdict: Option<Verdict>,
    pub seconds: f64,
    pub memory_bytes: u64,
    /// Why the case failed.
    pub message: Option<String>,
    /// For an accepted case, present only with `--show`.
    pub evidence: Option<Evidence>,
}

impl Judgement {
    pub fn has_failed(&self) -> bool {
        self.verdict
            .is_some_and(|verdict| verdict != Verdict::Accepted)
    }

    pub fn as_result(&self) -> Option<CaseResult> {
        Some(CaseResult {
            name: self.name.clone(),
            verdict: self.verdict?,
            seconds: self.seconds,
            memory_bytes: self.memory_bytes,
            message: self.message.clone(),
        })
    }

    pub fn as_unjudged(&self) -> Option<UnjudgedCase> {
        self.verdict.is_none().then(|| UnjudgedCase {
            name: self.name.clone(),
            seconds: self.seconds,
            memory_bytes: self.memory_bytes,
        })
    }
}

/// What is the same for every case of a solution.
pub(crate) struct Judge<'a> {
    pub cache: &'a Cache,
    pub tools: &'a Tools,
    pub seed: u64,
    pub show: bool,
}

/// What came of running a case.
struct Trial {
    outcome: Outcome,
    failure: Option<(Verdict, String)>,
    is_unjudged: bool,
    output: Option<PathBuf>,
    dialogue: Vec<(Speaker, String)>,
}

impl Judge<'_> {
    pub fn judge(&self, program: &Program, case: &ReadyCase, terms: &Terms) -> Result<Judgement> {
        let (captured, directory) = (self.cache.scratch()?, self.cache.scratch()?);
        let mut job = self.job(program, case, terms)?;
        job.directory = Some(directory.path().into());
        let mut trial = match &terms.interactor {
            Some(interactor) => self.interact(&job, interactor, case, terms)?,
            None => self.batch(job, case, terms, directory.path(), captured.path())?,
        };
        if program.debug && trial.failure.is_some() {
            let stderr = &mut trial.outcome.stderr;
            // Finding the line takes time and memory that are not the solution's.
            let is_panic = evidence::has_backtrace(stderr);
            let place = evidence::take_backtrace(stderr, &program.file);
            if let Some((verdict, message)) = &mut trial.failure
                && is_panic
                && !matches!(verdict, Verdict::WrongAnswer | Verdict::CheckerFailed)
            {
                let place = place
                    .map(|place| format!(" at {place}"))
                    .unwrap_or_default();
                (*verdict, *message) = (
                    Verdict::RuntimeError,
                    format!("the solution panicked{place}"),
                );
            }
        }
        let is_shown = self.show || trial.is_unjudged || trial.failure.is_some();
        let evidence = is_shown.then(|| self.evidence(&trial, program, case, terms));
        let (verdict, message) = trial.failure.unzip();
        Ok(Judgement {
            name: case.name.clone(),
            verdict: verdict.or((!trial.is_unjudged).then_some(Verdict::Accepted)),
            seconds: trial.outcome.time.as_micros() as f64 / 1e6,
            memory_bytes: trial.outcome.peak_memory,
            message,
            evidence,
        })
    }

    /// Advice, if `judged` is a wrong answer and the case overflows when that is checked.
    pub fn overflow_hint(
        &self,
        judged: &Judgement,
        (bundle, compiler): (&Bundle, &Compiler),
        case: &ReadyCase,
        terms: &Terms,
    ) -> Option<&'static str> {
        let is_explained = judged.evidence.as_ref()?.hint.is_some();
        if judged.verdict != Some(Verdict::WrongAnswer) || is_explained || bundle.target.debug {
            return None;
        }
        // Trouble here costs only the hint: the verdict stands.
        let checked = bundle.with_overflow_checks(judged.seconds > BRIEF);
        let program = compiler.compile(&checked).ok()?.ok()?;
        let again = self.judge(&program, case, terms).ok()?;
        let advice = "an integer overflows on this case; --debug shows where";
        evidence::reports_overflow(&again.evidence?.stderr).then_some(advice)
    }

    /// Sets the seed, and removes what would make a Rust program behave as on no judge.
    pub fn environment(&self) -> Vec<(String, Option<String>)> {
        let removed = ["RUST_MIN_STACK", "RUST_BACKTRACE"].map(|name| (name.to_owned(), None));
        let seed = ("POLYROLL_SEED".to_owned(), Some(self.seed.to_string()));
        removed.into_iter().chain([seed]).collect()
    }

    fn job(&self, program: &Program, case: &ReadyCase, terms: &Terms) -> Result<Job> {
        let length = |path: &PathBuf| {
            let file = fs::metadata(path).with_context(|| cannot_read(path));
            file.map(|file| file.len())
        };
        let expected = case.answer.as_ref().map(length).transpose()?;
        // A file that reaches this size is too long.
        let stated = terms.output.map(|most| most.saturating_add(1));
        let limits = Limits {
            time: terms.time,
            memory: terms.memory,
            stack: program.stack,
            file_size: Some(stated.unwrap_or(OUTPUT_ALLOWANCE + 2 * expected.unwrap_or(0))),
        };
        let mut job = Job::new(&program.path, limits);
        job.env = self.environment();
        if program.debug {
            job.set("RUST_BACKTRACE", "1");
        }
        if program.debug || self.show {
            job.stderr_bytes = SHOWN as usize;
        }
        Ok(job)
    }

    /// The solution runs in `directory`, and its standard output goes into `captured`.
    fn batch(
        &self,
        mut job: Job,
        case: &ReadyCase,
        terms: &Terms,
        directory: &Path,
        captured: &Path,
    ) -> Result<Trial> {
        let printed = captured.join("output");
        job.stdout = Some(printed.clone().into());
        match terms.input_file.as_ref().map(|name| directory.join(name)) {
            // Not by `fs::copy`, which would keep a case's file read-only.
            Some(copy) => files::write_clean(&case.input, &copy)?,
            None => job.stdin = Some(case.input.clone().into()),
        }
        let outcome = job.run()?;

        let named = terms.output_file.as_ref();
        let output = named.map_or(printed, |name| directory.join(name));
        let needs_answer = match &terms.check {
            Check::ExitStatus => false,
            Check::Program(tool) => tool.convention != Convention::Cph,
            _ => true,
        };
        let is_unjudged = needs_answer && case.answer.is_none();
        let failure = match (misconduct(&outcome, &job.limits)?, named) {
            (Some(failure), _) => Some(failure),
            (None, Some(name)) if !output.is_file() => {
                let why = format!("the solution wrote no file `{name}`, where its output belongs");
                Some((Verdict::WrongAnswer, why))
            }
            (None, _) if is_unjudged => None,
            (None, _) => self.check(case, &output, terms)?.map(ruling),
        };
        Ok(Trial {
            outcome,
            failure,
            is_unjudged,
            output: Some(output).filter(|output| output.is_file()),
            dialogue: Vec::new(),
        })
    }

    fn evidence(
        &self,
        trial: &Trial,
        program: &Program,
        case: &ReadyCase,
        terms: &Terms,
    ) -> Evidence {
        let output = |path| match (self.show, trial.is_unjudged) {
            (true, _) => Excerpt::of(path, SHOWN),
            (false, true) => Excerpt::of(path, GLIMPSE),
            (false, false) => Excerpt::if_short(path),
        };
        let verdict = trial.failure.as_ref().map(|&(verdict, _)| verdict);
        let hint = match (verdict, &terms.check, &trial.output, &case.answer) {
            (Some(Verdict::WrongAnswer), Check::Compare(rule), Some(actual), Some(expected)) => {
                rule.near_miss(actual, expected).map(|miss| match miss {
                    NearMiss::LetterCase => {
                        "only the letter case differs; --ignore-case allows that".to_owned()
                    }
                    NearMiss::Error(error) => {
                        format!("the numbers are close; --tolerance {error:e} allows that")
                    }
                })
            }
            _ => None,
        };
        let expected = case
            .answer
            .as_deref()
            .filter(|_| terms.interactor.is_none());
        Evidence {
            origin: case.origin.clone(),
            input: Excerpt::if_short(&case.input),
            expected: expected.and_then(Excerpt::if_short),
            output: trial.output.as_deref().and_then(output),
            dialogue: trial.dialogue.clone(),
            stderr: program.file.relocate(&trial.outcome.stderr),
            input_is_utf8: files::is_utf8(&case.input),
            input_file: terms.input_file.clone(),
            hint,
        }
    }
}

/// The verdict on a solution that broke a limit or crashed.
fn misconduct(outcome: &Outcome, limits: &Limits) -> Result<Option<(Verdict, String)>> {
    let ended = format!("the solution {}", outcome.describe(limits));
    let verdict = match outcome.ending {
        Ending::NotStarted(_) => {
            bail!("{ended}; set POLYROLL_CACHE to a folder where programs may run, or try --force")
        }
        Ending::Exited(0) => return Ok(None),
        Ending::OutOfTime => Verdict::TimeLimitExceeded,
        Ending::OutOfMemory => Verdict::MemoryLimitExceeded,
        _ => Verdict::RuntimeError,
    };
    Ok(Some((verdict, ended)))
}

fn ruling(rejection: Rejection) -> (Verdict, String) {
    match rejection {
        Rejection::WrongAnswer(why) => (Verdict::WrongAnswer, why),
        Rejection::CheckerFailure(why) => (Verdict::CheckerFailed, why),
    }
}
