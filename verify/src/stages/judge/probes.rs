//! Runs cases that passed here again as the judge would run them: with CRLF in the input, or with
//! untouched memory counted. A failure is a warning, since these facts about judges are inferred.

use std::cmp::Reverse;

use anyhow::Result;
use polyroll_bundle::internal;
use rayon::prelude::*;

use super::{Judge, Judgement};
use crate::cases::Case;
use crate::plan::{Task, Terms};
use crate::report::{SolutionResult, Verdict};

/// The number of cases that are run again. Those that took the most memory are chosen.
const CASES: usize = 8;
/// Any other case that took under this many seconds is also run with CRLF.
const QUICK: f64 = 0.1;
/// The precision with which the size of threads' stacks is searched for, up to 4 GiB.
const STACK_STEP: u64 = 8 << 20;

impl Judge<'_> {
    /// The warnings for a task in whose `result` no case failed.
    pub fn probe(&self, task: &Task, result: &SolutionResult) -> Result<Vec<String>> {
        let Some(judge) = &task.target.judge else {
            return Ok(Vec::new());
        };
        let run_of = |case: &Case| result.cases.iter().find(|run| run.name == case.name);
        let mut cases: Vec<_> = task.cases.iter().collect();
        cases.sort_by_cached_key(|(case, _)| {
            Reverse(run_of(case).map(|run| run.memory_bytes >> 20))
        });
        let (platform, name) = (internal::platform(judge), &judge.name);
        let (largest, others) = cases.split_at(cases.len().min(CASES));
        let quick = others
            .par_iter()
            .filter(|(case, _)| run_of(case).is_some_and(|run| run.seconds < QUICK));
        let crlf = (largest.par_iter().chain(quick))
            .filter(|(_, terms)| platform.crlf_input && terms.interactor.is_none())
            .find_map_first(|(case, terms)| self.with_crlf(case, terms, name).transpose());
        let reserved = (largest.par_iter())
            .filter(|_| platform.counts_reserved_memory)
            .find_map_first(|(case, terms)| self.with_reserved(case, terms, name).transpose());
        crlf.into_iter().chain(reserved).collect()
    }

    fn with_crlf(&self, case: &Case, terms: &Terms, judge: &str) -> Result<Option<String>> {
        let judged = self.rerun(case, terms, |terms| terms.crlf_input = true)?;
        Ok(judged.verdict.filter(|_| judged.has_failed()).map(|verdict| {
            format!(
                "case {} gets {verdict} when its input has CRLF, as inputs on {judge} may: trim \
                 each line that you read, or split at white space",
                case.name
            )
        }))
    }

    fn with_reserved(&self, case: &Case, terms: &Terms, judge: &str) -> Result<Option<String>> {
        let run = |limit| self.rerun(case, terms, |terms| terms.committed = Some(limit));
        let crashes = |judged: &Judgement| judged.verdict == Some(Verdict::RuntimeError);
        if !crashes(&run(terms.memory)?) {
            return Ok(None);
        }
        // Linux counts a thread's whole stack, and the judge only what is used of it. So allow as
        // much more as the program's threads need in order to start.
        let sizes: Vec<u64> = (1..=512).map(|steps| steps * STACK_STEP).collect();
        let too_small = |&size: &u64| run(size).is_ok_and(|judged| lacks_thread(&judged));
        let stacks = (sizes.partition_point(too_small) as u64 + 1) * STACK_STEP;
        let judged = run(terms.memory + if stacks > STACK_STEP { stacks } else { 0 })?;
        let (name, limit) = (&case.name, terms.memory >> 20);
        let warning = format!(
            "case {name} reserves more than the limit of {limit} MiB, and {judge} counts memory \
             even if it is never touched: allocate less"
        );
        Ok((crashes(&judged) && !lacks_thread(&judged)).then_some(warning))
    }

    fn rerun(&self, case: &Case, terms: &Terms, change: impl Fn(&mut Terms)) -> Result<Judgement> {
        let (scratch, mut terms) = (self.cache.scratch()?, terms.clone());
        change(&mut terms);
        self.judge(&case.prepare(self.cache, scratch.path())?, &terms)
    }
}

/// Whether the program could not start a thread, which Linux reports as `EAGAIN`.
fn lacks_thread(judged: &Judgement) -> bool {
    let mut evidence = judged.evidence.iter();
    evidence.any(|seen| seen.stderr.contains("Resource temporarily unavailable"))
}
