//! For each token, whether it is inside a macro's definition or arguments.

use super::{Kind, Token, Tokens};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Zone {
    /// In the pattern of a `macro_rules!` rule.
    pub matcher: bool,
    /// In the body of a rule.
    pub body: bool,
    /// In a macro with `#[macro_export]`, whose body may be expanded in another crate.
    pub exported: bool,
    /// In the arguments of a macro call.
    pub arguments: bool,
    /// In the arguments of a macro that is not std's, and so may give any word any meaning.
    pub in_non_std_macro: bool,
    /// In `stringify!`, where tokens are only text.
    pub quoted: bool,
}

impl Zone {
    /// Whether the tokens may become code, unlike a rule's pattern or the text of `stringify!`.
    pub fn is_code(self) -> bool {
        !self.matcher && !self.quoted
    }

    /// Whether no macro is involved at all.
    pub fn is_plain_code(self) -> bool {
        self == Self::default()
    }
}

const STD_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "column",
    "compile_error",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "format_args",
    "include",
    "include_bytes",
    "include_str",
    "is_x86_feature_detected",
    "line",
    "matches",
    "module_path",
    "option_env",
    "panic",
    "print",
    "println",
    "stringify",
    "thread_local",
    "todo",
    "try",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

pub fn is_std_macro(name: &str) -> bool {
    STD_MACROS.contains(&name)
}

/// The index of `macro_rules`, if `open` holds that definition's rules.
fn definition_before(tokens: &[Token], open: usize) -> Option<usize> {
    let keyword = open.checked_sub(3 + usize::from(tokens.behind(open, 2) == "$"));
    keyword.filter(|&keyword| tokens.spells(keyword, &["macro_rules", "!"]))
}

/// The zone of every token. A delimiter belongs to the zone around it.
pub fn zones(tokens: &[Token]) -> Vec<Zone> {
    let mut zones = Vec::with_capacity(tokens.len());
    let mut outer = Vec::new();
    let (mut zone, mut in_rules) = (Zone::default(), false);
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == Kind::Close {
            (zone, in_rules) = outer.pop().unwrap_or_default();
        }
        zones.push(zone);
        if token.kind != Kind::Open {
            continue;
        }
        outer.push((zone, in_rules));
        // In a macro that defines another, the rules may be inside a `$(…)*`.
        if in_rules && tokens.behind(index, 1) == "$" {
            continue;
        }
        if std::mem::take(&mut in_rules) {
            let is_body = tokens.behind(index, 1) == "=>";
            zone.body |= is_body;
            zone.matcher |= !is_body;
        } else if let Some(keyword) = definition_before(tokens, index) {
            in_rules = true;
            zone.exported |= tokens
                .attribute(tokens.item_start(keyword), "macro_export")
                .is_some();
        } else if index >= 2 && tokens.is_macro_call(index - 2) {
            let name = tokens.text(index - 2);
            zone.arguments = true;
            zone.in_non_std_macro |= !is_std_macro(name);
            zone.quoted |= name == "stringify";
        }
    }
    zones
}
