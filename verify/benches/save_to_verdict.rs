//! Times the way from a saved solution to its verdict on three samples, beside a bare `rustc -O` of
//! its bundle: `cargo bench -p polyroll-verify`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use polyroll_bundle::{Input, Judges, Options, internal};

const RUNS: usize = 7;
const SOLUTION: &str = r#"use polyroll::RollingHash;
use proconio::input;

fn main() {
    input!(text: String);
    let s = RollingHash::new(&text);
    let z: Vec<String> = (0..s.len()).map(|i| s.slice(..).lcp(s.slice(i..)).to_string()).collect();
    println!("{}", z.join(" "));
}
"#;
const SAMPLES: [(&str, &str); 3] = [("abab", "4 0 2 0"), ("aaa", "3 2 1"), ("z", "1")];

fn main() -> Result<()> {
    println!("| Judge | Solution | `rustc -O` | Command | `--watch` | 1.3 × `rustc` + 0.1 s |");
    println!("|---|---|--:|--:|--:|--:|");
    for judge in ["codeforces", "atcoder"] {
        for (kind, in_project) in [("loose file", false), ("after `init`", true)] {
            let [bare, command, watch] = measure(judge, in_project)?;
            let figures = [bare, command, watch, 1.3 * bare + 0.1];
            let figures = figures.map(|seconds| format!("{seconds:.3} s"));
            println!("| {judge} | {kind} | {} |", figures.join(" | "));
        }
    }
    Ok(())
}

fn verifier(args: &[&str], judge: &str, folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polyroll-verify"));
    command.args(args).args(["--judge", judge]);
    command.current_dir(folder).stderr(Stdio::null());
    command
}

/// The median seconds of `rustc`, of the command, and of a watching verifier, taken in turns.
fn measure(judge: &str, in_project: bool) -> Result<[f64; 3]> {
    let root = tempfile::tempdir()?;
    let mut folder = root.path().to_owned();
    if in_project {
        let made = verifier(&["init", "."], judge, &folder).output()?;
        ensure!(made.status.success(), "`init` failed");
        folder.push("src/bin");
    }
    let folder = folder.as_path();
    fs::create_dir_all(folder.join("test"))?;
    for (index, (input, answer)) in SAMPLES.iter().enumerate() {
        fs::write(folder.join(format!("test/{index}.in")), input)?;
        fs::write(folder.join(format!("test/{index}.out")), answer)?;
    }
    // No text was ever seen before, so no cache has its program, its check or its verdict.
    let save = |file| {
        fs::write(
            folder.join(file),
            format!("{SOLUTION}// {}\n", rand::random::<u64>()),
        )
    };
    let verifier = |file| verifier(&[file, "--cases", "test"], judge, folder);
    save("a.rs")?;
    save("watched.rs")?;
    let mut rustc = bare_rustc(judge, folder)?;
    let mut watcher = verifier("watched.rs")
        .arg("--watch")
        .stdout(Stdio::piped())
        .spawn()?;
    let mut lines = BufReader::new(watcher.stdout.take().expect("it was piped")).lines();
    let mut await_verdict = || {
        let verdict = lines
            .by_ref()
            .map_while(Result::ok)
            .find(|line| line.contains("ccepted"));
        Ok(verdict.is_some_and(|line| line.starts_with("All")))
    };
    let mut times = [const { Vec::new() }; 3];
    let mut rounds = || {
        timed(&mut await_verdict)?;
        for _ in 0..RUNS {
            times[0].push(timed(|| Ok(rustc.status()?.success()))?);
            save("a.rs")?;
            times[1].push(timed(|| Ok(verifier("a.rs").output()?.status.success()))?);
            save("watched.rs")?;
            times[2].push(timed(&mut await_verdict)?);
        }
        anyhow::Ok(())
    };
    let outcome = rounds();
    watcher.kill()?;
    watcher.wait()?;
    outcome?;
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[RUNS / 2]
    }))
}

fn bare_rustc(judge: &str, folder: &Path) -> Result<Command> {
    let mut options = Options::default();
    options.judge = Judges::builtin().choose(Some(judge))?;
    let bundle = polyroll_bundle::bundle(&Input::File(folder.join("a.rs")), &options)?;
    fs::write(folder.join("bundle.txt"), &bundle.text)?;
    let mut rustc = Command::new("rustc");
    rustc
        .args(["-O", "-Awarnings", "bundle.txt"])
        .current_dir(folder);
    rustc.arg(format!("--edition={}", bundle.edition));
    rustc.args(internal::crate_arguments(&bundle)?);
    Ok(rustc)
}

fn timed(work: impl FnOnce() -> Result<bool>) -> Result<f64> {
    let start = Instant::now();
    ensure!(work()?, "the solution was not compiled, or not accepted");
    Ok(start.elapsed().as_secs_f64())
}
