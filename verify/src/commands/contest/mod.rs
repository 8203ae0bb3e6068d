//! `contest`: receives problems, and judges and copies whichever solution was saved last.

mod board;
mod clipboard;
mod details;
mod folder;
mod screen;
mod terminal;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;
use crossterm::event::KeyCode;

use super::receive::{ListenArgs, Server, Store};
use super::report;
use super::verify::{self, Event, Outcome, Round, Watch};
use crate::args::{RuleArgs, TargetArgs, VerifyArgs};
use crate::display;
use crate::process::interrupt;
use board::{Board, Messages, Status};
use folder::Folder;
use terminal::{QUIT, Terminal};

/// Lines scrolled by Page Up and Page Down: what a screen of 24 lines always shows.
const PAGE: usize = 6;

#[derive(Debug, Args)]
pub(crate) struct ContestArgs {
    #[command(flatten)]
    listen: ListenArgs,
    /// Start with every case's output and standard error shown
    #[arg(long)]
    show: bool,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    target: TargetArgs,
}

struct Contest {
    store: Store,
    folder: Folder,
    watch: Watch,
    board: Board,
    /// Whether the key for copying was pressed, and not yet obeyed.
    wants_copy: bool,
}

pub(crate) fn run(args: &ContestArgs) -> Result<()> {
    polyroll_bundle::Judges::load()?.choose(args.target.judge.as_deref())?;
    let store = Store::around_working_folder()?;
    let server = Server::start(&args.listen)?;
    let mut terminal = Terminal::open().context("cannot use the terminal")?;
    let folder = Folder::new(&store);
    let mut contest = Contest {
        watch: Watch::new(verify::prepare(None)?, &folder.paths()),
        board: Board {
            port: server.port,
            problems: folder.problems(),
            flags: VerifyArgs {
                show: args.show,
                rules: args.rules.clone(),
                target: args.target.clone(),
                ..VerifyArgs::default()
            },
            ..Board::default()
        },
        wants_copy: false,
        folder,
        store,
    };
    // The port is printed once the watch has begun, so that no save after it is missed.
    display::say(&server.greeting());
    let served = contest.serve(&server, &mut terminal);
    // The terminal is restored before `contest` is dropped, which waits for the running round.
    if terminal.take().is_some() {
        display::say(&contest.board.clipboard_line().0);
    }
    served
}

impl Contest {
    /// Runs until the user quits, or a signal comes.
    fn serve(&mut self, server: &Server, terminal: &mut Option<Terminal>) -> Result<()> {
        let begun = (self.board.listed()).filter(|each| !self.store.is_untouched(&each.file));
        if let Some(latest) = begun.max_by_key(|problem| problem.saved) {
            self.judge(latest.file.clone(), &[]);
        }
        let mut has_changed = true;
        while !interrupt::is_signalled() {
            if let Some(terminal) = terminal {
                while let Some(key) = terminal.key() {
                    if key == QUIT {
                        return Ok(());
                    }
                    self.press(key);
                    has_changed = true;
                }
                if self.board.messages.collect() | std::mem::take(&mut has_changed) {
                    let frame = |width, height| screen::frame(&mut self.board, width, height);
                    terminal.draw(frame).context("cannot draw the screen")?;
                }
            }
            if let Some(problem) = server.next(Some(Duration::ZERO)) {
                self.store.take(&problem);
            }
            if self.wants_copy && !self.watch.is_waiting() {
                (self.wants_copy, has_changed) = (false, true);
                self.copy().context("not copied").unwrap_or_else(report);
            }
            if let Some(event) = self.watch.next(|| self.folder.paths()) {
                self.follow(event);
                has_changed = true;
            }
        }
        Ok(())
    }

    fn press(&mut self, key: KeyCode) {
        let Board { flags, scroll, .. } = &mut self.board;
        match key {
            KeyCode::Char('c') => self.wants_copy = true,
            KeyCode::Char('d') => flags.target.debug ^= true,
            KeyCode::Char('s') => flags.show ^= true,
            KeyCode::Up | KeyCode::Char('k') => *scroll = scroll.saturating_sub(1),
            KeyCode::Down | KeyCode::Char('j') => *scroll += 1,
            KeyCode::PageUp => *scroll = scroll.saturating_sub(PAGE),
            KeyCode::PageDown => *scroll += PAGE,
            _ => {}
        }
        if let (KeyCode::Char('d' | 's'), Some(file)) = (key, &self.board.current) {
            self.judge(file.clone(), &[]);
        }
    }

    fn follow(&mut self, event: Event) {
        match event {
            Event::Saved(saved) => {
                if let Some(file) = self.choose(&saved) {
                    self.wants_copy = false;
                    self.judge(file, &saved);
                }
            }
            Event::Started => {
                // Any message that still waits is from the round that was cancelled.
                self.board.messages.collect();
                self.board.messages = Messages::default();
                let name = self.board.current.as_deref().map(display::near);
                display::say(&format!("\n---- {} ----", name.unwrap_or_default()));
            }
            Event::Judged(round) => self.board.set_status(Status::Judged(round)),
            Event::Explained(round) => self.conclude(&round),
            Event::Finished(Ok(_)) => {}
            Event::Finished(Err(error)) => {
                report(error);
                if self.board.round().is_none() {
                    self.board.set_status(Status::Error);
                    display::say(&self.board.clipboard_line().0);
                }
            }
        }
    }

    /// Lists the problems again, and returns the solution to judge after these saves, if any.
    fn choose(&mut self, saved: &[PathBuf]) -> Option<PathBuf> {
        let board = &mut self.board;
        let before = std::mem::replace(&mut board.problems, self.folder.problems());
        let (mut own, mut is_shared) = (None, false);
        for path in saved {
            board.statuses.remove(path);
            let is_input = self.watch.watched.is_input(path);
            let was_solution = before.iter().any(|problem| problem.file == *path);
            match self.folder.owner(path, &board.problems) {
                // A checker beside the solutions has a `main` too.
                Some(owner) if owner.file == *path && owner.title.is_none() && is_input => {
                    is_shared = true
                }
                // The files of a problem that is being received must leave the clipboard alone.
                Some(owner) if !was_solution && self.store.is_untouched(&owner.file) => {}
                Some(owner) => own = Some(owner.file.clone()),
                None => is_shared |= is_input,
            }
        }
        let chosen = own.or(board.current.clone().filter(|_| is_shared));
        let files = saved.iter().chain(&chosen);
        files.for_each(|file| board.clipboard.outdate(file));
        chosen
    }

    fn judge(&mut self, file: PathBuf, saved: &[PathBuf]) {
        self.board.flags.targets = vec![display::from_here(&file).to_owned()];
        self.watch.judge(self.board.flags.clone(), saved);
        self.board.begin(file);
    }

    /// Copies a text in which no fault was found, and says what the clipboard holds.
    fn conclude(&mut self, round: &Round) {
        if let Err(reason) = round.is_accepted() {
            display::say(&display::printable(&reason.to_string()));
        }
        if !matches!(round.outcome(), Outcome::Failed(_)) {
            self.copy().context("not copied").unwrap_or_else(report);
        }
        display::say(&self.board.clipboard_line().0);
    }

    /// Copies the current solution. It needs no verdict, since it may be slow or its cases damaged.
    fn copy(&mut self) -> Result<()> {
        let file = (self.board.current.as_ref()).context("no solution has been saved yet")?;
        let round = self.board.round();
        let outcome = round.map_or(Outcome::NotJudged, Round::outcome);
        let text = match round.and_then(|round| round.text.clone()) {
            Some(text) => text,
            None => verify::unjudged_text(&self.board.flags)?,
        };
        self.board.clipboard.copy(file, &text, outcome)
    }
}
