//! Takes over the terminal for the screen, and gives it back however the program ends.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::{env, panic, thread};

use anstream::{AutoStream, ColorChoice};
use crossterm::event::{self, Event, KeyCode, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType, DisableLineWrap, EnableLineWrap};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, queue};

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Also stands for Ctrl-C, and for a terminal that was closed.
pub(super) const QUIT: KeyCode = KeyCode::Char('q');
/// Stands for Ctrl-L, and for a change of the window's size.
const REDRAW: KeyCode = KeyCode::Null;

pub(super) struct Terminal {
    keys: Receiver<KeyCode>,
    /// The lines that are on the screen.
    drawn: Vec<String>,
}

impl Terminal {
    /// `None` unless the user is at a terminal that can show a screen.
    pub fn open() -> io::Result<Option<Self>> {
        let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
        if is_dumb || !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Ok(None);
        }
        // A panic's message would vanish with the screen.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
        }));
        let ((sender, keys), drawn) = (mpsc::channel(), Vec::new());
        // Made first, so that an error below drops it, which restores the terminal.
        let opened = Self { keys, drawn };
        IS_TAKEN.store(true, Ordering::SeqCst);
        crate::terminal::divert(true);
        terminal::enable_raw_mode()?;
        let mut out = io::stdout();
        execute!(out, EnterAlternateScreen, DisableLineWrap, cursor::Hide)?;
        // Keeps code that is pasted by mistake from being taken for keys. Old Windows consoles refuse.
        let _ = execute!(out, event::EnableBracketedPaste);
        // On a thread of its own, since reading does not return once the terminal is closed.
        thread::Builder::new().spawn(move || {
            let events = std::iter::repeat_with(event::read).map_while(Result::ok);
            (events.filter_map(key_of)).try_for_each(|key| sender.send(key))
        })?;
        Ok(Some(opened))
    }

    /// The next key that was pressed, with letters in lower case.
    pub fn key(&mut self) -> Option<KeyCode> {
        let is_lost = !IS_TAKEN.load(Ordering::SeqCst) || !io::stdout().is_terminal();
        let key = self.keys.try_recv();
        if key == Ok(REDRAW) {
            self.drawn.clear();
        }
        match is_lost || key == Err(TryRecvError::Disconnected) {
            true => Some(QUIT),
            false => key.ok(),
        }
    }

    /// `frame` gives a line for each row, from the width and the height.
    pub fn draw(&mut self, frame: impl FnOnce(usize, usize) -> Vec<String>) -> io::Result<()> {
        let size = (terminal::size().ok()).filter(|&(width, height)| width > 0 && height > 0);
        let (width, height) = size.unwrap_or((80, 24));
        let lines = frame(width.into(), height.into());
        let mut out = BufWriter::new(io::stdout());
        let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        for (row, line) in (0..height).zip(&lines) {
            if self.drawn.get(usize::from(row)) != Some(line) {
                queue!(out, cursor::MoveTo(0, row), Clear(ClearType::CurrentLine))?;
                match has_colour {
                    true => write!(out, "{line}")?,
                    false => write!(out, "{}", anstream::adapter::strip_str(line))?,
                }
            }
        }
        self.drawn = lines;
        out.flush()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let mut out = io::stdout();
        let _ = execute!(out, event::DisableBracketedPaste);
        let _ = execute!(out, cursor::Show, EnableLineWrap, LeaveAlternateScreen);
        let _ = terminal::disable_raw_mode();
        crate::terminal::divert(false);
    }
}

fn key_of(event: Event) -> Option<KeyCode> {
    let Some(key) = event.as_key_press_event() else {
        return matches!(event, Event::Resize(..)).then_some(REDRAW);
    };
    match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
        (KeyCode::Char('c'), true) => Some(QUIT),
        (KeyCode::Char('l'), true) => Some(REDRAW),
        (KeyCode::Char(_), true) => None,
        (KeyCode::Char(letter), _) => Some(KeyCode::Char(letter.to_ascii_lowercase())),
        (code, _) => Some(code),
    }
}
