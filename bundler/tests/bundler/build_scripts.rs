//! A build script counts by what it really sets.

use crate::support::*;

const SCRIPT: &str = r#"fn main() {
    let name = ["fa", "st"].concat();
    println!("cargo:rustc-cfg={name}\ncargo:rustc-cfg=width=\"8\"\ncargo:rustc-check-cfg=cfg(slow)");
    println!("cargo:rustc-env=LEVEL={}", std::env::var("CARGO_FEATURE_HIGH").is_ok());
    let table = std::env::var("OUT_DIR").unwrap() + "/table.rs";
    std::fs::write(table, "pub const TABLE: [u8; 1] = [7];").unwrap();
}"#;

const LIBRARY: &str = r#"pub fn plain() {}
    pub fn conditions() -> [bool; 4] { [cfg!(fast), cfg!(slow), cfg!(width = "8"), cfg!(width = "9")] }
    pub fn level() -> &'static str { env!("LEVEL") }
    pub mod generated { include!(concat!(env!("OUT_DIR"), "/table.rs")); }
    #[link(name = "z")] extern "C" { pub fn adler32(); }"#;

#[test]
fn conditions_variables_and_files_are_those_of_cargo_run() {
    let main = r#"fn main() { print!("{:?} {} {:?}", dep::conditions(), dep::level(), dep::generated::TABLE); }"#;
    let project = Scratch::with_dependency("2021", LIBRARY, main);
    project.write("dep/build.rs", SCRIPT);
    project.write(
        "dep/Cargo.toml",
        project.read("dep/Cargo.toml") + "[features]\nhigh = []",
    );
    let printed = |features: &[&str]| {
        let mut options = unchecked();
        options.features = features.iter().map(|&name| name.to_owned()).collect();
        run(&project.bundle("src/main.rs", &options).unwrap(), "")
    };
    assert_eq!(printed(&[]), "[true, false, true, false] false [7]");
    assert_eq!(
        printed(&["dep/high"]),
        "[true, false, true, false] true [7]"
    );
    project.write("dep/build.rs", SCRIPT.replace("[7]", "[8]"));
    assert_has(&printed(&[]), &["[8]"]);
}

#[test]
fn the_solutions_own_script_counts_too() {
    let project = Scratch::new(&[
        ("Cargo.toml", &manifest("2021", "")),
        ("build.rs", SCRIPT),
        (
            "src/main.rs",
            r#"fn main() { print!("{} {}", cfg!(fast), env!("LEVEL")); }"#,
        ),
    ]);
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_eq!(run(&bundle, ""), "true false");
}

#[test]
fn a_script_that_fails_and_a_c_library_matter_only_when_reached() {
    let project = Scratch::with_dependency("2021", LIBRARY, "fn main() { dep::plain(); }");
    project.write(
        "dep/build.rs",
        "fn main() { panic!(\"no compiler for C\"); }",
    );
    assert_eq!(
        run(&project.bundle("src/main.rs", &unchecked()).unwrap(), ""),
        ""
    );
    let cases = [
        ("conditions", 2, "no compiler for C"),
        ("level", 3, "no compiler for C"),
        ("generated::TABLE", 4, "no compiler for C"),
        ("adler32", 5, "C library"),
    ];
    for (item, line, cause) in cases {
        project.write("src/main.rs", format!("fn main() {{ dep::{item}; }}"));
        assert_has(
            &project.fails(&["src/main.rs", "--no-check"], 1),
            &[&format!("lib.rs:{line}: "), "`dep`", cause, "help: "],
        );
    }
}

#[test]
fn a_script_is_not_run_for_code_that_it_cannot_change() {
    let project = Scratch::with_dependency("2021", "pub fn f() {}", "fn main() { dep::f(); }");
    project.write("dep/build.rs", SCRIPT);
    assert_eq!(
        stderr(&succeed(
            &mut project.command(&["src/main.rs", "--no-check"])
        )),
        ""
    );
}
