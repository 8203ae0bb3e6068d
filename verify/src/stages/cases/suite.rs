//! What every source of cases is read into.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::{generated, received};
use crate::cache::{self, Cache, Shelf};
use crate::files::{self, HashedFile};
use crate::report::Data;
use crate::rules::{Rules, Tool};

/// Cases, with what their source says about judging them.
#[derive(Clone, Default)]
pub(crate) struct Suite {
    pub data: Data,
    pub collisions: bool,
    pub cases: Vec<Arc<Case>>,
    /// The rules for the cases that have none of their own.
    pub rules: Rules,
    /// A message, if the problem's checker is there only as a source file that was not compiled.
    pub unusable_checker: Option<String>,
    /// Whether the solution talks with an interactor, so that its output cannot be compared.
    pub is_interactive: bool,
    pub interactor: Option<Tool>,
    /// Whether an output that differs from the answer may be right too.
    pub has_many_answers: bool,
    /// The root of the Kattis package that the cases are in.
    pub kattis_package: Option<PathBuf>,
    /// The file that the solution reads in place of standard input.
    pub input_file: Option<String>,
    /// The file that the solution writes in place of standard output.
    pub output_file: Option<String>,
    /// The problem's page, from which the judge follows.
    pub url: Option<String>,
    /// The judge, if the source names one.
    pub judge: Option<String>,
    /// What `--cases` takes to get this suite.
    pub source: Option<PathBuf>,
    /// The files that were read beside the cases' own, such as a `problem.yaml`.
    pub descriptions: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

pub(crate) struct Case {
    pub name: String,
    /// The case's own rules, which outrank the suite's.
    pub rules: Rules,
    content: Content,
}

pub(super) enum Content {
    Stored {
        input: HashedFile,
        answer: Option<HashedFile>,
    },
    Generated(generated::Lazy),
}

/// A case whose files are clean and on disk.
pub(crate) struct ReadyCase {
    pub name: String,
    pub input: PathBuf,
    pub answer: Option<PathBuf>,
    /// Where a person finds the input after the run.
    pub origin: PathBuf,
}

impl Suite {
    pub fn new(data: Data, cases: impl IntoIterator<Item = Case>) -> Self {
        Self {
            data,
            cases: cases.into_iter().map(Arc::new).collect(),
            ..Self::default()
        }
    }

    /// These cases, under the limits and rules of `problem`.
    pub fn judged_as(self, problem: &Self) -> Self {
        Self {
            data: self.data,
            collisions: self.collisions,
            cases: self.cases,
            source: self.source,
            warnings: [self.warnings, problem.warnings.clone()].concat(),
            ..problem.clone()
        }
    }

    /// Adds the cases of `other` whose files differ from those of every case here. Their names
    /// start with that of their folder. `other` must not have been cloned.
    pub fn add_new_cases(&mut self, other: Self) {
        let folder = files::name(&other.source.unwrap_or_default());
        for case in other.cases.into_iter().filter_map(Arc::into_inner) {
            let is_same = |known: &Arc<Case>| known.identity()[1..] == case.identity()[1..];
            if !self.cases.iter().any(is_same) {
                let name = format!("{folder}/{}", case.name);
                self.cases.push(Arc::new(Case { name, ..case }));
            }
        }
        self.warnings.extend(other.warnings);
    }

    /// The `problem.toml` in which the user can say how these cases are judged.
    pub fn settings_file(&self) -> Option<&Path> {
        let mut paths = self.descriptions.iter().map(PathBuf::as_path);
        paths.find(|path| path.ends_with(received::DESCRIPTION))
    }
}

impl Case {
    pub(super) fn new(name: String, content: Content) -> Self {
        Self {
            name,
            rules: Rules::default(),
            content,
        }
    }

    /// With no answer, the case is run but not judged.
    pub fn stored(name: String, input: &Path, answer: Option<&Path>) -> Result<Self> {
        let read = |path| HashedFile::read(&files::absolute(path));
        let (input, answer) = (read(input)?, answer.map(read).transpose()?);
        Ok(Self::new(name, Content::Stored { input, answer }))
    }

    /// A case whose texts are inside another file.
    pub(super) fn inline(
        name: String,
        input: &str,
        answer: Option<&str>,
        cache: &Cache,
    ) -> Result<Self> {
        let folder = cache.entry(Shelf::Cases, &cache::key(&(input, answer)))?;
        let save = |file: &str, text: &str| {
            let path = folder.join(file);
            // Writing it again would look like an edit to a run that is using it.
            if fs::read(&path).ok().as_deref() != Some(text.as_bytes()) {
                files::write_atomically(&path, text)?;
            }
            anyhow::Ok(path)
        };
        let answer = answer.map(|text| save("case.out", text)).transpose()?;
        Self::stored(name, &save("case.in", input)?, answer.as_deref())
    }

    /// Changes whenever the case's name or files do. A generated case need not exist yet.
    pub fn identity(&self) -> [&str; 3] {
        match &self.content {
            Content::Stored { input, answer } => {
                let answer = answer.as_ref().map_or("none", |answer| &answer.sha256);
                [&self.name, &input.sha256, answer]
            }
            Content::Generated(case) => [&self.name, "generated", &case.key],
        }
    }

    /// The user's files that the case is read from.
    pub fn sources(&self) -> Vec<&HashedFile> {
        match &self.content {
            Content::Stored { input, answer } => [input].into_iter().chain(answer).collect(),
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
            files::write_clean(&file.path, &copy, "\n").map(|()| copy)
        };
        let (origin, input, answer) = match &self.content {
            Content::Stored { input, answer } => {
                let answer = answer.as_ref().map(|file| clean(file, "answer"));
                (&input.path, clean(input, "input")?, answer.transpose()?)
            }
            Content::Generated(case) => {
                let [input, answer] = case.files(cache)?;
                (&input.clone(), input, Some(answer))
            }
        };
        Ok(ReadyCase {
            name: self.name.clone(),
            input,
            answer,
            origin: origin.clone(),
        })
    }
}
