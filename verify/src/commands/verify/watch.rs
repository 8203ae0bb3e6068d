//! Judges on a thread of its own while it watches for saves: `--watch`, and the core of `contest`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::changes::Watched;
use super::outcome::Round;
use super::round::{self, Stage};
use crate::args::VerifyArgs;
use crate::cache::Cache;
use crate::process::interrupt;

/// How often the files are looked at, and how long a save is given to finish.
const TICK: Duration = Duration::from_millis(15);
/// The longest pause between two looks, for many files on a slow drive.
const SLOWEST: Duration = Duration::from_millis(500);
/// How long an editor may take between moving a file away, or emptying it, and writing it anew.
const UNFINISHED: Duration = Duration::from_millis(200);

/// A round that was cancelled gives no further events.
pub(crate) enum Event {
    /// The latest last.
    Saved(Vec<PathBuf>),
    Started,
    Reached(Stage, Arc<Round>),
    Finished(Result<Arc<Round>>),
}

pub(crate) struct Watch {
    cache: Arc<Cache>,
    watched: Arc<Watched>,
    /// Lists what is watched beside a round's inputs.
    others: Box<dyn Fn() -> Vec<PathBuf>>,
    next_look: Instant,
    running: Option<Worker>,
    /// The next round, and the earliest time for it. While there is one, `running` is cancelled.
    queued: Option<(VerifyArgs, Instant)>,
    /// An event that waits until the saves before it are dealt with.
    held: Option<Event>,
}

struct Worker {
    thread: JoinHandle<Result<Arc<Round>>>,
    events: Receiver<Event>,
}

impl Watch {
    pub fn new(cache: Arc<Cache>, others: impl Fn() -> Vec<PathBuf> + 'static) -> Self {
        let watched = Arc::<Watched>::default();
        // What is there at the start was not saved.
        watched.changes(&others());
        Self {
            cache,
            watched,
            others: Box::new(others),
            next_look: Instant::now(),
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
        let pause = match saved.iter().all(is_whole) {
            true => TICK,
            false => UNFINISHED,
        };
        (self.queued, self.held) = (Some((args, Instant::now() + pause)), None);
    }

    /// Whether a round is still to start. Until then, no other program can be run.
    pub fn is_waiting(&self) -> bool {
        self.queued.is_some()
    }

    /// Whether a change to `path` can change the latest verdict.
    pub fn is_input(&self, path: &Path) -> bool {
        self.watched.is_input(path)
    }

    /// Returns within a moment, so that the caller can do other work too.
    pub fn next(&mut self) -> Option<Event> {
        if self.held.is_none() {
            self.held = self.advance();
            // Looking before each event means that no text is copied after a newer save.
            let start = Instant::now();
            if self.held.is_some() || start >= self.next_look {
                let saved = self.watched.changes(&(self.others)());
                self.next_look = Instant::now() + SLOWEST.min(start.elapsed() * 10);
                if !saved.is_empty() {
                    return Some(Event::Saved(saved));
                }
            }
        }
        self.held.take()
    }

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
        watched.begin_round([cache.root()].into_iter().chain(args.json.as_deref()));
        let (sender, events) = mpsc::channel();
        let thread = thread::spawn(move || {
            let tell = |stage, round: &Arc<Round>| {
                let _ = sender.send(Event::Reached(stage, Arc::clone(round)));
                Ok(())
            };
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
