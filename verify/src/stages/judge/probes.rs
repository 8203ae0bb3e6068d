//! Runs cases that passed here again as the judge would run them: with CRLF in the input, or with
//! untouched memory counted. A failure is a warning, since these facts about judges are inferred.

use std::sync::Arc;

use anyhow::Result;
use polyroll_bundle::internal;
use rayon::prelude::*;

use super::{Judge, Judgement};
use crate::cases::Case;
use crate::compile::Program;
use crate::plan::{Task, Terms};
use crate::report::{SolutionResult, Verdict};

/// The quickest cases are run again until they have taken this many seconds.
const BUDGET: f64 = 0.5;
/// About how many seconds it takes to start and judge any case.
const OVERHEAD: f64 = 0.01;
/// The precision with which the size of threads' stacks is searched for, up to 4 GiB.
const STACK_STEP: u64 = 8 << 20;

type PlannedCase = (Arc<Case>, Terms);

impl Judge<'_> {
    /// The warnings for a task in whose `result` no case failed.
    pub fn probe(
        &self,
        program: &Program,
        task: &Task,
        result: &SolutionResult,
    ) -> Result<Vec<String>> {
        let Some(judge) = &task.target.judge else {
            return Ok(Vec::new());
        };
        let (platform, name) = (internal::platform(judge), &judge.name);
        let with_crlf = |case: &&PlannedCase| {
            let failure = self.fails_with_crlf(program, case).transpose()?;
            Some(failure.map(|verdict| {
                format!(
                    "case {} gets {verdict} when its input has CRLF, as inputs on {name} may: \
                     trim each line that you read, or split at white space",
                    case.0.name
                )
            }))
        };
        let with_reserved = |case: &&PlannedCase| {
            let failure = self.reserves_too_much(program, case);
            let warning = format!(
                "case {} reserves more than the limit of {} MiB, and {name} counts memory even \
                 if it is never touched: allocate less",
                case.0.name,
                case.1.memory >> 20
            );
            failure.map(|fails| fails.then_some(warning)).transpose()
        };
        let cases = sample(task, result);
        let crlf = platform
            .crlf_input
            .then(|| cases.par_iter().find_map_first(with_crlf));
        let reserved = (platform.counts_reserved_memory)
            .then(|| cases.par_iter().find_map_first(with_reserved));
        [crlf, reserved].into_iter().flatten().flatten().collect()
    }

    fn fails_with_crlf(&self, program: &Program, case: &PlannedCase) -> Result<Option<Verdict>> {
        if case.1.interactor.is_some() {
            return Ok(None);
        }
        let judged = self.run_with(program, case, |terms| terms.crlf_input = true)?;
        Ok(judged.verdict.filter(|_| judged.has_failed()))
    }

    fn reserves_too_much(&self, program: &Program, case: &PlannedCase) -> Result<bool> {
        let run = |limit| self.run_with(program, case, |terms| terms.committed = Some(limit));
        let crashes = |judged: &Judgement| judged.verdict == Some(Verdict::RuntimeError);
        if !crashes(&run(case.1.memory)?) {
            return Ok(false);
        }
        // Linux counts a thread's whole stack, and the judge only what is used of it. So allow as
        // much more as the program's threads need in order to start.
        let sizes: Vec<u64> = (1..=512).map(|steps| steps * STACK_STEP).collect();
        let too_small = |&size: &u64| run(size).is_ok_and(|judged| lacks_thread(&judged));
        let stacks = match sizes.partition_point(too_small) {
            0 => return Ok(true),
            steps => (steps as u64 + 1) * STACK_STEP,
        };
        let judged = run(case.1.memory + stacks)?;
        Ok(crashes(&judged) && !lacks_thread(&judged))
    }

    fn run_with(
        &self,
        program: &Program,
        (case, terms): &PlannedCase,
        change: impl FnOnce(&mut Terms),
    ) -> Result<Judgement> {
        let (scratch, mut terms) = (self.cache.scratch()?, terms.clone());
        change(&mut terms);
        self.judge(program, &case.prepare(self.cache, scratch.path())?, &terms)
    }
}

/// Whether the program could not start a thread, which Linux reports as `EAGAIN`.
fn lacks_thread(Judgement { evidence, .. }: &Judgement) -> bool {
    let is_reported = |stderr: &str| stderr.contains("Resource temporarily unavailable");
    evidence
        .as_ref()
        .is_some_and(|seen| is_reported(&seen.stderr))
}

/// The quickest cases within the budget, and the case that took the most memory.
fn sample<'t>(task: &'t Task, result: &SolutionResult) -> Vec<&'t PlannedCase> {
    let judged = (result.cases.iter()).map(|case| (case.seconds, case.memory_bytes, &case.name));
    let others = (result.unjudged.iter()).map(|case| (case.seconds, case.memory_bytes, &case.name));
    let mut runs: Vec<_> = judged.chain(others).collect();
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut spent = 0.0;
    let quickest = runs.iter().take_while(|(seconds, ..)| {
        spent += seconds + OVERHEAD;
        spent <= BUDGET
    });
    let largest = runs.iter().max_by_key(|(_, memory, _)| memory);
    let names: Vec<_> = quickest.chain(largest).map(|&(.., name)| name).collect();
    let cases = task.cases.iter();
    cases
        .filter(|(case, _)| names.contains(&&case.name))
        .collect()
}
