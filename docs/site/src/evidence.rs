//! Sets the verifier's report against today's bundles.

use polyroll_verify::{Data, Report, SolutionResult, Verdict};

use crate::sources::Solution;

/// Every solution with its results.
pub struct Evidence<'a> {
    pub records: Vec<Record<'a>>,
    /// The names in the report whose results say nothing about the project's solutions.
    ignored: Vec<&'a str>,
}

/// A solution and what the report says of it.
pub struct Record<'a> {
    pub solution: &'a Solution,
    pub runs: Vec<Run<'a>>,
}

/// One result of the report.
pub struct Run<'a> {
    pub result: &'a SolutionResult,
    /// Whether it was today's bundle that ran.
    pub current: bool,
}

/// What can be said of a module, in rising order of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    NotVerified,
    Generated,
    Official,
    OutOfDate,
    Failing,
}

impl<'a> Evidence<'a> {
    pub fn weigh(solutions: &'a [Solution], report: Option<&'a Report>) -> Self {
        let record = |solution| Record {
            solution,
            runs: Vec::new(),
        };
        let mut records: Vec<_> = solutions.iter().map(record).collect();
        let mut ignored = Vec::new();
        for result in report.into_iter().flat_map(|report| &report.results) {
            match records.iter_mut().find(|record| record.owns(result)) {
                Some(record) => {
                    let ran = result.bundle.as_ref().map(|bundle| &bundle.sha256);
                    let current = ran == Some(&record.solution.bundle.sha256);
                    record.runs.push(Run { result, current });
                }
                None => ignored.push(result.solution.as_str()),
            }
        }
        Self { records, ignored }
    }

    /// The solutions whose bundles contain something of `module`.
    pub fn containing(&self, module: &str) -> Vec<&Record<'a>> {
        let contains =
            |record: &&Record| record.solution.bundle.modules.iter().any(|m| m == module);
        self.records.iter().filter(contains).collect()
    }

    /// One stale result is enough to be out of date: bundles are pruned, so the others may lack
    /// the very code that changed.
    pub fn status(&self, module: &str) -> Status {
        let runs = self.containing(module).into_iter().flat_map(|r| &r.runs);
        runs.map(Run::status).max().unwrap_or(Status::NotVerified)
    }

    pub fn warnings(&self) -> Vec<String> {
        let stale = self.records.iter().filter(|record| record.is_stale());
        let stale: Vec<_> = stale.map(|record| record.solution.name.as_str()).collect();
        [
            (&stale, "out of date, so run `polyroll-verify --json` again"),
            (
                &self.ignored,
                "left out, as they are not the project's solutions on official or generated cases",
            ),
        ]
        .into_iter()
        .filter(|(names, _)| !names.is_empty())
        .map(|(names, fate)| format!("these results are {fate}: {}", names.join(", ")))
        .collect()
    }
}

impl Record<'_> {
    fn owns(&self, result: &SolutionResult) -> bool {
        result.solution == self.solution.name
            && result.problem == self.solution.problem
            && result.data != Data::Local
    }

    fn is_stale(&self) -> bool {
        self.runs.iter().any(|run| !run.current)
    }
}

impl Run<'_> {
    /// The result's verdict, unless it claims `AC` over a case that failed.
    pub fn verdict(&self) -> Verdict {
        let cases = self.result.cases.iter().map(|case| case.verdict);
        let mut verdicts = [self.result.verdict].into_iter().chain(cases);
        let failure = verdicts.find(|&verdict| verdict != Verdict::Accepted);
        failure.unwrap_or(Verdict::Accepted)
    }

    pub fn status(&self) -> Status {
        match self.verdict() {
            _ if !self.current => Status::OutOfDate,
            Verdict::CheckerFailed => Status::NotVerified,
            // The prepared collisions are an addition to a problem's cases, not a substitute.
            Verdict::Accepted if self.result.cases.is_empty() || self.result.collisions => {
                Status::NotVerified
            }
            Verdict::Accepted if self.result.data == Data::Official => Status::Official,
            Verdict::Accepted => Status::Generated,
            _ => Status::Failing,
        }
    }
}
