//! The features that cargo turns on for one target.
//!
//! `cargo metadata` merges the features of every workspace member and dev-dependency, and a feature
//! may change what a crate computes. `cargo tree` gives those of a single package.

use cargo_metadata::{DependencyKind, Metadata, Package, Target};
use rustc_hash::FxHashSet;

use super::package::package_flag;
use crate::tools;

/// `metadata` without the features that only other targets turn on. `None` if there are no other
/// targets that could, or if `cargo tree` fails.
pub(super) fn narrowed(
    metadata: &Metadata,
    package: &Package,
    target: &Target,
    flags: &[String],
) -> Option<Metadata> {
    let mut declared = package.dependencies.iter();
    let has_others = metadata.workspace_members.len() > 1
        || declared.any(|declared| declared.kind != DependencyKind::Normal);
    let mut nodes = metadata.resolve.as_ref()?.nodes.iter();
    if !has_others || nodes.all(|node| node.features.is_empty()) {
        return None;
    }
    let edges = match target.is_example() || target.is_test() || target.is_bench() {
        true => "--edges=normal,dev,no-proc-macro",
        false => "--edges=normal,no-proc-macro",
    };
    let dir = package.manifest_path.parent()?;
    let tree_for = |platform: &str| {
        tools::output_of(
            tools::cargo("tree")
                .args(["--offline", "--prefix=none", "--format={f} {p}", edges])
                .arg(package_flag(package))
                .args(["--target", platform])
                .args(flags)
                .current_dir(dir),
        )
    };
    // Prefer all platforms, as the judge's may differ. That fails if some of their crates are not
    // on disk.
    let tree = tree_for("all").or_else(|_| tree_for(tools::host()?)).ok()?;
    let (mut listed, mut enabled) = (FxHashSet::default(), FxHashSet::default());
    for line in tree.lines() {
        let mut words = line.split(' ');
        let features = words.next()?;
        let krate = (words.next()?, words.next()?.strip_prefix('v')?);
        listed.insert(krate);
        enabled.extend(features.split(',').map(|feature| (krate, feature)));
    }
    let mut narrowed = metadata.clone();
    for node in &mut narrowed.resolve.as_mut()?.nodes {
        let Package { name, version, .. } = &metadata[&node.id];
        let version = version.to_string();
        let krate = (name.as_str(), version.as_str());
        if listed.contains(&krate) {
            node.features
                .retain(|feature| enabled.contains(&(krate, feature.as_str())));
        }
    }
    Some(narrowed)
}
