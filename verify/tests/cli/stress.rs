//! `stress`.

use crate::support::{Desk, Run};

const STRESS: &str = "stress fast.rs --against brute.rs --generator gen.rs --time-limit 100";

/// `fast.rs` is wrong from 7 up, and the generator prints its seed.
fn desk() -> Desk {
    let desk = Desk::new();
    let prints = |value: &str| {
        format!(
            r#"fn main() {{
                let n: u64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
                println!("{{}}", {value});
            }}"#
        )
    };
    desk.write("fast.rs", prints("n % 7 * 2"));
    desk.write("brute.rs", prints("n + n"));
    desk.write(
        "gen.rs",
        r#"fn main() { println!("{}", std::env::args().nth(1).unwrap()); }"#,
    );
    desk
}

#[test]
fn stops_at_the_first_difference_and_saves_it() {
    let desk = desk();
    let stress = |flags: &str| Run::of(&mut desk.command(&format!("{STRESS} {flags}")));
    stress("--count 6")
        .exits(0)
        .prints("No difference on 6 inputs");
    assert!(!desk.path("stress-fast").exists());

    let run = stress("").exits(1).prints("expected `14`, got `0`");
    assert_eq!(desk.read("stress-fast/seed_7.in"), "7\n");
    run.replay(&desk).exits(1).prints("expected `14`, got `0`");
    stress("").exits(1);
    desk.run("fast.rs --cases stress-fast --time-limit 100")
        .judges("seed_7=WA");
    desk.run("brute.rs --cases stress-fast --time-limit 100")
        .judges("seed_7=AC");

    desk.write("kept/seed_20.in", "mine");
    stress("--seed 20 --save kept").exits(1).prints("seed_20_2");
    assert_eq!(desk.read("kept/seed_20.in"), "mine");
    assert_eq!(desk.read("kept/seed_20_2.out"), "40\n");
}

#[cfg(unix)]
#[test]
fn a_broken_helper_is_not_the_solutions_fault() {
    let desk = desk();
    desk.script("count", "echo $1");
    desk.script("constant", "echo 1");
    desk.script("double", "echo $((2 * $(cat)))");
    desk.script("broken", "echo sorry >&2; exit 4");
    desk.write("typo.rs", "fn main() { typo }");
    let stress = |solution: &str, brute: &str, generator: &str| {
        let args = format!("stress {solution} --against {brute} --generator {generator} -n 3");
        Run::of(desk.command(&args).args(["--time-limit", "100"]))
    };
    stress("fast.rs", "double", "count").exits(0);
    stress("fast.rs", "double", "constant")
        .exits(0)
        .complains("every input was the same");
    stress("fast.rs", "double", "broken")
        .refuses("the generator broken exited with status 4\nsorry");
    stress("fast.rs", "broken", "count").refuses("on seed 1, the brute-force solution");
    stress("fast.rs", "typo.rs", "count").refuses("typo.rs does not compile");
    stress("fast.rs", "double", "absent").refuses("absent is not a file");
    stress("typo.rs", "double", "count")
        .exits(1)
        .prints("CE: typo.rs");
    stress("actor.rs", "double", "count")
        .exits(1)
        .prints("RE: actor.rs on case seed_1");
}

#[test]
fn a_saved_case_joins_the_cases_of_any_source() {
    let desk = desk();
    Run::of(&mut desk.command(&format!("{STRESS} --save elsewhere"))).exits(1);
    let run = |args: &str| desk.run(&format!("{args} --time-limit 100"));
    run("fast.rs").judges("seed_7=WA");
    desk.write("test/fast/one.in", "1");
    desk.write("test/fast/one.out", "2");
    desk.write(
        "a.yml",
        "type: Batch\ncases:\n  - {name: one, in: '1', out: '2'}",
    );
    for args in [
        "fast.rs",
        "fast.rs --cases test/fast",
        "fast.rs --cases a.yml",
    ] {
        let failure = run(args).judges("one=AC stress-fast/seed_7=WA");
        failure.replay(&desk).exits(1).prints("expected `14`");
    }
    let mut from_below = desk.command("../fast.rs --time-limit 100");
    desk.report(from_below.current_dir(desk.path("test")))
        .exits(1);
    run("fast.rs --cases elsewhere").judges("seed_7=WA");

    desk.solution("fast.rs", "double", &desk.read("fast.rs"));
    desk.problem("data/a/double", &[("1", "2")]);
    let both = run("fast.rs --data data").exits(1).results;
    let rows: Vec<_> = both
        .iter()
        .map(|row| format!("{} {}", row.data, row.verdict))
        .collect();
    assert_eq!(rows, ["official AC", "local WA"]);

    desk.write("fast.rs", desk.read("brute.rs"));
    run("fast.rs").judges("one=AC stress-fast/seed_7=AC");
}

#[test]
fn the_generator_and_the_brute_force_each_get_an_empty_folder() {
    let desk = desk();
    let litters = "import os, sys\nassert not os.listdir()\nopen('litter', 'w')\n";
    desk.write("gen.py", format!("{litters}print(sys.argv[1])"));
    desk.write("brute.py", format!("{litters}print(2 * int(input()))"));
    let args = "stress fast.rs --against brute.py --generator gen.py -n 2 --time-limit 100";
    Run::of(&mut desk.command(args)).exits(0);
    assert!(!desk.path("litter").exists());
}
