//! Which of a solution's crates the judge has, in a compatible version and with enough features.

use cargo_metadata::semver::Version;

use super::{Crate, CrateId, Dependency, Graph, Origin, Root, SOLUTION};
use crate::Judge;
use crate::judge::crates::Installed;

/// For each crate of the graph, whether it can be left to `judge`. Those in `force_inlined` cannot.
pub fn supplied(judge: &Judge, graph: &Graph, force_inlined: &[CrateId]) -> Vec<bool> {
    let counterpart = |krate: &Crate| {
        let installed = judge.crates.get(&krate.package)?;
        let is_compatible = family(&installed.lowest_version()) == family(&krate.version);
        (krate.origin == Origin::Registry && is_compatible).then_some(installed)
    };
    let mut installed: Vec<_> = graph.crates.iter().map(counterpart).collect();
    force_inlined
        .iter()
        .for_each(|&krate| installed[krate] = None);
    // Only the requirements of inlined crates are checked: the judge's crates already suit each
    // other.
    let mut inlined = [&[SOLUTION], force_inlined].concat();
    let mut done = 0;
    while let Some(&dependent) = inlined.get(done) {
        for edge in &graph.crates[dependent].dependencies {
            installed[edge.id].take_if(|copy| !meets(copy, edge, &graph.crates[edge.id]));
            if installed[edge.id].is_none() && !inlined.contains(&edge.id) {
                inlined.push(edge.id);
            }
        }
        done += 1;
    }
    installed.iter().map(Option::is_some).collect()
}

/// Whether the judge's copy of `krate` is all that `edge` asks for.
fn meets(installed: &Installed, edge: &Dependency, krate: &Crate) -> bool {
    if matches!(krate.root, Root::Listed) {
        return true;
    }
    let version = installed.lowest_version();
    let is_same_minor =
        (version.major, version.minor) == (krate.version.major, krate.version.minor);
    let is_new_enough = version >= krate.version
        || !installed.is_exact() && is_same_minor
        || edge.requirement.matches(&version);

    let mut declared = installed.features.clone();
    declared.extend(installed.has_default_features().then(|| "default".into()));
    let offered = krate.with_implied_features(&declared);
    let is_offered = |feature: &&str| {
        *feature == "default"
            || offered.contains(feature)
            || offered.contains(&format!("dep:{feature}").as_str())
    };
    let wanted = krate.with_implied_features(&edge.features);
    is_new_enough && wanted.iter().all(is_offered)
}

/// The part of a version that semver-compatible versions share.
fn family(version: &Version) -> [u64; 3] {
    match (version.major, version.minor) {
        (0, 0) => [0, 0, version.patch],
        (0, minor) => [0, minor, 0],
        (major, _) => [major, 0, 0],
    }
}

/// A warning, if `krate` says that it needs a newer compiler than the judge's.
pub fn too_old_for(judge: &Judge, krate: &Crate) -> Option<String> {
    let (has, needs) = (judge.rust_version()?, krate.rust_version.as_ref()?);
    // A judge's `1.75` stands for any of its patch levels.
    ((has.major, has.minor) < (needs.major, needs.minor)).then(|| {
        let (title, has) = (krate.title(), judge.describe_rust());
        format!("the crate {title} asks for Rust {needs}, and {has}")
    })
}
