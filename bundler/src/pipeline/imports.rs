//! Asks rustc which of the solution's imports are unused, where pruning cannot tell.
//!
//! Pruning goes by names, so after `use rand::prelude::*` any `.len()` might be a method of rand's.

use super::{Attempt, Job};
use crate::check::{Diagnostic, Outcome, Purpose};
use crate::locate::SOLUTION;

/// The positions of the solution's tokens that are in unused imports; none if rustc cannot say.
pub fn unused(job: &Job, attempt: &Attempt) -> Vec<u32> {
    const LINT: &str = "unused_imports";
    let flags = ["--cap-lints=allow", "--force-warn", LINT];
    let Outcome::Passed(compiled) = job.start(attempt, Purpose::Lints(&flags)).finish() else {
        return Vec::new();
    };
    let raised = compiled.warnings.iter().filter(|one| one.code() == LINT);
    let spans = raised.flat_map(Diagnostic::primary_spans);
    let marks = spans
        .flat_map(|span| &attempt.marks[attempt.mapped().marks_in(span.byte_start..span.byte_end)]);
    let own = marks.filter(|mark| mark.krate() == SOLUTION);
    own.map(|mark| mark.token.1).collect()
}
