//! The command line: arguments in, text and an exit status out.

mod args;
mod editors;
mod output;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use crate::judge::crates::{dependency_lines, is_plain_word};
use crate::snippet::{advertised_modules, snippet};
use crate::{Error, Input, Judge, Judges, Options, bundle, internal, pipeline};
use anyhow::{Context, Result};
use args::{Arguments, Command, Destination};
use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, Parser};

/// Runs `polyroll-bundle` with the arguments of this process.
pub fn main() -> ExitCode {
    let Err(error) = run(Arguments::parse()) else {
        return ExitCode::SUCCESS;
    };
    tell("error", &format!("{error:#}"));
    match error.downcast_ref() {
        Some(Error::Usage(_)) => ExitCode::from(2),
        _ => ExitCode::FAILURE,
    }
}

/// Unlike `eprintln!`, this does not panic on a closed pipe.
fn tell(level: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{level}: {message}");
}

fn run(arguments: Arguments) -> Result<()> {
    let (text, destination) = match arguments.command {
        None => return bundle_solution(arguments),
        Some(Command::Snippet {
            modules,
            destination,
        }) => {
            let text = snippet(&modules)?;
            let judges = Judges::load().unwrap_or_else(|_| Judges::builtin());
            if let Some(warning) = internal::snippet_warning(text.len(), &judges) {
                let help = "`polyroll-bundle FILE` keeps only what your solution calls";
                tell("warning", &format!("{warning}; {help}"));
            }
            (text, destination)
        }
        Some(Command::Snippets {
            format,
            destination,
        }) => (editors::snippet_file(format)?, destination),
        Some(Command::List) => (module_list(), Destination::default()),
        Some(Command::Judges { judge }) => {
            let judges = Judges::load()?;
            let text = match judge {
                Some(name) => crate_list(judges.get(&name)?),
                None => judge_list(&judges),
            };
            (text, Destination::default())
        }
        Some(Command::Completions { shell }) => (completions(shell), Destination::default()),
    };
    deliver(&text, &destination, &[])
}

fn bundle_solution(arguments: Arguments) -> Result<()> {
    let here = || std::env::current_dir().context("cannot read the working directory");
    let input = match (arguments.bin, arguments.example) {
        (Some(name), _) => Input::Bin { name, dir: here()? },
        (_, Some(name)) => Input::Example { name, dir: here()? },
        _ => Input::File(arguments.file.unwrap_or_default()),
    };
    let options = Options {
        judge: Judges::load()?.choose(arguments.judge.as_deref())?,
        edition: arguments.edition,
        minify: arguments.minify,
        check: !arguments.no_check,
        features: arguments.features,
        no_default_features: arguments.no_default_features,
        progress: Some(|step| tell("note", step)),
        ..Options::default()
    };
    let mut bundle = bundle(&input, &options)?;
    if !options.check {
        bundle.warnings.extend(pipeline::newer_rust(&bundle, None));
    }
    if let Some(note) = internal::edition_note(&bundle) {
        tell("note", &note);
    }
    for warning in &bundle.warnings {
        tell("warning", warning);
    }
    deliver(&bundle.text, &arguments.destination, &bundle.inputs)
}

fn deliver(text: &str, destination: &Destination, inputs: &[PathBuf]) -> Result<()> {
    match &destination.output {
        Some(path) if path.as_os_str() != "-" => output::write_file(path, text, inputs)?,
        _ => output::print(text)?,
    }
    if destination.copy {
        tell("note", &internal::copy(text).map_err(anyhow::Error::msg)?);
    }
    Ok(())
}

fn module_list() -> String {
    let widths = advertised_modules().map(|module| module.name.len());
    let width = widths.max().unwrap_or(0);
    advertised_modules()
        .map(|module| format!("{:width$}  {}\n", module.name, module.summary))
        .collect()
}

fn judge_list(judges: &Judges) -> String {
    let row = |judge: &Judge| {
        let name = judge.name.clone() + if judge.second_hand { " *" } else { "" };
        let limit = judge.source_limit.map(|bytes| format!("{bytes} bytes"));
        let limit = limit.as_deref().unwrap_or("no known limit");
        let others = judge.other_editions.iter();
        let others: String = others
            .map(|other| format!("; also edition {other}"))
            .collect();
        format!(
            "{name:18} rustc {:6} edition {}  {limit}{others}\n",
            judge.rustc.as_deref().unwrap_or("?"),
            judge.edition
        )
    };
    judges.iter().map(row).collect::<String>() + "* from third-party copies, not from the judge\n"
}

fn crate_list(judge: &Judge) -> String {
    let source = if judge.second_hand {
        ", from third-party copies"
    } else {
        ""
    };
    let lines = dependency_lines(&judge.crates);
    format!(
        "# {} crates on {}{source}\n{lines}",
        lines.lines().count(),
        judge.name
    )
}

fn completions(shell: clap_complete::Shell) -> String {
    let judges = Judges::load().unwrap_or_else(|_| Judges::builtin());
    // Names from a settings file go into a shell script only if they are plain words.
    let mut names: Vec<_> = judges.iter().map(|judge| judge.name.clone()).collect();
    names.retain(|name| is_plain_word(name));
    names.push("none".to_owned());
    let modules =
        PossibleValuesParser::new(advertised_modules().map(|module| module.name.as_str()));
    let mut command = Arguments::command()
        .mut_arg("judge", |judge| {
            judge.value_parser(PossibleValuesParser::new(names))
        })
        .mut_arg("edition", |edition| {
            edition.value_parser(["2015", "2018", "2021", "2024"])
        })
        .mut_subcommand("snippet", |snippet| {
            snippet.mut_arg("modules", |argument| argument.value_parser(modules))
        });
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "polyroll-bundle", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
