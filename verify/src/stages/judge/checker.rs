//! Decides whether an output is right, and speaks the conventions of checkers and interactors.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::{Excerpt, Judge, Ruling};
use crate::cases::ReadyCase;
use crate::compile::Runnable;
use crate::files::{self, cannot_read, cannot_write};
use crate::plan::Terms;
use crate::problems::{self, Rejection};
use crate::process::{Ending, Job, Limits, Outcome};
use crate::report::Verdict;
use crate::rules::{Check, Convention, Tool};

const CHECKER_LIMITS: Limits = Limits::generous(30);
const MESSAGE_BYTES: u64 = 4096;

impl Judge<'_> {
    /// Rules on the output in the file `actual`.
    pub(super) fn check(&self, case: &ReadyCase, actual: &Path, terms: &Terms) -> Result<Ruling> {
        let read = |path| fs::read(path).with_context(|| cannot_read(path));
        match (&terms.check, &case.answer) {
            (Check::Program(tool), _) => {
                let call = |convention| {
                    let call = self.call(tool, convention)?;
                    let outcome = call.job(case, Some(actual), terms, CHECKER_LIMITS)?.run()?;
                    anyhow::Ok((call.ruling(&outcome, &CHECKER_LIMITS), outcome.ending))
                };
                match call(tool.convention)? {
                    (ruling, Ending::Exited(42 | 43)) => Ok(ruling),
                    (ruling, _) if tool.convention != Convention::KattisOrTestlib => Ok(ruling),
                    _ => Ok(call(Convention::Testlib)?.0),
                }
            }
            (Check::Compare(comparison), Some(expected)) => {
                let difference = comparison.first_difference(actual, expected)?;
                Ok(match (difference, terms.many_answers) {
                    (None, false) => Ruling::Accepted,
                    (Some(why), false) => Ruling::Failed(Verdict::WrongAnswer, why),
                    (None, true) => Ruling::Unjudged("the output matches the given answer".into()),
                    (Some(why), true) => Ruling::Unjudged(format!(
                        "the output differs from the given answer, and may be right too\n{why}"
                    )),
                })
            }
            (Check::BuiltIn(name), Some(expected)) => {
                let check = problems::find(name).and_then(|problem| problem.checker);
                let check = check.expect("the plan found this checker");
                let failed = |rejection| match rejection {
                    Rejection::WrongAnswer(why) => Ruling::Failed(Verdict::WrongAnswer, why),
                    Rejection::CheckerFailure(why) => Ruling::Failed(Verdict::CheckerFailed, why),
                };
                let checked = check(&read(&case.input)?, &read(actual)?, &read(expected)?);
                Ok(checked.map_or_else(failed, |()| Ruling::Accepted))
            }
            (Check::ExitStatus, _) => Ok(Ruling::Accepted),
            _ => anyhow::bail!("there is no way to judge the case {}", case.name),
        }
    }

    pub(super) fn call(&self, tool: &Tool, convention: Convention) -> Result<Call<'_>> {
        Ok(Call {
            tool: self.tools.get(&tool.path),
            convention,
            folder: self.cache.scratch()?,
        })
    }
}

/// One run of a checker or an interactor.
pub(super) struct Call<'a> {
    tool: &'a Runnable,
    convention: Convention,
    /// A scratch folder for this run alone, which holds the files that the convention passes.
    pub folder: TempDir,
}

impl Call<'_> {
    /// What a testlib interactor leaves for the checker.
    pub fn left_output(&self) -> PathBuf {
        self.folder.path().join("tout")
    }

    fn feedback(&self) -> PathBuf {
        // Kattis's folder must end in a separator.
        self.folder.path().join("feedback").join("")
    }

    /// `actual` is the solution's output for a checker, and `None` for an interactor.
    pub fn job(
        &self,
        case: &ReadyCase,
        actual: Option<&Path>,
        terms: &Terms,
        limits: Limits,
    ) -> Result<Job> {
        let folder = self.folder.path();
        let (empty, left, feedback) = (folder.join("empty"), self.left_output(), self.feedback());
        fs::create_dir(&feedback)
            .and_then(|()| File::create(&empty))
            .and_then(|_| File::create(&left))
            .with_context(|| cannot_write(folder))?;
        let (input, answer) = (&case.input, case.answer.as_ref().unwrap_or(&empty));
        let (input, answer) = (files::absolute(input), files::absolute(answer));
        let output = actual.unwrap_or(&left).to_owned();
        let mut job = self.tool.job(limits, folder.join("work"))?;
        match self.convention {
            Convention::Testlib => job.args([input, output, answer]),
            Convention::Cph => job.args([input, output]),
            Convention::Kattis | Convention::KattisOrTestlib => {
                job.args([input, answer, feedback]);
                job.args(&terms.validator_args);
                job.stdin = actual.map(Into::into);
            }
        }
        Ok(job)
    }

    /// What the tool's ending says about the solution, by the tool's convention.
    pub fn ruling(&self, outcome: &Outcome, limits: &Limits) -> Ruling {
        let (title, said) = (&self.tool.title, self.said(outcome));
        let failed = |verdict, what: &str| Ruling::Failed(verdict, format!("{title} {what}{said}"));
        let rejected = || failed(Verdict::WrongAnswer, "rejected the output");
        let broke = |rule| failed(Verdict::CheckerFailed, &(outcome.describe(limits) + rule));
        let Ending::Exited(status) = outcome.ending else {
            return broke("");
        };
        match (self.convention, status) {
            (_, 1) if self.tool.has_raised(&outcome.stderr) => broke(""),
            (Convention::Testlib | Convention::Cph, 0) => Ruling::Accepted,
            // 8 is an early end of the output, in some builds of testlib.
            (Convention::Testlib, 1 | 2 | 8) | (Convention::Cph, _) => rejected(),
            // Nothing says which score is full marks.
            (Convention::Testlib, 7) => Ruling::Unjudged(format!("{title} gave a score{said}")),
            (Convention::Testlib, _) => broke(""),
            (_, 42) if self.feedback().join("nextpass.in").exists() => failed(
                Verdict::CheckerFailed,
                "asks for another pass, which is not supported",
            ),
            (_, 42) => Ruling::Accepted,
            (_, 43) => rejected(),
            (Convention::Kattis, _) => broke(", not with Kattis's 42 or 43"),
            (Convention::KattisOrTestlib, _) => broke(""),
        }
    }

    /// `: MESSAGE`, from the tool's message files and standard error, or nothing if it said nothing.
    fn said(&self, outcome: &Outcome) -> String {
        let read = |name| Some(Excerpt::of(&self.feedback().join(name), MESSAGE_BYTES)?.text);
        let files = ["judgemessage.txt", "teammessage.txt", "judgeerror.txt"].map(read);
        let texts = files.iter().flatten().chain([&outcome.stderr]);
        let mut texts: Vec<_> = texts.map(|text| text.trim()).collect();
        texts.retain(|text| !text.is_empty());
        match &*texts.join("\n") {
            "" => String::new(),
            message => format!(": {message}"),
        }
    }
}
