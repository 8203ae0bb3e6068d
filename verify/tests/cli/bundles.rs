//! What is compiled, and how.

use std::collections::BTreeSet;
use std::path::Path;

use polyroll_verify::{Verdict, project_solutions};

use crate::support::Desk;

#[test]
fn every_solution_is_carried_and_is_an_example() {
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

    let manifest: toml::Table = include_str!("../../Cargo.toml").parse().unwrap();
    let examples = manifest["example"].as_array().unwrap().iter();
    let examples = examples.map(|example| example["path"].as_str().unwrap().to_owned());
    assert_eq!(
        files,
        examples.collect(),
        "list each under [[example]] in Cargo.toml"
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
