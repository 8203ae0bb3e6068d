//! Whole rounds through one `contest` process that prints plain lines.

use std::fs;

use crate::contest::{Session, with_clipboard};
use crate::receive::{Port, of_round};
use crate::support::{ACTOR, Desk, Run, eventually};

impl<'a> Session<'a> {
    fn contest(desk: &'a Desk) -> (Self, Port) {
        Self::with_flags(desk, "--port 0")
    }

    fn with_flags(desk: &'a Desk, flags: &str) -> (Self, Port) {
        let command = with_clipboard(desk, &format!("contest {flags}"));
        let mut session = Self::start(desk, command, "Clipboard: ");
        let port = Port::named_in(&session.until("Ctrl-C"));
        (session, port)
    }
}

/// A solution that prints `text`.
pub fn printing(text: &str) -> String {
    format!("fn main() {{ println!({text:?}); }}\n")
}

#[test]
fn a_round_in_a_project() {
    let desk = Desk::new();
    Run::of(&mut desk.command("init . --judge kattis")).exits(0);
    let (mut contest, port) = Session::contest(&desk);
    assert!(desk.read(".log").starts_with("Listening on"));
    let mut problems = [
        of_round(7, "A", &[("", "1\n")]),
        of_round(7, "B", &[("", "0.3333333\n")]),
        of_round(7, "C", &[("", "1 2\n")]),
        of_round(7, "D", &[("", "? 1\n")]),
        of_round(7, "E", &[]),
        of_round(7, "F", &[("", "6\n"), ("", "withdrawn\n")]),
    ];
    problems[3]["interactive"] = true.into();
    problems.iter().for_each(|problem| port.post(problem));
    contest.until("src/bin/f.rs");
    let save = |name: &str, text: &str| desk.write(&format!("src/bin/{name}.rs"), printing(text));
    let add_setting = |name: &str, line: &str| {
        let path = format!("testcases/{name}/problem.toml");
        desk.write(&path, desk.read(&path) + line);
    };
    let holds = |text: &str| assert_eq!(desk.read("clipboard"), printing(text));

    save("a", "2");
    contest.says(&["expected `1`, got `2`", "Clipboard: nothing copied yet"]);
    assert_eq!(desk.read(".log").matches("\n---- ").count(), 1);
    assert!(!desk.path("clipboard").exists());
    save("a", "1");
    contest.says(&["All accepted", "for codeforces", "Clipboard: a.rs (AC)\n"]);
    holds("1");

    save("b", "0.33333333333");
    contest.says(&["WA", "tolerance = ", "Clipboard: a.rs (AC), not b.rs\n"]);
    holds("1");
    add_setting("b", "tolerance = 1e-6\n");
    contest.says(&["Clipboard: b.rs (AC)\n"]);
    holds("0.33333333333");

    save("c", "2 1");
    contest.says(&["WA", "many-answers = true"]);
    add_setting("c", "many-answers = true\n");
    let said = contest.says(&["2 1", "many answers", "Clipboard: c.rs (not judged)\n"]);
    assert!(!said.contains("ccepted"), "{said}");
    holds("2 1");

    desk.write("src/bin/d.rs", "fn main() { typo }");
    contest.says(&["CE", "Clipboard: c.rs (not judged), not d.rs\n"]);
    save("d", "? 2");
    contest.says(&["interactor = ", "Clipboard: d.rs (not judged)\n"]);
    holds("? 2");

    save("e", "5");
    contest.says(&["no input", "Clipboard: e.rs (not judged)\n"]);
    holds("5");

    save("f", "6");
    contest.says(&["expected `withdrawn`", "not f.rs"]);
    problems[5] = of_round(7, "F", &[("", "6\n")]);
    problems.iter().for_each(|problem| port.post(problem));
    contest.says(&["Clipboard: f.rs (AC)\n"]);
    holds("6");

    // A new case refutes the very text that was copied.
    desk.write("testcases/f/sample-1.out", "7");
    contest.says(&["Clipboard: f.rs (WA)\n"]);
    save("f", "8");
    contest.says(&["Clipboard: f.rs (WA) from before the last save\n"]);

    // A solution that was not received is judged as the project's judge would, in its edition.
    desk.write("test/own/1.in", "");
    desk.write("test/own/1.out", "1");
    desk.write(
        "src/bin/own.rs",
        "fn main() { let gen = 1; print!(\"{gen}\") }",
    );
    contest.says(&["Clipboard: own.rs (AC)\n"]);
}

#[test]
fn a_newer_save_cancels_the_run_before_it() {
    let desk = Desk::new();
    let (mut contest, port) = Session::contest(&desk);
    let [lock, go] = ["lock", "go"].map(|name| desk.path(name).display().to_string());
    port.post(&of_round(
        7,
        "A",
        &[(&format!("lock {lock}\nawait {go}\nsay 1"), "1")],
    ));
    port.post(&of_round(7, "B", &[("", "1")]));
    contest.until("b.rs");
    desk.write("a.rs", ACTOR);
    let is_running = || fs::File::open(&lock).is_ok_and(|file| file.try_lock().is_err());
    eventually(is_running);
    desk.write("b.rs", printing("2"));
    let said = contest.says(&["WA: b.rs", "Clipboard: nothing copied yet"]);
    assert!(
        !is_running() && !said.contains("TLE") && !said.contains("error"),
        "{said}"
    );
    desk.write("go", "");
    desk.write("b.rs", printing("3"));
    contest.says(&["got `3`", "Clipboard: nothing copied yet"]);
    assert!(!desk.path("clipboard").exists());
}

#[test]
fn a_shared_module_or_a_checker_judges_the_current_solution_again() {
    let desk = Desk::new();
    desk.write("shared.rs", "pub const N: u8 = 2;");
    desk.write("testcases/a/1.in", "");
    desk.write("testcases/a/1.out", "1");
    desk.write(
        "a.rs",
        "mod shared;\nfn main() { let idle = 0; print!(\"{}\", shared::N) }",
    );
    let (mut contest, _) = Session::contest(&desk);
    contest.says(&["got `2`", "a.rs:2:17: unused variable: `idle`"]);
    desk.write("shared.rs", "pub const N: u8 = 1;");
    contest.says(&["Clipboard: a.rs (AC)\n"]);
    assert!(desk.read("clipboard").contains("N: u8 = 1"));

    desk.write(
        "testcases/a/problem.toml",
        "version = 1\nchecker = '../../check.rs'\n",
    );
    contest.says(&["check.rs", "error"]);
    desk.write("check.rs", "fn main() { std::process::exit(1) }");
    contest.says(&["WA: a.rs", "Clipboard: a.rs (WA)\n"]);
}

#[test]
fn an_earlier_solution_is_judged_again_after_one_that_does_not_parse() {
    let desk = Desk::new();
    for name in ["a", "b"] {
        desk.write(&format!("test/{name}/1.in"), "");
        desk.write(&format!("test/{name}/1.out"), name);
    }
    let (mut contest, _) = Session::contest(&desk);
    desk.write("a.rs", printing("wrong"));
    contest.says(&["WA: a.rs"]);
    desk.write("b.rs", "fn main() {");
    contest.says(&["CE: b.rs"]);
    desk.write("a.rs", printing("a"));
    contest.says(&["Clipboard: a.rs (AC)\n"]);
}

#[test]
fn the_flag_in_a_hint_works_for_contest_too() {
    let desk = Desk::new();
    desk.write("test/1.in", "");
    desk.write("test/1.out", "Yes");
    let (mut contest, _) = Session::contest(&desk);
    desk.write("a.rs", printing("YES"));
    contest.says(&["--ignore-case allows that"]);
    drop(contest);
    let (mut contest, _) = Session::with_flags(&desk, "--port 0 --ignore-case");
    desk.write("a.rs", printing("yes"));
    contest.says(&["Clipboard: a.rs (AC)\n"]);
}

#[test]
fn a_failed_copy_is_not_claimed() {
    let desk = Desk::new();
    desk.write("test/1.in", "");
    desk.write("test/1.out", "1");
    let (mut contest, _) = Session::contest(&desk);
    desk.script("tools/xclip", "exit 1");
    desk.write("a.rs", printing("1"));
    contest.says(&[
        "All accepted",
        "not copied",
        "Clipboard: nothing copied yet",
    ]);
}
