//! `polyroll.toml`: where it is, and what it changes.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;

use super::crates::{Installed, full_version, is_plain_word};
use super::{Judge, Judges, Platform, System};

use crate::tools::variable;
use crate::{Edition, Error};

pub const SETTINGS_FILE: &str = "polyroll.toml";
const SETTINGS_VERSION: u32 = 1;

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
    other_editions: Option<Vec<Year>>,
    rustc_flags: Option<Vec<String>>,
    source_limit: Option<u64>,
    stack_bytes: Option<u64>,
    memory_limit: Option<u64>,
    second_hand: Option<bool>,
    system: Option<System>,
    crlf_input: Option<bool>,
    counts_reserved_memory: Option<bool>,
    compile_seconds: Option<f64>,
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

impl Year {
    fn parse(self) -> Result<Edition, String> {
        let year = match self {
            Self::Number(year) => year.to_string(),
            Self::Text(year) => year,
        };
        year.parse().map_err(|error: Error| error.to_string())
    }
}

impl Judges {
    pub(super) fn apply(&mut self, text: &str) -> Result<(), String> {
        let settings: Settings = toml::from_str(text).map_err(|error| error.to_string())?;
        let version = settings.version.unwrap_or(SETTINGS_VERSION);
        if version != SETTINGS_VERSION {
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

pub fn settings_files() -> Vec<PathBuf> {
    if let Some(path) = variable("POLYROLL_CONFIG") {
        return vec![path];
    }
    let folder = variable("XDG_CONFIG_HOME")
        .or_else(|| variable("APPDATA").filter(|_| cfg!(windows)))
        .or_else(|| Some(env::home_dir()?.join(".config")));
    let settings_in = |dir: &Path| Some(dir.join(SETTINGS_FILE)).filter(|path| path.is_file());
    let personal = folder.and_then(|folder| settings_in(&folder.join("polyroll")));
    let here = env::current_dir().unwrap_or_default();
    let nearest = here.ancestors().find_map(settings_in);
    personal.into_iter().chain(nearest).collect()
}

impl Judge {
    fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            rustc: None,
            edition: Edition::E2021,
            other_editions: Vec::new(),
            rustc_flags: vec!["-O".to_owned()],
            source_limit: None,
            stack_bytes: None,
            memory_limit: None,
            second_hand: false,
            crates: BTreeMap::new(),
            platform: Platform::default(),
        }
    }

    fn change(&mut self, changes: Changes) -> Result<(), String> {
        if let Some(year) = changes.edition {
            // A user who sets `edition` expects bundles of that edition, so the others are dropped.
            (self.edition, self.other_editions) = (year.parse()?, Vec::new());
        }
        if let Some(years) = changes.other_editions {
            let editions = years.into_iter().map(Year::parse);
            self.other_editions = editions.collect::<Result<_, _>>()?;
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
        let platform = &mut self.platform;
        platform.system = changes.system.unwrap_or(platform.system);
        platform.crlf_input = changes.crlf_input.unwrap_or(platform.crlf_input);
        platform.counts_reserved_memory =
            (changes.counts_reserved_memory).unwrap_or(platform.counts_reserved_memory);
        if let Some(seconds) = changes.compile_seconds {
            let limit = Duration::try_from_secs_f64(seconds).ok();
            let limit = limit.filter(|limit| !limit.is_zero());
            platform.compile_time_limit = Some(limit.ok_or("compile-seconds must be above 0")?);
        }
        for (name, change) in changes.crates {
            let installed = match change {
                CrateChange::Present(false) => {
                    self.crates.remove(&name);
                    continue;
                }
                CrateChange::Present(true) => return Err(format!("give the version of `{name}`")),
                CrateChange::Version(version) => Installed::new(&version, &[]),
                CrateChange::Table(installed) => installed,
            };
            full_version(&installed.version)?;
            if name.is_empty() || !is_plain_word(&name) {
                return Err(format!("`{name}` is not the name of a crate"));
            }
            self.crates.insert(name, installed);
        }
        Ok(())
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
