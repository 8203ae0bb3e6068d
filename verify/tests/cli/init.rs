//! `init`.

use std::fs;
use std::io::{Cursor, Read};

use crate::receive::{of_round, problem, receive};
use crate::support::{Desk, Run};

impl Desk {
    fn init(&self, args: &str) -> Run {
        Run::of(&mut self.command(&format!("init {args}")))
    }

    /// What `init` and `receive` of the first release that had them made, with `a.rs` solved. Its
    /// third sample is wrong.
    fn with_old_project() -> Self {
        let desk = Self::new();
        let bytes = include_bytes!("../fixtures/project-v1.zip");
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        for name in archive
            .file_names()
            .map(|name| name.unwrap().into_owned())
            .collect::<Vec<_>>()
        {
            let mut text = String::new();
            archive
                .by_name(&name)
                .unwrap()
                .read_to_string(&mut text)
                .unwrap();
            desk.write(&name, text);
        }
        desk
    }
}

#[test]
fn cargo_knows_each_new_solution_and_a_broken_one_blocks_no_other() {
    let desk = Desk::new();
    desk.write("Cargo.toml", "[workspace]\n");
    desk.init("round/1 --judge codeforces").exits(0);
    assert!(
        desk.read("round/1/polyroll.toml")
            .contains("default-judge = \"codeforces\"")
    );
    assert!(
        !desk
            .read("round/1/Cargo.toml")
            .contains(env!("CARGO_MANIFEST_DIR"))
    );

    let body = "input! { s: Bytes } assert!(cfg!(ONLINE_JUDGE)); print!(\"{}\", RollingHash::new(&s).len());";
    let solution = desk.read("round/1/template.rs").replace("input! {}", body);
    desk.write("round/1/src/bin/a.rs", solution);
    desk.write("round/1/src/bin/b.rs", "fn main() { half written");
    desk.write("round/1/testcases/a/1.in", "abc");
    desk.write("round/1/testcases/a/1.out", "3");
    let mut verify = desk.command("--bin a --time-limit 100");
    desk.report(verify.current_dir(desk.path("round/1")))
        .judges("1=AC");

    // What rust-analyzer runs.
    let mut check = desk.program(env!("CARGO"));
    check.args([
        "check",
        "--bin",
        "template",
        "--manifest-path",
        "round/1/Cargo.toml",
    ]);
    let run = Run::of(check.env("CARGO_TARGET_DIR", desk.path("target"))).exits(0);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn the_manifest_has_the_crates_of_the_default_judge() {
    let desk = Desk::new();
    let settings =
        "default-judge = 'club'\n[judges.club]\nedition = 2018\ncrates.either = '1.19.0'\n";
    desk.write("home-config/polyroll/polyroll.toml", settings);
    Run::of(desk.command("init club").env("CARGO_NET_OFFLINE", "true")).exits(0);
    let manifest: toml::Table = desk.read("club/Cargo.toml").parse().unwrap();
    let crates: Vec<_> = manifest["dependencies"]
        .as_table()
        .unwrap()
        .keys()
        .collect();
    assert_eq!(crates, ["either", "polyroll", "proconio"]);
    assert_eq!(manifest["package"]["edition"].as_str(), Some("2018"));
}

#[test]
fn nothing_is_overwritten() {
    let desk = Desk::new();
    let names = [
        "Cargo.toml",
        "polyroll.toml",
        "template.rs",
        ".gitignore",
        ".polyroll/src/lib.rs",
    ];
    for name in names {
        desk.write(&format!("old/{name}"), "# mine");
    }
    desk.init("old")
        .exits(0)
        .complains("add to its [dependencies]");
    for name in names {
        assert_eq!(desk.read(&format!("old/{name}")), "# mine");
    }
    desk.init("actor.rs").refuses("is a file");
    desk.init("new --judge atcodre").refuses("unknown judge");
    assert!(!desk.path("new").exists());
}

#[test]
fn rust_version_is_the_judges_as_far_as_cargo_allows() {
    let desk = Desk::new();
    let settings =
        "[judges.old]\nrustc = '1.70.0'\n[judges.future]\nrustc = '1.999'\nedition = 2024\n";
    desk.write("home-config/polyroll/polyroll.toml", settings);
    let version_for = |judge: &str| {
        let run = desk.init(&format!("{judge} --judge {judge}")).exits(0);
        assert_eq!(
            run.stderr.contains("warning"),
            judge == "old",
            "{}",
            run.stderr
        );
        let manifest: toml::Table = desk.read(&format!("{judge}/Cargo.toml")).parse().unwrap();
        let version = manifest["package"].get("rust-version");
        version.map(|version| version.as_str().unwrap().to_owned())
    };
    assert_eq!(version_for("kattis").unwrap(), "1.85");
    assert_eq!(version_for("old").unwrap(), "1.75");
    assert_eq!(version_for("none"), None);
    let rustc = Run::of(desk.program("rustc").arg("-V")).stdout;
    assert!(rustc.starts_with(&format!("rustc {}.", version_for("future").unwrap())));
}

#[test]
fn the_usual_crates_are_built_once_and_before_the_contest() {
    let desk = Desk::new();
    let settings =
        "[judges.club]\ncrates = { proconio = '0.5', itertools = '0.14.0', maplit = '1.0.2' }\n";
    desk.write("home-config/polyroll/polyroll.toml", settings);
    desk.write("template.rs", "use maplit as _;\nfn main() {}\n");
    desk.case("1", "1", "");
    // Not the cache that the tests share, in which the crates may be built already.
    let run = |args| Run::of(desk.command(args).env("POLYROLL_CACHE", desk.path("own"))).exits(0);
    let said = run("init . --judge club").stderr;
    for name in ["proconio", "itertools", "maplit"] {
        assert_eq!(
            said.matches(&format!("compiling {name} v")).count(),
            1,
            "{said}"
        );
    }
    for imports in ["", "use itertools as _;"] {
        desk.write(
            "src/bin/a.rs",
            format!("{imports} fn main() {{ proconio::input!(_n: u8); }}"),
        );
        let said = run("--bin a --cases cases --time-limit 100").stderr;
        assert!(!said.contains("building"), "{said}");
    }
}

#[test]
fn a_project_of_an_earlier_release_works_unchanged() {
    let desk = Desk::with_old_project();
    let library = desk.read(".polyroll/src/lib.rs");
    desk.run("src/bin/a.rs")
        .judges("sample-1=AC sample-2=AC sample-3=WA");
    let url = "https://codeforces.com/problemset/problem/9001/A";
    let again = problem("A. Borders", url, &[("abab\n", "2\n"), ("aaaa\n", "2\n")]);
    let problems = [again, of_round(9001, "C", &[]), of_round(9002, "D", &[])];
    let run = receive(&desk, &problems);
    assert_eq!(
        run.stdout,
        "src/bin/a.rs\nsrc/bin/c.rs\nsrc/bin/p9002_d.rs\n"
    );
    desk.run("--bin a").judges("sample-1=AC sample-2=AC");
    assert_eq!(desk.read(".polyroll/src/lib.rs"), library);
}

#[test]
fn a_stale_library_is_mentioned_and_refreshed_unless_it_was_edited() {
    let desk = Desk::with_old_project();
    let is_mentioned = || {
        desk.run("src/bin/a.rs")
            .exits(1)
            .stderr
            .contains("stale copy")
    };
    let (file, manifest) = (".polyroll/src/lcp.rs", desk.read("Cargo.toml"));
    let original = desk.read(file);
    desk.write(file, original.clone() + "// mine\n");
    desk.init(".").exits(0).complains("since it was edited");
    assert!(desk.read(file).ends_with("// mine\n"));

    // Git may have changed the line ends.
    desk.write(file, original.replace('\n', "\r\n"));
    assert!(is_mentioned());
    desk.init(".")
        .exits(0)
        .complains("refreshed")
        .complains("rust-version = ");
    assert!(!is_mentioned());
    assert_eq!(desk.read("Cargo.toml"), manifest);
    let carried = polyroll_bundle::internal::library_files();
    for (name, text) in &carried {
        assert_eq!(&desk.read(&format!(".polyroll/{name}")), text);
    }

    // An edit of today's library is no reason to complain.
    desk.write(file, desk.read(file) + "// mine\n");
    assert!(!desk.init(".").exits(0).stderr.contains("stale"));
    assert!(desk.read(file).ends_with("// mine\n"));

    // A copy with a record, as another version of the tools leaves it.
    fs::remove_dir_all(desk.path(".polyroll")).unwrap();
    desk.write(".polyroll/Cargo.toml", "old");
    desk.write(".polyroll/src/gone.rs", "old");
    let sum = crate::support::sha256("Cargo.toml\0old\0src/gone.rs\0old\0");
    desk.write(
        ".polyroll/.copied",
        format!(r#"{{"version":1,"checksum":"{sum}"}}"#) + "\r\n",
    );
    desk.init(".").exits(0).complains("refreshed");
    assert!(!desk.path(".polyroll/src/gone.rs").exists());
    assert!(!is_mentioned());
}
