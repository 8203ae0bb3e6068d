//! The habits of other people's contest libraries.

use polyroll_bundle::Edition;

use crate::support::*;

/// The output of a checked bundle that has no warning.
#[track_caller]
fn output(project: &Scratch, judge: &str) -> String {
    let bundle = project.bundle("src/main.rs", &checked_for(judge));
    let bundle = bundle.unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(bundle.warnings, [""; 0]);
    run(&bundle, "")
}

#[test]
fn each_project_prints_what_cargo_would() {
    let projects = [
        ("if_let_refcell_2024_library", "codeforces"),
        ("newer_library_edition", "codeforces"),
        ("old_pattern_in_macro", "atcoder"),
        ("macro_defines_exported_macro", "none"),
        ("cargo_snippet", "none"),
    ];
    for (name, judge) in projects {
        let project = Scratch::of_fixture(&format!("libraries/{name}"));
        assert_eq!(
            output(&project, judge),
            project.read("test/1.out"),
            "{name}"
        );
    }
}

#[test]
fn the_edition_is_the_newest_that_is_reached_and_a_note_names_it() {
    let project = Scratch::of_fixture("libraries/newer_library_edition");
    let said = |judge| {
        let arguments = ["src/main.rs", "--no-check", "--judge", judge];
        stderr(&succeed(&mut project.command(&arguments)))
    };
    for judge in ["none", "codeforces"] {
        assert_has(
            &said(judge),
            &["note: ", "edition 2024, not its package's 2021"],
        );
    }
    assert_eq!(said("kattis"), "");
    project.write("src/main.rs", "fn main() {}");
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_eq!(bundle.edition, Edition::E2021);
}

#[test]
fn a_borrow_that_an_older_edition_holds_for_longer_is_warned_of() {
    let library = "use std::cell::{Ref, RefCell};
fn view(c: &RefCell<Vec<u8>>) -> Ref<'_, Vec<u8>> { c.borrow() }
pub fn f(c: &RefCell<Vec<u8>>) -> u8 {
    if let Some(_) = c.borrow().first() {} else { c.borrow_mut().push(1) }
    if let Some(_) = view(c).first() {} else if c.take().is_empty() {}
    match { c.borrow().len() } { _ => c.borrow_mut().push(1) }
    if let Some(_) = c.borrow().first() {}
    let _ = { c.borrow().len() };
    let _ = if let Some(&x) = c.borrow().first() { Some(x) } else { Some(0) };
    if let Some(x) = c.take().pop() { x } else { f(c) }
}";
    let main = "fn main() { dep::f(&Default::default()); }";
    let project = Scratch::with_dependency("2024", library, main);
    project.write("Cargo.toml", manifest("2021", "dep = { path = 'dep' }"));
    let mut options = checked_for("kattis");
    options.check = false;
    let warnings = project.bundle("src/main.rs", &options).unwrap().warnings;
    assert_eq!(warnings.len(), 3, "{warnings:#?}");
    for (warning, line) in warnings.iter().zip(4..) {
        assert_has(
            warning,
            &[&format!("lib.rs:{line}: written for edition 2024")],
        );
    }

    let project = Scratch::of_fixture("libraries/if_let_refcell_2024_library");
    let bundle = project
        .bundle("src/main.rs", &checked_for("kattis"))
        .unwrap();
    assert_eq!(bundle.warnings.len(), 1, "{:?}", bundle.warnings);
    assert_has(&bundle.warnings[0], &["lib.rs:6: ", "`if let`"]);
}

#[test]
fn old_patterns_in_macros_keep_their_meaning() {
    let library = r#"
#[macro_export] macro_rules! each { ($v:expr, $name:ident) => {
    for (ref $name, mut count, last) in $v.iter() { count += 1; print!("{}{count}{} ", $name, *last); }
} }
#[macro_export] macro_rules! first { ($v:expr, $p:pat => $e:expr) => {
    if let Some((&_a, $p)) = $v.iter().zip(5..).collect::<Vec<_>>().first() { $e }
} }
macro_rules! make { ($($name:ident: $t:ty),*) => { $(
    pub fn $name(v: &[$t]) -> usize { v.iter().enumerate().max_by_key(|(_, &x)| x).unwrap().0 }
)* } }
make!(bytes: u8, words: u32);"#;
    let main = r#"fn main() {
    dep::each!([(1, 2, 3)], a);
    dep::each!([('x', 4, 5)], b);
    dep::first!([1], n => print!("{} ", std::any::type_name_of_val(&n)));
    print!("{}{}", dep::bytes(&[1, 9]), dep::words(&[9, 1]));
}"#;
    let project = Scratch::with_dependency("2021", library, main);
    assert_eq!(output(&project, "none"), "133 x55 &i32 10");
}

#[test]
fn exported_macros_that_a_macro_defines_work_however_they_are_named() {
    let library = r#"
#[macro_use] pub mod update {
    macro_rules! define { ($d:tt $($name:ident $op:tt),*) => { $(
        #[macro_export] macro_rules! $name {
            ($place:expr, $value:expr) => { if $value $op $place { $place = $value } };
            ($place:expr, $first:expr, $d($d rest:expr),+) => {{
                $name!($place, $first); $name!($place, $d($d rest),+)
            }};
        }
        pub use $name;
    )* } }
    pub mod inner { define!($ chmax >, chmin <, unused ==); }
    define!($ raise >);
}
macro_rules! both { ($name:ident) => {
    pub fn $name() -> &'static str { stringify!($name) }
    #[macro_export] macro_rules! $name { () => { $crate::$name() } }
} }
both!(title);
pub fn at_least_9(mut x: u8) -> u8 { raise!(x, 9); x }"#;
    let body = r#"fn main() {
    let (mut a, mut b) = (3, 3);
    chmax!(a, 5, 7, 6);
    dep::chmin!(b, 1);
    dep::update::inner::chmin!(b, 0);
    print!("{a} {b} {} {} {}", dep::at_least_9(1), dep::title!(), dep::title());
}"#;
    for import in [
        "pub use dep::chmax;",
        "use dep::*;",
        "#[macro_use] extern crate dep;",
    ] {
        let project = Scratch::with_dependency("2021", library, &format!("{import}\n{body}"));
        assert_eq!(output(&project, "none"), "7 0 9 title title", "{import}");
    }
}

#[test]
fn cargo_snippet_is_dropped_in_every_form() {
    let project = Scratch::of_fixture("libraries/cargo_snippet");
    let library = r#"#[macro_use] extern crate cargo_snippet;
pub mod number {
    use cargo_snippet::snippet as mark;
    #[mark("gcd")] #[mark(include = "one, two", prefix = "use std::*;")]
    use std::cmp::min;
    #[snippet(name = "one")] macro_rules! one { () => { 1 } }
    #[cfg_attr(unix, snippet("a", doc_hidden), inline)]
    pub fn gcd(a: u64, b: u64) -> u64 { min(a, b) / 2 * one!() * S::ONE }
    #[snippet] #[derive(Debug)] struct S;
    #[snippet] impl S { #[snippet] const ONE: u64 = 1; }
}"#;
    project.write("mylib/src/lib.rs", library);
    assert_eq!(output(&project, "none"), "6\n");
}

#[test]
fn any_other_attribute_macro_is_refused_on_any_item() {
    let project = Scratch::of_fixture("libraries/marker_attribute_on_module");
    let assert_refused = |line: &str| {
        for arguments in [&["src/main.rs"][..], &["src/main.rs", "--no-check"]] {
            let said = project.fails(arguments, 1);
            assert_has(&said, &[line, "`snippet` is a procedural macro"]);
        }
    };
    assert_refused("lib.rs:3: ");
    let libraries = [
        "#[marker::snippet] pub use self::m as number; pub mod m { pub fn gcd(_: u8, _: u8) -> u8 { 6 } }",
        "#[marker::snippet] macro_rules! six { () => { 6 } } pub mod number { pub fn gcd(_: u8, _: u8) -> u8 { six!() } }",
        "pub mod number { #[marker::snippet] pub fn gcd(_: u8, _: u8) -> u8 { 6 } }",
    ];
    for library in libraries {
        project.write("mylib/src/lib.rs", library);
        assert_refused("lib.rs:1: ");
    }
}
