//! The screen of `contest` and its keys, through a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, LocalModes, Winsize};

use crate::contest::{Running, in_session};
use crate::receive::{Port, of_round, problem};
use crate::round::printing;
use crate::support::{ACTOR, Desk, eventually};

/// A terminal's window, in which `contest` runs.
struct Window {
    process: Running,
    master: File,
    emulator: Arc<Mutex<vt100::Parser>>,
}

/// A terminal that nothing reads yet, and the process in it.
fn start(desk: &Desk) -> (File, Running) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let master = pty::openpt(flags).unwrap();
    pty::unlockpt(&master).unwrap();
    let slave = File::from(pty::ioctl_tiocgptpeer(&master, flags).unwrap());
    let mut command = in_session(desk, &["--ctty"], "contest --port 0");
    command.env("TERM", "xterm");
    let stream = || slave.try_clone().unwrap();
    command.stdin(stream()).stdout(stream()).stderr(stream());
    (master.into(), Running(command.spawn().unwrap()))
}

impl Window {
    fn open(desk: &Desk) -> Self {
        let (master, process) = start(desk);
        let emulator = Arc::new(Mutex::new(vt100::Parser::default()));
        let (mut output, shown) = (master.try_clone().unwrap(), Arc::clone(&emulator));
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                shown.lock().unwrap().process(&bytes[..count]);
            }
        });
        let window = Self {
            process,
            master,
            emulator,
        };
        window.resize(24, 80);
        window.shows(&["q quit"]);
        window
    }

    fn resize(&self, ws_row: u16, ws_col: u16) {
        self.emulator
            .lock()
            .unwrap()
            .screen_mut()
            .set_size(ws_row.try_into().unwrap(), ws_col.try_into().unwrap());
        let size = Winsize {
            ws_row,
            ws_col,
            ws_xpixel: 0,
            ws_ypixel: 0,
        };
        termios::tcsetwinsize(&self.master, size).unwrap();
    }

    fn screen(&self) -> vt100::Screen {
        self.emulator.lock().unwrap().screen().clone()
    }

    /// Waits for a screen that has each text, where any run of spaces counts as one.
    #[track_caller]
    fn shows(&self, texts: &[&str]) -> Vec<String> {
        let deadline = Instant::now() + Duration::from_secs(300);
        loop {
            let screen = self.screen();
            let squeeze = |line: String| line.split_whitespace().collect::<Vec<_>>().join(" ");
            let lines: Vec<String> = screen.rows(0, u16::MAX).map(squeeze).collect();
            let all = lines.join("\n") + "\n";
            if texts.iter().all(|text| all.contains(text)) {
                // The emulator wraps a line that is too wide.
                assert!(
                    (0..screen.size().0.get()).all(|row| !screen.row_wrapped(row)),
                    "{all}"
                );
                return lines;
            }
            assert!(Instant::now() < deadline, "no {texts:?} in\n{all}");
            thread::sleep(Duration::from_millis(10));
        }
    }

    fn port(&self) -> Port {
        let keys = self.shows(&["port "]).pop().unwrap();
        Port(keys.rsplit(' ').next().unwrap().parse().unwrap())
    }

    fn press(&self, keys: &str) {
        (&self.master).write_all(keys.as_bytes()).unwrap();
    }

    fn is_raw(&self) -> bool {
        let modes = termios::tcgetattr(&self.master).unwrap().local_modes;
        !modes.contains(LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG)
    }

    fn ends_restored(mut self) -> ExitStatus {
        let status = self.process.0.wait().unwrap();
        self.shows(&["Clipboard: "]);
        eventually(|| !self.screen().alternate_screen());
        assert!(!self.is_raw() && !self.screen().hide_cursor() && !self.screen().bracketed_paste());
        status
    }
}

#[test]
fn the_screen_and_its_keys() {
    let desk = Desk::new();
    let window = Window::open(&desk);
    window.shows(&[
        "Click Competitive Companion",
        "Clipboard: nothing copied yet",
    ]);
    window.press("c");
    window.shows(&["not copied: no solution"]);
    let port = window.port();
    for letter in "ABCDEFGHIJK".chars() {
        port.post(&of_round(7, &letter.to_string(), &[("3 4\n", "7\nYes\n")]));
    }
    let title = format!("L. \x1b[2J\t{}", "文字列".repeat(30));
    port.post(&problem(
        &title,
        "https://codeforces.com/contest/7/problem/L",
        &[],
    ));
    window.shows(&[
        "a.rs - A. Task A",
        "l.rs - L. \\u{1b}[2J 文字列",
        "Save a solution, such as a.rs:",
    ]);

    let wrong = "fn main() { let idle = 0; eprint!(\"\\x1b[H\"); print!(\"7\\nNo\\n\"); }";
    desk.write("b.rs", wrong);
    let lines = window.shows(&[
        "> b.rs WA 0/1",
        "input │ expected │ output\n3 4 │ 7 │ 7\n│ Yes │ No\n",
        "stderr: \\u{1b}[H",
        "unused variable: `idle`",
    ]);
    assert!(
        lines[0].starts_with("a.rs") && lines[11].starts_with("l.rs"),
        "{lines:#?}"
    );
    assert_eq!(lines[22], "Clipboard: nothing copied yet");

    window.press("\x1b[200~pasted code, quite by accident\x1b[201~c");
    window.shows(&["Clipboard: b.rs (WA)\n", "debug: off", "show: off"]);
    assert_eq!(desk.read("clipboard").trim_end(), wrong);

    let overflows = "fn main() { print!(\"{} Yes\", std::hint::black_box(255_u8) + 8); }";
    desk.write("a.rs", overflows);
    window.shows(&["> a.rs AC 1/1", "b.rs WA", "Clipboard: a.rs (AC)\n"]);
    window.press("s");
    window.shows(&["show: on", "AC on sample-1", "3 4 │ 7 │ 7 Yes"]);
    window.press("sd");
    window.shows(&[
        "debug: on",
        "show: off",
        "panicked at a.rs:1",
        "Clipboard: a.rs (RE)\n",
    ]);
    window.press("d");
    window.shows(&["debug: off", "Clipboard: a.rs (AC)\n"]);

    for (rows, columns) in [(1, 1), (3, 9), (40, 120), (12, 40)] {
        window.resize(rows, columns);
        thread::sleep(Duration::from_millis(100));
    }
    let lines = window.shows(&[
        "6 older problems",
        "> a.rs AC",
        "Clipboard: a.rs (AC)\nc copy",
    ]);
    assert_eq!(lines.len(), 12);
    window.press("q");
    assert!(window.ends_restored().success());
}

#[test]
fn a_long_output_is_shown_at_its_difference_and_scrolls() {
    let desk = Desk::new();
    let window = Window::open(&desk);
    let text = |at_150: &str| {
        let line = |n| {
            format!(
                "{n} {}{}\n",
                "字 ".repeat(50),
                if n == 150 { at_150 } else { "" }
            )
        };
        (1..=200).map(line).collect::<String>()
    };
    window
        .port()
        .post(&of_round(7, "A", &[("", &text("right"))]));
    window.shows(&["a.rs -"]);
    desk.write("a.rs", printing(&text("wrong")));
    window.shows(&["from line 149", "字 right │", "字 wrong\n"]);
    window.press("s");
    window.shows(&["more lines", "WA on sample-1"]);
    window.press(&"\x1b[6~".repeat(400));
    window.shows(&["│ 200 字"]);
}

#[test]
fn a_solution_is_copied_on_request_while_it_still_runs() {
    let desk = Desk::new();
    let window = Window::open(&desk);
    let lock = desk.path("lock");
    let script = format!("lock {}\nsleep 300000", lock.display());
    window.port().post(&of_round(7, "A", &[(&script, "")]));
    window.shows(&["a.rs -"]);
    desk.write("a.rs", ACTOR);
    let is_running = || File::open(&lock).is_ok_and(|file| file.try_lock().is_err());
    eventually(is_running);
    window.press("c");
    window.shows(&["a.rs judging", "Clipboard: a.rs (not judged)\n"]);
    assert_eq!(desk.read("clipboard"), ACTOR);
    window.press("\x03");
    assert!(window.ends_restored().success());
    assert!(!is_running());
}

#[test]
fn a_signal_restores_the_terminal() {
    let desk = Desk::new();
    for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::QUIT] {
        let window = Window::open(&desk);
        assert!(window.is_raw() && window.screen().alternate_screen());
        kill_process(Pid::from_child(&window.process.0), signal).unwrap();
        assert_eq!(window.ends_restored().signal(), Some(signal.as_raw()));
    }
}

#[test]
fn closing_the_terminal_ends_the_program() {
    let desk = Desk::new();
    let (mut master, mut process) = start(&desk);
    master.read_exact(&mut [0; 100]).unwrap();
    drop(master);
    eventually(|| process.0.try_wait().unwrap().is_some());
}
