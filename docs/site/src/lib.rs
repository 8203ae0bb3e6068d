//! Builds the polyroll web site from the manual, the library's text and the verifier's report.
//!
//! The stages: load the [`Sources`] → read the library's docs → weigh the report → write pages →
//! render them with mdBook → add rustdoc → check links → install. Only the last one touches the
//! output folder.

mod book;
mod evidence;
mod library;
mod links;
mod output;
mod page;
mod pages;
mod rustdoc;
mod sources;

use std::path::Path;

use anyhow::{Context, Result};

use evidence::Evidence;
use library::Library;
pub use sources::{Document, Solution, Sources};

/// Builds the site into `out`, and returns warnings about the report.
///
/// # Errors
/// If a page has a dead link or a bad formula, or if the site would overwrite a file that an
/// earlier build did not write. `out` is then left as it was.
pub fn build(sources: &Sources, out: &Path) -> Result<Vec<String>> {
    let destination = output::Destination::claim(out)?;
    let recipes = sources.manual.iter().find(|page| page.stem() == "recipes");
    let recipes = recipes.map_or("", |page| &page.text);
    let library = Library::read(&sources.modules, &sources.crate_root, recipes)?;
    let evidence = Evidence::weigh(&sources.solutions, sources.report.as_ref());
    let outline = pages::outline(sources, &library, &evidence)?;

    let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
    let site = book::render(&outline, &sources.modules, scratch.path())?;
    rustdoc::document(&sources.checkout, &site.join("api"))?;
    links::check(&site)?;
    destination.install(&site)?;
    Ok(evidence.warnings())
}

#[cfg(doctest)]
mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}
