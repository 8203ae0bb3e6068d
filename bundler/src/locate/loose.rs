//! The crates of a file outside any package: polyroll and proconio 0.5.

use std::path::{Path, PathBuf};
use std::{env, fs};

use cargo_metadata::Metadata;
use cargo_metadata::semver::{Version, VersionReq};
use serde::Deserialize;

use super::{Crate, Dependency, Graph, Origin, Root, cargo};
use crate::error::Result;
use crate::{Edition, Error};

pub fn graph(source: PathBuf, root: Root, edition: Edition) -> Graph {
    let dependency = |name: &str, id| Dependency {
        name: name.to_owned(),
        id,
        requirement: VersionReq::STAR,
    };
    let mut solution = Crate::new(
        "solution",
        Version::new(0, 0, 0),
        edition,
        root,
        Origin::Own,
    );
    solution.dependencies = vec![dependency("polyroll", 1), dependency("proconio", 2)];

    let version = env!("CARGO_PKG_VERSION")
        .parse()
        .expect("cargo checks the version");
    let mut polyroll = Crate::new(
        "polyroll",
        version,
        Edition::E2021,
        Root::Polyroll,
        Origin::Carried,
    );
    polyroll.license = Some(env!("CARGO_PKG_LICENSE").to_owned());

    let mut proconio = Crate::new(
        "proconio",
        Version::new(0, 5, 0),
        Edition::E2018,
        Root::Proconio,
        Origin::Registry,
    );
    proconio.config.features.insert("derive".to_owned());
    proconio.dependencies = vec![dependency("proconio_derive", 3)];

    // The bundler has its own versions of these two attributes and needs only their names.
    let attributes =
        "#[proc_macro_attribute] fn fastout() {} #[proc_macro_attribute] fn derive_readable() {}";
    let root = Root::Text(attributes.to_owned());
    let mut derive = Crate::new(
        "proconio-derive",
        Version::new(0, 2, 1),
        Edition::E2018,
        root,
        Origin::Registry,
    );
    derive.is_proc_macro = true;

    Graph {
        crates: vec![solution, polyroll, proconio, derive],
        source,
        manifest: None,
        warnings: Vec::new(),
    }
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
            Error::Source(format!(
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

/// Tries the quick ways first, and the network last.
fn proconio_folder() -> std::result::Result<PathBuf, String> {
    let home = env::var_os("CARGO_HOME")
        .filter(|home| !home.is_empty())
        .map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
    (home.and_then(|home| newest_in(&home)))
        .or_else(|| ask_cargo(|manifest| cargo::run(manifest, &["--offline"])).ok())
        // Where it was when the bundler was installed.
        .or_else(|| newest_in(Path::new(option_env!("CARGO_HOME")?)))
        .map_or_else(|| ask_cargo(cargo::resolve), Ok)
}

fn newest_in(cargo_home: &Path) -> Option<PathBuf> {
    let entries = |dir: PathBuf| fs::read_dir(dir).into_iter().flatten().flatten();
    let versions = entries(cargo_home.join("registry").join("src"))
        .flat_map(|registry| entries(registry.path()))
        .filter_map(|entry| {
            let patch: u64 = entry
                .file_name()
                .to_str()?
                .strip_prefix("proconio-0.5.")?
                .parse()
                .ok()?;
            // Cargo writes this marker last.
            entry
                .path()
                .join(".cargo-ok")
                .exists()
                .then(|| (patch, entry.path()))
        });
    Some(versions.max()?.1)
}

/// Cargo deletes unpacked sources that it has not used for a while, and may be set to use a
/// vendored folder. Asking it about a package that depends on proconio covers both.
fn ask_cargo(
    metadata: fn(&Path) -> std::result::Result<Metadata, String>,
) -> std::result::Result<PathBuf, String> {
    let dir = tempfile::tempdir().map_err(|error| error.to_string())?;
    let manifest = dir.path().join("Cargo.toml");
    let text = "[package]\nname = 'loose'\nversion = '0.0.0'\nedition = '2021'\n\
                [lib]\npath = 'lib.rs'\n[dependencies]\nproconio = '0.5'\n[workspace]\n";
    fs::write(&manifest, text).map_err(|error| error.to_string())?;
    let metadata = metadata(&manifest)?;
    let package = metadata
        .packages
        .iter()
        .find(|package| package.name == "proconio");
    let dir = package.and_then(|package| package.manifest_path.parent());
    Ok(dir.ok_or("cargo did not list it")?.into())
}
