//! Hints on a failure: the setting that would allow it, or a cause that a further run reveals.

use std::path::Path;

use super::{Judge, Judgement, evidence};
use crate::cases::ReadyCase;
use crate::compare::NearMiss;
use crate::compile::Compiler;
use crate::plan::Terms;
use crate::process::{Job, Limits};
use crate::report::Verdict;

/// A case that took under this many seconds is run again unoptimised, since that compiles faster.
const BRIEF: f64 = 0.02;
/// No system needs this much memory for an empty program.
const AMPLE_MEMORY: u64 = 32 << 20;

/// Names the line of `problem.toml`, or else the flag, under which a wrong output may pass.
pub(super) fn setting_hint(miss: Option<NearMiss>, settings: Option<&Path>) -> Option<String> {
    let (cause, key, value) = match miss {
        Some(NearMiss::LetterCase) => ("only the letter case differs", "ignore-case", None),
        Some(NearMiss::Error(error)) => ("the numbers are close", "tolerance", Some(error)),
        None => (
            "the problem may have other right answers",
            "many-answers",
            None,
        ),
    };
    let remedy = match (settings.map(Path::display), value) {
        (Some(file), Some(error)) => format!("`{key} = {error:e}` in {file}"),
        (Some(file), None) => format!("`{key} = true` in {file}"),
        (None, Some(error)) => format!("--{key} {error:e}"),
        // `many-answers` has no flag.
        (None, None) => miss.map(|_| format!("--{key}"))?,
    };
    Some(format!("{cause}; {remedy} allows that"))
}

impl Judge<'_> {
    /// A hint that takes another compilation. Trouble here costs only the hint: the verdict stands.
    pub fn slow_hint(
        &self,
        judged: &Judgement,
        compiler: &Compiler,
        case: &ReadyCase,
        terms: &Terms,
    ) -> Option<&'static str> {
        let is_explained = self.bundle.target.args.debug || judged.evidence.as_ref()?.is_near_miss;
        match judged.verdict? {
            Verdict::WrongAnswer if !is_explained => {
                let bundle = &mut self.bundle.with_overflow_checks(judged.seconds > BRIEF);
                compiler.compile(bundle).ok()?;
                let again = Judge { bundle, ..*self }.judge(case, terms).ok()?;
                let advice = "an integer overflows on this case; --debug shows where";
                evidence::reports_overflow(&again.evidence?.stderr).then_some(advice)
            }
            Verdict::MemoryLimitExceeded if terms.memory < AMPLE_MEMORY => {
                let folder = self.cache.scratch().ok()?;
                let empty = compiler.empty_program(self.bundle, folder.path()).ok()?;
                let outcome = Job::new(empty, Limits::generous(10)).run().ok()?;
                let advice =
                    "even an empty program takes more memory than this limit, which is in MiB";
                (outcome.peak_memory > terms.memory).then_some(advice)
            }
            _ => None,
        }
    }
}
