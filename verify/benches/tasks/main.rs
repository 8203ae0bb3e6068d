//! Races whole contest programs: `cargo bench -p polyroll-verify --bench tasks [-- WORD...]`.
//!
//! Each folder here solves one task twice: `with.rs` on polyroll, and `plain.rs` on the hash of
//! `plain_hash.rs`. Both are model-written. `input.py` prints the input, so Python is needed.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use polyroll_verify::Report;

/// How often each program runs. The median counts.
const RUNS: usize = 7;

fn main() -> Result<()> {
    let words = Vec::from_iter(
        std::env::args()
            .skip(1)
            .filter(|word| !word.starts_with('-')),
    );
    let mut tasks = Vec::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/tasks"))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_chosen = words.is_empty() || words.iter().any(|word| name.contains(word));
        if is_chosen && entry.path().is_dir() {
            tasks.push((name, entry.path()));
        }
    }
    ensure!(
        !tasks.is_empty(),
        "no task has one of {words:?} in its name"
    );
    tasks.sort();
    println!("| Task | Plain | polyroll | Times faster | Plain, MiB | polyroll, MiB |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut logarithms = 0.0;
    for (name, folder) in &tasks {
        let [(plain, plain_bytes), (ours, our_bytes)] = race(folder).context(name.clone())?;
        logarithms += (plain / ours).ln();
        println!(
            "| `{name}` | {:.0} ms | {:.0} ms | {:.2} | {} | {} |",
            plain * 1e3,
            ours * 1e3,
            plain / ours,
            plain_bytes >> 20,
            our_bytes >> 20
        );
    }
    let mean = (logarithms / tasks.len() as f64).exp();
    println!("| geometric mean | | | {mean:.2} | | |");
    Ok(())
}

/// The median seconds and peak bytes of `plain.rs` and of `with.rs`, which run in turn.
fn race(task: &Path) -> Result<[(f64, u64); 2]> {
    let scratch = tempfile::tempdir()?;
    let file = |name| scratch.path().join(name);
    fs::create_dir(file("cases"))?;
    let (input, answer) = (file("cases/full.in"), file("cases/full.out"));
    run(Command::new("python3")
        .arg(task.join("input.py"))
        .stdout(File::create(&input)?))?;

    // The answer is what `plain.rs` prints, so that every later run is checked against it.
    let plain = polyroll_bundle::Input::File(task.join("plain.rs"));
    let bundle = polyroll_bundle::bundle(&plain, &Default::default())?;
    fs::write(file("plain.rs"), bundle.text)?;
    run(Command::new("rustc")
        .args(["-O", "--edition=2024", "plain.rs"])
        .current_dir(&scratch))?;
    run(Command::new(file("plain"))
        .stdin(File::open(&input)?)
        .stdout(File::create(answer)?))?;

    let mut runs = [Vec::new(), Vec::new()];
    for round in 0..RUNS {
        for (solution, runs) in ["plain.rs", "with.rs"].into_iter().zip(&mut runs) {
            runs.push(judge(&task.join(solution), scratch.path(), round)?);
        }
    }
    Ok(runs.map(|mut runs| {
        runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        runs[RUNS / 2]
    }))
}

/// The seconds and peak bytes that the verifier measures for a solution's bundle.
fn judge(solution: &Path, scratch: &Path, round: usize) -> Result<(f64, u64)> {
    let mut verifier = Command::new(env!("CARGO_BIN_EXE_polyroll-verify"));
    verifier
        .arg(solution)
        .current_dir(scratch)
        .stdout(Stdio::null());
    // A new limit in each round makes the verifier run the program again, but not compile it again.
    verifier.args(["--time-limit", &(60 + round).to_string()]);
    verifier.args(["--cases", "cases", "--memory-limit", "4096"]);
    verifier.env("POLYROLL_CACHE", scratch.join("cache"));
    run(verifier.args(["--json", "report.json"])).context("the outputs may differ")?;
    let report = Report::read(scratch.join("report.json"))?;
    ensure!(!report.results[0].cached, "the program was not run again");
    let case = &report.results[0].cases[0];
    Ok((case.seconds, case.memory_bytes))
}

fn run(command: &mut Command) -> Result<()> {
    let output = command
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{errors}");
    Ok(())
}
