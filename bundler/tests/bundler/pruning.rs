//! What pruning drops, what it must keep, and what happens when it is wrong.

use polyroll_bundle::Options;

use crate::support::*;

const POINT: &str = "
    use std::{cmp::Ordering, fmt, hash::{Hash, Hasher}};
    #[derive(Clone, Copy)] pub struct Point(pub u8);
    impl fmt::Debug for Point { fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { f.write_str(\"point\") } }
    impl Default for Point { fn default() -> Self { Self(1) } }
    impl Hash for Point { fn hash<H: Hasher>(&self, state: &mut H) { state.write_u8(self.0) } }
    impl PartialEq for Point { fn eq(&self, other: &Self) -> bool { self.0 == other.0 } }
    impl Eq for Point {}
    impl PartialOrd for Point { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.cmp(other)) } }
    impl Ord for Point { fn cmp(&self, other: &Self) -> Ordering { self.0.cmp(&other.0) } }
    impl std::iter::Sum for Point { fn sum<I: Iterator<Item = Self>>(_: I) -> Self { Self(0) } }
    pub fn origin() -> Point { Point(0) }
    pub fn accept(_: Point) {}
pub fn each(f: impl Fn(Point)) { f(Point(0)) }
    pub fn larger<T: Ord>(a: T, b: T) -> T { a.max(b) }
    pub fn parse() -> Result<u8, Point> { Ok(1) }
    pub struct Heap<T>(pub Vec<T>);
    impl<T: Ord> Heap<T> { pub fn settle(&mut self) { self.0.sort() } }
    pub struct Pair { pub left: Point }
    pub fn pair() -> Pair { Pair { left: origin() } }
    pub trait Shown: fmt::Debug { fn shown(&self) -> String { format!(\"{self:?}\") } }
    impl<T: fmt::Debug> Shown for T {}
";

#[test]
fn std_impls_stay_for_every_kind_of_use() {
    let uses = [
        "println!(\"{:#?}\", dep::origin());",
        "dep::each(|p| println!(\"{p:?}\"));",
        "dep::parse().unwrap();",
        "dep::accept(Default::default());",
        "use std::cmp::*; [dep::origin()].into_iter().reduce(max);",
        "} use std::cmp::max as big; fn f() { big(dep::origin(), dep::origin());",
        "use dep::Shown; dep::origin().shown();",
        "assert_eq!(dep::origin(), dep::origin());",
        "let (a, b) = (dep::pair(), dep::pair()); let _ = a.left < b.left;",
        "dep::larger(dep::origin(), dep::origin());",
        "dep::Heap(vec![dep::origin()]).settle();",
        "[dep::origin()].sort_unstable_by_key(|p| *p);",
        "std::collections::HashSet::from([dep::origin()]);",
        "std::mem::take(&mut dep::origin());",
        "#[derive(Debug, Default, Hash)] struct Mine(dep::Point);",
        "let _: dep::Point = [dep::origin()].into_iter().sum();",
        "macro_rules! same { ($a:expr) => { $a == $a } } same!(dep::origin());",
    ];
    let project = Scratch::with_dependency("2021", POINT, "");
    for line in uses {
        project.write("src/main.rs", format!("fn main() {{ {line} }}"));
        let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
        type_check(&bundle.text, bundle.edition, &[]);
    }
}

#[test]
fn a_path_keeps_only_its_own_types_member() {
    let library = "
        pub struct A; pub struct B;
        impl A { pub fn new() -> B { Self::helper() } fn helper() -> B { Vec::<u8>::new(); B } }
        impl B { pub fn new() -> Self { panic!(\"B::new\") } fn helper() { panic!(\"B::helper\") } }
        pub mod unused { pub fn f() {} }
        pub trait Wide { const UNUSED: u8; fn used(&self) {} fn spare(&self); }
        impl Wide for B { const UNUSED: u8 = 1; fn spare(&self) {} }";
    let project = Scratch::with_dependency(
        "2021",
        library,
        "use dep::*; fn main() { A::new().used(); }",
    );
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_lacks(
        &bundle.text,
        &["B::new", "B::helper", "mod unused", "UNUSED", "spare"],
    );
    assert_eq!(run(&bundle, ""), "");
}

/// The module is named only by a macro that joins two of its arguments into a path.
#[test]
fn the_check_restores_what_a_wrong_cut_took() {
    let library = "pub mod a { pub fn f() -> u8 { 7 } } #[macro_export] macro_rules! join { ($m:ident $f:ident) => { $m::$f() } }";
    let project = Scratch::with_dependency(
        "2021",
        library,
        "use dep::a; fn main() { print!(\"{}\", dep::join!(a f)); }",
    );
    let bundle = project.bundle("src/main.rs", &Options::default()).unwrap();
    assert!(bundle.pruned);
    assert_eq!(bundle.warnings, [""; 0]);
    assert_eq!(run(&bundle, ""), "7");
}

#[test]
fn lints_that_cargo_caps_do_not_fail_the_check() {
    let library = "pub fn b() -> u8 { 257 }";
    let project = Scratch::with_dependency(
        "2021",
        library,
        "#![deny(missing_docs)]\n//! A.\nfn main() { print!(\"{}\", dep::b()); }",
    );
    let bundle = project.bundle("src/main.rs", &Options::default()).unwrap();
    assert!(bundle.pruned);
    assert_eq!(run(&bundle, ""), "1");
}

#[test]
fn a_constructor_reaches_the_arguments_of_its_type() {
    let library = "pub struct Heap<C>(pub C); pub struct Max(pub u8); pub struct Min(pub u8); pub struct Unused;
        impl Heap<Min> { pub fn least() -> Self { Self(Min(1)) } }
        impl From<u8> for Heap<Max> { fn from(x: u8) -> Self { Self(Max(x)) } }
        impl Heap<Unused> { pub fn get(&self) {} }";
    let main = "fn main() { print!(\"{} {}\", dep::Heap::least().0.0, *[dep::Heap::from(2).0.0].get(0).unwrap()); }";
    let bundle = Scratch::with_dependency("2021", library, main)
        .bundle("src/main.rs", &unchecked())
        .unwrap();
    assert_lacks(&bundle.text, &["Unused"]);
    assert_eq!(run(&bundle, ""), "1 2");
}

#[test]
fn a_function_declared_to_a_macro_may_be_called_by_it() {
    let library = "pub struct Inner; impl Inner { pub fn to_string(&self) -> String { \"inherent\".into() } }
        impl std::fmt::Display for Inner { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.write_str(\"trait\") } }
        macro_rules! forward { (fn $name:ident;) => { pub fn show() -> String { Inner.$name() } } }
        pub struct Outer; impl Outer { forward! { fn to_string; } }";
    let project = Scratch::with_dependency(
        "2021",
        library,
        "fn main() { print!(\"{}\", dep::Outer::show()); }",
    );
    assert_eq!(
        run(&project.bundle("src/main.rs", &unchecked()).unwrap(), ""),
        "inherent"
    );
}

/// Without the check, only the modules that the solution's words lead to are read.
#[test]
fn unnamed_modules_of_polyroll_change_nothing() {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
    }
    let modules = polyroll_bundle::modules();
    let names_all: String = (modules.iter())
        .map(|module| format!("{}::x();", module.name))
        .collect();
    let (_, root) = (polyroll::__SOURCES.iter())
        .find(|(file, _)| *file == "lib.rs")
        .unwrap();
    // Calling every method keeps all that any file adds to a reached type.
    let methods: std::collections::BTreeSet<_> = (modules.iter())
        .flat_map(|module| module.part.split("fn ").skip(1))
        .filter_map(|rest| words(rest).next())
        .collect();
    let calls: String = methods.iter().map(|name| format!("x.{name}();")).collect();
    let exports = root
        .lines()
        .filter_map(|line| line.strip_prefix("pub use "));
    let exports: Vec<_> = exports.map(|line| words(line).skip(1)).collect();
    assert!(exports.len() > 30);
    for names in exports {
        let uses: String = names.map(|name| format!("{name};")).collect();
        let main = format!("mod dead; use polyroll::*; fn main() {{ {uses} {calls} }}");
        let [some, all] = ["", &names_all].map(|dead| {
            let dead = format!("fn dead() {{ {dead} }}");
            let dir = Scratch::new(&[("a.rs", &main), ("dead.rs", &dead)]);
            dir.bundle("a.rs", &unchecked()).unwrap().text
        });
        assert_has(&all, &["mod polyroll"]);
        assert!(some == all, "`{uses}` needs a module that was not read");
    }
}

#[test]
fn a_module_without_the_prelude_keeps_its_imports_of_prelude_traits() {
    let library = "
        #[no_implicit_prelude]
        pub mod bare {
            use ::std::{borrow::ToOwned, clone::Clone, cmp::Ord, convert::{From, Into}};
            use ::std::{default::Default, iter::{Extend, IntoIterator}};
            pub fn f(x: u8) -> u32 {
                ::std::vec![0].extend([x].into_iter());
                u16::from(x.clone().to_owned().max(u8::default())).into()
            }
        }";
    let project = Scratch::with_dependency("2021", library, "fn main() { dep::bare::f(1); }");
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    type_check(&bundle.text, bundle.edition, &[]);
}

#[test]
fn a_crate_may_begin_with_a_bare_extern_block() {
    let library = "extern { pub fn abs(x: i32) -> i32; }";
    let main = "fn main() { print!(\"{}\", unsafe { dep::abs(-3) }); }";
    let project = Scratch::with_dependency("2021", library, main);
    let bundle = project.bundle("src/main.rs", &unchecked()).unwrap();
    assert_eq!(run(&bundle, ""), "3");
}
