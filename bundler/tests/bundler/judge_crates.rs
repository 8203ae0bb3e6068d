//! Building a judge's crates, tried on tiny ones in a folder that stands in for the registry.

use std::process::{Command, Stdio};

use polyroll_bundle::Error;

use crate::support::*;

/// The name, the rest of the manifest and the text of each.
const CRATES: [(&str, &str, &str); 4] = [
    (
        "alpha",
        "[features]\nextra = []\nabsent = []",
        "pub fn plain() {} #[cfg(feature = \"extra\")] pub fn extra() {} #[cfg(feature = \"absent\")] pub fn absent() {}",
    ),
    (
        "beta",
        "[dependencies]\nalpha = { version = '1', features = ['extra'] }",
        "pub fn plain() {}",
    ),
    (
        "magic",
        "[lib]\nproc-macro = true",
        "use proc_macro::TokenStream; #[proc_macro] pub fn call(_: TokenStream) -> TokenStream { \"alpha::plain()\".parse().unwrap() }",
    ),
    ("broken", "", "compile_error!(\"this crate was built\");"),
];

fn club() -> Scratch {
    let source = "source.crates-io.replace-with = 'folder'\nsource.folder.directory = 'registry'";
    let dir = Scratch::new(&[(".cargo/config.toml", source)]);
    let mut settings = "default-judge = 'club'\n[judges.club.crates]\n".to_owned();
    for (name, rest, text) in CRATES {
        let manifest =
            format!("[package]\nname = '{name}'\nversion = '1.0.0'\nedition = '2021'\n{rest}");
        dir.write(&format!("registry/{name}/Cargo.toml"), manifest);
        dir.write(&format!("registry/{name}/src/lib.rs"), text);
        dir.write(
            &format!("registry/{name}/.cargo-checksum.json"),
            r#"{"files": {}}"#,
        );
        settings += &format!("{name} = '1.0.0'\n");
    }
    dir.write("polyroll.toml", settings);
    dir
}

fn command(dir: &Scratch, arguments: &[&str]) -> Command {
    let mut command = dir.command(arguments);
    command.env("POLYROLL_CACHE", dir.path("cache"));
    command
}

/// The exit status and standard error for a loose file.
fn bundle(dir: &Scratch, text: &str) -> (i32, String) {
    dir.write("a.rs", text);
    let output = command(dir, &["a.rs"]).output().unwrap();
    (output.status.code().unwrap(), stderr(&output))
}

#[test]
fn only_the_named_crates_are_built_once_and_with_the_features_that_others_turn_on() {
    let dir = club();
    let (status, said) = bundle(&dir, "fn main() { alpha::extra(); }");
    assert_eq!(status, 0, "{said}");
    assert_has(&said, &["building club's alpha 1.0.0", "compiling alpha"]);
    assert_lacks(&said, &["beta", "warning"]);

    let without_cargo = command(&dir, &["a.rs"])
        .env("CARGO", "no-such-cargo")
        .output();
    assert_eq!(stderr(&without_cargo.unwrap()), "");

    let (status, said) = bundle(&dir, "fn main() {\nalpha::absent(); }");
    assert_eq!(status, 1);
    assert_has(&said, &["a.rs:2: ", "absent"]);
}

#[test]
fn a_procedural_macro_runs_and_may_name_another_crate() {
    let (status, said) = bundle(&club(), "fn main() { magic::call!(); }");
    assert_eq!(status, 0, "{said}");
    assert_has(&said, &["compiling magic", "compiling alpha"]);
    assert_lacks(&said, &["warning"]);
}

#[test]
fn the_name_of_a_crate_is_taken_though_the_solution_means_another() {
    let dir = club();
    let module = "mod alpha { pub fn f() {} }";
    let own = format!("{module} use alpha::f; fn main() {{ f(); }}");
    assert_eq!(bundle(&dir, &own), (0, String::new()));
    let by_glob = format!("mod m {{ pub {module} }} use m::*; use alpha::f; fn main() {{ f(); }}");
    let (status, said) = bundle(&dir, &by_glob);
    assert_eq!(status, 1);
    assert_has(&said, &["`alpha` is ambiguous"]);
}

#[test]
fn a_crate_that_cargo_cannot_supply_is_no_pass() {
    let dir = club();
    let (status, said) = bundle(&dir, "use broken::*; fn main() {}");
    assert_eq!(status, 0);
    assert_has(
        &said,
        &[
            "not checked: cargo cannot supply club's broken 1.0.0",
            "this crate was built",
        ],
    );

    dir.write("polyroll.toml", dir.read("polyroll.toml") + "gone = '1'");
    assert_has(
        &bundle(&dir, "fn main() { gone::f(); }").1,
        &["not checked", "gone"],
    );
    let (status, said) = bundle(&dir, "fn main() { alpha::plain(); }");
    assert_eq!(status, 0);
    assert_lacks(&said, &["warning"]);
}

#[test]
fn runs_at_the_same_time_share_one_build_and_a_damaged_one_is_redone() {
    let dir = club();
    dir.write("a.rs", "fn main() { beta::plain(); }");
    let start = |_| {
        command(&dir, &["a.rs"])
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    let outputs = [0; 3]
        .map(start)
        .map(|child| child.wait_with_output().unwrap());
    let said: String = outputs.iter().map(stderr).collect();
    assert_eq!(said.matches("compiling beta").count(), 1, "{said}");
    assert_lacks(&said, &["warning", "error"]);

    for entry in std::fs::read_dir(dir.path("cache/bundle-v1")).unwrap() {
        std::fs::remove_dir_all(entry.unwrap().path().join("target")).unwrap();
    }
    let said = stderr(&succeed(&mut command(&dir, &["a.rs"])));
    assert_has(&said, &["compiling beta"]);
    assert_lacks(&said, &["warning"]);
}

#[test]
fn a_feature_that_one_of_the_judges_crates_turns_on_inlines_nothing() {
    let dir = club();
    dir.write(
        "src/main.rs",
        "fn main() { alpha::plain(); beta::plain(); }",
    );
    let bundle = |alpha: &str| {
        dir.write(
            "Cargo.toml",
            manifest("2021", &format!("alpha = {alpha}\nbeta = '1'")),
        );
        stdout(&succeed(&mut command(&dir, &["src/main.rs", "--no-check"])))
    };
    assert_lacks(&bundle("'1'"), &["mod "]);
    assert_has(
        &bundle("{ version = '1', features = ['absent'] }"),
        &["mod alpha", "mod beta"],
    );
}

#[test]
fn a_project_whose_crates_cannot_be_had_is_not_called_wrong() {
    let dir = club();
    dir.write("src/main.rs", "fn main() {}");
    dir.write("Cargo.toml", manifest("2021", "gone = '1'"));
    assert!(matches!(
        dir.bundle("src/main.rs", &unchecked()),
        Err(Error::Unavailable(_))
    ));
    dir.write("Cargo.toml", "[package");
    assert!(matches!(
        dir.bundle("src/main.rs", &unchecked()),
        Err(Error::Source(_))
    ));
}
