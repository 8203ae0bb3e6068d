//! Judges on a thread of its own while it watches for saves: `--watch`, and the core of `contest`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::changes::Watched;
use super::outcome::Round;
use super::round::{self, Event};
use crate::args::VerifyArgs;
use crate::cache::Cache;
use crate::process::interrupt;

/// How often the files are polled, and how long a save is given to finish.
const TICK: Duration = Duration::from_millis(15);
/// The longest pause between two polls, for many files on a slow drive.
const SLOWEST: Duration = Duration::from_millis(500);
/// How long an editor may take between moving a file away, or emptying it, and writing it anew.
const UNFINISHED: Duration = Duration::from_millis(200);

pub(crate) struct Watch {
    cache: Arc<Cache>,
    pub watched: Arc<Watched>,
    next_poll: Instant,
    running: Option<Worker>,
    /// The next round and its earliest start. While one is queued, `running` is being cancelled.
    queued: Option<(VerifyArgs, Instant)>,
    /// An event that waits until the saves before it are dealt with.
    held: Option<Event>,
}

struct Worker {
    thread: JoinHandle<Result<Arc<Round>>>,
    events: Receiver<Event>,
}

impl Watch {
    /// `others` are as in [`Self::next`].
    pub fn new(cache: Arc<Cache>, others: &[PathBuf]) -> Self {
        let watched = Arc::<Watched>::default();
        // The first poll only records the files that exist, so that they do not count as saves.
        watched.changes(others);
        Self {
            cache,
            watched,
            next_poll: Instant::now(),
            running: None,
            queued: None,
            held: None,
        }
    }

    /// Cancels the round that is running, and starts another once the files in `saved` are whole.
    pub fn judge(&mut self, args: VerifyArgs, saved: &[PathBuf]) {
        if self.running.is_some() {
            interrupt::cancel();
        }
        let is_whole = |path: &PathBuf| path.metadata().is_ok_and(|file| file.len() > 0);
        let are_whole = saved.iter().all(is_whole);
        let pause = if are_whole { TICK } else { UNFINISHED };
        (self.queued, self.held) = (Some((args, Instant::now() + pause)), None);
    }

    /// Whether a round is queued. The cancellation before it would also stop any other program.
    pub fn is_waiting(&self) -> bool {
        self.queued.is_some()
    }

    /// The next event, or `None` after about a [`TICK`], so that the caller can do other work too.
    /// `others` lists the paths that are watched besides the round's inputs.
    pub fn next(&mut self, others: impl Fn() -> Vec<PathBuf>) -> Option<Event> {
        if self.held.is_none() {
            self.held = self.advance();
            // A poll comes before each event, so that no text is copied after a newer save.
            let start = Instant::now();
            if self.held.is_some() || start >= self.next_poll {
                let saved = self.watched.changes(&others());
                self.next_poll = Instant::now() + SLOWEST.min(start.elapsed() * 10);
                if !saved.is_empty() {
                    return Some(Event::Saved(saved));
                }
            }
        }
        self.held.take()
    }

    /// Starts the queued round when it is due, or takes the next event of the one that is running.
    fn advance(&mut self) -> Option<Event> {
        let Some(worker) = &self.running else {
            let due = self.queued.take_if(|(_, time)| *time <= Instant::now());
            let Some((args, _)) = due else {
                thread::sleep(TICK);
                return None;
            };
            self.start(args);
            return Some(Event::Started);
        };
        let event = match worker.events.recv_timeout(TICK) {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => {
                let ended = self.running.take()?.thread.join();
                interrupt::reset();
                Event::Finished(ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            }
        };
        (self.queued.is_none() && !interrupt::is_signalled()).then_some(event)
    }

    fn start(&mut self, args: VerifyArgs) {
        let (cache, watched) = (Arc::clone(&self.cache), Arc::clone(&self.watched));
        watched.begin_round(&args, cache.root());
        let (sender, events) = mpsc::channel();
        let thread = thread::spawn(move || {
            let tell = |event| sender.send(event).or(Ok(()));
            let round = round::judge(&args, &cache, &watched, tell);
            round.inspect_err(|error| watched.add_named_in(&format!("{error:#}")))
        });
        self.running = Some(Worker { thread, events });
    }
}

impl Drop for Watch {
    /// Leaves no program running, and no scratch folder.
    fn drop(&mut self) {
        if let Some(worker) = self.running.take() {
            interrupt::cancel();
            let _ = worker.thread.join();
        }
    }
}
