//! What judges accept: built-in data, and the user's changes to it.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use cargo_metadata::semver::Version;
use serde::Deserialize;

use crate::locate::{Crate, Graph, Origin};
use crate::syntax::decode;
use crate::{Edition, Error};

const SETTINGS_FILE: &str = "polyroll.toml";
const SETTINGS_VERSION: u32 = 1;
/// The `--judge` that sets the default judge aside.
const NO_JUDGE: &str = "none";

/// How one judge compiles a submission.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judge {
    /// The name that `--judge` takes.
    pub name: String,
    /// The version of its compiler, such as `1.89`.
    pub rustc: Option<String>,
    /// Its newest edition; 2021 if that is unknown.
    pub edition: Edition,
    /// What it passes to `rustc`, apart from the edition.
    pub rustc_flags: Vec<String>,
    /// The largest submission, in bytes.
    pub source_limit: Option<u64>,
    /// The size of the main thread's stack; `None` if it is unknown or unlimited.
    pub stack_bytes: Option<u64>,
    /// The memory limit in bytes, where one holds for all problems.
    pub memory_limit: Option<u64>,
    /// Whether these facts come from third-party copies and not from the judge.
    pub second_hand: bool,
    crates: BTreeMap<String, Installed>,
}

/// The known judges, and the user's default among them.
#[derive(Clone, Debug)]
pub struct Judges {
    judges: BTreeMap<String, Judge>,
    default: Option<String>,
}

/// A crate on a judge.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Installed {
    version: String,
    #[serde(default)]
    features: Vec<String>,
    default_features: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Settings {
    version: Option<u32>,
    default_judge: Option<String>,
    #[serde(default)]
    judges: BTreeMap<String, Changes>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Changes {
    rustc: Option<String>,
    edition: Option<Year>,
    rustc_flags: Option<Vec<String>>,
    source_limit: Option<u64>,
    stack_bytes: Option<u64>,
    memory_limit: Option<u64>,
    second_hand: Option<bool>,
    #[serde(default)]
    crates: BTreeMap<String, CrateChange>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "an edition, such as 2021")]
enum Year {
    Number(u32),
    Text(String),
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "a version, `{ version = \"…\", features = […] }` or `false`"
)]
enum CrateChange {
    Present(bool),
    Version(String),
    Table(Installed),
}

impl Judges {
    /// The judges that polyroll knows, with no default.
    pub fn builtin() -> Self {
        let mut judges = Self {
            judges: BTreeMap::new(),
            default: None,
        };
        judges
            .apply(include_str!("judges.toml"))
            .expect("the built-in judges are valid");
        judges
    }

    /// The built-in judges with the user's settings over them.
    ///
    /// Settings come from the file that `POLYROLL_CONFIG` names. Without that variable, they come from
    /// `polyroll/polyroll.toml` in the user's configuration folder, then from the nearest `polyroll.toml`
    /// in or above the working directory.
    pub fn load() -> Result<Self, Error> {
        let mut judges = Self::builtin();
        for path in settings_files() {
            let applied = read_settings(&path).and_then(|text| judges.apply(&text));
            applied.map_err(|cause| {
                Error::Usage(format!("{}: {}", path.display(), cause.trim_end()))
            })?;
        }
        Ok(judges)
    }

    /// The judge of this name.
    pub fn get(&self, name: &str) -> Result<&Judge, Error> {
        self.judges.get(name).or_else(|| self.judges.get(&name.to_lowercase())).ok_or_else(|| {
            let known = self.judges.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
            Error::Usage(format!("unknown judge `{name}`: use one of {known} or {NO_JUDGE}, or describe it in {SETTINGS_FILE}"))
        })
    }

    /// The judge for a `--judge` flag: the named one, or else the default. `none` names no judge.
    pub fn choose(&self, flag: Option<&str>) -> Result<Option<Judge>, Error> {
        let name = flag
            .or(self.default.as_deref())
            .filter(|name| *name != NO_JUDGE);
        name.map(|name| self.get(name).cloned()).transpose()
    }

    /// All judges, by name.
    pub fn iter(&self) -> impl Iterator<Item = &Judge> {
        self.judges.values()
    }

    fn apply(&mut self, text: &str) -> Result<(), String> {
        let settings: Settings = toml::from_str(text).map_err(|error| error.to_string())?;
        if let Some(version) = settings
            .version
            .filter(|&version| version != SETTINGS_VERSION)
        {
            return Err(format!(
                "it has format version {version}, and this polyroll reads {SETTINGS_VERSION}: update polyroll"
            ));
        }
        for (name, changes) in settings.judges {
            let judge = self
                .judges
                .entry(name.clone())
                .or_insert_with(|| Judge::named(&name));
            judge
                .change(changes)
                .map_err(|cause| format!("judge `{name}`: {cause}"))?;
        }
        if let Some(name) = settings.default_judge {
            self.choose(Some(&name))
                .map_err(|error| format!("default-judge: {error}"))?;
            self.default = Some(name);
        }
        Ok(())
    }
}

fn settings_files() -> Vec<PathBuf> {
    let variable = |name| {
        env::var_os(name)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from)
    };
    if let Some(path) = variable("POLYROLL_CONFIG") {
        return vec![path];
    }
    let folder = variable("XDG_CONFIG_HOME")
        .or_else(|| variable("APPDATA").filter(|_| cfg!(windows)))
        .or_else(|| Some(env::home_dir()?.join(".config")));
    let personal = folder
        .map(|folder| folder.join("polyroll").join(SETTINGS_FILE))
        .filter(|path| path.is_file());
    let here = env::current_dir().unwrap_or_default();
    let nearest = here
        .ancestors()
        .map(|dir| dir.join(SETTINGS_FILE))
        .find(|path| path.is_file());
    personal.into_iter().chain(nearest).collect()
}

fn read_settings(path: &Path) -> Result<String, String> {
    let bytes = decode::read_bytes(path).map_err(|error| error.to_string())?;
    decode::decode(&bytes).map_err(|error| format!("line {}: {}", error.line, error.cause))
}

/// `1.89` as 1.89.0.
fn full_version(text: &str) -> Result<Version, String> {
    let padding = ".0".repeat(2_usize.saturating_sub(text.matches('.').count()));
    format!("{text}{padding}")
        .parse()
        .map_err(|_| format!("`{text}` is not a version such as 1.2 or 1.2.3"))
}

/// What two versions must share for cargo to take one for the other.
fn family(version: &Version) -> [u64; 3] {
    match (version.major, version.minor) {
        (0, 0) => [0, 0, version.patch],
        (0, minor) => [0, minor, 0],
        (major, _) => [major, 0, 0],
    }
}

impl Judge {
    fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            rustc: None,
            edition: Edition::E2021,
            rustc_flags: vec!["-O".to_owned()],
            source_limit: None,
            stack_bytes: None,
            memory_limit: None,
            second_hand: false,
            crates: BTreeMap::new(),
        }
    }

    fn change(&mut self, changes: Changes) -> Result<(), String> {
        if let Some(year) = changes.edition {
            let year = match year {
                Year::Number(year) => year.to_string(),
                Year::Text(year) => year,
            };
            self.edition = year.parse().map_err(|error: Error| error.to_string())?;
        }
        if let Some(rustc) = changes.rustc {
            full_version(&rustc)?;
            self.rustc = Some(rustc);
        }
        if let Some(flags) = changes.rustc_flags {
            check_flags(&flags)?;
            self.rustc_flags = flags;
        }
        self.source_limit = changes.source_limit.or(self.source_limit);
        self.stack_bytes = changes.stack_bytes.or(self.stack_bytes);
        self.memory_limit = changes.memory_limit.or(self.memory_limit);
        self.second_hand = changes.second_hand.unwrap_or(self.second_hand);
        for (name, change) in changes.crates {
            let installed = match change {
                CrateChange::Present(false) => {
                    self.crates.remove(&name);
                    continue;
                }
                CrateChange::Present(true) => return Err(format!("give the version of `{name}`")),
                CrateChange::Version(version) => Installed {
                    version,
                    features: Vec::new(),
                    default_features: None,
                },
                CrateChange::Table(installed) => installed,
            };
            full_version(&installed.version)?;
            self.crates.insert(name, installed);
        }
        Ok(())
    }

    /// For each crate of the graph, whether this judge is known to have it in a form that will do.
    pub(crate) fn supplies(&self, graph: &Graph) -> Vec<bool> {
        let supplies = |(id, krate): (usize, &Crate)| {
            let installed = self
                .crates
                .get(&krate.package)
                .filter(|_| krate.origin == Origin::Registry)?;
            let version = full_version(&installed.version).ok()?;
            let own = graph
                .crates
                .iter()
                .filter(|dependent| dependent.origin != Origin::Registry);
            let mut edges = own
                .flat_map(|dependent| &dependent.dependencies)
                .filter(|edge| edge.id == id);
            // A version such as `0.8` stands for any of its patch levels.
            let is_partial = installed.version.matches('.').count() < 2;
            let is_same_minor =
                (version.major, version.minor) == (krate.version.major, krate.version.minor);
            let is_new_enough = version >= krate.version
                || is_partial && is_same_minor
                || edges.all(|edge| edge.requirement.matches(&version));
            let is_compatible = family(&version) == family(&krate.version) && is_new_enough;
            let defaults = installed
                .default_features
                .unwrap_or(true)
                .then(|| "default".to_owned());
            let features =
                krate.with_implied_features(installed.features.iter().cloned().chain(defaults));
            let is_offered = |feature: &String| {
                features.contains(feature) || features.contains(&format!("dep:{feature}"))
            };
            Some(is_compatible && krate.config.features.iter().all(is_offered))
        };
        graph
            .crates
            .iter()
            .enumerate()
            .map(|krate| supplies(krate).unwrap_or(false))
            .collect()
    }

    /// The same compiler with no crates and no size limit.
    pub(crate) fn bare(&self) -> Self {
        Self {
            crates: BTreeMap::new(),
            source_limit: None,
            ..self.clone()
        }
    }

    /// A warning, if `krate` says that it needs a newer compiler than this judge's.
    pub(crate) fn too_old_for(&self, krate: &Crate) -> Option<String> {
        let (has, needs) = (self.rustc.as_ref()?, krate.rust_version.as_ref()?);
        let source = if self.second_hand {
            " by third-party accounts"
        } else {
            ""
        };
        (full_version(has).ok()? < *needs).then(|| {
            format!(
                "the crate {} asks for Rust {needs}, and {} has {has}{source}",
                krate.title(),
                self.name
            )
        })
    }
}

/// A settings file may come with a downloaded folder, so it must not make rustc run or write anything.
fn check_flags(flags: &[String]) -> Result<(), String> {
    const CODEGEN: &[&str] = &[
        "opt-level",
        "debug-assertions",
        "overflow-checks",
        "target-cpu",
        "target-feature",
        "lto",
        "codegen-units",
        "panic",
        "debuginfo",
        "strip",
    ];
    let mut rest = flags.iter().map(String::as_str);
    while let Some(flag) = rest.next() {
        let option = if flag == "-C" {
            rest.next()
        } else {
            flag.strip_prefix("-C")
        };
        let is_allowed = match option {
            Some(option) => CODEGEN.contains(&option.split('=').next().unwrap_or_default()),
            None => {
                flag == "-O"
                    || flag.starts_with("--cfg=")
                    || flag == "--cfg" && rest.next().is_some_and(|cfg| !cfg.starts_with('@'))
            }
        };
        if !is_allowed {
            return Err(format!(
                "rustc-flags takes -O, --cfg and -C with {}, not `{}`",
                CODEGEN.join(", "),
                option.unwrap_or(flag)
            ));
        }
    }
    Ok(())
}
