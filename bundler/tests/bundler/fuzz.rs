//! Truncated and token-shuffled fixtures give a bundle or an error, never a panic or a hang.
//!
//! `POLYROLL_FUZZ_SECONDS=600 cargo test -p polyroll-bundle fuzz` goes on for that long, and
//! `POLYROLL_FUZZ_SEED` sets the first seed, to replay a failure or to try other inputs.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use polyroll_bundle::{Edition, Input, bundle};
use rand::prelude::*;

use crate::support::*;

const QUICK_ROUNDS: u64 = 150;
const HANG: Duration = Duration::from_secs(60);
const EDITIONS: [Edition; 4] = [
    Edition::E2015,
    Edition::E2018,
    Edition::E2021,
    Edition::E2024,
];

/// Roughly Rust's tokens, each with the white space that follows it.
fn split(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let len = match first {
            '"' => text[1..].find('"').map_or(1, |end| end + 2),
            _ if is_word(first) => text.find(|c| !is_word(c)).unwrap_or(text.len()),
            _ if ["::", "=>", "->"].iter().any(|op| text.starts_with(op)) => 2,
            _ => first.len_utf8(),
        };
        let (token, rest) = text.split_at(text.len() - text[len..].trim_start().len());
        tokens.push(token);
        text = rest;
    }
    tokens
}

/// The brackets that `tokens` leave open, closed.
fn closers(tokens: &[&str]) -> Vec<&'static str> {
    let mut open = Vec::new();
    for token in tokens {
        match token.trim() {
            "(" => open.push(")"),
            "[" => open.push("]"),
            "{" => open.push("}"),
            ")" | "]" | "}" => _ = open.pop(),
            _ => {}
        }
    }
    open.reverse();
    open
}

/// Most changes are small and keep the brackets paired, so that they get past the lexer.
fn damage(text: &str, rng: &mut StdRng) -> String {
    let mut tokens = split(text);
    let mut places: Vec<_> = (0..tokens.len()).collect();
    if rng.random_ratio(9, 10) {
        places.retain(|&place| !tokens[place].starts_with(['(', ')', '[', ']', '{', '}']));
    }
    if places.is_empty() {
        return String::new();
    }
    let first = rng.random_range(0..places.len());
    let near = &places[first..places.len().min(first + rng.random_range(1..6))];
    match rng.random_range(0..8) {
        0 => return text.chars().take(rng.random_range(0..text.len())).collect(),
        1 => {
            tokens.truncate(near[0]);
            tokens.extend(closers(&tokens));
        }
        2 | 3 => near.iter().for_each(|&place| tokens[place] = ""),
        4 | 5 => tokens.swap(near[0], *places.choose(rng).unwrap()),
        _ => (near.iter()).for_each(|&place| tokens.swap(place, *near.choose(rng).unwrap())),
    }
    tokens.concat()
}

fn sources(dir: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(dir)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push(path);
        }
    }
    found.sort();
    found
}

fn read(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()
}

/// Why bundling gave no answer, if it did not.
fn fault(input: Input, rng: &mut StdRng) -> Option<&'static str> {
    let mut options = unchecked();
    (options.minify, options.edition) = (rng.random(), EDITIONS.choose(rng).copied());
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(bundle(&input, &options).is_ok()));
    receiver.recv_timeout(HANG).err().map(|error| match error {
        RecvTimeoutError::Timeout => "a hang",
        RecvTimeoutError::Disconnected => "a panic",
    })
}

/// Damages a file as a solution of its own or, for an odd seed, as a part of `project`.
fn round(seed: u64, alone: &[PathBuf], project: &Scratch) -> Option<String> {
    let rng = &mut StdRng::seed_from_u64(seed);
    let parts = sources(&project.path(""));
    let mut files = if seed % 2 == 1 { &parts } else { alone }.to_vec();
    files.retain(|path| fs::metadata(path).unwrap().len() > 0);
    let size = |path: &PathBuf| fs::metadata(path).unwrap().len();
    let path = files.choose_weighted(rng, size).unwrap();
    let (whole, text) = (fs::read(path).unwrap(), damage(&read(path), rng));
    let fault = if seed % 2 == 1 {
        let names = ["files", "editions", "unnamed", "macro_use", "clashes"];
        let (name, dir) = (names.choose(rng).unwrap().to_string(), project.path(""));
        fs::write(path, &text).unwrap();
        let fault = fault(Input::Bin { name, dir }, rng);
        fs::write(path, whole).unwrap();
        fault
    } else {
        let (name, text) = ("a.rs".into(), text.clone());
        fault(Input::Text { name, text }, rng)
    }?;
    Some(format!(
        "seed {seed}: {fault} on this copy of {}:\n{text}",
        path.display()
    ))
}

#[test]
fn damaged_fixtures_never_panic_or_hang() {
    let number = |name| {
        env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().expect(name))
    };
    let first = number("POLYROLL_FUZZ_SEED").unwrap_or(0);
    let end = Instant::now() + Duration::from_secs(number("POLYROLL_FUZZ_SECONDS").unwrap_or(0));
    let mut alone = ["loose", "awkward"]
        .map(|dir| sources(&fixture(dir)))
        .concat();
    alone.extend(
        ["input", "fastout", "runtime"].map(|name| fixture(&format!("published/{name}.rs"))),
    );
    let project = Scratch::of_fixture("awkward");
    let seeds = (first..).take_while(|seed| seed - first < QUICK_ROUNDS || Instant::now() < end);
    let rounds: Vec<_> = seeds.map(|seed| round(seed, &alone, &project)).collect();
    println!("{} rounds", rounds.len());
    let faults: Vec<_> = rounds.into_iter().flatten().collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}
