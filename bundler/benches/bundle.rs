//! Times the command with `--no-check`: `cargo bench -p polyroll-bundle`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const RUNS: usize = 21;

/// The median wall-clock time of the whole process, in milliseconds.
fn milliseconds(file: &Path) -> f64 {
    let run = |_| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polyroll-bundle"));
        // As from a shell, where cargo is found through PATH.
        command
            .arg(file)
            .args(["--no-check", "--judge", "none"])
            .env_remove("CARGO");
        let start = Instant::now();
        let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
        assert!(
            status.is_ok_and(|status| status.success()),
            "cannot bundle {}",
            file.display()
        );
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<_> = (0..RUNS).map(run).collect();
    times.sort_by(f64::total_cmp);
    times[RUNS / 2]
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
    let cases = [
        (
            "loose file, polyroll",
            "loose/lcp_only.rs",
            "lcp_only.rs",
            50,
        ),
        (
            "loose file, polyroll and proconio",
            "loose/proconio_attributes.rs",
            "attributes.rs",
            50,
        ),
        ("dsu project", "dsu/src/main.rs", "dsu/src/main.rs", 200),
    ];
    fs::copy(
        fixtures.join("dsu/Cargo.toml"),
        dir.path().join("dsu/Cargo.toml"),
    )?;
    for (name, from, to, target) in cases {
        fs::copy(fixtures.join(from), dir.path().join(to))?;
        println!(
            "{name:36}{:7.1} ms  (target {target})",
            milliseconds(&dir.path().join(to))
        );
    }
    let mut times = Vec::new();
    for count in [1_000, 10_000] {
        let (path, bytes) = generated(dir.path(), count)?;
        times.push(milliseconds(&path));
        println!(
            "{:36}{:7.1} ms",
            format!("generated source, {} kB", bytes / 1000),
            times[times.len() - 1]
        );
    }
    println!(
        "ten times the source takes {:.1} times as long",
        times[1] / times[0]
    );
    Ok(())
}
