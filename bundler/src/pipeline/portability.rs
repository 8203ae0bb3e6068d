//! Runs the rules of `crate::portability` on a bundle, with clippy beside the check.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::{Draft, Job};
use crate::Bundle;
use crate::error::Result;
use crate::portability::clippy::{self, Finding};
use crate::portability::{Submission, refusal, too_new};

/// How the warning that clippy could not be asked begins.
const NOT_CHECKED: &str = "it was not checked";

type Findings = std::result::Result<Vec<Finding>, String>;

/// The error for a draft that the judge is sure to reject.
pub fn refuse(job: &Job, draft: &Draft) -> Result<()> {
    let error = job.submission(draft).and_then(|it| refusal(&it));
    error.map_or(Ok(()), Err)
}

/// Runs `check`, and clippy at the same time. Returns the check's result and the warnings.
pub fn beside_check<'j>(
    job: &mut Job<'j>,
    draft: &mut Draft,
    check: impl FnOnce(&mut Job<'j>, &mut Draft) -> Result<bool>,
) -> Result<(bool, Vec<String>)> {
    let (first, has_failed) = (draft.clone(), AtomicBool::new(false));
    let beside = Job {
        graph: job.graph.clone(),
        options: job.options,
        cancelled: &has_failed,
    };
    let (checked, early) = thread::scope(|scope| {
        let clippy = thread::Builder::new().spawn_scoped(scope, || beside.ask_clippy(&first));
        let checked = check(job, draft);
        has_failed.store(!matches!(checked, Ok(true)), Ordering::Relaxed);
        (checked, clippy.ok().and_then(|clippy| clippy.join().ok()))
    });
    // The check may have changed the text. If it only cut some, there is nothing new to find.
    let is_cut = draft.text.len() < first.text.len();
    let findings = match (checked?, early) {
        (false, _) => return Ok((false, job.warnings(draft, Ok(Vec::new())))),
        (true, Some(findings)) if draft.text == first.text => findings,
        (true, Some(Ok(findings))) if findings.is_empty() && is_cut => Ok(findings),
        (true, _) => job.ask_clippy(draft),
    };
    Ok((true, job.warnings(draft, findings)))
}

/// Warnings for what in `bundle` needs a newer Rust than the judge's. Clippy runs only if
/// `clippy_cancelled` is given. A missing clippy is reported once in a process.
pub fn newer_rust(bundle: &Bundle, clippy_cancelled: Option<&AtomicBool>) -> Vec<String> {
    static HAS_SAID: AtomicBool = AtomicBool::new(false);
    let never = AtomicBool::new(false);
    let job = Job {
        graph: bundle.request.graph.clone(),
        options: &bundle.request.options,
        cancelled: clippy_cancelled.unwrap_or(&never),
    };
    let findings = clippy_cancelled.map_or(Ok(Vec::new()), |_| job.ask_clippy(&bundle.draft));
    let mut warnings = job.warnings(&bundle.draft, findings);
    let is_cancelled = job.cancelled.load(Ordering::Relaxed);
    warnings.pop_if(|last| {
        last.starts_with(NOT_CHECKED) && (is_cancelled || HAS_SAID.swap(true, Ordering::Relaxed))
    });
    warnings
}

impl Job<'_> {
    fn submission<'s>(&'s self, draft: &'s Draft) -> Option<Submission<'s>> {
        Some(Submission {
            mapped: draft.mapped(),
            edition: draft.edition,
            crates: &self.graph.crates,
            judge: self.options.judge.as_ref()?,
        })
    }

    fn ask_clippy(&self, draft: &Draft) -> Findings {
        match self.submission(draft) {
            Some(it) if clippy::is_needed(it.judge) => clippy::run(&it, || self.compiler(draft)),
            _ => Ok(Vec::new()),
        }
    }

    fn warnings(&self, draft: &Draft, findings: Findings) -> Vec<String> {
        let Some(submission) = self.submission(draft) else {
            return Vec::new();
        };
        let mut warnings = too_new(&submission, findings.as_deref().unwrap_or_default());
        warnings.extend(findings.err().map(|cause| {
            let has = submission.judge.describe_rust();
            format!("{NOT_CHECKED} whether std's newer functions are used, as {cause}; {has}")
        }));
        warnings
    }
}
