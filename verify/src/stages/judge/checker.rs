//! Decides whether an output is right, and speaks the conventions of checkers and interactors.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{Judge, Ruling};
use crate::cases::ReadyCase;
use crate::compile::Runnable;
use crate::files::{self, cannot_read, cannot_write};
use crate::plan::Terms;
use crate::problems::Rejection;
use crate::process::{Ending, Job, Limits, Outcome};
use crate::report::Verdict;
use crate::rules::{Check, Convention};

const CHECKER_LIMITS: Limits = Limits::generous(30);
const MESSAGE_BYTES: u64 = 4096;

impl Judge<'_> {
    /// Rules on the output in the file `actual`.
    pub(super) fn check(&self, case: &ReadyCase, actual: &Path, terms: &Terms) -> Result<Ruling> {
        let read = |path| fs::read(path).with_context(|| cannot_read(path));
        match (&terms.check, &case.answer) {
            (Check::Program(tool), _) => {
                let call = |convention| {
                    let tool = self.tools.get(&tool.path);
                    let folder = self.cache.scratch()?;
                    let call = Call::new(tool, convention, folder.path());
                    let job = call.job(case, Some(actual), terms, CHECKER_LIMITS)?;
                    let outcome = job.run()?;
                    let ruling = call.ruling(&outcome, &CHECKER_LIMITS);
                    anyhow::Ok((ruling, matches!(outcome.ending, Ending::Exited(42 | 43))))
                };
                match (call(tool.convention)?, tool.convention) {
                    ((_, false), Convention::KattisOrTestlib) => Ok(call(Convention::Testlib)?.0),
                    ((ruling, _), _) => Ok(ruling),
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
            (Check::BuiltIn(_, check), Some(expected)) => {
                let actual = read(actual)?;
                let actual = actual.strip_prefix(files::UTF8_BOM).unwrap_or(&actual);
                Ok(match check(&read(&case.input)?, actual, &read(expected)?) {
                    Ok(()) => Ruling::Accepted,
                    Err(Rejection::WrongAnswer(why)) => Ruling::Failed(Verdict::WrongAnswer, why),
                    Err(Rejection::CheckerFailure(why)) => {
                        Ruling::Failed(Verdict::CheckerFailed, why)
                    }
                })
            }
            (Check::ExitStatus, _) => Ok(Ruling::Accepted),
            _ => anyhow::bail!("there is no way to judge the case {}", case.name),
        }
    }
}

/// One run of a checker or an interactor.
pub(super) struct Call<'a> {
    tool: &'a Runnable,
    convention: Convention,
    /// A scratch folder for this run alone, which holds the files that the convention passes.
    folder: &'a Path,
}

impl<'a> Call<'a> {
    pub fn new(tool: &'a Runnable, convention: Convention, folder: &'a Path) -> Self {
        Self {
            tool,
            convention,
            folder,
        }
    }

    /// What a testlib interactor leaves for the checker.
    pub fn left_output(&self) -> PathBuf {
        self.folder.join("tout")
    }

    fn feedback(&self) -> PathBuf {
        // Kattis's folder must end in a separator.
        self.folder.join("feedback").join("")
    }

    /// `actual` is the solution's output for a checker, and `None` for an interactor.
    pub fn job(
        &self,
        case: &ReadyCase,
        actual: Option<&Path>,
        terms: &Terms,
        limits: Limits,
    ) -> Result<Job> {
        let (empty, left, feedback) = (
            self.folder.join("empty"),
            self.left_output(),
            self.feedback(),
        );
        fs::create_dir(&feedback)
            .and_then(|()| File::create(&empty))
            .and_then(|_| File::create(&left))
            .with_context(|| cannot_write(self.folder))?;
        let (input, answer) = (&case.input, case.answer.as_ref().unwrap_or(&empty));
        let (input, answer) = (files::absolute(input), files::absolute(answer));
        let mut job = self.tool.job(limits, self.folder.join("work"))?;
        match self.convention {
            Convention::Testlib => {
                let second = actual.unwrap_or(&left);
                job.args
                    .extend([input.into(), second.into(), answer.into()]);
            }
            Convention::Kattis | Convention::KattisOrTestlib => {
                job.args
                    .extend([input.into(), answer.into(), feedback.into()]);
                job.args.extend(terms.validator_args.iter().map(Into::into));
                job.stdin = actual.map(Into::into);
            }
            Convention::Cph => job
                .args
                .extend([input.into(), actual.unwrap_or(&left).into()]),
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

    /// The tool's message files and standard error, after a colon, to end a sentence with.
    fn said(&self, outcome: &Outcome) -> String {
        let read = |name| {
            let mut bytes = Vec::new();
            let file = File::open(self.feedback().join(name)).ok()?;
            file.take(MESSAGE_BYTES).read_to_end(&mut bytes).ok()?;
            Some(String::from_utf8_lossy(&bytes).into_owned())
        };
        let files = ["judgemessage.txt", "teammessage.txt", "judgeerror.txt"].map(read);
        let texts = files.iter().flatten().chain([&outcome.stderr]);
        let texts = texts
            .map(|text| text.trim())
            .filter(|text| !text.is_empty());
        match &*texts.collect::<Vec<_>>().join("\n") {
            "" => String::new(),
            message => format!(": {message}"),
        }
    }
}
