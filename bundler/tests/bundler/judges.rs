//! `--judge`, and the user's settings.

use polyroll_bundle::{Edition, Judges, Options};

use crate::support::*;

const READS: &str = "use proconio::{fastout, input};\n#[fastout]\nfn main() {\n    input! { s: String }\n    print!(\"{}\", polyroll::RollingHash::new(&s).len());\n}\n";

fn for_judge(name: &str) -> Options {
    let mut options = unchecked();
    options.judge = Judges::builtin().choose(Some(name)).unwrap();
    options
}

#[test]
fn atcoder_keeps_its_own_proconio_and_standalone_inlines_it() {
    let mut options = for_judge("atcoder");
    options.check = true;
    let bundle = bundle_text(READS, &options).unwrap();
    assert!(bundle.text.starts_with(READS));
    assert_lacks(&bundle.text, &["mod proconio"]);
    assert_eq!(bundle.warnings, [""; 0]);
    assert_eq!(
        run_text(bundle.standalone().unwrap(), bundle.edition, "abc"),
        "3"
    );
    assert_eq!(
        bundle_text(READS, &for_judge("atcoder"))
            .unwrap()
            .standalone(),
        bundle.standalone()
    );
    let error = bundle_text(&READS.replace(".len()", ".length()"), &options).unwrap_err();
    assert_has(&error.to_string(), &["a.rs:5: "]);
}

#[test]
fn an_unknown_version_is_inlined() {
    for (judge, edition) in [
        ("yukicoder", Edition::E2024),
        ("kattis", Edition::E2021),
        ("codeforces", Edition::E2024),
    ] {
        let bundle = bundle_text(READS, &for_judge(judge)).unwrap();
        assert_has(&bundle.text, &["mod proconio"]);
        assert_eq!(bundle.edition, edition);
    }
}

#[test]
fn a_crate_stays_out_only_with_a_compatible_version_and_features() {
    let project = Scratch::new(&[("src/main.rs", "fn main() { pio::is_stdin_empty(); }")]);
    let bundle = |version: &str, installed: &str| {
        project.write(
            "Cargo.toml",
            manifest(
                "2021",
                &format!(
                    "pio = {{ package = 'proconio', version = '{version}', features = ['derive'] }}"
                ),
            ),
        );
        project.write(
            "polyroll.toml",
            format!("default-judge = 'mine'\n[judges.mine.crates]\nproconio = {installed}"),
        );
        stdout(&succeed(
            &mut project.command(&["src/main.rs", "--no-check"]),
        ))
    };
    let full = "{ version = '0.5.0', features = ['derive'] }";
    assert_eq!(
        bundle("0.5", full),
        "fn main() { ::proconio::is_stdin_empty(); }\n"
    );
    assert_lacks(
        &bundle("0.4.5", "{ version = '0.4', features = ['derive'] }"),
        &["mod pio"],
    );
    assert_has(
        &bundle("0.4.5", "{ version = '0.4.3', features = ['derive'] }"),
        &["mod pio"],
    );
    assert_has(&bundle("0.5", "'0.5.0'"), &["mod pio"]);
    assert_has(&bundle("0.4.5", full), &["mod pio"]);
}

#[test]
fn a_local_crate_is_never_taken_for_the_judges() {
    let project = Scratch::with_dependency("2021", "pub fn f() {}", "fn main() { dep::f(); }");
    project.write("polyroll.toml", "[judges.atcoder.crates]\ndep = '0.1.0'");
    let output =
        succeed(&mut project.command(&["src/main.rs", "--no-check", "--judge", "atcoder"]));
    assert_has(&stdout(&output), &["mod dep"]);
}

#[test]
fn a_crate_that_shares_types_with_an_inlined_one_is_inlined_too() {
    let main = "use itertools::Itertools; fn main() { let _: (Vec<u8>, Vec<u8>) = (0..1).partition_map(either::Left); }";
    let project = Scratch::new(&[
        (
            "Cargo.toml",
            &manifest("2021", "itertools = '0.14'\neither = '1'"),
        ),
        ("src/main.rs", main),
    ]);
    let bundle = || {
        let arguments = ["src/main.rs", "--no-check", "--judge", "atcoder"];
        stdout(&succeed(&mut project.command(&arguments)))
    };
    assert_lacks(&bundle(), &["mod "]);
    project.write("polyroll.toml", "judges.atcoder.crates.either = false");
    assert_has(&bundle(), &["mod itertools", "mod either"]);
}

#[test]
fn size_is_an_error_for_a_judge_and_a_warning_without() {
    let dir = Scratch::new(&[("a.rs", &format!("fn main() {{}} // {}", "x".repeat(70_000)))]);
    assert_has(
        &dir.fails(&["a.rs", "--no-check", "--judge", "codeforces"], 1),
        &["limit of 64000 for codeforces", "--minify"],
    );
    assert_has(
        &stderr(&succeed(&mut dir.command(&["a.rs", "--no-check"]))),
        &["warning: ", "64 KB"],
    );
    assert_eq!(
        stderr(&succeed(&mut dir.command(&[
            "a.rs",
            "--no-check",
            "--judge",
            "atcoder"
        ]))),
        ""
    );
}

#[test]
fn the_check_has_the_judges_flags() {
    let dir = Scratch::new(&[(
        "a.rs",
        "#[cfg(ONLINE_JUDGE)]\ncompile_error!(\"only there\");\nfn main() {}",
    )]);
    assert_has(
        &dir.fails(&["a.rs", "--judge", "codeforces"], 1),
        &["a.rs:2: ", "only there"],
    );
    succeed(&mut dir.command(&["a.rs", "--judge", "kattis"]));
}

#[test]
fn nearer_settings_win_field_by_field() {
    let dir = Scratch::new(&[
        ("a.rs", "fn main() {}"),
        (
            "config/polyroll/polyroll.toml",
            "version = 1\ndefault-judge = 'cses'\n[judges.cses]\nsource-limit = 5\nedition = 2018",
        ),
        (
            "polyroll.toml",
            "\u{feff}[judges.cses]\r\nsource-limit = 7\r\n",
        ),
    ]);
    assert_has(
        &dir.fails(&["a.rs", "--no-check"], 1),
        &["limit of 7 for cses"],
    );
    succeed(&mut dir.command(&["a.rs", "--no-check", "--judge", "none"]));
    assert_has(
        &stdout(&succeed(&mut dir.command(&["judges"]))),
        &["edition 2018  7 bytes", "third-party"],
    );
}

#[test]
fn damaged_settings_name_their_file_and_fault() {
    let cases = [
        ("[judges.x]\nsource_limit = 1", "source-limit"),
        ("[judges.x]\nedition = 2020", "unknown edition"),
        (
            "[judges.x]\nrustc-flags = ['-C', 'linker=sh']",
            "rustc-flags takes",
        ),
        ("[judges.x.crates]\na = 'new'", "not a version"),
        ("[judges.x.crates]\n'../a' = '1'", "not the name of a crate"),
        ("[judges.x]\nother-editions = [2020]", "unknown edition"),
        ("[judges.x]\nsystem = 'dos'", "`linux` or `windows`"),
        ("[judges.x]\ncompile-seconds = -1", "above 0"),
        ("default-judge = 'nobody'", "unknown judge"),
        ("version = 2", "format version 2"),
    ];
    for (text, cause) in cases {
        let dir = Scratch::new(&[("a.rs", "fn main() {}"), ("polyroll.toml", text)]);
        assert_has(&dir.fails(&["a.rs"], 2), &["polyroll.toml: ", cause]);
    }
}

#[test]
fn settings_of_version_1_open_whole() {
    let settings = std::fs::read_to_string(fixture("settings_version_1.toml")).unwrap();
    let dir = Scratch::new(&[("polyroll.toml", &settings), ("a.rs", READS)]);
    assert_has(
        &stdout(&succeed(&mut dir.command(&["judges"]))),
        &["club", "rustc 1.80   edition 2021  100000 bytes"],
    );
    let for_default = stdout(&succeed(&mut dir.command(&["a.rs", "--no-check"])));
    assert_lacks(&for_default, &["mod proconio"]);
}

#[test]
fn a_package_keeps_its_edition_where_the_judge_offers_it() {
    let project = Scratch::new(&[
        ("Cargo.toml", &manifest("2021", "")),
        ("src/main.rs", "fn main() { let gen = 1; }"),
    ]);
    let edition = |judge| {
        project
            .bundle("src/main.rs", &for_judge(judge))
            .unwrap()
            .edition
    };
    assert_eq!(
        ["codeforces", "baekjoon", "atcoder", "aoj"].map(edition),
        [
            Edition::E2021,
            Edition::E2021,
            Edition::E2024,
            Edition::E2018
        ]
    );
    let run =
        || succeed(&mut project.command(&["src/main.rs", "--no-check", "--judge", "codeforces"]));
    assert_has(&stderr(&run()), &["choose Rust 2021 on codeforces"]);
    project.write("polyroll.toml", "judges.codeforces.edition = 2024");
    assert_has(&stdout(&run()), &["r#gen"]);
}

#[test]
fn the_oldest_edition_of_any_judge_takes_polyroll_and_proconio() {
    let bundle = bundle_text(READS, &for_judge("aoj")).unwrap();
    assert_eq!(run(&bundle, "abc"), "3");
}

#[test]
fn a_judges_crates_are_listed_with_their_source() {
    let listed = stdout(&succeed(
        &mut Scratch::new(&[]).command(&["judges", "atcoder"]),
    ));
    assert_has(
        &listed,
        &[
            "68 crates on atcoder, from third-party",
            "regex = \"=1.11.2\"",
        ],
    );
}
