//! What judges accept: built-in data, and the user's changes to it.

pub mod crates;
mod settings;

use std::collections::BTreeMap;
use std::time::Duration;

use cargo_metadata::semver::Version;
use crates::{Crates, full_version};
use serde::Deserialize;
use settings::{SETTINGS_FILE, settings_files};

use crate::syntax::decode::read_text;
use crate::{Edition, Error};

/// The value of `--judge` that means no judge, not even the default one.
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
    /// The further editions that it offers. A package of one of them keeps its edition.
    pub other_editions: Vec<Edition>,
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
    pub(crate) crates: Crates,
    pub(crate) platform: Platform,
}

/// How a judge's machine compiles and runs a submission.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Platform {
    /// Its operating system.
    pub system: System,
    /// Whether the lines of its inputs end in CRLF.
    pub crlf_input: bool,
    /// Whether memory counts towards the limit once it is reserved, though never touched.
    pub counts_reserved_memory: bool,
    /// How long the compiler may take.
    pub compile_time_limit: Option<Duration>,
}

/// A judge's operating system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum System {
    /// Assumed unless another is known.
    #[default]
    Linux,
    /// It has no `std::os::unix`.
    Windows,
}

/// The known judges, and the user's default among them.
#[derive(Clone, Debug)]
pub struct Judges {
    judges: BTreeMap<String, Judge>,
    default: Option<String>,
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
            let applied = read_text(&path).and_then(|text| judges.apply(&text));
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
}

impl Judge {
    pub(crate) fn rust_version(&self) -> Option<Version> {
        full_version(self.rustc.as_ref()?).ok()
    }

    /// The end of a warning about a newer Rust, such as "dmoj has 1.80".
    pub(crate) fn describe_rust(&self) -> String {
        let source = match self.second_hand {
            true => " by third-party accounts",
            false => "",
        };
        let version = self.rustc.as_deref().unwrap_or("an unknown one");
        format!("{} has {version}{source}", self.name)
    }

    pub(crate) fn offers(&self, edition: Edition) -> bool {
        self.edition == edition || self.other_editions.contains(&edition)
    }

    /// Whether the judge sets a `cfg`, given as `name` or `name="value"`; `None` if that is
    /// unknown.
    pub(crate) fn sets_cfg(&self, cfg: &str) -> Option<bool> {
        let flags = self.joined_flags();
        let is_windows = self.platform.system == System::Windows;
        match cfg.split_once('=').unwrap_or((cfg, "")) {
            _ if flags.contains(&format!("--cfg={cfg}")) => Some(true),
            ("true", _) | ("target_arch", "\"x86_64\"") => Some(true),
            ("windows", _) | ("target_os" | "target_family", "\"windows\"") => Some(is_windows),
            ("unix", _) | ("target_os", "\"linux\"") | ("target_family", "\"unix\"") => {
                Some(!is_windows)
            }
            ("target_os" | "target_family" | "target_arch", _) => Some(false),
            (name, _) if name.starts_with("target_") || name == "panic" => None,
            _ => Some(false),
        }
    }

    /// The judge's rustc flags, each joined with its value, as in `-Copt-level=3` and
    /// `--cfg=atcoder`.
    pub(crate) fn joined_flags(&self) -> Vec<String> {
        let mut flags = self.rustc_flags.iter().map(String::as_str);
        let next = || {
            Some(match flags.next()? {
                "-O" => "-Copt-level=3".to_owned(),
                "-C" => format!("-C{}", flags.next()?),
                "--cfg" => format!("--cfg={}", flags.next()?),
                flag => flag.to_owned(),
            })
        };
        std::iter::from_fn(next).collect()
    }
}
