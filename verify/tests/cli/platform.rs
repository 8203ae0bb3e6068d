//! What must hold on every operating system. `.ci/run windows` runs these tests under Wine.

use crate::support::{Desk, ON_CASES};

#[test]
fn each_verdict_of_a_run() {
    let desk = Desk::new();
    desk.case("right", "say 1 2", "1 2\r\n");
    desk.case("wrong", "say 2", "1");
    desk.case("exit", "say 1\nexit 3", "1");
    desk.case("panic", "say 1\nfly", "1");
    desk.case("abort", "say 1\nabort", "1");
    desk.case("memory", "hold 300\nsay 1", "1");
    desk.run(&format!("{ON_CASES} --memory-limit 200"))
        .judges("abort=RE exit=RE memory=MLE panic=RE right=AC wrong=WA");

    desk.write("slow/1.in", "say 1\nsleep 300000");
    desk.write("slow/1.out", "1");
    desk.run("actor.rs --cases slow --time-limit 0.5")
        .judges("1=TLE");
}

#[test]
fn a_compile_error_names_the_users_line() {
    let desk = Desk::new();
    desk.case("1", "", "");
    desk.write("a.rs", "fn main() {\n    let _: u8 = \"\";\n}\n");
    let run = desk.run("a.rs --cases cases").exits(1);
    run.prints("CE").prints("a.rs:2");
}

#[test]
fn the_judges_stack_is_given_and_an_overflow_is_a_runtime_error() {
    let desk = Desk::new();
    desk.case("deep", "recurse 100\nsay 1", "1");
    desk.case("deeper", "say 1\nrecurse 400", "1");
    desk.run(&format!("{ON_CASES} --judge codeforces"))
        .judges("deep=AC deeper=RE");
}

#[test]
fn a_solution_is_bundled_with_the_library() {
    let desk = Desk::new();
    desk.case("1", "", "4");
    let source = r#"fn main() {
        let hash = polyroll::RollingHash::new("abracadabra");
        println!("{}", hash.slice(..).lcp(hash.slice(7..)));
    }"#;
    desk.write("a.rs", source);
    let run = || desk.run("a.rs --cases cases --time-limit 100");
    assert!(!run().judges("1=AC").was_cached());
    assert!(run().was_cached());
}

#[test]
fn a_checker_and_an_interactor_decide() {
    let desk = Desk::new();
    // Each case's input is the status to exit with, once the solution has answered.
    let source = r#"fn main() {
        let args: Vec<String> = std::env::args().collect();
        println!("say ping");
        let mut answer = std::fs::read_to_string(&args[2]).unwrap_or_default();
        std::io::stdin().read_line(&mut answer).unwrap();
        assert_eq!(answer, "pong\n");
        std::process::exit(std::fs::read_to_string(&args[1]).unwrap().parse().unwrap());
    }"#;
    desk.write("judge.rs", source);
    let solution = r#"fn main() { std::io::stdin().lines().next(); println!("pong"); }"#;
    desk.write("a.rs", solution);
    for status in ["0", "1", "3"] {
        desk.case(status, status, "");
    }
    for role in ["--checker", "--interactor"] {
        let args = format!("a.rs --cases cases --time-limit 100 {role} judge.rs");
        desk.run(&args).judges("0=AC 1=WA 3=FAIL");
    }
}

#[test]
fn messages_show_plain_paths() {
    let desk = Desk::new();
    desk.write("p/problem.yaml", "colour: red");
    desk.write("p/data/sample/1.in", "say 1");
    desk.write("p/data/sample/1.ans", "2");
    // From inside its data, a package is found by resolving the path.
    let mut command = desk.command("../../../actor.rs --cases . --time-limit 100");
    let run = desk.report(command.current_dir(desk.path("p/data/sample")));
    let run = run.judges("1=WA").complains("problem.yaml: `colour`");
    let said = run.stdout + &run.stderr;
    assert!(!said.contains(r"\\?\"), "{said}");

    // The cases that `stress` saved are found by resolving the solution's path.
    desk.write("stress-actor/1.in", "say 1");
    desk.write("stress-actor/1.out", "2");
    let mut command = desk.command("../actor.rs --time-limit 100");
    let run = desk
        .report(command.current_dir(desk.path("p")))
        .judges("1=WA");
    assert!(!run.stdout.contains(r"\\?\"), "{}", run.stdout);
}

#[test]
fn a_solutions_child_is_stopped_with_it() {
    let desk = Desk::new();
    let script = "child lock @/held;log @/ready;sleep 300000\nawait @/ready\nsay 1";
    desk.case("1", script, "1");
    desk.run(ON_CASES).judges("1=AC");
    let held = std::fs::File::create(desk.path("held")).unwrap();
    crate::support::eventually(|| held.try_lock().is_ok());
}

/// MSVC's linker leaves `mspdbsrv.exe` running, and other links fail if it is killed.
#[cfg(windows)]
#[test]
fn what_the_compiler_starts_outlives_it() {
    use std::process::Command;

    let desk = Desk::new();
    let source = r#"use std::{env, fs, process, thread, time};
    fn main() {
        let (own, args) = (env::current_exe().unwrap(), Vec::from_iter(env::args().skip(1)));
        if args == ["serve"] {
            while !own.with_file_name("compiled").exists() {
                thread::sleep(time::Duration::from_millis(10));
            }
            thread::sleep(time::Duration::from_secs(3));
            return fs::write(own.with_file_name("survived"), "").unwrap();
        }
        let is_link = args.contains(&"-o".into());
        let _server = is_link.then(|| process::Command::new(&own).arg("serve").spawn().unwrap());
        let status = process::Command::new("rustc").args(args).status().unwrap();
        if is_link {
            fs::write(own.with_file_name("compiled"), "").unwrap();
        }
        process::exit(status.code().unwrap());
    }"#;
    desk.write("compiler.rs", source);
    let compiler = desk.path("compiler.exe");
    let mut rustc = Command::new("rustc");
    rustc.arg("--edition=2021").arg(desk.path("compiler.rs"));
    assert!(rustc.arg("-o").arg(&compiler).status().unwrap().success());

    desk.case("1", "say 1", "1");
    let run = desk.report(desk.command(ON_CASES).env("RUSTC", compiler));
    run.judges("1=AC");
    crate::support::eventually(|| desk.path("survived").exists());
}
