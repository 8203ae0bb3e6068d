//! Asks rustc about code that is moved to another edition. The rules are in `crate::edition`.

use std::collections::BTreeSet;

use super::{Attempt, Choices, Job};
use crate::Edition::{self, E2021};
use crate::check::{Diagnostic, Mapped, Outcome, Purpose, Span};
use crate::edition::{EditionError, Fix, LINTS};
use crate::emit::writer::Mark;
use crate::error::Result;
use crate::locate::{Crate, CrateId, Origin, SOLUTION, with_dependencies};
use crate::rewrite::Corrections;
use crate::syntax::extent::function_at;
use crate::syntax::{Tokens, lex_balanced};

/// Runs rustc's migration lints on the *moved* crates: those whose edition is not the bundle's.
///
/// Returns warnings, and adds to the corrections of `choices` where the old meaning can be kept.
pub fn advise(job: &mut Job, attempt: &Attempt, choices: &mut Choices) -> Result<Vec<String>> {
    let inlined = attempt.marks.iter().map(|mark| mark.krate());
    let lint_edition = |krate: CrateId| edition_to_lint(&job.graph.crates[krate], attempt.edition);
    let moved = inlined.filter_map(|krate| Some((lint_edition(krate)?, krate)));
    let moved: BTreeSet<_> = moved.collect();
    let editions: BTreeSet<_> = moved.iter().map(|&(edition, _)| edition).collect();
    let mut warnings = Vec::new();
    for edition in editions {
        let mut older = job.make_attempt(&Choices {
            edition,
            ..choices.clone()
        })?;
        let is_moved = |krate| moved.contains(&(edition, krate));
        let raised = match lint(job, &mut older, is_moved) {
            Ok(raised) => raised,
            Err(cause) => {
                warnings.push(format!(
                    "code of another edition may drop or iterate differently in {}, and rustc cannot tell, \
                     since as edition {edition} {cause}",
                    attempt.edition
                ));
                continue;
            }
        };
        let mapped = older.mapped();
        for one in &raised {
            let lint = LINTS.iter().find(|lint| one.lint() == Some(lint.name));
            let (Some(lint), Some(mark)) = (lint, written_at(&mapped, one)) else {
                continue;
            };
            let krate = mark.krate();
            let migration = job.graph.crates[krate].migration(attempt.edition);
            if !is_moved(krate) || !migration.crosses(lint.since) {
                continue;
            }
            if let Some(text) = lint.old_meaning.filter(|_| migration.enters(lint.since)) {
                let fix = Fix {
                    token: mark.token,
                    replaced: 1,
                    text: text.to_owned(),
                };
                add(&mut choices.corrections, fix);
            } else {
                let warning = migration.warning(lint.change);
                warnings.push(format!("{}: {warning}", mapped.show(mark)));
            }
        }
    }
    Ok(warnings)
}

/// The edition in which rustc can tell whether `krate` means the same in the `bundle`'s.
fn edition_to_lint(krate: &Crate, bundle: Edition) -> Option<Edition> {
    // A test shows that polyroll and proconio raise none of the lints, which spares most solutions
    // a run of rustc.
    let is_known = match (&*krate.package, krate.version.major, krate.version.minor) {
        ("polyroll", ..) => bundle >= E2021,
        ("proconio", 0, 5) => krate.origin == Origin::Registry,
        _ => false,
    };
    krate
        .migration(bundle)
        .edition_to_lint()
        .filter(|_| !is_known)
}

/// The migration lints raised by `older`, the bundle remade in the edition in which they fire; or why
/// it does not compile. Parts of its text may be blanked to make it compile.
fn lint(
    job: &Job,
    older: &mut Attempt,
    is_moved: impl Fn(CrateId) -> bool,
) -> std::result::Result<Vec<Diagnostic>, String> {
    let mut flags = vec!["--cap-lints=allow", "--crate-type=lib"];
    flags.extend(LINTS.iter().flat_map(|lint| ["--force-warn", lint.name]));
    let mut outcome = job.start(older, Purpose::Lints(&flags)).finish();
    // Crates of a newer edition may not compile in this one. They matter here only as callers of
    // the moved crates' macros, so try again without them.
    if matches!(outcome, Outcome::Failed(_)) {
        let moved = (0..job.graph.crates.len()).filter(|&krate| is_moved(krate));
        let kept = with_dependencies(&job.graph.crates, moved.collect());
        blank_others(older, &kept);
        outcome = job.start(older, Purpose::Lints(&flags)).finish();
    }
    // A moved crate may also depend on a newer one, but then it needs only the signatures.
    while let Outcome::Failed(errors) = &outcome
        && blank_failed_bodies(older, errors, &is_moved)
    {
        outcome = job.start(older, Purpose::Lints(&flags)).finish();
    }
    match outcome {
        Outcome::Passed(compiled) => Ok(compiled.warnings),
        Outcome::Failed(errors) => Err(format!(
            "the bundle does not compile: {}",
            older.mapped().summarise(&errors[0])
        )),
        Outcome::NotRun(cause) => Err(cause),
    }
}

/// Where the code at fault was written. For a macro that is its body, whose edition applies.
fn written_at(mapped: &Mapped, raised: &Diagnostic) -> Option<Mark> {
    mapped.mark_at(raised.primary_spans().next()?.byte_start)
}

/// Turns the text of all but the `kept` crates into spaces, so that offsets stay as they are.
fn blank_others(attempt: &mut Attempt, kept: &[CrateId]) {
    for marks in attempt.marks.chunk_by(|a, b| a.token.0 == b.token.0) {
        let (krate, last) = (marks[0].krate(), marks[marks.len() - 1].offset);
        let range = match krate {
            _ if kept.contains(&krate) => continue,
            // The solution ends with its file, or with the `}` of a module that was moved below it.
            SOLUTION => 0..last + usize::from(attempt.text[last..].starts_with('}')),
            _ => marks[0].offset..last,
        };
        let spaces = " ".repeat(range.len());
        attempt.text.replace_range(range, &spaces);
    }
}

/// Puts `loop {}` for each function body that has one of `errors` and is in no moved crate.
/// Offsets stay as they are. Returns whether the text has changed.
fn blank_failed_bodies(
    attempt: &mut Attempt,
    errors: &[Diagnostic],
    is_moved: impl Fn(CrateId) -> bool,
) -> bool {
    const BODY: &str = "loop{}";
    let text = attempt.text.clone();
    let Ok(tokens) = lex_balanced(&text) else {
        return false;
    };
    let bodies = (0..tokens.len()).filter_map(|index| function_at(&tokens, index)?.body);
    let bodies = bodies.map(|open| {
        tokens[open].offset_in(&text) + 1..tokens[tokens.partner(open)].offset_in(&text)
    });
    for body in bodies.filter(|body| body.len() >= BODY.len()) {
        let mut places = errors.iter().filter_map(|it| attempt.mapped().place(it));
        if places.any(|mark| body.contains(&mark.offset) && !is_moved(mark.krate())) {
            let padded = BODY.to_owned() + &" ".repeat(body.len() - BODY.len());
            attempt.text.replace_range(body, &padded);
        }
    }
    attempt.text != text
}

/// Adds what rustc suggests for `errors` to `corrections`. Returns whether any of it is new.
pub fn add_corrections(
    job: &Job,
    attempt: &Attempt,
    errors: &[Diagnostic],
    corrections: &mut Corrections,
) -> bool {
    let known = corrections.fixes.len();
    for error in errors {
        let Some(kind) = EditionError::of(error.code(), &error.message) else {
            continue;
        };
        let fix = |span| suggested_fix(&attempt.mapped(), span, kind);
        let mut suggestions = error.children.iter().filter(|it| !it.spans.is_empty());
        let fixes: Option<Vec<_>> = suggestions.find_map(|it| it.spans.iter().map(fix).collect());
        // The edition that counts is that of the text at fault. Where that is a macro's body,
        // a part of the fix may be in the arguments of its caller.
        let krate = written_at(&attempt.mapped(), error).map(|it| &job.graph.crates[it.krate()]);
        let is_migrated = krate.is_some_and(|it| kind.is_caused_by(it.migration(attempt.edition)));
        for fix in fixes.filter(|_| is_migrated).unwrap_or_default() {
            add(corrections, fix);
        }
    }
    corrections.fixes.len() > known
}

fn suggested_fix(mapped: &Mapped, span: &Span, kind: EditionError) -> Option<Fix> {
    let marks = mapped.marks_in(span.byte_start..span.byte_end);
    let first = mapped.marks.get(marks.start);
    Some(Fix {
        token: first.filter(|_| span.is_in_bundle())?.token,
        replaced: marks.len(),
        text: kind.accept(span.suggested_replacement.as_deref()?)?,
    })
}

fn add(corrections: &mut Corrections, fix: Fix) {
    if !corrections.fixes.contains(&fix) {
        corrections.fixes.push(fix);
    }
}
