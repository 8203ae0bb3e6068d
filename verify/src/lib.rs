//! Judges the bundle of a Rust contest solution as Library Checker would.
//!
//! This is the `polyroll-verify` program. As a library it reads the program's [`Report`] and lists
//! the [`project_solutions`].

mod commands;
#[cfg(test)]
mod key_tests;
mod stages;
mod support;

// The folders only group the modules, which are all known as `crate::NAME`.
use commands::args;
use polyroll_problems::{self as problems, collide};
use stages::{bundle, cases, compile, display, judge, plan, report, run, solution};
use support::{cache, compare, files, machine, process, rules, terminal, values};

pub use bundle::BundleError;
pub use commands::main;
pub use report::{
    BundleSummary, CaseResult, Data, Report, ReportError, SolutionResult, UnjudgedCase, Verdict,
};
pub use solution::{ProjectSolution, project_solutions};
