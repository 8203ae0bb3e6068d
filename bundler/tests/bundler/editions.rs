//! One file has one edition.

use polyroll_bundle::Edition::{self, E2018, E2021, E2024};
use polyroll_bundle::{Bundle, Options};

use crate::support::*;

const GUARD: &str = "pub struct Guard(pub u8); impl Drop for Guard { fn drop(&mut self) { print!(\"{}\", self.0) } }
                     impl Guard { pub fn get(&self) -> Option<u8> { None } }";

/// A checked bundle whose library, of `edition`, has `body` on its second line.
fn bundled(edition: &str, body: &str, main: &str, bundle_edition: Edition) -> Bundle {
    let unreached = "pub fn unreached() { if let Some(_) = Guard(1).get() {} else {} }";
    let library = format!("pub fn f() {{\n{body}\n}}\n{GUARD}\n{unreached}");
    let mut options = Options::default();
    options.edition = Some(bundle_edition);
    let project = Scratch::with_dependency(edition, &library, main);
    project.bundle("src/main.rs", &options).unwrap()
}

const CALL_F: &str = "fn main() { dep::f(); }";
const IF_LET: &str = "if let Some(_) = Guard(1).get() {} else { print!(\"else\") };";

#[test]
fn changes_of_meaning_are_warned_of_with_file_and_line() {
    let closure = "let pair = (Guard(1), Guard(2)); let c = move || drop(pair.0); c();";
    let inferred = "let make = Guard; let _x = { let _a = make(1); make(2).get() };";
    let boxed = "let a = Box::<[u8]>::from([1]); for _ in a.into_iter() {}";
    let cases = [
        ("2018", closure, E2024, "closure"),
        ("2021", closure, E2018, "closure"),
        ("2021", IF_LET, E2024, "`if let`"),
        ("2024", IF_LET, E2021, "`if let`"),
        ("2015", inferred, E2024, "last expression"),
        ("2024", boxed, E2021, "boxed slice"),
    ];
    for (edition, body, to, cause) in cases {
        let warnings = bundled(edition, body, CALL_F, to).warnings;
        assert_eq!(warnings.len(), 1, "{body}: {warnings:?}");
        assert_has(&warnings[0], &["lib.rs:2: ", cause, edition]);
    }
}

#[test]
fn a_solution_with_newer_syntax_does_not_hide_a_change() {
    let main = "fn main() { if let Some(x) = Some(1) && x > 0 { dep::f(); } } // é";
    let warnings = bundled("2021", IF_LET, main, E2024).warnings;
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert_has(&warnings[0], &["lib.rs:2: ", "`if let`"]);
}

#[test]
fn a_library_with_newer_syntax_does_not_hide_a_change() {
    let warnings = |output: &str, value: &str| {
        let body = format!("if let Some(x) = Some(1) && x > 0 {{}} {value}");
        let library = format!("pub fn f() -> {output} {{ {body} }}\n{GUARD}");
        let main = format!("use dep::*; fn main() {{ f();\n{IF_LET} }}");
        let project = Scratch::with_dependency("2024", &library, &main);
        project.write("Cargo.toml", manifest("2021", "dep = { path = 'dep' }"));
        let bundle = project.bundle("src/main.rs", &Options::default());
        bundle.unwrap().warnings.concat()
    };
    assert_has(&warnings("u8", "1"), &["main.rs:2: ", "`if let`"]);
    // The solution cannot be read without a body that decides a type.
    let opaque = warnings("impl Iterator<Item = u8>", "0..1");
    assert_has(&opaque, &["rustc cannot tell", "lib.rs:1: "]);
}

#[test]
fn harmless_code_gets_no_warning() {
    let body = "vec![1].into_iter(); let g = Guard(1); if let Some(_) = g.get() {} else {}";
    assert_eq!(bundled("2018", body, CALL_F, E2024).warnings, [""; 0]);
    // The solution is in its own edition.
    let main = format!("use dep::*; fn main() {{ f(); {IF_LET} }}");
    assert_eq!(bundled("2021", "", &main, E2024).warnings, [""; 0]);
}

#[test]
fn into_iter_keeps_giving_references_to_inferred_types() {
    let body = r#"let (a, b) = ([1_u8; 2].map(|x| x), vec![1_u8].into_boxed_slice());
    for x in a.into_iter().chain(b.into_iter()) { print!("{} ", std::any::type_name_of_val(&x)); }"#;
    let bundle = bundled("2018", body, CALL_F, E2024);
    assert_eq!(bundle.warnings, [""; 0]);
    assert_eq!(run(&bundle, ""), "&u8 &u8 &u8 ");
}

/// The bundler counts on this, and does not ask again.
#[test]
fn polyroll_and_proconio_raise_no_migration_lint() {
    let bundle = bundle_text("fn main() { proconio::is_stdin_empty(); }", &unchecked()).unwrap();
    let proconio = bundle.inputs.iter().find(|path| path.ends_with("lib.rs"));
    let polyroll = fixture("../../../library/src/lib.rs");
    let lints = [
        "array_into_iter",
        "rust_2021_incompatible_closure_captures",
        "boxed_slice_into_iter",
        "if_let_rescope",
        "tail_expr_drop_order",
    ];
    let dir = Scratch::new(&[]);
    for (root, edition) in [(proconio.unwrap(), "2018"), (&polyroll, "2021")] {
        let mut rustc = std::process::Command::new("rustc");
        rustc.args([
            "--crate-type=lib",
            "--emit=metadata",
            "-Dunknown_lints",
            "--edition",
            edition,
        ]);
        rustc.args(lints.map(|lint| format!("-D{lint}")));
        succeed(rustc.arg(root).current_dir(dir.path("")));
    }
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
    options.edition = Some(E2024);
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
        let mut options = unchecked();
        options.edition = edition.parse().ok();
        let bundle = project.bundle("src/main.rs", &options).unwrap();
        assert_has(&bundle.text, &["format_args!(\"{x} is large\")"]);
        assert_eq!(run(&bundle, ""), "3");
    }
}
