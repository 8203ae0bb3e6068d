//! Files as people save them, broken files and huge files.

use crate::support::*;

const MAIN: &str = "mod m;\nfn main() {\n\tprint!(\"é\n{}{}\", m::F, line!()); // 注\n}\n";
const MODULE: &str = "pub const F: &str = \"ü\n\";\n";

#[test]
fn every_ordinary_way_of_saving_gives_the_same_bundle() {
    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }
    let ways: [fn(&str) -> Vec<u8>; 9] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| {
            utf16(
                &format!("\u{feff}{}", text.replace('\n', "\r\n")),
                u16::to_le_bytes,
            )
        },
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| {
            format!("\u{feff}{text}")
                .chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect()
        },
    ];
    let dir = Scratch::new(&[]);
    let bundles = ways.map(|save| {
        dir.write("mes exercices/été 1.rs", save(MAIN));
        dir.write("mes exercices/m.rs", save(MODULE));
        dir.bundle("mes exercices/été 1.rs", &unchecked()).unwrap()
    });
    assert_eq!(run(&bundles[0], ""), "é\nü\n4");
    bundles
        .iter()
        .for_each(|bundle| assert_eq!(bundle.text, bundles[0].text));
}

#[test]
fn a_legacy_code_page_is_named() {
    let dir = Scratch::new(&[]);
    dir.write("a.rs", b"fn main() {}\n// caf\xe9\n");
    assert_has(
        &dir.fails(&["a.rs"], 1),
        &["a.rs:2: ", "code page", "save it as UTF-8"],
    );
}

#[test]
fn faults_have_a_file_a_line_and_a_cause() {
    let cases = [
        ("fn main() {\n    let = 3;\n}", "a.rs:2: syntax error"),
        (
            "fn main() {\n    f(]\n}",
            "a.rs:2: this `]` does not match the `(` of line 2",
        ),
        ("\nfn main() {\n", "a.rs:2: this `{` is never closed"),
        (
            "fn main() {\n\"abc }",
            "a.rs:2: this literal is never closed",
        ),
        ("fn main() {}\n/* /* */", "a.rs:2: this block comment"),
        ("fn main() {\n\u{3000}}", "a.rs:2: the character"),
        ("fn main() {}\nstruct", "a.rs:2: syntax error"),
        ("\nmod gone;", "a.rs:2: file not found for module `gone`"),
        ("\nmod both;", "a.rs:2: module `both` is in both"),
        ("mod broken;", "broken.rs:3: syntax error"),
        (
            "mod circle;",
            "circle.rs:2: cannot read circle.rs: it would contain itself (a module cycle)",
        ),
        (
            "include!(\"a.rs\");",
            "a.rs:1: cannot read a.rs: it would contain itself",
        ),
        (
            "fn main() {\ninclude_str!(\"gone.txt\");\n}",
            "a.rs:2: cannot read gone.txt",
        ),
    ];
    let dir = Scratch::new(&[
        ("both.rs", ""),
        ("both/mod.rs", ""),
        ("broken.rs", "\n\nfn () {}"),
        ("circle.rs", "#[path = \"circle.rs\"]\nmod again;"),
    ]);
    for (text, message) in cases {
        dir.write("a.rs", text);
        assert_has(&dir.fails(&["a.rs", "--no-check"], 1), &[message]);
    }
    assert_has(&dir.fails(&["nothing.rs"], 1), &["cannot read nothing.rs"]);
    assert_has(&dir.fails(&["both"], 1), &["cannot read both"]);
}

#[test]
fn compile_errors_are_shown_at_the_users_file_and_line() {
    let dir = Scratch::new(&[
        (
            "a.rs",
            "mod m;\nfn main() {\n    let n: u8 = polyroll::RollingHash::new(\"a\").len();\n    m::f();\n}\n",
        ),
        (
            "m.rs",
            "// Comments go.\n\npub fn f() {\n    missing();\n}\n",
        ),
        ("empty.rs", ""),
        ("lint.rs", "mod large;\nfn main() { large::f(); }"),
        ("large.rs", "pub fn f() -> u8 { 256 }"),
    ]);
    let message = dir.fails(&["a.rs", "--minify"], 1);
    assert_has(
        &message,
        &[
            "a.rs:3: error[E0308]",
            "--> a.rs:3:17",
            "m.rs:4: error[E0425]",
        ],
    );
    assert_lacks(&message, &["bundle.rs"]);
    assert_has(
        &dir.fails(&["lint.rs"], 1),
        &["large.rs:1: error: literal out of range"],
    );
    assert_has(
        &dir.fails(&["empty.rs"], 1),
        &["empty.rs", "`main` function not found"],
    );
}

#[test]
fn input_past_the_limits_is_refused() {
    let expression = |prefix: &str, suffix: &str, n| {
        format!(
            "fn main() {{ let _ = {}1{}; }}",
            prefix.repeat(n),
            suffix.repeat(n)
        )
    };
    let past = [
        expression("(", ")", 100_000),
        expression("-", "", 100_000),
        expression("|a, b| ", "", 100_000),
        expression("if a { 1 } else ", "", 100_000),
        expression("", ".f()", 100_000),
        expression("", " + 1", 100_000),
        expression("return ", "", 100_000),
        format!(
            "type T = {}u8{};",
            "Pair<u8, ".repeat(100_000),
            ">".repeat(100_000)
        ),
        " ".repeat(9 << 20),
    ];
    for text in past {
        let dir = Scratch::new(&[("a.rs", &text)]);
        assert_has(&dir.fails(&["a.rs"], 1), &["a.rs", "limit of"]);
    }
    let table = format!(
        "const T: [i8; 30000] = [{}]; fn main() {{}}",
        "-1 << 2, ".repeat(30_000)
    );
    let within = [
        expression("(", ")", 250),
        expression("-", "", 9_900),
        format!("type T = {}u8;", "& ".repeat(9_900)),
        table,
    ];
    for text in within {
        assert!(bundle_text(&text, &unchecked()).is_ok());
    }
}

#[test]
fn endless_macros_and_circular_imports_end() {
    let text = "macro_rules! grow { ($($t:tt)*) => { grow!($($t)* $($t)*); grow!(x); } } grow!(x);
        use a::*; use b::*; use c::*; use d::*; use e::*; use f::*; use g::*; use h::*; use i::*; use j::*; use k::*; use l::*;
        use x as y; use y as x; type T = U; type U = T; impl T {} fn main() { x::f(); T::g(); }";
    assert!(
        bundle_text(text, &unchecked())
            .unwrap()
            .text
            .starts_with(text)
    );
}

#[test]
fn a_suggested_import_suits_the_source() {
    let dir = Scratch::new(&[("a.rs", "fn main() { proconio::input! { s: Usize1 } }")]);
    assert_has(
        &dir.fails(&["a.rs"], 1),
        &["+ use proconio::marker::Usize1;"],
    );
}
