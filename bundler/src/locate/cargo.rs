//! Finds a Cargo target, and has `cargo metadata` resolve its crates.

use std::env;
use std::path::{Path, PathBuf};

use cargo_metadata::{Metadata, MetadataCommand, Package, Target, TargetKind};

use super::Graph;
use super::features::narrowed;
use super::package::graph;
use crate::error::Result;
use crate::{Error, Options, tools};

/// The graph of `file`, if it is a target of the package around it.
pub fn target(file: &Path, options: &Options, warnings: &mut Vec<String>) -> Result<Option<Graph>> {
    let Ok(real) = dunce::canonicalize(file) else {
        return Ok(None);
    };
    // A symbolic link belongs to the package around the link, rather than that around its target.
    let dir = dunce::canonicalize(Path::new(".").join(file).with_file_name("."));
    let around = dir.ok().and_then(|dir| manifest_above(&dir));
    let Some(manifest) = around.or_else(|| manifest_above(&real)) else {
        return Ok(None);
    };
    let is_file =
        |target: &Target| dunce::canonicalize(&target.src_path).is_ok_and(|path| path == real);

    // Resolving may write a lock file or need a network. A loose file must cause neither, so first
    // ask, without resolving, whether the file is a target.
    let in_package = |path: &str| real.starts_with(manifest.with_file_name(path));
    if !["src/main.rs", "src/bin"].into_iter().any(in_package) {
        match run(&manifest, &["--no-deps"]) {
            Ok(metadata) if find_targets(&metadata, &manifest, is_file).is_empty() => {
                return Ok(None);
            }
            Ok(_) => {}
            Err(cause) if ["src", "examples"].into_iter().any(in_package) => {
                return Err(failure(&manifest, &cause));
            }
            Err(cause) => {
                let (file, manifest) = (file.display(), manifest.display());
                warnings.push(format!(
                    "{file} is taken as a loose file, as cargo cannot read {manifest}:\n{cause}"
                ));
                return Ok(None);
            }
        }
    }
    let metadata = resolve(&manifest, &[]).map_err(|cause| unresolved(&manifest, &cause))?;
    let found = find_targets(&metadata, &manifest, is_file);
    let graph = |&found| with_features(&metadata, found, file.to_owned(), options);
    found.first().map(graph).transpose()
}

/// A binary or example of the project around a folder.
pub struct Named<'n> {
    kind: TargetKind,
    name: &'n str,
    dir: &'n Path,
}

impl<'n> Named<'n> {
    pub fn new(kind: TargetKind, name: &'n str, dir: &'n Path) -> Self {
        Self { kind, name, dir }
    }

    pub fn graph(&self, options: &Options) -> Result<Graph> {
        let manifest = self.manifest()?;
        let metadata = resolve(&manifest, &[]).map_err(|cause| unresolved(&manifest, &cause))?;
        let found = self.find(&metadata, &manifest)?;
        with_features(&metadata, found, shown_path(found.1), options)
    }

    /// The target's root file. Finding it resolves no dependencies.
    pub fn source(&self) -> Result<PathBuf> {
        let manifest = self.manifest()?;
        let metadata =
            run(&manifest, &["--no-deps"]).map_err(|cause| failure(&manifest, &cause))?;
        Ok(shown_path(self.find(&metadata, &manifest)?.1))
    }

    fn manifest(&self) -> Result<PathBuf> {
        let dir = dunce::canonicalize(self.dir)
            .map_err(|error| Error::Usage(format!("{}: {error}", self.dir.display())))?;
        manifest_above(&dir).ok_or_else(|| {
            Error::Usage(format!(
                "--{} needs a Cargo project, and there is no Cargo.toml in or above {}: give a file instead",
                self.kind,
                dir.display()
            ))
        })
    }

    fn find<'m>(
        &self,
        metadata: &'m Metadata,
        manifest: &Path,
    ) -> Result<(&'m Package, &'m Target)> {
        let name = self.name;
        let noun = match self.kind {
            TargetKind::Bin => "binary",
            _ => "example",
        };
        let is_of_kind = |target: &Target| target.kind.contains(&self.kind);
        let mut found = find_targets(metadata, manifest, |target| {
            is_of_kind(target) && target.name == name
        });
        if found.is_empty() {
            // cargo-compete names the binary in `src/bin/a.rs` `abc300-a`, and its users say `a`.
            found = find_targets(metadata, manifest, |target| {
                is_of_kind(target) && target.src_path.file_stem() == Some(name)
            });
        }
        Err(Error::Usage(match found[..] {
            [only] => return Ok(only),
            [] => {
                let all = find_targets(metadata, manifest, is_of_kind);
                let names = Vec::from_iter(all.iter().map(|it| it.1.name.as_str())).join(", ");
                let names = if names.is_empty() { "none" } else { &names };
                format!(
                    "{} has no {noun} `{name}`; it has: {names}",
                    manifest.display()
                )
            }
            _ => {
                let paths =
                    Vec::from_iter(found.iter().map(|it| it.1.src_path.as_str())).join(", ");
                format!("more than one {noun} is named `{name}`; give one of their files: {paths}")
            }
        }))
    }
}

fn shown_path(target: &Target) -> PathBuf {
    let path = target.src_path.as_std_path();
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_owned()
}

fn manifest_above(path: &Path) -> Option<PathBuf> {
    path.ancestors()
        .map(|dir| dir.join("Cargo.toml"))
        .find(|manifest| manifest.is_file())
}

/// The `wanted` targets in the package of `manifest`; if there are none, those in its workspace.
fn find_targets<'m>(
    metadata: &'m Metadata,
    manifest: &Path,
    wanted: impl Fn(&Target) -> bool,
) -> Vec<(&'m Package, &'m Target)> {
    let members = metadata.workspace_packages().into_iter();
    let all =
        members.flat_map(|package| package.targets.iter().map(move |target| (package, target)));
    let (near, far): (Vec<_>, Vec<_>) =
        all.filter(|(_, target)| wanted(target))
            .partition(|(package, _)| {
                dunce::canonicalize(&package.manifest_path).is_ok_and(|path| path == manifest)
            });
    if near.is_empty() { far } else { near }
}

fn failure(manifest: &Path, cause: &str) -> Error {
    Error::Source(format!(
        "{}: cargo cannot resolve this project:\n{cause}",
        manifest.display()
    ))
}

/// The error for a failed resolution. If cargo can still read the manifests, then a dependency is
/// unavailable and the user's source is not to blame.
fn unresolved(manifest: &Path, cause: &str) -> Error {
    match (failure(manifest, cause), run(manifest, &["--no-deps"])) {
        (Error::Source(message), Ok(_)) => Error::Unavailable(message),
        (error, _) => error,
    }
}

/// The graph of a target, with the features that the user or the target itself asks for.
fn with_features(
    metadata: &Metadata,
    (package, target): (&Package, &Target),
    source: PathBuf,
    options: &Options,
) -> Result<Graph> {
    let lists = options.features.iter().chain(&target.required_features);
    let features = lists
        .flat_map(|list| list.split([',', ' ']))
        .filter(|feature| !feature.is_empty());
    // A bare name would also be turned on in other members of the workspace.
    let qualified = |feature: &str| match metadata.workspace_members.len() {
        2.. if !feature.contains('/') => format!("{}/{feature}", package.name),
        _ => feature.to_owned(),
    };
    let flags_with = |spell: &dyn Fn(&str) -> String| -> Vec<String> {
        let flags = features
            .clone()
            .map(|feature| format!("--features={}", spell(feature)));
        let no_default = options
            .no_default_features
            .then(|| "--no-default-features".to_owned());
        flags.chain(no_default).collect()
    };
    let flags = flags_with(&str::to_owned);
    let graph_of = |joined: &Metadata| {
        let own = narrowed(joined, package, target, &flags);
        let metadata = own.as_ref().unwrap_or(joined);
        graph(metadata, package, target, source, &flags)
    };
    if flags.is_empty() {
        return graph_of(metadata);
    }
    let manifest = package.manifest_path.as_std_path();
    // Resolver 1 takes only bare names, and applies them to this package alone.
    let metadata = resolve(manifest, &flags_with(&qualified))
        .or_else(|_| resolve(manifest, &flags))
        .map_err(|cause| match unresolved(manifest, &cause) {
            error if cause.contains("feature") => Error::Usage(error.to_string()),
            error => error,
        })?;
    graph_of(&metadata)
}

/// Runs `cargo metadata`, offline if possible.
pub(super) fn resolve(manifest: &Path, flags: &[String]) -> std::result::Result<Metadata, String> {
    let run_with = |more: &[&str]| {
        let flags = flags.iter().map(String::as_str).chain(more.iter().copied());
        run(manifest, &flags.collect::<Vec<_>>())
    };
    run_with(&["--offline"])
        // After a plain `cargo build`, crates that only other platforms need are not on disk.
        .or_else(|_| run_with(&["--offline", "--filter-platform", tools::host()?]))
        .or_else(|_| run_with(&[]))
}

pub(super) fn run(manifest: &Path, flags: &[&str]) -> std::result::Result<Metadata, String> {
    let json = tools::output_of(
        tools::cargo("metadata")
            .args(["--format-version=1", "--quiet"])
            .args(flags)
            // Cargo reads its configuration from the working directory.
            .current_dir(manifest.parent().unwrap_or(manifest)),
    )?;
    MetadataCommand::parse(json).map_err(|error| error.to_string())
}
