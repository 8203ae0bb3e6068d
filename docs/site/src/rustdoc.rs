//! Builds the library's API reference.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

const REDIRECT: &str = r#"<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,"><title>polyroll API</title>
<meta http-equiv="refresh" content="0; url=polyroll/index.html">
<a href="polyroll/index.html">polyroll API</a></html>
"#;

/// Calls rustdoc itself: the library has no dependencies, and `cargo doc` would wait for any
/// other build in the checkout.
pub fn document(checkout: &Path, out: &Path) -> Result<()> {
    let rustdoc = env::var_os("RUSTDOC").unwrap_or_else(|| "rustdoc".into());
    let output = Command::new(&rustdoc)
        // A relative path keeps the checkout's location out of the pages.
        .current_dir(checkout.join("library"))
        .args(["src/lib.rs", "--crate-name=polyroll", "--edition=2021"])
        .args(["--crate-version", env!("CARGO_PKG_VERSION"), "--out-dir"])
        .arg(std::path::absolute(out)?)
        .output()
        .with_context(|| {
            let rustdoc = rustdoc.display();
            format!("cannot run {rustdoc}, which comes with Rust; put it on PATH or set RUSTDOC")
        })?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "rustdoc failed:\n{complaint}");
    Ok(fs::write(out.join("index.html"), REDIRECT)?)
}
