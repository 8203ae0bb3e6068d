//! `contest`: receives problems, and judges and copies whichever solution was saved last.

mod board;
mod clipboard;
mod details;
mod folder;
mod screen;
mod terminal;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;

use super::receive::{Server, Store};
use super::verify::{self, Event, Outcome, Round, Stage, Watch};
use crate::args::{TargetArgs, VerifyArgs};
use crate::display;
use crate::process::interrupt;
use board::{Board, Status};
use folder::Folder;
use terminal::{Key, Terminal};

#[derive(Debug, Args)]
pub(crate) struct ContestArgs {
    /// Listen on this port, or with 0 on any [default: a free one that the extension posts to]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Start with every case's output and standard error shown
    #[arg(long)]
    show: bool,
    #[command(flatten)]
    target: TargetArgs,
}

struct Contest {
    folder: Folder,
    watch: Watch,
    board: Board,
    /// Whether the key for copying was pressed, and not yet obeyed.
    wants_copy: bool,
}

pub(crate) fn run(args: &ContestArgs) -> Result<()> {
    polyroll_bundle::Judges::load()?.choose(args.target.judge.as_deref())?;
    let store = Store::around_working_folder()?;
    let server = Server::start(args.port)?;
    let mut terminal = Terminal::open().context("cannot use the terminal")?;
    display::say(&server.greeting());
    let mut contest = Contest::new(&store, server.port, args)?;
    let served = contest.serve(&server, &store, &mut terminal);
    // Before `contest` is dropped, which waits for the round that is running.
    if terminal.take().is_some() {
        display::say(&contest.board.clipboard_line().0);
    }
    served
}

impl Contest {
    fn new(store: &Store, port: u16, args: &ContestArgs) -> Result<Self> {
        let cache = verify::prepare(None)?;
        let folder = Folder::new(store);
        let watched = folder.clone();
        let flags = VerifyArgs {
            show: args.show,
            target: args.target.clone(),
            ..VerifyArgs::default()
        };
        let mut contest = Self {
            watch: Watch::new(cache, move || watched.paths()),
            board: Board::new(port, display::near(&store.solutions), flags),
            wants_copy: false,
            folder,
        };
        contest.board.list(contest.folder.problems());
        let problems = contest.board.problems.iter();
        let begun = problems
            .filter(|problem| problem.title.is_some() && !store.is_untouched(&problem.file));
        if let Some(latest) = begun.max_by_key(|problem| problem.saved) {
            contest.judge(latest.file.clone(), &[]);
        }
        Ok(contest)
    }

    /// Until the user quits, or a signal comes.
    fn serve(
        &mut self,
        server: &Server,
        store: &Store,
        terminal: &mut Option<Terminal>,
    ) -> Result<()> {
        let mut has_changed = true;
        while !interrupt::is_signalled() {
            if let Some(terminal) = terminal {
                while let Some(key) = terminal.key() {
                    if !self.press(key) {
                        return Ok(());
                    }
                    has_changed = true;
                }
                has_changed |= self.board.take_messages();
                if std::mem::take(&mut has_changed) {
                    let frame = |width, height| screen::frame(&mut self.board, width, height);
                    terminal.draw(frame).context("cannot draw the screen")?;
                }
            }
            if let Some(problem) = server.next(Some(Duration::ZERO)) {
                store.take(&problem);
            }
            if self.wants_copy && !self.watch.is_waiting() {
                (self.wants_copy, has_changed) = (false, true);
                if let Err(error) = self.copy_anyway() {
                    display::error(&format!("not copied: {error:#}"));
                }
            }
            if let Some(event) = self.watch.next() {
                self.follow(event, store);
                has_changed = true;
            }
        }
        Ok(())
    }

    /// Returns whether to go on.
    fn press(&mut self, key: Key) -> bool {
        let flags = &mut self.board.flags;
        match key {
            Key::Quit => return false,
            Key::Copy => self.wants_copy = true,
            Key::Debug => flags.target.debug ^= true,
            Key::Show => flags.show ^= true,
            Key::Scroll(lines) => {
                self.board.scroll = self.board.scroll.saturating_add_signed(lines)
            }
            Key::Redraw => {}
        }
        if let (Key::Debug | Key::Show, Some(file)) = (key, &self.board.current) {
            self.judge(file.clone(), &[]);
        }
        true
    }

    fn follow(&mut self, event: Event, store: &Store) {
        match event {
            Event::Saved(saved) => {
                if let Some(file) = self.choose(&saved, store) {
                    self.wants_copy = false;
                    self.judge(file, &saved);
                }
            }
            Event::Started => {
                self.board.clear_messages();
                let name = self.board.current.as_deref().map(display::near);
                display::say(&format!("\n---- {} ----", name.unwrap_or_default()));
            }
            Event::Reached(Stage::Judged, round) => self.board.show(round),
            Event::Reached(Stage::Explained, round) => self.conclude(&round),
            Event::Finished(Ok(_)) => {}
            Event::Finished(Err(error)) => {
                display::error(&format!("{error:#}"));
                if self.board.round.is_none() {
                    self.board.set_status(Status::Error);
                    display::say(&self.board.clipboard_line().0);
                }
            }
        }
    }

    /// The solution that these saves call for, if any.
    fn choose(&mut self, saved: &[PathBuf], store: &Store) -> Option<PathBuf> {
        let new = self.board.list(self.folder.problems());
        let (mut own, mut shared) = (None, None);
        for path in saved {
            let owner = self.folder.owner(path, &self.board.problems);
            let is_input = self.watch.is_input(path);
            match owner {
                // A checker beside the solutions has a `main` too.
                Some(owner) if owner.file == *path && owner.title.is_none() && is_input => {
                    shared = self.board.current.clone();
                }
                // Receiving a problem is no save, so it leaves the clipboard alone.
                Some(owner)
                    if (owner.file != *path || new.contains(path))
                        && store.is_untouched(&owner.file) => {}
                Some(owner) => own = Some(owner.file.clone()),
                None if is_input => shared = self.board.current.clone(),
                None => {}
            }
        }
        let chosen = own.or(shared);
        let files = saved.iter().chain(&chosen);
        files.for_each(|file| self.board.clipboard.outdate(file));
        chosen
    }

    fn judge(&mut self, file: PathBuf, saved: &[PathBuf]) {
        self.watch.judge(self.args_for(&file), saved);
        self.board.begin(file);
    }

    fn args_for(&self, file: &Path) -> VerifyArgs {
        VerifyArgs {
            targets: vec![display::from_here(file).to_owned()],
            ..self.board.flags.clone()
        }
    }

    /// Copies a text in which no fault was found.
    fn conclude(&mut self, round: &Round) {
        let outcome = round.outcome();
        let reason = round.is_accepted().err().map(|why| why.to_string());
        for line in round.lints.iter().chain(&reason) {
            display::say(&display::printable(line));
        }
        if let (Some(file), Some(text)) = (&self.board.current, &round.text)
            && !matches!(outcome, Outcome::Failed(_))
            && let Err(error) = self.board.clipboard.copy(file, text, Some(outcome))
        {
            display::error(&format!("not copied: {error:#}"));
        }
        display::say(&self.board.clipboard_line().0);
    }

    /// Does not wait for a verdict, since a solution may be slow or its cases damaged.
    fn copy_anyway(&mut self) -> Result<()> {
        let file = (self.board.current.as_ref()).context("no solution has been saved yet")?;
        let round = self.board.round.as_ref();
        let text = match round.and_then(|round| round.text.clone()) {
            Some(text) => text,
            None => verify::unjudged_text(&self.args_for(file))?,
        };
        (self.board.clipboard).copy(file, &text, round.map(|round| round.outcome()))
    }
}
