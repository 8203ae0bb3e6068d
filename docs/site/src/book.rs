//! Renders pages with mdBook, in a scratch folder because mdBook empties its destination.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use mdbook_driver::MDBook;
use mdbook_driver::book::{Book, BookItem, Chapter, SectionNumber};
use mdbook_driver::config::Config;
use polyroll_bundle::{Judge, Judges, Module, SNIPPET_FOOTER, SNIPPET_HEADER};
use serde_json::json;

use crate::page::Page;

macro_rules! assets {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../assets/", $name)))),*] };
}

const STYLES: [(&str, &str); 3] = assets!["theme.css", "modules.css", "widgets.css"];
const SCRIPTS: [(&str, &str); 4] = assets!["dom.js", "copy.js", "arithmetic.js", "widgets.js"];

/// A group of pages in the sidebar.
pub struct Part {
    pub title: Option<&'static str>,
    pub pages: Vec<Page>,
}

/// Returns the folder, within `scratch`, that holds the site.
pub fn render(outline: &[Part], modules: &[Module], scratch: &Path) -> Result<PathBuf> {
    let mut mdbook = MDBook::load_with_config(scratch, prepare(modules, scratch)?)?;
    mdbook.book = Book::new();
    for part in outline {
        if let Some(title) = part.title {
            mdbook.book.push_item(BookItem::PartTitle(title.into()));
        }
        for page in &part.pages {
            mdbook.book.push_item(chapter(page, 1));
        }
    }
    mdbook.build().context("mdBook failed")?;

    let site = mdbook.build_dir_for("html");
    for parent in outline.iter().flat_map(|part| &part.pages) {
        for page in parent.children.iter().chain([parent]) {
            let file = site.join(format!("{}.html", page.path));
            fs::write(&file, page.fill(fs::read_to_string(&file)?))?;
        }
    }
    Ok(site)
}

fn chapter(page: &Page, depth: usize) -> BookItem {
    let path = format!("{}.md", page.path);
    let mut item = Chapter::new(&page.title, page.markdown.clone(), path, Vec::new());
    // Numbers are not shown, but the sidebar takes its nesting from their length.
    item.number = Some(SectionNumber::new(vec![1; depth]));
    let children = page.children.iter();
    item.sub_items = children.map(|child| chapter(child, depth + 1)).collect();
    item.into()
}

/// Writes the files that mdBook reads from disk, and returns its settings.
fn prepare(modules: &[Module], root: &Path) -> Result<Config> {
    fs::create_dir(root.join("src"))?;
    fs::write(root.join("src/SUMMARY.md"), "")?;
    fs::create_dir(root.join("theme"))?;
    let favicon = include_str!("../assets/favicon.svg");
    fs::write(root.join("theme/favicon.svg"), favicon)?;
    // Without this, toc.html alone has no icon, and a browser asks the host's root for one.
    let icon = r#"<link rel="icon" href="{{ resource "favicon.svg" }}">"#;
    fs::write(root.join("theme/head.hbs"), icon)?;

    let mut config: Config = include_str!("../assets/book.toml").parse()?;
    let snippets = snippets_script(modules);
    let scripts = [&[("snippets.js", snippets.as_str())][..], &SCRIPTS].concat();
    for (setting, files) in [("additional-css", &STYLES[..]), ("additional-js", &scripts)] {
        for (name, content) in files {
            fs::write(root.join(name), content)?;
        }
        let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
        config.set(format!("output.html.{setting}"), names)?;
    }
    Ok(config)
}

/// A script rather than JSON, because a page opened from `file://` may not fetch.
fn snippets_script(modules: &[Module]) -> String {
    let describe = |m: &Module| json!({"name": m.name, "needs": m.needs, "part": m.part});
    let modules: Vec<_> = modules.iter().map(describe).collect();
    let judges = Judges::builtin();
    let limit = |judge: &Judge| Some(json!({"judge": judge.name, "bytes": judge.source_limit?}));
    let data = json!({
        "header": SNIPPET_HEADER,
        "footer": SNIPPET_FOOTER,
        "modules": modules,
        "limits": judges.iter().filter_map(limit).collect::<Vec<_>>(),
    });
    format!("const SNIPPETS = {data};\n")
}
