//! Checks a draft, and makes it again until rustc passes it and vouches for its pruning.
//!
//! Each round compiles the draft and, at the same time, the unpruned program as a reference. If the
//! two differ, the next draft keeps more: the functions that only the reference uses, else all
//! constants that it names, else all impls, else everything.

use super::{Choices, Draft, Job, advice, editions};
use crate::check::{Code, Compiled, Diagnostic, Outcome, Purpose};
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
    /// rustc has shown how to mend the draft or the reference, and the choices now say so.
    Mended,
    /// Pruning has cut something that matters.
    Overpruned {
        /// The functions that the draft may lack.
        missing: Vec<String>,
        /// The draft's first error, if it does not even compile.
        error: Option<String>,
    },
}

/// Returns whether rustc has passed the text that `draft` ends up with.
pub fn check(
    job: &mut Job,
    draft: &mut Draft,
    choices: &mut Choices,
    warnings: &mut Vec<String>,
) -> Result<bool> {
    let mends = choices.mends.clone();
    warnings.extend(editions::advise(job, draft, choices)?);
    if choices.mends != mends {
        *draft = job.draft(choices)?;
    }
    let mut widenings = 0;
    loop {
        match round(job, draft, choices)? {
            Verdict::Confirmed => return Ok(true),
            Verdict::Unconfirmed(cause) => {
                let cause = cause
                    .lines()
                    .next()
                    .unwrap_or_default()
                    .trim_end_matches(':');
                warnings.push(format!("the pruning is unconfirmed: {cause}"));
                return Ok(true);
            }
            Verdict::NotChecked(cause) => {
                warnings.push(format!("the bundle was not checked: {cause}"));
                return Ok(false);
            }
            Verdict::Mended => *draft = job.draft(choices)?,
            Verdict::Overpruned { missing, error } => {
                widenings += 1;
                if widenings <= MAX_WIDENINGS && widen(job, draft, choices, missing)? {
                    continue;
                }
                let fault = match error {
                    Some(error) => format!("did not compile ({error})"),
                    None => "did not do what the source does".to_owned(),
                };
                warnings.push(format!(
                    "the pruned bundle {fault}, so this one is unpruned and larger"
                ));
                *choices = choices.unpruned();
                *draft = job.draft(choices)?;
            }
        }
    }
}

fn round(job: &mut Job, draft: &Draft, choices: &mut Choices) -> Result<Verdict> {
    let running = job.start(draft, Purpose::Submission);
    let reference = (choices
        .prunes()
        .then(|| job.draft_beside(Some(draft), &choices.unpruned())))
    .filter(|reference| !reference.as_ref().is_ok_and(|it| it.text == draft.text));
    let reference = reference.map(|made| made.map(|it| (job.start(&it, Purpose::Reference), it)));

    let compiled = match running.finish() {
        Outcome::Passed(compiled) => Ok(compiled),
        Outcome::Failed(errors) if mend(job, draft, &errors, choices) => {
            return Ok(Verdict::Mended);
        }
        Outcome::Failed(errors) => Err(errors),
        Outcome::NotRun(cause) => return Ok(Verdict::NotChecked(cause)),
    };
    let cause = match reference.map(|made| made.map(|(running, it)| (running.finish(), it))) {
        Some(Ok((Outcome::Passed(whole), _))) => {
            return Ok(
                compare(draft, &compiled, &whole).unwrap_or_else(|cause| match compiled {
                    Ok(_) => Verdict::Unconfirmed(cause),
                    Err(errors) => overpruned(draft, &errors, Vec::new()),
                }),
            );
        }
        Some(Ok((Outcome::Failed(errors), reference))) => {
            if mend(job, &reference, &errors, choices) {
                return Ok(Verdict::Mended);
            }
            let mapped = reference.mapped();
            // With nothing pruned, rustc's hints can name what the solution meant.
            if compiled.is_err() && errors.iter().all(|error| mapped.is_in_solution(error)) {
                return Err(advice::failure(job, &reference, &errors));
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
    match compiled {
        Ok(_) => Ok(cause.map_or(Verdict::Confirmed, Verdict::Unconfirmed)),
        Err(errors) => Err(advice::failure(job, draft, &errors)),
    }
}

fn compare(
    draft: &Draft,
    pruned: &std::result::Result<Compiled, Vec<Diagnostic>>,
    whole: &Compiled,
) -> std::result::Result<Verdict, String> {
    let whole = whole.code()?;
    let whole = Code::parse(&whole);
    let pruned = match pruned {
        Ok(pruned) => pruned.code()?,
        Err(errors) => {
            return Ok(overpruned(
                draft,
                errors,
                whole.used().into_iter().collect(),
            ));
        }
    };
    let pruned = Code::parse(&pruned);
    if pruned.is_same_as(&whole) {
        return Ok(Verdict::Confirmed);
    }
    let missing: Vec<_> = whole.used().difference(&pruned.used()).cloned().collect();
    Ok(Verdict::Overpruned {
        missing,
        error: None,
    })
}

fn overpruned(draft: &Draft, errors: &[Diagnostic], missing: Vec<String>) -> Verdict {
    Verdict::Overpruned {
        missing,
        error: Some(draft.mapped().summarise(&errors[0])),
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
