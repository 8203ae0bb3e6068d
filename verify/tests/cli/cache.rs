//! What runs again, and what does not.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use crate::support::{ACTOR, Desk, ON_CASES, Run, manifest};

#[test]
fn a_change_of_flag_case_or_solution_runs_it_again() {
    let desk = Desk::new();
    desk.case("a", "log @/runs\nsay 1", "1");
    let runs_again = |flags: &str| {
        let runs = || fs::read(desk.path("runs")).unwrap_or_default().len();
        let before = runs();
        let cached = desk
            .run(&format!("actor.rs --cases cases {flags}"))
            .was_cached();
        assert_eq!(runs() == before, cached, "{flags}");
        !cached
    };
    for flags in [
        "--time-limit 100",
        "--time-limit 99",
        "--time-limit 100 --memory-limit 500",
        "--time-limit 100 --tolerance 0.1",
        "--time-limit 100 --judge atcoder",
    ] {
        assert!(runs_again(flags) && !runs_again(flags), "{flags}");
    }
    let flags = "--time-limit 100";
    desk.case("a", "log @/runs\nsay 1", "1");
    desk.write("actor.rs", ACTOR);
    assert!(
        !runs_again("--time-limit 100 -j 1"),
        "only time stamps changed"
    );
    desk.case("a", "log @/runs\nsay 1 ", "1");
    assert!(runs_again(flags), "the input changed");
    desk.case("a", "log @/runs\nsay 1 ", "1 ");
    assert!(runs_again(flags), "the answer changed");
    desk.case("b", "", "");
    assert!(runs_again(flags), "a case was added");
    desk.write("actor.rs", ACTOR.replace("cannot", "will not"));
    assert!(runs_again(flags), "the solution changed");

    let with_seed = |seed| desk.report(desk.command(ON_CASES).env("POLYROLL_SEED", seed));
    assert!(!with_seed("1").was_cached() && with_seed("1").was_cached());
    assert!(!with_seed("2").was_cached());
}

#[cfg(unix)]
#[test]
fn a_change_of_checker_or_compiler_runs_it_again() {
    let desk = Desk::new();
    desk.write("empty.rs", "fn main() {}");
    desk.case("a", "", "");
    let args = "empty.rs --cases cases --time-limit 100 --checker check";
    desk.script("check", "exit 0");
    assert!(!desk.run(args).was_cached() && desk.run(args).was_cached());

    desk.script("newer", r#"[ "$1" = -vV ] && echo newer; exec rustc "$@""#);
    let newer = desk.report(desk.command(args).env("RUSTC", desk.path("newer")));
    assert!(!newer.was_cached());

    desk.script("check", "exit 1");
    desk.run(args).judges("a=WA");
}

#[test]
fn failures_are_not_cached_and_force_retracts_a_pass() {
    let desk = Desk::new();
    desk.case("a", "exit-if @/broken", "");
    desk.run(ON_CASES).judges("a=AC");
    desk.write("broken", "");
    assert!(desk.run(ON_CASES).was_cached());
    desk.run(&format!("{ON_CASES} --force")).judges("a=RE");
    desk.run(ON_CASES).judges("a=RE");
    fs::remove_file(desk.path("broken")).unwrap();
    assert!(!desk.run(ON_CASES).was_cached());
}

#[test]
fn only_an_edit_that_reaches_the_bundle_runs_it_again() {
    let desk = Desk::new();
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).join("../library/src");
    for (name, _) in polyroll::__SOURCES {
        let text = fs::read(library.join(name)).unwrap();
        desk.write(&format!("library/src/{name}"), text);
    }
    desk.write("library/Cargo.toml", manifest("polyroll"));
    desk.write(
        "Cargo.toml",
        manifest("contest") + "[dependencies]\npolyroll.path = 'library'\n",
    );
    desk.write(
        "src/main.rs",
        r#"fn main() {
            let s = polyroll::RollingHash::new("abab");
            println!("{}", s.slice(0..).lcp(s.slice(2..)));
        }"#,
    );
    desk.case("a", "", "2");
    let is_cached_after_editing = |file: &str| {
        let file = format!("library/src/{file}");
        let text = desk.read(&file);
        let mut edited = String::new();
        for line in text.lines() {
            let opens_function = line.trim().starts_with("pub fn ") && line.ends_with('{');
            edited += &format!(
                "{line}{}\n",
                if opens_function { " let _ = 7;" } else { "" }
            );
        }
        assert_ne!(edited, text);
        desk.write(&file, edited);
        desk.run("--bin contest --cases cases --time-limit 100")
            .was_cached()
    };
    desk.run("--bin contest --cases cases --time-limit 100")
        .judges("a=AC");
    assert!(is_cached_after_editing("tree.rs"));
    assert!(!is_cached_after_editing("lcp.rs"));
}

#[test]
fn runs_at_once_share_the_cache() {
    let desk = Desk::new();
    (0..5).for_each(|name| desk.case(&name.to_string(), "sleep 50\nsay 1", "1"));
    let start = |_| {
        let mut command = desk.command(&format!("{ON_CASES} --json report.json"));
        command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    for verifier in [0; 3].map(start) {
        Run::from(verifier.wait_with_output().unwrap()).exits(0);
    }
    polyroll_verify::Report::read(desk.path("report.json")).unwrap();
    assert!(desk.run(ON_CASES).was_cached());
}

#[test]
fn a_damaged_or_unwritable_cache_costs_only_time() {
    let desk = Desk::new();
    let args = "zalgorithm_double_mod --collisions-only --time-limit 100";
    assert!(!desk.run(args).was_cached());
    for shelf in ["results", "programs", "cases"] {
        let entries = fs::read_dir(desk.path("cache/verify-v1").join(shelf)).unwrap();
        let files = entries.flat_map(|entry| fs::read_dir(entry.unwrap().path()).unwrap());
        for path in files.map(|file| file.unwrap().path()) {
            if path.extension().is_none_or(|kind| kind != "sha256") {
                fs::write(path, "{").unwrap();
            }
        }
    }
    assert!(!desk.run(args).was_cached());

    // An unchanged run needs no generated case, so it makes none.
    let cases = desk.path("cache/verify-v1/cases");
    fs::remove_dir_all(&cases).unwrap();
    assert!(desk.run(args).was_cached());
    assert_eq!(fs::read_dir(cases).unwrap().count(), 0);

    desk.case("a", "say 1", "1");
    let mut command = desk.command(ON_CASES);
    let run = desk.report(command.env("POLYROLL_CACHE", desk.path("actor.rs/cache")));
    run.judges("a=AC").complains("nothing is cached");
}

#[test]
fn a_pass_is_not_cached_if_a_case_changed_under_it() {
    let desk = Desk::new();
    desk.case("a", "log @/cases/b.out", "");
    desk.case("b", "say ran", "");
    let args = format!("{ON_CASES} -j 1");
    desk.run(&args).complains("b.out changed during the run");
    desk.case("b", "say ran", "");
    assert!(!desk.run(&args).was_cached());
}

#[test]
fn a_variable_that_the_solution_reads_runs_it_again() {
    let desk = Desk::new();
    desk.write(
        "reads.rs",
        r#"fn main() { print!("{}", option_env!("AT_HOME").is_some()); }"#,
    );
    desk.case("a", "", "true");
    let args = "reads.rs --cases cases --time-limit 100";
    let at_home = |other| desk.report(desk.command(args).env("AT_HOME", "1").env("OTHER", other));
    assert!(!at_home("1").was_cached() && at_home("2").was_cached());
    desk.run(args).judges("a=WA");
}
