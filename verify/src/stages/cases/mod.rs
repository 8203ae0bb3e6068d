//! Gets cases: from a Library Checker checkout, from a user's folder, or by generating them.

mod compete;
pub(crate) mod generated;
mod local;
pub(crate) mod official;
mod suite;

use std::path::Path;

use anyhow::Result;

use suite::Content;
pub(crate) use suite::{Case, ReadyCase, Suite};

use crate::cache::Cache;
use crate::solution::{ProblemId, Solution};

/// The cases that `--cases` names.
pub(crate) fn given(path: &Path, solution: &Solution, cache: &Cache) -> Result<Suite> {
    let problem = solution.directives.problem.as_ref();
    let mut suite = local::cases(path, problem.map(ProblemId::name), cache)?;
    suite.source = Some(path.to_owned());
    Ok(suite)
}

/// Cases that are surely this solution's, and so come before those of the problem that it names.
pub(crate) fn declared(_: &Solution, _: &Cache) -> Result<Option<Suite>> {
    Ok(None)
}

/// Cases that lie where other tools put them.
pub(crate) fn nearby(_: &Solution, _: &Cache) -> Result<Option<Suite>> {
    Ok(None)
}

/// The page of the problem that `receive` stored for this solution.
pub(crate) fn address(_: &Solution) -> Option<String> {
    None
}
