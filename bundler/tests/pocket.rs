//! The pocket snippets stay short enough to read.

use std::{fs, process::Command};

#[test]
fn a_pocket_snippet_has_at_most_90_lines_and_3000_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("snippet.rs");
    for name in ["pocket", "pocket_double_mod"] {
        let printed = polyroll_bundle::snippet(&[name]).unwrap();
        fs::write(&file, &printed).unwrap();
        let rustfmt = Command::new("rustfmt").arg(&file).status();
        assert!(rustfmt.expect("this test needs rustfmt").success());
        for text in [printed, fs::read_to_string(&file).unwrap()] {
            let (lines, bytes) = (text.lines().count(), text.len());
            assert!(lines <= 90 && bytes <= 3000, "{name}: {lines}, {bytes}");
        }
    }
}
