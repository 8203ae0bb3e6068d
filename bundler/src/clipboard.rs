//! `--copy`, through the system's own clipboard tools, which keep the text after this process ends.

use std::env;
use std::fs::OpenOptions;
use std::io::{self, IsTerminal, Write};
use std::process::{Command, Stdio};

use base64::Engine;

/// A program and its arguments.
type Tool = &'static [&'static str];

const WINDOWS: &[Tool] = &[&["clip.exe"], &["/mnt/c/Windows/System32/clip.exe"]];
const MACOS: &[Tool] = &[&["pbcopy"]];
const WAYLAND: &[Tool] = &[&["wl-copy", "--type", "text/plain;charset=utf-8"]];
const X11: &[Tool] = &[
    &["xclip", "-selection", "clipboard"],
    &["xsel", "--clipboard", "--input"],
];

/// Puts `text` on the clipboard. Both `Ok` and `Err` hold a message for the user.
pub fn copy(text: &str) -> Result<String, String> {
    let is_set = |name| crate::tools::variable(name).is_some();
    let is_remote = is_set("SSH_TTY") || is_set("SSH_CONNECTION");
    let is_windows = cfg!(windows) || is_set("WSL_DISTRO_NAME") || is_set("WSL_INTEROP");
    // Over SSH the machine's own clipboard is not the user's, but a forwarded display is.
    let candidates = [
        (WINDOWS, is_windows && !is_remote),
        (MACOS, cfg!(target_os = "macos") && !is_remote),
        (WAYLAND, is_set("WAYLAND_DISPLAY")),
        (X11, is_set("DISPLAY")),
        // WSL without its variables, as under `sudo`.
        (&WINDOWS[..1], !is_windows && !is_remote),
    ];
    let mut tools = candidates
        .iter()
        .filter(|(_, applies)| *applies)
        .flat_map(|(tools, _)| *tools);
    if let Some(tool) = tools.find(|tool| feed(tool, text).unwrap_or(false)) {
        return Ok(format!(
            "copied {} bytes to the clipboard with {}",
            text.len(),
            tool[0]
        ));
    }
    let advice = "install wl-clipboard (Wayland) or xclip (X11)";
    if ask_terminal(text, is_set("TMUX"), is_remote).is_err() {
        return Err(format!(
            "cannot reach the clipboard: no clipboard tool worked and there is no terminal\nhelp: {advice}"
        ));
    }
    Ok(format!(
        "asked the terminal to copy {} bytes (OSC 52); if it does not, allow that in its settings, or {advice}",
        text.len()
    ))
}

fn feed(tool: Tool, text: &str) -> io::Result<bool> {
    // Some tools stay behind to serve the text, and must not hold this process's pipes open.
    let mut command = Command::new(tool[0]);
    command
        .args(&tool[1..])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    if cfg!(target_os = "macos") {
        command.env("LC_ALL", "en_US.UTF-8");
    }
    // In a process group of its own, such a tool outlives a Ctrl-C or the closing of the terminal.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = command.spawn()?;
    // `clip.exe` reads anything but UTF-16 in the console's code page. It would keep a byte-order
    // mark as text, which rustc takes only at the start of a file.
    let bytes: Vec<u8> = if tool[0].ends_with("clip.exe") {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else {
        text.into()
    };
    let written = child.stdin.take().map(|mut stdin| stdin.write_all(&bytes));
    Ok(child.wait()?.success() && matches!(written, Some(Ok(()))))
}

fn ask_terminal(text: &str, in_tmux: bool, is_remote: bool) -> io::Result<()> {
    let mut request = format!(
        "\x1b]52;c;{}\x07",
        base64::engine::general_purpose::STANDARD.encode(text)
    );
    // By default tmux ignores OSC 52 from a program, but sends it itself for `load-buffer -w`.
    if in_tmux && !feed(&["tmux", "load-buffer", "-w", "-"], text).unwrap_or(false) {
        request += &format!("\x1bPtmux;\x1b{request}\x1b\\");
    }
    // With `ssh HOST COMMAND` there is no terminal here, and standard error leads to the user's.
    if io::stderr().is_terminal() || is_remote && env::var_os("SSH_TTY").is_none() {
        return io::stderr().write_all(request.as_bytes());
    }
    OpenOptions::new()
        .write(true)
        .open(if cfg!(windows) { "CONOUT$" } else { "/dev/tty" })?
        .write_all(request.as_bytes())
}
