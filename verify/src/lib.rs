//! Judges the bundle of a Rust contest solution as Library Checker would.

mod collide;
mod problems;
mod report;

pub use report::{BundleSummary, CaseResult, Data, Report, ReportError, SolutionResult, Verdict};
