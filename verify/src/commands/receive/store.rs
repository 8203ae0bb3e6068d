//! Saves a problem as a solution and a folder of cases, and leaves alone what the user has edited.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::receipt::Receipt;
use super::{TEMPLATE, TEMPLATE_FILE, names};
use crate::cases::companion::Problem;
use crate::cases::received::{Description, STORE};
use crate::{display, files};

/// A Cargo package, or a plain folder. Paths are from the working folder.
pub(crate) struct Store {
    pub root: PathBuf,
    pub solutions: PathBuf,
}

impl Store {
    pub fn around_working_folder() -> Result<Self> {
        let here = env::current_dir().context("cannot read the working folder")?;
        // In a package's other sub-folders, the user wants the solutions there, as in a plain folder.
        let is_package = |root: &Path| {
            let is_below = |sub: &str| here.starts_with(root.join(sub));
            let text = files::read_text(&root.join("Cargo.toml")).unwrap_or_default();
            let manifest: toml::Table = text.parse().unwrap_or_default();
            (root == here || is_below("src") || is_below(STORE)) && manifest.contains_key("package")
        };
        let levels = here.ancestors().position(is_package);
        let root: PathBuf = (0..levels.unwrap_or(0)).map(|_| "..").collect();
        let solutions = match levels {
            Some(_) => root.join("src").join("bin"),
            None => root.clone(),
        };
        Ok(Self { root, solutions })
    }

    /// Whether the file is the template under a header of comments, as it was received.
    pub fn is_untouched(&self, solution: &Path) -> bool {
        let template = self.template().unwrap_or(TEMPLATE.to_owned());
        let text = files::read_text(solution).unwrap_or_default();
        let header = text.strip_suffix(&template);
        header.is_some_and(|header| header.lines().all(|line| line.starts_with("//")))
    }

    /// Saves a problem and says so, or says why not. Returns whether it is saved.
    pub fn take(&self, problem: &Problem) -> bool {
        let title = names::one_line(problem.name.as_deref().unwrap_or_default());
        let saved = (self.save(problem)).context(format!("`{title}` is not stored"));
        saved.map_err(crate::commands::report).is_ok()
    }

    fn save(&self, problem: &Problem) -> Result<()> {
        let description = Description::of(problem)?;
        let mut receipt = Receipt::new(&description, problem.group.as_deref());
        let name = self.name_for(&description, &receipt)?;
        let folder = self.root.join(STORE).join(&name);
        let solution = self.solutions.join(format!("{name}.rs"));
        receipt.store(&folder, &description.text()?, &problem.tests)?;

        let mut summary = format!(
            "  {}: {} in {}",
            names::one_line(&description.title),
            display::counted(problem.tests.len(), "sample"),
            folder.display()
        );
        let template = self.template().unwrap_or_else(|error| {
            display::warn(&format!("{error:#}; the built-in template is used"));
            TEMPLATE.to_owned()
        });
        // The solution comes last, so that whoever waits for it finds the cases too.
        if !files::write_new(&solution, header(&description) + &template)? {
            summary += "; your solution is kept";
        }
        summary.extend(remarks(&description).map(|remark| format!("\n  {remark}")));
        display::say(&solution.display().to_string());
        display::note(&summary);
        Ok(())
    }

    /// The name that the problem has here, else one that no solution and no cases have.
    fn name_for(&self, description: &Description, receipt: &Receipt) -> Result<String> {
        let list = |folder: PathBuf| files::list(&folder.join(".")).unwrap_or_default();
        let stored = list(self.root.join(STORE));
        let with_receipt = |folder: &PathBuf| Some((files::name(folder), Receipt::read(folder)?));
        let received: Vec<_> = stored.iter().filter_map(with_receipt).collect();
        let identity = receipt.identity();
        if let Some((name, _)) = received.iter().find(|(_, old)| old.identity() == identity) {
            return Ok(name.clone());
        }
        let mut sources = [list(self.solutions.clone()), list(self.root.clone())].concat();
        sources.retain(|path| files::extension(path) == "rs" || path.join("main.rs").is_file());
        let lower_stem = |path: &PathBuf| files::stem(path).to_lowercase();
        let mut taken: Vec<String> = stored.iter().map(lower_stem).collect();
        // A solution whose cases were deleted still starts with the problem's title and address.
        let start: String = header(description).split_inclusive('\n').take(2).collect();
        let is_its = |path: &&PathBuf| {
            !taken.contains(&lower_stem(path))
                && files::read_text(path).is_ok_and(|text| text.starts_with(&start))
        };
        if let Some(source) = sources.iter().find(is_its) {
            return Ok(files::stem(source));
        }
        taken.extend(sources.iter().map(lower_stem));

        // All problems of a contest are named like its first: `a`, `b` if no other contest has taken
        // such names, else `abc300_a`, `abc300_b`.
        let (title, contest) = (&description.title, receipt.contest());
        let prefix = contest.and_then(names::prefix).unwrap_or_default();
        let siblings = received.iter().filter(|(_, old)| old.contest() == contest);
        let siblings =
            siblings.filter(|(name, _)| names::is_bare(name) || name.starts_with(&prefix));
        let siblings = siblings.map(|(name, _)| !names::is_bare(name));
        let has_rival = taken.iter().any(|name| names::is_bare(name));
        let is_prefixed = names::label(title).is_some() && siblings.max().unwrap_or(has_rival);
        let (address, _) = receipt.address_and_label();
        let mut names = names::candidates(title, address, contest, is_prefixed);
        names
            .find(|name| !taken.contains(name))
            .context("no name is free")
    }

    /// The template is read for each problem, so that an edit counts at once.
    fn template(&self) -> Result<String> {
        let path = self.root.join(TEMPLATE_FILE);
        match path.exists() {
            true => files::read_text(&path),
            false => Ok(TEMPLATE.to_owned()),
        }
    }
}

/// The comments above the template. Each has a fixed start, so that no title can pass for a directive.
fn header(description: &Description) -> String {
    let title = format!("Problem: {}", description.title);
    let url = description.url.iter().map(|url| format!("Address: {url}"));
    let lines = [title].into_iter().chain(url).chain(remarks(description));
    lines
        .map(|line| format!("// {}\n", names::one_line(&line)))
        .collect()
}

/// Tells the user what a solution must do that the template does not.
fn remarks(description: &Description) -> impl Iterator<Item = String> {
    let interactive = "It is interactive: read with proconio::input_interactive!. To judge it, add \
                       `interactor = \"FILE\"` to its problem.toml.";
    let (input, output) = (&description.input_file, &description.output_file);
    let remarks = [
        description.interactive.then(|| interactive.to_owned()),
        (input.as_ref()).map(|name| format!("Read the input from the file {name}.")),
        (output.as_ref()).map(|name| format!("Write the output to the file {name}.")),
    ];
    remarks.into_iter().flatten()
}
