//! Minifying keeps the tokens, as an independent lexer reads them.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::support::*;

const WORDS: &[&str] = &[
    "a",
    "r",
    "b",
    "c",
    "br",
    "e5",
    "r#fn",
    "_",
    "é",
    "'a",
    "'static",
    "0",
    "1.",
    "1.5",
    "1e3",
    "0x1e",
    "1_u8",
    "2f32",
    "'x'",
    "'\\''",
    "'\"'",
    "' '",
    "b' '",
    "\"\"",
    "\"a  b\\\"\"",
    "\"// no\n  /* comment */\"",
    "r\"\\\"",
    "r#\" \"x\" \"#",
    "br\"a\"",
    "c\" \"",
];
const OPERATORS: &[&str] = &[
    "<<=", ">>=", "...", "..=", "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=",
    "*=", "/=", "%=", "^=", "&=", "|=", "<<", ">>", "..", "<-", "+", "-", "*", "/", "%", "^", "!",
    "&", "|", "=", "<", ">", "@", ".", ",", ";", ":", "#", "$", "?", "~",
];
const GAPS: &[&str] = &[
    " ",
    "\n",
    "\t\t",
    " /* a /* \" */ */ ",
    " // '\n",
    "\n\n\n    ",
];

/// The tokens as rustc joins them: `proc-macro2` gives an operator in pieces.
fn tokens(text: &str) -> Vec<String> {
    fn flatten(stream: TokenStream, all: &mut Vec<String>) {
        let mut is_joint = false;
        for tree in stream {
            let was_joint = std::mem::replace(
                &mut is_joint,
                matches!(&tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint),
            );
            match (&tree, all.last_mut()) {
                (TokenTree::Group(group), _) => {
                    all.push(format!("{:?}", group.delimiter()));
                    flatten(group.stream(), all);
                    all.push("end".to_owned());
                }
                (_, Some(last))
                    if was_joint
                        && (last == "'"
                            || OPERATORS.contains(&format!("{last}{tree}").as_str())) =>
                {
                    *last += &tree.to_string()
                }
                _ => all.push(tree.to_string()),
            }
        }
    }
    let mut all = Vec::new();
    flatten(
        text.parse()
            .unwrap_or_else(|_| panic!("cannot lex:\n{text}")),
        &mut all,
    );
    all
}

fn random_tokens(rng: &mut StdRng, depth: usize) -> String {
    let piece = |rng: &mut StdRng| match rng.random_range(0..21) {
        0 if depth > 0 => {
            let (open, close) = [('(', ')'), ('[', ']'), ('{', '}')].choose(rng).unwrap();
            format!("{open}{}{close}", random_tokens(rng, depth - 1))
        }
        ..=10 => WORDS.choose(rng).unwrap().to_string(),
        _ => OPERATORS.choose(rng).unwrap().to_string(),
    };
    (0..rng.random_range(0..40))
        .map(|_| piece(rng) + GAPS.choose(rng).unwrap())
        .collect()
}

#[test]
fn random_tokens_survive() {
    let dir = Scratch::new(&[("a.rs", "mod m;\nfn main() { m::text(); }")]);
    let mut minified = unchecked();
    minified.minify = true;
    for seed in 0..300 {
        let soup = random_tokens(&mut StdRng::seed_from_u64(seed), 2);
        let module = format!("pub fn text() -> &'static str {{ stringify!({soup}) }}");
        dir.write("m.rs", &module);
        let expected = tokens(&format!(
            "fn main() {{ m::text(); }} #[allow(warnings)] mod m {{ {module} }}"
        ));
        for options in [&unchecked(), &minified] {
            assert_eq!(
                tokens(&dir.bundle("a.rs", options).unwrap().text),
                expected,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn real_crates_keep_their_tokens_and_shrink() {
    let text = std::fs::read_to_string(fixture("loose/proconio_attributes.rs")).unwrap();
    let mut options = unchecked();
    let plain = bundle_text(&text, &options).unwrap().text;
    options.minify = true;
    let minified = bundle_text(&text, &options).unwrap().text;
    assert_eq!(tokens(&minified), tokens(&plain));
    assert!(minified.len() < plain.len() * 9 / 10);
}
