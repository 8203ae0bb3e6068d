//! One file has one edition.

use polyroll_bundle::{Edition, Options};

use crate::support::*;

const GUARD: &str = "pub struct Guard(pub u8); impl Drop for Guard { fn drop(&mut self) { print!(\"{}\", self.0) } }
                     impl Guard { pub fn get(&self) -> Option<u8> { None } }";

fn warnings(edition: &str, body: &str) -> Vec<String> {
    let library =
        format!("pub fn f() {{\n{body}\n}}\n{GUARD}\npub fn unreached() {{ [1].into_iter(); }}");
    let project = Scratch::with_dependency(edition, &library, "fn main() { dep::f(); }");
    project
        .bundle("src/main.rs", &unchecked())
        .unwrap()
        .warnings
}

#[test]
fn changes_of_meaning_are_warned_of_with_file_and_line() {
    let cases = [
        (
            "2018",
            "let a = [1, 2]; for x in a.into_iter() {}",
            "into_iter",
        ),
        ("2015", "for x in [1, 2].into_iter() {}", "into_iter"),
        (
            "2021",
            "let a: Box<[u8]> = Box::new([1]); a.into_iter();",
            "boxed slice",
        ),
        (
            "2018",
            "let pair = (Guard(1), Guard(2)); let c = move || drop(pair.0); c();",
            "drop order",
        ),
        (
            "2021",
            "if let Some(_) = Guard(1).get() {} else { print!(\"else\") }",
            "drop order",
        ),
        (
            "2021",
            "let m = std::sync::Mutex::new(Some(1)); if let Some(_) = *m.lock().unwrap() {} else {};",
            "drop order",
        ),
        (
            "2021",
            "let _x = { let _a = Guard(1); Guard(2).get() };",
            "drop order",
        ),
    ];
    for (edition, body, cause) in cases {
        let warnings = warnings(edition, body);
        assert_eq!(warnings.len(), 1, "{body}: {warnings:?}");
        assert_has(&warnings[0], &["lib.rs:2: ", cause, edition]);
    }
}

#[test]
fn harmless_code_gets_no_warning() {
    let body = "let v = vec![1]; v.into_iter(); vec![1].into_iter(); let g = Guard(1); if let Some(_) = g.get() {} else {}";
    assert_eq!(warnings("2018", body), [""; 0]);
    assert_eq!(
        warnings("2024", "if let Some(_) = Guard(1).get() {} else {}"),
        [""; 0]
    );
}

#[test]
fn an_array_literal_keeps_giving_references() {
    let library = "pub fn f() -> u8 { [1, 2].into_iter().map(|x| *x).sum() }";
    let project =
        Scratch::with_dependency("2018", library, "fn main() { print!(\"{}\", dep::f()); }");
    assert_eq!(
        run(&project.bundle("src/main.rs", &unchecked()).unwrap(), ""),
        "3"
    );
}

#[test]
fn the_check_mends_patterns_of_an_older_solution() {
    let main = "fn main() {\n    let gen = [4, 9].iter().enumerate().max_by_key(|(_, &x)| x);\n    print!(\"{gen:?} {}\", line!());\n}\n";
    let project = Scratch::new(&[("Cargo.toml", &manifest("2021", "")), ("src/main.rs", main)]);
    let mut options = Options::default();
    options.edition = Some(Edition::E2024);
    let bundle = project.bundle("src/main.rs", &options).unwrap();
    assert!(bundle.pruned);
    assert_eq!(run(&bundle, ""), "Some((1, 9)) 3");
}

#[test]
fn a_newer_library_works_in_an_older_solution() {
    let library = "pub mod m { pub enum E { A } use E::*; pub fn f(x: u32) -> u8 { let _ = A; assert!(x < 9, \"{x} is large\"); x.try_into().unwrap() } }";
    let project = Scratch::with_dependency(
        "2021",
        library,
        "extern crate dep; use dep::m::f; fn main() { print!(\"{}\", f(3)); }",
    );
    for edition in ["2015", "2018"] {
        project.write("Cargo.toml", manifest(edition, "dep = { path = 'dep' }"));
        let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
        assert_eq!(bundle.edition.to_string(), edition);
        assert_has(&bundle.text, &["format_args!(\"{x} is large\")"]);
        assert_eq!(run(&bundle, ""), "3");
    }
}
