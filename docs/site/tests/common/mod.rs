//! Made-up results and awkward text, for the tests and the browser test's fixture.

use polyroll_site::{Solution, Sources};
use polyroll_verify::Report;
use serde_json::{Value, json};

/// Markup, an mdBook directive and a template call, none of which may take effect.
pub const AWKWARD: &str =
    r#"</script><b id=leak>bold</b> &amp; {{#include ../../Cargo.toml}} {{ resource "toc.js" }}"#;

/// An accepted result for today's bundle of `solution`.
pub fn accepted(solution: &Solution) -> Value {
    json!({
        "solution": solution.name,
        "problem": solution.problem,
        "data": if solution.problem_url.is_some() { "official" } else { "generated" },
        "verdict": "AC",
        "bundle": solution.bundle,
        "cases": [
            {"name": "small", "verdict": "AC", "seconds": 0.012, "memory_bytes": 3 << 20},
            {"name": AWKWARD, "verdict": "AC", "seconds": 0.002, "memory_bytes": 2 << 20},
        ],
    })
}

pub fn report(results: impl IntoIterator<Item = Value>) -> Option<Report> {
    let report = json!({"version": 1, "results": Vec::from_iter(results)});
    Some(serde_json::from_value(report).unwrap())
}

/// Puts [`AWKWARD`] in the docs of `lcp`: in a code span, in a code block and as bare text.
pub fn add_awkward_docs(sources: &mut Sources) {
    let lcp = sources
        .modules
        .iter_mut()
        .find(|m| m.name == "lcp")
        .unwrap();
    let docs =
        format!("Span `{AWKWARD}`\n\n```\n// block\n\n{AWKWARD}\n```\n\nBare <b id=leak>.\n");
    let comment: String = docs
        .split('\n')
        .map(|line| format!("//! {line}\n"))
        .collect();
    lcp.source = (comment + lcp.source).leak();
}
