//! Judges the bundle of a Rust contest solution as Library Checker would.
//!
//! This is the `polyroll-verify` program. As a library it reads the program's [`Report`] and lists
//! the [`project_solutions`].

// The stages, in order.
mod solution;

mod cases;
mod plan;

mod bundle;

mod compile;

mod judge;
mod run;

mod display;
mod json;
mod report;

// The commands that string them together.
mod cli;
mod command;
mod stress;
mod verify;

// What they draw on.
mod cache;
mod collide;
mod files;
mod machine;
mod problems;
mod process;

pub use command::main;
pub use report::{BundleSummary, CaseResult, Data, Report, ReportError, SolutionResult, Verdict};
pub use solution::{BundleError, ProjectSolution, project_solutions};
