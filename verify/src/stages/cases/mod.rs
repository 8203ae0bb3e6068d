//! Gets cases: from a Library Checker checkout, from a user's files, or by generating them.

pub(crate) mod companion;
mod finding;
mod formats;
pub(crate) mod generated;
mod home;
mod listing;
mod naming;
pub(crate) mod official;
mod pairing;
mod sharing;
mod suite;
mod yaml;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

pub(crate) use finding::{PLACES, places};
use formats::Request;
pub(crate) use formats::received;
use home::Home;
pub(crate) use home::name_of;
pub(crate) use listing::files_in;
use suite::Content;
pub(crate) use suite::{Case, ReadyCase, Suite};

use crate::cache::Cache;
use crate::rules::Check;
use crate::solution::Solution;

/// The cases that `--cases` names.
pub(crate) fn given(path: &Path, solution: &Solution, cache: &Cache) -> Result<Suite> {
    not_empty(formats::read(path, &Request { solution, cache })?)
}

/// The cases that the solution's comments name, or that `receive` stored for it. They come before
/// those of its `PROBLEM`.
pub(crate) fn declared(solution: &Solution, cache: &Cache) -> Result<Option<Suite>> {
    let (Some(home), directives) = (Home::of(solution), &solution.directives) else {
        return Ok(None);
    };
    ensure!(
        !directives.is_unit_test,
        "{}: UNITTEST is not supported; run `cargo test`, or name cases with --cases",
        solution.name
    );
    let folder = match &directives.local_cases {
        Some(named) => Some(finding::local_cases(&home, named).context(solution.name.clone())?),
        None => finding::received(&home).filter(|_| !directives.is_standalone),
    };
    let read = |path: PathBuf| given(&path, solution, cache);
    let mut suite = folder.map(read).transpose()?;
    if let (Some(suite), None) = (&mut suite, &directives.local_cases) {
        let others = finding::passed_over(&home, &Request { solution, cache }, suite);
        suite.warnings.extend(others);
    }
    if directives.is_standalone {
        let mut case = Case::inline("standalone".to_owned(), "", None, cache)?;
        case.rules.check = Some(Check::ExitStatus);
        suite.get_or_insert_default().cases.push(case.into());
    }
    Ok(suite)
}

/// Cases that lie where other tools put them.
pub(crate) fn nearby(solution: &Solution, cache: &Cache) -> Result<Option<Suite>> {
    let Some(home) = Home::of(solution) else {
        return Ok(None);
    };
    let request = Request { solution, cache };
    let Some(mut suite) = finding::nearby(&home, &request)? else {
        return Ok(None);
    };
    let others = finding::passed_over(&home, &request, &suite);
    suite.warnings.extend(others);
    not_empty(suite).map(Some)
}

/// The page of the problem that `receive` stored for this solution.
pub(crate) fn address(solution: &Solution) -> Option<String> {
    let folder = finding::received(&Home::of(solution)?)?;
    received::Description::read(&folder).ok()??.url
}

/// Refuses a suite with no cases, unless it is interactive or has a `problem.toml`: the solution of
/// such a problem is still compiled.
fn not_empty(suite: Suite) -> Result<Suite> {
    if suite.cases.is_empty() && !suite.is_interactive && suite.settings_file().is_none() {
        let warnings = suite.warnings.iter().flat_map(|warning| ["\n", warning]);
        bail!(
            "no cases in {}: expected files such as 1.in with 1.out, in1.txt with ans1.txt, or \
             in/1.txt with out/1.txt{}",
            suite.source.unwrap_or_default().display(),
            warnings.collect::<String>()
        );
    }
    Ok(suite)
}
