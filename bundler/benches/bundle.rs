//! Times the command, with warm caches: `cargo bench -p polyroll-bundle`.
//!
//! `POLYROLL_BASELINE` may name another build of the command, whose times are then shown too.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

const RUNS: usize = 15;
const UNCHECKED: &[&str] = &["--no-check", "--judge", "none"];

/// The wall-clock time of the whole process, in milliseconds.
fn milliseconds(program: &OsString, file: &Path, flags: &[&str]) -> f64 {
    let mut command = Command::new(program);
    // As from a shell, where cargo is found through PATH.
    command.arg(file).args(flags).env_remove("CARGO");
    let start = Instant::now();
    let output = command.stdout(Stdio::null()).output();
    let elapsed = start.elapsed();
    let output = output.expect("the command starts");
    let said = String::from_utf8_lossy(&output.stderr);
    // A check that gives up is quick, and must not count.
    let has_given_up = said.contains("not checked") || said.contains("unconfirmed");
    assert!(output.status.success() && !has_given_up, "{said}");
    elapsed.as_secs_f64() * 1e3
}

/// Prints a row with the median time of each program, and returns the first's. They take turns.
fn row(programs: &[OsString], name: &str, file: &Path, flags: &[&str], target: &str) -> f64 {
    let mut times = vec![Vec::new(); programs.len()];
    for _ in 0..=RUNS {
        for (program, times) in programs.iter().zip(&mut times) {
            times.push(milliseconds(program, file, flags));
        }
    }
    let median = |times: &mut Vec<f64>| {
        // The first run warms the caches.
        times[1..].sort_by(f64::total_cmp);
        times[1 + RUNS / 2]
    };
    let medians: Vec<_> = times.iter_mut().map(median).collect();
    let cells: String = medians.iter().map(|ms| format!(" {ms:.1} |")).collect();
    println!("| {name} |{cells} {target} |");
    medians[0]
}

/// A solution and a module of its own with `count` types each, of which it reaches every other one.
fn generated(dir: &Path, count: usize) -> std::io::Result<(std::path::PathBuf, usize)> {
    let item = |i| {
        format!(
            "pub struct S{i}(pub usize);\nimpl S{i} {{\n    pub fn new(text: &str) -> Self {{\n        \
             Self(polyroll::RollingHash::new(text).len() + {i})\n    }}\n    pub fn get(&self) -> usize {{ self.0 }}\n}}\n"
        )
    };
    let call = |i| {
        format!("fn f{i}() {{\n    println!(\"{{}}\", m{count}::S{i}::new(\"ab\").get());\n}}\n")
    };
    let module: String = (0..count).map(item).collect();
    let main = format!("mod m{count};\nfn main() {{}}\n")
        + &(0..count).step_by(2).map(call).collect::<String>();
    let path = dir.join(format!("main{count}.rs"));
    fs::write(dir.join(format!("m{count}.rs")), &module)?;
    fs::write(&path, &main)?;
    Ok((path, module.len() + main.len()))
}

fn main() -> std::io::Result<()> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let dir = tempfile::tempdir()?;
    fs::create_dir_all(dir.path().join("dsu/src"))?;
    let copies = [
        ("loose/lcp_only.rs", "lcp_only.rs"),
        ("loose/proconio_attributes.rs", "attributes.rs"),
        ("dsu/src/main.rs", "dsu/src/main.rs"),
        ("dsu/Cargo.toml", "dsu/Cargo.toml"),
    ];
    for (from, to) in copies {
        fs::copy(fixtures.join(from), dir.path().join(to))?;
    }

    let mut programs = vec![OsString::from(env!("CARGO_BIN_EXE_polyroll-bundle"))];
    programs.extend(env::var_os("POLYROLL_BASELINE"));
    let baseline = " Baseline, ms |".repeat(programs.len() - 1);
    println!("| Input | Median, ms |{baseline} Target, ms |");
    println!("|---|{}", "---:|".repeat(programs.len() + 1));
    let cases = [
        (
            "loose file, polyroll, `--no-check`",
            "lcp_only.rs",
            UNCHECKED,
            "50",
        ),
        (
            "loose file, polyroll and proconio, `--no-check`",
            "attributes.rs",
            UNCHECKED,
            "50",
        ),
        (
            "the same, checked for Codeforces",
            "attributes.rs",
            &["--judge", "codeforces"],
            "600",
        ),
        (
            "the same, checked for AtCoder",
            "attributes.rs",
            &["--judge", "atcoder"],
            "600",
        ),
        (
            "dsu project, `--no-check`",
            "dsu/src/main.rs",
            UNCHECKED,
            "200",
        ),
    ];
    for (name, file, flags, target) in cases {
        row(&programs, name, &dir.path().join(file), flags, target);
    }
    let mut times = Vec::new();
    for count in [1_000, 10_000] {
        let (path, bytes) = generated(dir.path(), count)?;
        let name = format!("generated source, {} kB, `--no-check`", bytes / 1000);
        times.push(row(&programs, &name, &path, UNCHECKED, ""));
    }
    println!(
        "\nTen times the source takes {:.1} times as long.",
        times[1] / times[0]
    );
    Ok(())
}
