//! The list of source files, through which a token is traced to its path.

use std::path::{Path, PathBuf};

use crate::Error;
use crate::syntax::Token;

/// The files that have been read. A token's `file` is an index into this list.
#[derive(Default)]
pub struct Files {
    pub paths: Vec<PathBuf>,
    pub bytes: usize,
}

impl Files {
    pub fn path(&self, token: &Token) -> &Path {
        &self.paths[token.file as usize]
    }

    /// `file:line`.
    pub fn place(&self, token: &Token) -> String {
        format!("{}:{}", self.path(token).display(), token.line)
    }

    pub fn error(&self, token: &Token, cause: impl std::fmt::Display) -> Error {
        Error::Source(format!("{}: {cause}", self.place(token)))
    }

    /// The path `relative`, taken from the folder of the file that `token` is in.
    pub fn beside(&self, token: &Token, relative: impl AsRef<Path>) -> PathBuf {
        self.path(token)
            .parent()
            .unwrap_or(Path::new(""))
            .join(relative)
    }
}
