//! The project's own solutions, which the executable carries.

use super::{Directives, Solution, Source};
use crate::bundle;
use crate::problems::Problem;
use crate::report::BundleSummary;

static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/solutions.rs"));

/// One of the solutions by which the library is verified.
#[derive(Clone, Copy, Debug)]
pub struct ProjectSolution {
    name: &'static str,
    text: &'static str,
    problem: &'static Problem,
}

/// Why [`ProjectSolution::bundle`] failed.
#[derive(Debug, thiserror::Error)]
#[error("cannot bundle {name}: {cause}")]
pub struct BundleError {
    name: &'static str,
    cause: String,
}

/// Every solution of the project, by name.
pub fn project_solutions() -> Vec<ProjectSolution> {
    let solution = |&(name, text)| {
        let id = Directives::parse(text).ok().and_then(|found| found.problem);
        let Some(problem) = id.and_then(|id| id.known()) else {
            panic!("solutions/{name} must name a problem of the catalogue");
        };
        ProjectSolution {
            name,
            text,
            problem,
        }
    };
    FILES.iter().map(solution).collect()
}

impl ProjectSolution {
    /// The file name, such as `zalgorithm.rs`, as in [`SolutionResult`](crate::SolutionResult).
    pub fn name(&self) -> &str {
        self.name
    }

    /// The source, before bundling.
    pub fn text(&self) -> &str {
        self.text
    }

    /// The problem's short name.
    pub fn problem(&self) -> &str {
        self.problem.name
    }

    /// The problem's page on Library Checker; `None` for a problem of the project's own.
    pub fn problem_url(&self) -> Option<String> {
        self.problem.url()
    }

    /// The task in one line.
    pub fn statement(&self) -> &str {
        self.problem.statement
    }

    /// Bundles the solution as the verifier does by default. A result that records another
    /// [`BundleSummary::sha256`] is out of date.
    ///
    /// # Errors
    /// If the bundler fails, as when it cannot find proconio's text.
    pub fn bundle(&self) -> Result<BundleSummary, BundleError> {
        let bundled = bundle::bundle(&self.to_solution(), &Default::default());
        let cause = match bundled {
            Ok(Ok(bundle)) => return Ok(bundle.summary),
            Ok(Err(rejected)) => rejected.0,
            Err(error) => format!("{error:#}"),
        };
        let name = self.name;
        Err(BundleError { name, cause })
    }

    pub(super) fn to_solution(self) -> Solution {
        Solution {
            name: self.name.to_owned(),
            source: Source::Project(self.text),
            directives: Directives::parse(self.text).unwrap_or_default(),
        }
    }
}
