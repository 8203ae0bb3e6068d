//! What compiles here and not on the judge.

use std::fs;

use crate::support::*;

/// Each line of `text` that ends in a comment such as `// 1.84` must get a warning that names that
/// version, and no other line may get one.
#[track_caller]
fn assert_marked_lines_are_too_new(text: &str, judge: &str) {
    let dir = Scratch::new(&[("a.rs", text)]);
    let warnings = dir.bundle("a.rs", &checked_for(judge)).unwrap().warnings;
    let marked = text
        .lines()
        .zip(1..)
        .filter_map(|(line, number)| Some(format!("{number}: 1.{}", line.split_once("// 1.")?.1)));
    let warned = warnings.iter().map(|warning| {
        let parts = || {
            let line = warning.split_once("a.rs:")?.1.split_once(':')?.0;
            let version = warning.split_once("needs Rust ")?.1.split_once(',')?.0;
            Some(format!("{line}: {version}"))
        };
        parts().unwrap_or(warning.clone())
    });
    let (warned, marked): (Vec<_>, Vec<_>) = (warned.collect(), marked.collect());
    assert_eq!(warned, marked, "{warnings:#?}");
}

#[test]
fn each_program_is_warned_of_exactly_where_the_judge_is_older() {
    let files: Vec<_> = fs::read_dir(fixture("newer_rust")).unwrap().collect();
    assert_eq!(files.len(), 17);
    for file in files {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        let needs = &text["// Needs Rust ".len()..][..4];
        let dir = Scratch::new(&[("a.rs", &text)]);
        for (judge, has) in [("cses", "1.75"), ("kattis", "1.85")] {
            let warnings = dir.bundle("a.rs", &checked_for(judge)).unwrap().warnings;
            assert_eq!(warnings.is_empty(), needs <= has, "{text}\n{warnings:?}");
            if needs > has {
                let versions = format!("needs Rust {needs}, and {judge} has {has}");
                assert_has(&warnings.join("\n"), &["a.rs:", &versions]);
            }
        }
    }
}

#[test]
fn newer_syntax_is_found_at_its_line() {
    let grammar = r#"fn a(x: &u8) -> impl Sized + use<> { *x } // 1.82
unsafe extern "C" { fn abs(x: i32) -> i32; } // 1.82
#[unsafe(no_mangle)] fn b() {} // 1.82
fn c(_: impl Iterator<Item: Copy>) {} // 1.79
fn main() {
    let n = 1;
    let _ = c"text"; // 1.77
    println!("{:?}", &raw const n); // 1.82
    let _ = async move |x: u8| x; // 1.85
    let _: [u8; 2] = [0; _]; // 1.89
    match Some(n) { m if let Some(_) = m => {} _ => {} } // 1.95
    'r#a: loop { break } // 1.83
}"#;
    let items = r#"#![allow(unused, reason = "a template")] // 1.81
#[expect(dead_code)] fn a() {} // 1.81
#[cfg(false)] fn off() {} // 1.88
const fn b(x: &mut u8) { *x += 1 } // 1.83
const fn c(x: f64, y: f64) -> f64 { x * y } // 1.82
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")] fn d() {} // 1.86
fn main() {
    let n = 1;
    let _ = matches!(n, 0..5 if n > 0); // 1.80
    if let (..7, _) = (n, n) {} // 1.80
    let (a, b): (Vec<u8>, Vec<u8>) = [(1, 2)].into_iter().collect(); // 1.79
    let _ = [(1, 2, 3)].into_iter().collect::<(Vec<u8>, Vec<u8>, Vec<u8>)>(); // 1.85
}"#;
    let names = r#"use std::{hash::*, iter::repeat_n as unused}; // 1.82
use std::mem;
struct S { a: u8 }
macro_rules! root { ($x:expr) => { $x.isqrt() } } // 1.84
const GAP: u8 = 7_u8.abs_diff(9);
const LONG: bool = [1].split_at_checked(1).is_some(); // 1.80
fn main() {
    let _: BuildHasherDefault<DefaultHasher>; // 1.76
    let _ = mem::offset_of!(S, a); // 1.77
    let _ = size_of_val(&1); // 1.80
    root!(4_u8);
    proconio::input! { n: [u8; 3_usize.midpoint(1)] } // 1.85
}"#;
    for text in [grammar, items, names] {
        assert_marked_lines_are_too_new(text, "cses");
    }
}

#[test]
fn a_let_chain_needs_more_than_edition_2024() {
    let text =
        "fn main() {\n if let Some(x) = Some(1)\n && x > 0 {}\n while false && let 1 = 1 {}\n}";
    let dir = Scratch::new(&[
        ("a.rs", text),
        ("polyroll.toml", "judges.kattis.edition = 2024"),
    ]);
    let said = |arguments: &[&str]| stderr(&succeed(dir.command(&["a.rs"]).args(arguments)));
    assert_has(
        &said(&["--judge", "kattis", "--no-check"]),
        &["a.rs:2: a `let` chain needs Rust 1.88", "a.rs:4: "],
    );
    assert_has(
        &said(&["--judge", "cses", "--edition", "2024", "--no-check"]),
        &["edition 2024 needs Rust 1.85"],
    );
    assert_eq!(said(&["--judge", "codeforces"]), "");
}

#[test]
fn old_code_that_looks_new_gets_no_warning() {
    let text = r#"#![allow(unused)]
use std::collections::hash_map::{DefaultHasher, RandomState};
use std::hash::*;
use std::mem::*;
trait Root { fn isqrt(self) -> Self; }
impl Root for u64 { fn isqrt(self) -> u64 { (self as f64).sqrt() as u64 } }
fn is_multiple_of(a: u8, b: u8) -> bool { a % b == 0 }
struct Set<T: Copy>(T);
impl<T: Copy> Set<T> where Vec<T>: Into<Vec<T>> { fn chunk_by(&self) {} }
mod iter { pub fn repeat_n() {} }
thread_local! { static N: u8 = const { 1 }; }
const HALF: f64 = 1.0 / 2.0;
const fn low(x: (u8, u8), f: fn(&mut u8)) -> f64 { let mut y = x.0 + x.1; y *= 2; -1.5 }
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")] unsafe fn fast() {}
unsafe extern "C" fn callback() {}
macro_rules! never { () => { const { 4_u8.is_multiple_of(2) } } }
#[cfg(test)] fn tested() { size_of::<u8>(); match 1 { 0..2 => {} _ => {} } }
#[cfg(windows)] use std::sync::LazyLock;
fn main() {
    let (raw, n, v) = (1, 9_u64.isqrt(), [1, 2, 3]);
    let _ = (1 & raw, size_of::<u8>(), DefaultHasher::new(), is_multiple_of(4, 2), "c\"");
    Set(1).chunk_by();
    iter::repeat_n();
    if let [first, ..] = &v[1..2] { for i in 0..2 {} }
    if let 1 = raw {} else if raw > 0 && raw < 5 {}
    let both = raw > 0 && raw < 5;
    match raw { 0..=4 if (0..2).contains(&raw) => drop(0..1), 5.. => {} _ => {} }
    let pair: (Vec<u8>, Vec<u8>) = [(1, 2)].into_iter().unzip();
    let _ = async move { polyroll::RollingHash::new("a").len() };
}"#;
    assert_marked_lines_are_too_new(text, "cses");
}

#[test]
fn a_library_is_warned_of_only_where_it_is_reached() {
    let library = "pub fn unreached(n: u64) -> bool { n.is_multiple_of(2) }\n\
                   pub fn root(n: u64) -> u64 { n.isqrt() }\n\
                   pub fn small(n: u64) -> bool { matches!(n, 0..9) }";
    let main = "fn main() { dep::small(dep::root(4)); }";
    let project = Scratch::with_dependency("2021", library, main);
    let bundle = project.bundle("src/main.rs", &checked_for("cses")).unwrap();
    assert_eq!(bundle.warnings.len(), 2, "{:?}", bundle.warnings);
    assert_has(&bundle.warnings[0], &["lib.rs:2: `isqrt` needs Rust 1.84"]);
    assert_has(&bundle.warnings[1], &["lib.rs:3: ", "1.80"]);
}

/// Clippy reads polyroll and proconio with empty bodies, which must hide and move nothing else.
#[test]
fn code_around_the_known_libraries_is_warned_of_at_its_line() {
    let main = "#[proconio::fastout]\nfn main() {\n    proconio::input!(text: String);\n    \
                println!(\"{}\", polyroll::RollingHash::new(&text).len().isqrt() + late::root(4));\n}\n\
                mod late;";
    let late = "\npub fn root(n: usize) -> usize { n.midpoint(2) }";
    let dir = Scratch::new(&[("a.rs", main), ("late.rs", late)]);
    let bundle = dir.bundle("a.rs", &checked_for("cses")).unwrap();
    assert_eq!(bundle.warnings.len(), 2, "{:?}", bundle.warnings);
    assert_has(&bundle.warnings[0], &["a.rs:4: `isqrt` needs Rust 1.84"]);
    assert_has(&bundle.warnings[1], &["late.rs:2: `midpoint` needs"]);
}

#[test]
fn polyroll_needs_rust_1_75() {
    let dir = Scratch::new(&[
        ("a.rs", "fn main() { polyroll::RollingHash::new(\"a\"); }"),
        ("polyroll.toml", "judges.old.rustc = '1.70'"),
    ]);
    let said = stderr(&succeed(&mut dir.command(&["a.rs", "--judge", "old"])));
    assert_has(&said, &["`polyroll`", "Rust 1.75.0, and old has 1.70"]);
    assert_eq!(said.lines().count(), 1, "{said}");
}

#[cfg(unix)]
#[test]
fn a_missing_clippy_is_reported_and_an_answer_is_cached() {
    use std::os::unix::fs::PermissionsExt;
    let dir = Scratch::new(&[
        ("a.rs", "fn main() { 4_u8.isqrt(); size_of::<u8>(); }"),
        ("clippy.toml", "msrv = '1.90'"),
        ("bare/rustc", "#!/bin/sh\nexec rustc \"$@\""),
        ("bare/clippy-driver", "#!/bin/sh\nexit 1"),
    ]);
    for program in ["bare/rustc", "bare/clippy-driver"] {
        fs::set_permissions(dir.path(program), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let said = |rustc: std::path::PathBuf| {
        let mut command = dir.command(&["a.rs", "--judge", "cses"]);
        command.env("POLYROLL_CACHE", dir.path("cache"));
        stderr(&succeed(command.env("RUSTC", rustc)))
    };
    let without = said(dir.path("bare/rustc"));
    assert_eq!(without.matches("not checked").count(), 1, "{without}");
    assert_has(&without, &["`size_of`", "component add clippy"]);
    let with = said("rustc".into());
    assert_has(&with, &["`isqrt`", "`size_of`"]);
    assert_eq!(said(dir.path("bare/rustc")), with);
}

#[test]
fn a_feature_is_an_error_unless_the_judge_has_a_nightly() {
    let dir = Scratch::new(&[
        ("a.rs", "//! A\n#![feature(never_type)]\nfn main() {}"),
        (
            "b.rs",
            "#![cfg_attr(local, feature(test))]\nfn feature() {}\nfn main() { feature() }",
        ),
        (
            "c.rs",
            "#![cfg_attr(ONLINE_JUDGE, feature(test))]\nfn main() {}",
        ),
        ("polyroll.toml", "judges.club.rustc = '1.95.0-nightly'"),
    ]);
    let run = |file, judge| {
        let mut command = dir.command(&[file, "--judge", judge]);
        command.env("RUSTC_BOOTSTRAP", "1").output().unwrap()
    };
    assert_has(
        &stderr(&run("a.rs", "codeforces")),
        &["error: a.rs:2: ", "nightly"],
    );
    assert_eq!(run("c.rs", "codeforces").status.code(), Some(1));
    assert!(run("a.rs", "club").status.success());
    assert!(run("b.rs", "codeforces").status.success());
}

#[test]
fn unix_is_an_error_on_windows_unless_a_cfg_keeps_it_away() {
    let bundle = |code: &str, judge| {
        let mut options = checked_for(judge);
        options.check = false;
        bundle_text(&format!("fn main() {{}}\n{code}"), &options)
    };
    let refused = [
        "use std::os::unix::io::FromRawFd;",
        "use std::{io, os::{fd::AsRawFd}};",
        "use std::os; fn f(_: os::fd::RawFd) {}",
        "fn f() { if cfg!(unix) { let _: ::std::os::fd::RawFd; } }",
        "#[cfg(ONLINE_JUDGE)] use std::os::fd;",
        "#[cfg(any(unix, not(local)))] use std::os::fd;",
        "#[cfg(unix)] fn f() {} use std::os::fd;",
        "macro_rules! m { () => { use std::os::fd; } } m!();",
    ];
    for code in refused {
        let error = bundle(code, "codeforces").unwrap_err().to_string();
        assert_has(&error, &["a.rs:2: ", "Windows", "std::os::"]);
        bundle(code, "cses").unwrap();
    }
    let accepted = [
        "#[cfg(unix)] use std::os::fd;",
        "#[cfg(not(windows))] fn f() { use std::os::fd; }",
        "#[cfg(not(ONLINE_JUDGE))] #[inline] pub fn f() { use std::os::fd; }",
        "fn f() { #[cfg(target_os = \"linux\")] { use std::os::fd; } }",
        "#[cfg(debug_assertions)] use std::os::fd;",
        "#[cfg(test)] mod tests { use std::os::fd; }",
        "mod m { #![cfg(unix)] fn f() {} use std::os::fd; }",
        "macro_rules! m { () => { use std::os::fd; } } #[cfg(unix)] m!();",
        "cfg_select! { unix => { use std::os::fd; } _ => {} }",
        "mod os { pub mod unix {} } use os::unix; use std::os::raw; // std::os::fd",
    ];
    for code in accepted {
        bundle(code, "codeforces").unwrap_or_else(|error| panic!("{code}: {error}"));
    }
}
