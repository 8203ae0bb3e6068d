//! What the check finds, and what it says.

use polyroll_bundle::{Options, internal};

use crate::support::*;

#[test]
fn an_error_that_only_code_generation_finds_is_an_error() {
    let text = "use polyroll::*;\nfn main() {\nRollingHash::with_scheme(\"a\", Fixed::<3, 0>);\n}";
    let error = bundle_text(text, &Options::default()).unwrap_err();
    assert_has(
        &error.to_string(),
        &["a.rs does not compile", "E0080", "while instantiating"],
    );
}

#[test]
fn without_an_unpruned_bundle_one_line_says_that_the_pruning_is_unconfirmed() {
    let library = "pub fn f() {}\n#[link(name = \"z\")] extern \"C\" { pub fn adler32(); }";
    let project = Scratch::with_dependency("2024", library, "fn main() { dep::f(); }");
    let said = stderr(&succeed(&mut project.command(&["src/main.rs"])));
    assert_has(
        &said,
        &["warning: the pruning is unconfirmed: ", "lib.rs:2"],
    );
    assert_eq!(said.lines().count(), 1, "{said}");
}

#[test]
fn what_the_program_never_uses_is_no_difference() {
    let library = r#"pub static LOG: std::sync::Mutex<Vec<String>> = std::sync::Mutex::new(Vec::new());
    pub fn spare() -> u8 { "a mistake" }
    pub const C: Missing = 1;
    pub fn first(list: &[u8]) -> u8 { list[0] }"#;
    let project = Scratch::with_dependency("2024", library, "fn main() { dep::first(&[1]); }");
    let checked = project.bundle("src/main.rs", &Options::default()).unwrap();
    assert_eq!(checked.warnings, [""; 0]);
    assert_eq!(
        checked.text,
        project.bundle("src/main.rs", &unchecked()).unwrap().text
    );
}

#[test]
fn a_bad_inner_attribute_of_an_unused_module_is_no_difference() {
    let kit = "pub fn f() {}\npub mod spare { #![missing] pub fn g() {} }";
    let dir = Scratch::new(&[
        ("a.rs", "mod kit; fn main() { kit::f(); }"),
        ("kit.rs", kit),
    ]);
    let bundle = dir.bundle("a.rs", &Options::default()).unwrap();
    assert_eq!(bundle.warnings, [""; 0]);
}

#[test]
fn line_numbers_that_pruning_moves_do_not_cost_the_pruning() {
    let library = "pub fn spare() {\n}\npub fn f() -> u8 { dbg!(1) }";
    let project = Scratch::with_dependency("2024", library, "fn main() { dep::f(); }");
    let bundle = project.bundle("src/main.rs", &Options::default()).unwrap();
    assert_eq!(bundle.warnings, [""; 0]);
    assert_lacks(&bundle.text, &["spare"]);
}

#[test]
fn no_message_advises_a_flag_that_was_given() {
    let library = "#[link(name = \"z\")] extern \"C\" { pub fn adler32(); }";
    let project = Scratch::with_dependency("2021", library, "fn main() { dep::adler32; }");
    assert_has(&project.fails(&["src/main.rs"], 1), &["--judge"]);
    assert_lacks(
        &project.fails(&["src/main.rs", "--judge", "cses"], 1),
        &["--judge"],
    );

    project.write(
        "src/main.rs",
        "fn main() { if let Some(1) = Some(1) && true {} }",
    );
    assert_has(
        &project.fails(&["src/main.rs", "--judge", "cses"], 1),
        &["--edition 2024"],
    );
    let said = project.fails(&["src/main.rs", "--edition", "2021"], 1);
    assert_has(&said, &["its package has edition 2024"]);
    assert_lacks(&said, &["--edition"]);

    project.write("polyroll.toml", "judges.tiny.source-limit = 1");
    project.write("src/main.rs", "fn main() {}");
    assert_lacks(
        &project.fails(&["src/main.rs", "--judge", "tiny", "--minify"], 1),
        &["--minify"],
    );
}

#[test]
fn an_error_of_size_keeps_what_the_check_had_to_say() {
    let dir = Scratch::new(&[
        ("a.rs", "fn main() {}"),
        ("polyroll.toml", "judges.tiny.source-limit = 1"),
    ]);
    let mut command = dir.command(&["a.rs", "--judge", "tiny"]);
    let said = stderr(&command.env("RUSTC", "no-such-compiler").output().unwrap());
    assert_has(&said, &["over the size limit", "not checked"]);
}

#[test]
fn a_check_beside_other_work_gives_what_a_checked_bundle_is() {
    let dir = Scratch::new(&[
        ("a.rs", "mod m;\nfn main() { m::f(); }\n"),
        ("m.rs", "\n\npub fn f() {}"),
    ]);
    let first = dir.bundle("a.rs", &unchecked()).unwrap();
    let second = internal::start_check(&first).wait().unwrap();
    assert_eq!([&first, &second].map(internal::is_checked), [false, true]);
    assert_eq!(first.text, second.text);
    let line = first
        .text
        .lines()
        .position(|line| line.contains("pub fn f"));
    assert_eq!(
        internal::origin(&first, line.unwrap() + 1),
        Some((dir.path("m.rs"), 3))
    );

    let wrong = bundle_text("fn main() { 1 }", &unchecked()).unwrap();
    let error = internal::start_check(&wrong).wait().unwrap_err();
    assert_has(&error.to_string(), &["a.rs:1: "]);
}

/// A second reference would cost more than all the rest of the check.
#[cfg(unix)]
#[test]
fn a_usual_solution_takes_two_runs_of_rustc() {
    let dir = Scratch::of_fixture("loose");
    dir.write(
        "script",
        "#!/bin/sh\n[ \"$1\" = -vV ] || echo run >> runs\nexec rustc \"$@\"\n",
    );
    succeed(
        std::process::Command::new("install")
            .current_dir(dir.path(""))
            .args(["script", "counter"]),
    );
    let mut command = dir.command(&["proconio_attributes.rs", "--judge", "codeforces"]);
    assert_eq!(
        stderr(&succeed(command.env("RUSTC", dir.path("counter")))),
        ""
    );
    assert_eq!(dir.read("runs"), "run\nrun\n");
}
