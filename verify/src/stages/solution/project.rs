//! The project's own solutions, which the executable carries.

use super::{Directives, Solution, Source};
use crate::problems::Problem;

static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/solutions.rs"));

/// One of the solutions by which the library is verified.
#[derive(Clone, Copy, Debug)]
pub struct ProjectSolution {
    name: &'static str,
    text: &'static str,
    problem: &'static Problem,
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

    pub(crate) fn to_solution(self) -> Solution {
        Solution {
            name: self.name.to_owned(),
            source: Source::Project(self.text),
            directives: Directives::parse(self.text).unwrap_or_default(),
        }
    }
}
