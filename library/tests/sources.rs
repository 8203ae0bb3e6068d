//! The bundler knows the library only through `__SOURCES`, so that list must be whole.
#![cfg(feature = "__source-text")]

use std::{collections::BTreeSet, fs};

#[test]
fn every_source_file_is_listed() {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap();
    let on_disk: BTreeSet<String> = files
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .collect();
    let listed = polyroll::__SOURCES.iter().map(|(name, _)| name.to_string());
    assert_eq!(on_disk, listed.collect());
}
