//! Builds the real site, with changes to its sources, and reads the pages.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use polyroll_site::{Document, Sources, build};
use serde_json::json;
use tempfile::{TempDir, tempdir};
use walkdir::WalkDir;

static SOURCES: LazyLock<Sources> = LazyLock::new(|| Sources::load(None).unwrap());

fn built(sources: &Sources) -> (TempDir, Vec<String>) {
    let out = tempdir().unwrap();
    let warnings = build(sources, out.path()).unwrap();
    (out, warnings)
}

fn page(site: &TempDir, path: &str) -> String {
    fs::read_to_string(site.path().join(path)).unwrap()
}

/// The text of the badge beside a module's copy button.
fn status(site: &TempDir, module: &str) -> String {
    let html = page(site, &format!("modules/{module}.html"));
    let badge = html.split_once(r#"<span class="badge"#).unwrap().1;
    badge.split(['>', '<']).nth(1).unwrap().to_owned()
}

fn with_page(text: &str) -> Sources {
    let mut sources = SOURCES.clone();
    sources.manual.push(Document {
        path: "docs/extra.md".into(),
        text: text.into(),
    });
    sources
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} is missing from:\n{text}");
    }
}

fn run(out: &Path, report: Option<&Path>) -> (bool, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polyroll-site"));
    command.arg("--out").arg(out);
    if let Some(report) = report {
        command.arg("--report").arg(report);
    }
    let output = command.output().unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    (output.status.success(), messages)
}

#[test]
fn the_command_builds_every_page_with_nothing_verified() {
    let site = tempdir().unwrap();
    let (succeeded, messages) = run(site.path(), None);
    assert!(succeeded, "{messages}");

    let front = page(&site, "index.html");
    for module in SOURCES.modules.iter().filter(|module| !module.internal) {
        let name = &module.name;
        assert_has(&front, &[&format!(r#"data-copy="{name}""#)]);
        assert_eq!(status(&site, name), "not verified");
        let has_task = module.source.contains(" Use it to ");
        assert!(has_task, "{name} needs a paragraph `Use it to TASK: COST.`");
        let headings = ["operations", "cost", "collision-bound", "source"];
        let html = page(&site, &format!("modules/{name}.html"));
        for id in headings {
            assert!(html.contains(&format!(r#"id="{id}""#)), "{name}: no {id}");
        }
    }
    let warning = "near or over the size limit of";
    assert_has(&page(&site, "modules/rope.html"), &[warning, "codeforces"]);
    assert!(!page(&site, "modules/lcp.html").contains(warning));
    for (module, item) in [
        ("rolling_hash", "struct.Slice.html#method.digest"),
        ("fixed", "struct.PlainHash.html#method.get"),
        ("deque", "struct.View.html#method.lcp"),
        ("rope", "struct.View.html#method.lcp"),
        ("digest", "type.DigestMap.html"),
    ] {
        assert_has(&page(&site, &format!("modules/{module}.html")), &[item]);
    }
    assert_has(&page(&site, "guide.html"), &["<mfrac>", "window-widget"]);
    assert_has(&page(&site, "performance.html"), &["card chart"]);

    let checkout = SOURCES.checkout.canonicalize().unwrap();
    let local_path = format!("{}/library", checkout.display());
    for entry in WalkDir::new(site.path()) {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap_or_default();
        assert!(!text.contains(&local_path) && !text.contains("data-piece"));
        assert!(!text.contains(env!("CARGO_MANIFEST_DIR")));
    }
}

#[test]
fn a_bad_report_is_named_and_nothing_is_written() {
    let folder = tempdir().unwrap();
    let (out, report) = (folder.path().join("out"), folder.path().join("r.json"));
    for (content, cause) in [
        (r#"{"version": 1, "results": ["#, "line 1"),
        (r#"{"version": 2, "results": {}}"#, "version 2"),
    ] {
        fs::write(&report, content).unwrap();
        let (succeeded, messages) = run(&out, Some(&report));
        assert!(!succeeded && !out.exists());
        assert_has(&messages, &["r.json", cause, "polyroll-verify --json"]);
    }
}

#[test]
fn a_module_shows_the_results_of_the_bundles_that_contain_it() {
    let mut sources = SOURCES.clone();
    let mut results = Vec::new();
    for solution in &sources.solutions {
        let mut result = common::accepted(solution);
        match solution.name.as_str() {
            "suffixarray.rs" => result["bundle"]["sha256"] = json!("0".repeat(64)),
            "unrooted_trees.rs" => result["cases"][0]["verdict"] = json!("WA"),
            "pattern_search.rs" => result["data"] = json!("local"),
            "grid_search.rs" => result["cases"] = json!([]),
            "stable_chunks.rs" => result["collisions"] = json!(true),
            "anagram_queries.rs" => result["bundle"] = json!(null),
            _ => {}
        }
        results.push(result);
    }
    sources.report = common::report(results);
    let (site, warnings) = built(&sources);

    for (module, expected) in [
        ("palindrome", "✓ official"),
        ("dynamic", "✓ generated"),
        ("suffix_array", "out of date"),
        ("multiset", "out of date"),
        ("tree", "✗ failing"),
        ("search", "not verified"),
        ("grid", "not verified"),
        ("chunk", "not verified"),
    ] {
        assert_eq!(status(&site, module), expected, "{module}");
    }
    assert_has(&warnings[0], &["out of date", "suffixarray.rs"]);
    assert_has(&warnings[1], &["left out", "pattern_search.rs"]);

    let palindrome = page(&site, "modules/palindrome.html");
    let problem = "https://judge.yosupo.jp/problem/enumerate_palindromes";
    assert_has(&palindrome, &[problem, "12 ms", "3.0 MiB"]);
    assert!(!palindrome.contains("zalgorithm.rs"));

    let digest = page(&site, "modules/digest.html");
    let badge = |data| format!(r#"<span class="badge">{data}"#);
    let last_official = digest.rfind(&badge("official")).unwrap();
    assert!(last_official < digest.find(&badge("generated")).unwrap());
}

#[test]
fn awkward_text_stays_text() {
    let mut sources = with_page("# Extra\n\n```text\n{{#include ../Cargo.toml}}\n```\n");
    common::add_awkward_docs(&mut sources);
    sources.report = common::report(sources.solutions.iter().map(common::accepted));
    let (site, _) = built(&sources);
    let lcp = page(&site, "modules/lcp.html");
    assert!(!lcp.contains("<b id"));
    let escaped = "&lt;/script&gt;&lt;b id=leak&gt;bold&lt;/b&gt; &amp;amp; {{#include ../../Cargo";
    let (docs, results) = lcp.split_once(r#"id="verification""#).unwrap();
    assert_eq!(docs.matches(escaped).count(), 2);
    assert_has(results, &[&format!("<td>{escaped}")]);
    assert_has(&page(&site, "extra.html"), &["{{#include ../Cargo.toml}}"]);
}

#[test]
fn links_written_for_the_repository_work_on_the_site() {
    let (site, _) = built(&with_page(
        "# Extra\n\n[a](../README.md) [b](./guide.md#the-polynomial) [c](../library/src/support/plain_hash.rs#L3)\n\
         [d][z] [e][z] ([*licence*](../LICENSE)) $a_1 * b_2 * c$ `$x$`\n\n\
         [z]: ../verify/solutions/zalgorithm.rs\n",
    ));
    let expected = [
        r#"<a href="index.html">a</a>"#,
        r#"<a href="guide.html#the-polynomial">b</a>"#,
        r#"<a href="modules/fixed.html">c</a>"#,
        r#"<a href="solutions/zalgorithm.html">e</a>"#,
        "(<em>licence</em>)",
        r#"<msub><mi class="letter">b</mi><mn>2</mn></msub>"#,
        "<code>$x$</code>",
    ];
    assert_has(&page(&site, "extra.html"), &expected);
}

#[test]
fn a_fault_in_the_manual_stops_the_build() {
    for (fault, expected) in [
        ("[a](gone.md)", "docs/extra.md, line 3: the link to gone.md"),
        ("[a](guide.md#gone)", "extra.html: guide.html#gone"),
        ("![a](https://example.org/a.png)", "extra.html: https://"),
        (r"$\gone{1}$", "docs/extra.md, line 3: cannot render"),
        ("<!-- widget: gone -->", "there is no widget `gone`"),
    ] {
        let out = tempdir().unwrap();
        let error = build(&with_page(&format!("# Extra\n\n{fault}\n")), out.path());
        assert_has(&format!("{:#}", error.unwrap_err()), &[expected]);
        assert_eq!(fs::read_dir(out.path()).unwrap().count(), 0);
    }
}
