//! All that the screen shows.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use anstyle::Style;

use super::clipboard::Clipboard;
use super::folder::Problem;
use crate::args::VerifyArgs;
use crate::commands::verify::Round;
use crate::terminal::{self, Message};

pub(super) enum Status {
    Judging,
    Judged(Arc<Round>),
    /// The solution could not be verified.
    Error,
}

#[derive(Default)]
pub(super) struct Board {
    pub port: u16,
    /// What each solution is judged with.
    pub flags: VerifyArgs,
    pub problems: Vec<Problem>,
    /// By the solution's file. A solution that was not judged since its last save has none.
    pub statuses: HashMap<PathBuf, Status>,
    /// The file of the solution that was saved last.
    pub current: Option<PathBuf>,
    pub messages: Messages,
    pub clipboard: Clipboard,
    /// How many lines of the details are scrolled away.
    pub scroll: usize,
}

/// What the current round would have printed, had the screen not taken the terminal.
#[derive(Default)]
pub(super) struct Messages {
    /// The latest note of progress.
    pub activity: String,
    pub warnings: Vec<String>,
    pub errors: Vec<String>,
}

impl Board {
    /// Leaves out a file with no cases of its own until it is judged, since it may be a generator.
    pub fn listed(&self) -> impl Iterator<Item = &Problem> {
        let problems = self.problems.iter();
        problems.filter(|each| each.title.is_some() || self.statuses.contains_key(&each.file))
    }

    /// Makes `file` the current solution, with no verdict yet.
    pub fn begin(&mut self, file: PathBuf) {
        (self.statuses).retain(|_, status| !matches!(status, Status::Judging));
        (self.current, self.scroll) = (Some(file), 0);
        self.set_status(Status::Judging);
    }

    /// That of the current solution.
    pub fn status(&self) -> Option<&Status> {
        self.statuses.get(self.current.as_ref()?)
    }

    pub fn set_status(&mut self, status: Status) {
        let Some(file) = &self.current else { return };
        if let Status::Judged(round) = &status {
            self.clipboard.relabel(file, round);
        }
        self.statuses.insert(file.clone(), status);
    }

    /// The verdict on the current solution, once there is one.
    pub fn round(&self) -> Option<&Round> {
        match self.status()? {
            Status::Judged(round) => Some(round),
            _ => None,
        }
    }

    /// rustc's warnings about the current solution.
    pub fn lints(&self) -> &[String] {
        self.round().map_or(&[], |round| &round.lints)
    }

    pub fn clipboard_line(&self) -> (String, Style) {
        self.clipboard.line(self.current.as_deref())
    }
}

impl Messages {
    /// Takes in the new messages, and tells whether there were any.
    pub fn collect(&mut self) -> bool {
        let messages = terminal::take_diverted();
        let has_any = !messages.is_empty();
        for message in messages {
            match message {
                Message::Note(text) => self.activity = text,
                Message::Warning(new) if !self.warnings.contains(&new) => self.warnings.push(new),
                Message::Error(new) if !self.errors.contains(&new) => self.errors.push(new),
                _ => {}
            }
        }
        has_any
    }
}
