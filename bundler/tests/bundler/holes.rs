//! Uses that are easy to overlook. With no check, the rules of pruning alone must see them.

use crate::support::*;

/// A solution that depends on `dep`, which depends on `base`.
fn chain(base: &str, library: &str, main: &str) -> Scratch {
    let project = Scratch::with_dependency("2021", library, main);
    let manifest = project.read("dep/Cargo.toml");
    project.write("base/Cargo.toml", manifest.replace("'dep'", "'base'"));
    project.write("base/src/lib.rs", base);
    let dependency = "[dependencies]\nbase = { path = '../base' }";
    project.write("dep/Cargo.toml", manifest + dependency);
    project
}

/// Returns the bundle's text.
#[track_caller]
fn assert_prints(project: &Scratch, expected: &str) -> String {
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_eq!(run(&bundle, ""), expected, "{}", bundle.text);
    bundle.text
}

#[test]
fn an_impl_may_be_bounded_by_a_trait_of_a_crate_that_nothing_else_reaches() {
    let base = "pub trait Small {} impl Small for u8 {} pub trait Any {} impl<T> Any for T {}";
    let library = r#"use std::ops::Neg;
    pub struct Cell<T>(pub T);
    impl<T: base::Any> Cell<T> { pub fn to_owned(&self) -> u8 { 1 } }
    impl<T: Copy + base::Small> Neg for Cell<T> { type Output = u8; fn neg(self) -> u8 { 2 } }
    pub trait Tiny {} impl<T: base::Small> Tiny for T {}
    pub trait Three { fn three(&self) -> u8 { 3 } } impl<T: Tiny> Three for Cell<T> {}
    pub trait Four { fn four(&self) -> u8 { 4 } } impl<T> Four for Cell<T> where T: base::Small {}"#;
    for (call, expected) in [
        ("(&cell).to_owned()", "1"),
        ("-cell", "2"),
        ("cell.three()", "3"),
        ("cell.four()", "4"),
    ] {
        let main = format!(
            r#"use dep::*; fn main() {{ let cell = Cell(0_u8); print!("{{}}", {call}); }}"#
        );
        assert_prints(&chain(base, library, &main), expected);
    }
}

#[test]
fn a_macro_may_be_given_the_name_of_a_crate() {
    let library = "macro_rules! whole { ($k:ident) => { pub use $k; } } whole!(base);
    pub mod a { macro_rules! one { ($k:ident) => { pub use $k::one as uno; } } one!(base); }
    pub mod b { macro_rules! nest { ($k:ident) => { pub mod inner { pub use $k::*; } } } nest!(base); }
    pub mod c { macro_rules! call { ($k:ident) => { $k::three() } } pub fn f() -> u8 { call!(base) } }
    pub mod d { macro_rules! take { ($k:tt) => {{ use $k::four; four() }} } pub fn f() -> u8 { take!(base) } }
    pub fn five() -> u8 { 5 }";
    let base = "pub fn one() -> u8 { 1 } pub fn two() -> u8 { 2 } pub fn three() -> u8 { 3 }
    pub fn four() -> u8 { 4 } pub fn zero() -> u8 { 0 } pub fn spare() {}";
    let main = r#"macro_rules! five { ($k:ident) => { $k::five() } }
    mod own { pub fn f() -> u8 { five!(dep) } }
    fn main() {
        print!("{:?}", [dep::base::zero(), dep::a::uno(), dep::b::inner::two(), dep::c::f(), dep::d::f(), own::f()]);
    }"#;
    let text = assert_prints(&chain(base, library, main), "[0, 1, 2, 3, 4, 5]");
    assert_lacks(&text, &["spare"]);
}

#[test]
fn a_variable_named_like_a_crate_does_not_bring_it_in() {
    let main = r#"macro_rules! bind { ($v:ident) => { let $v = 1; } } fn main() { bind!(dep); print!("{}", dep + 0); }"#;
    let text = assert_prints(&Scratch::with_dependency("2021", "", main), "1");
    assert_lacks(&text, &["mod dep"]);
}

#[test]
fn a_format_string_uses_what_it_captures() {
    let library = r#"use std::fmt::*;
    pub struct Spot; impl Debug for Spot { fn fmt(&self, f: &mut Formatter) -> Result { f.pad("spot") } }
    pub static ALL: [Spot; 1] = [Spot]; pub const HOME: Spot = Spot; pub const WIDTH: usize = 6;
    pub fn f() -> String { format!("{{{ALL:?}}}") }"#;
    for (body, expected) in [
        (r#"print!("{}", dep::f());"#, "{[spot]}"),
        (
            r#"use dep::{HOME as H, WIDTH}; print!("{H:>WIDTH$?}");"#,
            "  spot",
        ),
        (r#"use dep::*; print!("{Spot:#?}");"#, "spot"),
    ] {
        let main = format!("fn main() {{ {body} }}");
        assert_prints(&Scratch::with_dependency("2021", library, &main), expected);
    }
}

#[test]
fn a_raw_borrow_uses_its_static() {
    let library =
        "pub static A: u8 = 1; pub static mut B: u8 = 2; pub mod m { pub static C: u8 = 3; }";
    let main = r#"use dep::{A, B, m};
    fn main() { print!("{:?}", [&raw const A, &raw mut B, &raw const m::C].map(|p| unsafe { *p })); }"#;
    assert_prints(
        &Scratch::with_dependency("2021", library, main),
        "[1, 2, 3]",
    );
}

#[test]
fn write_calls_its_method_under_any_name() {
    let library = r#"pub use std::writeln as say;
    pub struct Log; impl Log { pub fn write_fmt(&self, text: std::fmt::Arguments) { print!("[{text}]") } }
    pub trait Sink { fn write_fmt(&self, text: std::fmt::Arguments) { print!("<{text}>") } } impl Sink for u8 {}"#;
    for (body, expected) in [
        (r#"dep::say!(dep::Log, "a");"#, "[a\n]"),
        (
            r#"macro_rules! by { ($m:ident) => { $m!(dep::Log, "b") } } by!(write);"#,
            "[b]",
        ),
        (
            r#"use {core::write as put, dep::Sink}; put!(0_u8, "c");"#,
            "<c>",
        ),
    ] {
        let main = format!("fn main() {{ {body} }}");
        assert_prints(&Scratch::with_dependency("2021", library, &main), expected);
    }
}

#[test]
fn an_impl_for_arguments_that_nothing_names_still_steers_inference() {
    let library = "pub struct Wide; pub struct Slot<N, Tag>(pub N, pub Vec<Tag>);
    pub trait Width { const BYTES: u8; } pub fn width<W: Width>(_: &W) -> u8 { W::BYTES }
    impl Width for Slot<u8, ()> { const BYTES: u8 = 1; }
    pub type Large = Slot<i32, Option<Wide>>; impl Width for Large { const BYTES: u8 = 4; }";
    let main = r#"fn main() { print!("{}", dep::width(&dep::Slot(1, vec![]))); }"#;
    assert_prints(&Scratch::with_dependency("2021", library, main), "4");
}

#[test]
fn unused_imports_go_and_leave_their_lines() {
    let library = r#"pub fn used() -> u8 { 1 } pub enum Side { Left, Right }
    pub trait Twice { fn twice(&self) -> u8 { 2 } } impl Twice for u8 {}
    pub trait Spare { fn spare(&self) {} } pub mod spares { pub struct Spare; }
    #[macro_export] macro_rules! spare { () => {} }
    #[link(name = "z")] extern "C" { pub fn adler32(); }"#;
    let main = r#"use dep::{
        Spare, Twice as _, adler32, spare, spares::{self, *}, used, Side::Left,
    };
    fn main() {
        use dep::{adler32 as checksum, spares::Spare};
        print!("{} {} {} {}", used(), 0.twice(), Left as u8, line!());
    }"#;
    let text = assert_prints(&Scratch::with_dependency("2021", library, main), "1 2 0 6");
    assert_lacks(&text.to_lowercase(), &["spare", "adler32"]);
}

#[test]
fn a_wrong_import_is_an_error_though_unused() {
    let project = Scratch::with_dependency("2021", "", "\nuse dep::Missing;\nfn main() {}");
    assert_has(
        &project.fails(&["src/main.rs"], 1),
        &["main.rs:2", "Missing"],
    );
}

#[test]
fn a_fields_own_method_hides_a_traits_only_where_rustc_prefers_it() {
    let library = "mod inner { pub struct Inner; impl Inner {
        pub fn own(&self) -> u8 { 1 } pub fn later(&mut self) -> u8 { 1 } fn private(&self) -> u8 { 1 }
    } }
    pub trait Rival { fn own(&self) -> u8 { 77 } fn later(&self) -> u8 { 2 } fn private(&self) -> u8 { 3 } }
    impl Rival for inner::Inner {}
    pub struct Outer { field: inner::Inner }
    impl Outer { fn all(&mut self) -> [u8; 3] { [self.field.own(), self.field.later(), self.field.private()] } }
    pub fn f() -> [u8; 3] { Outer { field: inner::Inner }.all() }";
    let main = r#"fn main() { print!("{:?}", dep::f()); }"#;
    assert_prints(
        &Scratch::with_dependency("2021", library, main),
        "[1, 2, 3]",
    );
}

#[test]
fn a_macro_in_an_unnamed_constant_may_make_an_impl() {
    let library = "pub trait One { fn one(&self) -> u8 { 1 } }
    macro_rules! ones { ($t:ty) => { impl One for $t {} } } const _: () = { ones!(u8); };";
    let main = r#"use dep::One; fn main() { print!("{}", 0_u8.one()); }"#;
    assert_prints(&Scratch::with_dependency("2021", library, main), "1");
}

#[test]
fn a_macro_made_in_a_private_module_may_be_exported() {
    let library = "pub fn twice(x: u8) -> u8 { 2 * x } mod outer { mod inner {
        macro_rules! define { ($($n:tt)*) => {
            #[macro_export] macro_rules! value { $(($n) => { $crate::twice($n) };)* }
        } }
        define!(1 2);
    } }";
    let main = r#"fn main() { print!("{}", dep::value!(2)); }"#;
    assert_prints(&Scratch::with_dependency("2021", library, main), "4");
}

#[test]
fn a_glob_in_a_macro_keeps_what_can_be_named_through_it() {
    let library = "pub mod a { pub fn one() -> u8 { 1 } pub fn spare() {} } pub mod b { pub fn two() -> u8 { 2 } }
    #[macro_export] macro_rules! within { ($e:expr) => {{ use $crate::a::*; $e }} }
    #[macro_export] macro_rules! open { () => { use $crate::b::*; } }";
    let main =
        r#"fn main() { dep::open!(); let x = two(); print!("{} {x}", dep::within!(one())); }"#;
    let text = assert_prints(&Scratch::with_dependency("2021", library, main), "1 2");
    assert_lacks(&text, &["spare"]);
}

#[test]
fn an_unused_import_is_not_kept_by_a_private_module_of_its_name() {
    let library = r#"mod rng { pub fn seeded() -> u8 { 7 } } pub use rng::seeded;
    pub fn rng() { #[link(name = "z")] extern "C" {} }"#;
    let main = r#"use dep::{rng, seeded}; fn main() { use dep::rng; print!("{}", seeded()); }"#;
    assert_prints(&Scratch::with_dependency("2021", library, main), "7");
}

#[test]
fn the_check_drops_an_import_that_only_shares_the_name_of_a_method() {
    let library = "pub mod prelude { pub trait Count { fn len(&self) -> usize { 9 } } impl<T> Count for [T] {} }
    pub trait First { fn len(self) -> usize where Self: Sized { 5 } } impl<T> First for Vec<T> {}";
    let main = |import| {
        format!("#![allow(unused)] use {import};\nfn main() {{ print!(\"{{}}\", vec![1].len()); }}")
    };
    let project = Scratch::with_dependency("2024", library, &main("dep::prelude::*"));
    let bundle = project.bundle("src/main.rs", &Default::default()).unwrap();
    assert_lacks(&bundle.text, &["dep"]);
    assert_eq!(run(&bundle, ""), "1");

    project.write("src/main.rs", main("dep::{First, prelude::Count}"));
    let bundle = project.bundle("src/main.rs", &Default::default()).unwrap();
    assert_lacks(&bundle.text, &["Count"]);
    assert_eq!(run(&bundle, ""), "5");
}
