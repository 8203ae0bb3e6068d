//! The `help:` line of an error, which depends on the flags that the user has given.

use super::{Attempt, Job};
use crate::check::Diagnostic;
use crate::error::PASS_JUDGE;
use crate::locate::SOLUTION;
use crate::{Error, Options};

/// Replaces the advice to pass `--judge`, if the user has passed it.
pub fn for_options(error: Error, options: &Options) -> Error {
    match (error, &options.judge) {
        (Error::Source(text), Some(judge)) => {
            let instead = format!(
                "if {} has the crate, keep to its version and features (polyroll.toml can list it)",
                judge.name
            );
            Error::Source(text.replace(PASS_JUDGE, &instead))
        }
        (error, _) => error,
    }
}

/// The error for an attempt that rustc rejects.
pub fn failure(job: &Job, attempt: &Attempt, errors: &[Diagnostic]) -> Error {
    let mut text = format!(
        "{} does not compile as edition {}:\n{}",
        job.graph.source.display(),
        attempt.edition,
        attempt.mapped().describe(errors)
    );
    text.extend(help(job, attempt, errors).map(|help| format!("\nhelp: {help}")));
    Error::Source(text.trim_end().to_owned())
}

fn help(job: &Job, attempt: &Attempt, errors: &[Diagnostic]) -> Option<String> {
    let other_edition = |subject: &str, edition| {
        let action = match job.options.edition {
            Some(_) => "choose that one".to_owned(),
            None => format!("pass --edition {edition}"),
        };
        format!("{subject} has edition {edition}; if the judge has that too, {action}")
    };
    let (crates, mapped) = (&job.graph.crates, attempt.mapped());
    let own = crates[SOLUTION].edition;
    let places = errors.iter().filter_map(|error| mapped.place(error));
    let newest = places.map(|mark| crates[mark.krate()].edition).max();
    if own != attempt.edition {
        Some(other_edition("its package", own))
    } else if let Some(other) =
        newest.filter(|&edition| edition > own && job.graph.manifest.is_some())
        && !errors.iter().any(|error| mapped.is_in_solution(error))
    {
        Some(other_edition("a dependency", other))
    } else if let Some(binding) = (crates[SOLUTION].dependencies.iter())
        .map(|dependency| &crates[dependency.id])
        .find(|krate| krate.is_system_binding() && !attempt.from_judge.contains(&krate.package))
        && job.graph.manifest.is_some()
        && errors.iter().any(|it| it.message.contains("cannot find"))
    {
        Some(format!(
            "if a missing name is from the crate {}, which needs a C library, stop using it or \
             {PASS_JUDGE}",
            binding.title()
        ))
    } else {
        (job.graph.manifest.is_none() && errors.iter().any(Diagnostic::is_unresolved)).then(|| {
            "a file that is no target of a Cargo package can use only polyroll, proconio and the \
             crates of its judge or of AtCoder"
                .to_owned()
        })
    }
}
