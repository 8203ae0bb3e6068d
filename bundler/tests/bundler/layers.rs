//! No stage imports a later one.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Each module may name only those before it. `load` applies `cfg` to each file as it reads it.
const ORDER: &[&str] = &[
    "error",
    "files",
    "tools",
    "cache",
    "clipboard",
    "syntax",
    "edition",
    "cfg",
    "judge",
    "locate",
    "load",
    "index",
    "prune",
    "rewrite",
    "emit",
    "check",
    "portability",
    "pipeline",
    "snippet",
    "internal",
];
/// The roots of the two crates, and the command, which sees only what is public.
const OUTSIDE: &[&str] = &["lib", "main", "cli"];

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries
            .flat_map(|entry| files(entry.unwrap().path()))
            .collect(),
        Err(_) => Vec::from_iter(
            path.extension()
                .is_some_and(|end| end == "rs")
                .then_some(path),
        ),
    }
}

/// Each `name` of `crate::name` and `crate::{name, …}`.
fn imports(code: TokenStream) -> Vec<String> {
    let tokens: Vec<_> = code.into_iter().collect();
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let before = tokens[index.saturating_sub(3)..index].iter();
        let is_from_root = before.map(ToString::to_string).eq(["crate", ":", ":"]);
        match token {
            TokenTree::Group(group) if is_from_root && group.delimiter() == Delimiter::Brace => {
                let inside: Vec<_> = group
                    .stream()
                    .into_iter()
                    .map(|it| it.to_string())
                    .collect();
                names.extend(
                    inside
                        .split(|it| it == ",")
                        .filter_map(|path| path.first().cloned()),
                );
            }
            TokenTree::Group(group) => names.extend(imports(group.stream())),
            _ if is_from_root => names.push(token.to_string()),
            _ => {}
        }
    }
    names
}

#[test]
fn the_scan_sees_every_form_of_import() {
    let code = r#"use crate::{a, b::c}; fn f() { crate::d::g("crate::e"); }"#;
    assert_eq!(imports(code.parse().unwrap()), ["a", "b", "d"]);
}

#[test]
fn no_stage_imports_a_later_one() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for file in files(sources.clone()) {
        let top = file.strip_prefix(&sources).unwrap().iter().next().unwrap();
        let module = top.to_str().unwrap().trim_end_matches(".rs");
        if OUTSIDE.contains(&module) {
            continue;
        }
        let rank = ORDER.iter().position(|name| *name == module);
        let later = &ORDER[rank.unwrap_or_else(|| panic!("give `{module}` its place")) + 1..];
        let names = imports(fs::read_to_string(&file).unwrap().parse().unwrap());
        let wrong = names
            .into_iter()
            .filter(|name| later.contains(&name.as_str()));
        faults.extend(wrong.map(|name| format!("{} imports {name}", file.display())));
    }
    assert_eq!(faults, [""; 0]);
}
