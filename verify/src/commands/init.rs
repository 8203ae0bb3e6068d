//! `init`: a Cargo project for a contest.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use clap::Args;
use polyroll_bundle::{Edition, Judge, Judges, internal};

use super::receive::{TEMPLATE, TEMPLATE_FILE};
use crate::{display, files};

/// Holds a copy of polyroll, so that the project depends on no clone.
const LIBRARY: &str = ".polyroll";
const MANIFEST: &str = "Cargo.toml";

#[derive(Debug, Args)]
pub(crate) struct InitArgs {
    /// The project's folder; nothing in it is overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The project's default judge, whose crates it gets [default: your default judge]
    #[arg(long, value_name = "NAME")]
    judge: Option<String>,
}

pub(crate) fn run(InitArgs { folder, judge }: &InitArgs) -> Result<()> {
    let judge = Judges::load()?.choose(judge.as_deref())?;
    let shown = folder.display();
    ensure!(
        folder.is_dir() || !folder.exists(),
        "{shown} is a file; name a folder for the project"
    );
    let dependencies = dependencies(judge.as_ref())?;
    let edition = judge.as_ref().map_or(Edition::E2024, |judge| judge.edition);
    let judge_name = judge.as_ref().map_or("none", |judge| &judge.name);
    let setting = format!("default-judge = {}", toml::Value::from(judge_name));

    let has_manifest = folder.join(MANIFEST).exists();
    let own_files = [
        (MANIFEST, manifest(edition, &dependencies)),
        ("polyroll.toml", format!("version = 1\n{setting}\n")),
        (TEMPLATE_FILE, TEMPLATE.to_owned()),
        (".gitignore", "/target\n".to_owned()),
    ];
    // The library comes first: a manifest without it would be a broken project.
    copy_library(&folder.join(LIBRARY))?;
    for (name, text) in own_files {
        let path = folder.join(name);
        if !files::write_new(&path, &text)? {
            let kept = files::read_text(&path).unwrap_or_default();
            let advice = match name {
                MANIFEST if !kept.contains("polyroll") => {
                    format!("; add to its [dependencies]:\n{}", dependencies.trim_end())
                }
                "polyroll.toml" if !kept.contains(&setting) => format!(", without `{setting}`"),
                _ => String::new(),
            };
            if kept != text {
                display::warn(&format!("{} is kept as it was{advice}", path.display()));
            }
        }
    }
    // Only if `target` exists does cargo remember what it asked rustc, which speeds up each bundle.
    for empty in [folder.join("src").join("bin"), folder.join("target")] {
        fs::create_dir_all(&empty).with_context(|| files::cannot_write(&empty))?;
    }
    if !has_manifest {
        fetch(folder);
    }
    display::say(&format!(
        "{shown} is ready. Each file of src/bin is a solution, and new ones start as {TEMPLATE_FILE}.\n\
         Run `polyroll-verify receive` there, and click Competitive Companion in your browser."
    ));
    Ok(())
}

/// The lines of `[dependencies]`.
fn dependencies(judge: Option<&Judge>) -> Result<String> {
    let crates = match judge {
        Some(judge) => internal::dependency_lines(judge),
        // This one has no crates, which leaves proconio.
        None => internal::dependency_lines(Judges::builtin().get("library-checker")?),
    };
    Ok(format!("polyroll = {{ path = \"{LIBRARY}\" }}\n{crates}"))
}

fn manifest(edition: Edition, dependencies: &str) -> String {
    format!(
        "[package]\n\
         name = \"contest\"\n\
         version = \"0.0.0\"\n\
         edition = \"{edition}\"\n\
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

/// Leaves an earlier copy whole, since files of two versions would not fit together.
fn copy_library(folder: &Path) -> Result<()> {
    if folder.join(MANIFEST).exists() {
        return Ok(());
    }
    let mut library = internal::library_files();
    library.sort_by_key(|(name, _)| name == MANIFEST);
    for (name, text) in library {
        files::write_new(&folder.join(name), text)?;
    }
    Ok(())
}

/// Downloads the crates now, and not in the contest's first minute.
fn fetch(folder: &Path) {
    let fetch = |flags: &[&str], messages: Stdio| {
        let mut cargo = Command::new(internal::program("CARGO", "cargo"));
        cargo.arg("fetch").args(flags).current_dir(folder);
        let status = cargo.stdin(Stdio::null()).stderr(messages).status();
        status.is_ok_and(|status| status.success())
    };
    if !fetch(&["--offline"], Stdio::null()) && !fetch(&[], Stdio::inherit()) {
        display::warn(&format!(
            "cargo could not download the crates; run `cargo fetch` in {} before the contest",
            folder.display()
        ));
    }
}
