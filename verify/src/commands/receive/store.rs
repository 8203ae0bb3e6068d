//! Saves a problem as a solution and a folder of cases, and leaves alone what the user has edited.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::{TEMPLATE, TEMPLATE_FILE, names};
use crate::cases::companion::{MAX_JSON, Problem};
use crate::cases::received::{DESCRIPTION, Description, RECEIPT, STORE};
use crate::{display, files};

const RECEIPT_VERSION: u32 = 1;

/// A Cargo package, or a plain folder. Paths are from the working folder.
pub(super) struct Store {
    root: PathBuf,
    solutions: PathBuf,
}

pub(super) struct Saved {
    pub solution: PathBuf,
    pub summary: String,
    pub warnings: Vec<String>,
}

/// What was last written into a problem's folder.
#[derive(Default, Serialize, Deserialize)]
struct Receipt {
    version: u32,
    problem: String,
    /// The checksum of each file, by name.
    files: BTreeMap<String, String>,
}

impl Store {
    pub fn around_working_folder() -> Result<Self> {
        let here = env::current_dir().context("cannot read the working folder")?;
        // Any other sub-folder of a package is the user's choice of a place.
        let is_package = |root: &Path| {
            let is_near = root == here
                || ["src", STORE]
                    .iter()
                    .any(|sub| here.starts_with(root.join(sub)));
            let manifest = || {
                files::read_text(&root.join("Cargo.toml"))
                    .ok()?
                    .parse::<toml::Table>()
                    .ok()
            };
            is_near && manifest().is_some_and(|manifest| manifest.contains_key("package"))
        };
        let levels = here.ancestors().position(is_package);
        let root: PathBuf = (0..levels.unwrap_or(0)).map(|_| "..").collect();
        let solutions = match levels {
            Some(_) => root.join("src").join("bin"),
            None => root.clone(),
        };
        Ok(Self { root, solutions })
    }

    pub fn save(&self, problem: &Problem) -> Result<Saved> {
        let description = Description::of(problem)?;
        let name = self.name_for(&description)?;
        let folder = self.root.join(STORE).join(&name);
        let solution = self.solutions.join(format!("{name}.rs"));
        let mut warnings = Vec::new();

        fs::create_dir_all(&folder).with_context(|| files::cannot_write(&folder))?;
        let mut receipt = Receipt::read(&folder).unwrap_or_default();
        (receipt.version, receipt.problem) = (RECEIPT_VERSION, identity(&description));
        if !folder.join(DESCRIPTION).exists() {
            receipt.files.remove(DESCRIPTION);
        }
        let text = description.text()?;
        let mut units = vec![vec![(DESCRIPTION.to_owned(), Some(&*text))]];
        for (test, number) in problem.tests.iter().zip(1..) {
            let texts = [("in", Some(&*test.input)), ("out", test.output.as_deref())];
            units.push(
                texts
                    .map(|(kind, text)| (format!("sample-{number}.{kind}"), text))
                    .into(),
            );
        }
        for unit in &units {
            if let Some(edited) = receipt.update(&folder, unit)? {
                warnings.push(format!(
                    "{} was changed here, and stays so",
                    edited.display()
                ));
            }
        }
        files::write_atomically(&folder.join(RECEIPT), serde_json::to_vec(&receipt)?)?;

        let mut summary = format!(
            "  {}: {} in {}",
            names::one_line(&description.title),
            display::counted(problem.tests.len(), "sample"),
            folder.display()
        );
        // The solution comes last, so that whoever waits for it finds the cases too.
        let source = header(&description) + &self.template(&mut warnings);
        if !files::write_new(&solution, source)? {
            summary += "; your solution is kept";
        }
        summary.extend(remarks(&description).map(|remark| format!("\n  {remark}")));
        Ok(Saved {
            solution,
            summary,
            warnings,
        })
    }

    /// The name that the problem has here, else one that no solution and no cases have.
    fn name_for(&self, description: &Description) -> Result<String> {
        let list = |folder: PathBuf| files::list(&folder.join(".")).unwrap_or_default();
        let (stored, wanted) = (list(self.root.join(STORE)), identity(description));
        let is_same = |folder: &&PathBuf| match Receipt::read(folder) {
            Some(receipt) => receipt.problem == wanted,
            None => matches!(Description::read(folder), Ok(Some(old)) if identity(&old) == wanted),
        };
        if let Some(name) = stored
            .iter()
            .find(is_same)
            .and_then(|folder| folder.file_name())
        {
            return Ok(name.to_string_lossy().into_owned());
        }
        let mut sources = [list(self.solutions.clone()), list(self.root.clone())].concat();
        sources.retain(|path| files::extension(path) == "rs" || path.join("main.rs").is_file());
        let lower_stem = |path: &PathBuf| files::stem(path).to_lowercase();
        let mut taken: Vec<String> = stored.iter().map(lower_stem).collect();
        // A solution whose cases were deleted still starts as it did.
        let start = header(description);
        let is_its = |path: &&PathBuf| {
            !taken.contains(&lower_stem(path))
                && files::read_text(path).is_ok_and(|text| text.starts_with(&start))
        };
        if let Some(source) = sources.iter().find(is_its) {
            return Ok(files::stem(source));
        }
        taken.extend(sources.iter().map(lower_stem));
        let url = description.url.as_deref().unwrap_or_default();
        let mut names = names::candidates(&description.title, url);
        names
            .find(|name| !taken.contains(name))
            .context("no name is free")
    }

    /// Read for each problem, so that an edit counts at once.
    fn template(&self, warnings: &mut Vec<String>) -> String {
        let path = self.root.join(TEMPLATE_FILE);
        if path.exists() {
            match files::read_text(&path) {
                Ok(text) => return text,
                Err(error) => warnings.push(format!("{error:#}; the built-in template is used")),
            }
        }
        TEMPLATE.to_owned()
    }
}

impl Receipt {
    /// Without one, every file that is there counts as the user's.
    fn read(folder: &Path) -> Option<Self> {
        let read = || {
            let text = files::read_text_within(&folder.join(RECEIPT), MAX_JSON)?;
            let receipt: Self = serde_json::from_str(&text)?;
            ensure!(receipt.version == RECEIPT_VERSION);
            Ok(receipt)
        };
        read().ok()
    }

    /// Writes files that belong together, unless the user has edited or deleted one, which it names.
    fn update(
        &mut self,
        folder: &Path,
        unit: &[(String, Option<&str>)],
    ) -> Result<Option<PathBuf>> {
        let mut changes = Vec::new();
        for (name, text) in unit {
            let path = folder.join(name);
            let is_there = path.symlink_metadata().is_ok();
            let found = is_there.then(|| fs::read(&path).map(files::sha256).unwrap_or_default());
            let wanted = text.map(files::sha256);
            if found.as_ref() != self.files.get(name) && found != wanted {
                return Ok(Some(path));
            }
            changes.extend(text.zip(wanted).map(|(text, sum)| (name, text, found, sum)));
        }
        for (name, text, found, sum) in changes {
            if found.as_ref() != Some(&sum) {
                files::write_atomically(&folder.join(name), text)?;
            }
            self.files.insert(name.clone(), sum);
        }
        Ok(None)
    }
}

/// The same for a problem's page in any language. Some contests have one page for all problems.
fn identity(Description { title, url, .. }: &Description) -> String {
    let url = url.as_deref().unwrap_or_default();
    let address = url.split_once("://").map_or(url, |(_, rest)| rest);
    let mut parts: Vec<&str> = address.split(['?', '&']).collect();
    parts.retain(|part| !part.starts_with("lang=") && !part.starts_with("locale="));
    let label = names::label(title).filter(|_| !url.is_empty());
    format!("{} {}", parts.join("?"), label.as_ref().unwrap_or(title))
}

/// Each line starts with a word of its own, so that no title can pass for a directive.
fn header(description: &Description) -> String {
    let title = format!("Problem: {}", description.title);
    let url = description.url.iter().map(|url| format!("Address: {url}"));
    let lines = [title].into_iter().chain(url).chain(remarks(description));
    lines
        .map(|line| format!("// {}\n", names::one_line(&line)))
        .collect()
}

/// What the template does not allow for.
fn remarks(description: &Description) -> impl Iterator<Item = String> {
    let interactive =
        "It is interactive: read with proconio::input_interactive!, and judge with --interactor.";
    let remarks = [
        description.interactive.then(|| interactive.to_owned()),
        description
            .input_file
            .as_ref()
            .map(|name| format!("Read the input from the file {name}.")),
        description
            .output_file
            .as_ref()
            .map(|name| format!("Write the output to the file {name}.")),
    ];
    remarks.into_iter().flatten()
}
