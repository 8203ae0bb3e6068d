//! `--cases` takes what other tools write, and what Windows saves.

use crate::support::{Desk, ON_CASES};

#[test]
fn every_tools_layout() {
    let desk = Desk::new();
    let pair = |input: &str, answer: &str| {
        desk.write(input, format!("say {input}"));
        desk.write(answer, input);
    };
    let run = |folder: &str| desk.run(&format!("actor.rs --time-limit 100 --cases {folder}"));

    pair("oj/test/sample-10.in", "oj/test/sample-10.out");
    pair("oj/test/sample-2.in", "oj/test/sample-2.out");
    desk.write("oj/a.out", "");
    desk.write("oj/test/._sample-2.in", "");
    run("oj").judges("sample-2=AC sample-10=AC");
    run("oj/test/").judges("sample-2=AC sample-10=AC");

    pair("compete/in/a.txt", "compete/out/a.txt");
    pair("compete/in/b.1", "compete/out/b.1");
    run("compete").judges("a=AC b.1=AC");

    pair("kattis/data/sample/1.in", "kattis/data/sample/1.ans");
    pair(
        "kattis/data/secret/group/1.IN",
        "kattis/data/secret/group/1.ANS",
    );
    desk.write("kattis/data/invalid_input/1.in", "");
    run("kattis").judges("sample/1=AC secret/group/1=AC");
    run("kattis/data").judges("sample/1=AC secret/group/1=AC");
    run("kattis/data/sample").judges("1=AC");
    run("kattis/data/secret").judges("group/1=AC");

    desk.write("kattis/output_validators/check/check.cpp", "");
    run("kattis").complains("output_validators is not run");

    pair("notepad/1.in", "notepad/1.out.txt");
    pair("notepad/2.in.txt", "notepad/2.ans.txt");
    desk.write("notepad.yml", "jobs: of another tool");
    run("notepad").judges("1=AC 2=AC");

    desk.problem("checkout/other", &[("say 1", "1")]);
    run("checkout/other").judges("case_0=AC").prints("local");
}

#[test]
fn files_saved_on_windows_give_the_same_verdicts() {
    let desk = Desk::new();
    // It shows every byte that it gets.
    desk.write(
        "bytes.rs",
        r#"fn main() { println!("{:?}\né", std::io::read_to_string(std::io::stdin()).unwrap()); }"#,
    );
    let ways: [fn(String) -> Vec<u8>; 4] = [
        String::into_bytes,
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    for (index, save) in ways.into_iter().enumerate() {
        for (kind, last) in [("right", "é"), ("wrong", "e")] {
            desk.write(
                &format!("cases/{kind}{index}.in"),
                save("1\r\né\r\n".into()),
            );
            let answer = format!("\"1\\né\\n\" \r\n{last}\r\n\r\n");
            desk.write(&format!("cases/{kind}{index}.out"), save(answer));
        }
    }
    desk.run("bytes.rs --cases cases --time-limit 100")
        .judges("right0=AC right1=AC right2=AC right3=AC wrong0=WA wrong1=WA wrong2=WA wrong3=WA");
}

#[test]
fn a_legacy_code_page_is_named_as_the_cause() {
    let desk = Desk::new();
    desk.case("a", "", "né");
    desk.write("cases/a.in", b"say n\xe9");
    desk.run(ON_CASES)
        .judges("a=RE")
        .prints("the input is not UTF-8");
    desk.case("a", "say né", "");
    desk.write("cases/a.out", b"n\xe9");
    desk.run(ON_CASES)
        .judges("a=WA")
        .prints("the answer file is not UTF-8");
}

#[test]
fn incomplete_cases_are_never_a_pass() {
    let desk = Desk::new();
    desk.run(ON_CASES).refuses("cannot read cases");
    desk.write("cases/notes.txt", "");
    desk.run(ON_CASES).refuses("no cases in cases");
    desk.case("1", "", "");
    desk.write("cases/2.out", "");
    desk.run(ON_CASES).refuses("2.out has no input file");
    desk.write("cases/2.in", "");
    desk.write("cases/3.in", "");
    desk.run(ON_CASES).refuses("3.in has no answer file");
    desk.write("cases/2.ans", "");
    desk.run(ON_CASES).refuses("two files for the same case");
    desk.run("actor.rs --cases cases/1.in")
        .refuses("takes the folder");
}

#[test]
fn a_cargo_compete_project() {
    let desk = Desk::new();
    desk.write(
        "Cargo.toml",
        "[package]\nname = 'abc1'\nversion = '0.1.0'\nedition = '2021'\n\
         [[bin]]\nname = 'abc1-a'\npath = 'src/bin/a.rs'\n",
    );
    desk.write(
        "src/bin/a.rs",
        r#"fn main() {
            let text = std::io::read_to_string(std::io::stdin()).unwrap();
            println!("{}", text.trim().parse::<f64>().unwrap() / 3.0);
        }"#,
    );
    let suite = "---\ntype: Batch\ntimelimit: 1m 2s 500ms\nmatch:\n  Float:\n    \
                 relative_error: 1e-3\n    absolute_error: ~\n\ncases:\n  - name: sample1\n    \
                 in: |\n      1\n    out: |\n      0.3333\n  - in: 6\n    out: 3\n\n\
                 extend:\n  - type: Text\n    path: \"./a\"\n    in: /in/*.txt\n    out: /out/*.txt\n";
    desk.write("testcases/a.yml", suite);
    desk.run("--bin abc1-a --cases testcases/a.yml")
        .judges("sample1=AC case2=WA");
    desk.write("testcases/a/in/big.txt", "300");
    desk.write("testcases/a/out/big.txt", "100");
    let run = desk.run("--bin abc1-a --cases testcases/a/ --judge atcoder");
    run.judges("sample1=AC case2=WA big=AC")
        .prints("--bin abc1-a --judge atcoder");

    desk.run("--bin abc1-b --cases testcases/a")
        .refuses("abc1-b");
    desk.write("testcases/a.yml", suite.replace("Batch", "Interactive"));
    desk.run("--bin abc1-a --cases testcases/a")
        .refuses("type: Batch");
}

#[test]
fn a_suite_is_judged_as_it_is_written() {
    let desk = Desk::new();
    let run = |rest: &str| {
        desk.write("a.yml", format!("type: Batch\ntimelimit: 100s\n{rest}"));
        desk.run("actor.rs --cases a.yml")
    };
    run("cases: [{in: say 007, out: 007}, {in: say 16, out: 0x10}]").judges("case1=AC case2=WA");

    let cases = "cases: [{in: say 1000.5, out: 1000}, {in: say 0.005, out: 0.001}]";
    let within = |bound| run(&format!("{cases}\nmatch: {{Float: {{{bound}}}}}"));
    within("absolute_error: 0.01").judges("case1=WA case2=AC");
    within("relative_error: 0.01").judges("case1=AC case2=WA");
    within("relative_error: 1%").refuses("relative_error `1%`");
    run(&format!("{cases}\nmatch: {{Checker: {{cmd: x}}}}")).complains("a.yml is not run");

    desk.write("elsewhere/in/far.txt", "say 1");
    desk.write("elsewhere/out/far.txt", "2");
    run("extend: [{type: Text, path: ./elsewhere}, {type: Text, path: ./a}]").judges("far=WA");
}
