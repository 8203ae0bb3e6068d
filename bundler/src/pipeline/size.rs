//! The judges' limits on the size of a submission.

use super::Job;
use crate::error::Result;
use crate::{Error, Judges, Options};

/// Codeforces' limit, which stands in where a judge's is not known.
const COMMON_LIMIT: u64 = 64_000;

/// Whether `size` is over three quarters of `limit`.
fn is_near(size: usize, limit: u64) -> bool {
    size as u64 > limit - limit / 4
}

/// Whether a bundle is near enough to its limit for trimming to be worth its time.
pub fn is_large(size: usize, options: &Options) -> bool {
    let limit = options.judge.as_ref().and_then(|judge| judge.source_limit);
    is_near(size, limit.unwrap_or(COMMON_LIMIT))
}

/// The warning for a snippet that leaves a solution little room on some of the `judges`.
pub fn snippet_warning(size: usize, judges: &Judges) -> Option<String> {
    let limits = (judges.iter()).filter_map(|judge| Some((&judge.name, judge.source_limit?)));
    let tight: Vec<_> = (limits.filter(|&(_, limit)| is_near(size, limit)))
        .map(|(name, limit)| format!("{name} ({limit})"))
        .collect();
    let tight = tight.join(", ");
    (!tight.is_empty()).then(|| {
        format!("this snippet alone has {size} bytes, near or over the size limit of {tight}")
    })
}

/// Too many bytes are an error where the judge's limit is known, and a warning elsewhere.
pub fn check(job: &Job, size: usize, warnings: &mut Vec<String>) -> Result<()> {
    let options = job.options;
    let advice = match (options.check, options.minify) {
        (false, _) if options.check_follows => return Ok(()),
        (false, false) => {
            "leave out --no-check, since the check cuts unused code, or try --minify (where the contest's rules allow it)"
        }
        (false, true) => "leave out --no-check, since the check cuts unused code",
        (true, true) => "use fewer or smaller crates, or shorten the solution's own text",
        (true, false) => {
            "try --minify (where the contest's rules allow it), or use fewer or smaller crates"
        }
    };
    let judge = options.judge.as_ref();
    let Some((judge, limit)) = judge.and_then(|judge| Some((judge, judge.source_limit?))) else {
        if size as u64 > COMMON_LIMIT {
            warnings.push(format!(
                "the bundle has {size} bytes, and some judges take only 64 KB: {advice}"
            ));
        }
        return Ok(());
    };
    if size as u64 <= limit || options.standalone {
        return Ok(());
    }
    // The warnings are shown too, since a failed check leaves a bundle larger.
    let notes: String = warnings.iter().flat_map(|it| ["\nnote: ", it]).collect();
    Err(Error::Source(format!(
        "{}: the bundle has {size} bytes, over the size limit of {limit} for {}{notes}\n\
         help: {advice}; if the limit has changed, set `source-limit` in polyroll.toml",
        job.graph.source.display(),
        judge.name
    )))
}
