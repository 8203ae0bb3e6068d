//! The crates of a Cargo target, as `cargo metadata` resolves them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use cargo_metadata::semver::VersionReq;
use cargo_metadata::{
    DependencyKind, Metadata, MetadataCommand, Node, Package, PackageId, Target, TargetKind,
};
use rustc_hash::FxHashMap;

use super::{Crate, CrateId, Dependency, Graph, Origin, Root};
use crate::Error;
use crate::error::Result;

/// Build scripts that only ask whether the compiler has something that every judge's has.
const COMPILER_PROBES: &[(&str, &[&str])] = &[
    ("indexmap", &["has_std"]),
    ("num-bigint", &["has_i128", "has_try_from"]),
    ("num-complex", &["has_i128", "has_const_fn"]),
    ("num-integer", &["has_i128"]),
    ("num-iter", &["has_i128"]),
    (
        "num-rational",
        &["has_i128", "has_const_fn", "has_int_exp_fmt"],
    ),
    (
        "num-traits",
        &[
            "has_i128",
            "has_to_int_unchecked",
            "has_reverse_bits",
            "has_leading_trailing_ones",
            "has_int_assignop_ref",
            "has_div_euclid",
            "has_copysign",
            "has_is_subnormal",
            "has_total_cmp",
            "has_int_to_from_bytes",
            "has_float_to_from_bytes",
        ],
    ),
];

/// The graph of `file`, if it is a target of the package around it.
pub fn target(file: &Path, warnings: &mut Vec<String>) -> Result<Option<Graph>> {
    let Ok(real) = fs::canonicalize(file) else {
        return Ok(None);
    };
    // A linked file belongs to the package around the link.
    let dir = file
        .parent()
        .filter(|dir| !dir.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let around = fs::canonicalize(dir)
        .ok()
        .and_then(|dir| manifest_above(&dir));
    let Some(manifest) = around.or_else(|| manifest_above(&real)) else {
        return Ok(None);
    };
    let is_file =
        |target: &Target| fs::canonicalize(&target.src_path).is_ok_and(|path| path == real);

    // Resolving may write a lock file or need a network, which a loose file must not cause.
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
    let metadata = resolve(&manifest).map_err(|cause| failure(&manifest, &cause))?;
    let found = find_targets(&metadata, &manifest, is_file)
        .into_iter()
        .next();
    found
        .map(|(package, target)| graph(&metadata, package, target, file.to_owned()))
        .transpose()
}

/// The graph of the binary `name` in the project around `dir`.
pub fn binary(name: &str, dir: &Path) -> Result<Graph> {
    let dir = fs::canonicalize(dir)
        .map_err(|error| Error::Usage(format!("{}: {error}", dir.display())))?;
    let manifest = manifest_above(&dir).ok_or_else(|| {
        Error::Usage(format!("--bin needs a Cargo project, and there is no Cargo.toml in or above {}: give a file instead", dir.display()))
    })?;
    let metadata = resolve(&manifest).map_err(|cause| failure(&manifest, &cause))?;
    let mut found = find_targets(&metadata, &manifest, |target| {
        target.is_bin() && target.name == name
    });
    if found.is_empty() {
        // cargo-compete names the binary in `src/bin/a.rs` `abc300-a`, and its users say `a`.
        found = find_targets(&metadata, &manifest, |target| {
            target.is_bin() && target.src_path.file_stem() == Some(name)
        });
    }
    match found[..] {
        [(package, target)] => {
            let path = target.src_path.as_std_path();
            let here = env::current_dir().unwrap_or_default();
            graph(
                &metadata,
                package,
                target,
                path.strip_prefix(here).unwrap_or(path).to_owned(),
            )
        }
        [] => {
            let all = find_targets(&metadata, &manifest, Target::is_bin);
            let names: Vec<_> = all.iter().map(|(_, target)| target.name.as_str()).collect();
            let names = if names.is_empty() {
                "none".to_owned()
            } else {
                names.join(", ")
            };
            Err(Error::Usage(format!(
                "{} has no binary `{name}`; it has: {names}",
                manifest.display()
            )))
        }
        _ => {
            let paths: Vec<_> = found
                .iter()
                .map(|(_, target)| target.src_path.as_str())
                .collect();
            Err(Error::Usage(format!(
                "several binaries are named `{name}`; give one of their files: {}",
                paths.join(", ")
            )))
        }
    }
}

fn manifest_above(path: &Path) -> Option<PathBuf> {
    path.ancestors()
        .map(|dir| dir.join("Cargo.toml"))
        .find(|manifest| manifest.is_file())
}

/// The wanted targets of the package of `manifest`, or failing that of its workspace.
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
                fs::canonicalize(&package.manifest_path).is_ok_and(|path| path == manifest)
            });
    if near.is_empty() { far } else { near }
}

fn failure(manifest: &Path, cause: &str) -> Error {
    Error::Source(format!(
        "{}: cargo cannot resolve this project:\n{cause}",
        manifest.display()
    ))
}

/// Goes to the network only for what is not on disk.
pub(super) fn resolve(manifest: &Path) -> std::result::Result<Metadata, String> {
    run(manifest, &["--offline"])
        // `cargo build` fetches nothing that only other platforms need.
        .or_else(|cause| {
            run(
                manifest,
                &["--offline", "--filter-platform", &host().ok_or(cause)?],
            )
        })
        .or_else(|_| run(manifest, &[]))
}

fn host() -> Option<String> {
    let output = crate::check::rustc().arg("-vV").output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    Some(
        text.lines()
            .find_map(|line| line.strip_prefix("host: "))?
            .to_owned(),
    )
}

pub(super) fn run(manifest: &Path, flags: &[&str]) -> std::result::Result<Metadata, String> {
    let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args([
            "metadata",
            "--format-version",
            "1",
            "--quiet",
            "--color",
            "never",
        ])
        .args(flags)
        // Cargo reads its configuration from the working directory.
        .current_dir(manifest.parent().unwrap_or(manifest))
        .stdin(Stdio::null())
        .output()
        .map_err(|error| format!("cannot run cargo: {error}"))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr)
            .trim_end()
            .to_owned());
    }
    MetadataCommand::parse(String::from_utf8_lossy(&output.stdout))
        .map_err(|error| error.to_string())
}

fn library(package: &Package) -> Option<&Target> {
    use TargetKind::{DyLib, Lib, ProcMacro, RLib};
    let is_library = |kind: &TargetKind| matches!(kind, Lib | RLib | DyLib | ProcMacro);
    package
        .targets
        .iter()
        .find(|target| target.kind.iter().any(is_library))
}

fn graph(
    metadata: &Metadata,
    package: &Package,
    target: &Target,
    source: PathBuf,
) -> Result<Graph> {
    let nodes = metadata.resolve.iter().flat_map(|resolve| &resolve.nodes);
    let nodes: FxHashMap<&PackageId, &Node> = nodes.map(|node| (&node.id, node)).collect();
    let mut ids: FxHashMap<&PackageId, CrateId> = FxHashMap::default();
    let mut queue = vec![(package, target)];
    let mut crates = Vec::new();
    while let Some(&(current, target)) = queue.get(crates.len()) {
        let is_solution = crates.is_empty();
        let node = nodes[&current.id];
        let mut krate = describe(current, target, node, current.id == package.id)?;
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
            let declared = (current.dependencies.iter()).find(|declared| {
                dependency.name == declared.name && declared.req.matches(&dependency.version)
            });
            let requirement = declared.map_or(VersionReq::STAR, |declared| declared.req.clone());
            krate.dependencies.push(Dependency {
                name,
                id,
                requirement,
            });
        }
        crates.push(krate);
    }
    crates[0].root = Root::File(source.clone());
    // Cargo builds such a target only with these features on.
    let required = crates[0].with_implied_features(target.required_features.iter().cloned());
    crates[0].config.features.extend(required);
    Ok(Graph {
        crates,
        source,
        manifest: Some(package.manifest_path.clone().into()),
        warnings: Vec::new(),
    })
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
    let mut krate = Crate::new(
        &package.name,
        package.version.clone(),
        edition,
        root,
        origin,
    );
    krate.name = target.name.replace('-', "_");
    krate.config.features = node.features.iter().map(ToString::to_string).collect();
    if origin == Origin::Registry
        && let Some((_, names)) = COMPILER_PROBES
            .iter()
            .find(|(name, _)| package.name == *name)
    {
        krate.config.names = names;
    }
    krate.config.has_dependents = !is_own;
    krate.feature_table = package.features.clone();
    krate.is_proc_macro = target.is_proc_macro();
    let script = package
        .targets
        .iter()
        .find(|target| target.is_custom_build());
    krate.build_script = script.map(|script| script.src_path.clone().into());
    krate.authors = package.authors.clone();
    krate.license = (package.license.clone()).or_else(|| {
        Some(format!(
            "see {} in the package",
            package.license_file.as_ref()?.file_name()?
        ))
    });
    krate.rust_version = package.rust_version.clone();
    let version = &package.version;
    let optional = |value: &Option<String>| value.clone().unwrap_or_default();
    krate.environment = vec![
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
    krate.dir = package.manifest_path.parent().map(PathBuf::from);
    Ok(krate)
}
