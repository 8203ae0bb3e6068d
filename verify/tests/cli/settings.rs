//! How `problem.toml` says that a problem is judged.

use serde_json::json;

use crate::receive::Receiver;
use crate::support::{Desk, Run};

const SETTINGS: &str = "testcases/actor/problem.toml";
/// Accepts an output that is an even number.
const EVEN: &str = "import sys\nsys.exit(int(open(sys.argv[2]).read()) % 2)";

/// The actor's problem, with these lines in its settings and one sample.
fn desk(lines: &str, script: &str, answer: &str) -> Desk {
    let desk = Desk::new();
    set(&desk, lines);
    desk.write("testcases/actor/1.in", script);
    desk.write("testcases/actor/1.out", answer);
    desk
}

fn set(desk: &Desk, lines: &str) {
    desk.write(
        SETTINGS,
        format!("version = 1\ntime-limit = 100\n{lines}\n"),
    );
}

#[test]
fn the_line_in_a_hint_works_as_printed() {
    for (script, answer, status) in [
        ("say 0.3333334", "0.3333333", 0),
        ("say YES", "Yes", 0),
        ("say 1 2", "2 1", 2),
    ] {
        let desk = desk("", script, answer);
        let run = desk.run("actor.rs").judges("1=WA");
        let (_, hint) = run.stdout.split_once("hint:").unwrap();
        assert!(hint.replace('\\', "/").contains(SETTINGS), "{hint}");
        set(&desk, hint.split('`').nth(1).unwrap());
        desk.run("actor.rs").exits(status);
    }
}

#[test]
fn a_flag_outranks_the_file() {
    let desk = desk(
        "tolerance = 0.1\ncompare = 'lines'",
        "say 1.01\nsay 2",
        "1\n2",
    );
    desk.run("actor.rs").judges("1=AC");
    let run = desk.run("actor.rs --tolerance 0").judges("1=WA");
    assert!(!run.stdout.contains("problem.toml"), "{}", run.stdout);
    desk.write("testcases/actor/1.out", "1 2");
    desk.run("actor.rs").judges("1=WA");
    desk.run("actor.rs --compare tokens").judges("1=AC");
    desk.write("any.py", "pass");
    desk.run("actor.rs --checker any.py").judges("1=AC");
}

#[test]
fn a_checkers_path_is_relative_to_the_file() {
    let desk = desk("checker = './even.py'\nmany-answers = true", "say 4", "2");
    desk.write("testcases/actor/even.py", EVEN);
    let run = desk.run("actor.rs").judges("1=AC");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    desk.report(
        desk.command("../actor.rs")
            .current_dir(desk.path("testcases")),
    )
    .judges("1=AC");
    desk.run("actor.rs --compare exact")
        .exits(2)
        .complains("not by its problem's checker");

    desk.case("odd", "say 3", "3");
    desk.run("actor.rs --cases cases --time-limit 100")
        .judges("odd=WA")
        .replay(&desk)
        .exits(1);
    set(&desk, "checker = '../../absent.py'");
    desk.run("actor.rs").refuses("absent.py is not a file");
    set(&desk, "checker = 'even.py'\nignore-case = true");
    desk.run("actor.rs")
        .judges("1=AC")
        .complains("do nothing beside a checker");
}

#[test]
fn with_many_answers_a_run_can_fail_but_never_pass() {
    let desk = desk("many-answers = true", "say 1 2", "2 1");
    desk.write("testcases/actor/2.in", "say 5");
    desk.write("testcases/actor/2.out", "5");
    for _ in 0..2 {
        let run = desk.run("actor.rs").refuses("add `checker = \"FILE\"` to");
        assert!(
            !run.stdout.contains("ccepted") && !run.stdout.contains("AC"),
            "{}",
            run.stdout
        );
        run.prints("expected:\n    2 1\n  output:\n    1 2");
    }
    desk.write("testcases/actor/2.in", "exit 3");
    desk.run("actor.rs").judges("2=RE");
    desk.write("testcases/actor/2.in", "sleep 300000");
    desk.run("actor.rs --time-limit 0.2 --case 2")
        .judges("2=TLE");
}

#[test]
fn an_interactive_problem_is_compiled_and_waits_for_its_interactor() {
    let desk = desk("interactive = true", "", "");
    desk.write("actor.rs", "fn main() { typo }");
    desk.run("actor.rs").exits(1).prints("CE: actor.rs");
    desk.write("actor.rs", r#"fn main() { println!("hello") }"#);
    desk.run("actor.rs")
        .refuses("add `interactor = \"FILE\"` to")
        .prints("Not judged");

    desk.write("talk.py", "exit(input() != 'hello')");
    desk.write("gen.py", "import sys\nprint(sys.argv[1])");
    let stress = || Run::of(&mut desk.command("stress actor.rs --generator gen.py -n 2"));
    stress().refuses("has no interactor");
    set(&desk, "interactive = true\ninteractor = '../../talk.py'");
    desk.run("actor.rs").judges("1=AC");
    stress().exits(0);
    set(&desk, "");
    stress().refuses("needs --against");
}

#[test]
fn stress_obeys_the_settings_and_so_does_its_replay() {
    let desk = desk("", "", "");
    desk.write(
        "gen.py",
        "import sys\nprint('say', 2 if sys.argv[1] == '1' else 3)",
    );
    desk.write("brute.py", "print(3)");
    desk.write("even.py", EVEN);
    let stress = |lines| {
        set(&desk, lines);
        Run::of(&mut desk.command("stress actor.rs --against brute.py --generator gen.py -n 2"))
    };
    stress("tolerance = 1").exits(0);
    stress("many-answers = true").refuses("not judged");
    assert!(!desk.path("stress-actor").exists());
    let run = stress("checker = '../../even.py'")
        .exits(1)
        .prints("seed_2");
    run.replay(&desk).exits(1).prints("rejected the output");

    set(&desk, "tolerance = 1");
    std::fs::rename(desk.path("testcases"), desk.path("tests")).unwrap();
    let args = "stress actor.rs --against brute.py --generator gen.py -n 2";
    Run::of(&mut desk.command(args)).exits(0);
}

#[test]
fn a_bad_setting_names_the_file_and_the_key() {
    let desk = desk("", "", "");
    for (line, cause) in [
        ("tolerance = -1", "tolerance: expected a number"),
        ("tolerance = nan", "tolerance: expected a number"),
        ("tolerance = '1e-6'", "tolerance"),
        ("compare = 'words'", "compare: expected"),
        ("checker = ''", "checker: name a program"),
        ("ignore-case = 'yes'", "ignore-case"),
        ("many_answers = true", "many-answers"),
    ] {
        set(&desk, line);
        desk.run("actor.rs")
            .refuses(cause)
            .complains("problem.toml");
    }
}

#[test]
fn settings_written_by_hand_need_no_version() {
    let desk = desk("", "say YES", "yes");
    desk.write(SETTINGS, "ignore-case = true\ntime-limit = 100");
    desk.run("actor.rs").judges("1=AC");
    desk.write(SETTINGS, "interactive = true");
    desk.run("actor.rs").refuses("has no interactor");
    desk.write(SETTINGS, "ignore_case = true");
    desk.run("actor.rs --time-limit 100")
        .judges("1=WA")
        .complains("problem.toml is not obeyed");
}

#[test]
fn settings_survive_the_problem_being_received_again() {
    let desk = Desk::new();
    let receive = |answer| {
        let tests = json!([{"input": "", "output": answer}]);
        let problem = json!({"name": "A. Yes", "timeLimit": 100_000, "tests": tests});
        Receiver::start(&desk, "").take(&[problem]).exits(0)
    };
    receive("no");
    desk.write("a.rs", r#"fn main() { println!("YES") }"#);
    let path = "testcases/a/problem.toml";
    desk.write(path, desk.read(path) + "ignore-case = true\n");
    desk.run("a.rs").judges("sample-1=WA");
    receive("yes");
    desk.run("a.rs").judges("sample-1=AC");
}
