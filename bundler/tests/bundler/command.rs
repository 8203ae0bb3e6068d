//! The command line: exit status, `-o`, pipes and the clipboard.

use std::process::Stdio;

use crate::support::*;

const MAIN: &str = "mod m;\nfn main() { print!(\"é{}\", include_str!(\"data.txt\")); }\n";

fn solution() -> Scratch {
    Scratch::new(&[
        ("a.rs", MAIN),
        ("m.rs", ""),
        ("data.txt", "x"),
        ("bad.rs", "fn main( {"),
        ("old.rs", "old"),
    ])
}

#[test]
fn wrong_usage_exits_with_2() {
    let dir = solution();
    let cases: [&[&str]; 11] = [
        &[],
        &["a.rs", "--bin", "a"],
        &["a.rs", "--edition", "2020"],
        &["a.rs", "--judge", "nobody"],
        &["--bin", "a"],
        &["--example", "a"],
        &["a.rs", "--features", "fast"],
        &["a.rs", "--no-default-features"],
        &["snippet"],
        &["snippet", "nothing"],
        &["snippets", "--format", "emacs"],
    ];
    cases
        .iter()
        .for_each(|arguments| _ = dir.fails(arguments, 2));
}

#[test]
fn output_replaces_the_old_file_only_on_success() {
    let dir = solution();
    dir.fails(&["bad.rs", "-o", "old.rs"], 1);
    assert_eq!(dir.read("old.rs"), "old");
    assert_has(
        &dir.fails(&["a.rs", "--no-check", "-o", "no/folder.rs"], 1),
        &["no/folder.rs", "folder does not exist"],
    );
    assert_eq!(
        stdout(&succeed(&mut dir.command(&[
            "a.rs",
            "--no-check",
            "-o",
            "old.rs"
        ]))),
        ""
    );
    assert_has(&dir.read("old.rs"), &["fn main()"]);
    assert_eq!(std::fs::read_dir(dir.path("")).unwrap().count(), 5);
}

#[test]
fn output_never_overwrites_an_input() {
    let dir = solution();
    std::fs::hard_link(dir.path("a.rs"), dir.path("link.rs")).unwrap();
    for path in ["a.rs", "./a.rs", "link.rs", "m.rs", "data.txt"] {
        assert_has(
            &dir.fails(&["a.rs", "--no-check", "-o", path], 2),
            &["is an input"],
        );
    }
    assert_eq!(dir.read("a.rs"), MAIN);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = succeed(
        solution()
            .command(&["snippet", "lcp"])
            .stdout(writer)
            .stdin(Stdio::null()),
    );
    assert_eq!(stderr(&output), "");
}

#[test]
fn without_rustc_the_bundle_comes_with_a_warning() {
    let output = succeed(
        solution()
            .command(&["a.rs"])
            .env("RUSTC", "no-such-compiler"),
    );
    assert_has(&stderr(&output), &["not checked", "cannot run rustc"]);
    assert_has(&stdout(&output), &["fn main()"]);
}

#[test]
fn bin_works_in_a_cargo_compete_project() {
    let bins = "[[bin]]\nname = 'abc300-a'\npath = 'src/bin/a.rs'\n[package.metadata.cargo-compete.bin]\nabc300-a = { alias = 'a' }";
    let project = Scratch::new(&[
        ("Cargo.toml", &(manifest("2021", "") + bins)),
        ("src/bin/a.rs", "fn main() {} // A\n"),
    ]);
    for name in ["abc300-a", "a"] {
        let output = succeed(
            project
                .command(&["--bin", name, "--no-check"])
                .current_dir(project.path("src")),
        );
        assert_eq!(stdout(&output), "fn main() {} // A\n");
    }
    assert_has(
        &project.fails(&["--bin", "b"], 2),
        &["no binary `b`", "abc300-a"],
    );
}

#[test]
fn completions_offer_flags_and_judges() {
    for shell in ["bash", "zsh", "fish"] {
        assert_has(
            &stdout(&succeed(&mut solution().command(&["completions", shell]))),
            &["minify", "codeforces"],
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn copy_uses_the_tool_of_the_session() {
    let dir = solution();
    let cases = [
        ("WAYLAND_DISPLAY", "wl-copy"),
        ("DISPLAY", "xclip"),
        ("DISPLAY", "xsel"),
        ("WSL_DISTRO_NAME", "clip.exe"),
    ];
    for (variable, tool) in cases {
        // A stand-in that saves what it is given. Another process writes it, so that no open handle keeps it from running.
        dir.write(&format!("{tool}/script"), "#!/bin/sh\n/bin/cat > copied\n");
        succeed(
            std::process::Command::new("install")
                .current_dir(dir.path(tool))
                .args(["script", tool]),
        );
        let output = succeed(
            dir.command(&["a.rs", "--no-check", "--copy"])
                .env(variable, "stand-in")
                .env("PATH", dir.path(tool)),
        );
        let utf16 = stdout(&output)
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        // A byte-order mark would be pasted too, and is an error below a solution.
        let expected = if tool == "clip.exe" {
            utf16
        } else {
            output.stdout.clone()
        };
        assert_eq!(
            std::fs::read(dir.path("copied")).unwrap(),
            expected,
            "{tool}"
        );
        assert_has(&stderr(&output), &[tool]);
    }
}

#[test]
fn copy_over_ssh_asks_the_terminal() {
    use base64::Engine;
    let output = succeed(
        solution()
            .command(&["a.rs", "--no-check", "--copy"])
            .env("SSH_CONNECTION", "stand-in"),
    );
    let encoded = base64::engine::general_purpose::STANDARD.encode(&output.stdout);
    assert_has(&stderr(&output), &[&format!("\x1b]52;c;{encoded}\x07")]);
}

#[test]
fn no_manifest_of_the_project_is_overwritten() {
    let project = Scratch::with_dependency("2021", "pub fn f() {}", "fn main() { dep::f() }");
    for path in ["Cargo.toml", "Cargo.lock", "dep/Cargo.toml"] {
        let message = project.fails(&["src/main.rs", "--no-check", "-o", path], 2);
        assert_has(&message, &["is an input"]);
        assert_lacks(&project.read(path), &["fn main"]);
    }
}

#[cfg(unix)]
#[test]
fn output_goes_through_a_link_whose_target_is_new() {
    let dir = Scratch::new(&[("a.rs", "fn main() {}\n"), ("out/other", "")]);
    std::os::unix::fs::symlink("new.rs", dir.path("out/link")).unwrap();
    succeed(&mut dir.command(&["a.rs", "--no-check", "-o", "out/link"]));
    assert!(dir.path("out/link").is_symlink());
    assert_eq!(dir.read("out/new.rs"), "fn main() {}\n");
}
