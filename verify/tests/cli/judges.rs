//! What a judge would refuse or judge otherwise: the rows of `fixtures/verdicts/checks.tsv`, each a
//! folder and a shell command that must succeed in it, and the warnings in more detail.

use std::env;
use std::path::Path;

use crate::support::{Desk, ON_CASES, Run};

const TABLE: &str = include_str!("../fixtures/verdicts/checks.tsv");

fn rows() -> impl Iterator<Item = (&'static str, &'static str)> {
    let cells = |line: &'static str| line.split_once('\t').unwrap();
    TABLE.lines().skip(1).map(cells)
}

fn desk_of(folder: &str) -> Desk {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/verdicts");
    let desk = Desk::new();
    std::fs::remove_file(desk.path("actor.rs")).unwrap();
    // `cp` keeps a script executable.
    let contents = fixtures.join(folder).join(".");
    Run::of(desk.program("cp").arg("-R").arg(contents).arg(".")).exits(0);
    desk
}

fn check(name: &str) {
    let (folder, command) = rows().find(|row| row.0 == name).unwrap();
    let desk = desk_of(folder);
    let tools = Path::new(env!("CARGO_BIN_EXE_polyroll-verify")).with_file_name("");
    // This package has no `polyroll-bundle`, so the verifier shows the bundler's errors and warnings.
    desk.case("any", "", "");
    desk.script("accepts", "true");
    let bundles = "polyroll-verify --cases cases --checker accepts --time-limit 100";
    let command = &command.replace("polyroll-bundle", bundles);
    let path = format!("{}:{}", tools.display(), env::var("PATH").unwrap());
    Run::of(desk.program("sh").args(["-c", command]).env("PATH", path)).exits(0);
}

macro_rules! checks {
    ($($(#[$only:meta])? $name:ident)*) => {
        $($(#[$only])? #[test] fn $name() { check(stringify!($name)) })*

        #[test]
        fn every_row_is_a_test() {
            assert!(rows().map(|row| row.0).eq([$(stringify!($name)),*]));
        }
    };
}

checks! {
    nightly_feature unix_on_codeforces codeforces_crlf #[cfg(target_os = "linux")] codeforces_memory
    large_source library_too_new interactor_rejects_first interactor_start_is_charged first_run_tle
    checker_cwd stress_case_forgotten no_break_space_in_answer unknown_comment_key kattis_cpp20
    kattis_kpp testlib_points utf32_source
}

/// What follows the verdict on a terminal, where both streams are one.
#[track_caller]
fn after_the_verdict(desk: &Desk, args: &str) -> String {
    let line = format!("exec \"$0\" {args} --time-limit 100 2>&1");
    let verifier = env!("CARGO_BIN_EXE_polyroll-verify");
    let run = Run::of(desk.program("sh").args(["-c", &line, verifier])).exits(0);
    let (before, after) = run.stdout.split_once("All accepted").unwrap();
    assert!(!before.contains("warning"), "{before}");
    after.to_owned()
}

/// The warning follows the verdict, in a first run and in one that is answered from the cache.
#[track_caller]
fn warns(desk: &Desk, args: &str, warning: &str) {
    for _ in 0..2 {
        let after = after_the_verdict(desk, args);
        assert!(after.contains(warning), "no {warning:?} in {after}");
    }
    assert!(desk.run(&format!("{args} --time-limit 100")).was_cached());
}

#[track_caller]
fn is_silent(desk: &Desk, args: &str) {
    let after = after_the_verdict(desk, args);
    assert!(!after.contains("warning"), "{after}");
}

#[test]
fn crlf_matters_only_where_the_judge_has_it_and_the_solution_minds() {
    let desk = desk_of("codeforces_crlf");
    let args = "a.rs --cases k --judge codeforces";
    warns(&desk, args, "case 1 gets WA when its input has CRLF");
    is_silent(&desk, "a.rs --cases k --judge library-checker");
    let source = desk.read("a.rs");
    desk.write(
        "a.rs",
        source.replace("line.pop();", "let line = line.trim();"),
    );
    is_silent(&desk, args);

    let reads = r#"std::fs::read_to_string("a.in").unwrap()"#;
    let parses = r#".trim_end_matches('\n').parse::<u8>().unwrap()"#;
    desk.write("a.rs", format!("fn main() {{ {reads}{parses}; }}"));
    desk.case("seven", "7\n", "");
    let args = "a.rs --cases cases --judge codeforces --input-file a.in";
    warns(&desk, args, "case seven gets RE when");
}

#[test]
fn a_zipped_package_is_found_under_the_solutions_name() {
    let desk = desk_of("kattis_kpp");
    desk.write(
        "testcases/a.kpp",
        std::fs::read(desk.path("sum.kpp")).unwrap(),
    );
    desk.run("a.rs --time-limit 100")
        .exits(0)
        .prints("testcases/a.kpp");
}

#[cfg(target_os = "linux")]
#[test]
fn reserved_memory_counts_on_the_heap_and_in_statics_but_not_in_a_threads_stack() {
    let desk = Desk::new();
    desk.write(
        "a.rs",
        r#"fn main() {
            proconio::input!(stack: usize, heap: usize);
            let work = move || drop(std::hint::black_box(vec![0_u8; heap << 20]));
            let thread = std::thread::Builder::new().stack_size(stack << 20);
            thread.spawn(work).unwrap().join().unwrap();
        }"#,
    );
    let args = "a.rs --cases cases --judge codeforces --memory-limit 256";
    for (input, is_over) in [
        ("1 200", false),
        ("1 300", true),
        ("200 200", false),
        ("1024 200", false),
        ("256 400", true),
    ] {
        desk.case("a", input, "");
        match is_over {
            true => warns(&desk, args, "reserves more than the limit of 256 MiB"),
            false => is_silent(&desk, args),
        }
    }
    is_silent(&desk, &args.replace("codeforces", "library-checker"));
    let table = "static mut T: [u8; 300 << 20] = [0; 300 << 20];";
    let main = "fn main() { std::hint::black_box(&raw mut T); }";
    desk.write("a.rs", format!("{table}\n{main}"));
    warns(&desk, args, "reserves more");
}

#[test]
fn a_compilation_near_the_judges_limit() {
    let desk = Desk::new();
    desk.write("a.rs", "fn main() {}");
    desk.case("a", "", "");
    let judges = "[judges.hasty]\ncompile-seconds = 0.01\n[judges.patient]\ncompile-seconds = 900";
    desk.write("polyroll.toml", format!("version = 1\n{judges}"));
    let warning = "hasty stops the compiler after 0.01 s";
    warns(&desk, "a.rs --cases cases --judge hasty", warning);
    is_silent(&desk, "a.rs --cases cases --judge patient");
}

#[test]
fn code_that_is_newer_than_the_judges_rust() {
    let desk = Desk::new();
    desk.write(
        "a.rs",
        "fn main() {\n    assert!(8_u32.is_multiple_of(4));\n}",
    );
    desk.case("a", "", "");
    warns(&desk, "a.rs --cases cases --judge kattis", "a.rs:2");
    is_silent(&desk, "a.rs --cases cases --judge codeforces");
}

#[test]
fn a_certain_failure_is_a_compile_error() {
    let desk = desk_of("unix_on_codeforces");
    let run = desk.run("a.rs --cases k --judge codeforces").exits(1);
    run.prints("CE: a.rs").prints("std::os::unix");
    let desk = desk_of("nightly_feature");
    let mut nightly = desk.command("a.rs --cases k --judge codeforces");
    let run = desk.report(nightly.env("RUSTC_BOOTSTRAP", "1")).exits(1);
    run.prints("CE: a.rs").prints("feature");
}

#[cfg(target_os = "linux")]
#[test]
fn rustcs_warnings_are_about_the_users_files_alone() {
    let desk = Desk::new();
    desk.case("a", "", "");
    let hashes = r#"polyroll::Digest::of("a")"#;
    let main = format!("mod part;\nfn main() {{\nlet idle = {hashes};\npart::f() }}");
    desk.write("a.rs", main);
    desk.write("part.rs", "pub fn f() {}");
    // Only `--watch` and `contest` show them. The second round is answered from the cache.
    for _ in 0..2 {
        let command = desk.command("a.rs --cases cases --time-limit 100 --watch");
        let mut watch = crate::contest::Session::start(&desk, command, "watching");
        let said = watch.says(&["a.rs:3:5: unused variable: `idle`"]);
        assert_eq!(said.matches(".rs:").count(), 1, "{said}");
    }
}

#[test]
fn a_score_is_neither_a_pass_nor_a_broken_checker() {
    let run = desk_of("testlib_points").run("a.rs --cases k --checker points");
    run.exits(2)
        .prints("Not judged: a.rs on case 1")
        .prints("gave a score: points 1.0");
}

#[test]
fn a_memory_limit_below_an_empty_programs() {
    let desk = Desk::new();
    desk.case("a", "hold 40", "");
    let hint = "even an empty program";
    let run = |limit| {
        desk.run(&format!("{ON_CASES} --memory-limit {limit}"))
            .judges("a=MLE")
    };
    run(1).prints(hint);
    assert!(!run(30).stdout.contains(hint));
}

#[test]
fn debug_passes_no_flag_that_an_old_rustc_lacks_and_keeps_the_debug_files() {
    let desk = Desk::new();
    desk.write("a.rs", "fn main() {}");
    desk.case("a", "", "");
    desk.script(
        "old",
        r#"[ "$1" = -vV ] && { rustc -vV | sed 's/^release: .*/release: 1.75.0/'; exit; }
           case "$*" in
               *collapse-macro*) exit 1;;
               *line-tables*) for last; do :; done; touch "$last.pdb"; mkdir "$last.dSYM";;
           esac
           exec rustc "$@""#,
    );
    let mut command = desk.command("a.rs --cases cases --time-limit 100 --debug");
    desk.report(command.env("RUSTC", desk.path("old")))
        .judges("a=AC");
    let mut programs = desk.path("cache/verify-v1/programs").read_dir().unwrap();
    let folder = programs.next().unwrap().unwrap().path();
    assert!(folder.join("main.pdb").is_file() && folder.join("main.dSYM").is_dir());
}
