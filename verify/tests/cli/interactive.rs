//! Solutions that talk with an interactor.

use crate::support::{Desk, Run};

/// Does what each line that it is told says.
const ECHO: &str = r#"
use std::io::Write;
fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        match &*line {
            "bye" => return,
            "crash" => panic!("as told"),
            "buffer" => {
                let mut out = std::io::BufWriter::new(std::io::stdout());
                writeln!(out, "unheard").unwrap();
                std::mem::forget(out);
            }
            other => println!("{other}"),
        }
    }
    std::process::exit(9);
}"#;

/// Each case is a shell script for the interactor to run.
fn desk(cases: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    desk.write("echo.rs", ECHO);
    desk.script("talk", r#". "$1""#);
    for (name, script) in cases {
        desk.write(&format!("t/{name}.in"), script);
    }
    desk
}

const TALK: &str = "echo.rs --cases t --interactor talk";

#[test]
fn the_side_that_gives_up_first_is_at_fault() {
    let desk = desk(&[
        ("a", "echo 7; read x; echo bye; [ $x = 7 ]"),
        ("b", "echo ping; read x; echo 'not pong' >&2; exit 1"),
        ("c", "echo crash; read x; exit 2"),
        ("d", "echo bye; read x; exit 2"),
        ("e", "echo 1; read x; exit 3"),
        ("f", "echo bye; yes | head -c 300000"),
    ]);
    let run = |flags| desk.run(&format!("{TALK} --time-limit 100 {flags}"));
    run("").judges("a=AC b=WA c=RE d=WA e=FAIL f=AC");
    let failure = run("--case b")
        .prints("rejected the output: not pong")
        .prints("end of the dialogue:\n    interactor: ping\n      solution: ping\n");
    failure.replay(&desk).exits(1).prints("not pong");
    run("--case a --show").prints("solution: 7");
    run("--ignore-case").refuses("do not apply");
    run("--input-file a.in").refuses("standard input and output");
}

#[test]
fn a_deadlock_is_a_time_out_that_mentions_flushing() {
    // At the end of its input this interactor breaks, as many do.
    let desk = desk(&[("a", "echo buffer; read x; echo sorry; exit 101")]);
    desk.run(&format!("{TALK} --time-limit 0.5"))
        .judges("a=TLE")
        .prints("flush")
        .prints("interactor: buffer");
}

#[test]
fn a_pass_is_cached_by_the_interactor_and_answers_are_not_compared() {
    let desk = desk(&[(
        "a",
        r#"grep -q secret "$3" && echo left > "$2" && echo bye"#,
    )]);
    desk.write("t/a.out", "secret");
    let args = format!("{TALK} --time-limit 100");
    assert!(!desk.run(&args).was_cached() && desk.run(&args).was_cached());
    desk.run(&args).complains("status alone decides");
    desk.script("check", r#"cat "$2" >&2; exit 1"#);
    desk.run(&format!("{args} --checker check"))
        .judges("a=WA")
        .prints("rejected the output: left");
    desk.script("talk", "exit 1");
    desk.run(&args).judges("a=WA");
}

#[test]
fn in_a_kattis_package_the_convention_is_kattis() {
    let desk = desk(&[]);
    desk.write(
        "p/problem.yaml",
        "type: interactive\nlimits: {time_limit: 60}",
    );
    for (name, script) in [
        ("a", "echo bye; exit 42"),
        ("b", r#"echo too many > "$3judgemessage.txt"; exit 43"#),
        ("c", "echo bye; exit 0"),
    ] {
        desk.write(&format!("p/data/secret/{name}.in"), script);
        desk.write(&format!("p/data/secret/{name}.ans"), "");
    }
    desk.run("echo.rs --cases p").refuses("--interactor");
    let expected = "secret/a=AC secret/b=WA secret/c=FAIL";
    desk.run("echo.rs --cases p --interactor talk")
        .judges(expected);
    desk.write(
        "p/output_validator/talk.py",
        format!(
            "import os, sys\nos.execv({:?}, sys.argv)",
            desk.path("talk")
        ),
    );
    desk.run("echo.rs --cases p").judges(expected);
    desk.run("echo.rs --cases p --case secret/b")
        .prints("too many");
}

#[test]
fn stress_needs_no_brute_force() {
    let desk = desk(&[]);
    desk.script("gen", r#"echo "echo bye; [ $1 -lt 3 ]""#);
    let stress = |flags: &str| {
        let args =
            format!("stress echo.rs --generator gen --interactor talk --time-limit 100 {flags}");
        Run::of(&mut desk.command(&args))
    };
    stress("-n 2").exits(0);
    stress("").exits(1).prints("seed_3").replay(&desk).exits(1);
    stress("--against gen").refuses("leave out --against");
}

#[test]
fn leaving_a_python_interactor_waiting_is_a_wrong_answer() {
    let desk = desk(&[("a", "")]);
    desk.write("talk.py", "print('bye')\ninput()");
    desk.run("echo.rs --cases t --interactor talk.py --time-limit 100")
        .judges("a=WA");
}

#[test]
fn a_rejection_ends_the_dialogue_whatever_the_solution_does_next() {
    let desk = desk(&[]);
    let ask = r#"println!("?"); let reply = std::io::stdin().lines().next();"#;
    for (name, reaction) in [
        ("spins.rs", "drop(reply)"),
        (
            "panics.rs",
            "reply.unwrap().unwrap().parse::<u8>().unwrap()",
        ),
        ("sleeps.rs", "if reply.is_none() { std::thread::park() }"),
    ] {
        desk.write(
            name,
            format!("fn main() {{ loop {{ {ask} {reaction}; }} }}"),
        );
        desk.write("t/mute.in", "read x; exit 1");
        desk.write("t/says.in", "read x; echo -1; exit 1");
        let run = desk.run(&format!(
            "{name} --cases t --interactor talk --time-limit 200"
        ));
        let run = run.judges("mute=WA says=WA");
        assert!(run.results[0].cases.iter().all(|case| case.seconds < 100.0));
        assert_eq!(
            run.stdout.matches("solution: ?").count(),
            1,
            "{}",
            run.stdout
        );
    }
}

#[test]
fn a_slow_interactor_is_named_as_the_cause_of_a_time_out() {
    let desk = desk(&[]);
    // The reply comes late, just after the interactor's input has closed, or never.
    for script in [
        "sleep 4; echo bye",
        "read x; cat; echo bye",
        "exec sleep 1000",
    ] {
        desk.write("t/a.in", script);
        desk.write(
            "a.rs",
            r#"fn main() { println!("?"); std::thread::park() }"#,
        );
        let run = desk
            .run("a.rs --cases t --interactor talk --time-limit 2")
            .judges("a=TLE");
        let run = run.prints("the interactor was still busy");
        assert!(!run.stdout.contains("flush"), "{}", run.stdout);
    }
}
