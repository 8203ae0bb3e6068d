//! What other tools' formats say about judging.

use std::fs::File;
use std::io::Write;

use serde_json::json;

use crate::support::{Desk, ON_CASES, Run};

impl Desk {
    fn compete(&self, rest: &str) -> Run {
        self.write("a.yml", format!("type: Batch\ntimelimit: 1m 40s\n{rest}"));
        self.run("actor.rs --cases a.yml")
    }

    /// A case of the Kattis package `p`.
    fn kattis_case(&self, name: &str, script: &str, answer: &str) {
        self.write(&format!("p/data/{name}.in"), script);
        self.write(&format!("p/data/{name}.ans"), answer);
    }

    fn kattis(&self, yaml: &str) -> Run {
        self.write("p/problem.yaml", yaml);
        self.run("actor.rs --cases p")
    }
}

#[test]
fn a_suite_compares_as_it_says() {
    let desk = Desk::new();
    let cases = r#"cases:
      - {name: same, in: say 007 2, out: "007 2\n"}
      - {name: unclosed, in: say 1 2, out: 1 2}
      - {name: spaced, in: "say 1 2 ", out: "1 2\n"}
      - {name: broken, in: say 1 2, out: "1\n2\n"}
      - {name: own, in: say 1 2, out: "1\n2\n", match: SplitWhitespace}"#;
    for (rule, verdicts) in [
        ("Exact", "unclosed=WA spaced=WA broken=WA"),
        ("Lines", "unclosed=AC spaced=WA broken=WA"),
        ("{Float: {}}", "unclosed=AC spaced=AC broken=WA"),
        ("SplitWhitespace", "unclosed=AC spaced=AC broken=AC"),
    ] {
        let run = desk.compete(&format!("{cases}\nmatch: {rule}"));
        run.judges(&format!("same=AC {verdicts} own=AC"));
    }

    let cases = "cases: [{in: say 1000.5, out: 1000}, {in: say 0.005, out: 0.001}]";
    let with = |rule: &str| desk.compete(&format!("{cases}\nmatch: {rule}"));
    with("{Float: {absolute_error: 0.01, relative_error: ~}}").judges("case1=WA case2=AC");
    with("{Float: {relative_error: 0.01}}").judges("case1=AC case2=WA");
    with("{Float: {relative_error: 1%}}").refuses("relative_error `1%`");
    with("{Float: {error: 1}}").refuses("not `error`");
    with("{Checker: {cmd: x}}").refuses("a.yml is not run");
    with("lines").refuses("`match: lines` is not supported");

    let run =
        desk.compete("cases: [{in: sleep 5000, out: '', timelimit: 50ms}, {in: say 1, ouy: 2}]");
    run.exits(1).prints("TLE").complains("`ouy` has no effect");
    desk.compete("cases: {in: say 1}")
        .refuses("`cases` must be a list");
    desk.write("a.yml", "type: Unsubmittable");
    desk.run("actor.rs --cases a.yml").refuses("type: Batch");
    desk.write("a.yml", "type: Interactive\ntimelimit: 2s");
    desk.run("actor.rs --cases a.yml").refuses("--interactor");
}

#[test]
fn unicode_spaces_count_as_in_each_formats_own_tool() {
    let desk = Desk::new();
    let [within, around] = ["4\u{a0}5\n", "\u{3000}4 5\u{a0}\n"];
    let cases = json!([{"in": "say 4 5", "out": within}, {"in": "say 4 5", "out": around}]);
    for (rule, verdicts) in [
        ("SplitWhitespace", "case1=AC case2=AC"),
        ("{Float: {}}", "case1=AC case2=AC"),
        ("Lines", "case1=WA case2=WA"),
    ] {
        let run = desk.compete(&format!("cases: {cases}\nmatch: {rule}"));
        run.judges(verdicts);
    }

    let tests = [within, around].map(|answer| json!({"input": "say 4 5", "output": answer}));
    let problem = json!({"name": "A", "timeLimit": 100_000, "tests": tests});
    desk.write("a.prob", problem.to_string());
    desk.run("actor.rs --cases a.prob").judges("1=WA 2=AC");

    desk.kattis_case("1", "say 4 5", within);
    desk.kattis("").judges("1=WA").prints(r"4\u{a0}5");
    desk.case("1", "say 4 5", around);
    desk.run(ON_CASES).judges("1=WA");
}

#[test]
fn an_empty_suite_has_no_cases() {
    let desk = Desk::new();
    for text in ["", " \r\n", "\u{feff}# to do\n", "---\n", "{}"] {
        desk.write("a.yml", text);
        desk.run("actor.rs --cases a.yml")
            .refuses("a.yml has no cases");
    }
}

#[test]
fn a_kpp_is_a_zipped_package() {
    let desk = Desk::new();
    let mut archive = zip::ZipWriter::new(File::create(desk.path("sum.KPP")).unwrap());
    for (name, text) in [
        ("sum/problem.yaml", "limits: {time_limit: 100}"),
        ("sum/data/sample/1.in", "say yes"),
        ("sum/data/sample/1.ans", "YES"),
    ] {
        let options = zip::write::SimpleFileOptions::default();
        archive.start_file(name, options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap();
    desk.run("actor.rs --cases sum.KPP").judges("sample/1=AC");
}

#[test]
fn a_suite_is_extended_by_its_globs() {
    let desk = Desk::new();
    for (name, text) in [
        ("q/1.txt", "say 1.0"),
        ("r/1.res", "1"),
        ("q/big.txt", "say 1"),
        ("r/big.res", "2"),
    ] {
        desk.write(&format!("more/{name}"), text);
    }
    let extend =
        |rest: &str| desk.compete(&format!("extend: [{{type: Text, path: ./more, {rest}}}]"));
    extend("in: /q/*.txt, out: '*.res'").judges("big=WA 1=WA");
    let run = extend("in: '/q/[0-9].txt', out: '**/?.{res,out}', match: {Float: {}}");
    run.judges("1=AC").complains("big.txt").complains("big.res");
    extend("in: /q/1.txt, out: /r/*").refuses("big.res has no input");
    extend("in: '*', out: /r/*").refuses("ambiguous");
    extend("in: 'q/[!1]*', out: 'b*.res'").judges("big=WA");
    extend("in: '!q/1.txt', out: /r/1.res").refuses("1.res has no input");
    extend("in: /*.txt, out: /r/1.res").refuses("1.res has no input");
    extend("in: '*.{txt', out: /r/*").refuses("the glob `*.{txt`");

    desk.write("a/in/far.txt", "say 1");
    desk.write("a/out/far.txt", "2");
    let run = desk.compete("extend: [{type: Text, path: ./gone}]");
    run.judges("far=WA").complains("./gone, which is not there");
    desk.compete("extend: [{type: Zip}]")
        .refuses("`type: Zip` is not supported");
}

#[cfg(target_os = "linux")]
#[test]
fn a_cargo_compete_project_with_its_full_data() {
    let desk = Desk::new();
    let binary = "[[bin]]\nname = 'abc1-a'\npath = 'src/bin/first.rs'\n\
                  [package.metadata.cargo-compete.bin]\n\
                  abc1-a = { alias = 'a', problem = 'https://atcoder.jp/contests/abc1/tasks/abc1_a' }\n";
    desk.write("Cargo.toml", crate::support::manifest("abc1") + binary);
    desk.write("src/bin/first.rs", crate::support::ACTOR);
    let suite = "---\ntype: Batch\ntimelimit: 100s\nmatch: Lines\n\ncases: []\n\nextend:\n  \
                 - type: Text\n    path: \"./a\"\n    in: /in/*.txt\n    out: /out/*.txt\n  \
                 - type: SystemTestCases\n";
    desk.write("testcases/a.yml", suite);
    desk.run("--bin abc1-a")
        .refuses("download them with cargo-compete");

    let full = "home-cache/cargo-compete/system-test-cases/atcoder.jp/contests/abc1/tasks/abc1_a";
    for (folder, name, answer) in [(full, "full", "2"), ("testcases/a", "mine", "1")] {
        desk.write(&format!("{folder}/in/{name}.txt"), "say 1");
        desk.write(&format!("{folder}/out/{name}.txt"), answer);
    }
    for args in [
        "--bin abc1-a",
        "src/bin/first.rs",
        "--bin abc1-a --cases testcases/a/",
    ] {
        desk.run(args).judges("mine=AC full=WA");
    }
    desk.run("actor.rs --cases testcases/a")
        .refuses("needs `problem: URL`");
    desk.write(
        "b.yml",
        suite.to_owned() + "    problem: https://atcoder.jp/contests/abc1/tasks/abc1_a\n",
    );
    desk.run("actor.rs --cases b.yml").judges("full=WA");
}

#[test]
fn the_default_validator_takes_all_its_arguments() {
    let desk = Desk::new();
    desk.kattis_case("secret/case", "say yes", "YES\n");
    desk.kattis_case("secret/g/large", "say 1001", "1000\n");
    desk.kattis_case("secret/g/small", "say 0.005", "0.001\n");
    desk.kattis_case("secret/space", "say 1  2", "1 2\n");
    desk.kattis_case("invalid_input/1", "abort", "");
    let named = |verdicts: [&str; 4]| {
        let names = ["case", "g/large", "g/small", "space"]
            .into_iter()
            .zip(verdicts);
        let cases: Vec<_> = names
            .map(|(name, verdict)| format!("secret/{name}={verdict}"))
            .collect();
        cases.join(" ")
    };
    let flags = |flags| desk.kattis(&format!("validator_flags: {flags}"));
    desk.kattis("")
        .judges(&named(["AC", "WA", "WA", "AC"]))
        .complains("invalid_input");
    flags("case_sensitive float_absolute_tolerance 0.01").judges(&named(["WA", "WA", "AC", "AC"]));
    flags("float_relative_tolerance 0.01 space_change_sensitive")
        .judges(&named(["AC", "AC", "WA", "WA"]));
    flags("float_tolerance").refuses("float_tolerance ``");
    flags("any_order").refuses("`any_order` is not supported");

    desk.write(
        "p/data/secret/g/testdata.yaml",
        "output_validator_flags: float_tolerance 0.01",
    );
    flags("case_sensitive").judges(&named(["WA", "AC", "AC", "AC"]));
    desk.run("actor.rs --cases p/data/secret/g")
        .judges("large=AC small=AC");

    std::fs::remove_file(desk.path("p/data/secret/g/testdata.yaml")).unwrap();
    let group = "output_validator_args: [case_sensitive, float_tolerance, '{{error}}']";
    desk.write("p/data/secret/test_group.yaml", group);
    desk.write("p/data/secret/g/small.yaml", "output_validator_args: []");
    let run = desk.kattis("problem_format_version: 2025-09\nconstants: {error: 0.01}");
    run.judges(&named(["WA", "AC", "WA", "AC"]));
}

#[test]
fn a_package_is_obeyed_or_refused() {
    let desk = Desk::new();
    desk.kattis_case("sample/1", "hold 64", "");
    desk.kattis("limits: {memory: 32}").judges("sample/1=MLE");
    desk.kattis("type: scoring\nlimit: 1")
        .exits(0)
        .complains("scores")
        .complains("`limit`");
    for (yaml, cause) in [
        (
            "type: [interactive, multi-pass]",
            "`multi-pass` is not supported",
        ),
        ("type: submit-answer", "`submit-answer` is not supported"),
        (
            "problem_format_version: 2031-01",
            "`2031-01` is not supported",
        ),
        ("validation: custom", "validator is missing"),
        ("validation: custom interactive", "--interactor"),
        ("limits: {time_limit: fast}", "time_limit `fast`"),
    ] {
        desk.kattis(yaml).refuses(cause);
    }
    desk.kattis("limits: {code: 1}").exits(1).prints("CE");
    desk.kattis_case("sample/1", "write 2 _", "");
    desk.kattis("limits: {output: 1}").judges("sample/1=RE");
    desk.kattis_case("sample/1", "sleep 1000", "");
    desk.write("p/.timelimit", "0.05\n");
    desk.kattis("").judges("sample/1=TLE");
    desk.write("p/data/sample/1.yaml", "args: [x]");
    desk.kattis("")
        .refuses("`args` for the solution are not supported");
    desk.write("p/data/sample/1.files/extra.txt", "");
    desk.kattis("").refuses("`.files` folder is not supported");
}

#[cfg(unix)]
#[test]
fn a_packages_validator_is_found_in_both_versions() {
    let desk = Desk::new();
    desk.kattis_case("secret/1", "say left", "");
    desk.kattis_case("secret/2", "say right", "");
    let validator = "import sys\nsys.exit(42 if input() in sys.argv[4:] else 43)\n";
    desk.write("p/output_validators/mine/check.py", validator);
    desk.kattis("validation: custom\nvalidator_flags: left")
        .judges("secret/1=AC secret/2=WA");
    desk.kattis("")
        .judges("secret/1=WA secret/2=WA")
        .complains("is not `custom`");
    desk.write("p/output_validators/other.py", validator);
    desk.kattis("validation: custom")
        .refuses("more than one output validator");

    desk.write("p/output_validator/check.py", validator);
    desk.write("p/data/secret/2.yaml", "output_validator_args: [right]");
    desk.kattis("problem_format_version: 2025-09")
        .judges("secret/1=WA secret/2=AC");
}

#[test]
fn a_problem_of_cph() {
    let desk = Desk::new();
    let run = |problem: serde_json::Value| {
        desk.write("a.prob", problem.to_string());
        desk.run("actor.rs --cases a.prob")
    };
    let test = |input, output| json!({"id": 1, "input": input, "output": output});
    let tests = [
        test("say  1 2 ", "1 2\r\n\r\n"),
        test("", ""),
        test("say 1 2", "1\n2"),
    ];
    run(json!({"timeLimit": 100_000, "tests": tests}))
        .judges("1=AC 3=WA")
        .complains("test 2");
    run(json!({"timeLimit": 50, "tests": [test("sleep 1000", "")]})).judges("1=TLE");
    run(json!({"memoryLimit": 32, "tests": [test("hold 64", "")]})).judges("1=MLE");
    run(json!({"interactive": true, "tests": tests})).refuses("--interactor");
    let input = json!({"type": "regex", "pattern": "(a|b)"});
    run(json!({"input": input, "tests": tests})).refuses("`(a|b)` is not supported");
    run(json!({"tests": vec![test("", ""); 10_001]})).refuses("limit of 10000 tests");
    #[cfg(unix)]
    {
        desk.write(
            "check.py",
            "import sys\nsys.exit(open(sys.argv[2]).read() != '1 2\\n')\n",
        );
        run(json!({"customCheckerPath": desk.path("check.py"), "tests": tests}))
            .judges("1=WA 3=AC");
    }
    for name in ["a.prob", "a.yml"] {
        std::fs::File::create(desk.path(name))
            .unwrap()
            .set_len(33 << 20)
            .unwrap();
        desk.run(&format!("actor.rs --cases {name}"))
            .refuses("is over the limit of");
    }
}

#[test]
fn the_comments_of_competitive_verifier() {
    let desk = Desk::new();
    let run = |comment: &str, body: &str| {
        let source = format!("fn main() {{ {body} }}\n// competitive-verifier: {comment}\n");
        desk.write("src/a.rs", source);
        desk.run("src/a.rs")
    };
    run("STANDALONE", "println!(\"anything\")").judges("standalone=AC");
    run("STANDALONE", "panic!()").judges("standalone=RE");
    run("UNITTEST PASSED", "").refuses("UNITTEST is not supported");

    desk.write("src/test/other.in", "");
    run("LOCALCASE ../my cases", "").refuses("../my cases, which is not there");
    desk.write("my cases/1.in", "");
    desk.write("my cases/1.out", "");
    let body = "std::hint::black_box(vec![1_u8; 64 << 20]);";
    run(
        "LOCALCASE //my cases\n// competitive-verifier: MLE 32",
        body,
    )
    .judges("1=MLE");
}

#[test]
fn a_stored_problem_of_version_1() {
    let desk = Desk::new();
    let stored = include_str!("../fixtures/received-v1/problem.toml");
    let source = r#"fn main() { assert!(cfg!(ONLINE_JUDGE)); std::fs::copy("copy.in", "copy.out").unwrap(); }"#;
    desk.write("a.rs", source);
    desk.write("testcases/a/sample-1.in", "1");
    desk.write("testcases/a/sample-1.out", "1");
    let run = |text: &str| {
        desk.write("testcases/a/problem.toml", text);
        desk.run("a.rs")
    };
    run(stored).judges("sample-1=AC");
    run(&format!("{stored}judge = 'kattis'")).judges("sample-1=RE");
    run(&stored.replace("version = 1", "version = 2\nnew = 1")).refuses("update polyroll");
    run(&stored.replace("time-limit", "timelimit")).refuses("timelimit");
    run(&stored.replace("100.0", "-1")).refuses("time-limit: expected seconds");
    run(&stored.replace("copy.in", "../copy.in")).refuses("plain names");
}
