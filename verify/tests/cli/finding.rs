//! Where cases are found when no flag names them.

use std::fs;

use serde_json::json;

use crate::support::{ACTOR, Desk, manifest};

impl Desk {
    fn passing_case(&self, path: &str) {
        self.write(&format!("{path}.in"), "say 1");
        self.write(&format!("{path}.out"), "1");
    }

    fn cph_problem(&self, file: &str, source: &str, answer: &str) {
        let tests = [json!({"input": "say 1", "output": answer})];
        let problem = json!({"srcPath": self.path(source), "tests": tests});
        self.write(&format!(".cph/{file}"), problem.to_string());
    }
}

#[test]
fn each_place_in_its_turn_and_the_run_says_which() {
    let desk = Desk::new();
    let takes = |place: &str, cases: &str| {
        let run = desk.run("actor.rs").judges(cases);
        let said = (run.stdout + &run.stderr).replace('\\', "/");
        assert!(said.contains(place), "no {place} in\n{said}");
    };
    desk.write("test/integration.rs", "");
    desk.cph_problem(".actor.rs_old.rs_00ff.prob", "actor.rs_old.rs", "2");
    desk.run("actor.rs").refuses("--cases");

    desk.write("brute.rs", "");
    desk.passing_case("tests/shared");
    takes("tests", "shared=AC");
    desk.passing_case("tests/actor/own");
    takes("tests/actor", "own=AC");
    desk.cph_problem(".actor.rs_00ff.prob", "moved/actor.rs", "2");
    takes(".cph/.actor.rs_00ff.prob", "1=WA");
    desk.cph_problem(".actor.rs_11ff.prob", "gone/actor.rs", "1");
    desk.run("actor.rs").refuses("ambiguous");
    desk.cph_problem(".actor.rs_22ff.prob", "actor.rs", "1");
    takes(".cph/.actor.rs_22ff.prob", "1=AC");
    desk.run("actor.rs --cases .cph").judges("1=AC");
    desk.write(
        "testcases/actor.yml",
        "type: Batch\ncases: [{name: suite, in: say 1, out: 1}]",
    );
    takes("testcases/actor.yml", "suite=AC");
}

#[test]
fn a_place_that_is_passed_over_is_named() {
    let desk = Desk::new();
    let names = |cases: &str, places: &str| {
        let said = desk.run("actor.rs").judges(cases).stderr.replace('\\', "/");
        assert!(said.contains(&format!("first: {places};")), "{said}");
    };
    desk.passing_case("test/one");
    assert!(!desk.run("actor.rs").stderr.contains("warning"));
    desk.passing_case("tests/two");
    names("one=AC", "tests");
    desk.cph_problem(".actor.rs_00ff.prob", "actor.rs", "1");
    names("1=AC", "test, tests");
    desk.passing_case("testcases/actor/own");
    desk.write("testcases/actor/problem.toml", "version = 1");
    names("own=AC", ".cph/.actor.rs_00ff.prob, test, tests");
    fs::remove_file(desk.path("testcases/actor/problem.toml")).unwrap();
    desk.write("testcases/actor.yml", "type: Batch");
    names("own=AC", ".cph/.actor.rs_00ff.prob, test, tests");
}

#[test]
fn another_problems_cases_are_never_taken() {
    let desk = Desk::new();
    desk.write("a.rs", ACTOR);
    let run = |cases: &[&str]| {
        let _ = fs::remove_dir_all(desk.path("test"));
        for case in cases {
            desk.passing_case(&format!("test/{case}"));
        }
        desk.run("a.rs")
    };
    run(&["1", "after_contest", "big/1"]).judges("after_contest=AC 1=AC big/1=AC");
    run(&["c1", "c2"]).judges("c1=AC c2=AC");
    run(&["a1", "b1"]).judges("a1=AC").complains("`a`: b1");
    run(&["a/1", "loose"]).judges("1=AC").complains("loose.in");
    run(&["b/1"]).refuses("named after another problem");
    run(&["knapsack/1"]).refuses("may be other problems");
    run(&["a_1", "actor_1", "b_1"])
        .judges("a_1=AC")
        .complains("actor_1, b_1");
    desk.write(
        "testcases/b.yml",
        "type: Batch\ncases: [{in: say 1, out: 1}]",
    );
    run(&[]).refuses("--cases");
    desk.write("b.rs", "");
    run(&["1"]).refuses("`b` would take the same cases");

    // Nor those of the working folder, for a file elsewhere.
    desk.write("other/a.rs", ACTOR);
    desk.passing_case("testcases/a/1");
    desk.write("Cargo.toml", manifest("contest"));
    desk.write("src/bin/a/main.rs", ACTOR);
    desk.run("other/a.rs").refuses("--cases");
    desk.run("--bin a").judges("1=AC");
}
