//! A macro keeps the rules that its calls match, and all that they might.

use crate::support::*;

#[test]
fn reading_one_string_takes_little_of_proconio() {
    let main = "fn main() { proconio::input! { s: String } print!(\"{s}\"); }";
    let bundle = bundle_text(main, &unchecked()).unwrap();
    assert_eq!(run(&bundle, "abc def"), "abc");
    assert!(
        bundle.text.len() <= 7_500,
        "{} bytes:\n{}",
        bundle.text.len(),
        bundle.text
    );
}

#[test]
fn each_kind_of_input_keeps_its_rules() {
    let main = r#"use proconio::{input, marker::*, read_value};
    fn main() {
        input! { n: usize, mut a: [(Usize1, [i8; 2]); n + 1], (b, _): (Chars, u8), c: [[u8]], }
        a.pop();
        print!("{a:?} {b:?} {c:?} {}", read_value!(std::num::NonZero<u8>));
    }"#;
    let bundle = bundle_text(main, &unchecked()).unwrap();
    assert_lacks(&bundle.text, &["dyn_kind", "compile_error"]);
    let output = run(&bundle, "1  1 2 3  4 5 6  x 0  1 2 7 8  9");
    assert_eq!(output, "[(0, [2, 3])] ['x'] [[7, 8]] 9");
}

const RULES: &str = r#"
    #[macro_export] macro_rules! kind {
        (1) => { "one" };
        ([$($t:tt)*]) => { "brackets" };
        ($(a)* a b) => { "run" };
        (#[doc = $d:literal] x) => { "documented" };
        (< >) => { "angles" };
        ($i:ident) => { "word" };
        ($l:literal) => { "literal" };
        ($($t:tt)*) => { "other" };
    }
    #[macro_export] macro_rules! value { ($e:expr) => { $crate::kind!($e) }; (; $t:ty) => { $crate::kind!($t) } }
    #[macro_export] macro_rules! tree { ($t:tt) => { $crate::kind!($t) } }
    #[macro_export] macro_rules! apply { ($m:ident $t:tt) => { $m!($t) } }
    #[macro_export] macro_rules! swap { ($m:ident ! ($t:tt)) => { $m!([$t]) } }"#;

/// Each call is alone in its bundle, so that no other keeps its rule for it.
#[test]
fn a_call_matches_the_rule_that_it_did() {
    let cases = [
        ("dep::tree!(1)", "one", true),
        ("dep::tree!(x)", "word", true),
        ("dep::value!(1)", "literal", false),
        ("dep::value!(x)", "other", false),
        ("dep::value!(; [u8])", "other", false),
        ("dep::kind!(a a b)", "run", false),
        ("dep::kind!(/** A. */ x)", "documented", false),
        ("dep::kind!(-1)", "literal", false),
        ("dep::kind!(< >>)", "other", false),
        ("{ use dep::kind; dep::apply!(kind []) }", "brackets", false),
        ("{ use dep::kind; dep::swap!(kind!(1)) }", "brackets", false),
    ];
    let project = Scratch::with_dependency("2021", RULES, "");
    for (call, expected, is_only_rule) in cases {
        project.write(
            "src/main.rs",
            format!("fn main() {{ print!(\"{{}}\", {call}); }}"),
        );
        let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
        assert_eq!(run(&bundle, ""), expected, "{call}");
        if is_only_rule {
            assert_lacks(&bundle.text, &["brackets", "other"]);
        }
    }
}

#[test]
fn a_macro_that_never_ends_is_left_to_rustc() {
    let library =
        "#[macro_export] macro_rules! more { ($($t:tt)*) => { $crate::more!($($t)* $($t)* a) } }";
    let project = Scratch::with_dependency("2021", library, "fn main() { dep::more!(); }");
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_has(&bundle.text, &["$($t)* a"]);
}

#[test]
fn a_macro_that_unbalances_its_brackets_is_left_to_rustc() {
    let library = "#[macro_export] macro_rules! bad { ($($t:tt)*) => { $($t $crate::bad!)(x) } }";
    for main in [
        "fn main() { dep::bad!(a b); }",
        "dep::bad!(a b); fn main() {}",
    ] {
        let project = Scratch::with_dependency("2021", library, main);
        assert_has(&project.fails(&["src/main.rs"], 1), &["lib.rs:1"]);
    }
}

#[test]
fn a_qualified_path_in_a_macro_is_followed() {
    let main = "fn main() { proconio::input! { s: String, q: [usize; 1] } let h = polyroll::RollingHash::new(&s);
        print!(\"{}\", h.slice(..).lcp(h.slice(q[0]..))); }";
    let bundle = bundle_text(main, &unchecked()).unwrap();

    assert_eq!(run(&bundle, "abab 2"), "2");
}

#[test]
fn a_long_list_of_patterns_is_matched_in_linear_time() {
    let library = format!(
        "macro_rules! m {{ ($($p:pat),*) => {{ pub fn f() {{}} pub fn g() {{}} }} }} m!({});",
        ["1"; 40_000].join(",")
    );
    let project = Scratch::with_dependency("2021", &library, "fn main() { dep::f(); }");
    let start = std::time::Instant::now();
    project.bundle("src/main.rs", &unchecked()).unwrap();
    // A debug build takes under a second, but minutes if each pattern scans the rest of the list.
    assert!(start.elapsed().as_secs() < 30, "{:?}", start.elapsed());
}
