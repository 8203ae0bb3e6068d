//! The bundler knows the library only through `__SOURCES`, so that list must be whole.
#![cfg(feature = "__source-text")]

use std::{collections::BTreeSet, fs, path::Path};

#[test]
fn every_source_file_is_listed() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut on_disk = BTreeSet::new();
    for folder in ["", "support/"] {
        for file in fs::read_dir(sources.join(folder)).unwrap() {
            on_disk.insert(format!(
                "{folder}{}",
                file.unwrap().file_name().to_string_lossy()
            ));
        }
    }
    on_disk.remove("support");
    let listed = polyroll::__SOURCES.iter().map(|(name, _)| name.to_string());
    assert_eq!(on_disk, listed.collect());
}
