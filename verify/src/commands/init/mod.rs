//! `init`: a Cargo project for a contest.

mod library;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Args;
use polyroll_bundle::{Edition, Input, Judge, Judges, Options, internal};

use super::receive::{TEMPLATE, TEMPLATE_FILE};
use crate::{display, files};
use library::FOLDER as LIBRARY;
pub(super) use library::stale_library;

const MANIFEST: &str = "Cargo.toml";
const SETTINGS: &str = "polyroll.toml";
/// The crates that contestants use most. Building all of AtCoder's would take many minutes.
const USUAL_CRATES: [&str; 9] = [
    "ac-library-rs",
    "itertools",
    "num",
    "num-integer",
    "num-traits",
    "proconio",
    "rand",
    "rustc-hash",
    "superslice",
];
/// The minor version of the oldest Rust that compiles polyroll.
const OLDEST_RUST: u32 = 75;

#[derive(Debug, Args)]
pub(crate) struct InitArgs {
    /// The project's folder; nothing of yours in it is overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The project's default judge, whose crates it gets [default: your default judge]
    #[arg(long, value_name = "NAME")]
    judge: Option<String>,
}

pub(crate) fn run(InitArgs { folder, judge }: &InitArgs) -> Result<()> {
    let shown = display::printable(&folder.to_string_lossy());
    ensure!(
        folder.is_dir() || !folder.exists(),
        "{shown} is a file; name a folder for the project"
    );
    let folder = &files::absolute(folder);
    let enter = || env::set_current_dir(folder).with_context(|| files::cannot_read(folder));
    // Settings are read from the working folder, and an existing project has its own.
    if folder.join(SETTINGS).exists() {
        enter()?;
    }
    let judge = Judges::load()?.choose(judge.as_deref())?;
    // The library comes first: a manifest without it would be a broken project.
    library::install(folder)?;
    // rustup picks a toolchain by the working folder, and the crates must be built with the contest's.
    enter()?;
    write_files(judge.as_ref())?;
    if let Err(error) = build_crates(judge) {
        let again = "run `init` again before the contest, with a network";
        display::warn(&format!("the crates are not ready: {error:#}\n{again}"));
    }
    display::say(&format!(
        "{shown} is ready. Solutions go in src/bin, and start as {TEMPLATE_FILE}.\n\
         Run `polyroll-verify contest` there, and click Competitive Companion."
    ));
    Ok(())
}

/// Writes the project's files into the working folder. One that exists is kept, with a warning if
/// it lacks a setting.
fn write_files(judge: Option<&Judge>) -> Result<()> {
    // Library Checker has no crates, so its list is proconio alone.
    let builtin = Judges::builtin();
    let crates = internal::dependency_lines(judge.unwrap_or(builtin.get("library-checker")?));
    let dependencies = format!("polyroll = {{ path = \"{LIBRARY}\" }}\n{crates}");
    let edition = judge.map_or(Edition::E2024, |judge| judge.edition);
    let rust_version = judge.and_then(rust_version).unwrap_or_default();
    let judge_name = judge.map_or("none", |judge| &judge.name);
    let setting = format!("default-judge = {}", toml::Value::from(judge_name));
    let own_files = [
        (MANIFEST, manifest(edition, &rust_version, &dependencies)),
        (SETTINGS, format!("version = 1\n{setting}\n")),
        (TEMPLATE_FILE, TEMPLATE.to_owned()),
        (".gitignore", "/target\n".to_owned()),
    ];
    for (name, text) in own_files {
        files::write_new(Path::new(name), text)?;
        let kept = files::read_text(Path::new(name)).unwrap_or_default();
        let advice = match name {
            MANIFEST if !kept.contains("polyroll") => {
                format!("; add to its [dependencies]:\n{dependencies}")
            }
            MANIFEST if !kept.contains("rust-version") && !rust_version.is_empty() => {
                format!("; add to its [package]:\n{rust_version}")
            }
            SETTINGS if !kept.contains(&setting) => format!(", without `{setting}`"),
            _ => continue,
        };
        display::warn(&format!("{name} is kept as it was{}", advice.trim_end()));
    }
    // Only if `target` exists does cargo remember what it asked rustc, which speeds up each bundle.
    for empty in ["src/bin", "target"].map(Path::new) {
        fs::create_dir_all(empty).with_context(|| files::cannot_write(empty))?;
    }
    Ok(())
}

/// The manifest's line that keeps an editor from advising what the judge's Rust lacks.
fn rust_version(judge: &Judge) -> Option<String> {
    let minor = |version: &str| version.split('.').nth(1)?.parse::<u32>().ok();
    let of_judge = minor(judge.rustc.as_ref()?)?;
    if of_judge < OLDEST_RUST {
        let name = &judge.name;
        display::warn(&format!(
            "polyroll needs Rust 1.{OLDEST_RUST}, and {name} has 1.{of_judge}"
        ));
    }
    // Cargo refuses a version newer than its compiler, or older than the edition.
    let installed = internal::rustc_version().ok().and_then(minor);
    let oldest = match judge.edition {
        Edition::E2024 => 85,
        _ => OLDEST_RUST,
    };
    let version = of_judge.min(installed.unwrap_or(of_judge)).max(oldest);
    Some(format!("rust-version = \"1.{version}\"\n"))
}

fn manifest(edition: Edition, rust_version: &str, dependencies: &str) -> String {
    format!(
        "[package]\n\
         name = \"contest\"\n\
         version = \"0.0.0\"\n\
         edition = \"{edition}\"\n\
         {rust_version}\
         \n\
         # Cargo finds the solutions in src/bin by itself.\n\
         [[bin]]\n\
         name = \"template\"\n\
         path = \"{TEMPLATE_FILE}\"\n\
         \n\
         # No part of any workspace around it.\n\
         [workspace]\n\
         exclude = [\"{LIBRARY}\"]\n\
         \n\
         [dependencies]\n\
         {dependencies}"
    )
}

/// Downloads and compiles crates, which would otherwise hold up the contest's first verdict.
fn build_crates(judge: Option<Judge>) -> Result<()> {
    let fetch = |flags: &[&str], messages: Stdio| {
        let mut cargo = Command::new(internal::program("CARGO", "cargo"));
        cargo.arg("fetch").args(flags).stdin(Stdio::null());
        let status = cargo.stderr(messages).status();
        status.is_ok_and(|status| status.success())
    };
    ensure!(
        fetch(&["--offline"], Stdio::null()) || fetch(&[], Stdio::inherit()),
        "cargo could not download them"
    );
    if let Some(judge) = &judge {
        internal::build_crates(judge, &USUAL_CRATES, Some(display::note))?;
    }
    // The template may use crates besides the usual ones.
    let mut options = Options::default();
    options.judge = judge;
    options.progress = Some(display::note);
    match polyroll_bundle::bundle(&Input::File(TEMPLATE_FILE.into()), &options) {
        Ok(template) => drop(internal::crate_arguments(&template)?),
        Err(error) => display::warn(&format!("{TEMPLATE_FILE} cannot be bundled: {error}")),
    }
    Ok(())
}
