//! The command that runs one case again, with the same key.

use std::env;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use polyroll_bundle::Input;

use crate::args::{RuleArgs, TargetArgs, VerifyArgs};
use crate::bundle::Bundle;
use crate::files;
use crate::plan::Task;
use crate::report::Data;
use crate::solution::{Solution, Source};

/// A command line. Its paths are absolute, so that it works from any folder.
pub(crate) struct Replay {
    words: Vec<String>,
    seed: Option<u64>,
}

impl Replay {
    pub fn new(solution: &Solution, rules: &RuleArgs, target: &TargetArgs) -> Self {
        let program = env::args_os().next().map(PathBuf::from).unwrap_or_default();
        let program = match program.components().count() {
            1 => program.display().to_string(),
            _ => absolute(&program),
        };
        let (words, seed) = (vec![program], None);
        let mut replay = Self { words, seed };
        match &solution.source {
            Source::Project(_) => replay.words.push(solution.stem()),
            Source::File(path) => replay.words.push(absolute(path)),
            Source::Target { input, .. } => {
                let is_example = matches!(input, Input::Example { .. });
                let flag = if is_example { "--example" } else { "--bin" };
                replay.flag(flag, Some(&solution.name));
            }
        }
        replay.flag("--judge", target.judge.as_ref());
        replay.flag("--edition", target.edition);
        let (time, memory) = (rules.time_limit, rules.memory_limit);
        replay.flag("--time-limit", time.map(|time| time.as_secs_f64()));
        replay.flag("--memory-limit", memory.map(|bytes| bytes >> 20));
        replay.flag("--checker", rules.checker.as_deref().map(absolute));
        replay.flag("--tolerance", rules.tolerance);
        let spacing = rules.compare.and_then(|how| how.to_possible_value());
        replay.flag("--compare", spacing.as_ref().map(|how| how.get_name()));
        replay.flag("--interactor", rules.interactor.as_deref().map(absolute));
        replay.flag("--input-file", rules.input_file.as_ref());
        replay.flag("--output-file", rules.output_file.as_ref());
        for list in &target.features {
            replay.flag("--features", Some(list));
        }
        let switches = [
            ("--no-default-features", target.no_default_features),
            ("--ignore-case", rules.ignore_case),
            ("--debug", target.debug),
        ];
        let given = switches.into_iter().filter(|&(_, is_given)| is_given);
        replay.words.extend(given.map(|(name, _)| name.to_owned()));
        replay
    }

    pub fn of_task(task: &Task, args: &VerifyArgs) -> Self {
        let mut replay = Self::new(task.solution, &args.rules, &args.target);
        // `--cases` would leave out the case that a STANDALONE comment adds.
        let (suite, is_standalone) = (&task.suite, task.solution.directives.is_standalone);
        let found = suite.source.as_ref().filter(|_| !is_standalone);

        match (suite.data, args.cases.as_ref().or(found)) {
            (_, Some(folder)) => return replay.on_cases(folder),
            (Data::Local, None) => {}
            (_, None) if suite.collisions => replay.words.push("--collisions-only".into()),
            (Data::Generated, _) => replay.words.push("--generated".into()),
            _ => {
                let variable = env::var_os("POLYROLL_DATA").filter(|root| !root.is_empty());
                let data = args.data.clone().or(variable.map(PathBuf::from));
                replay.flag("--data", data.as_deref().map(absolute));
            }
        }
        replay
    }

    pub fn on_cases(mut self, folder: &Path) -> Self {
        self.flag("--cases", Some(absolute(folder)));
        self
    }

    /// Adds the hash key, if the bundle has the code that reads it.
    pub fn keyed(mut self, seed: u64, bundle: &Bundle) -> Self {
        self.seed = bundle.text().contains("POLYROLL_SEED").then_some(seed);
        self
    }

    /// The command for a POSIX shell, or on Windows for PowerShell.
    pub fn line(mut self, case: &str) -> String {
        self.flag("--case", Some(case));
        let words: Vec<String> = self.words.iter().map(|word| quoted(word)).collect();
        let words = words.join(" ");
        match (self.seed, cfg!(windows)) {
            (None, true) => format!("& {words}"),
            (None, false) => words,
            (Some(seed), true) => {
                format!("$env:POLYROLL_SEED='{seed}'; & {words}; $env:POLYROLL_SEED=$null")
            }
            (Some(seed), false) => format!("POLYROLL_SEED={seed} {words}"),
        }
    }

    fn flag(&mut self, name: &str, value: Option<impl ToString>) {
        match value.map(|value| value.to_string()) {
            Some(value) if value.starts_with('-') => self.words.push(format!("{name}={value}")),
            Some(value) => self.words.extend([name.to_owned(), value]),
            None => {}
        }
    }
}

fn absolute(path: &Path) -> String {
    files::absolute(path).display().to_string()
}

/// One word of a command that a message suggests.
pub(crate) fn quoted(word: &str) -> String {
    (if cfg!(windows) { powershell } else { posix })(word)
}

fn posix(word: &str) -> String {
    shlex::try_quote(word).map_or("'(a name with a NUL byte)'".into(), String::from)
}

/// PowerShell also ends a string at a typographic quote.
fn powershell(word: &str) -> String {
    let double = |text: String, mark| text.replace(mark, &format!("{mark}{mark}"));
    let marks = ['\'', '‘', '’', '‚', '‛'];
    format!("'{}'", marks.into_iter().fold(word.to_owned(), double))
}

#[cfg(test)]
mod tests {
    #[test]
    fn powershell_doubles_every_kind_of_quote() {
        assert_eq!(super::powershell("a'b’ $c"), "'a''b’’ $c'");
    }
}
