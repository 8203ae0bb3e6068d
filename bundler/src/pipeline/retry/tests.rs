//! In these tests alone, pruning misses every use of a member whose name begins with `overlooked`,
//! and trimming takes every method whose name begins with `mistrimmed` for unused.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::{Bundle, Input, Options, bundle, tools};

fn bundled(path: PathBuf, check: bool) -> Bundle {
    let options = Options {
        check,
        ..Options::default()
    };
    bundle(&Input::File(path), &options).unwrap()
}

/// Bundles `main` with the module `kit`, which is pruned, and runs the result.
fn run(kit: &str, main: &str, check: bool) -> (Bundle, Option<String>) {
    let dir = tempfile::tempdir().unwrap();
    let path = |name| dir.path().join(name);
    fs::write(path("kit.rs"), format!("{kit}\npub fn spare() {{}}")).unwrap();
    fs::write(path("a.rs"), format!("mod kit;\nuse kit::*;\n{main}")).unwrap();
    let bundle = bundled(path("a.rs"), check);
    fs::write(path("main.rs"), &bundle.text).unwrap();
    let mut rustc = tools::rustc();
    rustc.current_dir(&dir).args(["--edition=2024", "main.rs"]);
    let printed = tools::output_of(&mut rustc)
        .and_then(|_| tools::output_of(&mut Command::new(path("main"))));
    (bundle, printed.ok())
}

/// `wrong` is what the unchecked bundle prints, if it compiles.
#[track_caller]
fn assert_corrected(kit: &str, main: &str, wrong: Option<&str>, right: &str) {
    assert_eq!(run(kit, main, false).1.as_deref(), wrong);
    let (bundle, printed) = run(kit, main, true);
    assert_eq!(printed.as_deref(), Some(right));
    assert_eq!(bundle.warnings, [""; 0]);
    assert!(bundle.pruned && !bundle.text.contains("spare"));
}

#[test]
fn a_method_that_a_traits_would_replace() {
    let kit = "pub struct S; impl S { pub fn overlooked(&self) -> u8 { 1 } }";
    let main = r#"trait T { fn overlooked(&self) -> u8 { 2 } } impl T for S {}
        fn main() { print!("{}", S.overlooked()); }"#;
    assert_corrected(kit, main, Some("2"), "1");
}

#[test]
fn a_constant_that_a_traits_would_replace() {
    let kit = "pub struct S; impl S { pub const OVERLOOKED: u8 = 1; }";
    let main = r#"trait T { const OVERLOOKED: u8 = 2; } impl T for S {}
        fn main() { print!("{}", S::OVERLOOKED); }"#;
    assert_corrected(kit, main, Some("2"), "1");
}

#[test]
fn a_const_fn_that_only_fills_a_static() {
    let kit = "pub struct S; impl S { pub const fn overlooked(self) -> u8 { 1 } }";
    let main = r#"static N: u8 = S.overlooked(); fn main() { print!("{N}"); }"#;
    assert_corrected(kit, main, None, "1");
}

/// Both programs have the same functions, and call them from other places.
#[test]
fn a_constant_that_picks_among_functions_which_both_programs_have() {
    let kit = "pub fn one() -> u8 { 1 } pub fn two() -> u8 { 2 }
        pub struct S; impl S { pub const OVERLOOKED: fn() -> u8 = one; }";
    let main = r#"trait T { const OVERLOOKED: fn() -> u8 = two; } impl T for S {}
        fn main() { print!("{}{}{}", one(), two(), S::OVERLOOKED()); }"#;
    assert_corrected(kit, main, Some("122"), "121");
}

#[test]
fn a_constant_that_picks_between_statics_which_start_out_equal() {
    let kit = "use std::sync::atomic::AtomicU8;
        pub static A: AtomicU8 = AtomicU8::new(0); pub static B: AtomicU8 = AtomicU8::new(0);
        pub struct S; impl S { pub const OVERLOOKED: &AtomicU8 = &A; }";
    let main = r#"use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
        trait T { const OVERLOOKED: &AtomicU8 = &B; } impl T for S {}
        fn main() { S::OVERLOOKED.store(1, SeqCst); print!("{A:?}{B:?}"); }"#;
    assert_corrected(kit, main, Some("01"), "10");
}

#[test]
fn a_missing_method_is_kept_and_nothing_else() {
    let kit = "pub struct S; impl S { pub fn overlooked(&self) -> u8 { self.overlooked_too() }
        fn overlooked_too(&self) -> u8 { 1 } }";
    let main = r#"fn main() { print!("{}", S.overlooked()); }"#;
    assert_corrected(kit, main, None, "1");
}

#[test]
fn a_missing_method_that_only_dead_code_calls() {
    let kit = "pub struct S; impl S { pub fn overlooked(&self) {} }";
    let main = r#"fn dead() { S.overlooked() } fn main() { print!("1"); }"#;
    assert_corrected(kit, main, None, "1");
}

/// The method is never instantiated, so rustc gives no name to keep.
#[test]
fn a_changed_type_that_nothing_explains_gives_the_unpruned_bundle() {
    let kit = "pub struct S; impl S { pub fn overlooked(&self) -> u8 { 0 } }";
    let main = r#"trait T { fn overlooked(&self) -> u16 { 0 } } impl T for S {}
        fn size<R>(_: impl Fn() -> R) -> usize { size_of::<R>() }
        fn main() { print!("{}", size(|| S.overlooked())); }"#;
    assert_eq!(run(kit, main, false).1.as_deref(), Some("2"));
    let (bundle, printed) = run(kit, main, true);
    assert_eq!(printed.as_deref(), Some("1"));
    assert!(!bundle.pruned && bundle.warnings[0].contains("did not do what the source does"));
}

/// The reduced reference drops items from crates, and never from the solution's own modules.
#[test]
fn what_an_inlined_crate_lacks_is_found_too() {
    let dir = tempfile::tempdir().unwrap();
    let package =
        |name| format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2024'\n");
    let library = "pub use inner::Hidden as Shown; pub struct Spare;
        mod inner { pub struct Hidden; pub struct Made; impl Hidden { pub fn make() -> Made { Made } }
        impl Made { pub fn overlooked(&self) -> u8 { 41 } } }";
    let main = r#"trait T { fn overlooked(&self) -> u8 { 2 } } impl<X> T for X {}
        fn main() { print!("{}", kit::Shown::make().overlooked()); }"#;
    let files = [
        (
            "Cargo.toml",
            package("a") + "[workspace]\n[dependencies]\nkit.path = 'kit'",
        ),
        ("kit/Cargo.toml", package("kit")),
        ("kit/src/lib.rs", library.to_owned()),
        ("src/main.rs", main.to_owned()),
    ];
    for (name, text) in files {
        fs::create_dir_all(dir.path().join(name).parent().unwrap()).unwrap();
        fs::write(dir.path().join(name), text).unwrap();
    }
    for check in [false, true] {
        let text = bundled(dir.path().join("src/main.rs"), check).text;
        assert_eq!(text.contains("41"), check);
        assert!(!text.contains("Spare"));
    }
}

/// Without the method the program still compiles, so only the comparison can show the mistake.
#[test]
fn a_method_that_trimming_cuts_by_mistake_is_put_back() {
    let kit = "pub struct S; impl S { pub fn mistrimmed(&self) -> u8 { 1 } }
        impl std::ops::Neg for S { type Output = S; fn neg(self) -> S { S } }";
    let main = r#"trait T { fn mistrimmed(&self) -> u8 { 2 } } impl T for S {}
        fn main() { print!("{}", S.mistrimmed()); }"#;
    let large = format!("{main} // {}", "x".repeat(48_000));
    let (bundle, printed) = run(kit, &large, true);
    assert_eq!(printed.as_deref(), Some("1"));
    assert_eq!(bundle.warnings, [""; 0]);
    assert!(!bundle.text.contains("Neg"));
}

#[test]
fn a_partial_reference_still_shows_a_wrong_pruning() {
    let kit =
        "pub struct S; impl S { pub fn overlooked(&self) -> u8 { 1 } } pub struct Bad(Missing);";
    let main = r#"trait T { fn overlooked(&self) -> u8 { 2 } } impl T for S {}
        fn main() { print!("{}", S.overlooked()); }"#;
    assert_corrected(kit, main, Some("2"), "1");
}
