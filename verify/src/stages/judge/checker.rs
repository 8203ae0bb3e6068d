//! Decides whether an output is right, and speaks the conventions of checkers and interactors.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Judge;
use crate::cases::ReadyCase;
use crate::compile::Runnable;
use crate::files::{self, cannot_read, cannot_write};
use crate::plan::Terms;
use crate::problems::Rejection;
use crate::process::{Ending, Job, Limits, Outcome};
use crate::rules::{Check, Convention};

const CHECKER_LIMITS: Limits = Limits::generous(30);
const MESSAGE_BYTES: u64 = 4096;

impl Judge<'_> {
    /// `None` accepts the output.
    pub(super) fn check(
        &self,
        case: &ReadyCase,
        actual: &Path,
        terms: &Terms,
    ) -> Result<Option<Rejection>> {
        let read = |path| fs::read(path).with_context(|| cannot_read(path));
        match (&terms.check, &case.answer) {
            (Check::Program(tool), _) => {
                let call = |convention| {
                    let tool = self.tools.get(&tool.path);
                    let folder = self.cache.scratch()?;
                    let call = Call::new(tool, convention, folder.path());
                    let job = call.job(case, Some(actual), terms, CHECKER_LIMITS)?;
                    let outcome = job.run()?;
                    let verdict = call.verdict(&outcome, &CHECKER_LIMITS);
                    anyhow::Ok((verdict, matches!(outcome.ending, Ending::Exited(42 | 43))))
                };
                match (call(tool.convention)?, tool.convention) {
                    ((_, false), Convention::KattisOrTestlib) => Ok(call(Convention::Testlib)?.0),
                    ((verdict, _), _) => Ok(verdict),
                }
            }
            (Check::Compare(comparison), Some(expected)) => {
                let difference = comparison.first_difference(actual, expected)?;
                Ok(difference.map(Rejection::WrongAnswer))
            }
            (Check::BuiltIn(_, check), Some(expected)) => {
                let actual = read(actual)?;
                let actual = actual.strip_prefix(files::UTF8_BOM).unwrap_or(&actual);
                Ok(check(&read(&case.input)?, actual, &read(expected)?).err())
            }
            (Check::ExitStatus, _) => Ok(None),
            _ => anyhow::bail!("there is no way to judge the case {}", case.name),
        }
    }
}

/// One run of a checker or an interactor.
pub(super) struct Call<'a> {
    tool: &'a Runnable,
    convention: Convention,
    /// Empty, and its own.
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

    /// An interactor has no `actual` output to read.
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
        let mut job = self.tool.job(limits);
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

    /// `None` accepts.
    pub fn verdict(&self, outcome: &Outcome, limits: &Limits) -> Option<Rejection> {
        let title = &self.tool.title;
        let is_right = match (self.convention, &outcome.ending) {
            (_, Ending::Exited(1)) if self.tool.has_raised(&outcome.stderr) => None,
            (Convention::Testlib | Convention::Cph, Ending::Exited(0)) => Some(true),
            // 8 is an early end of the output, in some builds of testlib.
            (Convention::Testlib, Ending::Exited(1 | 2 | 8)) => Some(false),
            (Convention::Cph, Ending::Exited(_)) => Some(false),
            (Convention::Testlib, _) => None,
            (_, &Ending::Exited(code @ (42 | 43))) => Some(code == 42),
            _ => None,
        };
        let said = self.said(outcome);
        match is_right {
            Some(true) if self.feedback().join("nextpass.in").exists() => {
                let why = format!("{title} asks for another pass, which is not supported");
                Some(Rejection::CheckerFailure(why))
            }
            Some(true) => None,
            Some(false) => Some(Rejection::WrongAnswer(format!(
                "{title} rejected the output{said}"
            ))),
            None => {
                let ended = outcome.describe(limits);
                let rule = match (self.convention, &outcome.ending) {
                    (Convention::Kattis, Ending::Exited(_)) => ", not with Kattis's 42 or 43",
                    _ => "",
                };
                let why = format!("{title} {ended}{rule}{said}");
                Some(Rejection::CheckerFailure(why))
            }
        }
    }

    /// The end of a sentence: its message files and its standard error.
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
