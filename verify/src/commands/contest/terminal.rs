//! Takes over the terminal for the screen, and gives it back however the program ends.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::{env, panic, thread};

use anstream::{AutoStream, ColorChoice};
use crossterm::event::{self, Event, KeyCode, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, queue};

/// Lines scrolled by Page Up and Page Down: what a screen of 24 lines always shows.
const PAGE: isize = 6;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
pub(super) enum Key {
    Copy,
    Debug,
    Show,
    Scroll(isize),
    /// Also stands for a change of the window's size.
    Redraw,
    Quit,
}

pub(super) struct Terminal {
    keys: Receiver<Key>,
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
        let (sender, keys) = mpsc::channel();
        let drawn = Vec::new();
        let opened = Self { keys, drawn };
        IS_TAKEN.store(true, Ordering::SeqCst);
        crate::terminal::divert(true);
        terminal::enable_raw_mode()?;
        execute!(
            io::stdout(),
            terminal::EnterAlternateScreen,
            terminal::DisableLineWrap,
            cursor::Hide
        )?;
        // With this, code that is pasted into the wrong window is not taken for keys. An old
        // Windows console lacks it.
        let _ = execute!(io::stdout(), event::EnableBracketedPaste);
        // On a thread of its own, since reading does not return once the terminal is closed.
        thread::Builder::new().spawn(move || {
            let events = std::iter::repeat_with(event::read).map_while(Result::ok);
            events
                .filter_map(meaning)
                .try_for_each(|key| sender.send(key))
        })?;
        Ok(Some(opened))
    }

    /// The next key that was pressed. A terminal that is lost counts as quitting.
    pub fn key(&mut self) -> Option<Key> {
        match self.keys.try_recv() {
            _ if !IS_TAKEN.load(Ordering::SeqCst) || !io::stdout().is_terminal() => Some(Key::Quit),
            Ok(Key::Redraw) => {
                self.drawn.clear();
                Some(Key::Redraw)
            }
            Ok(key) => Some(key),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Key::Quit),
        }
    }

    /// `frame` gives a line for each row, from the width and the height.
    pub fn draw(&mut self, frame: impl FnOnce(usize, usize) -> Vec<String>) -> io::Result<()> {
        let size = terminal::size()
            .ok()
            .filter(|&(width, height)| width > 0 && height > 0);
        let (width, height) = size.unwrap_or((80, 24));
        let lines = frame(width.into(), height.into());
        let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let mut out = BufWriter::new(io::stdout());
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
        let _ = execute!(io::stdout(), event::DisableBracketedPaste);
        let _ = execute!(
            io::stdout(),
            cursor::Show,
            terminal::EnableLineWrap,
            terminal::LeaveAlternateScreen
        );
        let _ = terminal::disable_raw_mode();
        crate::terminal::divert(false);
    }
}

fn meaning(event: Event) -> Option<Key> {
    if let Event::Resize(..) = event {
        return Some(Key::Redraw);
    }
    let key = event.as_key_press_event()?;
    Some(
        match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            (KeyCode::Char('q' | 'Q'), false) | (KeyCode::Char('c'), true) => Key::Quit,
            (KeyCode::Char('c' | 'C'), false) => Key::Copy,
            (KeyCode::Char('d' | 'D'), false) => Key::Debug,
            (KeyCode::Char('s' | 'S'), false) => Key::Show,
            (KeyCode::Char('l'), true) => Key::Redraw,
            (KeyCode::Up | KeyCode::Char('k'), false) => Key::Scroll(-1),
            (KeyCode::Down | KeyCode::Char('j'), false) => Key::Scroll(1),
            (KeyCode::PageUp, _) => Key::Scroll(-PAGE),
            (KeyCode::PageDown, _) => Key::Scroll(PAGE),
            _ => return None,
        },
    )
}
