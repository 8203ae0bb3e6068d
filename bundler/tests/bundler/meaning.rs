//! Code whose meaning depends on its crate, its place or its spacing prints what it does under cargo.

use crate::support::*;

/// Both forms of the unchecked bundle print `expected`, and raise no warning.
#[track_caller]
fn assert_prints(project: &Scratch, expected: &str) {
    for minify in [false, true] {
        let mut options = unchecked();
        options.minify = minify;
        let bundle = project.bundle("src/main.rs", &options).unwrap();
        assert_eq!(bundle.warnings, [""; 0]);
        assert_eq!(run(&bundle, ""), expected, "{}", bundle.text);
    }
}

const CALL_F: &str = r#"fn main() { print!("{}", dep::f()); }"#;

#[test]
fn quoted_tokens_keep_their_spaces() {
    let library = r#"
    macro_rules! text { ($($t:tt)*) => { stringify!($($t)*) } }
    macro_rules! through { ($e:expr) => { text!($e) } }
    pub fn f() -> String { [stringify!(a + b, c+d), text!(x - [1, 2]), through!(1 + 2)].join("|") }"#;
    let project = Scratch::with_dependency("2021", library, CALL_F);
    assert_prints(&project, "a + b, c+d|x - [1, 2]|1 + 2");
}

#[test]
fn the_solutions_macros_catch_only_its_own_calls() {
    let library = r#"#![allow(overflowing_literals)] pub fn unused() {}
    #[macro_export] macro_rules! say { ($e:expr) => { print!("{} ", $e) } }
    pub fn f() { say!(1); }"#;
    let main = r#"macro_rules! print { ($($t:tt)*) => { std::print!("mine {}", format!($($t)*)) } }
    fn main() { dep::f(); dep::say!(2); }"#;
    assert_prints(
        &Scratch::with_dependency("2021", library, main),
        "1 mine 2 ",
    );
}

#[test]
fn a_module_file_keeps_the_macros_that_were_above_it() {
    let main = r#"macro_rules! inner { () => { 1 } } macro_rules! outer { () => { inner!() } }
    mod m;
    macro_rules! inner { () => { 2 } }
    fn main() { print!("{} {}", m::f(), outer!()); }"#;
    let project = Scratch::with_dependency("2021", "", main);
    project.write("src/m.rs", "pub fn f() -> u8 { outer!() }");
    assert_prints(&project, "1 2");
}

#[test]
fn an_exported_macro_sees_the_package_of_its_caller() {
    let library = r#"
    #[macro_export] macro_rules! show { () => {
        #[cfg(feature = "local")] print!("local ");
        print!("{} {} ", cfg!(feature = "fast"), env!("CARGO_PKG_NAME"));
    } }
    #[macro_export] macro_rules! outer { () => { $crate::show!() } }
    #[macro_export] macro_rules! is_fast { () => { cfg!(feature = "fast") } }
    pub fn f() -> bool { is_fast!() }"#;
    let main = r#"fn main() { dep::outer!(); print!("{}", dep::f()); }"#;
    let project = Scratch::with_dependency("2021", library, main);
    for (path, name) in [("Cargo.toml", "local"), ("dep/Cargo.toml", "fast")] {
        let features = format!("[features]\ndefault = ['{name}']\n{name} = []\n");
        project.write(path, project.read(path) + &features);
    }
    assert_prints(&project, "local false solution true");

    project.write("src/main.rs", "fn main() { dep::is_fast!(); dep::f(); }");
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_has(&bundle.warnings[0], &["lib.rs:7", "`is_fast!`", "`dep`"]);
}

#[test]
fn an_impl_inside_a_method_that_is_never_called_takes_effect() {
    let library = r#"pub struct Guard; pub struct Other;
    impl Other { pub fn never() { impl Drop for Guard { fn drop(&mut self) { print!("drop") } } } }"#;
    let main = "fn main() { let _guard = dep::Guard; }";
    assert_prints(&Scratch::with_dependency("2021", library, main), "drop");
}

#[test]
fn types_need_no_separator_to_be_told_apart() {
    let library = "pub trait Size { fn size() -> usize; fn spare() {} } pub trait Unused {}
    macro_rules! sizes { ($($t:ty)*) => { $(impl Size for $t { fn size() -> usize { size_of::<$t>() } })* } }
    macro_rules! unused { ($($t:ty)*) => { $(impl Unused for $t {})* } }
    sizes!(u8 u16);
    unused!(u8 Vec<u8> i32 &str [u8; 2] (u8, u8) Option<Vec<u8>> *const u8 for<'a> fn(&'a u8) u64);
    pub fn f() -> usize { u16::size() }";
    let project = Scratch::with_dependency("2021", library, CALL_F);
    assert_prints(&project, "2");
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_lacks(&bundle.text, &["Unused", "spare"]);
}

#[test]
fn lints_that_cargo_caps_need_no_check() {
    let library = "macro_rules! nothing { () => { (); } }
    pub fn f() -> u8 { let v: *const Vec<u8> = &vec![257]; let () = nothing!(); unsafe { (*v)[..1][0] } }";
    assert_prints(&Scratch::with_dependency("2021", library, CALL_F), "1");
}

#[test]
fn a_dependencys_recursion_limit_holds() {
    let library = format!(
        "#![recursion_limit = \"512\"]
        macro_rules! count {{ () => {{ 0 }}; ($a:tt $($rest:tt)*) => {{ 1 + count!($($rest)*) }} }}
        pub fn f() -> u32 {{ count!({}) }}",
        "a ".repeat(160)
    );
    let main = "#!/usr/bin/env run\n/// A.\nfn main() { print!(\"{} {}\", dep::f(), line!()); }";
    assert_prints(&Scratch::with_dependency("2021", &library, main), "160 3");
}

#[test]
fn an_older_solution_may_borrow_a_static_mut() {
    let main = r#"static mut ALL: Vec<u8> = Vec::new();
    fn main() { unsafe { ALL.push(1); print!("{} {}", ALL.len(), line!()); } }"#;
    let project = Scratch::new(&[("Cargo.toml", &manifest("2021", "")), ("src/main.rs", main)]);
    let mut options = unchecked();
    options.edition = Some(polyroll_bundle::Edition::E2024);
    assert_eq!(
        run(&project.bundle("src/main.rs", &options).unwrap(), ""),
        "1 2"
    );
}

#[test]
fn an_impl_trait_inside_a_result_borrows_what_it_did() {
    let library = "pub struct List(pub Vec<usize>); impl List {
        pub fn some(&self) -> Option<impl Iterator<Item = usize>> { Some(0..self.0.len()) }
        pub fn both<'a, T>(&'a self, _: &T) -> (impl Fn() -> usize, impl Iterator<Item = &'a usize>) { (|| 7, self.0.iter()) }
    }";
    let main = r#"fn main() {
        let mut list = dep::List(vec![5]);
        for i in list.some().unwrap() { list.0.push(i); }
        let seven = list.both(&0).0;
        list.0.push(1);
        print!("{:?} {}", list.0, seven());
    }"#;
    assert_prints(
        &Scratch::with_dependency("2021", library, main),
        "[5, 0, 1] 7",
    );
}

#[test]
fn a_module_file_that_a_macro_names_is_refused_with_its_place() {
    let library = "macro_rules! modules { ($($m:ident)*) => { $(pub mod $m;)* } }\nmodules!(a);";
    let project = Scratch::with_dependency("2021", library, "fn main() { dep::a::f(); }");
    project.write("dep/src/a.rs", "pub fn f() {}");
    let message = project.fails(&["src/main.rs", "--no-check"], 1);
    assert_has(&message, &["lib.rs:2", "outside the macro"]);
}

#[test]
fn lints_that_spare_another_crates_macro_still_do() {
    let library = r#"#[macro_export] macro_rules! show { ($x:expr) => { print!("{}", $x); } }
    #[macro_export] macro_rules! idle { () => { let unused = 0; } }"#;
    let main = "fn main() { match 1 { 0 => {} x => dep::show!(x) } }";
    let project = Scratch::with_dependency("2021", library, main);
    assert_prints(&project, "1");

    project.write(
        "src/main.rs",
        "#![deny(unused_variables)]\nfn main() { dep::idle!(); }",
    );
    let bundle = project.bundle("src/main.rs", &Default::default()).unwrap();
    assert!(bundle.pruned);
    assert_eq!(run(&bundle, ""), "");
}

#[test]
fn a_bare_name_finds_the_macro_that_is_in_force() {
    let library = r#"#[macro_export] macro_rules! value { () => { 1 } }
    #[macro_export] macro_rules! wrap { () => { value!() } }
    #[macro_export] macro_rules! other { () => { 4 } }
    #[macro_export] macro_rules! inner { () => { other!() } }
    mod m { use crate::other; pub fn g() -> u8 { inner!() } }
    fn first() -> [u8; 3] { [value!(), m::g(), { macro_rules! value { () => { 2 } } value!() }] }
    macro_rules! value { () => { 3 } }
    pub fn f() -> String { format!("{:?} {}", first(), value!()) }"#;
    let main = r#"macro_rules! value { () => { 9 } } macro_rules! other { () => { 0 } }
    fn main() { print!("{} {}", dep::f(), dep::wrap!() + other!()); }"#;
    assert_prints(
        &Scratch::with_dependency("2021", library, main),
        "[1, 4, 2] 3 9",
    );
}

#[test]
fn an_included_value_raises_no_warning() {
    let main = r#"fn main() { let a = include!("sum"); print!("{a} {}", 2 * include!("sum")); }"#;
    let project = Scratch::with_dependency("2021", "", main);
    project.write("src/sum", "1 +\n2 // three");
    assert_prints(&project, "3 6");
}

#[test]
fn the_check_names_what_a_newer_impl_trait_borrows() {
    let library = "pub struct List<T>(pub Vec<T>);
    impl<T: Copy> List<T> { pub fn all(&self) -> impl Iterator<Item = T> { self.0.iter().copied() } }
    pub fn f() -> u8 { List(vec![1, 2]).all().sum() }";
    let mut options = polyroll_bundle::Options::default();
    options.edition = Some(polyroll_bundle::Edition::E2021);
    let bundle = Scratch::with_dependency("2024", library, CALL_F)
        .bundle("src/main.rs", &options)
        .unwrap();
    assert_lacks(&bundle.text, &["use<"]);
    assert_eq!(run(&bundle, ""), "3");
}

#[test]
fn a_disabled_statement_may_have_blocks_in_its_condition() {
    let library = "pub fn f() -> u8 {
        #[cfg(test)] if unsafe { 1 } == 1 { return 2; }
        #[cfg(test)] if match 1 { _ => true } && true { return 3; }
        #[cfg(test)] for _ in { 0 }..1 { return 4; }
        #[cfg(test)] if true { return 5; } else if 1 == { 1 } - 1 { return 6; }
        1
    }";
    assert_prints(&Scratch::with_dependency("2021", library, CALL_F), "1");
}

#[test]
fn a_bare_name_with_two_meanings_gets_a_warning() {
    let library = "#[macro_export] macro_rules! value { () => { 1 } }
    #[macro_export] macro_rules! wrap { () => { value!() } }
    pub fn f() -> u8 { wrap!() }";
    let main = "macro_rules! value { () => { 9 } } fn main() { dep::f(); dep::wrap!(); }";
    let bundle = Scratch::with_dependency("2021", library, main)
        .bundle("src/main.rs", &unchecked())
        .unwrap();
    assert_has(
        &bundle.warnings[0],
        &["lib.rs:2", "rename the solution's `value!`"],
    );
}
