//! Library Checker checkouts, in miniature.

use std::fs;

use polyroll_verify::{Data, Verdict};

use crate::support::{ACTOR, Desk, Run};

const Z_CASES: [(&str, &str); 2] = [("abab\n", "4 0 2 0\n"), ("aaa\n", "3 2 1\n")];

/// Each row's data, and whether it is the prepared collisions.
fn kinds(run: &Run) -> Vec<(Data, bool)> {
    run.results
        .iter()
        .map(|result| (result.data, result.collisions))
        .collect()
}

#[test]
fn official_data_is_joined_by_the_prepared_collisions() {
    let desk = Desk::new();
    desk.problem("data/string/zalgorithm", &Z_CASES);
    let run = desk
        .run("zalgorithm --data data --time-limit 100")
        .judges("case_0=AC case_1=AC");
    let mut solutions = polyroll_verify::project_solutions();
    solutions.retain(|own| own.problem() == "zalgorithm");
    assert_eq!(
        kinds(&run),
        [(Data::Official, false), (Data::Generated, true)].repeat(solutions.len())
    );
    assert_eq!(run.results[2].solution, solutions[1].name());

    let own = solutions
        .iter()
        .find(|own| own.name() == "zalgorithm.rs")
        .unwrap();
    let bundle = own.bundle().unwrap();
    assert!(bundle.modules.contains(&"lcp".into()) && !bundle.modules.contains(&"tree".into()));
    assert_eq!(run.results[0].bundle, Some(bundle));
    assert_eq!(run.results[0].problem_url, own.problem_url());
}

#[test]
fn an_off_by_one_solution_is_wrong_on_official_and_on_generated_cases() {
    let desk = Desk::new();
    desk.problem("data/string/zalgorithm", &Z_CASES);
    desk.solution(
        "z.rs",
        "zalgorithm",
        r#"fn main() {
            proconio::input!(s: String);
            let h = polyroll::RollingHash::new(&s);
            let z = |i| h.slice(..).lcp(h.slice(i..s.len() - 1)).to_string();
            println!("{}", (0..s.len()).map(z).collect::<Vec<_>>().join(" "));
        }"#,
    );
    let run = desk
        .run("z.rs --data data --time-limit 100")
        .judges("case_0=WA case_1=WA");
    assert_eq!(
        kinds(&run),
        [(Data::Official, false), (Data::Generated, true)]
    );
    assert_eq!(run.results[1].verdict, Verdict::WrongAnswer);
    run.replay(&desk).exits(1).prints("official");
}

#[test]
fn a_problem_of_ours_falls_back_to_generated_cases_and_says_so() {
    let desk = Desk::new();
    desk.problem("data/sample/other", &[("", "")]);
    desk.solution("other.rs", "other", "fn main() {}");
    desk.solution("z.rs", "zalgorithm", "fn main() {}");
    // One small case is enough to see where it came from.
    let args = "z.rs other.rs --data data --case case_0 --case collide_thue_morse";
    let run = desk.run(args).exits(1);
    assert_eq!(
        kinds(&run),
        [(Data::Generated, true), (Data::Official, false)]
    );
    run.replay(&desk).exits(1).prints("generated");

    desk.write("z.rs", desk.read("z.rs").replace("{}", "{ ) }"));
    let run = desk
        .run("z.rs other.rs --data data")
        .prints("not in the data");
    assert_eq!(kinds(&run)[0], (Data::Generated, false));
    desk.write("data/string/zalgorithm/info.toml", "timelimit = 5.0");
    let run = desk
        .run("z.rs --data data")
        .prints("not prepared in the data");
    assert_eq!(kinds(&run)[0], (Data::Generated, false));
}

#[test]
fn the_flag_comes_before_the_variable_and_that_before_another_tools_copy() {
    let desk = Desk::new();
    desk.solution("actor.rs", "other", ACTOR);
    desk.run("actor.rs")
        .refuses("needs --data DIR or --cases DIR");
    let case = ("say 1", "1");
    if cfg!(target_os = "linux") {
        desk.problem(
            "home-cache/online-judge-tools/library-checker-problems/a/other",
            &[case],
        );
        desk.run("actor.rs").judges("case_0=AC");
    }
    desk.problem("variable/a/other", &[case; 2]);
    desk.problem("flag/a/other", &[case; 3]);
    let run = |args| desk.report(desk.command(args).env("POLYROLL_DATA", "variable"));
    run("actor.rs").judges("case_0=AC case_1=AC");
    run("actor.rs --data flag").judges("case_0=AC case_1=AC case_2=AC");
    run("zalgorithm").refuses("none of the selected problems");
}

#[test]
fn the_time_limit_and_the_checker_come_from_the_checkout() {
    let desk = Desk::new();
    desk.solution("actor.rs", "other", ACTOR);
    desk.problem("data/a/other", &[("sleep 500\nsay 1", "2")]);
    #[cfg(unix)]
    {
        desk.write("data/a/other/checker.cpp", "");
        desk.run("actor.rs --data data")
            .judges("case_0=WA")
            .complains("is not compiled");
        desk.script("data/a/other/checker", "exit 0");
        desk.run("actor.rs --data data").judges("case_0=AC");
        assert_eq!(fs::read_dir(desk.path("data/a/other")).unwrap().count(), 6);
    }
    desk.write("data/a/other/info.toml", "\u{feff}timelimit = 0.1\r\n");
    desk.run("actor.rs --data data").judges("case_0=TLE");
}

#[test]
fn the_built_in_checker_accepts_another_right_answer() {
    let desk = Desk::new();
    let problem = "longest_common_substring";
    desk.solution("a.rs", problem, r#"fn main() { println!("1 2 0 1"); }"#);
    let cases = [("ab\nba\n", "0 1 1 2\n"), ("ab\nab\n", "0 2 0 2\n")];
    desk.problem(&format!("data/string/{problem}"), &cases);
    let run = desk.run("a.rs --data data").judges("case_0=AC case_1=WA");
    assert_eq!(
        kinds(&run),
        [(Data::Official, false)],
        "it does not use polyroll"
    );
    desk.run("a.rs --cases data").judges("case_0=AC case_1=WA");
    desk.run(&format!("a.rs --data data/string/{problem}/in/.."))
        .judges("case_0=AC case_1=WA");
}

#[test]
fn damaged_data_is_never_a_pass() {
    let damages = [
        ("in/case_1.in", None, "only 1 of the 2 cases"),
        ("out/case_0.out", None, "case_0.out is missing"),
        (
            "in/case_0.in",
            Some("abaa\n"),
            "case_0.in does not match its checksum",
        ),
        ("out/case_1.out", Some("3 2 1\r\n"), "line endings"),
        ("hash.json", None, "hash.json"),
        ("hash.json", Some("{"), "hash.json"),
        ("hash.json", Some("{}"), "lists no cases"),
        ("hash.json", Some(r#"{"../a.in": ""}"#), "which is no case"),
        ("hash.json", Some(r#"{"case_0.out": ""}"#), "no checksum"),
        ("info.toml", None, "info.toml"),
        ("info.toml", Some("title = 'A'"), "timelimit"),
        ("info.toml", Some("timelimit = -1"), "must be positive"),
    ];
    for (file, content, cause) in damages {
        let desk = Desk::new();
        desk.problem("data/string/zalgorithm", &Z_CASES);
        let file = format!("data/string/zalgorithm/{file}");
        match content {
            Some(content) => desk.write(&file, content),
            None => fs::remove_file(desk.path(&file)).unwrap(),
        }
        desk.run("zalgorithm --data data").refuses(cause);
    }
}

#[test]
fn data_without_the_problem_is_never_a_pass() {
    let desk = Desk::new();
    desk.run("--data data").refuses("cannot read");
    desk.write("data/README.md", "");
    desk.run("--data data")
        .refuses("none of the selected problems");
    desk.write("data/graph/shortest_path/info.toml", "timelimit = 5.0");
    desk.run("zalgorithm --data data")
        .refuses("none of the selected problems");
    desk.solution("a.rs", "shortest_path", "fn main() {}");
    desk.run("a.rs --data data").refuses("none are prepared");
    desk.solution("a.rs", "shortest_paht", "fn main() {}");
    desk.run("a.rs --data data")
        .refuses("did you mean `shortest_path`?");
}

#[test]
fn cases_that_no_checksum_covers_are_not_passed_over_in_silence() {
    let desk = Desk::new();
    desk.solution("a.rs", "other", "fn main() {}");
    desk.problem("data/sample/other", &[("", "")]);
    desk.write("data/sample/other/in/stale.in", "");
    desk.run("a.rs --data data")
        .judges("case_0=AC")
        .complains("stale.in is not in hash.json");

    desk.write("data/string/zalgorithm/in/a.in", "a\n");
    desk.run("a.rs zalgorithm --data data").refuses("hash.json");
    desk.run("zalgorithm --collisions-only --data absent")
        .refuses("cannot be used with");
}
