//! Checks a draft, and makes it again until rustc passes it and vouches for its pruning.
//!
//! Each round compiles the draft and, at the same time, the unpruned program as a reference. If the
//! two differ, the next draft keeps more: the functions that only the reference uses, else all
//! constants that it names, else all impls, else everything.

use super::{Choices, Draft, Job, advice, editions};
use crate::Error;
use crate::check::{Code, Compiled, Diagnostic, Outcome, Purpose, align};
use crate::error::Result;
use crate::judge::crates::library_name;
use crate::prune::{ALL_CONSTANTS, ALL_IMPLS};

/// After so many drafts that keep more, the next keeps everything.
const MAX_WIDENINGS: usize = 8;

enum Verdict {
    Confirmed,
    /// The draft compiles, but there is nothing to compare it with.
    Unconfirmed(String),
    NotChecked(String),
    /// The draft does not compile, and no reference shows why.
    Rejected {
        error: Error,
        /// Whether inlined code is at fault, so that keeping more may help.
        is_in_library: bool,
    },
    /// Pruning has cut something that matters.
    Overpruned {
        /// The functions that the draft may lack.
        missing: Vec<String>,
        /// What it did wrong.
        fault: String,
    },
}

/// Returns whether rustc has passed the text that `draft` ends up with.
pub fn check(
    job: &mut Job,
    draft: &mut Draft,
    choices: &mut Choices,
    warnings: &mut Vec<String>,
) -> Result<bool> {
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

/// There is no verdict if rustc has shown how to mend either side, which `choices` then says.
fn round(job: &mut Job, draft: &Draft, choices: &mut Choices) -> Option<Verdict> {
    let running = job.start(draft, Purpose::Submission);
    let reference = (choices
        .prunes()
        .then(|| job.draft_beside(Some(draft), &choices.unpruned())))
    .filter(|reference| !reference.as_ref().is_ok_and(|it| it.text == draft.text))
    .map(|made| made.map(|it| (job.start(&it, Purpose::Reference), it)));

    let compiled = match running.finish() {
        Outcome::Passed(compiled) => Ok(compiled),
        Outcome::Failed(errors) if mend(job, draft, &errors, choices) => return None,
        Outcome::Failed(errors) => Err(errors),
        Outcome::NotRun(cause) => return Some(Verdict::NotChecked(cause)),
    };
    let rejected = |draft: &Draft, errors: &[Diagnostic]| Verdict::Rejected {
        error: advice::failure(job, draft, errors),
        is_in_library: !errors
            .iter()
            .any(|error| draft.mapped().is_in_solution(error)),
    };
    let cause = match reference.map(|made| made.map(|(running, it)| (running.finish(), it))) {
        Some(Ok((Outcome::Passed(whole), reference))) => {
            return Some(match compiled {
                Ok(pruned) => compare(job, (draft, &pruned), (&reference, &whole))
                    .unwrap_or_else(Verdict::Unconfirmed),
                Err(errors) => Verdict::Overpruned {
                    // Code that is never instantiated has to compile too.
                    missing: (Code::parse(&whole.code().unwrap_or_default())
                        .used()
                        .into_iter())
                    .chain(errors.iter().map(Diagnostic::quoted_code))
                    .collect(),
                    fault: format!("did not compile ({})", draft.mapped().summarise(&errors[0])),
                },
            });
        }
        Some(Ok((Outcome::Failed(errors), reference))) => {
            if mend(job, &reference, &errors, choices) {
                return None;
            }
            let mapped = reference.mapped();
            // With nothing pruned, rustc's hints can name what the solution meant.
            if compiled.is_err() && errors.iter().all(|error| mapped.is_in_solution(error)) {
                return Some(rejected(&reference, &errors));
            }
            Some(format!(
                "the unpruned bundle does not compile: {}",
                mapped.summarise(&errors[0])
            ))
        }
        Some(Ok((Outcome::NotRun(cause), _))) => {
            Some(format!("the unpruned bundle was not compiled: {cause}"))
        }
        Some(Err(error)) => Some(format!("no unpruned bundle can be made: {error}")),
        None => None,
    };
    Some(match compiled {
        Ok(_) => cause.map_or(Verdict::Confirmed, Verdict::Unconfirmed),
        Err(errors) => rejected(draft, &errors),
    })
}

fn compare(
    job: &Job,
    (draft, pruned): (&Draft, &Compiled),
    (reference, whole): (&Draft, &Compiled),
) -> std::result::Result<Verdict, String> {
    let (pruned, whole) = (pruned.code()?, whole.code()?);
    let (pruned, whole) = (Code::parse(&pruned), Code::parse(&whole));
    if pruned.is_same_as(&whole) {
        return Ok(Verdict::Confirmed);
    }
    let missing: Vec<_> = whole.used().difference(&pruned.used()).cloned().collect();
    if missing.is_empty() {
        let aligned = Draft {
            text: align(&draft.mapped(), &reference.mapped()),
            ..draft.clone()
        };
        if let Outcome::Passed(aligned) = job.start(&aligned, Purpose::Reference).finish()
            && Code::parse(&aligned.code()?).is_same_as(&whole)
        {
            return Ok(Verdict::Confirmed);
        }
    }
    let fault = "did not do what the source does".to_owned();
    Ok(Verdict::Overpruned { missing, fault })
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
        choices.used.extend(more);
        let wider = job.draft(choices)?;
        if wider.text != draft.text {
            *draft = wider;
            return Ok(true);
        }
    }
    Ok(false)
}

/// Adds to `choices` what `errors` call for. Returns whether any of it is new.
fn mend(job: &Job, draft: &Draft, errors: &[Diagnostic], choices: &mut Choices) -> bool {
    let is_lacking = |package: &&String| {
        errors
            .iter()
            .any(|error| error.may_lack(&library_name(package)))
    };
    let lacking: Vec<_> = job
        .other_crates(draft)
        .filter(is_lacking)
        .cloned()
        .collect();
    let mut is_mended = !lacking.is_empty();
    choices.from_judge.extend(lacking);

    // Cargo would not hold a dependency to the lints that are errors by default.
    let mapped = draft.mapped();
    for error in errors {
        let allowed = if !mapped.is_in_solution(error) {
            &mut choices.mends.lints
        } else if mapped.is_in_inlined_text(error) {
            &mut choices.mends.macro_lints
        } else {
            continue;
        };
        if let Some(lint) = error.lint().map(str::to_owned)
            && !allowed.contains(&lint)
        {
            allowed.push(lint);
            is_mended = true;
        }
    }
    is_mended | editions::mend(job, draft, errors, &mut choices.mends)
}

#[cfg(test)]
mod tests;
