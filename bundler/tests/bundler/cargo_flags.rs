//! `--example`, `--features` and `--no-default-features`.

use polyroll_bundle::{Edition, Input};

use crate::support::*;

const MAIN: &str = r#"fn main() {
    let all = [cfg!(feature = "usual"), cfg!(feature = "fast"), cfg!(feature = "wide"), dep::FAST, dep::WIDE];
    all.iter().for_each(|&on| print!("{}", u8::from(on)));
}"#;

/// Both packages are members of one workspace, and have features of the same names.
fn project(resolver: u8) -> Scratch {
    let library = r#"pub const FAST: bool = cfg!(feature = "fast"); pub const WIDE: bool = cfg!(feature = "wide");"#;
    let project = Scratch::with_dependency("2021", library, MAIN);
    let rest = "[features]\ndefault = ['usual']\nusual = []\nfast = []\nwide = ['dep/wide']\n\
                [[example]]\nname = 'demo'\nrequired-features = ['wide']";
    let manifest = project.read("Cargo.toml") + rest;
    project.write(
        "Cargo.toml",
        manifest.replace(
            "[workspace]",
            &format!("[workspace]\nresolver = '{resolver}'"),
        ),
    );
    project.write(
        "dep/Cargo.toml",
        project.read("dep/Cargo.toml") + "[features]\nfast = []\nwide = []",
    );
    project.write("examples/demo.rs", MAIN);
    project
}

#[test]
fn features_are_chosen_as_in_cargo() {
    let cases: [(&[&str], &str); 5] = [
        (&["--bin", "solution", "--features", "fast"], "11000"),
        (&["src/main.rs", "--features", "fast,wide"], "11101"),
        (&["src/main.rs", "--no-default-features"], "00000"),
        (
            &[
                "src/main.rs",
                "--no-default-features",
                "-F",
                "dep/fast wide",
            ],
            "00111",
        ),
        (&["--example", "demo"], "10101"),
    ];
    for (resolver, cases) in [(1, &cases[..1]), (2, &cases[..])] {
        let project = project(resolver);
        for (arguments, expected) in cases {
            let text = stdout(&succeed(project.command(arguments).arg("--no-check")));
            assert_eq!(
                run_text(&text, Edition::E2024, ""),
                *expected,
                "{arguments:?}"
            );
        }
    }
}

#[test]
fn a_feature_that_only_another_target_asks_for_stays_off() {
    let project = project(2);
    let dev = "\n[dev-dependencies]\ndep = { path = 'dep', features = ['fast'] }\n";
    let manifest = project.read("Cargo.toml") + dev;
    project.write(
        "Cargo.toml",
        manifest.replace("[workspace]", "[workspace]\nmembers = ['other']"),
    );
    project.write(
        "other/Cargo.toml",
        "[package]\nname = 'other'\n[dependencies]\ndep = { path = '../dep', features = ['wide'] }",
    );
    project.write("other/src/lib.rs", "");
    for (file, expected) in [("src/main.rs", "10000"), ("examples/demo.rs", "10111")] {
        let bundle = project.bundle(file, &unchecked()).unwrap();
        assert_eq!(run(&bundle, ""), expected, "{file}");
    }
}

#[test]
fn an_unknown_feature_or_example_is_wrong_usage() {
    let project = project(2);
    assert_has(
        &project.fails(&["src/main.rs", "--features", "quick"], 2),
        &["Cargo.toml", "quick"],
    );
    assert_has(
        &project.fails(&["--example", "solution"], 2),
        &["no example `solution`; it has: demo"],
    );
}

#[test]
fn a_feature_counts_in_an_attribute_that_a_macro_is_given() {
    let main = r#"macro_rules! item { ($name:ident = $value:expr, $($a:meta),*) => { $(#[$a])* const $name: u8 = $value; } }
    item!(N = 1, cfg(feature = "usual"), allow(unused));
    item!(N = 2, cfg(not(feature = "usual")));
    fn main() { print!("{N}"); }"#;
    let project = project(2);
    project.write("src/main.rs", main);
    assert_eq!(
        run(&project.bundle("src/main.rs", &unchecked()).unwrap(), ""),
        "1"
    );
}

#[test]
fn the_file_of_a_target_is_found_without_resolving_anything() {
    let project = project(2);
    let (name, dir) = ("demo".to_owned(), project.path("src"));
    assert!(
        Input::Example { name, dir }
            .source()
            .unwrap()
            .ends_with("examples/demo.rs")
    );
    assert!(!project.path("Cargo.lock").exists());
}
