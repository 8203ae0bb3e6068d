//! `extern crate`, for crates that are now modules or have another name on the judge.

use super::Rewriter;
use crate::locate::SOLUTION;
use crate::rewrite::root_path;
use crate::syntax::Tokens;

impl Rewriter<'_, '_> {
    /// Turns the `extern crate` at `keyword` into an import.
    pub(super) fn extern_crate(&mut self, keyword: usize, at_root: bool) {
        let tokens = self.code.tokens;
        let Some(name) = tokens.name(keyword + 2) else {
            return;
        };
        let (start, is_renamed) = (tokens.item_start(keyword), tokens.text(keyword + 3) == "as");
        let end = keyword + if is_renamed { 6 } else { 4 };
        let alias = tokens.text(end - 2);
        let (head, whole) = (keyword..end, start..end);
        let target = self.program.extern_crate(self.krate, name);
        let is_external = target.is_none_or(|krate| self.program.on_judge[krate]);
        if !(is_external && self.krate == SOLUTION) {
            let brackets = ["macro_use", "no_link"].map(|it| tokens.attributes_named(start, it));
            for bracket in brackets.into_iter().flatten() {
                self.edits.remove(bracket - 1..tokens.skip(bracket));
            }
        }
        let Some(target) = target else { return };
        if is_external {
            let real = &self.program.crates[target].name;
            if real != name {
                self.edits
                    .replace(head, format!("extern crate {real} as {alias};"));
            }
            return;
        }
        let Some(root) = root_path(self.program, self.names, target) else {
            return self.edits.remove(whole);
        };
        let mut imports = Vec::new();
        let path = format!("crate::{}", alias.trim_start_matches("r#"));
        let is_in_place = at_root && self.krate == SOLUTION && root == path;
        if !is_in_place {
            imports.push(format!("self as {alias}"));
        }
        let macros = self.used_macros.remove(&target).unwrap_or_default();
        imports.extend(macros.into_iter().map(str::to_owned));
        let import = match &imports[..] {
            [] => return self.edits.remove(whole),
            [_] if !is_in_place => format!("use {root} as {alias};"),
            _ => format!("use {root}::{{{}}};", imports.join(", ")),
        };
        self.edits.replace(head, import);
        if tokens[keyword].verbatim && !is_in_place {
            self.edits
                .before(tokens.after_attributes(start), "#[allow(unused_imports)] ");
        }
    }
}
