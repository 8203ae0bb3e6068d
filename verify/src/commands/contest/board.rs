//! All that the screen shows.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use anstyle::Style;

use super::clipboard::Clipboard;
use crate::args::VerifyArgs;
use crate::commands::verify::Round;
use crate::terminal::{self, Message};

pub(super) struct Problem {
    pub file: PathBuf,
    pub name: String,
    /// `None` for a solution that has no folder among the received problems.
    pub title: Option<String>,
    pub saved: SystemTime,
    pub status: Status,
}

#[derive(Clone)]
pub(super) enum Status {
    /// Its text has no verdict, and is not being judged.
    Idle,
    Judging,
    Judged(Arc<Round>),
    /// It could not be verified.
    Error,
}

#[derive(Default)]
pub(super) struct Board {
    pub port: u16,
    /// Where the solutions are, for a user who has none yet.
    pub place: String,
    /// What each solution is judged with.
    pub flags: VerifyArgs,
    pub problems: Vec<Problem>,
    /// The file of the solution that was saved last.
    pub current: Option<PathBuf>,
    /// The verdict on that save, once there is one.
    pub round: Option<Arc<Round>>,
    /// The latest note of progress.
    pub activity: String,
    pub warnings: Vec<String>,
    pub errors: Vec<String>,
    pub clipboard: Clipboard,
    /// How many lines of the details are scrolled away.
    pub scroll: usize,
}

impl Board {
    pub fn new(port: u16, place: String, flags: VerifyArgs) -> Self {
        Self {
            port,
            place,
            flags,
            ..Self::default()
        }
    }

    /// Replaces the problems, and keeps the verdicts of those that are unchanged. Returns the
    /// files that were not listed before.
    pub fn list(&mut self, mut problems: Vec<Problem>) -> Vec<PathBuf> {
        let mut new = Vec::new();
        for problem in &mut problems {
            match self.problems.iter().find(|old| old.file == problem.file) {
                Some(old) if old.saved == problem.saved => problem.status = old.status.clone(),
                Some(_) => {}
                None => new.push(problem.file.clone()),
            }
        }
        self.problems = problems;
        new
    }

    /// A file with no cases of its own may be a generator or a checker, until it is judged.
    pub fn listed(&self) -> impl Iterator<Item = &Problem> {
        let is_listed =
            |problem: &&Problem| problem.title.is_some() || !matches!(problem.status, Status::Idle);
        self.problems.iter().filter(is_listed)
    }

    /// Makes `file` the current solution, with no verdict yet.
    pub fn begin(&mut self, file: PathBuf) {
        for problem in &mut self.problems {
            if matches!(problem.status, Status::Judging) {
                problem.status = Status::Idle;
            }
        }
        (self.current, self.round, self.scroll) = (Some(file), None, 0);
        self.set_status(Status::Judging);
    }

    pub fn show(&mut self, round: Arc<Round>) {
        if let (Some(file), Some(text)) = (&self.current, &round.text) {
            self.clipboard.relabel(file, text, round.outcome());
        }
        self.set_status(Status::Judged(Arc::clone(&round)));
        self.round = Some(round);
    }

    pub fn set_status(&mut self, status: Status) {
        let mut problems = self.problems.iter_mut();
        if let Some(problem) = problems.find(|problem| self.current.as_ref() == Some(&problem.file))
        {
            problem.status = status;
        }
    }

    /// Takes in what would have been printed, and tells whether there was any.
    pub fn take_messages(&mut self) -> bool {
        let messages = terminal::take_diverted();
        let has_any = !messages.is_empty();
        for message in messages {
            match message {
                Message::Note(text) => self.activity = text,
                Message::Warning(text) if !self.warnings.contains(&text) => {
                    self.warnings.push(text)
                }
                Message::Error(text) if !self.errors.contains(&text) => self.errors.push(text),
                _ => {}
            }
        }
        has_any
    }

    pub fn clear_messages(&mut self) {
        terminal::take_diverted();
        self.activity.clear();
        self.warnings.clear();
        self.errors.clear();
    }

    pub fn clipboard_line(&self) -> (String, Style) {
        self.clipboard.line(self.current.as_deref())
    }
}
