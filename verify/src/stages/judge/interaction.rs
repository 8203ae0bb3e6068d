//! Judges a solution by its dialogue with an interactor.

use std::time::Duration;

use anyhow::Result;

use super::checker::Call;
use super::{Judge, Trial, misconduct, ruling};
use crate::cases::ReadyCase;
use crate::plan::Terms;
use crate::process::dialogue::{self, Talk};
use crate::process::{Ending, Job, Limits};
use crate::report::Verdict;
use crate::rules::Tool;

/// How long the interactor may outlast the solution.
const AFTERTHOUGHT: Duration = Duration::from_secs(10);
/// With this many writes, passing them on takes a noticeable part of the time.
const LONG_DIALOGUE: u64 = 1000;

impl Judge<'_> {
    pub(super) fn interact(
        &self,
        solution: &Job,
        interactor: &Tool,
        case: &ReadyCase,
        terms: &Terms,
    ) -> Result<Trial> {
        let (trial, writes) = self.converse(solution, interactor, case, terms, true)?;
        if trial.outcome.ending != Ending::OutOfTime || writes < LONG_DIALOGUE {
            return Ok(trial);
        }
        // No judge has a listener in between, so the solution must not pay for this one.
        let (direct, _) = self.converse(solution, interactor, case, terms, false)?;
        Ok(match direct.outcome.ending {
            Ending::OutOfTime => trial,
            _ => direct,
        })
    }

    /// Also returns the number of writes that were overheard.
    fn converse(
        &self,
        solution: &Job,
        interactor: &Tool,
        case: &ReadyCase,
        terms: &Terms,
        listen: bool,
    ) -> Result<(Trial, u64)> {
        let folder = self.cache.scratch()?;
        let tool = self.tools.get(&interactor.path);
        let call = Call::new(tool, interactor.convention, folder.path());
        let limits = Limits {
            time: terms.time + AFTERTHOUGHT,
            ..Limits::generous(0)
        };
        let mut job = call.job(case, None, terms, limits)?;
        job.set("PYTHONUNBUFFERED", "1");
        let Talk {
            solution: outcome,
            interactor: answer,
            interactor_ended_first,
            transcript,
        } = dialogue::hold(solution, &job, folder.path(), listen)?;

        // Whichever side gives up first takes the other with it, and only the first is at fault.
        let rejection = call.verdict(&answer, &limits);
        let is_broken = matches!(answer.ending, Ending::NotStarted(_) | Ending::OutOfMemory);
        let failure = match (misconduct(&outcome, &solution.limits)?, rejection) {
            (_, Some(rejection)) if interactor_ended_first || is_broken => Some(ruling(rejection)),
            (Some((Verdict::TimeLimitExceeded, ended)), _) => {
                let silence = transcript.silence_until(outcome.time);
                let advice = match silence > terms.time / 4 && !interactor_ended_first {
                    true => format!(
                        ", and wrote nothing in the last {:.1} s: if both sides are waiting, \
                         flush the output after each line, and read a line at a time \
                         (proconio: input_interactive!, and no #[fastout])",
                        silence.as_secs_f64()
                    ),
                    false => String::new(),
                };
                Some((Verdict::TimeLimitExceeded, ended + &advice))
            }
            (Some(failure), _) => Some(failure),
            // Python's `input()` raises when the solution has left the dialogue too early.
            (None, Some(_)) if answer.stderr.contains("\nEOFError") => {
                let why = "the solution ended while the interactor waited for a line";
                Some((Verdict::WrongAnswer, why.to_owned()))
            }
            (None, Some(rejection)) => Some(ruling(rejection)),
            (None, None) => self.check(case, &call.left_output(), terms)?.map(ruling),
        };
        let trial = Trial {
            outcome,
            failure,
            dialogue: transcript.last_lines(),
            is_unjudged: false,
            output: None,
        };
        Ok((trial, transcript.writes))
    }
}
