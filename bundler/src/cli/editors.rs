//! Snippet files for editors, with one entry for each module.

use crate::snippet::{advertised_modules, snippet};
use anyhow::Result;
use serde_json::json;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Vscode,
    Ultisnips,
    Luasnip,
}

struct Entry {
    trigger: String,
    summary: String,
    text: String,
}

pub fn snippet_file(format: Format) -> Result<String> {
    let mut entries = Vec::new();
    for module in advertised_modules() {
        entries.push(Entry {
            trigger: format!("polyroll_{}", module.name),
            summary: module.summary.clone(),
            text: snippet(&[&module.name])?,
        });
    }
    Ok(match format {
        Format::Vscode => vscode(&entries),
        Format::Ultisnips => entries.iter().map(ultisnips).collect(),
        Format::Luasnip => luasnip(&entries),
    })
}

/// Puts a backslash before each backslash and each of `special`.
fn escape(text: &str, special: &[char]) -> String {
    let escape_all = |text: String, c: &char| text.replace(*c, &format!("\\{c}"));
    special.iter().fold(text.replace('\\', r"\\"), escape_all)
}

/// VS Code's format. Backticks are not escaped, since VS Code would keep the backslash.
fn vscode(entries: &[Entry]) -> String {
    let mut file = json!({});
    for entry in entries {
        let body = Vec::from_iter(entry.text.lines().map(|line| escape(line, &['$'])));
        file[&entry.trigger] = json!({ "scope": "rust", "prefix": entry.trigger, "description": entry.summary, "body": body });
    }
    format!("{file:#}\n")
}

fn ultisnips(entry: &Entry) -> String {
    let description = entry.summary.replace(['"', '`'], "'");
    format!(
        "snippet {} \"{description}\" b\n{}endsnippet\n\n",
        entry.trigger,
        escape(&entry.text, &['$', '`'])
    )
}

/// LuaSnip's format. It does not parse text nodes, so only Lua's own escapes apply.
fn luasnip(entries: &[Entry]) -> String {
    let quote = |text: &str| format!("\"{}\"", escape(text, &['"']));
    let entry = |entry: &Entry| {
        let lines: String = entry
            .text
            .lines()
            .map(|line| format!("    {},\n", quote(line)))
            .collect();
        format!(
            "  ls.snippet({{ trig = {}, dscr = {} }}, ls.text_node({{\n{lines}  }})),\n",
            quote(&entry.trigger),
            quote(&entry.summary)
        )
    };
    format!(
        "local ls = require(\"luasnip\")\n\nreturn {{\n{}}}\n",
        entries.iter().map(entry).collect::<String>()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn awkward() -> Entry {
        Entry {
            trigger: "t".into(),
            summary: "a \"b\" `c`".into(),
            text: "$x ${1} `ls` \"\\n\"\n".into(),
        }
    }

    #[test]
    fn vscode_escapes_dollars_and_backslashes() {
        let file: serde_json::Value = serde_json::from_str(&vscode(&[awkward()])).unwrap();
        assert_eq!(file["t"]["body"][0], r#"\$x \${1} `ls` "\\n""#);
    }

    #[test]
    fn ultisnips_escapes_backticks_too() {
        let expected = "snippet t \"a 'b' 'c'\" b\n\\$x \\${1} \\`ls\\` \"\\\\n\"\nendsnippet\n\n";
        assert_eq!(ultisnips(&awkward()), expected);
    }

    #[test]
    fn luasnip_quotes_for_lua() {
        assert!(luasnip(&[awkward()]).contains(r#"    "$x ${1} `ls` \"\\n\"","#));
    }
}
