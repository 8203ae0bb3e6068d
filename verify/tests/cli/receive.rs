//! `receive`, on a port that the system picks for each test.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr, Stdio};

use serde_json::{Value, json};

use crate::support::{ACTOR, Desk, Run, manifest};

const AS_EXTENSION: &str =
    "Host: localhost\r\nContent-Type: application/json\r\nOrigin: moz-extension://1234\r\n";

/// Where the verifier listens.
pub struct Port(pub u16);

impl Port {
    pub fn named_in(greeting: &str) -> Self {
        let (_, rest) = greeting.split_once("127.0.0.1:").expect(greeting);
        Self(rest.split('.').next().unwrap().parse().unwrap())
    }

    fn connect(&self) -> TcpStream {
        TcpStream::connect(("127.0.0.1", self.0)).unwrap()
    }

    /// The reply's status.
    fn send(&self, method: &str, headers: &str, body: &str, length: usize) -> String {
        let mut stream = self.connect();
        let head = format!("{method} / HTTP/1.1\r\n{headers}Content-Length: {length}\r\n\r\n");
        stream.write_all((head + body).as_bytes()).unwrap();
        io::read_to_string(stream).unwrap()[9..12].to_owned()
    }

    pub fn post(&self, problem: &Value) {
        let body = problem.to_string();
        assert_eq!(self.send("POST", AS_EXTENSION, &body, body.len()), "200");
    }
}

/// A running `receive --once`.
pub struct Receiver {
    child: Child,
    stderr: BufReader<ChildStderr>,
    port: Port,
}

impl Receiver {
    pub fn start(desk: &Desk, folder: &str) -> Self {
        let mut command = desk.command("receive --once --port 0");
        command.current_dir(desk.path(folder));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut stderr, mut line) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        stderr.read_line(&mut line).unwrap();
        let port = Port::named_in(&line);
        Self {
            child,
            stderr,
            port,
        }
    }

    /// Posts one batch, and waits for the end.
    pub fn take(mut self, problems: &[Value]) -> Run {
        for problem in problems {
            let mut problem = problem.clone();
            problem["batch"] = json!({"id": "batch", "size": problems.len()});
            self.port.post(&problem);
        }
        Run {
            stderr: io::read_to_string(&mut self.stderr).unwrap(),
            stdout: io::read_to_string(self.child.stdout.take().unwrap())
                .unwrap()
                .replace('\\', "/"),
            status: self.child.wait().unwrap().code(),
            results: Vec::new(),
        }
    }
}

impl Drop for Receiver {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// As the extension sends it.
pub fn problem(title: &str, url: &str, samples: &[(&str, &str)]) -> Value {
    let sample = |(input, output): &(&str, &str)| json!({"input": input, "output": output});
    json!({
        "name": title, "group": "Judge - Contest", "url": url, "interactive": false,
        "memoryLimit": 256, "timeLimit": 100_000, "testType": "single",
        "tests": samples.iter().map(sample).collect::<Vec<_>>(),
        "input": {"type": "stdin"}, "output": {"type": "stdout"},
        "languages": {"java": {"mainClass": "Main", "taskClass": "Task"}},
    })
}

/// Problem `letter` of a Codeforces round.
pub fn of_round(round: u32, letter: &str, samples: &[(&str, &str)]) -> Value {
    let url = format!("https://codeforces.com/contest/{round}/problem/{letter}");
    problem(&format!("{letter}. Task {letter}"), &url, samples)
}

pub fn receive(desk: &Desk, problems: &[Value]) -> Run {
    Receiver::start(desk, "").take(problems).exits(0)
}

#[test]
fn a_contest_in_a_plain_folder() {
    let desk = Desk::new();
    desk.write(
        "template.rs",
        "\u{feff}fn main() { println!(\"{}\", cfg!(ONLINE_JUDGE)); }\r\n",
    );
    let url = |letter| format!("https://codeforces.com/contest/1/problem/{letter}");
    let mut problems = ["A", "B", "C"]
        .map(|letter| problem(&format!("{letter}. Copy"), &url(letter), &[("", "true\n")]));
    problems[1]["interactive"] = true.into();
    problems[2]["name"] = "A. Copy".into();
    let mut with_files = problem("A. Copy", &url("A"), &[]);
    with_files["input"] = json!({"type": "regex", "pattern": "copy.*[.]in"});
    with_files["output"] = json!({"type": "file", "fileName": "copy.out"});

    assert_eq!(receive(&desk, &problems).stdout, "a.rs\nb.rs\np1_a.rs\n");
    desk.write("testcases/a/mine.in", "");
    desk.write("testcases/a/mine.out", "false");
    let run = desk.run("a.rs").judges("mine=WA sample-1=AC");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    desk.run("b.rs").refuses("interactor");

    receive(&desk, &[with_files]);
    let stored = include_str!("../fixtures/received-v1/problem.toml");
    assert_eq!(
        desk.read("testcases/a/problem.toml"),
        stored.replace('\r', "")
    );
}

#[test]
fn sending_again_keeps_every_edit() {
    let desk = Desk::new();
    desk.write("Cargo.toml", manifest("contest"));
    let url = "https://atcoder.jp/contests/abc1/tasks/abc1_a";
    receive(&desk, &[problem("A - Sum", url, &[("old", "old"); 3])]).prints("src/bin/a.rs");
    let file = |name: &str| format!("testcases/a/{name}");
    let description = desk.read(&file("problem.toml")).replace("256", "512");
    let edits = [
        ("src/bin/a.rs".to_owned(), "mine"),
        (file("problem.toml"), &description),
        (file("sample-1.out"), "mine"),
        (file("sample-4.in"), "mine"),
    ];
    for (name, text) in &edits {
        desk.write(name, text);
    }
    fs::remove_file(desk.path(&file("sample-2.in"))).unwrap();

    let again = problem("A - 和", &format!("{url}?lang=ja"), &[("new", "new"); 5]);
    let run = Receiver::start(&desk, "src/bin").take(&[again]).exits(0);
    run.prints("src/bin/a.rs")
        .complains("sample-1.out was changed here");
    for (name, text) in &edits {
        assert_eq!(desk.read(name), *text);
    }
    let inputs =
        [1, 2, 3, 5].map(|n| fs::read_to_string(desk.path(&file(&format!("sample-{n}.in")))));
    assert_eq!(
        inputs.map(Result::unwrap_or_default),
        ["old", "", "new", "new"]
    );
    assert!(!desk.path(&file("sample-4.out")).exists());

    // Deleting the folder is the way to start afresh.
    let other = [problem(
        "B - Product",
        &url.replace("_a", "_b"),
        &[("1", "1")],
    )];
    receive(&desk, &other);
    fs::remove_dir_all(desk.path("testcases/b")).unwrap();
    receive(&desk, &other).prints("src/bin/b.rs");
    assert_eq!(desk.read("testcases/b/sample-1.in"), "1");
}

#[test]
fn a_title_stays_text() {
    let desk = Desk::new();
    let title = "../x \"*/\r\ncompile_error!();\u{202e}\x1b[2J\n// verification-helper: IGNORE";
    let run = receive(
        &desk,
        &[problem(
            title,
            "https://judge.example/\nfn main() {}",
            &[("", "")],
        )],
    );
    assert_eq!(run.stdout, "x_compile_error_2j.rs\n");
    assert!(!run.stderr.contains('\x1b'));
    desk.run("x_compile_error_2j.rs").judges("sample-1=AC");
}

#[test]
fn what_a_web_page_could_send_is_refused() {
    let desk = Desk::new();
    let receiver = Receiver::start(&desk, "");
    let _silent = receiver.port.connect();
    let body = problem("Z. Refused", "", &[]).to_string();
    for (status, from, to) in [
        ("403", "moz-extension://1234", "https://judge.example"),
        ("403", "moz-extension://1234", "http://localhost:8000"),
        ("403", "moz-extension://1234", "null"),
        ("403", "localhost", "localhost.judge.example:10043"),
        ("403", "Host: localhost\r\n", ""),
        ("415", "application/json", "text/plain; application/json"),
        ("415", "Content-Type: application/json\r\n", ""),
        ("411", "Origin", "Transfer-Encoding: chunked\r\nOrigin"),
    ] {
        let headers = AS_EXTENSION.replace(from, to);
        assert_eq!(
            receiver.port.send("POST", &headers, &body, body.len()),
            status,
            "{to}"
        );
    }
    assert_eq!(receiver.port.send("OPTIONS", AS_EXTENSION, "", 0), "405");
    assert_eq!(
        receiver.port.send("POST", AS_EXTENSION, "", 33 << 20),
        "413"
    );
    let escaping = body.replace(r#""stdout""#, r#""file","fileName":"../x""#);
    for body in ["{}", "not JSON", &"[".repeat(100_000), &escaping] {
        assert_eq!(
            receiver.port.send("POST", AS_EXTENSION, body, body.len()),
            "400"
        );
    }
    let taken = format!("receive --port {}", receiver.port.0);
    Run::of(&mut desk.command(&taken)).refuses("cannot listen on port");

    let run = receiver.take(&[problem("A. Taken", "", &[])]).exits(0);
    assert_eq!(run.complains("refused a request").stdout, "a.rs\n");
    assert!(!desk.path("testcases/z").exists());
}

#[test]
fn a_withdrawn_sample_goes_unless_it_was_edited() {
    let desk = Desk::new();
    desk.write("template.rs", ACTOR);
    let (right, wrong) = (("say 1", "1"), ("say 1", "2"));
    receive(&desk, &[of_round(1, "A", &[right, wrong, right, wrong])]);
    desk.write("testcases/a/sample-4.out", "1");
    receive(&desk, &[of_round(1, "A", &[right, right])]).complains("though the judge withdrew it");
    desk.run("a.rs")
        .judges("sample-1=AC sample-2=AC sample-4=AC");
    // It may come back.
    receive(&desk, &[of_round(1, "A", &[right, right, wrong])]);
    desk.run("a.rs")
        .judges("sample-1=AC sample-2=AC sample-3=WA sample-4=AC");
}

#[test]
fn one_contest_is_named_in_one_way() {
    let desk = Desk::new();
    let names = |problems: &[Value]| receive(&desk, problems).stdout.replace(".rs\n", " ");
    let round = |round, letters: &str| {
        let problems = letters
            .split(' ')
            .map(|letter| of_round(round, letter, &[]));
        names(&problems.collect::<Vec<_>>())
    };
    assert_eq!(round(9001, "A B"), "a b ");
    assert_eq!(round(9002, "C A D1"), "p9002_c p9002_a p9002_d1 ");
    assert_eq!(round(9001, "C A"), "c a ");
    assert_eq!(round(9002, "E"), "p9002_e ");
    let at = |title, url| problem(title, url, &[]);
    let elsewhere = [
        at(
            "A. Задача",
            "https://codeforces.com/problemset/problem/9002/A",
        ),
        at(
            "B. Task B",
            "http://m2.codeforces.com/contest/9001/problem/B?locale=en",
        ),
        at("Z - Frog", "https://atcoder.jp/contests/dp/tasks/dp_z"),
        at("Weird Sum", "https://cses.fi/problemset/task/1068"),
        at("Problem 3. Milk", "https://judge.example/index.php?cpid=1"),
    ];
    assert_eq!(names(&elsewhere), "p9002_a b dp_z weird_sum contest_p3 ");

    let desk = Desk::new();
    desk.write("B.rs", "half written (");
    let run = receive(&desk, &["A", "B"].map(|letter| of_round(1, letter, &[])));
    assert_eq!(run.stdout, "p1_a.rs\np1_b.rs\n");
    assert_eq!(desk.read("B.rs"), "half written (");
}
