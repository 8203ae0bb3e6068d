//! Verifies solutions: once, or after each save.

mod changes;
mod judging;
mod outcome;
mod passes;
mod round;
mod watch;

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Error, Result, anyhow, ensure};
use polyroll_bundle::{Error::Usage, internal};

use changes::Watched;
pub(super) use outcome::{Outcome, Round};
pub(super) use round::{Event, unjudged_text};
pub(super) use watch::Watch;

use super::report;
use crate::args::VerifyArgs;
use crate::cache::Cache;
use crate::process::interrupt;
use crate::{display, machine};

/// Returns whether everything was accepted.
pub(crate) fn run(args: &VerifyArgs) -> Result<bool> {
    let named = args.targets.len() + args.bin.len() + args.example.len();
    for (flag, is_given) in [("--cases", args.cases.is_some()), ("--watch", args.watch)] {
        ensure!(
            !is_given || named > 0,
            "{flag} needs the solution: a FILE or --bin NAME"
        );
    }
    if named == 0 && Path::new("src/bin").is_dir() {
        display::note("these are polyroll's own solutions; for yours, name a FILE or --bin NAME");
    }
    let cache = prepare(args.jobs)?;
    if args.watch {
        return keep_judging(args, cache).map(|()| false);
    }
    let tell = |event| match event {
        Event::Explained(round) if args.copy => copy(&round, args),
        _ => Ok(()),
    };
    round::judge(args, &cache, &Watched::default(), tell)?.is_accepted()
}

/// Sets up what all rounds of a process share.
pub(super) fn prepare(jobs: Option<NonZeroUsize>) -> Result<Arc<Cache>> {
    machine::start_workers(jobs)?;
    // Asks for rustc's version while the cases are read. The bundler remembers the answer.
    std::thread::spawn(internal::rustc_version);
    let cache = Cache::open()?;
    super::warn_once(&cache.warning);
    Ok(Arc::new(cache))
}

/// `--watch`: judges at once and after each save, until Ctrl-C.
fn keep_judging(args: &VerifyArgs, cache: Arc<Cache>) -> Result<()> {
    let solutions = round::select(args)?;
    ensure!(
        solutions.iter().any(|solution| solution.path().is_some()),
        "--watch needs a solution of yours: a FILE or --bin NAME"
    );
    let mut watch = Watch::new(cache, &[]);
    watch.judge(args.clone(), &[]);
    let mut changed = String::new();
    let is_usage = |error: &Error| matches!(error.downcast_ref(), Some(Usage(_)));
    while !interrupt::is_signalled() {
        match watch.next(Vec::new) {
            Some(Event::Saved(saved)) => {
                watch.judge(args.clone(), &saved);
                changed = display::near(&saved[saved.len() - 1]);
            }
            Some(Event::Started) if !changed.is_empty() => {
                display::note(&format!("\n---- {changed} changed ----"));
            }
            Some(Event::Explained(round)) if args.copy => copy(&round, args).unwrap_or_else(report),
            // No save can fix the command line.
            Some(Event::Finished(Err(error))) if changed.is_empty() && is_usage(&error) => {
                return Err(error);
            }
            Some(Event::Finished(round)) => {
                let verdict = round.and_then(|round| round.is_accepted());
                verdict.map_or_else(report, drop);
                display::note("watching for changes; Ctrl-C ends");
            }
            _ => {}
        }
    }
    Ok(())
}

/// `--copy`. With `--watch`, as in `contest`, the solution of a problem that cannot be judged is copied too.
fn copy(round: &Round, args: &VerifyArgs) -> Result<()> {
    let copy = |text| internal::copy(text).map_err(|why| anyhow!(why));
    match (round.outcome(), &round.text) {
        (Outcome::Accepted, Some(text)) => {
            display::note(&copy(text).context("accepted, but not copied")?)
        }
        (Outcome::NotJudged, Some(text)) if args.watch && round.unjudged.is_some() => {
            display::note(&format!("not judged, but {}", copy(text)?))
        }
        (Outcome::PartlyJudged, _) => {
            display::warn("not copied, since a case was not judged: add its answer, or remove it")
        }
        _ => display::note("not copied: the clipboard is as it was"),
    }
    Ok(())
}
