//! Everything that the site is made from.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use polyroll_bundle::Module;
use polyroll_verify::{BundleSummary, ProjectSolution, Report};
use rayon::prelude::*;

/// The order of the manual. Pages that are not named here follow by name.
const PAGE_ORDER: [&str; 11] = [
    "recipes",
    "contest",
    "verifier",
    "cases",
    "bundler",
    "judges",
    "platforms",
    "guide",
    "problems",
    "performance",
    "architecture",
];

/// The input of [`build`](crate::build).
#[derive(Clone, Debug)]
pub struct Sources {
    /// The repository's root.
    pub checkout: PathBuf,
    /// The front page.
    pub readme: Document,
    /// The pages in `docs/`.
    pub manual: Vec<Document>,
    /// The text of the library's `lib.rs`, which says what is public.
    pub crate_root: String,
    /// The library's files, as the bundler carries them.
    pub modules: Vec<Module>,
    /// The project's solutions.
    pub solutions: Vec<Solution>,
    /// The verifier's results, if there are any.
    pub report: Option<Report>,
}

/// A Markdown file.
#[derive(Clone, Debug)]
pub struct Document {
    /// Its path from the repository's root, with `/` between the parts.
    pub path: String,
    /// Its content.
    pub text: String,
}

/// One of the project's solutions, as it is now.
#[derive(Clone, Debug)]
pub struct Solution {
    /// Its file name.
    pub name: String,
    /// Its source.
    pub text: String,
    /// The problem's short name.
    pub problem: String,
    /// The problem's page, unless it is one of the project's own.
    pub problem_url: Option<String>,
    /// The task in one line.
    pub statement: String,
    /// What the verifier would compile.
    pub bundle: BundleSummary,
}

impl Sources {
    /// Reads the checkout that this crate was compiled in, and the report at the given path.
    ///
    /// # Errors
    /// If a file cannot be read, or a solution cannot be bundled.
    pub fn load(report: Option<&Path>) -> Result<Self> {
        // Its message already ends with its cause.
        let report = report.map(Report::read).transpose();
        let report = report.map_err(|error| anyhow!("{error}"))?;
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        Ok(Self {
            readme: Document::read(&checkout, "README.md")?,
            manual: read_manual(&checkout)?,
            crate_root: read_text(&checkout, "library/src/lib.rs")?,
            modules: polyroll_bundle::modules().to_vec(),
            solutions: polyroll_verify::project_solutions()
                .par_iter()
                .map(Solution::bundled)
                .collect::<Result<_>>()?,
            report,
            checkout,
        })
    }
}

impl Document {
    fn read(checkout: &Path, path: &str) -> Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            text: read_text(checkout, path)?,
        })
    }

    /// The file name without its folder and `.md`.
    pub(crate) fn stem(&self) -> &str {
        let name = self.path.rsplit('/').next().unwrap_or_default();
        name.trim_end_matches(".md")
    }
}

impl Solution {
    fn bundled(solution: &ProjectSolution) -> Result<Self> {
        let name = solution.name().to_owned();
        Ok(Self {
            bundle: solution
                .bundle()
                .with_context(|| format!("cannot bundle verify/solutions/{name}"))?,
            name,
            text: solution.text().to_owned(),
            problem: solution.problem().to_owned(),
            problem_url: solution.problem_url(),
            statement: solution.statement().to_owned(),
        })
    }

    /// The file name without `.rs`.
    pub(crate) fn stem(&self) -> &str {
        self.name.trim_end_matches(".rs")
    }
}

fn read_manual(checkout: &Path) -> Result<Vec<Document>> {
    let mut pages = Vec::new();
    for entry in fs::read_dir(checkout.join("docs")).context("cannot list docs/")? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".md") && !name.starts_with('.') {
            pages.push(Document::read(checkout, &format!("docs/{name}"))?);
        }
    }
    pages.sort_by_cached_key(|page| {
        let place = PAGE_ORDER.iter().position(|&stem| stem == page.stem());
        (place.unwrap_or(usize::MAX), page.path.clone())
    });
    Ok(pages)
}

fn read_text(checkout: &Path, path: &str) -> Result<String> {
    let text = fs::read_to_string(checkout.join(path))
        .with_context(|| format!("cannot read {path} as UTF-8 from {}", checkout.display()))?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}
