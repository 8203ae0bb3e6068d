//! The random schemes withstand the prepared collisions, whatever the key.
//!
//! Each bundle is compiled once and run directly, since a hundred runs of the verifier would
//! bundle it a hundred times.

use std::fs::{self, File};
use std::process::Command;

use polyroll_bundle::{Input, Options, bundle};
use tempfile::TempDir;

/// A compiled bundle.
struct Program(TempDir);

impl Program {
    fn new(source: &str) -> Self {
        let input = Input::Text {
            name: "main.rs".into(),
            text: source.into(),
        };
        let mut options = Options::default();
        options.check = false;
        let bundle = bundle(&input, &options).unwrap();

        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("main.rs"), bundle.standalone().unwrap()).unwrap();
        let mut rustc = Command::new("rustc");
        rustc.args(["--edition", "2024", "-C", "opt-level=3", "main.rs"]);
        assert!(rustc.current_dir(&folder).status().unwrap().success());
        Self(folder)
    }

    fn run(&self, input: &str, seed: Option<u64>) -> String {
        let input_path = self.0.path().join("input");
        fs::write(&input_path, input).unwrap();
        let output = Command::new(self.0.path().join("main"))
            .env_remove("POLYROLL_SEED")
            .envs(seed.map(|seed| ("POLYROLL_SEED", seed.to_string())))
            .stdin(File::open(input_path).unwrap())
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }
}

/// For problems whose answer is one line.
fn passes_under_100_keys(problem: &str, solution: &str) {
    let program = Program::new(solution);
    let cases = Vec::from_iter(crate::problems::find(problem).unwrap().cases(true));
    assert!(!cases.is_empty());
    for case in cases {
        let [input, answer] = case.generate();
        for seed in 0..100 {
            let is_right = program.run(&input, Some(seed)).trim() == answer.trim();
            assert!(is_right, "{} with POLYROLL_SEED={seed}", case.name);
        }
    }
}

#[test]
fn mersenne61_passes_under_100_keys() {
    passes_under_100_keys("zalgorithm", include_str!("../solutions/zalgorithm.rs"));
}

#[test]
fn double_mod_passes_under_100_keys() {
    let solution = include_str!("../solutions/zalgorithm_double_mod.rs");
    passes_under_100_keys("zalgorithm", solution);
}

#[test]
fn mersenne61x2_passes_under_100_keys() {
    let solution = include_str!("../solutions/distinct_sequences.rs");
    passes_under_100_keys("distinct_sequences", solution);
}

#[test]
fn a_bundle_has_a_new_key_unless_the_seed_repeats() {
    let program = Program::new(
        r#"use polyroll::{Digest, DoubleMod, Mersenne61x2};

        fn main() {
            println!("{}", Digest::of("text").value());
            println!("{}", Digest::with_scheme("text", DoubleMod).value());
            println!("{}", Digest::with_scheme("text", Mersenne61x2).value());
        }"#,
    );
    let seeds = [None, None].into_iter().chain((0..100).map(Some));
    let outputs: Vec<_> = seeds.map(|seed| program.run("", seed)).collect();
    let values = std::collections::BTreeSet::from_iter(outputs.iter().flat_map(|o| o.lines()));
    assert_eq!(values.len(), 3 * outputs.len());
    assert_eq!(program.run("", Some(0)), outputs[2]);
}
