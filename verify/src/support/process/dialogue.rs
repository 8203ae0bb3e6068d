//! Runs two programs, each reading what the other writes, and keeps the end of what they say.

use std::collections::VecDeque;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::thread::{self, ScopedJoinHandle};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::{Ending, Job, Outcome};

const KEPT_LINES: usize = 20;
const KEPT_LINE_BYTES: usize = 200;
/// After the solution has failed, the interactor's input stays open this long. A rejection in that
/// time is the interactor's own decision, and no reaction to the solution's end.
const GRACE: Duration = Duration::from_secs(1);
/// An interactor that was waiting for input reacts to the end of it within this time.
const REACTION: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Speaker {
    Solution,
    Interactor,
}

/// How a dialogue ended.
pub(crate) struct Talk {
    pub solution: Outcome,
    pub interactor: Outcome,
    /// Whether the interactor ended by its own decision, before it could see the solution end.
    pub interactor_ended_first: bool,
    /// Whether the interactor was still at work on its next line when the solution ended.
    pub interactor_was_busy: bool,
    /// How long the solution had written nothing when it ended.
    pub silence: Duration,
    pub transcript: Transcript,
}

/// Holds the dialogue, and stops the solution when the interactor ends with an outcome that
/// `rejects`. With `listen`, all that is said passes through this process into the transcript;
/// without, the programs are joined directly. `folder` is for the supervisors' replies.
///
/// Neither program sees the other's pipes close until this process has noted which ended first.
pub(crate) fn hold(
    [solution, interactor]: [&Job; 2],
    folder: &Path,
    listen: bool,
    rejects: impl Fn(&Outcome) -> bool + Sync,
) -> Result<Talk> {
    let transcript = Mutex::new(Transcript::default());
    let notes = || transcript.lock().expect("no holder panics");
    let (stop_solution, never) = (AtomicBool::new(false), AtomicBool::new(false));
    let (interactor_running, interactor_ended) = mpsc::channel::<()>();
    let (mut questions, asks) = io::pipe()?;
    let (mut replies, answers) = io::pipe()?;
    thread::scope(|scope| {
        // Spare ends of each side's pipes. That side sees no end of input until they are dropped.
        let (open_for_solution, open_for_interactor);
        let mut replying = None;
        if listen {
            let (asked, answered) = (questions, replies);
            let (to_interactor, to_solution);
            (questions, to_interactor) = io::pipe()?;
            (replies, to_solution) = io::pipe()?;
            open_for_solution = None;
            open_for_interactor = (to_interactor.try_clone()?, None);
            let transcript = &transcript;
            scope.spawn(move || relay(asked, to_interactor, Speaker::Solution, transcript));
            let reply = move || relay(answered, to_solution, Speaker::Interactor, transcript);
            replying = Some(scope.spawn(reply));
        } else {
            open_for_solution = Some((answers.try_clone()?, questions.try_clone()?));
            open_for_interactor = (asks.try_clone()?, Some(replies.try_clone()?));
        }
        let (stop, rejects) = (&stop_solution, &rejects);
        let other = scope.spawn(move || {
            let reply = folder.join("interactor.json");
            let answer = interactor.supervise(Some((questions, answers, &reply)), &never);
            notes().is_over = true;
            stop.store(answer.as_ref().map_or(true, rejects), Ordering::Relaxed);
            drop((open_for_solution, interactor_running));
            answer
        });
        let reply = folder.join("solution.json");
        let outcome = solution.supervise(Some((replies, asks, &reply)), stop);
        let silence = notes().last_word.map(|time| time.elapsed());
        let last_speaker = notes().lines.back().map(|&(speaker, _)| speaker);
        notes().first_late_reply = None;
        if outcome.as_ref().is_ok_and(|outcome| !outcome.succeeded()) {
            let _ = interactor_ended.recv_timeout(GRACE);
        }
        let (interactor_ended_first, closed) = (notes().is_over, Instant::now());
        drop(open_for_interactor);
        let answer = other.join().expect("it does not panic");
        // The interactor's last words may still be on their way through the relay.
        replying.map(ScopedJoinHandle::join);
        let (transcript, solution, interactor) = (notes().clone(), outcome?, answer?);
        // Words just after the input closed may only be a reaction to that, unless a reply was due.
        let is_own_reply = |time| {
            last_speaker == Some(Speaker::Solution) || !(closed..closed + REACTION).contains(&time)
        };
        let never_replied =
            interactor.ending == Ending::OutOfTime && last_speaker != Some(Speaker::Interactor);
        Ok(Talk {
            silence: silence.unwrap_or(solution.time),
            solution,
            interactor,
            interactor_ended_first,
            interactor_was_busy: never_replied
                || transcript.first_late_reply.is_some_and(is_own_reply),
            transcript,
        })
    })
}

/// Passes on all that `speaker` says, and notes it in the transcript.
fn relay(mut from: PipeReader, mut to: PipeWriter, speaker: Speaker, notes: &Mutex<Transcript>) {
    let notes = || notes.lock().expect("no holder panics");
    let mut chunk = [0; 1 << 16];
    while let Ok(count @ 1..) = from.read(&mut chunk) {
        notes().add(speaker, &chunk[..count]);
        // If the other side has ended, keep reading, so that the speaker gets no broken pipe.
        let _ = to.write_all(&chunk[..count]);
    }
    notes().is_over |= speaker == Speaker::Interactor;
}

/// The end of a dialogue of any length.
#[derive(Clone, Default)]
pub(crate) struct Transcript {
    lines: VecDeque<(Speaker, Vec<u8>)>,
    /// Whether the last line has had no line break yet.
    is_open: bool,
    /// When the solution last wrote.
    last_word: Option<Instant>,
    /// When the interactor first wrote after the solution's end, at which [`hold`] clears this.
    first_late_reply: Option<Instant>,
    /// Whether the interactor has ended or closed its output. The solution is not heard after that.
    is_over: bool,
    pub writes: u64,
}

impl Transcript {
    fn add(&mut self, speaker: Speaker, said: &[u8]) {
        match speaker {
            Speaker::Solution if self.is_over => return,
            Speaker::Solution => self.last_word = Some(Instant::now()),
            Speaker::Interactor => _ = self.first_late_reply.get_or_insert_with(Instant::now),
        }
        self.writes += 1;
        for part in said.split_inclusive(|&byte| byte == b'\n') {
            if !self.is_open || self.lines.back().is_none_or(|line| line.0 != speaker) {
                self.lines.push_back((speaker, Vec::new()));
            }
            if self.lines.len() > KEPT_LINES {
                self.lines.pop_front();
            }
            let (_, line) = self.lines.back_mut().expect("there is a line");
            // One byte more than is shown says that the line was cut.
            line.extend(part.iter().take(KEPT_LINE_BYTES + 1 - line.len()));
            self.is_open = !part.ends_with(b"\n");
        }
    }

    pub fn last_lines(&self) -> Vec<(Speaker, String)> {
        let shown = |(speaker, line): &(Speaker, Vec<u8>)| {
            let text = String::from_utf8_lossy(&line[..line.len().min(KEPT_LINE_BYTES)]);
            match line.len() > KEPT_LINE_BYTES {
                true => (*speaker, format!("{text}...")),
                false => (*speaker, text.trim_end_matches(['\r', '\n']).to_owned()),
            }
        };
        self.lines.iter().map(shown).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Speaker::{Interactor, Solution};
    use super::*;

    #[test]
    fn a_transcript_joins_pieces_and_keeps_only_the_end() {
        let mut transcript = Transcript::default();
        transcript.add(Interactor, "old\n".repeat(100).as_bytes());
        transcript.add(Solution, b"? ");
        transcript.add(Solution, b"5\r\n");
        transcript.add(Solution, &[b'x'; 5000]);
        transcript.add(Solution, &[b'x'; 5000]);
        transcript.add(Interactor, b"<\n");
        let lines = transcript.last_lines();
        let long = "x".repeat(KEPT_LINE_BYTES) + "...";
        assert_eq!(lines.len(), KEPT_LINES);
        let end = [(Solution, "? 5"), (Solution, &long), (Interactor, "<")];
        assert!(lines.ends_with(&end.map(|(speaker, line)| (speaker, line.to_owned()))));
    }
}
