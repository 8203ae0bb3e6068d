//! Stage 1: finds the solution and the crates that it may use.

mod cargo;
mod features;
mod loose;
mod on_judge;
mod package;
mod script;

use std::collections::{BTreeMap, VecDeque};
use std::path::PathBuf;

use cargo::Named;
use cargo_metadata::TargetKind::{Bin, Example};
use cargo_metadata::semver::{Version, VersionReq};
pub use loose::{fetch_listed, find_proconio};
pub use on_judge::{supplied, too_old_for};
pub use script::{Script, run_script};

use crate::cfg::Config;
use crate::edition::Migration;
use crate::error::Result;
use crate::{Edition, Input, Options};

/// An index into [`Graph::crates`].
pub type CrateId = usize;
pub const SOLUTION: CrateId = 0;
/// The `rust-version` of the library.
pub const POLYROLL_RUST: Version = Version::new(1, 75, 0);

/// The solution and every crate that it may use.
#[derive(Clone)]
pub struct Graph {
    /// The solution, then its dependencies.
    pub crates: Vec<Crate>,
    /// The solution's file, as the user would name it.
    pub source: PathBuf,
    /// The manifest, if the solution is a target of a package.
    pub manifest: Option<PathBuf>,
    pub warnings: Vec<String>,
}

#[derive(Clone)]
pub struct Crate {
    pub package: String,
    /// The name of the library in code, unless a dependent renames it.
    pub name: String,
    pub version: Version,
    pub edition: Edition,
    pub root: Root,
    pub origin: Origin,
    /// The folder of the manifest.
    pub dir: Option<PathBuf>,
    pub config: Config,
    /// The features that the manifest defines, with what each turns on.
    pub feature_table: BTreeMap<String, Vec<String>>,
    pub dependencies: Vec<Dependency>,
    pub is_proc_macro: bool,
    /// Whether its files are identical to the copy of polyroll inside the bundler.
    pub is_carried: bool,
    pub script: Script,
    pub authors: Vec<String>,
    pub license: Option<String>,
    pub rust_version: Option<Version>,
    /// What cargo and the build script would give to `env!`.
    pub environment: Vec<(String, String)>,
}

#[derive(Clone)]
pub struct Dependency {
    pub name: String,
    pub id: CrateId,
    pub requirement: VersionReq,
    /// The features that the dependent asks for.
    pub features: Vec<String>,
}

/// Where a crate's root file comes from.
#[derive(Clone)]
pub enum Root {
    File(PathBuf),
    Text(String),
    /// The text of polyroll that the bundler carries.
    Polyroll,
    /// proconio in cargo's cache, which is searched only if the solution uses it.
    Proconio,
    /// A crate that a loose file may use because a judge lists it. It has no source until
    /// [`fetch_listed`].
    Listed,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// The solution, or the library of its package.
    Own,
    Path,
    Git,
    Registry,
    Carried,
}

impl Crate {
    fn new(package: &str, version: &str, edition: Edition, root: Root, origin: Origin) -> Self {
        Self {
            package: package.to_owned(),
            name: package.replace('-', "_"),
            version: version
                .parse()
                .expect("cargo or the settings have checked it"),
            edition,
            is_carried: matches!(root, Root::Polyroll),
            root,
            origin,
            dir: None,
            config: Config::default(),
            feature_table: BTreeMap::new(),
            dependencies: Vec::new(),
            is_proc_macro: false,
            script: Script::None,
            authors: Vec::new(),
            license: None,
            rust_version: None,
            environment: Vec::new(),
        }
    }

    /// `features` and all the crate's other features that they turn on.
    pub fn with_implied_features<'f>(&'f self, features: &'f [String]) -> Vec<&'f str> {
        // `dependency/feature` also turns on an optional dependency's own feature.
        let name = |feature: &'f String| feature.split('/').next().unwrap_or_default();
        let implied = |feature: &&str| self.feature_table.get(*feature).into_iter().flatten();
        reachable(features.iter().map(name), |it| implied(it).map(name))
    }

    /// Whether the crate only declares a system's C library. Those are huge, and are never read.
    pub fn is_system_binding(&self) -> bool {
        self.origin == Origin::Registry
            && matches!(
                self.package.as_str(),
                "libc" | "linux-raw-sys" | "winapi" | "windows-sys" | "windows-targets"
            )
    }

    /// What `env!` gives for `name`, if cargo or the build script sets it.
    pub fn variable(&self, name: &str) -> Option<&str> {
        let (_, value) = self.environment.iter().rfind(|(known, _)| known == name)?;
        Some(value)
    }

    /// The move of the crate's code into a bundle of edition `to`.
    pub fn migration(&self, to: Edition) -> Migration {
        let from = self.edition;
        Migration { from, to }
    }

    /// The name and version, for messages.
    pub fn title(&self) -> String {
        format!("`{}` {}", self.package, self.version)
    }
}

pub fn locate(input: &Input, options: &Options) -> Result<Graph> {
    match input {
        Input::Text { name, text } => loose::graph(name.into(), Root::Text(text.clone()), options),
        Input::Bin { name, dir } => Named::new(Bin, name, dir).graph(options),
        Input::Example { name, dir } => Named::new(Example, name, dir).graph(options),
        Input::File(path) => {
            let mut warnings = Vec::new();
            let graph = match cargo::target(path, options, &mut warnings)? {
                Some(graph) => graph,
                None => loose::graph(path.clone(), Root::File(path.clone()), options)?,
            };
            Ok(Graph { warnings, ..graph })
        }
    }
}

/// The solution's file, as [`locate`] would give it.
pub fn source(input: &Input) -> Result<PathBuf> {
    match input {
        Input::Text { name, .. } => Ok(name.into()),
        Input::Bin { name, dir } => Named::new(Bin, name, dir).source(),
        Input::Example { name, dir } => Named::new(Example, name, dir).source(),
        Input::File(path) => Ok(path.clone()),
    }
}

/// `start` and all that `next` leads to from there, each once and the nearest first.
pub fn reachable<T: PartialEq, I: IntoIterator<Item = T>>(
    start: impl IntoIterator<Item = T>,
    next: impl Fn(&T) -> I,
) -> Vec<T> {
    let (mut queue, mut found) = (VecDeque::from_iter(start), Vec::new());
    while let Some(item) = queue.pop_front() {
        if !found.contains(&item) {
            queue.extend(next(&item));
            found.push(item);
        }
    }
    found
}

/// The crates of `start` and all that they depend on.
pub fn with_dependencies(crates: &[Crate], start: Vec<CrateId>) -> Vec<CrateId> {
    reachable(start, |&id| crates[id].dependencies.iter().map(|it| it.id))
}
