//! Turns the command line into work, and its outcome into an exit status.

pub(crate) mod args;
mod collide;
mod contest;
mod init;
mod receive;
mod stress;
mod verify;

use std::env;
use std::process::ExitCode;

use anyhow::Context;
use clap::Parser;

use crate::args::{Cli, Command};
use crate::display;
use crate::process::{interrupt, supervisor};

/// The whole of the `polyroll-verify` program, which starts copies of its own executable.
#[doc(hidden)]
pub fn main() -> ExitCode {
    if env::args_os()
        .nth(1)
        .is_some_and(|first| first == supervisor::ARGUMENT)
    {
        supervisor::main();
        return ExitCode::SUCCESS;
    }
    let cli = Cli::parse();
    // `contest` is not impatient: a second Ctrl-C must not end it before it restores the terminal.
    let catch_signals = |impatient| interrupt::catch(impatient).context("cannot catch Ctrl-C");
    let outcome = match &cli.command {
        None => catch_signals(true).and_then(|()| verify::run(&cli.verify)),
        Some(Command::Stress(args)) => catch_signals(true).and_then(|()| stress::run(args)),
        Some(Command::Collide(args)) => collide::run(args).map(|()| true),
        Some(Command::Init(args)) => init::run(args).map(|()| true),
        Some(Command::Contest(args)) => catch_signals(false)
            .and_then(|()| contest::run(args))
            .map(|()| true),
        Some(Command::Receive(args)) => receive::run(args).map(|()| true),
    };
    interrupt::resume();
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            display::error(&format!("{error:#}"));
            ExitCode::from(2)
        }
    }
}
