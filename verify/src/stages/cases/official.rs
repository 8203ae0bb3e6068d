//! A prepared checkout of Library Checker's problems. It is only ever read.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use rayon::prelude::*;
use serde::Deserialize;

use super::companion::MAX_JSON;
use super::{Case, Content, Suite};
use crate::files::{self, HashedFile};
use crate::report::Data;
use crate::rules::{Check, Convention};

pub(crate) const HOW_TO_PREPARE: &str = "https://github.com/yosupo06/library-checker-problems";

pub(crate) struct Checkout {
    pub root: PathBuf,
    pub origin: Origin,
    /// Each problem's folder, by name.
    problems: BTreeMap<String, PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Flag,
    Variable,
    /// online-judge-tools' cached copy, used when the user names no data.
    Found,
}

impl Checkout {
    /// `--data`, then `POLYROLL_DATA`, then online-judge-tools' copy if there is one.
    pub fn locate(flag: Option<&Path>) -> Result<Option<Self>> {
        if let Some(root) = flag {
            return Self::open(root, Origin::Flag).context("--data").map(Some);
        }
        if let Some(root) = env::var_os("POLYROLL_DATA").filter(|root| !root.is_empty()) {
            let checkout = Self::open(Path::new(&root), Origin::Variable);
            return checkout.context("POLYROLL_DATA").map(Some);
        }
        let folder = match cfg!(windows) {
            true => r"online-judge-tools\online-judge-tools\Cache\library-checker-problems",
            false => "online-judge-tools/library-checker-problems",
        };
        let copy = dirs::cache_dir().map(|cache| cache.join(folder));
        Ok(copy.and_then(|root| Self::open(&root, Origin::Found).ok()))
    }

    /// Lists the problems under `root`: a checkout, one category's folder or one problem's.
    pub fn open(root: &Path, origin: Origin) -> Result<Self> {
        let mut root = files::absolute(root);
        // A problem is known by the name of its folder.
        if root.ends_with("..") {
            root = dunce::canonicalize(&root).unwrap_or(root);
        }
        let children = files::list(&root)?;
        let grandchildren = children.iter().flat_map(|child| files::list(child));
        let nearer = children.iter().chain([&root]).cloned();
        let mut problems = BTreeMap::new();
        for folder in grandchildren.flatten().chain(nearer) {
            // A folder with cases but no `info.toml` is a damaged problem, not an absent one.
            let marks = ["info.toml", "hash.json", "in"];
            if marks.iter().any(|name| folder.join(name).exists()) {
                problems.entry(files::name(&folder)).or_insert(folder);
            }
        }
        Ok(Self {
            root,
            origin,
            problems,
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.problems.keys().map(String::as_str)
    }

    pub fn folder(&self, problem: &str) -> Option<&Path> {
        self.problems.get(problem).map(PathBuf::as_path)
    }
}

/// The cases in a problem's folder, checked against `hash.json`; `None` if none is prepared.
pub(crate) fn cases(folder: &Path) -> Result<Option<Suite>> {
    let has_files = |name| {
        let folder = folder.join(name);
        anyhow::Ok(folder.exists() && !files::list(&folder)?.is_empty())
    };
    if !has_files("in")? && !has_files("out")? {
        return Ok(None);
    }
    read_suite(folder).map(Some).map_err(|error| {
        anyhow!(
            "damaged data: {error:#}\nPrepare the problem again ({HOW_TO_PREPARE}), \
             or do without the data: --generated"
        )
    })
}

fn read_suite(folder: &Path) -> Result<Suite> {
    let list = folder.join("hash.json");
    let sums: BTreeMap<String, String> =
        serde_json::from_str(&files::read_text_within(&list, MAX_JSON)?)
            .with_context(|| files::cannot_read(&list))?;
    let mut names = BTreeSet::new();
    for file in sums.keys() {
        match file.strip_suffix(".in").or(file.strip_suffix(".out")) {
            Some(name) if !name.contains(['/', '\\']) => names.insert(name),
            _ => bail!("{} lists `{file}`, which is no case", list.display()),
        };
    }
    ensure!(!names.is_empty(), "{} lists no cases", list.display());

    let paths =
        |name: &str| ["in", "out"].map(|kind| folder.join(kind).join(format!("{name}.{kind}")));
    let absent = |name| paths(name).into_iter().find(|path| !path.is_file());
    let missing: Vec<_> = names.iter().filter_map(|&name| absent(name)).collect();
    if let Some(first) = missing.first() {
        let (present, all) = (names.len() - missing.len(), names.len());
        let first = first.display();
        bail!("{first} is missing: only {present} of the {all} cases are there");
    }

    let mut unlisted = files::list(&folder.join("in"))?;
    unlisted.retain(|path| files::extension(path) == "in" && !names.contains(&*files::stem(path)));

    let read = |&name: &&str| {
        let [input, answer] = paths(name).map(|path| read_checked(&path, &sums));
        let (name, input, answer) = (name.to_owned(), input?, Some(answer?));
        anyhow::Ok(Case::new(name, Content::Stored { input, answer }))
    };
    // In two steps, so that the error is always that of the first damaged case.
    let cases: Vec<_> = names.par_iter().map(read).collect();
    let cases: Vec<Case> = cases.into_iter().collect::<Result<_>>()?;
    let mut suite = Suite::new(Data::Official, cases);
    let warn = |path: &PathBuf| format!("{} is not in hash.json, so it is not run", path.display());
    suite.warnings = unlisted.iter().map(warn).collect();
    describe(folder, &mut suite).map(|()| suite)
}

fn read_checked(path: &Path, sums: &BTreeMap<String, String>) -> Result<HashedFile> {
    let file = HashedFile::read(path)?;
    let listed = sums.get(&files::name(path));
    let path = path.display();
    let listed = listed.with_context(|| format!("{path} has no checksum in hash.json"))?;
    let hint = match file.is_clean {
        true => "",
        false => " (its line endings or encoding were changed; --cases takes such files)",
    };
    ensure!(
        listed.eq_ignore_ascii_case(&file.sha256),
        "{path} does not match its checksum in hash.json{hint}"
    );
    Ok(file)
}

/// Takes the time limit and the checker from a problem's folder.
pub(super) fn describe(folder: &Path, suite: &mut Suite) -> Result<()> {
    #[derive(Deserialize)]
    struct Info {
        timelimit: f64,
    }
    let path = folder.join("info.toml");
    let info: Info =
        toml::from_str(&files::read_text(&path)?).with_context(|| files::cannot_read(&path))?;
    let limit = Duration::try_from_secs_f64(info.timelimit).unwrap_or_default();
    let path = path.display();
    ensure!(!limit.is_zero(), "{path}: timelimit must be positive");
    suite.rules.time = Some(limit);

    let checker = folder.join(format!("checker{}", env::consts::EXE_SUFFIX));
    if checker.symlink_metadata().is_ok() && !checker.is_dir() {
        suite.rules.check = Some(Check::Program(Convention::Testlib.tool(checker)));
    } else if folder.join("checker.cpp").exists() {
        let folder = folder.display();
        suite.unusable_checker = Some(format!("the checker in {folder} is not compiled"));
    }
    Ok(())
}
