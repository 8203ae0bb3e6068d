//! Checks a draft, and makes it again until rustc passes it and vouches for its pruning.
//!
//! If it differs from the unpruned program, the next draft keeps more: the functions that only that
//! program uses, else all constants that the draft names, else all impls, else everything.

use super::round::{Verdict, round};
use super::{Choices, Draft, Job, editions, imports, size, trim};
use crate::error::Result;
use crate::prune::{ALL_CONSTANTS, ALL_IMPLS};

/// After so many drafts that keep more, the next keeps everything.
const MAX_WIDENINGS: usize = 8;

/// Returns whether rustc has passed the text that `draft` ends up with.
pub fn check(
    job: &mut Job,
    draft: &mut Draft,
    choices: &mut Choices,
    warnings: &mut Vec<String>,
) -> Result<bool> {
    if draft.has_doubtful_imports {
        choices.hints.unused_imports = imports::unused(job, draft);
        *draft = job.draft(choices)?;
    }
    let (mut widenings, mut first_error) = (0, None);
    loop {
        let (mut notes, verdict) = settle(job, draft, choices)?;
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
                is_in_library,
            } => {
                let error = first_error.get_or_insert(error);
                if is_in_library && widen(job, draft, choices, Vec::new())? {
                    continue;
                }
                return Err(error.clone());
            }
            Verdict::Overpruned { missing, fault } => {
                widenings += 1;
                if widenings > MAX_WIDENINGS || !widen(job, draft, choices, missing)? {
                    warnings.push(format!(
                        "the pruned bundle {fault}, so this one is unpruned and larger"
                    ));
                    *choices = choices.unpruned();
                    *draft = job.draft(choices)?;
                }
                continue;
            }
        };
        notes.extend(note);
        if has_passed && choices.prunes() && size::is_large(draft.text.len(), job.options) {
            match trim::trim(job, draft, choices) {
                Ok(trimmed) => *draft = trimmed,
                Err(cause) => notes.push(format!(
                    "this large bundle keeps its unused impls and methods, since without them: {cause}"
                )),
            }
        }
        warnings.append(&mut notes);
        return Ok(has_passed);
    }
}

/// Mends `draft` as far as rustc shows how. Returns the warnings on editions too.
fn settle(
    job: &mut Job,
    draft: &mut Draft,
    choices: &mut Choices,
) -> Result<(Vec<String>, Verdict)> {
    let mends = choices.mends.clone();
    let warnings = editions::advise(job, draft, choices)?;
    if choices.mends != mends {
        *draft = job.draft(choices)?;
    }
    loop {
        match round(job, draft, choices) {
            Some(verdict) => return Ok((warnings, verdict)),
            None => *draft = job.draft(choices)?,
        }
    }
}

/// Makes `draft` keep more, as little as may help. Returns whether there was more to keep.
fn widen(
    job: &mut Job,
    draft: &mut Draft,
    choices: &mut Choices,
    missing: Vec<String>,
) -> Result<bool> {
    for more in [
        missing,
        vec![ALL_CONSTANTS.to_owned()],
        vec![ALL_IMPLS.to_owned()],
    ] {
        choices.hints.used.extend(more);
        let wider = job.draft(choices)?;
        if wider.text != draft.text {
            *draft = wider;
            return Ok(true);
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests;
