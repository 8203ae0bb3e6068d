//! What is shown besides a verdict, and what has none.

use crate::support::{Desk, ON_CASES, Run};

#[test]
fn an_input_with_no_answer_is_shown_and_never_accepted() {
    let desk = Desk::new();
    desk.write("cases/big.in", "say 12345\nwrite 1 x_");
    desk.run(ON_CASES)
        .refuses("nothing was judged")
        .prints("Not judged: actor.rs on case big")
        .prints("12345")
        .prints("more bytes");

    desk.case("a", "say 1", "1");
    for _ in 0..2 {
        let run = desk.run(ON_CASES).judges("a=AC").prints("12345");
        assert_eq!(run.results[0].unjudged[0].name, "big");
        assert!(!run.prints("1/2").stdout.contains("All accepted"));
    }
    desk.write("cases/big.in", "exit 1");
    desk.run(ON_CASES).judges("a=AC big=RE");
}

#[test]
fn show_prints_accepted_cases_even_if_they_are_cached() {
    let desk = Desk::new();
    let chatter: String = (0..30)
        .map(|line| format!("complain note {line}\n"))
        .collect();
    desk.case("a", &(chatter + "say forty-two"), "forty-two");
    assert!(!desk.run(ON_CASES).exits(0).stdout.contains("forty-two"));
    desk.run(&format!("{ON_CASES} --show"))
        .judges("a=AC")
        .prints("AC: actor.rs on case a\n  output:\n    forty-two\n")
        .prints("    note 0\n");
}

#[test]
fn a_near_miss_names_the_flag_that_allows_it() {
    let desk = Desk::new();
    desk.case("letters", "say YES", "Yes");
    desk.case("number", "say 0.3333334", "0.3333333");
    desk.case("wrong", "say no", "Yes");
    for name in ["letters", "number"] {
        let args = format!("{ON_CASES} --case {name}");
        let run = desk.run(&args).exits(1);
        let hint = run
            .stdout
            .lines()
            .find(|line| line.contains("hint:"))
            .unwrap();
        let flag = &hint[hint.find("--").unwrap()..hint.find(" allows").unwrap()];
        desk.run(&format!("{args} {flag}")).exits(0);
    }
    let run = desk.run(&format!("{ON_CASES} --case wrong")).exits(1);
    assert!(!run.stdout.contains("hint"), "{}", run.stdout);
}

#[test]
fn an_overflow_leads_to_debug_and_debug_to_the_users_line() {
    let desk = Desk::new();
    desk.write(
        "a.rs",
        r#"mod part;
        fn main() {
            proconio::input!(how: char, n: i32);
            let value = match how {
                '*' => n * n,
                '+' => std::hint::black_box([n, n]).iter().sum(),
                _ => part::twice(n),
            };
            println!("{value}");
        }"#,
    );
    desk.write("part.rs", "\npub fn twice(n: i32) -> i32 {\n    n + n\n}");
    let places = [
        ("own", "* 2000000000", "a.rs:5"),
        ("in_std", "+ 2000000000", "a.rs:6"),
        ("in_module", "m 2000000000", "part.rs:3"),
        ("in_library", "* x", "a.rs:3"),
    ];
    places
        .iter()
        .for_each(|(name, input, _)| desk.case(name, input, "1"));
    let args = "a.rs --cases cases --time-limit 100";
    desk.run(&format!("{args} --case own"))
        .judges("own=WA")
        .prints("--debug shows where");
    let run = desk.run(&format!("{args} --debug")).exits(1);
    for (name, _, place) in places {
        let case = run.results[0].cases.iter().find(|case| case.name == name);
        let message = case.unwrap().message.as_ref().unwrap();
        assert!(
            message.contains(&format!("panicked at {place}")),
            "{message}"
        );
    }
    assert!(!run.prints("--debug").stdout.contains("stack backtrace"));
}

#[test]
fn named_files_replace_the_streams_in_stress_too() {
    let desk = Desk::new();
    desk.write(
        "copy.rs",
        r#"fn main() { std::fs::copy("t.in", "t.out").unwrap(); }"#,
    );
    desk.case("a", "say 1", "say 1");
    let files = "--time-limit 100 --input-file t.in --output-file t.out";
    desk.run(&format!("copy.rs --cases cases {files}"))
        .judges("a=AC");
    desk.run(&format!("actor.rs --cases cases {files}"))
        .judges("a=WA")
        .prints("wrote no file `t.out`");
    desk.run("copy.rs --cases cases --input-file ../t.in")
        .refuses("no plain file name");

    desk.write("gen.py", "import sys\nprint(sys.argv[1], 'yes')");
    desk.write("shouts.py", "print(input().upper())");
    let stress = |flags: &str| {
        let args = format!("stress copy.rs --generator gen.py -n 2 {files} {flags}");
        Run::of(&mut desk.command(&args))
    };
    stress("--against copy.rs").exits(0);
    stress("--against shouts.py")
        .exits(1)
        .prints("--ignore-case");
    stress("--against shouts.py --ignore-case").exits(0);
    stress("--against copy.rs --copy").refuses("--copy");
}
