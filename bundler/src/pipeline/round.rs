//! One round of the check: rustc compiles a draft and, at the same time, the unpruned program.

use super::reference::{Finished, Reference};
use super::{Choices, Draft, Job, advice, editions};
use crate::Error;
use crate::check::{self, Code, Compiled, Diagnostic, Outcome, Purpose};
use crate::judge::crates::library_name;

pub enum Verdict {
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

/// There is no verdict if rustc has shown how to mend either side, which `choices` then says.
pub fn round(job: &mut Job, draft: &Draft, choices: &mut Choices) -> Option<Verdict> {
    let reference = |is_thin| Reference {
        pruned: draft,
        is_thin,
    };
    let running = job.start(draft, Purpose::Submission);
    let thin = reference(true).start(job, choices);
    let compiled = match running.finish() {
        Outcome::Passed(compiled) => Ok(compiled),
        Outcome::Failed(errors) if mend(job, draft, &errors, choices) => return None,
        Outcome::Failed(errors) => Err(errors),
        Outcome::NotRun(cause) => return Some(Verdict::NotChecked(cause)),
    };
    // With nothing to confirm, dropping `thin` stops its compiler.
    match compiled.as_ref().map(|pruned| (pruned, thin.finish())) {
        Ok((_, Finished::NothingPruned)) => return Some(Verdict::Confirmed),
        Ok((pruned, Finished::Passed(_, whole))) if agree(pruned, &whole) == Ok(true) => {
            return Some(Verdict::Confirmed);
        }
        _ => {}
    }

    let full = match reference(false).start(job, choices).finish() {
        Finished::Failed(whole, errors) if mend(job, &whole, &errors, choices) => return None,
        // With nothing pruned, rustc's hints can name what the solution meant.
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
            compare(job, (draft, &pruned), (&whole, &code), Purpose::Reference)
                .unwrap_or_else(Verdict::Unconfirmed)
        }
        (Ok(_), Finished::NothingPruned) => Verdict::Confirmed,
        (Ok(_), Finished::Unavailable(cause)) => Verdict::Unconfirmed(cause),
        (Ok(_), Finished::Failed(whole, errors)) => Verdict::Unconfirmed(format!(
            "the unpruned bundle does not compile: {}",
            whole.mapped().summarise(&errors[0])
        )),
        (Err(errors), Finished::Passed(_, code)) => overpruned(draft, &errors, &code),
        (Err(errors), _) => rejected(job, draft, &errors),
    })
}

fn agree(one: &Compiled, other: &Compiled) -> Result<bool, String> {
    Ok(Code::parse(&one.code()?).is_same_as(&Code::parse(&other.code()?)))
}

pub fn compare(
    job: &Job,
    (draft, pruned): (&Draft, &Compiled),
    (reference, whole): (&Draft, &Compiled),
    purpose: Purpose,
) -> Result<Verdict, String> {
    if agree(pruned, whole)? {
        return Ok(Verdict::Confirmed);
    }
    let missing: Vec<_> = whole.used()?.difference(&pruned.used()?).cloned().collect();
    if missing.is_empty() {
        let aligned = Draft {
            text: check::align(&draft.mapped(), &reference.mapped()),
            ..draft.clone()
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

/// For a draft that does not compile, though the `whole` does.
fn overpruned(draft: &Draft, errors: &[Diagnostic], whole: &Compiled) -> Verdict {
    // Code that is never instantiated has to compile too.
    let quoted = errors.iter().map(Diagnostic::quoted_code);
    Verdict::Overpruned {
        missing: quoted.chain(whole.used().unwrap_or_default()).collect(),
        fault: format!("did not compile ({})", draft.mapped().summarise(&errors[0])),
    }
}

fn rejected(job: &Job, draft: &Draft, errors: &[Diagnostic]) -> Verdict {
    Verdict::Rejected {
        error: advice::failure(job, draft, errors),
        is_in_library: !errors
            .iter()
            .any(|error| draft.mapped().is_in_solution(error)),
    }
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
