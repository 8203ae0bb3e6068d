//! One round of the check: rustc compiles an attempt and its reference at the same time, and the
//! two results are compared.

use super::reference::{Finished, Reference};
use super::{Attempt, Choices, Job, advice, editions};
use crate::Error;
use crate::check::{self, Compiled, Diagnostic, Ir, Outcome, Purpose};
use crate::judge::crates::library_name;

pub enum Verdict {
    Confirmed,
    /// The attempt compiles, but there is nothing to compare it with.
    Unconfirmed(String),
    NotChecked(String),
    /// The attempt does not compile, and no reference shows why.
    Rejected {
        error: Error,
        /// Whether every error is in a dependency's code, so that keeping more may help.
        is_in_dependency: bool,
    },
    /// Pruning has cut something that matters.
    Overpruned {
        /// The functions that the attempt may lack.
        missing: Vec<String>,
        /// What went wrong, in words that follow "the pruned bundle".
        fault: String,
    },
}

/// Returns `None` if rustc's errors have added corrections to `choices`, so that a new attempt is due.
pub fn round(job: &mut Job, attempt: &Attempt, choices: &mut Choices) -> Option<Verdict> {
    let reference = |is_reduced| Reference {
        pruned: attempt,
        is_reduced,
    };
    let running = job.start(attempt, Purpose::Submission);
    let reduced = reference(true).start(job, choices);
    let compiled = match running.finish() {
        Outcome::Passed(compiled) => Ok(compiled),
        Outcome::Failed(errors) if add_corrections(job, attempt, &errors, choices) => return None,
        Outcome::Failed(errors) => Err(errors),
        Outcome::NotRun(cause) => return Some(Verdict::NotChecked(cause)),
    };
    // If the attempt has failed, the reduced reference is dropped unfinished, which stops its rustc.
    match compiled.as_ref().map(|pruned| (pruned, reduced.finish())) {
        Ok((_, Finished::NothingPruned)) => return Some(Verdict::Confirmed),
        Ok((pruned, Finished::Passed(_, whole))) if agree(pruned, &whole) == Ok(true) => {
            return Some(Verdict::Confirmed);
        }
        _ => {}
    }

    let full = match reference(false).start(job, choices).finish() {
        Finished::Failed(whole, errors) if add_corrections(job, &whole, &errors, choices) => {
            return None;
        }
        // Report the reference's errors: with nothing pruned, rustc's hints can name any item.
        Finished::Failed(whole, errors)
            if compiled.is_err() && errors.iter().all(|it| whole.mapped().is_in_solution(it)) =>
        {
            return Some(rejected(job, &whole, &errors));
        }
        failure @ (Finished::Failed(..) | Finished::Unavailable(_)) => {
            (reference(false).compile_partial(job, choices)).unwrap_or(failure)
        }
        usable => usable,
    };
    Some(match (compiled, full) {
        (Ok(pruned), Finished::Passed(whole, code)) => {
            compare(job, (attempt, &pruned), (&whole, &code), Purpose::Reference)
                .unwrap_or_else(Verdict::Unconfirmed)
        }
        (Ok(_), Finished::NothingPruned) => Verdict::Confirmed,
        (Ok(_), Finished::Unavailable(cause)) => Verdict::Unconfirmed(cause),
        (Ok(_), Finished::Failed(whole, errors)) => Verdict::Unconfirmed(format!(
            "the unpruned bundle does not compile: {}",
            whole.mapped().summarise(&errors[0])
        )),
        (Err(errors), Finished::Passed(_, code)) => overpruned(attempt, &errors, &code),
        (Err(errors), _) => rejected(job, attempt, &errors),
    })
}

fn agree(one: &Compiled, other: &Compiled) -> Result<bool, String> {
    Ok(Ir::parse(&one.code()?).is_same_as(&Ir::parse(&other.code()?)))
}

/// Compares the compiled code of an attempt and a reference. An error says why that is impossible.
pub fn compare(
    job: &Job,
    (attempt, pruned): (&Attempt, &Compiled),
    (reference, whole): (&Attempt, &Compiled),
    purpose: Purpose,
) -> Result<Verdict, String> {
    if agree(pruned, whole)? {
        return Ok(Verdict::Confirmed);
    }
    let missing: Vec<_> = whole.used()?.difference(&pruned.used()?).cloned().collect();
    if missing.is_empty() {
        let aligned = Attempt {
            text: check::align(&attempt.mapped(), &reference.mapped()),
            ..attempt.clone()
        };
        if let Outcome::Passed(aligned) = job.start(&aligned, purpose).finish()
            && agree(&aligned, whole)?
        {
            return Ok(Verdict::Confirmed);
        }
    }
    let fault = "did not do what the source does".to_owned();
    Ok(Verdict::Overpruned { missing, fault })
}

/// The verdict on an attempt that does not compile, although the `whole` program does.
fn overpruned(attempt: &Attempt, errors: &[Diagnostic], whole: &Compiled) -> Verdict {
    // `used` lists only what rustc instantiates. An item needed just to type-check is not among those,
    // so the names that the errors quote count as missing too.
    let quoted = errors.iter().map(Diagnostic::quoted_code);
    Verdict::Overpruned {
        missing: quoted.chain(whole.used().unwrap_or_default()).collect(),
        fault: format!(
            "did not compile ({})",
            attempt.mapped().summarise(&errors[0])
        ),
    }
}

fn rejected(job: &Job, attempt: &Attempt, errors: &[Diagnostic]) -> Verdict {
    Verdict::Rejected {
        error: advice::failure(job, attempt, errors),
        is_in_dependency: !errors.iter().any(|it| attempt.mapped().is_in_solution(it)),
    }
}

/// Adds to `choices` what `errors` call for. Returns whether any of it is new.
fn add_corrections(
    job: &Job,
    attempt: &Attempt,
    errors: &[Diagnostic],
    choices: &mut Choices,
) -> bool {
    let is_lacking =
        |package: &&String| errors.iter().any(|it| it.may_lack(&library_name(package)));
    let lacking = Vec::from_iter(job.other_crates(attempt).filter(is_lacking).cloned());
    let mut has_changed = !lacking.is_empty();
    choices.from_judge.extend(lacking);

    // Cargo caps the lints of a dependency, so a lint that stops inlined code is allowed.
    let mapped = attempt.mapped();
    for error in errors {
        let allowed = if !mapped.is_in_solution(error) {
            &mut choices.corrections.lints
        } else if mapped.is_in_inlined_text(error) {
            &mut choices.corrections.macro_lints
        } else {
            continue;
        };
        has_changed |= error.lint().is_some_and(|it| allowed.insert(it.to_owned()));
    }
    has_changed | editions::add_corrections(job, attempt, errors, &mut choices.corrections)
}
