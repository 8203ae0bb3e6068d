//! Programs print the same when cargo builds them and when rustc builds their bundle.

use std::fs;
use std::path::Path;

use polyroll_bundle::{Bundle, Edition, Input, bundle};

use crate::support::*;

/// Each program as it is by default, and minified for 2024. Returns the default bundles.
fn compare(project: &Scratch, built: &Path, names: &[&str]) -> Vec<Bundle> {
    let compare_one = |name: &&str| {
        let input = fs::read_to_string(
            project.path(&format!("{}.in", name.trim_end_matches(char::is_numeric))),
        );
        let input = input.unwrap_or_default();
        let expected = execute(&built.join(name), &input);
        assert!(!expected.is_empty());
        let source = Input::Bin {
            name: name.to_string(),
            dir: project.path(""),
        };
        let mut options = unchecked();
        let plain = bundle(&source, &options).unwrap();
        (options.minify, options.edition) = (true, Some(Edition::E2024));
        for bundle in [&plain, &bundle(&source, &options).unwrap()] {
            assert_eq!(run(bundle, &input), expected, "{name}");
            assert!(
                bundle
                    .warnings
                    .iter()
                    .all(|warning| warning.contains("64 KB")),
                "{:?}",
                bundle.warnings
            );
        }
        plain
    };
    names.iter().map(compare_one).collect()
}

#[test]
fn three_versions_of_proconio() {
    let project = Scratch::of_fixture("published");
    let names = [
        "input4", "input5", "input6", "fastout4", "fastout5", "fastout6", "runtime5", "runtime6",
    ];
    let bundles = compare(&project, &project.cargo_build(), &names);
    assert_has(
        &bundles[0].text,
        &["// proconio 0.4.5 by statiolake <statiolake@gmail.com>, licence: MIT OR Apache-2.0\n"],
    );
    assert_lacks(&bundles[0].text, &[".cargo", "registry"]);
}

#[test]
fn ac_library_itertools_and_rustc_hash() {
    let project = Scratch::of_fixture("published");
    compare(
        &project,
        &project.cargo_build(),
        &["acl", "iterators", "hashing"],
    );
}

#[test]
fn awkward_crates() {
    let project = Scratch::of_fixture("awkward");
    let bundles = compare(
        &project,
        &project.cargo_build(),
        &["files", "editions", "unnamed", "macro_use", "clashes"],
    );
    for bundle in &bundles {
        assert_lacks(
            &bundle.text,
            &[
                "never_used",
                "NeverNamed",
                "only_for_twice",
                "fn never_called",
            ],
        );
        assert_lacks(&bundle.text, &[project.path("").to_str().unwrap()]);
    }
    assert_has(
        &bundles[1].text,
        &[
            "// shared 1.0.0 by The shared authors, licence: MIT",
            "// shared 2.0.0",
        ],
    );
}

#[test]
fn every_example_of_ac_library() {
    let project = Scratch::new(&[(
        "Cargo.toml",
        &manifest(
            "2021",
            "ac-library-rs = '=0.2.0'\nproconio = { version = '0.5', features = ['derive'] }\nproconio-derive = '0.2'",
        ),
    )]);
    project.write("src/main.rs", "fn main() { ac_library::Dsu::new(1); }");
    let inputs = project.bundle("src/main.rs", &unchecked()).unwrap().inputs;
    let library = inputs.iter().find(|path| path.ends_with("dsu.rs")).unwrap();
    let examples: Vec<_> = fs::read_dir(library.parent().unwrap().with_file_name("examples"))
        .unwrap()
        .collect();
    assert_eq!(examples.len(), 8);
    for example in examples {
        project.write("src/main.rs", fs::read(example.unwrap().path()).unwrap());
        let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
        type_check(&bundle.text, bundle.edition, &[]);
    }
}

#[test]
fn dsu_is_small() {
    let project = Scratch::of_fixture("dsu");
    let mut options = unchecked();
    options.minify = true;
    let bundle = project.bundle("src/main.rs", &options).unwrap();
    assert_eq!(
        run(&bundle, &project.read("dsu.in")),
        project.read("dsu.out")
    );
    assert!(bundle.text.len() <= 12_000, "{} bytes", bundle.text.len());
    assert_eq!(bundle.edition, Edition::E2021);
}

#[test]
fn git_dependency() {
    let project = Scratch::with_dependency(
        "2021",
        "pub fn answer() -> u8 { 42 }",
        "fn main() { print!(\"{}\", dep::answer()); }",
    );
    let git = |arguments: &[&str]| {
        std::process::Command::new("git")
            .current_dir(project.path("dep"))
            .args(arguments)
            .output()
    };
    if git(&["init"]).is_err() {
        return eprintln!("skipped: git is not installed");
    }
    git(&["add", "."]).unwrap();
    git(&[
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "commit",
        "--no-gpg-sign",
        "-m",
        "Start",
    ])
    .unwrap();
    project.write(
        "Cargo.toml",
        manifest(
            "2021",
            &format!(
                "dep = {{ git = 'file://{}' }}",
                project.path("dep").display()
            ),
        ),
    );
    let output = succeed(
        project
            .command(&["src/main.rs"])
            .env("CARGO_HOME", project.path("home")),
    );
    assert_eq!(run_text(&stdout(&output), Edition::E2021, ""), "42");
    assert_lacks(&stdout(&output), &["file://"]);
}
