//! `init`.

use crate::support::{Desk, Run};

impl Desk {
    fn init(&self, args: &str) -> Run {
        Run::of(&mut self.command(&format!("init {args}")))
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
