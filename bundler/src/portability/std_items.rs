//! The newer items of std that clippy overlooks. It reads neither imports nor macros, and it dates
//! an item by its definition, not by the path that names it.

use super::source::{Path, Source};
use super::{Minor, Need};
use crate::syntax::Tokens;
use crate::syntax::token::is_capitalised;
use crate::syntax::uses::Binds;

/// Stands for the module of a name that needs no import.
const PRELUDE: &str = "prelude";

/// The version in which each module of std got these names.
const ITEMS: &[(Minor, &str, &[&str])] = &[
    (76, "any", &["type_name_of_val"]),
    (76, "hash", &["DefaultHasher", "RandomState"]),
    (76, "ptr", &["addr_eq", "from_mut", "from_ref"]),
    (77, "mem", &["offset_of"]),
    (77, "slice", &["ChunkBy", "ChunkByMut"]),
    (79, "num", &["NonZero"]),
    (80, "cell", &["LazyCell"]),
    (80, "sync", &["LazyLock"]),
    (80, PRELUDE, &["align_of", "align_of_val"]),
    (80, PRELUDE, &["size_of", "size_of_val"]),
    (81, "hint", &["assert_unchecked"]),
    (82, "iter", &["RepeatN", "repeat_n"]),
    (85, PRELUDE, &["AsyncFn", "AsyncFnMut", "AsyncFnOnce"]),
    (88, "hint", &["select_unpredictable"]),
    (91, "array", &["repeat"]),
    (91, "iter", &["chain"]),
    (93, "fmt", &["FromFn", "from_fn"]),
    (95, "hint", &["cold_path"]),
    (95, PRELUDE, &["cfg_select"]),
];

pub(super) fn needs(source: &Source) -> Vec<Need> {
    let paths = source.paths();
    let items = ITEMS.iter();
    let items = items
        .flat_map(|&(since, module, names)| names.iter().map(move |&name| (since, module, name)));
    let mut needs = Vec::new();
    for (since, module, name) in items {
        for path in paths.iter().filter(|path| path.segments.contains(&name)) {
            if source.leads_through(path, module, name)
                || path.segments[0] == name && is_from(module, path, &paths, source)
            {
                let what = match module {
                    PRELUDE if name.contains("_of") => format!("`{name}` without `std::mem::`"),
                    "hash" => format!("`{name}` from `hash`, not `collections::hash_map`,"),
                    _ => format!("`{name}`"),
                };
                let token = path.token;
                needs.push(Need { token, since, what });
            }
        }
    }
    needs
}

/// Whether the name that begins `path` can only come from the prelude or a glob of `module`.
fn is_from(module: &str, path: &Path, all: &[Path], source: &Source) -> bool {
    let (tokens, name) = (&source.tokens, path.segments[0]);
    let is_use = is_capitalised(name) || matches!(tokens.text(path.token + 1), "(" | "::" | "!");
    // A declaration anywhere in the same crate counts, and so does a `pub` one in any other crate,
    // which a glob may have imported.
    let is_in_scope = |keyword: usize| {
        tokens[keyword].krate == tokens[path.token].krate || tokens.behind(keyword, 1) == "pub"
    };
    let imports = || {
        let imports = all.iter().filter(|other| other.binds.is_some());
        imports.filter(|it| {
            (0..it.token)
                .rfind(|&at| tokens.text(at) == "use")
                .is_some_and(is_in_scope)
        })
    };
    let has_glob = |module: &str| {
        imports().any(|it| it.binds == Some(Binds::Glob) && it.segments.last() == Some(&module))
    };
    let is_declared = |index: usize| {
        let before = tokens.behind(index, 1);
        let is_named = matches!(
            before,
            "fn" | "struct" | "type" | "trait" | "let" | "mut" | "!"
        );
        tokens.text(index) == name
            && (is_named || tokens.text(index + 1) == ":")
            && is_in_scope(index.saturating_sub(1))
    };
    let has_older_glob = match module {
        PRELUDE => name.contains("_of") && has_glob("mem"),
        _ => module == "hash" && has_glob("hash_map"),
    };
    is_use
        && tokens.behind(path.token, 1) != "::"
        && (module == PRELUDE || has_glob(module))
        && !has_older_glob
        && !imports().any(|it| it.binds == Some(Binds::Name(name)))
        && !(0..tokens.len()).any(is_declared)
}
