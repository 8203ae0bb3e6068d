//! One round of the check: rustc compiles a draft and, at the same time, the unpruned program.

use bumpalo::Bump;

use super::{Choices, Draft, Job, advice, editions};
use crate::Error;
use crate::check::{self, Code, Compiled, Diagnostic, Outcome, Purpose, Running};
use crate::judge::crates::{PROCONIO, library_name};
use crate::rewrite::Rewritten;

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

/// How to make the unpruned program that a draft is compared with.
#[derive(Clone, Copy)]
pub struct Reference<'d> {
    pub pruned: &'d Draft,
    /// A thin one serves only to confirm the draft. Any other verdict comes from a full one.
    is_thin: bool,
}

impl Reference<'_> {
    pub fn lighten<'a>(self, whole: &mut Rewritten<'a>, arena: &'a Bump) {
        check::hollow(whole, &self.pruned.marks, arena);
        if self.is_thin {
            // proconio's macros call no method of the user's by name.
            let foreign_macros = self
                .pruned
                .from_judge
                .iter()
                .any(|package| package != PROCONIO);
            check::thin(whole, foreign_macros, arena);
        }
    }

    /// `None` if nothing was pruned.
    fn start<'j>(
        self,
        job: &mut Job<'j>,
        choices: &Choices,
    ) -> Option<Result<(Running<'j>, Draft), Error>> {
        match choices
            .prunes()
            .then(|| job.draft_as(Some(self), &choices.unpruned()))?
        {
            Ok(whole) if whole.text == self.pruned.text => None,
            made => Some(made.map(|whole| (job.start(&whole, Purpose::Reference), whole))),
        }
    }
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
    if confirms(thin, compiled.as_ref().ok()) {
        return Some(Verdict::Confirmed);
    }

    let full = reference(false).start(job, choices);
    let cause = match full.map(|made| made.map(|(running, whole)| (running.finish(), whole))) {
        Some(Ok((Outcome::Passed(code), whole))) => {
            return Some(match compiled {
                Ok(pruned) => compare(job, (draft, &pruned), (&whole, &code))
                    .unwrap_or_else(Verdict::Unconfirmed),
                Err(errors) => overpruned(draft, &errors, &code),
            });
        }
        Some(Ok((Outcome::Failed(errors), whole))) => {
            if mend(job, &whole, &errors, choices) {
                return None;
            }
            let mapped = whole.mapped();
            // With nothing pruned, rustc's hints can name what the solution meant.
            if compiled.is_err() && errors.iter().all(|error| mapped.is_in_solution(error)) {
                return Some(rejected(job, &whole, &errors));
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
        Err(errors) => rejected(job, draft, &errors),
    })
}

fn confirms(reference: Option<Result<(Running, Draft), Error>>, pruned: Option<&Compiled>) -> bool {
    match (reference, pruned) {
        (None, Some(_)) => true,
        (Some(Ok((running, _))), Some(pruned)) => {
            matches!(running.finish(), Outcome::Passed(whole) if agree(pruned, &whole) == Ok(true))
        }
        _ => false,
    }
}

fn agree(one: &Compiled, other: &Compiled) -> Result<bool, String> {
    Ok(Code::parse(&one.code()?).is_same_as(&Code::parse(&other.code()?)))
}

fn compare(
    job: &Job,
    (draft, pruned): (&Draft, &Compiled),
    (reference, whole): (&Draft, &Compiled),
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
        if let Outcome::Passed(aligned) = job.start(&aligned, Purpose::Reference).finish()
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
