//! A user's cases, in the layout of whichever tool fetched them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use rayon::prelude::*;

use super::official::{self, Checkout, Origin};
use super::{Case, Suite, compete};
use crate::cache::Cache;
use crate::files;
use crate::report::Data;

/// `problem` picks the folder if `path` is a whole Library Checker checkout.
pub(super) fn cases(path: &Path, problem: Option<&str>, cache: &Cache) -> Result<Suite> {
    if let Some(suite) = compete::suite_of(path) {
        return compete::cases(&suite, cache);
    }
    ensure!(
        !path.is_file(),
        "--cases takes the folder that holds the cases, not the file {}",
        path.display()
    );

    let (mut folder, mut cases) = (path.to_owned(), in_folder(path)?);
    if cases.is_empty()
        && let Some(problem) = problem
        && let Some(found) = Checkout::open(path, Origin::Flag)?.folder(problem)
    {
        (folder, cases) = (found.to_owned(), in_folder(found)?);
    }
    ensure!(
        !cases.is_empty(),
        "no cases in {}: expected NAME.in with NAME.out or NAME.ans, in/NAME with out/NAME, \
         or one problem's .yml file from cargo-compete",
        path.display()
    );
    let mut set = Suite::new(Data::Local, cases);
    if folder.join("info.toml").is_file() {
        official::describe(&folder, &mut set)?;
    }
    let validators = ["output_validator", "output_validators"].map(|name| folder.join(name));
    if let Some(found) = validators.iter().find(|path| path.is_dir()) {
        set.unusable_checker = Some(format!("{} is not run", found.display()));
    }
    Ok(set)
}

pub(super) fn in_folder(folder: &Path) -> Result<Vec<Case>> {
    let mut found = Found::default();
    found.scan(folder, "", 0)?;
    let mut pairs = Vec::new();
    for (name, input) in found.inputs {
        let Some(answer) = found.answers.remove(&name) else {
            bail!(
                "{} has no answer file; add it, or move the input away",
                input.display()
            );
        };
        pairs.push((name, input, answer));
    }
    // A C compiler's `a.out` is not an answer that has lost its input.
    if let Some(answer) = found.answers.values().find(|path| !path.ends_with("a.out")) {
        bail!(
            "{} has no input file; add it, or move the answer away",
            answer.display()
        );
    }
    pairs.sort_by_cached_key(|(name, ..)| natural_order(name));
    let read = |(name, input, answer): (String, PathBuf, PathBuf)| {
        Case::stored(name, &input, Some(&answer))
    };
    pairs.into_par_iter().map(read).collect()
}

/// Files by the name of their case.
#[derive(Default)]
struct Found {
    inputs: BTreeMap<String, PathBuf>,
    answers: BTreeMap<String, PathBuf>,
}

impl Found {
    fn scan(&mut self, folder: &Path, prefix: &str, depth: usize) -> Result<()> {
        ensure!(depth < 16, "{} is nested too deeply", folder.display());
        let in_group = !prefix.is_empty() || folder.ends_with("secret");
        let is_paired = folder.join("in").is_dir();
        for path in files::list(folder)? {
            if !path.is_dir() {
                match extension(&as_meant(&path)).as_str() {
                    "in" => add(&mut self.inputs, prefix, path)?,
                    "out" | "ans" => add(&mut self.answers, prefix, path)?,
                    _ => {}
                }
                continue;
            }
            // Only folders that some tool makes are entered: others may hold other problems.
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            match &*name {
                "in" => add_all(&mut self.inputs, prefix, &path)?,
                "out" if is_paired => add_all(&mut self.answers, prefix, &path)?,
                _ if in_group => self.scan(&path, &format!("{prefix}{name}/"), depth + 1)?,
                "sample" | "secret" => self.scan(&path, &format!("{name}/"), depth + 1)?,
                "test" | "data" if depth == 0 => self.scan(&path, prefix, 1)?,
                _ => {}
            }
        }
        Ok(())
    }
}

fn add_all(side: &mut BTreeMap<String, PathBuf>, prefix: &str, folder: &Path) -> Result<()> {
    let is_litter = |path: &PathBuf| {
        ["desktop.ini", "Thumbs.db"]
            .iter()
            .any(|name| path.ends_with(name))
            || path.to_string_lossy().ends_with('~')
    };
    let mut paths = files::list(folder)?;
    paths.retain(|path| !path.is_dir() && !is_litter(path));
    paths
        .into_iter()
        .try_for_each(|path| add(side, prefix, path))
}

fn add(side: &mut BTreeMap<String, PathBuf>, prefix: &str, path: PathBuf) -> Result<()> {
    let meant = as_meant(&path);
    let name = match extension(&meant).as_str() {
        "in" | "out" | "ans" | "txt" => files::stem(&meant),
        _ => path.file_name().unwrap_or_default().display().to_string(),
    };
    if let Some(other) = side.insert(format!("{prefix}{name}"), path.clone()) {
        let (other, path) = (other.display(), path.display());
        bail!("{other} and {path} are two files for the same case; move one away");
    }
    Ok(())
}

/// Notepad saves `1.in` as `1.in.txt`, and Explorer hides that it did.
fn as_meant(path: &Path) -> PathBuf {
    let shorter = path.with_extension("");
    match (&*extension(&shorter), &*extension(path)) {
        ("in" | "out" | "ans", "txt") => shorter,
        _ => path.to_owned(),
    }
}

pub(super) fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

/// Puts `sample-2` before `sample-10`.
fn natural_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let same_kind = |a: &u8, b: &u8| a.is_ascii_digit() == b.is_ascii_digit();
    let digits = |run: &[u8]| run.iter().filter(|byte| byte.is_ascii_digit()).count();
    let runs = name.as_bytes().chunk_by(same_kind);
    runs.map(|run| (digits(run), run.to_vec())).collect()
}
