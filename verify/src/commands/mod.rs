//! Turns the command line into work, and its outcome into an exit status.

pub(crate) mod args;
mod collide;
mod contest;
mod init;
mod receive;
mod stress;
mod verify;

use std::collections::HashSet;
use std::env;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;

use crate::args::{Cli, Command};
use crate::display;
use crate::process::{interrupt, supervisor};

/// The whole of the `polyroll-verify` program, which starts copies of its own executable.
#[doc(hidden)]
pub fn main() -> ExitCode {
    if env::args_os().nth(1) == Some(supervisor::ARGUMENT.into()) {
        supervisor::main();
        return ExitCode::SUCCESS;
    }
    let outcome = run(&Cli::parse());
    interrupt::resume();
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            report(error);
            ExitCode::from(2)
        }
    }
}

/// Returns whether everything was accepted.
fn run(cli: &Cli) -> Result<bool> {
    // With `impatient`, a second Ctrl-C ends the process at once, which would leave the terminal of
    // `contest` in raw mode.
    let catch = |impatient| interrupt::catch(impatient).context("cannot catch Ctrl-C");
    match &cli.command {
        None => return catch(true).and_then(|()| verify::run(&cli.verify)),
        Some(Command::Stress(args)) => return catch(true).and_then(|()| stress::run(args)),
        Some(Command::Contest(args)) => catch(false).and_then(|()| contest::run(args))?,
        Some(Command::Collide(args)) => collide::run(args)?,
        Some(Command::Init(args)) => init::run(args)?,
        Some(Command::Receive(args)) => receive::run(args)?,
    }
    Ok(true)
}

/// Prints an error with its causes.
fn report(error: anyhow::Error) {
    display::error(&format!("{error:#}"));
}

/// Prints each distinct warning.
fn warn_once(warnings: impl IntoIterator<Item = impl ToString>) {
    let mut seen = HashSet::new();
    let all = warnings.into_iter().map(|text| text.to_string());
    all.filter(|text| seen.insert(text.clone()))
        .for_each(|text| display::warn(&text));
}
