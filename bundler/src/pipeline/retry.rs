//! Checks an attempt, and makes new ones until rustc accepts one and the comparison confirms it.
//!
//! After a failed comparison, the next attempt is *widened*. It keeps the first of these that adds
//! anything: the functions that only the reference uses, all constants that the attempt names, all
//! impls. The last resort is the unpruned program.

use super::round::{Verdict, round};
use super::{Attempt, Choices, Job, editions, imports, size, trim};
use crate::error::Result;
use crate::prune::{ALL_CONSTANTS, ALL_IMPLS};

/// After this many wider attempts have failed, pruning is given up.
const MAX_WIDENINGS: usize = 8;

/// Leaves the final attempt in `attempt`, and returns whether rustc has accepted it.
pub fn check(
    job: &mut Job,
    attempt: &mut Attempt,
    choices: &mut Choices,
    warnings: &mut Vec<String>,
) -> Result<bool> {
    if attempt.has_doubtful_imports {
        choices.hints.unused_imports = imports::unused(job, attempt);
        *attempt = job.make_attempt(choices)?;
    }
    let (mut widenings, mut first_error) = (0, None);
    loop {
        let (mut notes, verdict) = run_rounds(job, attempt, choices)?;
        let (has_passed, note) = match verdict {
            Verdict::Confirmed => (true, None),
            Verdict::Unconfirmed(cause) => {
                let cause = cause.lines().next().unwrap_or_default();
                (true, Some(format!("the pruning is unconfirmed: {cause}")))
            }
            Verdict::NotChecked(cause) => {
                (false, Some(format!("the bundle was not checked: {cause}")))
            }
            Verdict::Rejected {
                error,
                is_in_dependency,
            } => {
                let error = first_error.get_or_insert(error);
                if is_in_dependency && widen(job, attempt, choices, Vec::new())? {
                    continue;
                }
                return Err(error.clone());
            }
            Verdict::Overpruned { missing, fault } => {
                widenings += 1;
                if widenings > MAX_WIDENINGS || !widen(job, attempt, choices, missing)? {
                    warnings.push(format!(
                        "the pruned bundle {fault}, so this one is unpruned and larger"
                    ));
                    *choices = choices.unpruned();
                    *attempt = job.make_attempt(choices)?;
                }
                continue;
            }
        };
        notes.extend(note);
        if has_passed && choices.prunes() && size::is_large(attempt.text.len(), job.options) {
            match trim::trim(job, attempt, choices) {
                Ok(trimmed) => *attempt = trimmed,
                Err(cause) => notes.push(format!(
                    "this large bundle keeps its unused impls and methods, since without them: {cause}"
                )),
            }
        }
        warnings.append(&mut notes);
        return Ok(has_passed);
    }
}

/// Runs rounds until rustc suggests no more corrections. Returns the warnings about editions and
/// the verdict.
fn run_rounds(
    job: &mut Job,
    attempt: &mut Attempt,
    choices: &mut Choices,
) -> Result<(Vec<String>, Verdict)> {
    let corrections = choices.corrections.clone();
    let warnings = editions::advise(job, attempt, choices)?;
    if choices.corrections != corrections {
        *attempt = job.make_attempt(choices)?;
    }
    loop {
        match round(job, attempt, choices) {
            Some(verdict) => return Ok((warnings, verdict)),
            None => *attempt = job.make_attempt(choices)?,
        }
    }
}

/// Makes `attempt` keep more, as little as may help. Returns whether there was more to keep.
fn widen(
    job: &mut Job,
    attempt: &mut Attempt,
    choices: &mut Choices,
    missing: Vec<String>,
) -> Result<bool> {
    for more in [missing, vec![ALL_CONSTANTS.into()], vec![ALL_IMPLS.into()]] {
        choices.hints.used.extend(more);
        let wider = job.make_attempt(choices)?;
        if wider.text != attempt.text {
            *attempt = wider;
            return Ok(true);
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests;
