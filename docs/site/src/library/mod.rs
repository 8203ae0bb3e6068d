//! What the library's files say about themselves.

mod comments;
mod items;

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use polyroll_bundle::{Judges, Module, internal};

pub use comments::{ModuleDocs, split_cost};
use items::Api;
pub use items::Item;

/// The modules that a reader can copy.
pub struct Library<'a> {
    pub entries: Vec<Entry<'a>>,
}

/// A module that has a page.
pub struct Entry<'a> {
    pub name: &'a str,
    pub docs: ModuleDocs,
    pub is_scheme: bool,
    /// Its own file, then the support files whose public items its page documents.
    pub files: Vec<&'a Module>,
    pub items: Vec<Item>,
    /// Every other file in its snippet.
    pub needs: Vec<&'a Module>,
    pub snippet_bytes: usize,
    /// Set if the snippet comes near a judge's size limit.
    pub size_warning: Option<String>,
}

impl<'a> Library<'a> {
    /// Modules stand in the order in which `recipes` first links to them, which is that of need.
    pub fn read(modules: &'a [Module], crate_root: &str, recipes: &str) -> Result<Self> {
        let parse = |name: &str, source: &str| {
            syn::parse_file(source).with_context(|| format!("cannot parse library/src/{name}.rs"))
        };
        let files = modules.iter().map(|m| parse(&m.name, m.source));
        let files = files.collect::<Result<Vec<_>>>()?;
        let api = Api::new(&parse("lib", crate_root)?, &files);

        let (mut entries, judges) = (Vec::new(), Judges::builtin());
        for (module, file) in modules.iter().zip(&files).filter(|(m, _)| !m.internal) {
            let needs = closure(modules, module);
            let snippet_bytes = polyroll_bundle::snippet(&[&module.name])?.len();
            entries.push(Entry {
                name: &module.name,
                docs: ModuleDocs::parse(&comments::header_text(file)),
                is_scheme: items::implements_scheme(file),
                files: vec![module],
                items: api.items_in(file),
                needs: needs.filter(|need| need.name != module.name).collect(),
                snippet_bytes,
                size_warning: internal::snippet_warning(snippet_bytes, &judges),
            });
        }
        let rank = |name| recipes.find(&format!("library/src/{name}.rs"));
        entries.sort_by_key(|entry| (entry.is_scheme, rank(entry.name).unwrap_or(usize::MAX)));

        for (module, file) in modules.iter().zip(&files).filter(|(m, _)| m.internal) {
            if api.items_in(file).is_empty() {
                continue;
            }
            for host in hosts(&mut entries, module) {
                host.files.push(module);
                items::merge(&mut host.items, api.items_in(file));
            }
        }
        Ok(Self { entries })
    }

    /// The module on whose page a file of the library is documented.
    pub fn page_of(&self, file: &str) -> Option<&'a str> {
        let shows = |entry: &&Entry| entry.files.iter().any(|module| module.name == file);
        self.entries.iter().find(shows).map(|entry| entry.name)
    }

    /// The rustdoc page, from the site's root, of a path such as `crate::Digest::of`.
    pub fn api_url(&self, path: &str) -> Option<&str> {
        let path = path.trim_start_matches("crate::").trim_end_matches("()");
        let (name, member) = path.split_once("::").unwrap_or((path, ""));
        let items = self.entries.iter().flat_map(|entry| &entry.items);
        let mut items = items.filter(|item| item.name == name).peekable();
        let page = &items.peek()?.url;
        let mut operations = items.flat_map(|item| &item.operations);
        let operation = operations.find(|operation| operation.name == member);
        Some(operation.map_or(page, |operation| &operation.url))
    }
}

impl Entry<'_> {
    pub fn needs_file(&self, name: &str) -> bool {
        self.needs.iter().any(|need| need.name == name)
    }
}

/// `start` and all that it needs, directly or not.
fn closure<'a>(modules: &'a [Module], start: &'a Module) -> impl Iterator<Item = &'a Module> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(module) = pending.pop() {
        if reached.insert(&module.name) {
            pending.extend(modules.iter().filter(|m| module.needs.contains(&m.name)));
        }
    }
    modules.iter().filter(move |m| reached.contains(&m.name))
}

/// The pages for a support file's public items: those of the modules closest to it. A file that is
/// in most snippets goes on the first of them alone.
fn hosts<'e, 'a>(entries: &'e mut [Entry<'a>], support: &Module) -> Vec<&'e mut Entry<'a>> {
    let users = entries.iter().filter(|e| e.needs_file(&support.name));
    let is_core = users.count() > entries.len() / 2;
    let closest = entries.iter().map(|entry| closeness(entry, support)).max();
    let hosts = entries.iter_mut().filter(|entry| {
        entry.needs_file(&support.name) && Some(closeness(entry, support)) == closest
    });
    hosts.take(if is_core { 1 } else { usize::MAX }).collect()
}

/// In order of weight: whether the module asks for `support` by name, needs it directly, or at all.
fn closeness(entry: &Entry, support: &Module) -> [bool; 3] {
    let own = entry.files[0];
    let lines = own.source.lines();
    let lists = lines.filter_map(|line| line.strip_prefix("// snippet-needs:"));
    let mut asked = lists.flat_map(|list| list.split(','));
    [
        asked.any(|name| name.trim() == support.name),
        own.needs.contains(&support.name),
        entry.needs_file(&support.name),
    ]
}
