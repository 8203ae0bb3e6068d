//! The crates that are installed on a judge.

use std::collections::BTreeMap;

use cargo_metadata::semver::Version;
use serde::Deserialize;

/// A judge's crates, by package name.
pub type Crates = BTreeMap<String, Installed>;

/// The one crate that a file can use with no network, since the bundler depends on it.
pub const PROCONIO: &str = "proconio";

/// A crate on a judge.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Installed {
    /// A version without a patch level, such as `0.8`, stands for any.
    pub version: String,
    #[serde(default)]
    pub features: Vec<String>,
    default_features: Option<bool>,
}

impl Installed {
    pub fn new(version: &str, features: &[&str]) -> Self {
        Self {
            version: version.to_owned(),
            features: features.iter().map(|&name| name.to_owned()).collect(),
            default_features: None,
        }
    }

    pub fn has_default_features(&self) -> bool {
        self.default_features.unwrap_or(true)
    }

    pub fn lowest_version(&self) -> Version {
        full_version(&self.version).expect("versions are checked when settings are read")
    }

    pub fn is_exact(&self) -> bool {
        self.version.matches('.').count() >= 2
    }
}

/// The name under which code imports a package, guessed without reading its manifest.
pub fn library_name(package: &str) -> String {
    match package {
        "ac-library-rs" => "ac_library".to_owned(),
        _ => package.replace('-', "_"),
    }
}

/// The lines of a manifest's `[dependencies]` that give exactly these crates.
pub fn dependency_lines<'c>(
    crates: impl IntoIterator<Item = (&'c String, &'c Installed)>,
) -> String {
    let line = |(package, installed): (&String, &Installed)| {
        let version = toml::Value::from(format!("={}", installed.version));
        let mut settings = String::new();
        if !installed.has_default_features() {
            settings += ", default-features = false";
        }
        if !installed.features.is_empty() {
            let features = toml::Value::from(installed.features.clone());
            settings += &format!(", features = {features}");
        }
        if settings.is_empty() {
            format!("{package} = {version}\n")
        } else {
            format!("{package} = {{ version = {version}{settings} }}\n")
        }
    };
    crates.into_iter().map(line).collect()
}

/// Parses a version that may lack parts: `1.89` is 1.89.0.
pub fn full_version(text: &str) -> Result<Version, String> {
    let padding = ".0".repeat(2_usize.saturating_sub(text.matches('.').count()));
    format!("{text}{padding}")
        .parse()
        .map_err(|_| format!("`{text}` is not a version such as 1.2 or 1.2.3"))
}

/// Whether `name` is safe as it is in a manifest, a file's name and a shell script.
pub fn is_plain_word(name: &str) -> bool {
    name.chars()
        .all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
}
