//! Runs the cases of all tasks in parallel.

use std::collections::BTreeMap;
use std::mem;
use std::sync::{Arc, Mutex, RwLock};

use anyhow::Result;
use rayon::prelude::*;

use crate::cases::Case;
use crate::display::Progress;
use crate::judge::{Judge, Judgement};
use crate::plan::{Task, Terms};
use crate::process::interrupt;
use crate::report::Verdict;

/// Once time-outs have taken this many seconds, a task's remaining cases are not worth the wait.
const PATIENCE: f64 = 20.0;

/// A task, with what runs and judges its cases.
pub(crate) struct Run<'a> {
    /// Passed back with the judgements.
    pub row: usize,
    pub task: &'a Task<'a>,
    pub judge: Judge<'a>,
}

/// Calls `done` with the row and the judgements of each task, as soon as it has them all.
pub(crate) fn run_all(runs: &[Run], done: impl Fn(usize, Vec<Judgement>) + Sync) -> Result<()> {
    let tallies: Vec<Mutex<Tally>> = runs.iter().map(|_| Mutex::default()).collect();
    let mut queue = Vec::new();
    for (run, Run { task, .. }) in runs.iter().enumerate() {
        queue.extend((0..task.cases.len()).map(|case| (run, case)));
    }
    let machine = RwLock::new(());
    let progress = Progress::start("running", queue.len(), "case");
    // A bridge hands the cases out in order, so that rows appear one after another.
    queue.into_iter().par_bridge().try_for_each(|(run, case)| {
        let task = runs[run].task;
        let tally = || tallies[run].lock().expect("no holder panics");
        progress.working_on(&task.solution.name);
        let seconds_lost = || tally().seconds_lost();
        let judgement = run_case(&runs[run].judge, &task.cases[case], &machine, seconds_lost)?;
        progress.advance();
        let finished = tally().add(case, judgement, task.cases.len());
        if let Some(judgements) = finished {
            done(runs[run].row, judgements);
        }
        Ok(())
    })
}

/// A task's judgements so far, by the index of their case; `None` for a case that was not run.
#[derive(Default)]
struct Tally(BTreeMap<usize, Option<Judgement>>);

impl Tally {
    fn seconds_lost(&self) -> f64 {
        let all = self.0.values().flatten();
        let late = all.filter(|judged| judged.verdict == Some(Verdict::TimeLimitExceeded));
        late.map(|judged| judged.seconds).sum()
    }

    /// Returns every judgement, in the cases' order, if this was the last of `total`.
    fn add(&mut self, case: usize, new: Option<Judgement>, total: usize) -> Option<Vec<Judgement>> {
        self.0.insert(case, new);
        (self.0.len() == total).then(|| mem::take(&mut self.0).into_values().flatten().collect())
    }
}

/// Judges a case, unless time-outs have cost too much already. A time-out gets a second run, alone,
/// since other cases or a program's first start may have caused it. For that, each run holds
/// `machine` for reading, and a second run holds it for writing.
fn run_case(
    judge: &Judge,
    (case, terms): &(Arc<Case>, Terms),
    machine: &RwLock<()>,
    seconds_lost: impl Fn() -> f64,
) -> Result<Option<Judgement>> {
    let scratch = judge.cache.scratch()?;
    let shared = machine.read();
    interrupt::check()?;
    if seconds_lost() >= PATIENCE {
        return Ok(None);
    }
    let case = case.prepare(judge.cache, scratch.path())?;
    let judge = || judge.judge(&case, terms);
    let first = judge()?;
    drop(shared);
    if first.verdict != Some(Verdict::TimeLimitExceeded) {
        return Ok(Some(first));
    }
    let _alone = machine.write();
    (seconds_lost() < PATIENCE).then(judge).transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tally_counts_time_outs_and_restores_the_order() {
        let judged = |name: &str, verdict| {
            Some(Judgement {
                name: name.to_owned(),
                verdict: Some(verdict),
                seconds: 3.0,
                ..Judgement::default()
            })
        };
        let mut tally = Tally::default();
        let late = judged("c", Verdict::TimeLimitExceeded);
        assert!(tally.add(2, late, 3).is_none());
        assert!(tally.add(0, judged("a", Verdict::WrongAnswer), 3).is_none());
        assert_eq!(tally.seconds_lost(), 3.0);
        let all = tally.add(1, None, 3).unwrap();
        assert!(all.iter().map(|judged| &judged.name).eq(["a", "c"]));
    }
}
