//! Writes the site's pages.

mod chart;
mod front;
mod manual;
mod module;
mod prose;
mod runs;
mod solutions;
mod widgets;

use anyhow::Result;
use maud::{Markup, html};

use crate::book::Part;
use crate::evidence::{Evidence, Status};
use crate::library::{Entry, Library};
use crate::sources::Sources;

/// What every page may draw on.
#[derive(Clone, Copy)]
struct Site<'a> {
    sources: &'a Sources,
    library: &'a Library<'a>,
    evidence: &'a Evidence<'a>,
}

/// All pages, in the order of the sidebar.
pub fn outline(sources: &Sources, library: &Library, evidence: &Evidence) -> Result<Vec<Part>> {
    let site = Site {
        sources,
        library,
        evidence,
    };
    let modules = |schemes: bool| {
        let entries = library.entries.iter().filter(|e| e.is_scheme == schemes);
        entries.map(|entry| module::page(site, entry)).collect()
    };
    let manual = sources.manual.iter().map(|page| manual::page(site, page));
    let parts = [
        (None, vec![front::page(site)?]),
        (Some("Manual"), manual.collect::<Result<_>>()?),
        (Some("Modules"), modules(false)),
        (Some("Schemes"), modules(true)),
        (Some("Verification"), vec![solutions::page(site)]),
    ];
    Ok(parts.map(|(title, pages)| Part { title, pages }).into())
}

/// The same rounding as in copy.js: halves go up.
fn kibibytes(bytes: u64) -> String {
    let tenths = (bytes * 10 + 512) / 1024;
    format!("{}.{} KiB", tenths / 10, tenths % 10)
}

fn status_badge(status: Status) -> Markup {
    let (class, text) = match status {
        Status::NotVerified => ("badge", "not verified"),
        Status::Generated => ("badge good", "✓ generated"),
        Status::Official => ("badge good", "✓ official"),
        Status::OutOfDate => ("badge poor", "out of date"),
        Status::Failing => ("badge bad", "✗ failing"),
    };
    html! { span class=(class) { (text) } }
}

fn tick_box(entry: &Entry) -> Markup {
    html! { input type="checkbox" id={ "tick-" (entry.name) } data-tick=(entry.name); }
}

fn copy_button(entry: &Entry, class: &str, label: &str) -> Markup {
    let (title, mark) = match &entry.size_warning {
        Some(warning) => (format!("Use the bundler: {warning}"), " ⚠"),
        None => (format!("Copy {} and what it needs", entry.name), ""),
    };
    html! {
        button class={ "button copy " (class) } type="button" data-copy=(entry.name)
            title=(title) {
            span { (label) " " small { (kibibytes(entry.snippet_bytes as u64)) (mark) } }
        }
    }
}

/// A link from a page that is one folder below the site's root.
fn module_link(name: &str) -> Markup {
    html! { a.module-name href={ "../modules/" (name) ".html" } { (name) } }
}

fn rust_source(text: &str) -> Markup {
    html! { pre { code.language-rust { (text) } } }
}

fn commas(items: impl IntoIterator<Item = Markup>) -> Markup {
    html! { @for (index, item) in items.into_iter().enumerate() { @if index > 0 { ", " } (item) } }
}
