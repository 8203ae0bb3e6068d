//! Where a solution lives, and the names under which its cases may be kept there.

use std::path::{Path, PathBuf};

use toml::Value;

use crate::files;
use crate::solution::Solution;

pub(super) struct Home {
    /// The solution's file, as an absolute path.
    pub file: PathBuf,
    /// The solution's folder, then that of its Cargo package if it belongs to one.
    pub folders: Vec<PathBuf>,
    /// The file's name without `.rs`, and the binary's name and alias.
    pub names: Vec<String>,
    /// The problem's page, from `package.metadata.cargo-compete`.
    pub problem_url: Option<String>,
}

impl Home {
    /// `None` for a solution of the project's own.
    pub fn of(solution: &Solution) -> Option<Self> {
        let file = files::absolute(solution.path()?);
        // The file itself may be a link, whose cases are beside the link.
        let folder = dunce::canonicalize(file.parent()?).ok()?;
        let file = folder.join(file.file_name()?);
        let mut home = Self {
            names: vec![name_of(&file)],
            folders: vec![folder.clone()],
            problem_url: None,
            file,
        };
        home.names.extend(solution.target_name().map(str::to_owned));
        let has_manifest = |above: &&Path| above.join("Cargo.toml").is_file();
        if let Some(package) = folder.ancestors().find(has_manifest) {
            home.read_package(package);
        }
        if home.file.ends_with("main.rs") {
            home.names.push("main".to_owned());
        }
        // Messages show the folders as the user would type them.
        let here = dunce::canonicalize(".").ok()?;
        for folder in &mut home.folders {
            *folder = folder.strip_prefix(&here).unwrap_or(folder).to_owned();
        }
        home.folders.dedup();
        Some(home)
    }

    /// Adds the package's folder and names. Any fault is ignored, since cargo reports it when bundling.
    fn read_package(&mut self, root: &Path) -> Option<()> {
        let text = files::read_text(&root.join("Cargo.toml")).ok()?;
        let manifest = Value::Table(text.parse().ok()?);
        let package = manifest.get("package")?;
        let text_at = |table: &Value, key: &str| Some(table.get(key)?.as_str()?.to_owned());
        let inner = self.file.strip_prefix(root).ok()?;

        let lists = ["bin", "example"].map(|kind| manifest.get(kind).and_then(Value::as_array));
        let is_this = |target: &&Value| {
            text_at(target, "path").is_some_and(|path| root.join(path) == self.file)
        };
        let listed = lists.into_iter().flatten().flatten().find(is_this);
        if listed.is_none() && !inner.starts_with("src") && !inner.starts_with("examples") {
            return None;
        }
        if inner == "src/main.rs" {
            self.names.clear();
        }
        let named_by = listed.or((inner == "src/main.rs").then_some(package));
        let name = named_by.and_then(|table| text_at(table, "name"));
        self.names.extend(name);
        self.folders.push(root.to_owned());

        let compete = package.get("metadata")?.get("cargo-compete")?;
        let tables = ["bin", "example"].map(|kind| compete.get(kind).and_then(Value::as_table));
        let mut entries = tables.into_iter().flatten().flatten();
        // Older versions have the alias as the key, and the problem as a table.
        let (key, entry) = entries.find(|(key, entry)| {
            (self.names).contains(&text_at(entry, "name").unwrap_or(key.to_string()))
        })?;
        self.names
            .insert(0, text_at(entry, "alias").unwrap_or(key.clone()));
        self.problem_url = text_at(entry, "problem").or(text_at(entry.get("problem")?, "url"));
        Some(())
    }

    /// Each of `names` in each of the solution's folders.
    pub fn in_each_folder(&self, names: &[&str]) -> Vec<PathBuf> {
        let within = |folder: &PathBuf| Vec::from_iter(names.iter().map(|name| folder.join(name)));
        self.folders.iter().flat_map(within).collect()
    }

    /// The names of the other programs that would also look in `folder` for their cases.
    pub fn neighbours(&self, folder: &Path) -> Vec<String> {
        let folder = files::absolute(&folder.join("."));
        let mut places = vec![folder.clone()];
        if folder.join("Cargo.toml").is_file() {
            places.extend(["src/bin", "examples"].map(|place| folder.join(place)));
        }
        let paths = places.iter().flat_map(|place| files::list(place)).flatten();
        let program = |path: PathBuf| match path.is_dir() && !path.parent()?.eq(&folder) {
            true => Some(path.join("main.rs")).filter(|main| main.is_file()),
            false => (files::extension(&path) == "rs").then_some(path),
        };
        let names = paths.filter_map(program).map(|file| name_of(&file));
        names.filter(|name| !self.names.contains(name)).collect()
    }
}

/// `a` for `a.rs` and for `a/main.rs`.
pub(crate) fn name_of(file: &Path) -> String {
    let folder = file.parent().filter(|_| file.ends_with("main.rs"));
    let name = folder.map(files::name).filter(|name| !name.is_empty());
    name.unwrap_or_else(|| files::stem(file))
}
