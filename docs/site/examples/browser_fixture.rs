//! Prepares a folder for the browser test: `site/`, with awkward text and a made-up report added,
//! and `expected.json`, with the values that the library and the bundler give.

#[path = "../tests/common/mod.rs"]
mod common;

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};
use polyroll::{Fixed, PlainHash, PowerOrder, RollingHash, Scheme, Wrapping};
use polyroll_site::Sources;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

const SEVERAL: [&str; 4] = ["tree", "palindrome", "suffix_array", "double_mod"];

fn main() -> Result<()> {
    let folder = env::args_os()
        .nth(1)
        .context("usage: browser_fixture DIR")?;
    let folder = PathBuf::from(folder);
    let mut sources = Sources::load(None)?;
    common::add_awkward_docs(&mut sources);
    sources.report = common::report(sources.solutions.iter().map(common::accepted));
    polyroll_site::build(&sources, &folder.join("site"))?;

    let mut snippets = json!({});
    for module in sources.modules.iter().filter(|module| !module.internal) {
        snippets[&module.name] = polyroll_bundle::snippet(&[&module.name])?.into();
    }
    let expected = json!({
        "awkward": common::AWKWARD,
        "snippets": snippets,
        "several": {"names": SEVERAL, "snippet": polyroll_bundle::snippet(&SEVERAL)?},
        "slides": slides(),
        "crateDocs": sources.crate_root,
    });
    Ok(fs::write(
        folder.join("expected.json"),
        expected.to_string(),
    )?)
}

/// Numbers are strings, since JavaScript would round them.
fn slide(text: &str, width: usize, key: (u64, u128), hash: impl Fn(usize) -> u64) -> Value {
    let hashes: Vec<_> = (0..=text.len() - width)
        .map(|i| hash(i).to_string())
        .collect();
    let (base, modulus) = (key.0.to_string(), key.1.to_string());
    json!({"text": text, "width": width, "base": base, "modulus": modulus, "hashes": hashes})
}

fn under(scheme: impl Scheme<Value = u64>, key: (u64, u128)) -> Value {
    let text = "rolling häshes röll 🎲 on and on";
    let table = RollingHash::with_scheme(text, scheme);
    slide(text, 14, key, |i| table.get(i..i + 14).value())
}

fn slides() -> Vec<Value> {
    let mut slides = vec![
        under(Fixed::<31, 1_000_000_007>, (31, 1_000_000_007)),
        under(Wrapping::<131>, (131, 1 << 64)),
    ];
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..300 {
        let letters = 0..rng.random_range(1..30);
        let text: String = letters
            .map(|_| ['a', 'b', 'é'][rng.random_range(0..3)])
            .collect();
        let width = rng.random_range(1..=text.len());
        let mut any_size = || rng.random::<u64>() >> rng.random_range(0..64);
        let (base, modulus) = (any_size(), any_size().max(1));
        let table = PlainHash::new(&text, base, modulus, PowerOrder::Falling);
        let hash = |i| table.get(i..i + width);
        slides.push(slide(&text, width, (base, modulus.into()), hash));
    }
    slides
}
