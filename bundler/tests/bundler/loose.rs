//! Files outside any Cargo project.

use std::fs;

use polyroll_bundle::{Edition, Options};

use crate::support::*;

fn read(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap_or_default()
}

#[test]
fn every_case_plain_and_minified() {
    let cases = Scratch::of_fixture("loose");
    let names = [
        "edition_2024",
        "import_forms",
        "lcp_only",
        "own_names",
        "paths_in_macros",
        "proconio_attributes",
        "saved_on_windows",
    ];
    for name in names {
        for minify in [false, true] {
            let mut options = unchecked();
            options.minify = minify;
            let bundle = cases.bundle(&format!("{name}.rs"), &options).unwrap();
            assert_eq!(
                run(&bundle, &read(&format!("loose/{name}.in"))),
                cases.read(&format!("{name}.out")),
                "{name}"
            );
            assert_eq!(bundle.warnings, [""; 0]);
        }
    }
}

#[test]
fn design_examples_in_both_editions() {
    for name in ["design_example.rs", "design_example_beyond_strings.rs"] {
        for edition in [Edition::E2021, Edition::E2024] {
            let mut options = Options::default();
            options.edition = Some(edition);
            let bundle = bundle_text(&read(name), &options).unwrap();
            assert_lacks(&bundle.warnings.concat(), &["prun", "not checked"]);
            assert_eq!(run(&bundle, ""), "passed\n");
        }
    }
}

#[test]
fn lcp_only_is_small() {
    let bundle = bundle_text(&read("loose/lcp_only.rs"), &unchecked()).unwrap();
    assert!(bundle.modules.contains(&"lcp".to_owned()));
    assert_lacks(&bundle.modules.join(" "), &["fixed", "double_mod", "rope"]);
    assert_lacks(&bundle.text, &["///", "#[test]", "avx2"]);
    assert!(bundle.text.len() <= 12_500, "{} bytes", bundle.text.len());
}

#[test]
fn the_solution_comes_first_as_typed() {
    let text = "#!/usr/bin/env run-it\n//! Notes.\nuse polyroll::RollingHash;   // why\n\n\n#[cfg(feature = \"local\")]\nfn debug() {}\n\
                fn main() {\n\tproconio::input! { s: String }\n  RollingHash::new( &s ) ;/* é */\n}\n#[cfg(test)]\nmod tests;\n";
    for minify in [false, true] {
        let mut options = unchecked();
        options.minify = minify;
        assert!(bundle_text(text, &options).unwrap().text.starts_with(text));
    }
    assert_eq!(
        bundle_text("fn main() {} // end", &unchecked())
            .unwrap()
            .text,
        "fn main() {} // end\n"
    );
}

#[test]
fn the_same_input_gives_the_same_bytes_from_any_folder() {
    let [first, second] = [(); 2].map(|()| {
        let dir = Scratch::of_fixture("loose");
        succeed(&mut dir.command(&["proconio_attributes.rs", "--no-check"])).stdout
    });
    assert!(first == second);
}

#[test]
fn a_file_in_a_project_that_is_no_target_is_loose() {
    let project = Scratch::new(&[
        (
            "Cargo.toml",
            &manifest("2021", "missing = { path = 'nowhere' }"),
        ),
        ("src/main.rs", "fn main() {}"),
        ("notes/a.rs", "fn main() { polyroll::Digest::of(\"a\"); }"),
    ]);
    assert_eq!(
        project.bundle("notes/a.rs", &unchecked()).unwrap().edition,
        Edition::E2024
    );
    assert!(!project.path("Cargo.lock").exists());
}

#[test]
fn proconio_comes_from_cargo_home() {
    let package = "home/registry/src/any/proconio-0.5.9";
    let dir = Scratch::new(&[
        ("a.rs", "fn main() { proconio::marker(); }"),
        (
            &format!("{package}/Cargo.toml"),
            "[package]\nversion = '0.5.9'\nlicense = 'MIT'",
        ),
        (&format!("{package}/src/lib.rs"), "pub fn marker() {}"),
        (&format!("{package}/.cargo-ok"), ""),
    ]);
    let output = succeed(
        dir.command(&["a.rs", "--no-check"])
            .env("CARGO_HOME", dir.path("home")),
    );
    assert_has(&stdout(&output), &["// proconio 0.5.9, licence: MIT"]);
}

#[test]
fn a_path_dependency_on_polyroll_gives_the_same_bundle() {
    let library = fixture("../../../library");
    let project = Scratch::new(&[(
        "Cargo.toml",
        &manifest(
            "2024",
            &format!("polyroll = {{ path = '{}' }}", library.display()),
        ),
    )]);
    project.write("src/main.rs", read("design_example.rs"));
    let (from_project, loose) = (
        project.bundle("src/main.rs", &unchecked()).unwrap(),
        bundle_text(&read("design_example.rs"), &unchecked()).unwrap(),
    );
    assert_eq!(
        (from_project.text, from_project.modules),
        (loose.text, loose.modules)
    );
}

#[test]
fn a_package_library_may_use_modules_that_the_solution_does_not_name() {
    let library = fixture("../../../library");
    let dependency = format!("polyroll = {{ path = '{}' }}", library.display());
    let manifest = manifest("2024", &dependency) + "\n[lib]\nname = 'kit'\n";
    let project = Scratch::new(&[("Cargo.toml", &manifest)]);
    let kit = r#"pub fn count() -> usize { polyroll::Palindromes::new("abba").longest().len() }"#;
    project.write("src/lib.rs", kit);
    project.write("src/main.rs", r#"fn main() { print!("{}", kit::count()) }"#);
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_eq!(run(&bundle, ""), "4");
}

#[test]
fn a_macro_may_name_a_readable_struct_and_its_fields() {
    let text = r#"use proconio::{derive_readable, input, marker::Usize1};
    macro_rules! record { ($name:ident, $field:ident) => { #[derive_readable] struct $name { $field: Usize1 } } }
    record!(Edge, to);
    fn main() { input! { edge: Edge } print!("{}", edge.to); }"#;
    assert_eq!(run(&bundle_text(text, &unchecked()).unwrap(), "3"), "2");
}

#[test]
fn the_judges_fastout_in_a_macro_may_precede_its_parameters() {
    let text = r#"macro_rules! entry {
        ($(#[$m:meta])* $v:vis $name:ident) => {
            #[proconio::fastout] $(#[$m])* $v fn $name() { print!("1"); }
        };
    }
    entry!(#[inline] pub main);"#;
    let mut on_atcoder = checked_for("atcoder");
    on_atcoder.check = false;
    assert_has(
        &bundle_text(text, &on_atcoder).unwrap().text,
        &["#[proconio::fastout]"],
    );
}

#[test]
fn extern_crate_takes_a_raw_name() {
    let text = r#"extern crate r#polyroll;
    fn main() { print!("{}", polyroll::RollingHash::new("ab").len()); }"#;
    assert_eq!(run(&bundle_text(text, &unchecked()).unwrap(), ""), "2");
}
