//! Code that no single file can hold.

use crate::support::*;

#[test]
fn procedural_macros_matter_only_when_reached() {
    let project = Scratch::with_dependency(
        "2021",
        "pub use magic::*;\n#[derive(Spell)] pub struct Cursed;\npub struct Plain;",
        "",
    );
    project.write(
        "dep/Cargo.toml",
        project.read("dep/Cargo.toml") + "[dependencies]\nmagic = { path = '../magic' }",
    );
    project.write(
        "magic/Cargo.toml",
        "[package]\nname = 'magic'\nversion = '1.0.0'\nedition = '2021'\n[lib]\nproc-macro = true",
    );
    project.write("magic/src/lib.rs", "#[proc_macro_derive(Spell)] pub fn a() {} #[proc_macro] pub fn cast() {} #[proc_macro_attribute] pub fn charm() {}");
    project.write(
        "src/main.rs",
        "use dep::{Plain, charm};\nfn main() { let Plain = Plain; }",
    );
    assert_eq!(
        run(&project.bundle("src/main.rs", &unchecked()).unwrap(), ""),
        ""
    );
    let cases = [
        ("fn main() { dep::Cursed; }", "lib.rs:2: `Spell`"),
        ("fn main() { dep::cast!(); }", "main.rs:1: `cast`"),
        ("use dep::*;\ncast!();\nfn main() {}", "main.rs:2: `cast`"),
        (
            "use dep::charm;\n#[charm] fn main() {}",
            "main.rs:2: `charm`",
        ),
    ];
    for (main, place) in cases {
        project.write("src/main.rs", main);
        assert_has(
            &project.fails(&["src/main.rs", "--no-check"], 1),
            &[place, "`magic` 1.0.0", "help: "],
        );
    }
}

#[test]
fn fastout_refuses_what_proconio_refuses() {
    let refused = [
        "(0..1).for_each(|x| println!(\"{x}\"));",
        "let f = async || print!(\"a\");",
        "let f = #[inline] || { print!(\"a\"); };",
        "let f = loop { break |a: u8, b: u8| -> () { println!(\"{a}{b}\") } };",
        "let f = &&|| println!();",
        "fn inner() { || println!(); }",
    ];
    let accepted =
        "let x = true; if x || { println!(); x } {} match 1 { | 1 | 2 => println!(), _ => {} }
        let _ = || { eprintln!(); std::println!(); };";
    let main = |body| format!("#[proconio::fastout]\nfn main() {{\n{body}\n}}");
    let mut on_atcoder = unchecked();
    on_atcoder.judge = Some(
        polyroll_bundle::Judges::builtin()
            .get("atcoder")
            .unwrap()
            .clone(),
    );
    for options in [unchecked(), on_atcoder] {
        for body in refused {
            let error = bundle_text(&main(body), &options).unwrap_err();
            assert_has(&error.to_string(), &["a.rs:3: closures"]);
        }
        bundle_text(&main(accepted), &options).unwrap();
    }
}

#[test]
fn an_unknown_crate_in_a_loose_file_says_what_is_on_offer() {
    let dir = Scratch::new(&[("a.rs", "use rayon::prelude::*;\nfn main() {}")]);
    assert_has(
        &dir.fails(&["a.rs"], 1),
        &[
            "a.rs:1: ",
            "rayon",
            "only polyroll, proconio and the crates",
        ],
    );
}

#[test]
fn a_glob_of_a_c_binding_matters_only_when_used() {
    let project = Scratch::new(&[("Cargo.toml", &manifest("2024", "libc = '0.2'"))]);
    let write = |body| {
        project.write(
            "src/main.rs",
            format!("use libc::*;\nfn main() {{ {body} }}"),
        )
    };
    write("let time = Vec::<u8>::new(); print!(\"{}\", time.len());");
    let bundle = project.bundle("src/main.rs", &Default::default()).unwrap();
    assert_eq!(bundle.warnings, [""; 0]);
    assert_eq!(run(&bundle, ""), "0");

    write("unsafe { getchar() };");
    for arguments in [&["src/main.rs"][..], &["src/main.rs", "--no-check"]] {
        assert_has(&project.fails(arguments, 1), &["`libc`", "C library"]);
    }

    // Without the glob, this would compile and call another function.
    write("unsafe fn getchar() {} { use libc::*; unsafe { getchar() }; }");
    assert_has(&project.fails(&["src/main.rs"], 1), &["C library"]);
}
