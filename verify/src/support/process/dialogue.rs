//! Runs two programs, each reading what the other writes, and keeps the end of what they say.

use std::collections::VecDeque;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::{Job, Outcome};

const KEPT_LINES: usize = 20;
const KEPT_LINE_BYTES: usize = 200;
/// An interactor that has made up its mind has this long to end before it sees the solution go.
const GRACE: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Speaker {
    Solution,
    Interactor,
}

pub(crate) struct Talk {
    pub solution: Outcome,
    pub interactor: Outcome,
    /// Whether it ended by its own decision, and not because the solution had.
    pub interactor_ended_first: bool,
    pub transcript: Transcript,
}

/// With `listen`, all that is said passes through this process; without, nothing is heard.
/// `folder` is for the supervisors' replies.
pub(crate) fn hold(solution: &Job, interactor: &Job, folder: &Path, listen: bool) -> Result<Talk> {
    let transcript = Mutex::new(Transcript::new());
    let solution_has_left = AtomicBool::new(false);
    let (settle, settled) = mpsc::channel();
    let (mut questions, asks) = io::pipe()?;
    let (mut replies, answers) = io::pipe()?;
    let (outcome, (answer, interactor_ended_first)) = thread::scope(|scope| {
        let (transcript, has_left) = (&transcript, &solution_has_left);
        if listen {
            let (asked, answered) = (questions, replies);
            let (to_interactor, to_solution);
            (questions, to_interactor) = io::pipe()?;
            (replies, to_solution) = io::pipe()?;
            let replying = scope.spawn(move || {
                drop(relay(
                    answered,
                    to_solution,
                    Speaker::Interactor,
                    transcript,
                ))
            });
            scope.spawn(move || {
                let _still_open = relay(asked, to_interactor, Speaker::Solution, transcript);
                if settled.recv_timeout(GRACE).is_err() && replying.is_finished() {
                    // It has closed its output, so on a busy machine it is still on its way out.
                    let _ = settled.recv_timeout(5 * GRACE);
                }
                has_left.store(true, Ordering::SeqCst);
            });
        }
        let settles = settle.clone();
        let other = scope.spawn(move || {
            let answer = interactor.converse(questions, answers, &folder.join("interactor.json"));
            let was_first = !has_left.load(Ordering::SeqCst);
            let _ = settles.send(());
            answer.map(|answer| (answer, was_first))
        });
        let outcome = solution.converse(replies, asks, &folder.join("solution.json"));
        if !listen || outcome.as_ref().is_ok_and(Outcome::succeeded) {
            has_left.store(true, Ordering::SeqCst);
            let _ = settle.send(());
        }
        anyhow::Ok((outcome?, other.join().expect("it does not panic")?))
    })?;
    Ok(Talk {
        solution: outcome,
        interactor: answer,
        interactor_ended_first,
        transcript: transcript.into_inner().expect("no holder panics"),
    })
}

/// Passes on all that `speaker` says, and returns the stream to the listener unclosed.
fn relay(
    mut from: PipeReader,
    mut to: PipeWriter,
    speaker: Speaker,
    transcript: &Mutex<Transcript>,
) -> PipeWriter {
    let mut chunk = [0; 1 << 16];
    while let Ok(count @ 1..) = from.read(&mut chunk) {
        let said = &chunk[..count];
        transcript
            .lock()
            .expect("no holder panics")
            .add(speaker, said);
        // A listener that has gone must not turn a last word into a broken pipe.
        let _ = to.write_all(said);
    }
    to
}

/// The end of a dialogue of any length.
pub(crate) struct Transcript {
    lines: VecDeque<(Speaker, Vec<u8>)>,
    /// Whether the last line has had no line break yet.
    is_open: bool,
    start: Instant,
    last_word: Duration,
    pub writes: u64,
}

impl Transcript {
    fn new() -> Self {
        Self {
            lines: VecDeque::new(),
            is_open: false,
            start: Instant::now(),
            last_word: Duration::ZERO,
            writes: 0,
        }
    }

    fn add(&mut self, speaker: Speaker, said: &[u8]) {
        self.writes += 1;
        if speaker == Speaker::Solution {
            self.last_word = self.start.elapsed();
        }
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

    /// How long the solution had said nothing, at this `time` from the start.
    pub fn silence_until(&self, time: Duration) -> Duration {
        time.saturating_sub(self.last_word)
    }

    pub fn last_lines(&self) -> Vec<(Speaker, String)> {
        let text = |line: &[u8]| match line.len() > KEPT_LINE_BYTES {
            true => format!("{}...", String::from_utf8_lossy(&line[..KEPT_LINE_BYTES])),
            false => String::from_utf8_lossy(line)
                .trim_end_matches(['\r', '\n'])
                .to_owned(),
        };
        let lines = self.lines.iter();
        lines
            .map(|(speaker, line)| (*speaker, text(line)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Speaker::{Interactor, Solution};
    use super::*;

    #[test]
    fn a_transcript_joins_pieces_and_keeps_only_the_end() {
        let mut transcript = Transcript::new();
        transcript.add(Interactor, "old\n".repeat(100).as_bytes());
        transcript.add(Solution, b"? ");
        transcript.add(Solution, b"5\r\n");
        transcript.add(Solution, &[b'x'; 5000]);
        transcript.add(Solution, &[b'x'; 5000]);
        transcript.add(Interactor, b"<\n");
        let lines = transcript.last_lines();
        let long = "x".repeat(KEPT_LINE_BYTES) + "...";
        assert_eq!(lines.len(), KEPT_LINES);
        assert_eq!(
            lines[KEPT_LINES - 3..],
            [
                (Solution, "? 5".into()),
                (Solution, long),
                (Interactor, "<".into())
            ]
        );
    }
}
