//! The command line, and what is printed.

use crate::support::{ACTOR, Desk, ON_CASES, Run};

#[test]
fn mistakes_get_a_way_out() {
    let desk = Desk::new();
    desk.case("sample", "", "");
    for (args, advice) in [
        ("zalgoritm", "did you mean `zalgorithm`?"),
        ("SuffixArray", "did you mean `suffixarray`?"),
        ("qqq", "the problems are "),
        ("zalgorithm.rs", "cannot read zalgorithm.rs"),
        ("cases", "is a folder"),
        ("actor.rs", "names no problem"),
        ("--cases cases", "needs the solution"),
        (
            "actor.rs --cases cases --case sampel",
            "did you mean `sample`?",
        ),
        ("actor.rs --cases cases --data cases", "cannot be used with"),
        ("actor.rs --cases cases --time-limit 0", "expected seconds"),
        (
            "actor.rs --cases cases --time-limit 1e300",
            "expected seconds",
        ),
        ("actor.rs --cases cases --memory-limit 0", "MiB"),
        ("actor.rs --cases cases --tolerance nan", "1e-6"),
        ("-j 0", "--jobs"),
    ] {
        desk.run(args).refuses(advice);
    }
    desk.report(desk.command(ON_CASES).env("POLYROLL_SEED", "x"))
        .refuses("POLYROLL_SEED is `x`");
    desk.report(desk.command(ON_CASES).env("RUSTC", "absent"))
        .refuses("cannot run absent");
}

#[test]
fn ignored_files_are_skipped_and_are_no_pass() {
    let desk = Desk::new();
    desk.case("a", "", "");
    desk.write("later.rs", "// competitive-verifier: IGNORE\nnot yet Rust");
    let run = desk.run(&format!("later.rs {ON_CASES}")).judges("a=AC");
    assert_eq!(run.complains("skipped later.rs").results.len(), 1);
    desk.run("later.rs --cases cases")
        .refuses("nothing was verified");
}

#[test]
fn the_report_never_replaces_an_input() {
    let desk = Desk::new();
    desk.case("a", "say 1", "1");
    desk.problem("data/string/zalgorithm", &[("a\n", "1\n")]);
    desk.write("part.txt", "");
    desk.write(
        "whole.rs",
        r#"fn main() { print!("{}", include_str!("part.txt")); }"#,
    );
    let refused = [
        "actor.rs --cases cases --json cases/../actor.rs",
        "actor.rs --cases cases --json cases/a.out",
        "actor.rs --cases cases --json cases",
        "actor.rs --cases cases --json absent/report.json",
        "whole.rs --cases cases --json part.txt",
        "zalgorithm --data data --json data/report.json",
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("actor.rs", desk.path("link.json")).unwrap();
        Run::of(&mut desk.command("actor.rs --cases cases --json link.json")).refuses("overwrite");
    }
    for args in refused {
        Run::of(&mut desk.command(args)).refuses(args.rsplit(' ').next().unwrap());
    }
    assert_eq!(desk.read("actor.rs"), ACTOR);
    assert_eq!(desk.read("cases/a.out"), "1");
}

#[test]
fn plain_lines_off_a_terminal_and_no_panic_on_a_closed_pipe() {
    let desk = Desk::new();
    desk.case("a", "", "");
    let is_plain = |run: Run| !(run.stdout + &run.stderr).contains(['\x1b', '\r']);
    assert!(is_plain(desk.run(ON_CASES).complains("running 1 case\n")));
    let mut command = desk.command(ON_CASES);
    assert!(!is_plain(Run::of(command.env("CLICOLOR_FORCE", "1"))));
    assert!(is_plain(Run::of(command.env("NO_COLOR", "1"))));

    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    command.stderr(writer.try_clone().unwrap()).stdout(writer);
    desk.report(&mut command).judges("a=AC");
}

#[test]
fn collide_prints_two_strings_with_the_same_hashes() {
    let desk = Desk::new();
    let collide = |args: &str| Run::of(&mut desk.command(&format!("collide {args}")));
    let run = collide("--base 31 --mod 1e9+7 --base 37 --mod 1_000_000_009").exits(0);
    let [left, right] = run.stdout.lines().collect::<Vec<_>>()[..] else {
        panic!("{}", run.stdout);
    };
    assert_ne!(left, right);
    for (base, modulus) in [(31, 1_000_000_007), (37, 1_000_000_009)] {
        let hash = |text: &str| {
            text.bytes()
                .fold(0, |hash, byte| (hash * base + u64::from(byte)) % modulus)
        };
        assert_eq!(hash(left), hash(right));
    }
    collide("--base 31 --base 37 --mod 97").refuses("its own --mod");
    collide("--base 31 --mod 0").refuses("out of range");
    collide("--base 31").refuses("--mod");
}

#[test]
fn rows_fit_the_terminal() {
    let desk = Desk::new();
    for (stem, columns) in [
        ("abc300_a".to_owned(), 80),
        ("a".repeat(30), 100),
        ("b".repeat(120), 100),
    ] {
        desk.write(&format!("{stem}.rs"), "fn main() {}");
        let cases = format!("testcases/{stem}");
        desk.write(&format!("{cases}/1.in"), "");
        desk.write(&format!("{cases}/1.out"), "");
        let settings = "version = 1\ntime-limit = 100\njudge = 'codeforces'";
        desk.write(&format!("{cases}/problem.toml"), settings);
        let run = desk
            .run(&format!("{stem}.rs"))
            .judges("1=AC")
            .prints("for codeforces");
        let widest = run.stdout.lines().map(str::len).max().unwrap();
        assert!(widest <= columns, "{}", run.stdout);
    }
}

#[test]
fn a_replay_has_a_seed_only_if_the_solution_hashes() {
    let desk = Desk::new();
    desk.case("a", "", "never");
    for (value, hashes) in [("1", false), ("polyroll::Digest::of(\"a\").value()", true)] {
        desk.write("a.rs", format!("fn main() {{ print!(\"{{}}\", {value}) }}"));
        let run = desk
            .run("a.rs --cases cases --time-limit 100")
            .judges("a=WA");
        assert_eq!(
            run.stdout.contains("POLYROLL_SEED="),
            hashes,
            "{}",
            run.stdout
        );
        run.replay(&desk)
            .exits(1)
            .prints(run.results[0].cases[0].message.as_ref().unwrap());
    }
}
