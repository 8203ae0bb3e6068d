//! The command line.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use polyroll_bundle::Edition;

use super::contest::ContestArgs;
use super::init::InitArgs;
use super::receive::ReceiveArgs;
use crate::compare::Spacing;
use crate::values::{integer, mebibytes, seconds, tolerance};

const AFTER_HELP: &str = "\
Environment:
  POLYROLL_DATA   stands in for --data
  POLYROLL_SEED   fixes the hash key, to replay a run
  POLYROLL_CACHE  the cache folder
  NO_COLOR        turns colour off

Exit status: 0 all accepted, 1 something was not, 2 it could not verify.";

/// Bundles Rust contest solutions, compiles each bundle as the judge would, and judges it.
#[derive(Debug, Parser)]
#[command(
    name = "polyroll-verify",
    version,
    args_conflicts_with_subcommands = true
)]
#[command(disable_help_subcommand = true, after_help = AFTER_HELP)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub verify: VerifyArgs,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Makes a Cargo project for a contest
    Init(InitArgs),
    /// Receives problems, and judges and copies whichever solution you save
    Contest(ContestArgs),
    /// Takes problems from the Competitive Companion browser extension
    Receive(ReceiveArgs),
    /// Runs a solution against a brute-force one on a generator's inputs
    Stress(Box<StressArgs>),
    /// Prints two different lower-case strings with the same polynomial hash
    Collide(CollideArgs),
}

#[derive(Clone, Debug, Default, Args)]
pub(crate) struct VerifyArgs {
    /// Your solution files, or problems that the project solves [default: all of those]
    #[arg(value_name = "PROBLEM | FILE")]
    pub targets: Vec<PathBuf>,
    /// Verify a binary of the Cargo project around the working directory
    #[arg(long, value_name = "NAME")]
    pub bin: Vec<String>,
    /// Verify an example of that project
    #[arg(long, value_name = "NAME")]
    pub example: Vec<String>,
    /// A prepared checkout of Library Checker's problems
    #[arg(long, value_name = "DIR", group = "source")]
    pub data: Option<PathBuf>,
    /// Your own cases: a folder, a zip, a .yml or a .prob [default: those found for FILE]
    #[arg(long, value_name = "DIR", group = "source")]
    pub cases: Option<PathBuf>,
    /// Use generated cases even if official data is present
    #[arg(long, group = "source")]
    pub generated: bool,
    /// Run only the prepared collisions
    #[arg(long, conflicts_with_all = ["cases", "data"])]
    pub collisions_only: bool,
    /// Run only the case of this name; may be repeated
    #[arg(long = "case", value_name = "NAME")]
    pub only_cases: Vec<String>,
    /// Judge again whenever the solution or a case is saved
    #[arg(long)]
    pub watch: bool,
    /// If all is accepted, put the bundle that was judged on the clipboard
    #[arg(long, conflicts_with = "only_cases")]
    pub copy: bool,
    /// Print every case's output and standard error
    #[arg(long)]
    pub show: bool,
    /// Write the results as JSON
    #[arg(long, value_name = "OUT")]
    pub json: Option<PathBuf>,
    /// How many programs run at once [default: one per core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Ignore the cache
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub rules: RuleArgs,
    #[command(flatten)]
    pub target: TargetArgs,
}

#[derive(Debug, Args)]
pub(crate) struct StressArgs {
    /// The solution under test
    #[arg(required_unless_present_any = ["bin", "example"], group = "solution")]
    pub file: Option<PathBuf>,
    /// Test a binary of the Cargo project around the working directory
    #[arg(long, value_name = "NAME", group = "solution")]
    pub bin: Option<String>,
    /// Test an example of that project
    #[arg(long, value_name = "NAME", group = "solution")]
    pub example: Option<String>,
    /// A solution that is surely right: a .rs or .py file, or an executable
    #[arg(long, value_name = "BRUTE")]
    pub against: Option<PathBuf>,
    /// Prints an input, given a seed as its argument: a .rs or .py file, or an executable
    #[arg(long, value_name = "GEN")]
    pub generator: PathBuf,
    /// How many inputs to try
    #[arg(short = 'n', long, value_name = "N", default_value = "1000")]
    pub count: NonZeroU64,
    /// The generator's first seed; the others follow in order
    #[arg(long, value_name = "N", default_value = "1")]
    pub seed: u64,
    /// Where to save a failing case [default: stress-NAME, for NAME.rs]
    #[arg(long, value_name = "DIR")]
    pub save: Option<PathBuf>,
    #[command(flatten)]
    pub rules: RuleArgs,
    #[command(flatten)]
    pub target: TargetArgs,
}

#[derive(Debug, Args)]
pub(crate) struct CollideArgs {
    /// The hash's base; repeat it, with --mod, for a double hash
    #[arg(long = "base", value_name = "B", required = true, value_parser = integer)]
    pub bases: Vec<u128>,
    /// Its modulus, up to 2^64: 998244353, 1e9+7 and 2^61-1 are all understood
    #[arg(long = "mod", value_name = "M", required = true, value_parser = integer)]
    pub moduli: Vec<u128>,
}

/// Overrides what the problem says.
#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Judging")]
pub(crate) struct RuleArgs {
    /// Wall-clock time for one case [default: the problem's, else 5]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Peak memory for one case [default: the problem's, else 1024]
    #[arg(long, value_name = "MIB", value_parser = mebibytes)]
    pub memory_limit: Option<u64>,
    /// Judge outputs with `EXE INPUT ACTUAL EXPECTED`: an executable, or a .rs, .py or .cpp file
    #[arg(long, value_name = "EXE")]
    pub checker: Option<PathBuf>,
    /// Accept numbers within this absolute or relative error
    #[arg(long, value_name = "E", value_parser = tolerance)]
    pub tolerance: Option<f64>,
    /// How outputs are compared [default: the problem's, else tokens]
    #[arg(long, value_name = "HOW")]
    pub compare: Option<Spacing>,
    /// Accept letters in either case
    #[arg(long)]
    pub ignore_case: bool,
    /// Judge by a dialogue with `PROGRAM INPUT TOUT`: an executable, or a .rs, .py or .cpp file
    #[arg(long, value_name = "PROGRAM")]
    pub interactor: Option<PathBuf>,
    /// The solution reads this file in place of standard input
    #[arg(long, value_name = "NAME")]
    pub input_file: Option<String>,
    /// The solution writes this file in place of standard output
    #[arg(long, value_name = "NAME")]
    pub output_file: Option<String>,
}

impl RuleArgs {
    /// Whether a flag says how to compare outputs.
    pub fn compares(&self) -> bool {
        self.compare.is_some() || self.ignore_case || self.tolerance.is_some()
    }
}

/// What to bundle and compile for.
#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Compiling")]
pub(crate) struct TargetArgs {
    /// Bundle for this judge and use its flags [default: the problem's, else yours]
    #[arg(long, value_name = "NAME")]
    pub judge: Option<String>,
    /// The Rust edition, as in polyroll-bundle
    #[arg(long, value_name = "YEAR")]
    pub edition: Option<Edition>,
    /// The package's features to turn on, as in cargo
    #[arg(short = 'F', long, value_name = "LIST")]
    pub features: Vec<String>,
    /// Leave the package's default features off
    #[arg(long)]
    pub no_default_features: bool,
    /// Compile with overflow checks and debug assertions, and show a panic at your line
    #[arg(long)]
    pub debug: bool,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        <Cli as clap::CommandFactory>::command().debug_assert();
    }
}
