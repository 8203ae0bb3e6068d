//! What is compiled, and how.

use std::collections::BTreeSet;
use std::path::Path;

use polyroll_bundle::{Edition, Input, Options};
use polyroll_verify::{Verdict, project_solutions};

use crate::support::{Desk, Run, manifest, sha256};

#[test]
fn every_solution_is_carried() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let path = |name: &str| format!("solutions/{name}");
    let files = std::fs::read_dir(folder.join("solutions")).unwrap();
    let files = files.map(|file| path(file.unwrap().file_name().to_str().unwrap()));
    let files: BTreeSet<_> = files.filter(|file| file.ends_with(".rs")).collect();

    let carried = project_solutions();
    assert_eq!(
        files,
        carried
            .iter()
            .map(|solution| path(solution.name()))
            .collect()
    );
}

#[test]
fn the_flags_are_the_judges() {
    let desk = Desk::new();
    desk.write(
        "flags.rs",
        r#"fn main() {
            proconio::input!(number: u8);
            println!("{} {} {}", number + 1, cfg!(debug_assertions), cfg!(atcoder));
        }"#,
    );
    desk.case("atcoder", "255", "0 false true");
    desk.case("plain", "255", "0 false false");
    let args = "flags.rs --cases cases --time-limit 100";
    let plain = desk.run(args).judges("atcoder=WA plain=AC");
    let atcoder = desk
        .run(&format!("{args} --judge atcoder"))
        .judges("atcoder=AC plain=WA");
    let [plain, atcoder] = [plain, atcoder].map(|run| run.results[0].bundle.clone().unwrap());
    assert!(atcoder.bytes < plain.bytes, "AtCoder has proconio");
    desk.run(&format!("{args} --judge atcodr"))
        .refuses("atcodr");
}

#[test]
fn the_edition_and_the_size_limit_are_the_judges() {
    let desk = Desk::new();
    desk.case("a", "", "");
    let verdict = |args: &str| {
        let run = desk.run(&format!("{args} --cases cases --time-limit 100"));
        run.results[0].verdict
    };
    desk.write("old.rs", "fn main() { let gen = 1; let _ = gen; }");
    assert_eq!(verdict("old.rs --edition 2021"), Verdict::Accepted);
    assert_eq!(verdict("old.rs"), Verdict::CompileError);
    desk.write(
        "long.rs",
        format!("fn main() {{ let _ = {:?}; }}", "a".repeat(70_000)),
    );
    assert_eq!(verdict("long.rs --judge codeforces"), Verdict::CompileError);
}

/// Each of these compiles only after the bundler's check has changed it.
#[test]
fn the_file_judged_is_the_one_that_the_bundler_prints() {
    let desk = Desk::new();
    desk.write("dep/Cargo.toml", manifest("dep"));
    desk.write(
        "dep/src/lib.rs",
        "pub mod a { pub fn f() -> u8 { 1 } }
         pub fn wraps() -> u8 { 257 }
         #[macro_export] macro_rules! join { ($m:ident $f:ident) => { $m::$f() } }",
    );
    desk.write(
        "Cargo.toml",
        manifest("contest") + "[dependencies]\ndep.path = 'dep'\n",
    );
    desk.case("a", "", "1");
    for (name, value) in [
        ("unpruned", "{ use dep::a; dep::join!(a f) }"),
        ("lint", "dep::wraps()"),
        (
            "pattern",
            "[4, 9].iter().enumerate().max_by_key(|(_, &x)| x).unwrap().0",
        ),
    ] {
        let file = format!("src/bin/{name}.rs");
        desk.write(&file, format!(r#"fn main() {{ print!("{{}}", {value}) }}"#));
        let mut options = Options::default();
        options.edition = Some(Edition::E2024);
        let input = Input::File(desk.path(&file));
        let printed = polyroll_bundle::bundle(&input, &options).unwrap();

        let args = format!("{file} --edition 2024 --cases cases --time-limit 100");
        let run = desk.run(&args).judges("a=AC");
        let judged = run.results[0].bundle.as_ref().unwrap();
        assert_eq!(judged.sha256, sha256(&printed.text), "{name}");
        assert_eq!(run.stderr.contains("is unpruned"), !printed.pruned);
        assert!(desk.run(&args).was_cached());
    }
    let stress = "stress --bin unpruned --against src/bin/lint.rs --generator src/bin/lint.rs -n 1";
    Run::of(desk.command(stress).args(["--time-limit", "100"])).exits(0);
}

#[cfg(unix)]
#[test]
fn a_bundle_that_compiles_is_compiled_once() {
    let desk = Desk::new();
    desk.write("empty.rs", "fn main() {}");
    desk.case("a", "", "");
    desk.script("counts", r#"echo "$@" >> calls; exec rustc "$@""#);
    let mut command = desk.command("empty.rs --cases cases --time-limit 100");
    desk.report(command.env("RUSTC", desk.path("counts")))
        .judges("a=AC");
    let calls = desk.read("calls");
    assert_eq!(calls.matches("main.rs -o").count(), 1);

    // Nor is it checked again.
    let mut command = desk.command("empty.rs --cases cases --time-limit 99");
    desk.report(command.env("RUSTC", desk.path("counts")))
        .judges("a=AC");
    assert_eq!(
        desk.read("calls").matches("--edition").count(),
        calls.matches("--edition").count()
    );
}

#[cfg(unix)]
#[test]
fn a_compiler_that_can_compile_nothing_gives_no_verdict() {
    let desk = Desk::new();
    desk.write("empty.rs", "fn main() {}");
    desk.case("a", "", "");
    for flag in ["--no-such-flag", "-Clinker=absent", "-Clinker=false"] {
        let script = format!(r#"[ "$1" = -vV ] && exec rustc -vV; exec rustc {flag} "$@""#);
        desk.script("broken", &script);
        let mut command = desk.command("empty.rs --cases cases");
        desk.report(command.env("RUSTC", desk.path("broken")))
            .refuses("cannot compile even an empty program");
    }
}

#[test]
fn a_crate_that_cargo_cannot_supply_gives_no_verdict() {
    let desk = Desk::new();
    desk.case("a", "", "");
    desk.write(
        "polyroll.toml",
        "[judges.club]\ncrates.club-magic = '0.1.0'",
    );
    desk.write("a.rs", "fn main() { club_magic::solve(); }");
    let mut command = desk.command("a.rs --cases cases --judge club");
    desk.report(command.env("CARGO_NET_OFFLINE", "true"))
        .refuses("club-magic");
}

#[test]
fn a_judges_crate_is_linked_and_not_inlined() {
    let desk = Desk::new();
    desk.case("a", "", "itertools");
    desk.write(
        "a.rs",
        r#"fn main() {
            let path = std::any::type_name::<itertools::Position>();
            println!("{}", path.split("::").next().unwrap());
        }"#,
    );
    desk.run("a.rs --cases cases --time-limit 100 --judge atcoder")
        .judges("a=AC");
}

#[test]
fn examples_and_features_are_cargos() {
    let desk = Desk::new();
    desk.case("a", "", "true");
    desk.write(
        "Cargo.toml",
        manifest("contest") + "[features]\nright = []\nother = []\n",
    );
    desk.write("src/lib.rs", "");
    desk.write(
        "examples/e.rs",
        r#"fn main() { print!("{}", cfg!(feature = "right")) }"#,
    );
    desk.write("check.rs", "fn main() {}");
    let run = |flags| {
        desk.run(&format!(
            "--example e --cases cases --time-limit 100 {flags}"
        ))
    };
    run("--features right").judges("a=AC");
    run("--features other")
        .judges("a=WA")
        .prints("--example e")
        .prints("--features other");
    run("--features other --checker check.rs").judges("a=AC");
    run("--features absent").refuses("absent");
}
