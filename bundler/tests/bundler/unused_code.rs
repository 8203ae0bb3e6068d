//! Code that the solution never runs: it is cut from a large bundle, and never keeps one unconfirmed.

use std::fs;
use std::path::Path;

use polyroll_bundle::{Bundle, Judges, Options, internal};

use crate::support::*;

fn codeforces() -> Options {
    let mut options = Options::default();
    options.judge = Judges::builtin().choose(Some("codeforces")).unwrap();
    options
}

/// Codeforces with a limit of `bytes`.
fn limited(bytes: u64) -> Options {
    let mut options = codeforces();
    options.judge.as_mut().unwrap().source_limit = Some(bytes);
    options
}

/// Bundles `main` as if it were just under the size limit.
#[track_caller]
fn trimmed(library: &str, main: &str) -> Bundle {
    let project = Scratch::with_dependency("2024", library, main);
    let mut options = codeforces();
    options.check = false;
    let size = project.bundle("src/main.rs", &options).unwrap().text.len();
    let bundle = project.bundle("src/main.rs", &limited(size as u64));
    let bundle = bundle.unwrap();
    assert_eq!(bundle.warnings, [""; 0]);
    assert_lacks(&bundle.text, &["loop {}", "unreachable!"]);
    bundle
}

/// Each part that may be cut holds a word that says which it is.
const POLY: &str = r#"
    use std::{fmt, ops::*};
    #[derive(Clone, Copy)] pub struct Poly(pub u64);
    static PRODUCT_TABLE: [u64; 1] = [100];
    impl Poly {
        pub fn len(&self) -> usize { "inherent_len".len() }
        fn inverse(self) -> Poly { Poly("inverse".len() as u64) }
    }
    impl Add for Poly { type Output = Poly; fn add(self, o: Poly) -> Poly { let sum = self.0 + o.0; Poly(sum) } }
    impl Mul<u64> for Poly { type Output = Poly; fn mul(self, scalar: u64) -> Poly { Poly(self.0 * scalar) } }
    impl Mul for Poly { type Output = Poly; fn mul(self, o: Poly) -> Poly { Poly(PRODUCT_TABLE[0] + self.0 * o.0) } }
    impl Div for Poly { type Output = Poly; fn div(self, o: Poly) -> Poly { self * o.inverse() } }
    impl fmt::Debug for Poly { fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { f.write_str("shown") } }
    impl PartialEq for Poly { fn eq(&self, equal_to: &Poly) -> bool { self.0 == equal_to.0 } }
    impl Eq for Poly {}
"#;

#[test]
fn an_unused_operator_does_not_take_a_bundle_over_the_limit() {
    let project = Scratch::of_fixture("unused/unused_operator_over_limit");
    let bundle = project.bundle("src/main.rs", &codeforces()).unwrap();
    assert_eq!(bundle.warnings, [""; 0]);
    assert_lacks(&bundle.text, &["ROOTS", "Mul"]);
    assert_eq!(run(&bundle, ""), "321\n");

    let said = project.fails(&["src/main.rs", "--judge", "codeforces", "--no-check"], 1);
    assert_has(&said, &["over the size limit", "leave out --no-check"]);

    // The verifier's way: an unchecked bundle first, which is not refused yet.
    let mut options = codeforces();
    (options.check, options.check_follows) = (false, true);
    let first = project.bundle("src/main.rs", &options).unwrap();
    assert!(first.text.len() > 64_000);
    let checked = internal::start_check(&first).wait().unwrap();
    assert_eq!(checked.text, bundle.text);
}

#[test]
fn only_a_bundle_over_three_quarters_of_its_limit_is_trimmed() {
    let project = Scratch::with_dependency("2024", POLY, "fn main() { dep::Poly(1); }");
    let size = |options| project.bundle("src/main.rs", &options).unwrap().text.len() as u64;
    let whole = size(codeforces());
    assert_eq!(size(limited(whole * 4 / 3 + 2)), whole);
    assert!(size(limited(whole * 4 / 3 - 2)) < whole / 2);
}

#[test]
fn impls_of_one_trait_are_told_apart_also_when_minified() {
    let main = r#"fn main() { print!("{}", (dep::Poly(2) * 3).0 + "ab".len() as u64); }"#;
    let project = Scratch::with_dependency("2024", POLY, main);
    for minify in [false, true] {
        let mut options = limited(900);
        options.minify = minify;
        let bundle = project.bundle("src/main.rs", &options).unwrap();
        assert_has(&bundle.text, &[main, "scalar"]);
        let cut = ["PRODUCT", "sum", "inverse", "shown", "Eq", "inherent_len"];
        assert_lacks(&bundle.text, &cut);
        assert_eq!(run(&bundle, ""), "8");
    }
}

#[test]
fn what_is_needed_only_to_type_check_stays() {
    for (dead, kept) in [
        ("fn f(p: Poly) { p / p; }", "PRODUCT_TABLE"),
        ("fn f(p: Poly) { p * p; }", "PRODUCT_TABLE"),
        ("fn f(p: Poly) { p.len(); }", "inherent_len"),
        ("#[derive(Debug)] struct Mine(Poly);", "shown"),
        ("trait Key: Eq {} impl Key for Poly {}", "equal_to"),
    ] {
        let main = format!("use dep::Poly; {dead} fn main() {{ Poly(2) * 3; }}");
        let bundle = trimmed(POLY, &main);
        assert_has(&bundle.text, &[&main, kept]);
        assert_lacks(&bundle.text, &["sum"]);
    }
}

#[test]
fn impls_that_macros_make_are_cut() {
    let library = r#"use std::ops::*; pub struct A(pub u8); pub struct B(pub u8);
        fn costly() -> u8 { 9 }
        macro_rules! operator { ($t:ty, $name:ident, $method:ident, $value:expr) => {
            impl $name for $t { type Output = u8; fn $method(self, _: $t) -> u8 { $value } } } }
        operator!(A, Add, add, 1); operator!(A, Mul, mul, costly()); operator!(B, Add, add, costly());
        macro_rules! signs { ($t:ty) => {
            impl Neg for $t { type Output = u8; fn neg(self) -> u8 { 2 } }
            impl Not for $t { type Output = u8; fn not(self) -> u8 { costly() } } } }
        signs!(A); signs!(B);"#;
    let main = r#"use dep::*; fn main() { print!("{}{}", A(0) + A(0), -B(0)); }"#;
    let bundle = trimmed(library, main);
    assert_lacks(&bundle.text, &["costly", "signs!(A)"]);
    assert_eq!(run(&bundle, ""), "12");
}

#[test]
fn code_under_a_flag_keeps_what_it_needs_and_no_more() {
    let main = r#"use dep::Poly; fn main() { let p = Poly(2);
        #[cfg(ONLINE_JUDGE)] print!("{}", (p * 3).0);
        #[cfg(not(ONLINE_JUDGE))] print!("{p:?}");
        #[cfg(all(ONLINE_JUDGE, debug_assertions))] print!("{}", (p + p).0);
        debug_assert!(p == p); }"#;
    let bundle = trimmed(POLY, main);
    assert_has(&bundle.text, &["scalar", "shown", "sum", "equal_to"]);
    assert_lacks(&bundle.text, &["PRODUCT_TABLE"]);
    assert_eq!(run(&bundle, ""), "shown");
}

/// No machine that runs the tests is `wasm`, so each condition is turned round afterwards.
#[test]
fn code_for_another_system_keeps_what_it_could_need() {
    const CONDITION: &str = r#"target_family = "wasm""#;
    let spare =
        "pub struct Spare; impl Default for Spare { fn default() -> Self { panic!(\"spare\") } }
        pub fn spare() { Spare; }";
    for (more, printed) in [
        ("pub fn f() -> u64 { #[cfg(IF)] return (Poly(1) * Poly(1)).0; 0 }", "101"),
        (
            "impl Poly { fn g(self) -> u64 { #[cfg(IF)] return (self + self).0; 0 } }
            pub fn f() -> u64 { Poly(2).g() }",
            "4",
        ),
        (
            "macro_rules! square { ($p:expr) => { #[cfg(IF)] return ($p * $p).0; } }
            pub fn f() -> u64 { square!(Poly(2)); 0 }",
            "104",
        ),
        (
            "#[cfg(IF)] type Number = Poly; #[cfg(not(IF))] type Number = std::num::Wrapping<u64>;
            pub fn f() -> u64 { let n = Number { 0: 3 }; (n + n).0 }",
            "6",
        ),
        (
            "trait Size { fn size(&self) -> u64 { 0 } } impl Size for Poly { fn size(&self) -> u64 { 7 } }
            fn g(it: impl Size) -> u64 { if cfg!(IF) { it.size() } else { 1 } }
            pub fn f() -> u64 { g(Poly(0)) }",
            "7",
        ),
    ] {
        let library = format!("{POLY} {spare} {}", more.replace("IF", CONDITION));
        let main = r#"fn main() { dep::spare(); print!("{}", dep::f()); }"#;
        let bundle = trimmed(&library, main);
        assert_lacks(&bundle.text, &["\"spare\""]);
        let elsewhere = bundle.text.replace(CONDITION, "all()");
        assert_eq!(run_text(&elsewhere, bundle.edition, ""), printed, "{more}");
    }
}

#[test]
fn a_method_that_only_an_older_rust_would_call_stays() {
    let library = "pub trait Root { fn isqrt(self) -> Self; }
        impl Root for u64 { fn isqrt(self) -> u64 { (self as f64).sqrt() as u64 } }
        pub fn root(x: u64) -> u64 { x.isqrt() }";
    let main = "fn main() { dep::root(9); }";
    assert_has(&trimmed(library, main).text, &["as f64"]);
}

#[test]
fn an_impl_that_only_steers_a_choice_stays() {
    let library = "pub struct S; pub trait Marked {} impl Marked for S {}
        pub trait Near { fn pick(&self) -> u8 { 1 } } impl<T: Marked> Near for T {}
        pub trait Far { fn pick(&self) -> u8 { 2 } } impl Far for &S {}
        impl S { pub fn len(&self) -> usize { \"inherent_len\".len() } }";
    let main = r#"use dep::*; fn main() { print!("{}", (&S).pick() + "".len() as u8); }"#;
    let bundle = trimmed(library, main);
    assert_lacks(&bundle.text, &["inherent_len"]);
    assert_eq!(run(&bundle, ""), "1");
}

fn solutions() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../verify/solutions")
}

#[test]
fn no_solution_of_the_project_is_over_50_000_bytes_on_codeforces() {
    let mut count = 0;
    for entry in fs::read_dir(solutions()).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|end| end != "rs") {
            continue;
        }
        let (text, mut options) = (fs::read_to_string(&path).unwrap(), codeforces());
        (options.check, options.check_follows) = (false, true);
        let mut bundle = bundle_text(&text, &options).unwrap();
        if bundle.text.len() > 48_000 {
            bundle = bundle_text(&text, &codeforces()).unwrap();
        }
        let size = bundle.text.len();
        assert!(size <= 50_000, "{}: {size} bytes", path.display());
        count += 1;
    }
    assert!(count > 40);
}

#[test]
fn a_rope_editor_with_a_suffix_array_takes_at_most_60_000_bytes() {
    let text = fs::read_to_string(fixture("unused/editor.rs")).unwrap();
    let bundle = bundle_text(&text, &codeforces()).unwrap();
    assert_eq!(bundle.warnings, [""; 0]);
    assert!(bundle.text.len() <= 60_000, "{} bytes", bundle.text.len());
    assert_eq!(
        run(&bundle, "banan 2 insert 5 a lcp 1 3"),
        "3\nbanana 15 [1, 3, 0, 0, 2]\n"
    );
}

#[test]
fn a_judge_with_no_known_limit_keeps_the_general_warning() {
    let numbers = Vec::from_iter(100_000..110_000);
    let text = format!("const T: [u32; 10000] = {numbers:?};\nfn main() {{ T[7]; }}");
    let dir = Scratch::new(&[("a.rs", &text)]);
    assert_has(&dir.fails(&["a.rs", "--judge", "dmoj"], 1), &["size limit"]);
    let said = stderr(&succeed(&mut dir.command(&["a.rs", "--judge", "qoj"])));
    assert!(said.starts_with("warning: the bundle has"), "{said}");
}

#[test]
fn rand_in_unreached_code_leaves_the_bundle_confirmed() {
    let project = Scratch::of_fixture("unused/unreached_rand_unconfirmed");
    let assert_confirmed = |printed: &str| {
        let bundle = project.bundle("src/main.rs", &codeforces()).unwrap();
        assert_eq!(bundle.warnings, [""; 0]);
        assert_eq!(run(&bundle, ""), printed);
    };
    assert_confirmed("10\n");

    let library =
        "use rand::{prelude::*, rngs::ThreadRng}; pub use rand::seq::SliceRandom as Shuffle;
        pub mod prelude { pub use crate::{Mint, search::{Annealer, Seeded}}; }
        pub struct Mint(pub u64);
        impl Mint {
            pub fn twice(&self) -> u64 { self.0 * 2 }
            pub fn random(rng: &mut impl Rng) -> Self { Self(rng.r#gen()) }
            pub fn all() -> impl Iterator<Item = u64> { [thread_rng().r#gen()].into_iter() }
        }
        impl Distribution<Mint> for rand::distributions::Standard {
            fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Mint { Mint(rng.next_u64()) }
        }
        thread_local! { pub static RNG: ThreadRng = thread_rng(); }
        macro_rules! sampler { ($name:ident) => { pub struct $name(StdRng); } }
        sampler!(Sampler);
        pub mod search {
            #[derive(Clone)] pub struct Annealer { rng: super::ThreadRng }
            impl Annealer { pub fn new() -> Self { Self { rng: rand::thread_rng() } } }
            pub struct Outer(Annealer);
            pub trait Seeded { fn seed<R: rand::Rng>(rng: R); }
            impl Seeded for super::Mint { fn seed<R: rand::Rng>(_: R) {} }
        }";
    project.write("mylib/src/lib.rs", library);
    let main = r#"use mylib::prelude::*; fn main() { print!("{}", Mint(4).twice()); }"#;
    project.write("src/main.rs", main);
    assert_confirmed("8");
}
