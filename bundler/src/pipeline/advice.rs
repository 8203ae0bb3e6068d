//! The `help:` line of an error, which depends on the flags that the user has given.

use super::{Draft, Job};
use crate::check::Diagnostic;
use crate::locate::SOLUTION;
use crate::{Error, Options};

/// The stages, which cannot see the options, end their help with this if a crate cannot be inlined.
const PASS_JUDGE: &str = "pass --judge for a judge that has the crate";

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

/// The error for a draft that rustc rejects.
pub fn failure(job: &Job, draft: &Draft, errors: &[Diagnostic]) -> Error {
    let mut text = format!(
        "{} does not compile as edition {}:\n{}",
        job.graph.source.display(),
        draft.edition,
        draft.mapped().describe(errors)
    );
    text.extend(help(job, draft, errors).map(|help| format!("\nhelp: {help}")));
    Error::Source(text.trim_end().to_owned())
}

fn is_missing_name(error: &Diagnostic) -> bool {
    error.message.contains("cannot find")
}

fn help(job: &Job, draft: &Draft, errors: &[Diagnostic]) -> Option<String> {
    let choose = |edition| match job.options.edition {
        Some(_) => "choose that one".to_owned(),
        None => format!("pass --edition {edition}"),
    };
    let (crates, mapped) = (&job.graph.crates, draft.mapped());
    let own = crates[SOLUTION].edition;
    let places = errors.iter().filter_map(|error| mapped.place(error));
    let newest = places
        .map(|mark| crates[mark.token.0 as usize].edition)
        .max();
    if own != draft.edition {
        Some(format!(
            "its package has edition {own}; if the judge has that too, {}",
            choose(own)
        ))
    } else if let Some(other) =
        newest.filter(|&edition| edition > own && job.graph.manifest.is_some())
        && !errors.iter().any(|error| mapped.is_in_solution(error))
    {
        Some(format!(
            "a dependency has edition {other}; if the judge has that too, {}",
            choose(other)
        ))
    } else if let Some(binding) = (crates[SOLUTION].dependencies.iter())
        .map(|dependency| &crates[dependency.id])
        .find(|krate| krate.is_system_binding() && !draft.from_judge.contains(&krate.package))
        && job.graph.manifest.is_some()
        && errors.iter().any(is_missing_name)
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
