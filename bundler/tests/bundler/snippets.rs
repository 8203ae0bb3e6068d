//! `snippet`, `snippets` and `list`.

use polyroll_bundle::{Edition, SNIPPET_FOOTER, SNIPPET_HEADER, modules, snippet};

use crate::support::*;

const PROMISED: &[&str] = &[
    "mersenne61",
    "double_mod",
    "lcp",
    "compare",
    "mersenne61x2",
    "fixed",
    "digest",
    "rolling_hash",
    "window",
    "deque",
    "search",
    "palindrome",
    "repeats",
    "suffix_array",
    "dynamic",
    "rope",
    "grid",
    "multiset",
    "tree",
    "winnow",
    "chunk",
];

#[test]
fn each_snippet_compiles_alone_without_warnings() {
    for (module, edition) in modules()
        .iter()
        .zip([Edition::E2021, Edition::E2024].into_iter().cycle())
    {
        let text = snippet(&[&module.name]).unwrap();
        assert_lacks(&text, &["#[test]", "///", "//!"]);
        type_check(
            &format!("fn main() {{}} // {}\n{text}", module.name),
            edition,
            &["-Dwarnings"],
        );
    }
}

#[test]
fn several_modules_make_one_block_that_serves_a_solution() {
    let text = snippet(&["compare", "lcp", "digest", "double_mod", "fixed", "lcp"]).unwrap();
    assert_eq!(text.matches("mod lcp {").count(), 1);
    let solution = std::fs::read_to_string(fixture("design_example.rs")).unwrap();
    assert_eq!(
        run_text(&(solution + &text), Edition::E2024, ""),
        "passed\n"
    );
}

#[test]
fn one_name_is_enough_for_its_use() {
    let uses = [
        ("lcp", "s.slice(..).lcp(s.slice(2..))"),
        ("compare", "2 * u8::from(s.slice(2..) < s.slice(..))"),
        ("rolling_hash", "s.get(..2).len()"),
    ];
    for (name, expression) in uses {
        let solution = format!(
            "use polyroll::RollingHash;\nfn main() {{ let s = RollingHash::new(\"abab\"); print!(\"{{}}\", {expression}); }}\n"
        );
        assert_eq!(
            run_text(&(solution + &snippet(&[name]).unwrap()), Edition::E2021, ""),
            "2"
        );
    }
}

#[test]
fn a_snippet_is_its_parts_in_order() {
    let names: Vec<_> = modules().iter().rev().map(|module| &module.name).collect();
    let parts: String = modules()
        .iter()
        .map(|module| module.part.as_str())
        .collect();
    let text = snippet(&names).unwrap();
    assert_eq!(text, format!("{SNIPPET_HEADER}{parts}{SNIPPET_FOOTER}"));
    type_check(
        &format!("fn main() {{}}\n{text}"),
        Edition::E2021,
        &["-Dwarnings"],
    );
}

#[test]
fn list_has_a_line_for_each_module() {
    let list = stdout(&succeed(&mut Scratch::new(&[]).command(&["list"])));
    for name in PROMISED {
        let line = list
            .lines()
            .find(|line| line.split(' ').next() == Some(name));
        assert!(
            line.is_some_and(|line| line.split_whitespace().count() > 3),
            "{name} in:\n{list}"
        );
    }
}

#[test]
fn an_editor_file_expands_to_the_snippet() {
    let file = |format| {
        stdout(&succeed(
            &mut Scratch::new(&[]).command(&["snippets", "--format", format]),
        ))
    };
    let unescape = |text: &str| {
        let mut characters = text.chars();
        let plain = std::iter::from_fn(|| match characters.next()? {
            '\\' => characters.next(),
            '$' => panic!("a `$` would become a placeholder"),
            other => Some(other),
        });
        plain.collect::<String>()
    };
    let expected = snippet(&["lcp"]).unwrap();
    assert_has(&expected, &["$"]);

    let vscode: serde_json::Value = serde_json::from_str(&file("vscode")).unwrap();
    let lines = vscode["polyroll_lcp"]["body"].as_array().unwrap().iter();
    assert_eq!(
        lines
            .map(|line| unescape(line.as_str().unwrap()) + "\n")
            .collect::<String>(),
        expected
    );

    let ultisnips = file("ultisnips");
    let entry = ultisnips
        .split_once("snippet polyroll_lcp ")
        .unwrap()
        .1
        .split_once('\n')
        .unwrap()
        .1;
    assert_eq!(
        unescape(entry.split_once("endsnippet").unwrap().0),
        expected
    );
}

#[test]
fn a_snippet_near_a_judges_limit_points_to_the_bundler() {
    let size = snippet(&["lcp"]).unwrap().len();
    let said = |limit: usize| {
        let settings = format!("judges.small.source-limit = {limit}");
        let dir = Scratch::new(&[("polyroll.toml", &settings)]);
        let output = succeed(&mut dir.command(&["snippet", "lcp"]));
        assert_eq!(output.stdout.len(), size);
        stderr(&output)
    };
    assert_eq!(said(size * 3 / 2), "");
    let warning = said(size * 5 / 4);
    assert_has(&warning, &["warning: ", "small", "polyroll-bundle FILE"]);
    assert_lacks(&warning, &["codeforces"]);
}
