//! The judges' limits on the size of a submission.

use std::path::Path;

use crate::error::Result;
use crate::{Error, Options};

/// Codeforces' limit, the lowest known.
const COMMON_LIMIT: usize = 64_000;

/// Too many bytes are an error for a judge, and a warning without one.
pub fn check(
    size: usize,
    source: &Path,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let advice = if options.minify {
        "use fewer or smaller crates, or shorten the solution's own text"
    } else {
        "try --minify (where the contest's rules allow it), or use fewer or smaller crates"
    };
    let Some(judge) = &options.judge else {
        if size > COMMON_LIMIT {
            warnings.push(format!(
                "the bundle has {size} bytes, and some judges take only 64 KB: {advice}"
            ));
        }
        return Ok(());
    };
    let Some(limit) = judge
        .source_limit
        .filter(|&limit| size as u64 > limit && !options.standalone)
    else {
        return Ok(());
    };
    // A failed check may be the very reason for the size.
    let notes: String = warnings
        .iter()
        .map(|warning| format!("\nnote: {warning}"))
        .collect();
    Err(Error::Source(format!(
        "{}: the bundle has {size} bytes, over the size limit of {limit} for {}{notes}\n\
         help: {advice}; if the limit has changed, set `source-limit` in polyroll.toml",
        source.display(),
        judge.name
    )))
}
