//! Compares an output with the answer.

mod tokens;
mod tolerance;

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result};

pub(crate) use tolerance::Tolerance;

use crate::files::cannot_read;

/// What may differ between a right output and the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Comparison {
    pub tolerance: Option<Tolerance>,
}

impl Comparison {
    /// Describes the first difference that counts, if there is one.
    pub fn first_difference(&self, actual: &Path, expected: &Path) -> Result<Option<String>> {
        let open = |path| {
            let file = File::open(path).with_context(|| cannot_read(path));
            file.map(|file| BufReader::with_capacity(1 << 16, file))
        };
        tokens::first_difference(open(actual)?, open(expected)?, self.tolerance)
            .with_context(|| format!("cannot compare with {}", expected.display()))
    }
}
