//! Runs the rules of `crate::portability` on a bundle, with clippy beside the check.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::{Attempt, Job};
use crate::Bundle;
use crate::error::Result;
use crate::portability::clippy::{self, Finding};
use crate::portability::{Submission, refusal, too_new};

/// How the warning that clippy could not be asked begins.
const NOT_CHECKED: &str = "it was not checked";

type Findings = std::result::Result<Vec<Finding>, String>;

/// The error for an attempt that the judge is sure to reject.
pub fn refuse(job: &Job, attempt: &Attempt) -> Result<()> {
    let error = job.submission(attempt).and_then(|it| refusal(&it));
    error.map_or(Ok(()), Err)
}

/// Runs `check`, and clippy at the same time. Returns the check's result and the warnings.
pub fn beside_check<'j>(
    job: &mut Job<'j>,
    attempt: &mut Attempt,
    check: impl FnOnce(&mut Job<'j>, &mut Attempt) -> Result<bool>,
) -> Result<(bool, Vec<String>)> {
    let (first, has_failed) = (attempt.clone(), AtomicBool::new(false));
    let beside = Job {
        graph: job.graph.clone(),
        options: job.options,
        cancelled: &has_failed,
    };
    let (checked, early) = thread::scope(|scope| {
        let clippy = thread::Builder::new().spawn_scoped(scope, || beside.ask_clippy(&first));
        let checked = check(job, attempt);
        has_failed.store(!matches!(checked, Ok(true)), Ordering::Relaxed);
        (checked, clippy.ok().and_then(|clippy| clippy.join().ok()))
    });
    // The check may have changed the text. If it only cut tokens, clippy has nothing new to find.
    let linted: HashSet<_> = first.marks.iter().map(|mark| mark.token).collect();
    let is_cut = attempt.marks.iter().all(|it| linted.contains(&it.token));
    let findings = match (checked?, early) {
        (false, _) => return Ok((false, job.warnings(attempt, Ok(Vec::new())))),
        (true, Some(findings)) if attempt.text == first.text => findings,
        (true, Some(Ok(findings))) if findings.is_empty() && is_cut => Ok(findings),
        (true, _) => job.ask_clippy(attempt),
    };
    Ok((true, job.warnings(attempt, findings)))
}

/// Warnings for what in `bundle` needs a newer Rust than the judge's. Clippy runs only if
/// `clippy_cancelled` is given. A missing clippy is reported once in a process.
pub fn newer_rust(bundle: &Bundle, clippy_cancelled: Option<&AtomicBool>) -> Vec<String> {
    static HAS_SAID: AtomicBool = AtomicBool::new(false);
    let never = AtomicBool::new(false);
    let job = Job {
        graph: bundle.provenance.request.graph.clone(),
        options: &bundle.provenance.request.options,
        cancelled: clippy_cancelled.unwrap_or(&never),
    };
    let findings = clippy_cancelled.map_or(Ok(Vec::new()), |_| {
        job.ask_clippy(&bundle.provenance.attempt)
    });
    let mut warnings = job.warnings(&bundle.provenance.attempt, findings);
    let is_cancelled = job.cancelled.load(Ordering::Relaxed);
    warnings.pop_if(|last| {
        last.starts_with(NOT_CHECKED) && (is_cancelled || HAS_SAID.swap(true, Ordering::Relaxed))
    });
    warnings
}

impl Job<'_> {
    fn submission<'s>(&'s self, attempt: &'s Attempt) -> Option<Submission<'s>> {
        Some(Submission {
            mapped: attempt.mapped(),
            edition: attempt.edition,
            crates: &self.graph.crates,
            judge: self.options.judge.as_ref()?,
        })
    }

    fn ask_clippy(&self, attempt: &Attempt) -> Findings {
        match self.submission(attempt) {
            Some(it) if clippy::is_needed(it.judge) => clippy::run(&it, || self.compiler(attempt)),
            _ => Ok(Vec::new()),
        }
    }

    fn warnings(&self, attempt: &Attempt, findings: Findings) -> Vec<String> {
        let Some(submission) = self.submission(attempt) else {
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
