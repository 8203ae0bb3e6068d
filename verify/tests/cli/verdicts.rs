//! Every verdict, from real programs.

use polyroll_verify::{Data, Verdict};

use crate::support::{ACTOR, Desk, ON_CASES};

#[test]
fn a_crash_is_never_a_wrong_answer() {
    let desk = Desk::new();
    desk.case("a", "say 1  2 \nsay\ncomplain debugging", "1\n2");
    desk.case("a2", &"say 1\n".repeat(100), "too long to be the one shown");
    desk.case("b", "say 1\nsay 2 4\ncomplain last words", "1\n2 3\n");
    desk.case("c", "say 1\nexit 3", "1");
    desk.case("d", "say 2\nfly", "1");
    desk.case("e", "abort", "");
    desk.case("f", "", "1");
    let run = desk
        .run(ON_CASES)
        .judges("a=AC a2=WA b=WA c=RE d=RE e=RE f=WA");
    let result = &run.results[0];
    assert_eq!(
        (result.data, result.verdict),
        (Data::Local, Verdict::WrongAnswer)
    );
    run.prints("WA: actor.rs on case b")
        .prints("token 3 (line 2, column 3): expected `3`, got `4`")
        .prints("end of standard error:\n    last words")
        .prints("also failed: a2 (WA), c (RE), d (RE), e (RE), f (WA)");
    let panic = desk.run(&format!("{ON_CASES} --case d")).judges("d=RE");
    let line = 1 + ACTOR
        .lines()
        .position(|line| line.contains("panic!"))
        .unwrap();
    panic.prints(&format!("panicked at actor.rs:{line}:"));
}

#[test]
fn time_is_wall_clock_time() {
    let desk = Desk::new();
    desk.case("sleeps", "say 1\nsleep 300000", "1");
    desk.case("spins", "say 2\nspin", "1");
    let run = desk.run("actor.rs --cases cases --time-limit 0.2 -j 1");
    for case in &run.judges("sleeps=TLE spins=TLE").results[0].cases {
        assert!((0.2..100.0).contains(&case.seconds), "{case:?}");
    }
    let run = desk.run("actor.rs --cases cases --time-limit 0.2 -j 2");
    run.judges("sleeps=TLE spins=TLE");
}

#[test]
fn a_time_out_in_company_is_run_again_alone() {
    let desk = Desk::new();
    desk.case("0", "stall-once @/stalled\nrequire-alone @/busy", "");
    // These keep the other worker busy past the time-out.
    (1..15).for_each(|name| desk.case(&name.to_string(), "lock @/busy\nsleep 500", ""));
    let run = desk
        .run("actor.rs --cases cases --time-limit 6 -j 2")
        .exits(0);
    assert!(desk.path("stalled").exists());
    assert!(run.results[0].cases[0].seconds < 6.0);
}

#[test]
fn a_time_out_is_run_again_even_if_it_had_no_company() {
    let desk = Desk::new();
    desk.case("a", "stall-once @/stalled", "");
    desk.run("actor.rs --cases cases --time-limit 3 -j 1")
        .judges("a=AC");
    assert!(desk.path("stalled").exists());
}

#[cfg(unix)]
#[test]
fn memory_is_what_the_solution_touches() {
    let desk = Desk::new();
    desk.case("a", "", "");
    desk.case("b", "hold 40", "");
    desk.case("c", "reserve 2000", "");
    desk.case("d", "hold 80", "");
    desk.case("e", "hold 3000\nspin", "");
    desk.case("f", "recurse 3000", "");
    let run = desk.run(&format!("{ON_CASES} --memory-limit 64"));
    let run = run.judges("a=AC b=AC c=AC d=MLE e=MLE f=MLE");
    let mebibytes = |index: usize| run.results[0].cases[index].memory_bytes >> 20;
    assert!((1..6).contains(&mebibytes(0)), "{}", mebibytes(0));
    assert!((40..48).contains(&mebibytes(1)), "{}", mebibytes(1));
    assert!(mebibytes(4) < 3000 && mebibytes(5) < 3000, "not stopped");
}

#[cfg(unix)]
#[test]
fn the_stack_is_the_judges() {
    let desk = Desk::new();
    desk.case("deep", "recurse 100", "");
    desk.case("deeper", "recurse 300", "");
    desk.run(ON_CASES).judges("deep=AC deeper=AC");
    desk.run(&format!("{ON_CASES} --judge codeforces"))
        .judges("deep=AC deeper=RE")
        .prints("had a stack overflow");
    if cfg!(target_os = "linux") {
        desk.case("deeper", "recurse 3000", "");
        desk.run(&format!("{ON_CASES} --memory-limit 64 --case deeper"))
            .judges("deeper=MLE")
            .prints("64 MiB in a stack overflow");
    }
}

#[test]
fn floods_are_contained() {
    let desk = Desk::new();
    desk.case("a", "write 2000 x", "x");
    desk.case("b", "write-stderr 300 x\ncomplain \x1b[2Jend\nexit 1", "");
    let run = desk.run(ON_CASES).judges("a=RE b=RE");
    run.prints("exceeded the output limit of 256 MiB");
    let run = desk
        .run(&format!("{ON_CASES} --case b"))
        .prints(r"xx\u{1b}[2Jend");
    assert!(run.stdout.len() < 2000, "{}", run.stdout);
}

#[test]
fn compile_errors_are_shown_at_the_users_line() {
    let desk = Desk::new();
    desk.case("a", "", "");
    desk.write("types.rs", "fn main() {\n    let _: u8 = \"\";\n}");
    desk.write("syntax.rs", "\n\nfn main() { ) }");
    let run = desk.run("types.rs syntax.rs --cases cases").exits(1);
    let verdicts: Vec<_> = run.results.iter().map(|result| result.verdict).collect();
    assert_eq!(verdicts, [Verdict::CompileError; 2]);
    run.prints("types.rs:2:").prints("syntax.rs:3");

    desk.write("root.rs", "mod part;\nfn main() { part::f() }");
    desk.write("part.rs", "// 1\n// 2\n// 3\npub fn f() { typo }");
    let run = desk.run("root.rs --cases cases").exits(1);
    run.prints("CE: root.rs").prints("part.rs:4");

    // Only a full compilation finds this one.
    let late = "fn f<const N: u8>() { const { assert!(N > 0) } }\nfn main() { f::<0>() }";
    desk.write("late.rs", late);
    let run = desk.run("late.rs --cases cases").exits(1);
    run.prints("CE: late.rs").prints("--> late.rs:1:");
}

#[test]
fn a_panic_in_inlined_code_names_no_line_of_the_users() {
    let desk = Desk::new();
    desk.case("a", "x", "");
    desk.write("reads.rs", "fn main() { proconio::input!(_n: u8); }");
    desk.run("reads.rs --cases cases --time-limit 100")
        .judges("a=RE")
        .prints("panicked at (code inlined into reads.rs):");
}

#[cfg(unix)]
#[test]
fn a_checker_decides_and_its_failure_is_its_own() {
    let desk = Desk::new();
    desk.script(
        "check",
        r#"grep -q say "$1" && grep -q answer "$3" || exit 9
           echo "it said $(cat "$2")" >&2
           grep -q crash "$2" && kill -9 $$
           exit "$(cat "$2")""#,
    );
    for said in ["0", "1", "2", "3", "101", "crash"] {
        desk.case(said, &format!("say {said}"), "answer");
    }
    desk.case("dies", "say 3\nexit 1", "answer");
    let run = desk.run(&format!("{ON_CASES} --checker check"));
    let run = run.judges("crash=FAIL dies=RE 0=AC 1=WA 2=WA 3=FAIL 101=FAIL");
    assert_eq!(run.results[0].verdict, Verdict::CheckerFailed);
    run.prints("it said crash");
    desk.run(&format!("{ON_CASES} --checker cases/0.in"))
        .refuses("not executable");
    desk.run(&format!("{ON_CASES} --checker absent"))
        .refuses("absent");
}

#[cfg(unix)]
#[test]
fn a_checker_that_is_no_program_neither_accepts_nor_rejects() {
    let desk = Desk::new();
    desk.case("a", "say 1", "2");
    // To a shell, the first is a success and the others are syntax errors.
    for damaged in [&b""[..], b"\x7fELF\x02\x01\x01(", b"\xcf\xfa\xed\xfe("] {
        desk.executable("check", damaged);
        desk.run(&format!("{ON_CASES} --checker check"))
            .judges("a=FAIL")
            .prints("could not be started");
    }
}

#[test]
fn tolerance_comes_from_the_flag_or_the_solution() {
    let desk = Desk::new();
    desk.case("far", "say 0.34", "0.3333333");
    desk.case("near", "say 0.3333", "0.3333333");
    desk.write(
        "actor.rs",
        format!("{ACTOR}// competitive-verifier: ERROR 1e-3\n"),
    );
    desk.run(ON_CASES).judges("far=WA near=AC");
    desk.run(&format!("{ON_CASES} --tolerance 0.1"))
        .judges("far=AC near=AC");
    desk.run(&format!("{ON_CASES} --tolerance 0"))
        .judges("far=WA near=WA");
}

#[cfg(unix)]
#[test]
fn the_replay_command_works_with_any_name_and_keeps_the_key() {
    let desk = Desk::new();
    let file = "it's $(touch oops) é.rs";
    desk.write(file, ACTOR);
    desk.case("-a \"b\";`c`", "seed\nsay 1", "2");
    desk.case("other", "say 1", "3");
    let run = desk
        .report(desk.command("--cases cases --time-limit 100").arg(file))
        .exits(1);
    let key = format!("key {}\n", run.results[0].seed.as_ref().unwrap());
    let again = run.prints(&key).replay(&desk).exits(1).prints(&key);
    assert!(again.stdout.contains("expected `2`") && !again.stdout.contains("other"));
}

#[test]
fn cases_named_in_a_comment_join_those_of_the_problem() {
    let desk = Desk::new();
    let source = format!("// competitive-verifier: LOCALCASE cases\n{ACTOR}");
    desk.solution("actor.rs", "other", &source);
    desk.case("mine", "say 1", "1");
    desk.problem("data/a/other", &[("say 1", "2")]);
    let run = desk.run("actor.rs --data data").exits(1);
    let rows = run.results.iter().map(|row| (row.data, row.verdict));
    let expected = [
        (Data::Local, Verdict::Accepted),
        (Data::Official, Verdict::WrongAnswer),
    ];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
fn a_standalone_case_is_replayed_beside_local_cases() {
    let desk = Desk::new();
    let comments = "// verification-helper: STANDALONE\n// verification-helper: LOCALCASE cases";
    desk.write(
        "a.rs",
        format!(
            "{comments}\nfn main() {{ print!(\"{{}}\", 1 / std::io::stdin().lines().count()) }}"
        ),
    );
    desk.case("a", "one line", "1");
    let run = desk
        .run("a.rs --time-limit 100")
        .judges("a=AC standalone=RE");
    run.replay(&desk).exits(1).prints("on case standalone");
}
