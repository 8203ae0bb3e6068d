//! Lists the README and every page of the manual, so that their examples run as doctests.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let site = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let docs = site.parent().ok_or("the crate is not in docs/")?;
    let readme = docs.with_file_name("README.md");
    println!("cargo::rerun-if-changed={}", docs.display());
    println!("cargo::rerun-if-changed={}", readme.display());

    let mut pages = vec![readme];
    for entry in fs::read_dir(docs)? {
        pages.push(entry?.path());
    }
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.sort();

    let mut code = String::new();
    for page in pages {
        let stem = page.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        writeln!(code, "#[doc = include_str!({page:?})] mod page_{name} {{}}")?;
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("manual.rs"),
        code,
    )?)
}
