//! A crate's name that is passed to a macro as an `ident` cannot be rewritten to `crate::name`.
//! Instead, the crate's module is imported under that name.

use std::collections::{BTreeMap, BTreeSet};

use super::Rewriter;
use crate::index::PathMention;
use crate::locate::SOLUTION;
use crate::rewrite::root_path;
use crate::syntax::Tokens;

impl<'a> Rewriter<'a, '_> {
    pub(super) fn note_passed_crate(&mut self, mention: &PathMention<'a>) {
        if self.reached.has_parameter_paths
            && self.code.zones[mention.range.start].in_non_std_macro
            && let Some(krate) = self.program.namesake_crate(mention, self.code)
        {
            let module = self.program.scopes[mention.scope].module;
            self.passed_crates
                .insert((module, mention.path.segments[0], krate));
        }
    }

    /// Imports each name at the end of its module, and of the modules that the crate's macros make.
    pub(super) fn import_passed_crates(&mut self) {
        let (tokens, zones) = (self.code.tokens, self.code.zones);
        let is_made_module = |&open: &usize| {
            let name = open.wrapping_sub(1 + usize::from(tokens.behind(open, 2) == "$"));
            zones[open].body && tokens.text(open) == "{" && tokens.behind(name, 1) == "mod"
        };
        let mut imports: BTreeMap<usize, BTreeSet<String>> = BTreeMap::new();
        for &(module, name, krate) in &self.passed_crates {
            let Some(root) = root_path(self.program, self.names, krate) else {
                continue;
            };
            // The judge's crates are in scope everywhere.
            if root == format!("::{name}") {
                continue;
            }
            let node = &self.program.nodes[module];
            let is_root = node.parent.is_none();
            let is_in_place = is_root && self.krate == SOLUTION && root == format!("crate::{name}");
            let own = (!is_in_place).then(|| node.range.end - usize::from(!is_root));
            let made = (0..tokens.len()).filter(is_made_module);
            for end in made.map(|open| tokens.partner(open)).chain(own) {
                imports
                    .entry(end)
                    .or_default()
                    .insert(format!("pub use {root} as {name}; "));
            }
        }
        for (end, imports) in imports {
            let imports: String = imports.into_iter().collect();
            // Through a glob, the import cannot clash with an item of that name which the macro
            // defines.
            let allow = "#[allow(unused_imports)]";
            let text =
                format!(" {allow} pub use self::__crates::*; {allow} mod __crates {{ {imports}}} ");
            self.edits.before(end, &text);
        }
    }
}
