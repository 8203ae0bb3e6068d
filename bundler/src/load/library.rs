//! polyroll's source inside the bundler. To save time, only the modules that may be needed are
//! read.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::syntax::{Token, Tokens, lex_balanced, uses};

/// For each module, the modules that add impls to its types. They must be read with it, although no
/// path leads to them.
///
/// The test `unnamed_modules_of_polyroll_change_nothing` fails if one is missing.
const EXTENSIONS: &[(&str, &[&str])] = &[
    ("residue", &["random_modulus"]),
    ("rolling_hash", &["compare", "lcp", "repeats", "view"]),
    ("rope_node", &["rope_edit"]),
];

/// Which of polyroll's modules are read. The others count as empty files.
#[derive(Default)]
pub struct Library {
    unread: FxHashSet<&'static str>,
}

impl Library {
    /// Selects the modules that export a word found in `solution`, and the modules that those name.
    ///
    /// A macro cannot make up a name, so no other module can be reached.
    pub fn named_by(solution: &[Token]) -> Self {
        let mut unread: FxHashSet<_> = (polyroll::__SOURCES.iter())
            .map(|(file, _)| module_of(file))
            .filter(|&module| module != "lib")
            .collect();
        let names = (0..solution.len()).filter_map(|index| Some((index, solution.name(index)?)));
        let words: FxHashSet<_> = names.clone().map(|(_, name)| name).collect();
        let mut queue: Vec<_> = names
            .filter_map(|(index, name)| (solution.text(index + 1) == "::").then_some(name))
            .collect();

        let root = lex_balanced(text_of("lib")).expect("polyroll compiles");
        let trees = (0..root.len()).filter_map(|index| uses::tree_at(&root, index));
        let exports = trees.flat_map(|tree| uses::leaves(&root, tree));
        queue.extend(
            exports
                .filter(|leaf| leaf.binds.name().is_none_or(|name| words.contains(name)))
                .map(|leaf| leaf.segments[0]),
        );

        while let Some(module) = queue.pop() {
            if unread.remove(module) {
                queue.extend(qualifiers(text_of(module)));
                let extensions = EXTENSIONS.iter().filter(|(base, _)| *base == module);
                queue.extend(extensions.flat_map(|(_, modules)| *modules));
            }
        }
        Self { unread }
    }

    /// The text of the file at `path`, which begins with the package's folder and `src`.
    pub fn text(&self, path: &Path) -> Option<&'static str> {
        let name = path.file_name()?.to_str()?;
        let mut sources = polyroll::__SOURCES.iter();
        let (file, text) = sources.find(|(file, _)| {
            file.ends_with(name) && path.ends_with(Path::new("src").join(file))
        })?;
        let is_read = !self.unread.contains(module_of(file));
        Some(if is_read { text } else { "" })
    }
}

/// The module that an embedded file holds.
pub fn module_of(file: &str) -> &str {
    let name = file.strip_prefix("support/").unwrap_or(file);
    name.trim_end_matches(".rs")
}

/// The embedded text of a module, or of `lib`.
pub fn text_of(module: &str) -> &'static str {
    let mut sources = polyroll::__SOURCES.iter();
    let found = sources.find(|(file, _)| module_of(file) == module);
    found.map_or("", |(_, text)| text)
}

/// Each word that stands before a `::`. The library's files name one another as `module::Item`.
fn qualifiers(text: &str) -> impl Iterator<Item = &str> {
    let colons = text.match_indices(':').map(|(offset, _)| offset);
    colons
        .filter(|&offset| text[offset..].starts_with("::"))
        .filter_map(|offset| {
            let mut words = text[..offset].rsplit(|c: char| !c.is_alphanumeric() && c != '_');
            words.next()
        })
}
