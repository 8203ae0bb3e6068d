//! A contest's project on AtCoder's real crates.

use polyroll_bundle::{Judges, Options};

use crate::support::*;

const BINARIES: [&str; 7] = [
    "bigint",
    "bits",
    "memo",
    "os_rng",
    "own_trait_impl",
    "pattern",
    "pcg",
];

#[test]
fn every_bundle_builds_in_a_plain_project_with_only_the_judges_crates() {
    let contest = Scratch::of_fixture("atcoder");
    let manifest = contest.read("Cargo.toml");
    let is_needed = |line: &&str| !line.starts_with("mylib") && !line.starts_with("petgraph");
    let lines: Vec<_> = manifest.lines().filter(is_needed).collect();
    let judge = Scratch::new(&[("Cargo.toml", &lines.join("\n"))]);

    let mut options = Options::default();
    options.judge = Judges::builtin().choose(Some("atcoder")).unwrap();
    for name in BINARIES {
        let path = format!("src/bin/{name}.rs");
        let bundle = contest.bundle(&path, &options).unwrap();
        assert_eq!(bundle.warnings, [""; 0], "{name}");
        judge.write(&path, bundle.text);
    }
    let programs = judge.cargo_build();
    for name in BINARIES {
        assert_eq!(execute(&programs.join(name), ""), "1\n", "{name}");
    }
}

#[test]
fn a_loose_file_gets_them_inlined_where_the_judge_has_none() {
    let text = r#"#[macro_use] extern crate maplit;
    use ac_library::Dsu;
    mod counter { pub fn one() -> usize { 1 } }
    fn main() { print!("{}", Dsu::new(2).size(0) + hashset![7].len() + counter::one()); }"#;
    let mut options = unchecked();
    for judge in ["none", "codeforces"] {
        options.judge = Judges::builtin().choose(Some(judge)).unwrap();
        let bundle = bundle_text(text, &options).unwrap();
        assert_has(&bundle.text, &["// ac-library-rs 0.2.0", "// maplit 1.0.2"]);
        assert_eq!(run(&bundle, ""), "3");
    }
    options.judge = Judges::builtin().choose(Some("atcoder")).unwrap();
    let bundle = bundle_text(text, &options).unwrap();
    assert_eq!(bundle.text.trim_end(), text);
    assert_eq!(
        run_text(bundle.standalone().unwrap(), bundle.edition, ""),
        "3"
    );
}
