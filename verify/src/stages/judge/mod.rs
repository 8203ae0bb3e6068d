//! Runs a program on one case and gives the verdict.

mod advice;
mod checker;
mod evidence;
mod interaction;
mod probes;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

pub(crate) use evidence::{Evidence, Excerpt};

use crate::bundle::Bundle;
use crate::cache::Cache;
use crate::cases::ReadyCase;
use crate::compile::Tools;
use crate::files::{self, cannot_read};
use crate::plan::Terms;
use crate::process::dialogue::Speaker;
use crate::process::{Ending, Job, Limits, Outcome};
use crate::report::{CaseResult, UnjudgedCase, Verdict};
use crate::rules::{Check, Convention};

/// An output may be this much longer than twice the expected one.
const OUTPUT_ALLOWANCE: u64 = 256 << 20;
/// The bytes that are shown of an output that is not judged.
const GLIMPSE: u64 = 2 << 10;
/// The bytes that are kept of any other file, and of standard error under `--show`.
const SHOWN: u64 = 64 << 10;

/// How a solution did on one case.
#[derive(Default)]
pub(crate) struct Judgement {
    pub name: String,
    /// `None` if the run ended well, but its output could not be judged.
    pub verdict: Option<Verdict>,
    pub seconds: f64,
    pub memory_bytes: u64,
    /// Why the case failed, or was not judged.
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
    /// The solution, which must have been compiled.
    pub bundle: &'a Bundle,
    pub tools: &'a Tools,
    pub seed: u64,
    pub show: bool,
}

/// The decision on one run, with the reason unless it is accepted.
enum Ruling {
    Accepted,
    Failed(Verdict, String),
    Unjudged(String),
}

impl Ruling {
    fn verdict(&self) -> Option<Verdict> {
        match self {
            Self::Accepted => Some(Verdict::Accepted),
            Self::Failed(verdict, _) => Some(*verdict),
            Self::Unjudged(_) => None,
        }
    }
}

/// What came of running a case.
struct Trial {
    outcome: Outcome,
    ruling: Ruling,
    output: Option<PathBuf>,
    dialogue: Vec<(Speaker, String)>,
}

impl Judge<'_> {
    pub fn judge(&self, case: &ReadyCase, terms: &Terms) -> Result<Judgement> {
        let (captured, directory) = (self.cache.scratch()?, self.cache.scratch()?);
        let mut job = self.job(case, terms)?;
        job.directory = Some(directory.path().into());
        let mut trial = match &terms.interactor {
            Some(interactor) => self.interact(&job, interactor, case, terms, true)?,
            None => self.batch(job, case, terms, directory.path(), captured.path())?,
        };
        // Printing a backtrace takes time and memory, so a panic outranks a broken limit.
        if self.bundle.target.args.debug
            && let Ruling::Failed(verdict, message) = &mut trial.ruling
            && let Some(panic) = evidence::take_panic(&mut trial.outcome.stderr, &self.bundle.file)
            && !matches!(verdict, Verdict::WrongAnswer | Verdict::CheckerFailed)
        {
            (*verdict, *message) = (Verdict::RuntimeError, panic);
        }
        let verdict = trial.ruling.verdict();
        let is_shown = self.show || verdict != Some(Verdict::Accepted);
        let evidence = is_shown.then(|| self.evidence(&trial, case, terms));
        Ok(Judgement {
            name: case.name.clone(),
            verdict,
            seconds: trial.outcome.time.as_micros() as f64 / 1e6,
            memory_bytes: trial.outcome.peak_memory,
            message: match trial.ruling {
                Ruling::Accepted => None,
                Ruling::Failed(_, why) | Ruling::Unjudged(why) => Some(why),
            },
            evidence,
        })
    }

    /// Sets the seed, and removes what would make a Rust program behave as on no judge.
    pub fn environment(&self) -> Vec<(String, Option<String>)> {
        let removed = ["RUST_MIN_STACK", "RUST_BACKTRACE"].map(|name| (name.to_owned(), None));
        let seed = ("POLYROLL_SEED".to_owned(), Some(self.seed.to_string()));
        removed.into_iter().chain([seed]).collect()
    }

    fn job(&self, case: &ReadyCase, terms: &Terms) -> Result<Job> {
        let read = |path| fs::metadata(path).with_context(|| cannot_read(path));
        let answer = case.answer.as_deref().map(read).transpose()?;
        let expected = answer.map_or(0, |file| file.len());
        // A file that reaches this size is too long.
        let stated = terms.output.map(|most| most.saturating_add(1));
        let limits = Limits {
            time: terms.time,
            memory: terms.memory,
            stack: self.bundle.stack(),
            file_size: Some(stated.unwrap_or(OUTPUT_ALLOWANCE + 2 * expected)),
            committed: terms.committed,
            spares_descendants: false,
        };
        let program = self.bundle.program.as_ref();
        let mut job = Job::new(program.context("the solution is not compiled")?, limits);
        job.env = self.environment();
        if self.bundle.target.args.debug {
            job.set("RUST_BACKTRACE", "1");
        }
        if self.bundle.target.args.debug || self.show {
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
        let copy = match &terms.input_file {
            Some(name) => Some(directory.join(name)),
            None => terms.crlf_input.then(|| captured.join("input")),
        };
        if let Some(copy) = &copy {
            let newline = if terms.crlf_input { "\r\n" } else { "\n" };
            files::write_clean(&case.input, copy, newline)?;
        }
        if terms.input_file.is_none() {
            job.stdin = Some(copy.unwrap_or_else(|| case.input.clone()).into());
        }
        let outcome = job.run()?;

        let named = terms.output_file.as_ref();
        let output = named.map_or(printed, |name| directory.join(name));
        let needs_answer = match &terms.check {
            Check::ExitStatus => false,
            Check::Program(tool) => tool.convention != Convention::Cph,
            _ => true,
        };
        let ruling = match (failed_run(&outcome, &job.limits)?, named) {
            (Some(failed), _) => failed,
            (None, Some(name)) if !output.is_file() => {
                let why = format!("the solution wrote no file `{name}`, where its output belongs");
                Ruling::Failed(Verdict::WrongAnswer, why)
            }
            _ if needs_answer && case.answer.is_none() => {
                Ruling::Unjudged("it has no answer".into())
            }
            _ => self.check(case, &output, terms)?,
        };
        Ok(Trial {
            outcome,
            ruling,
            output: Some(output).filter(|output| output.is_file()),
            dialogue: Vec::new(),
        })
    }

    fn evidence(&self, trial: &Trial, case: &ReadyCase, terms: &Terms) -> Evidence {
        let verdict = trial.ruling.verdict();
        let is_brief = verdict.is_none() && !self.show;
        let most = if is_brief { GLIMPSE } else { SHOWN };
        let (mut miss, mut hint) = (None, None);
        if let (Some(Verdict::WrongAnswer), Check::Compare(rule), Some(actual), Some(expected)) =
            (verdict, &terms.check, &trial.output, &case.answer)
        {
            miss = rule.near_miss(actual, expected);
            hint = advice::setting_hint(miss, terms.settings.as_deref());
        }
        let expected = case.answer.iter().find(|_| terms.interactor.is_none());
        Evidence {
            origin: case.origin.clone(),
            input: Excerpt::of(&case.input, SHOWN),
            expected: expected.and_then(|path| Excerpt::of(path, SHOWN)),
            output: (trial.output.as_ref()).and_then(|path| Excerpt::of(path, most)),
            dialogue: trial.dialogue.clone(),
            stderr: self.bundle.file.relocate(&trial.outcome.stderr),
            input_is_utf8: files::is_utf8(&case.input),
            input_file: terms.input_file.clone(),
            is_near_miss: miss.is_some(),
            hint,
        }
    }
}

/// The verdict on a solution that broke a limit or crashed.
fn failed_run(outcome: &Outcome, limits: &Limits) -> Result<Option<Ruling>> {
    let ended = format!("the solution {}", outcome.describe(limits));
    let verdict = match outcome.ending {
        Ending::NotStarted(_) => {
            bail!("{ended}; set POLYROLL_CACHE to a folder where programs may run, or try --force")
        }
        Ending::Exited(0) if !outcome.overflowed_stack() => return Ok(None),
        Ending::OutOfTime => Verdict::TimeLimitExceeded,
        Ending::OutOfMemory => Verdict::MemoryLimitExceeded,
        _ => Verdict::RuntimeError,
    };
    Ok(Some(Ruling::Failed(verdict, ended)))
}
