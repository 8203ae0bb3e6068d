//! What rustc says of code that is moved to another edition.

use super::{Choices, Draft, Job};
use crate::check::Diagnostic;
use crate::error::Result;
use crate::rewrite::Mends;

/// Runs once before the check. Returns warnings, and may add to the mends of `choices`.
pub fn advise(_job: &mut Job, _draft: &Draft, _choices: &mut Choices) -> Result<Vec<String>> {
    Ok(Vec::new())
}

/// Adds what rustc suggests for `errors` to `mends`. Returns whether any of it is new.
pub fn mend(job: &Job, draft: &Draft, errors: &[Diagnostic], mends: &mut Mends) -> bool {
    let known = mends.fixes.len();
    for error in errors {
        for fix in draft.mapped().edition_fixes(error) {
            // Code in the bundle's own edition is simply wrong.
            let written_in = job.graph.crates[fix.token.0 as usize].edition;
            let applies = if error.is_unnamed_capture() {
                written_in > draft.edition
            } else {
                written_in < draft.edition
            };
            if applies && !mends.fixes.contains(&fix) {
                mends.fixes.push(fix);
            }
        }
    }
    mends.fixes.len() > known
}
