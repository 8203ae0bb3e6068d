//! The loop of a contest: receive, save, judge, copy.

use std::fs::{self, File};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use crate::receive::{Receiver, problem};
use crate::support::{ACTOR, Desk, ON_CASES, Run, sha256};

/// Ends the process even if the test fails.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A verifier that goes on running, and prints into the file `.log`.
pub struct Session<'a> {
    desk: &'a Desk,
    /// What the last line of each round has.
    ending: &'static str,
    /// How much of the log was looked at.
    seen: usize,
    process: Running,
}

impl<'a> Session<'a> {
    pub fn start(desk: &'a Desk, mut command: Command, ending: &'static str) -> Self {
        let log = File::create(desk.path(".log")).unwrap();
        command.stderr(log.try_clone().unwrap()).stdout(log);
        let process = Running(command.spawn().unwrap());
        Self {
            desk,
            ending,
            seen: 0,
            process,
        }
    }

    /// What is printed next, up to the end of the line that has `text`.
    #[track_caller]
    pub fn until(&mut self, text: &str) -> String {
        let deadline = Instant::now() + Duration::from_secs(300);
        loop {
            let new = self.desk.read(".log").split_off(self.seen);
            if let Some(end) = new
                .find(text)
                .and_then(|at| Some(at + new[at..].find('\n')?))
            {
                self.seen += end + 1;
                return new[..=end].to_owned();
            }
            assert!(Instant::now() < deadline, "no {text:?} in\n{new}");
            thread::sleep(Duration::from_millis(10));
        }
    }

    /// The next round's lines, which must have each text.
    #[track_caller]
    pub fn says(&mut self, texts: &[&str]) -> String {
        let said = self.until(self.ending);
        assert!(
            texts.iter().all(|text| said.contains(text)),
            "no {texts:?} in\n{said}"
        );
        said
    }
}

/// A command whose clipboard is the file `clipboard`.
pub fn with_clipboard(desk: &Desk, args: &str) -> Command {
    in_session(desk, &[], args)
}

/// [`with_clipboard`], with flags for `setsid`, which keeps the command away from the terminal of
/// whoever runs the tests.
pub fn in_session(desk: &Desk, flags: &[&str], args: &str) -> Command {
    if !desk.path("tools").exists() {
        fs::create_dir(desk.path("tools")).unwrap();
        desk.script(
            "tools/xclip",
            &format!("cat > {:?}", desk.path("clipboard")),
        );
    }
    let path = format!(
        "{}:{}",
        desk.path("tools").display(),
        env::var("PATH").unwrap()
    );
    let mut command = desk.program("setsid");
    command
        .args(flags)
        .arg(env!("CARGO_BIN_EXE_polyroll-verify"))
        .args(args.split(' '));
    command.stdin(Stdio::null());
    command.env("PATH", path).env("DISPLAY", ":stand-in");
    for name in [
        "WAYLAND_DISPLAY",
        "WSL_DISTRO_NAME",
        "WSL_INTEROP",
        "TMUX",
        "SSH_TTY",
        "SSH_CONNECTION",
    ] {
        command.env_remove(name);
    }
    command
}

#[test]
fn from_an_empty_folder_to_the_clipboard() {
    let desk = Desk::new();
    Run::of(&mut desk.command("init round")).exits(0);
    let mut problems = [
        ("A", "abab\n", "2\n"),
        ("B", "1\n", "1\n"),
        ("C", "1\n", ""),
    ]
    .map(|(letter, input, answer)| {
        let url = format!("https://codeforces.com/contest/2000/problem/{letter}");
        problem(&format!("{letter}. Borders"), &url, &[(input, answer)])
    });
    problems[2]["interactive"] = true.into();
    Receiver::start(&desk, "round")
        .take(&problems)
        .exits(0)
        .prints("src/bin/a.rs\nsrc/bin/b.rs\nsrc/bin/c.rs\n");

    let verify =
        |args: &str| desk.report(with_clipboard(&desk, args).current_dir(desk.path("round")));
    let solve = |start: usize| {
        let text = format!(
            r#"fn main() {{
                proconio::input!(text: String);
                let s = polyroll::RollingHash::new(&text);
                assert!(cfg!(ONLINE_JUDGE), "the judge follows from the address");
                println!("{{}}", s.slice(..).lcp(s.slice({start}..)));
            }}"#
        );
        desk.write("round/src/bin/a.rs", text);
    };
    solve(1);
    verify("--bin a --copy")
        .exits(1)
        .prints("expected `2`, got `0`")
        .prints("for codeforces")
        .complains("not copied");
    assert!(!desk.path("clipboard").exists());

    solve(2);
    let run = verify("src/bin/a.rs --copy").exits(0).complains("copied");
    let judged = run.results[0].bundle.as_ref().unwrap();
    assert_eq!(sha256(&desk.read("clipboard")), judged.sha256);

    verify("a.rs").judges("sample-1=AC");
    verify("b").judges("sample-1=WA").prints("src/bin/b.rs");
    // The template prints nothing, which is what this sample has.
    verify("--bin c --copy").refuses("interactive");
    verify("--bin a --bin b --copy").refuses("--copy takes one solution");
    assert_eq!(sha256(&desk.read("clipboard")), judged.sha256);
}

#[test]
fn only_a_pass_is_copied_cached_or_not() {
    let desk = Desk::new();
    let copy = || desk.report(&mut with_clipboard(&desk, &format!("{ON_CASES} --copy")));
    desk.write("cases/a.in", "say 1");
    copy().exits(2).complains("not copied");
    desk.case("b", "", "");
    copy().exits(0).complains("not copied");
    assert!(!desk.path("clipboard").exists());
    desk.write("cases/a.out", "1");
    desk.run(ON_CASES).exits(0);
    desk.run(&format!("{ON_CASES} --copy --case a"))
        .refuses("--case");
    assert!(copy().was_cached());
    assert_eq!(desk.read("clipboard"), ACTOR);
}

#[test]
fn every_kind_of_save_is_judged_once() {
    let desk = Desk::new();
    desk.run("absent.rs --cases cases --watch")
        .refuses("absent.rs");
    desk.case("a", "", "1");
    desk.write("a.rs", "mod part;\nfn main() { print!(\"{}\", part::N) }");
    desk.write("part.rs", "pub const N: u8 = (;");
    let command =
        desk.command("a.rs --cases cases --time-limit 100 --watch --json cases/report.json");
    let mut watch = Session::start(&desk, command, "watching");
    let mut next_says = |text| watch.says(&[text]);
    let save_by_rename = |name: &str, text: &str| {
        desk.write(".saving", text);
        fs::rename(desk.path(".saving"), desk.path(name)).unwrap();
    };
    next_says("CE: a.rs");
    desk.write("part.rs", "pub const N: u8 = 2;");
    next_says("got `2`");
    save_by_rename("a.rs", "fn main() { print!(\"3\") }");
    next_says("got `3`");
    save_by_rename("a.rs", "fn main() { print!(\"1\") }");
    next_says("All accepted");
    desk.write("unrelated.rs", "");
    save_by_rename("cases/b.in", "1");
    next_says("1 not judged");
    save_by_rename("cases/a.out", "4");
    next_says("expected `4`");
}

#[test]
fn watch_sees_the_first_case_and_a_mended_module() {
    let desk = Desk::new();
    desk.write(
        "a.rs",
        "#[path = \"my lib/the part.rs\"] mod part;\nfn main() { print!(\"{}\", part::N) }",
    );
    desk.write("my lib/the part.rs", "pub const N: u8 = (;");
    let mut watch = Session::start(
        &desk,
        desk.command("a.rs --time-limit 100 --watch"),
        "watching",
    );
    watch.says(&["no cases were found"]);
    desk.write("new/1.in", "");
    desk.write("new/1.out", "1");
    fs::rename(desk.path("new"), desk.path("test")).unwrap();
    watch.says(&["CE: a.rs"]);
    desk.write("my lib/the part.rs", "pub const N: u8 = 1;");
    watch.says(&["All accepted"]);
}

#[test]
fn watch_needs_no_events_and_copies_what_cannot_be_judged() {
    let desk = Desk::new();
    desk.write(
        "testcases/a/problem.toml",
        "version = 1\ninteractive = true\n",
    );
    desk.write("a.rs", "fn main() {} // 1\n");
    // A write through a link in another folder sends no event to a watch on this one.
    desk.write("elsewhere/other", "");
    fs::hard_link(desk.path("a.rs"), desk.path("elsewhere/link")).unwrap();
    let mut watch = Session::start(
        &desk,
        with_clipboard(&desk, "a.rs --watch --copy"),
        "watching",
    );
    watch.says(&["not judged, but copied"]);
    desk.write("elsewhere/link", "fn main() {} // 2\n");
    watch.says(&["a.rs changed", "not judged, but copied"]);
    assert_eq!(desk.read("clipboard"), "fn main() {} // 2\n");
    // Nor does it ask for any, so that none can pile up.
    let open = fs::read_dir(format!("/proc/{}/fd", watch.process.0.id())).unwrap();
    let open = open.flatten().flat_map(|entry| fs::read_link(entry.path()));
    assert!(
        !open
            .into_iter()
            .any(|name| name.to_string_lossy().contains("inotify"))
    );
}
