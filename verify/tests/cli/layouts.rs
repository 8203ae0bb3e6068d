//! `--cases` takes what other tools write, and what Windows saves.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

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
    run("kattis").refuses("output_validators is not run");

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
    desk.run(ON_CASES)
        .refuses("no cases in cases")
        .complains("notes.txt");
    desk.case("1", "", "");
    desk.write("cases/2.out", "");
    desk.run(ON_CASES).refuses("2.out has no input file");
    desk.write("cases/2.in", "");
    desk.write("cases/2.ans", "");
    desk.run(ON_CASES).refuses("two files for the same case");
    desk.run("actor.rs --cases cases/1.in")
        .refuses("takes the folder");
}

#[test]
fn every_file_is_run_or_named() {
    let desk = Desk::new();
    desk.case("1", "say 1", "1");
    for (name, text) in [
        ("IN1.txt", "say 2"),
        ("Ans1.TXT", "2"),
        ("deep/er/3", "say 3"),
        ("deep/er/3.a", "4"),
    ] {
        desk.write(&format!("cases/{name}"), text);
    }
    let others = [
        ".hidden.in",
        "1.in.old",
        "deep/notes.md",
        "more.zip",
        "target",
    ];
    for name in &others[..4] {
        desk.write(&format!("cases/{name}"), "");
    }
    desk.write("cases/target/CACHEDIR.TAG", "");
    let run = desk.run(ON_CASES).judges("1=AC 1-2=AC deep/er/3=WA");
    run.complains(
        &others
            .join(", ")
            .replace('/', std::path::MAIN_SEPARATOR_STR),
    );

    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("..", desk.path("cases/deep/up")).unwrap();
        desk.run(ON_CASES).exits(1).complains("deep/up");
    }
    desk.write("cases/deep/problem.yaml", "");
    desk.run(ON_CASES)
        .refuses("a problem with rules of its own");
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_zip_is_read_as_its_folder_within_limits() {
    let desk = Desk::new();
    let run = |bytes: Vec<u8>| {
        desk.write("cases.ZIP", bytes);
        desk.run("actor.rs --time-limit 100 --cases cases.ZIP")
    };
    let package = [
        ("p/problem.yaml", "name: P"),
        ("p\\data\\sample\\1.in", "say yes"),
        ("p/data/sample/1.ans", "YES"),
        ("p/data/notes.md", ""),
        ("__MACOSX/p/._problem.yaml", ""),
    ];
    run(zip(&package))
        .judges("sample/1=AC")
        .complains("in cases.ZIP")
        .complains("notes.md");

    let outside = desk.path("outside.in");
    for name in [
        "../../../../../outside.in",
        r"a\..\..\outside.in",
        outside.to_str().unwrap(),
    ] {
        run(zip(&[(name, "")])).refuses("outside the archive's folder");
    }
    assert!(!outside.exists());
    run(zip(&[("1.in", ""), ("./1.in", "")])).refuses("twice");
    run(b"no archive".to_vec()).refuses("cannot read cases.ZIP");

    let mut linked = ZipWriter::new(Cursor::new(Vec::new()));
    linked
        .add_symlink("1.in", "../actor.rs", SimpleFileOptions::default())
        .unwrap();
    run(linked.finish().unwrap().into_inner()).refuses("is a link");

    let declaring = |size: u32| {
        let mut bytes = zip(&[("1.in", "say 1")]);
        let header = bytes
            .windows(4)
            .position(|mark| mark == b"PK\x01\x02")
            .unwrap();
        bytes[header + 24..][..4].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    run(declaring(1 << 30)).refuses("over the limit of 256 MiB");
    run(declaring(1)).refuses("1.in");
}

#[test]
fn an_editors_own_files_are_no_cases_and_get_no_warning() {
    let desk = Desk::new();
    desk.write("test/actor/1.in", "say 1");
    desk.write("test/actor/1.out", "1");
    for name in [
        ".1.in.swp",
        ".1.in.swo",
        "1.in.swp",
        "1.in~",
        ".1.in.un~",
        "#1.in#",
        ".#1.in",
        ".1.out.kate-swp",
        "1.in___jb_tmp___",
        "../notes~",
    ] {
        desk.write(&format!("test/actor/{name}"), "exit 1");
    }
    let run = desk.run("actor.rs --time-limit 100").judges("1=AC");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn an_empty_file_of_cases_says_that_it_has_none() {
    let desk = Desk::new();
    for name in ["a.yml", "a.prob"] {
        for text in ["", "\u{feff} \r\n"] {
            desk.write(name, text);
            desk.run(&format!("actor.rs --cases {name}"))
                .refuses("has no cases");
        }
    }
}
