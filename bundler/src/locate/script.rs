//! What a crate's build script really sets, as cargo reports it.
//!
//! A script is run only once the solution reaches its crate, and it sees this machine and compiler.

use std::path::{Path, PathBuf};

use cargo_metadata::{BuildScript, Message, Metadata, Node, Package, PackageId, Target};

use super::package::{library, package_flag};
use super::{Crate, Origin};
use crate::cache::Entry;
use crate::tools::{self, Progress};

#[derive(Clone)]
pub enum Script {
    None,
    NotRun(Request),
    /// Cargo could not run the script, and gave this error.
    Failed(String),
    /// The script's `cfg`s and environment variables have been added to the crate.
    Ran {
        out_dir: String,
        /// Whether it asks for a C library.
        links: bool,
    },
}

#[derive(Clone)]
pub struct Request {
    package: PackageId,
    /// The `cargo check` calls that would run the script, cheapest first: a manifest and its arguments.
    ways: Vec<(PathBuf, Vec<String>)>,
}

impl Script {
    /// The script of `package`, as it is run for `solution` with the feature flags `flags`.
    pub(super) fn of(
        metadata: &Metadata,
        package: &Package,
        node: &Node,
        (own, target): (&Package, &Target),
        flags: &[String],
    ) -> Self {
        if !package.targets.iter().any(Target::is_custom_build) {
            return Self::None;
        }
        let manifest = |package: &Package| PathBuf::from(&package.manifest_path);
        let mut ways = Vec::new();
        if metadata.workspace_members.contains(&package.id) && library(package).is_some() {
            let features = node
                .features
                .iter()
                .map(|name| format!("--features={name}"));
            let fixed = ["--lib", "--no-default-features"].map(String::from);
            ways.push((manifest(package), features.chain(fixed).collect()));
        } else if package.id != own.id && flags.is_empty() {
            // Cargo takes no features for a package outside the workspace.
            ways.push((manifest(own), vec![package_flag(package)]));
        }
        let whole = match target.kind.first() {
            Some(kind) if library(own) != Some(target) => format!("--{kind}={}", target.name),
            _ => "--lib".to_owned(),
        };
        ways.push((
            manifest(own),
            [flags, &[whole, "--keep-going".to_owned()]].concat(),
        ));
        Self::NotRun(Request {
            package: package.id.clone(),
            ways,
        })
    }
}

/// Gives `krate` what its build script sets.
pub fn run_script(krate: &mut Crate, progress: Progress) {
    let Script::NotRun(request) = &krate.script else {
        return;
    };
    krate.script = match output(krate, request, progress) {
        Ok(output) => {
            let cfgs = output.cfgs.iter().map(|cfg| match cfg.split_once('=') {
                Some((name, value)) => format!("{}={}", name.trim(), value.trim()),
                None => cfg.trim().to_owned(),
            });
            krate.config.from_script = cfgs.collect();
            krate.environment.extend(output.env);
            Script::Ran {
                out_dir: output.out_dir.into(),
                links: !output.linked_libs.is_empty(),
            }
        }
        Err(cause) => Script::Failed(cause),
    };
}

fn output(krate: &Crate, request: &Request, progress: Progress) -> Result<BuildScript, String> {
    const RECORD: &str = "output";
    let key = (
        tools::rustc_version()?,
        &request.package,
        &krate.config.features,
    );
    let entry = Entry::at("script", &key)?;
    let _lock = entry.lock(|| {})?;
    // A published crate never changes. For any other, cargo knows whether the script must run again.
    let known = (entry.recall::<BuildScript>(RECORD))
        .filter(|output| krate.origin == Origin::Registry && output.out_dir.is_dir());
    if let Some(output) = known {
        return Ok(output);
    }
    let headline = format!("running the build script of {}", krate.title());
    let mut cause = String::new();
    for (manifest, arguments) in &request.ways {
        let mut command = tools::release_build("check", &entry.dir.join("target"))?;
        command
            .args(arguments)
            .current_dir(manifest.parent().unwrap_or(Path::new(".")));
        let build = tools::build(&mut command, &headline, progress)?;
        // The script's report counts even if the crate then fails to compile. If a procedural macro
        // uses the crate too, there are two reports, and the one for the target is taken.
        let reports = build
            .messages
            .into_iter()
            .filter_map(|message| match message {
                Message::BuildScriptExecuted(output) if output.package_id == request.package => {
                    Some(output)
                }
                _ => None,
            });
        let for_target = entry.dir.join("target").join(tools::host()?);
        if let Some(output) = reports.max_by_key(|output| output.out_dir.starts_with(&for_target)) {
            entry.remember(RECORD, &output)?;
            return Ok(output);
        }
        cause = build
            .failure
            .unwrap_or_else(|| "it is not built for this machine".to_owned());
    }
    Err(cause)
}
