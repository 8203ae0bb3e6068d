//! Has cargo build a judge's crates, each once, into the cache.
//!
//! One manifest lists all of the judge's crates, so that cargo gives each the features that it has
//! there and all fit together. Only those that a solution names are built.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use cargo_metadata::{Artifact, Message};
use serde::{Deserialize, Serialize};

use crate::cache::Entry;
use crate::judge::crates::{Crates, PROCONIO, dependency_lines};
use crate::tools::{self, Progress};
use crate::{Error, Judge};

/// The cache's record of one built crate.
#[derive(Serialize, Deserialize)]
struct Built {
    library: String,
    file: PathBuf,
    /// Every file of the same build. The crate's dependencies are among them.
    companions: Vec<PathBuf>,
    /// Where build scripts have put C libraries, as `-L` takes it.
    native: Vec<String>,
}

/// A package in the cache that depends on some of a judge's crates, and in which they are built.
struct Store {
    entry: Entry,
    dependencies: String,
    rustc_flags: Vec<String>,
}

/// The arguments that give rustc these packages of `judge`.
pub fn crate_arguments(
    judge: &Judge,
    packages: &[String],
    progress: Progress,
) -> Result<Vec<String>, Error> {
    if packages.is_empty() {
        return Ok(Vec::new());
    }
    let mut named = judge.crates.clone();
    named.retain(|package, _| packages.contains(package));
    let title = format!("{}'s {}", judge.name, with_versions(&named, ' ').join(", "));
    let supply = |listed| Store::of(judge, listed)?.supply(&named, &title, progress);

    // proconio must work with no network, and the other crates add no feature to it. So it joins
    // the whole list, where it is built once for all solutions, only if that needs no download.
    let is_whole_list_at_hand = || {
        Store::of(judge, &judge.crates)
            .is_ok_and(|store| store.recall(&named).is_some() || store.is_downloaded())
    };
    let is_built_alone = || Store::of(judge, &named).is_ok_and(|it| it.recall(&named).is_some());
    let is_alone = packages == [PROCONIO] && (is_built_alone() || !is_whole_list_at_hand());
    let built = if is_alone || named == judge.crates {
        supply(&named)
    } else {
        // Without the whole list, as with no network, the named crates may still be at hand.
        supply(&judge.crates).or_else(|_| supply(&named))
    };
    let built = built
        .map_err(|cause| Error::Unavailable(format!("cargo cannot supply {title}:\n{cause}")))?;

    let mut arguments = BTreeSet::new();
    for krate in built {
        let (library, file) = (krate.library, krate.file.display());
        arguments.insert(format!("--extern={library}={file}"));
        let folders = krate.companions.iter().filter_map(|file| file.parent());
        arguments.extend(folders.map(|folder| format!("-Ldependency={}", folder.display())));
        arguments.extend(krate.native.iter().map(|path| format!("-L{path}")));
    }
    Ok(arguments.into_iter().collect())
}

fn with_versions(crates: &Crates, separator: char) -> Vec<String> {
    let all = crates
        .iter()
        .map(|(name, it)| format!("{name}{separator}{}", it.version));
    all.collect()
}

impl Store {
    fn of(judge: &Judge, listed: &Crates) -> Result<Self, String> {
        let for_library = |flag: String| match flag.split('=').next() {
            Some("-Clto") => "-Cembed-bitcode=yes".to_owned(),
            _ => flag,
        };
        let rustc_flags: Vec<_> = judge.joined_flags().into_iter().map(for_library).collect();
        let dependencies = dependency_lines(listed);
        let key = (tools::rustc_version()?, &dependencies, &rustc_flags);
        Ok(Self {
            entry: Entry::at("crates", &key)?,
            dependencies,
            rustc_flags,
        })
    }

    fn supply(
        &self,
        named: &Crates,
        title: &str,
        progress: Progress,
    ) -> Result<Vec<Built>, String> {
        if let Some(built) = self.recall(named) {
            return Ok(built);
        }
        let tell = progress.unwrap_or(|_| {});
        // Threads of one process queue here, so that the message below is only about other
        // processes.
        static BUILDING: Mutex<()> = Mutex::new(());
        let _turn = BUILDING.lock();
        let _lock = (self.entry)
            .lock(|| tell(&format!("waiting for another run before building {title}")))?;
        if let Some(built) = self.recall(named) {
            return Ok(built);
        }
        // Cargo runs in the user's working directory, from which rustup picks the toolchain.
        let manifest = self.entry.write_package(&self.dependencies)?;
        if fetch(&manifest, &["--offline"]).is_err() {
            tell(&format!("downloading what is needed to build {title}"));
            fetch(&manifest, &[]).map_err(|cause| {
                cause + "\nhelp: run this once with a network, and see that the judge's crates all exist"
            })?;
        }
        let mut command = tools::release_build("build", &self.entry.dir.join("target"))?;
        command.arg("--manifest-path").arg(&manifest);
        for package in with_versions(named, '@') {
            command.args(["--package", &package]);
        }
        command.env("CARGO_ENCODED_RUSTFLAGS", self.rustc_flags.join("\x1f"));
        let headline = format!("building {title}, this once");
        let build = tools::build(&mut command, &headline, progress)?;
        if let Some(failure) = build.failure {
            return Err(failure);
        }
        let record = |package: &String| {
            let built = record(package, &named[package].version, &build.messages)
                .ok_or_else(|| format!("{package} has no library"))?;
            self.entry.remember(package, &built).map(|()| built)
        };
        named.keys().map(record).collect()
    }

    fn is_downloaded(&self) -> bool {
        let manifest = self.entry.dir.join("Cargo.toml");
        manifest.is_file() && fetch(&manifest, &["--offline"]).is_ok()
    }

    fn recall(&self, named: &Crates) -> Option<Vec<Built>> {
        let is_intact = |built: &Built| built.companions.iter().all(|file| file.is_file());
        let record = |package: &String| self.entry.recall(package).filter(is_intact);
        named.keys().map(record).collect()
    }
}

fn fetch(manifest: &Path, flags: &[&str]) -> Result<String, String> {
    let mut command = tools::cargo("fetch");
    command
        .args(["--quiet", "--target", tools::host()?])
        .args(flags);
    tools::output_of(command.arg("--manifest-path").arg(manifest))
}

fn record(package: &str, version: &str, messages: &[Message]) -> Option<Built> {
    let artifacts = messages.iter().filter_map(|message| match message {
        Message::CompilerArtifact(artifact) => Some((artifact, library_file(artifact)?)),
        _ => None,
    });
    // An id ends in `#name@version`, or before cargo 1.77 begins with `name version`. The version
    // matters, as a dependency may be another version of the same package.
    let is_wanted = |artifact: &Artifact| {
        let id = &artifact.package_id.repr;
        let rest = (id.strip_prefix(&format!("{package} {version}")))
            .or_else(|| Some(id.rsplit_once(&format!("#{package}@{version}"))?.1));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '+', ' ']))
    };
    // A crate that a procedural macro also uses is built twice. The unoptimised copy is the
    // macro's.
    let copies = artifacts.clone().filter(|(it, _)| is_wanted(it));
    let (artifact, file) = copies.max_by_key(|(artifact, _)| artifact.profile.opt_level != "0")?;
    let native = messages.iter().flat_map(|message| match message {
        Message::BuildScriptExecuted(script) => &script.linked_paths[..],
        _ => &[],
    });
    let files = artifacts.flat_map(|(artifact, _)| &artifact.filenames);
    let mut companions: Vec<PathBuf> = files.map(PathBuf::from).collect();
    companions.sort();
    Some(Built {
        library: artifact.target.name.replace('-', "_"),
        file,
        companions,
        native: native.map(ToString::to_string).collect(),
    })
}

/// The file that `--extern` takes.
fn library_file(artifact: &Artifact) -> Option<PathBuf> {
    let extension = match artifact.target.is_proc_macro() {
        true => std::env::consts::DLL_EXTENSION,
        false => "rlib",
    };
    let mut files = artifact.filenames.iter();
    Some(files.find(|it| it.extension() == Some(extension))?.into())
}
