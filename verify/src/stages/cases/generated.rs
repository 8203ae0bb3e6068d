//! The project's own cases, made when first run and then kept in the cache.

use std::path::PathBuf;
use std::sync::Mutex;

use anyhow::Result;

use super::{Case, Content, Suite};
use crate::cache::{self, Cache, Shelf};
use crate::files;
use crate::problems::{self, Problem};
use crate::report::Data;

/// A generated case, whose files may not exist yet.
pub(super) struct Lazy {
    pub key: String,
    recipe: problems::Case,
    /// Whether this run has checked or made the files. The lock keeps two threads from doing so.
    ready: Mutex<bool>,
}

/// A problem's ordinary cases, or with `collisions` those aimed at hashes.
pub(crate) fn cases(problem: &'static Problem, collisions: bool) -> Suite {
    let cases = problem.cases(collisions).map(|recipe| {
        let (generator, name) = (problems::FINGERPRINT, recipe.name.clone());
        let content = Content::Generated(Lazy {
            key: cache::key(&(generator, problem.name, collisions, &name)),
            recipe,
            ready: Mutex::new(false),
        });
        Case::new(name, content)
    });
    Suite {
        collisions,
        ..Suite::new(Data::Generated, cases)
    }
}

impl Lazy {
    /// The input and the answer. Files that are missing or damaged are made again.
    pub fn files(&self, cache: &Cache) -> Result<[PathBuf; 2]> {
        let folder = cache.entry(Shelf::Cases, &self.key)?;
        let file = |extension| folder.join(format!("{}.{extension}", self.recipe.name));
        let [input, answer, sums] = ["in", "out", "sha256"].map(file);

        let mut ready = self.ready.lock().expect("no thread panics with the lock");
        if !*ready && !cache::is_intact(&[&input, &answer], &sums) {
            let made = self.recipe.generate();
            files::write_atomically(&input, &made[0])?;
            files::write_atomically(&answer, &made[1])?;
            files::write_atomically(&sums, made.map(files::sha256).concat())?;
        }
        *ready = true;
        Ok([input, answer])
    }
}
