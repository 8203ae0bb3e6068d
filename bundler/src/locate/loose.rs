//! A *loose* file is a solution that is no target of a Cargo package. It may use polyroll, proconio 0.5
//! and the crates that its judge or AtCoder lists.

use std::path::{Path, PathBuf};
use std::{env, fs};

use cargo_metadata::Metadata;
use cargo_metadata::semver::{Version, VersionReq};
use serde::Deserialize;

use super::{
    Crate, CrateId, Dependency, Graph, Origin, POLYROLL_RUST, Root, SOLUTION, cargo, package,
};
use crate::Edition::{E2018, E2021, E2024};
use crate::cache::{Entry, empty_package};
use crate::error::Result;
use crate::judge::crates::{Crates, PROCONIO, dependency_lines, library_name};
use crate::{Error, Judges, Options, tools};

/// The id of the first [`Root::Listed`] crate, after the solution, polyroll, proconio and its
/// macros.
const FIRST_LISTED: CrateId = 4;

/// The graph of a loose file, which is taken to be written in the bundle's edition.
pub fn graph(source: PathBuf, root: Root, options: &Options) -> Result<Graph> {
    if !options.features.is_empty() || options.no_default_features {
        return Err(Error::Usage(format!(
            "{} is no target of a Cargo package, so it has no features to choose",
            source.display()
        )));
    }
    let dependency = |name: &str, id| Dependency {
        name: name.to_owned(),
        id,
        requirement: VersionReq::STAR,
        features: Vec::new(),
    };
    let judges_edition = options.judge.as_ref().map(|judge| judge.edition);
    let edition = options.edition.or(judges_edition).unwrap_or(E2024);
    let mut solution = Crate::new("solution", "0.0.0", edition, root, Origin::Own);
    let with_attributes = Dependency {
        features: vec!["derive".to_owned()],
        ..dependency(PROCONIO, 2)
    };
    solution.dependencies = vec![dependency("polyroll", 1), with_attributes];

    let version = env!("CARGO_PKG_VERSION");
    let mut polyroll = Crate::new("polyroll", version, E2021, Root::Polyroll, Origin::Carried);
    polyroll.rust_version = Some(POLYROLL_RUST);
    polyroll.license = Some(env!("CARGO_PKG_LICENSE").to_owned());

    let mut proconio = Crate::new(PROCONIO, "0.5.0", E2018, Root::Proconio, Origin::Registry);
    proconio.config.features.insert("derive".to_owned());
    proconio.dependencies = vec![dependency("proconio_derive", 3)];

    // The bundler has its own versions of these two attributes and needs only their names.
    let attributes =
        "#[proc_macro_attribute] fn fastout() {} #[proc_macro_attribute] fn derive_readable() {}";
    let root = Root::Text(attributes.to_owned());
    let mut derive = Crate::new("proconio-derive", "0.2.1", E2018, root, Origin::Registry);
    derive.is_proc_macro = true;

    let mut crates = vec![solution, polyroll, proconio, derive];
    for (package, installed) in listed(options) {
        let (version, id) = (installed.lowest_version().to_string(), crates.len());
        let mut krate = Crate::new(&package, &version, edition, Root::Listed, Origin::Registry);
        krate.name = library_name(&package);
        crates[SOLUTION]
            .dependencies
            .push(dependency(&krate.name, id));
        crates.push(krate);
    }
    Ok(Graph {
        crates,
        source,
        manifest: None,
        warnings: Vec::new(),
    })
}

/// The other crates that a loose file may use: the judge's, and those of AtCoder's that it lacks.
fn listed(options: &Options) -> Crates {
    let atcoder = Judges::builtin().get("atcoder").cloned();
    let judges = atcoder.iter().chain(&options.judge);
    let mut crates: Crates = judges.flat_map(|judge| judge.crates.clone()).collect();
    crates.retain(|package, _| package != PROCONIO && package != "polyroll");
    crates
}

/// Has cargo supply the text of these [`Root::Listed`] crates, so that they can be inlined.
pub fn fetch_listed(graph: &mut Graph, wanted: &[CrateId], options: &Options) -> Result<()> {
    // Those fetched earlier are resolved again, so that all share their dependencies.
    let ids = graph.crates[SOLUTION]
        .dependencies
        .iter()
        .map(|edge| edge.id);
    let is_fetched =
        |id: CrateId| id >= FIRST_LISTED && !matches!(graph.crates[id].root, Root::Listed);
    let ids: Vec<_> = ids
        .filter(|&id| wanted.contains(&id) || is_fetched(id))
        .collect();
    let mut crates = listed(options);
    crates.retain(|package, _| ids.iter().any(|&id| graph.crates[id].package == *package));

    let lines = dependency_lines(&crates);
    let resolve = || {
        // An older cargo can neither read a newer lock file nor build what that names.
        let entry = Entry::at("loose", &(&lines, tools::rustc_version().ok()))?;
        let _lock = entry.lock(|| {})?;
        cargo::resolve(&entry.write_package(&lines)?, &[])
    };
    let metadata = resolve().map_err(|cause| {
        let titles: Vec<_> = ids.iter().map(|&id| graph.crates[id].title()).collect();
        Error::Unavailable(format!(
            "{} uses {}, which cargo cannot supply:\n{cause}\nhelp: run this once with a network",
            graph.source.display(),
            titles.join(", ")
        ))
    })?;
    let root = metadata.workspace_packages()[0];
    let mut fetched =
        package::graph(&metadata, root, &root.targets[0], PathBuf::new(), &[])?.crates;

    let offset = graph.crates.len() - 1;
    let edges = fetched.iter_mut().flat_map(|krate| &mut krate.dependencies);
    edges.for_each(|edge| edge.id += offset);
    let new_edges = fetched.remove(SOLUTION).dependencies;
    let edges = &mut graph.crates[SOLUTION].dependencies;
    edges.retain(|edge| !ids.contains(&edge.id));
    edges.extend(new_edges);
    graph.crates.extend(fetched);
    Ok(())
}

#[derive(Deserialize)]
struct Manifest {
    package: Package,
}

#[derive(Deserialize)]
struct Package {
    version: Version,
    #[serde(default)]
    authors: Vec<String>,
    license: Option<String>,
}

/// Fills in the root file and the notice of a [`Root::Proconio`].
pub fn find_proconio(krate: &mut Crate) -> Result<()> {
    let dir = proconio_folder().map_err(|cause| {
            Error::Unavailable(format!(
                "proconio 0.5 is not in cargo's cache, and cargo could not fetch it:\n{cause}\n\
                 help: run this once with a network, or set CARGO_HOME as it was when polyroll-bundle was installed"
            ))
        })?;
    let path = dir.join("Cargo.toml");
    let damaged = |cause: String| {
        Error::Source(format!(
            "{}: {cause}\nhelp: delete that folder, and cargo will unpack it again",
            path.display()
        ))
    };
    let text = fs::read_to_string(&path).map_err(|error| damaged(error.to_string()))?;
    let Manifest { package } = toml::from_str(&text).map_err(|error| damaged(error.to_string()))?;
    (krate.version, krate.authors, krate.license) =
        (package.version, package.authors, package.license);
    krate.root = Root::File(dir.join("src").join("lib.rs"));
    Ok(())
}

/// The folder of proconio's source. The network is tried last.
fn proconio_folder() -> std::result::Result<PathBuf, String> {
    let home = tools::variable("CARGO_HOME").or_else(|| Some(env::home_dir()?.join(".cargo")));
    (home.and_then(|home| newest_in(&home)))
        .or_else(|| ask_cargo(|manifest| cargo::run(manifest, &["--offline"])).ok())
        // Cargo's home at the time when the bundler was built.
        .or_else(|| newest_in(Path::new(option_env!("CARGO_HOME")?)))
        .map_or_else(|| ask_cargo(|manifest| cargo::resolve(manifest, &[])), Ok)
}

fn newest_in(cargo_home: &Path) -> Option<PathBuf> {
    let entries = |dir: PathBuf| fs::read_dir(dir).into_iter().flatten().flatten();
    let versions = entries(cargo_home.join("registry").join("src"))
        .flat_map(|registry| entries(registry.path()))
        .filter_map(|entry| {
            let (name, dir) = (entry.file_name(), entry.path());
            let patch: u64 = name.to_str()?.strip_prefix("proconio-0.5.")?.parse().ok()?;
            // Cargo writes this marker last.
            dir.join(".cargo-ok").exists().then_some((patch, dir))
        });
    Some(versions.max()?.1)
}

/// Has cargo locate proconio for a scratch package. That works even if cargo has deleted the
/// unpacked source as unused, or is set to use a vendored folder.
fn ask_cargo(
    metadata: fn(&Path) -> std::result::Result<Metadata, String>,
) -> std::result::Result<PathBuf, String> {
    let dir = tempfile::tempdir().map_err(|error| error.to_string())?;
    let manifest = dir.path().join("Cargo.toml");
    let text = empty_package("proconio = '0.5'");
    fs::write(&manifest, text).map_err(|error| error.to_string())?;
    let metadata = metadata(&manifest)?;
    let package = metadata.packages.iter().find(|it| it.name == PROCONIO);
    let dir = package.and_then(|package| package.manifest_path.parent());
    Ok(dir.ok_or("cargo did not list it")?.into())
}
