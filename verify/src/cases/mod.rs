//! Gets cases: from a Library Checker checkout, from a user's folder, or by generating them.

mod compete;
pub(crate) mod generated;
pub(crate) mod local;
pub(crate) mod official;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;

use crate::cache::Cache;
use crate::files::{self, HashedFile};
use crate::judge::{Checker, ReadyCase};
use crate::report::Data;

/// Cases, with what their source says about judging them.
#[derive(Clone)]
pub(crate) struct CaseSet {
    pub data: Data,
    pub collisions: bool,
    pub cases: Vec<Arc<Case>>,
    pub time_limit: Option<Duration>,
    pub checker: Option<Checker>,
    /// Says that the source has a checker which cannot be run.
    pub unusable_checker: Option<String>,
}

pub(crate) struct Case {
    pub name: String,
    content: Content,
}

enum Content {
    Stored {
        input: HashedFile,
        answer: HashedFile,
    },
    Generated(generated::Lazy),
}

impl CaseSet {
    fn new(data: Data, cases: impl IntoIterator<Item = Case>) -> Self {
        Self {
            data,
            collisions: false,
            cases: cases.into_iter().map(Arc::new).collect(),
            time_limit: None,
            checker: None,
            unusable_checker: None,
        }
    }
}

impl Case {
    pub fn stored(name: String, input: &Path, answer: &Path) -> Result<Self> {
        let read = |path| HashedFile::read(&files::absolute(path));
        let (input, answer) = (read(input)?, read(answer)?);
        let content = Content::Stored { input, answer };
        Ok(Self { name, content })
    }

    /// Changes whenever the case does. A generated case need not exist yet.
    pub fn identity(&self) -> [&str; 3] {
        match &self.content {
            Content::Stored { input, answer } => [&self.name, &input.sha256, &answer.sha256],
            Content::Generated(case) => [&self.name, "generated", &case.key],
        }
    }

    /// The user's files that the case is read from.
    pub fn sources(&self) -> Vec<&HashedFile> {
        match &self.content {
            Content::Stored { input, answer } => vec![input, answer],
            Content::Generated(_) => Vec::new(),
        }
    }

    /// Puts the files on disk as a judge would have them. Clean copies go into `scratch`.
    pub fn prepare(&self, cache: &Cache, scratch: &Path) -> Result<ReadyCase> {
        let clean = |file: &HashedFile, name| -> Result<PathBuf> {
            if file.is_clean {
                return Ok(file.path.clone());
            }
            let copy = scratch.join(name);
            files::write_clean(&file.path, &copy)?;
            Ok(copy)
        };
        let (origin, input, answer) = match &self.content {
            Content::Stored { input, answer } => (
                input.path.clone(),
                clean(input, "input")?,
                clean(answer, "answer")?,
            ),
            Content::Generated(case) => {
                let [input, answer] = case.files(cache)?;
                (input.clone(), input, answer)
            }
        };
        Ok(ReadyCase {
            name: self.name.clone(),
            input,
            answer,
            origin,
        })
    }
}
