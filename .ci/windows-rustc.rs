//! Stands in for `rustc.exe` or `clippy-driver.exe` under Wine, by passing its arguments to Debian's
//! program of the same name.

use std::io::{self, Write};
use std::process::{self, Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

/// Wine can start a Linux program, but can neither wait for it nor read from it. So the script
/// leaves its results as files in the folder `$0`.
const SCRIPT: &str = r#"
    PATH=/usr/bin:/bin TMPDIR=$0 "$@" >"$0/stdout" 2>"$0/stderr"
    echo $? >"$0/status.part" && mv "$0/status.part" "$0/status"
"#;
const TARGET: &str = "x86_64-pc-windows-gnu";
const CLIPPY_FOLDER: &str = "CLIPPY_CONF_DIR";

fn main() -> io::Result<()> {
    let folder = env::temp_dir().join(format!("rustc-{}", process::id()));
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir(&folder)?;
    Command::new(r"Z:\bin\sh")
        .args(["-c", SCRIPT, &for_linux(folder.display().to_string())])
        .args(env::current_exe()?.file_stem())
        .args(["--target", TARGET, "--sysroot", env!("SYSROOT")])
        .args(env::args().skip(1).map(for_linux))
        .envs(env::var(CLIPPY_FOLDER).map(|path| (CLIPPY_FOLDER, for_linux(path))))
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    while !folder.join("status").exists() {
        thread::sleep(Duration::from_millis(10));
    }

    let read = |name| fs::read_to_string(folder.join(name));
    for line in read("stdout")?.lines() {
        match line.starts_with("host: ") {
            true => println!("host: {TARGET}"),
            false => println!("{line}"),
        }
    }
    io::stderr().write_all(read("stderr")?.as_bytes())?;
    let status = read("status")?.trim().parse().map_err(io::Error::other)?;
    fs::remove_dir_all(&folder)?;
    process::exit(status)
}

/// Rewrites the absolute paths in an argument. One that cargo compiled into a test has no drive.
fn for_linux(argument: String) -> String {
    if !argument.contains(r":\") && !argument.starts_with('/') {
        return argument;
    }
    (argument.replace(r"C:\", concat!(env!("WINEPREFIX"), "/drive_c/")))
        .replace(r"Z:\", "/")
        .replace('\\', "/")
}
