//! Judges a solution by its dialogue with an interactor.

use std::time::Duration;

use anyhow::Result;

use super::{Judge, Ruling, Trial, failed_run};
use crate::cases::ReadyCase;
use crate::plan::Terms;
use crate::process::dialogue::{self, Talk};
use crate::process::{Ending, Job, Limits, Outcome};
use crate::report::Verdict;
use crate::rules::Tool;

/// How long the interactor may outlast the solution.
const EXTRA_SECONDS: u64 = 10;
/// With this many writes, passing them on takes a noticeable part of the time.
const LONG_DIALOGUE: u64 = 1000;

impl Judge<'_> {
    /// With `listen`, the dialogue passes through this process, which keeps its last lines.
    pub(super) fn interact(
        &self,
        solution: &Job,
        interactor: &Tool,
        case: &ReadyCase,
        terms: &Terms,
        listen: bool,
    ) -> Result<Trial> {
        let call = self.call(interactor, interactor.convention)?;
        let mut limits = Limits::generous(EXTRA_SECONDS);
        limits.time += terms.time;
        let mut job = call.job(case, None, terms, limits)?;
        job.set("PYTHONUNBUFFERED", "1");
        let ruling_of = |answer: &Outcome| call.ruling(answer, &limits);
        let rejects = |answer: &Outcome| matches!(ruling_of(answer), Ruling::Failed(..));
        let talk = dialogue::hold([solution, &job], call.folder.path(), listen, rejects)?;

        // When one side fails, the other usually fails too, so only the first is at fault.
        let answer = &talk.interactor;
        let is_broken = matches!(answer.ending, Ending::NotStarted(_) | Ending::OutOfMemory);
        let of_solution = failed_run(&talk.solution, &solution.limits)?;
        let ruling = match (of_solution, ruling_of(answer)) {
            (_, failed @ Ruling::Failed(..)) if talk.interactor_ended_first || is_broken => failed,
            (Some(Ruling::Failed(verdict @ Verdict::TimeLimitExceeded, ended)), _) => {
                Ruling::Failed(verdict, ended + &cause_of_time_out(&talk, terms.time))
            }
            (Some(failed), _) => failed,
            // Python's `input()` raises when the solution has left the dialogue too early.
            (None, Ruling::Failed(..)) if answer.stderr.contains("\nEOFError") => {
                let why = "the solution ended while the interactor waited for a line";
                Ruling::Failed(Verdict::WrongAnswer, why.to_owned())
            }
            (None, Ruling::Accepted) => self.check(case, &call.left_output(), terms)?,
            (None, ruling) => ruling,
        };
        // No judge relays the dialogue, so the solution must not be charged for the relay's time.
        let is_late = |ruling: &Ruling| ruling.verdict() == Some(Verdict::TimeLimitExceeded);
        if is_late(&ruling) && talk.transcript.writes >= LONG_DIALOGUE {
            let direct = self.interact(solution, interactor, case, terms, false)?;
            if !is_late(&direct.ruling) {
                return Ok(direct);
            }
        }
        Ok(Trial {
            outcome: talk.solution,
            ruling,
            dialogue: talk.transcript.last_lines(),
            output: None,
        })
    }
}

/// The end of the sentence that reports a time-out, if the dialogue shows who was waiting.
fn cause_of_time_out(talk: &Talk, limit: Duration) -> String {
    if talk.silence <= limit / 4 || talk.interactor_ended_first && !talk.interactor_was_busy {
        return String::new();
    }
    let cause = match talk.interactor_was_busy {
        true => {
            "the interactor was still busy, and its time counts too; speed it up, or raise the limit"
        }
        false => {
            "if both sides are waiting, flush the output after each line, and read a line at a \
             time (proconio: input_interactive!, and no #[fastout])"
        }
    };
    let seconds = talk.silence.as_secs_f64();
    format!(", and wrote nothing in the last {seconds:.1} s: {cause}")
}
