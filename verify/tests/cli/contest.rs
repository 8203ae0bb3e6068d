//! The loop of a contest: receive, save, judge, copy.

use std::env;
use std::fs::{self, File};
use std::process::{Child, Command};

use crate::receive::{Receiver, problem};
use crate::support::{ACTOR, Desk, ON_CASES, Run, eventually, sha256};

/// Ends the process even if the test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A command whose clipboard is the file `clipboard`.
fn with_clipboard(desk: &Desk, args: &str) -> Command {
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
    let mut command = desk.command(args);
    command.env("PATH", path).env("DISPLAY", ":stand-in");
    for name in ["WAYLAND_DISPLAY", "WSL_DISTRO_NAME", "WSL_INTEROP"] {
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

    verify("a.rs").exits(0);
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
    let log = File::create(desk.path("cases/.log")).unwrap();
    let mut command =
        desk.command("a.rs --cases cases --time-limit 100 --watch --json cases/report.json");
    let _watcher = Running(
        command
            .stderr(log.try_clone().unwrap())
            .stdout(log)
            .spawn()
            .unwrap(),
    );
    let mut rounds = 0;
    let mut next_says = |text: &str| {
        let log = || desk.read("cases/.log");
        rounds += 1;
        eventually(|| log().matches("watching").count() >= rounds);
        let log = log();
        assert!(
            log.split("watching")
                .nth(rounds - 1)
                .unwrap()
                .contains(text),
            "{log}"
        );
    };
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
