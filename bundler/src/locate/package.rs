//! Turns cargo's packages into the crates of one target.

use std::fs;
use std::path::{Path, PathBuf};

use cargo_metadata::semver::VersionReq;
use cargo_metadata::{DependencyKind, Metadata, Node, Package, PackageId, Target, TargetKind};
use rustc_hash::FxHashMap;

use super::{Crate, CrateId, Dependency, Graph, Origin, POLYROLL_RUST, Root, Script};
use crate::Error;
use crate::error::Result;

pub fn library(package: &Package) -> Option<&Target> {
    use TargetKind::{DyLib, Lib, ProcMacro, RLib};
    let is_library = |kind: &TargetKind| matches!(kind, Lib | RLib | DyLib | ProcMacro);
    package
        .targets
        .iter()
        .find(|target| target.kind.iter().any(is_library))
}

/// How `--package` names this package. Before cargo 1.77, an id is `name version (source)`, which
/// that flag does not take.
pub fn package_flag(package: &Package) -> String {
    match package.id.repr.starts_with(&format!("{} ", package.name)) {
        true => format!("--package={}@{}", package.name, package.version),
        false => format!("--package={}", package.id),
    }
}

/// The crates of `target`. `flags` are the feature flags that `metadata` was resolved with.
pub fn graph(
    metadata: &Metadata,
    package: &Package,
    target: &Target,
    source: PathBuf,
    flags: &[String],
) -> Result<Graph> {
    let nodes = metadata.resolve.iter().flat_map(|resolve| &resolve.nodes);
    let nodes: FxHashMap<&PackageId, &Node> = nodes.map(|node| (&node.id, node)).collect();
    let mut ids: FxHashMap<&PackageId, CrateId> = FxHashMap::default();
    let mut queue = vec![(package, target)];
    let mut crates = Vec::new();
    let solution = (package, target);
    while let Some(&(current, target)) = queue.get(crates.len()) {
        let is_solution = crates.is_empty();
        let node = nodes[&current.id];
        let mut krate = describe(current, target, node, current.id == package.id)?;
        krate.script = Script::of(metadata, current, node, solution, flags);
        let uses_dev =
            is_solution && (target.is_example() || target.is_test() || target.is_bench());
        let is_used = |kind| {
            kind == DependencyKind::Normal || uses_dev && kind == DependencyKind::Development
        };
        let edges = node
            .deps
            .iter()
            .filter(|edge| edge.dep_kinds.iter().any(|info| is_used(info.kind)));
        let mut edges: Vec<_> = edges
            .map(|edge| (edge.name.clone(), &metadata[&edge.pkg]))
            .collect();
        if is_solution && let Some(own) = library(current).filter(|own| *own != target) {
            edges.push((own.name.replace('-', "_"), current));
        }
        for (name, dependency) in edges.into_iter().filter(|_| !krate.is_proc_macro) {
            let Some(library) = library(dependency) else {
                continue;
            };
            let id = *ids.entry(&dependency.id).or_insert_with(|| {
                queue.push((dependency, library));
                queue.len() - 1
            });
            let declarations = current.dependencies.iter().filter(|declared| {
                is_used(declared.kind)
                    && dependency.name == declared.name
                    && declared.req.matches(&dependency.version)
            });
            let first = declarations.clone().next();
            krate.dependencies.push(Dependency {
                name,
                id,
                requirement: first.map_or(VersionReq::STAR, |declared| declared.req.clone()),
                features: declarations
                    .flat_map(|declared| requested_features(current, node, declared))
                    .collect(),
            });
        }
        crates.push(krate);
    }
    crates[0].root = Root::File(source.clone());
    Ok(Graph {
        crates,
        source,
        manifest: Some(package.manifest_path.clone().into()),
        warnings: Vec::new(),
    })
}

/// What `package`, with the features of `node`, turns on in a dependency.
fn requested_features(
    package: &Package,
    node: &Node,
    declared: &cargo_metadata::Dependency,
) -> Vec<String> {
    let key = declared.rename.as_ref().unwrap_or(&declared.name);
    let enabled = node.features.iter();
    let effects = enabled.filter_map(|feature| package.features.get(feature.as_str()));
    let passed_on = effects.flatten().filter_map(|effect| {
        let (dependency, feature) = effect.split_once('/')?;
        (dependency.trim_end_matches('?') == key).then_some(feature)
    });
    let default = declared.uses_default_features.then_some("default");
    let listed = declared.features.iter().map(String::as_str);
    listed
        .chain(default)
        .chain(passed_on)
        .map(str::to_owned)
        .collect()
}

/// Whether the crate at `root` is an unchanged copy of the embedded polyroll, as `init` makes one.
fn is_carried(root: &Path) -> bool {
    let is_same = |&(name, text): &(&str, &str)| {
        fs::read(root.with_file_name(name)).is_ok_and(|bytes| bytes == text.as_bytes())
    };
    root.ends_with("src/lib.rs") && polyroll::__SOURCES.iter().all(is_same)
}

fn describe(package: &Package, target: &Target, node: &Node, is_own: bool) -> Result<Crate> {
    let origin = match &package.source {
        _ if is_own => Origin::Own,
        None => Origin::Path,
        Some(source) if source.repr.starts_with("git+") => Origin::Git,
        Some(_) => Origin::Registry,
    };
    let edition = (target.edition.as_str().parse())
        .map_err(|error| Error::Source(format!("{}: {error}", package.manifest_path)))?;
    let root = Root::File(target.src_path.clone().into());
    let version = &package.version;
    let mut krate = Crate::new(&package.name, &version.to_string(), edition, root, origin);
    krate.name = target.name.replace('-', "_");
    krate.config.features = node.features.iter().map(ToString::to_string).collect();
    // In a workspace with the bundler, cargo turns on what only the bundler needs of polyroll.
    krate.config.features.remove("__source-text");
    krate.config.has_dependents = !is_own;
    krate.feature_table = package.features.clone();
    krate.is_proc_macro = target.is_proc_macro();
    krate.is_carried = package.name == "polyroll" && is_carried(target.src_path.as_std_path());
    krate.authors = package.authors.clone();
    krate.license = (package.license.clone()).or_else(|| {
        Some(format!(
            "see {} in the package",
            package.license_file.as_ref()?.file_name()?
        ))
    });
    // The copy of polyroll that `init` makes has no `rust-version`.
    let of_polyroll = (package.name == "polyroll").then_some(POLYROLL_RUST);
    krate.rust_version = package.rust_version.clone().or(of_polyroll);
    let optional = |value: &Option<String>| value.clone().unwrap_or_default();
    let variables = [
        ("CARGO_PKG_NAME", package.name.to_string()),
        ("CARGO_CRATE_NAME", krate.name.clone()),
        ("CARGO_BIN_NAME", target.name.clone()),
        ("CARGO_PKG_VERSION", version.to_string()),
        ("CARGO_PKG_VERSION_MAJOR", version.major.to_string()),
        ("CARGO_PKG_VERSION_MINOR", version.minor.to_string()),
        ("CARGO_PKG_VERSION_PATCH", version.patch.to_string()),
        ("CARGO_PKG_VERSION_PRE", version.pre.to_string()),
        ("CARGO_PKG_AUTHORS", package.authors.join(":")),
        ("CARGO_PKG_DESCRIPTION", optional(&package.description)),
        ("CARGO_PKG_HOMEPAGE", optional(&package.homepage)),
        ("CARGO_PKG_REPOSITORY", optional(&package.repository)),
        ("CARGO_PKG_LICENSE", optional(&package.license)),
    ];
    krate.environment = variables
        .map(|(name, value)| (name.to_owned(), value))
        .into();
    krate.dir = package.manifest_path.parent().map(PathBuf::from);
    Ok(krate)
}
