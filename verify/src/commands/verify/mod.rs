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

use anyhow::{Context, Result, anyhow, ensure};
use polyroll_bundle::internal;

use changes::Watched;
pub(super) use outcome::{Outcome, Round};
pub(super) use round::{Stage, unjudged_text};
pub(super) use watch::{Event, Watch};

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
    let tell = |stage, round: &Arc<Round>| match args.copy && stage == Stage::Explained {
        true => copy(round, args),
        false => Ok(()),
    };
    round::judge(args, &cache, &Watched::default(), tell)?.is_accepted()
}

/// Sets up what all rounds of a process share.
pub(super) fn prepare(jobs: Option<NonZeroUsize>) -> Result<Arc<Cache>> {
    machine::start_workers(jobs)?;
    // The version is remembered, and so is known by the time that the first bundle is made.
    std::thread::spawn(internal::rustc_version);
    let cache = Cache::open()?;
    cache.warning.iter().for_each(|text| display::warn(text));
    Ok(Arc::new(cache))
}

/// `--watch`: judges at once and after each save, until Ctrl-C.
fn keep_judging(args: &VerifyArgs, cache: Arc<Cache>) -> Result<()> {
    ensure!(
        round::select(args)?
            .iter()
            .any(|solution| solution.path().is_some()),
        "--watch needs a solution of yours: a FILE or --bin NAME"
    );
    let mut watch = Watch::new(cache, Vec::new);
    watch.judge(args.clone(), &[]);
    let mut changed = None;
    while !interrupt::is_signalled() {
        match watch.next() {
            Some(Event::Saved(mut saved)) => {
                watch.judge(args.clone(), &saved);
                changed = saved.pop();
            }
            Some(Event::Started) => {
                if let Some(path) = &changed {
                    display::note(&format!("\n---- {} changed ----", display::near(path)));
                }
            }
            Some(Event::Reached(Stage::Explained, round)) => {
                round.lints.iter().for_each(|lint| display::note(lint));
                if args.copy
                    && let Err(error) = copy(&round, args)
                {
                    display::error(&format!("{error:#}"));
                }
            }
            // No save can mend the command line.
            Some(Event::Finished(Err(error))) if changed.is_none() && is_usage(&error) => {
                return Err(error);
            }
            Some(Event::Finished(round)) => {
                if let Err(error) = round.and_then(|round| round.is_accepted()) {
                    display::error(&format!("{error:#}"));
                }
                display::note("watching for changes; Ctrl-C ends");
            }
            _ => {}
        }
    }
    Ok(())
}

fn is_usage(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(polyroll_bundle::Error::Usage(_)))
}

/// With `--watch`, as in `contest`, a problem that cannot be judged here does not stop the copying.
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
