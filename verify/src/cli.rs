//! The command line.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use polyroll_bundle::Edition;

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
    /// Runs a solution against a brute-force one on a generator's inputs
    Stress(StressArgs),
    /// Prints two different lower-case strings with the same polynomial hash
    Collide(CollideArgs),
}

#[derive(Debug, Args)]
pub(crate) struct VerifyArgs {
    /// Your solution files, or problems that the project solves [default: all of those]
    #[arg(value_name = "PROBLEM | FILE")]
    pub targets: Vec<PathBuf>,
    /// Verify a binary of the Cargo project around the working directory
    #[arg(long, value_name = "NAME")]
    pub bin: Vec<String>,
    /// A prepared checkout of Library Checker's problems
    #[arg(long, value_name = "DIR", group = "source")]
    pub data: Option<PathBuf>,
    /// Your own cases: a folder, or cargo-compete's .yml file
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
    #[arg(required_unless_present = "bin", conflicts_with = "bin")]
    pub file: Option<PathBuf>,
    /// Test a binary of the Cargo project around the working directory
    #[arg(long, value_name = "NAME")]
    pub bin: Option<String>,
    /// A solution that is surely right: a .rs or .py file, or an executable
    #[arg(long, value_name = "BRUTE")]
    pub against: PathBuf,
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
    /// Judge outputs with `EXE INPUT ACTUAL EXPECTED`
    #[arg(long, value_name = "EXE")]
    pub checker: Option<PathBuf>,
    /// Accept numbers within this absolute or relative error
    #[arg(long, value_name = "E", value_parser = tolerance)]
    pub tolerance: Option<f64>,
}

/// What to bundle and compile for.
#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Compiling")]
pub(crate) struct TargetArgs {
    /// Bundle for this judge and use its flags, as in polyroll-bundle
    #[arg(long, value_name = "NAME")]
    pub judge: Option<String>,
    /// The Rust edition, as in polyroll-bundle
    #[arg(long, value_name = "YEAR")]
    pub edition: Option<Edition>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).trim().parse().ok();
    let number = number.filter(|number| (0.001..=1e6).contains(number));
    let time = number.map(Duration::from_secs_f64);
    time.ok_or("expected seconds from 0.001 to 1000000, such as 2 or 0.5")
}

/// In bytes.
fn mebibytes(text: &str) -> Result<u64, &'static str> {
    let number = text.parse::<u32>().ok().filter(|&number| number > 0);
    let bytes = number.map(|number| u64::from(number) << 20);
    bytes.ok_or("expected a whole number of MiB, such as 256")
}

pub(crate) fn tolerance(text: &str) -> Result<f64, &'static str> {
    let number = text.parse::<f64>().ok();
    let number = number.filter(|number| number.is_finite() && *number >= 0.0);
    number.ok_or("expected a number such as 1e-6")
}

/// Reads a number as contestants write it.
fn integer(text: &str) -> Result<u128, &'static str> {
    let term = |text: &str| -> Option<u128> {
        let inner = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let text = inner.unwrap_or(text);
        if let Some(power) = text.strip_prefix("1<<") {
            1_u128.checked_shl(power.parse().ok()?)
        } else if let Some(digits) = text.strip_prefix("0x") {
            u128::from_str_radix(digits, 16).ok()
        } else if let Some((base, power)) = text.split_once('^') {
            base.parse::<u128>().ok()?.checked_pow(power.parse().ok()?)
        } else if let Some((digits, power)) = text.split_once('e') {
            let scale = 10_u128.checked_pow(power.parse().ok()?)?;
            scale.checked_mul(digits.parse().ok()?)
        } else {
            text.parse().ok()
        }
    };
    let text = text.to_lowercase().replace(['_', '\'', ' '], "");
    let text = text.replace("**", "^");
    let value = || match (text.split_once('+'), text.split_once('-')) {
        (Some((left, right)), _) => term(left)?.checked_add(term(right)?),
        (_, Some((left, right))) => term(left)?.checked_sub(term(right)?),
        _ => term(&text),
    };
    value().ok_or("expected a whole number such as 131, 1_000_000_007, 1e9+7 or 2^61-1")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        <Cli as clap::CommandFactory>::command().debug_assert();
    }

    #[test]
    fn numbers_as_contestants_write_them() {
        for text in [
            "1000000007",
            "1_000_000_007",
            "1e9+7",
            "10^9 + 7",
            "10**9+7",
            "0x3B9ACA07",
        ] {
            assert_eq!(integer(text), Ok(1_000_000_007), "{text}");
        }
        for text in ["2^61-1", "(1 << 61) - 1"] {
            assert_eq!(integer(text), Ok((1 << 61) - 1), "{text}");
        }
        for text in ["", "-1", "1-2", "2^200", "1e99", "1.5", "1e-3", "1e+9", "x"] {
            assert!(integer(text).is_err(), "{text}");
        }
    }
}
