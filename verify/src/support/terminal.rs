//! Prints. Results go to standard output; progress and complaints to standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use anstyle::AnsiColor;
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

/// Everything is printed through this, so that no bar is drawn over a line.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// While `contest` draws its screen, messages are collected here instead of being printed.
static DIVERTED: Mutex<Option<Vec<Message>>> = Mutex::new(None);

pub(crate) enum Message {
    /// It has no text, since the screen draws results from the rows themselves.
    Result,
    Note(String),
    Warning(String),
    Error(String),
}

fn diverted() -> MutexGuard<'static, Option<Vec<Message>>> {
    DIVERTED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn divert(is_on: bool) {
    *diverted() = is_on.then(Vec::new);
}

pub(crate) fn take_diverted() -> Vec<Message> {
    diverted().as_mut().map(std::mem::take).unwrap_or_default()
}

/// A closed pipe does not stop the run: its exit status and JSON still count.
fn emit(message: Message, print: impl FnOnce() -> io::Result<()>) {
    match &mut *diverted() {
        Some(messages) => messages.push(message),
        None => drop(BARS.suspend(print)),
    }
}

/// Prints a result.
pub(crate) fn say(text: &str) {
    emit(Message::Result, || writeln!(anstream::stdout(), "{text}"));
}

/// Says what is going on.
pub(crate) fn note(text: &str) {
    let print = || writeln!(io::stderr(), "{}", printable(text));
    emit(Message::Note(text.into()), print);
}

pub(crate) fn warn(text: &str) {
    complain(Message::Warning, "warning", AnsiColor::Yellow, text);
}

pub(crate) fn error(text: &str) {
    complain(Message::Error, "error", AnsiColor::Red, text);
}

fn complain(kind: fn(String) -> Message, label: &str, colour: AnsiColor, text: &str) {
    let (style, shown) = (colour.on_default().bold(), printable(text));
    let print = || writeln!(anstream::stderr(), "{style}{label}:{style:#} {shown}");
    emit(kind(text.into()), print);
}

/// Keeps a program's output or a file's name from controlling the terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for symbol in text.replace("\r\n", "\n").chars() {
        let turns_writing = matches!(symbol, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        match turns_writing || symbol.is_control() && !matches!(symbol, '\n' | '\t') {
            true => shown.extend(symbol.escape_default()),
            false => shown.push(symbol),
        }
    }
    shown
}

/// Such as "1 case" and "2 cases".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A stage of the work: a bar on a terminal, and one plain line elsewhere.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub fn start(stage: &'static str, total: usize, noun: &str) -> Self {
        if total == 0 {
            return Self(ProgressBar::hidden());
        }
        if !io::stderr().is_terminal() || BARS.is_hidden() || diverted().is_some() {
            note(&format!("{stage} {}", counted(total, noun)));
            return Self(ProgressBar::hidden());
        }
        let style = ProgressStyle::with_template("{prefix:>9} [{bar:24}] {pos}/{len} {wide_msg}");
        let style = style.expect("the template is valid").progress_chars("=> ");
        let bar = ProgressBar::new(total as u64).with_style(style);
        let bar = BARS.add(bar.with_prefix(stage));
        bar.tick();
        Self(bar)
    }

    pub fn working_on(&self, name: &str) {
        self.0.set_message(printable(name));
    }

    pub fn advance(&self) {
        self.0.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
        BARS.remove(&self.0);
    }
}
