//! Turns the command line into work, and its outcome into an exit status.

use std::env;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use crate::cli::{Cli, CollideArgs, Command};
use crate::collide::{self, Polynomial};
use crate::process::{interrupt, supervisor};
use crate::{display, stress, verify};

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
    let catch_signals = || interrupt::catch(true).context("cannot catch Ctrl-C");
    let outcome = match &cli.command {
        None => catch_signals().and_then(|()| verify::verify(&cli.verify)),
        Some(Command::Stress(args)) => catch_signals().and_then(|()| stress::stress(args)),
        Some(Command::Collide(args)) => print_collision(args).map(|()| true),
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

fn print_collision(CollideArgs { bases, moduli }: &CollideArgs) -> Result<()> {
    ensure!(
        bases.len() == moduli.len(),
        "each --base needs its own --mod, but there are {} and {}",
        bases.len(),
        moduli.len()
    );
    let hash = |(&base, &modulus)| Polynomial { base, modulus };
    let hashes: Vec<Polynomial> = bases.iter().zip(moduli).map(hash).collect();
    display::say(&collide::collide(&hashes)?.join("\n"));
    Ok(())
}
