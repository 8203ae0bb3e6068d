use std::path::PathBuf;

use crate::Edition;
use clap::{ArgGroup, Args, Parser, Subcommand, ValueHint};

use super::editors::Format;

/// Turns a Rust contest solution and its dependencies into one small file.
///
/// The bundle goes to standard output and all else to standard error.
/// Exit status: 0 done, 1 the source cannot be bundled, 2 wrong usage.
#[derive(Parser)]
#[command(
    name = "polyroll-bundle",
    version,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    group = ArgGroup::new("solution").required(true)
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// The solution: a target of a Cargo package, or any file that uses polyroll, proconio or a judge's crates
    #[arg(group = "solution", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// Bundle this binary of the Cargo project around the working directory
    #[arg(long, value_name = "NAME", group = "solution")]
    pub bin: Option<String>,

    /// Bundle this example of the Cargo project around the working directory
    #[arg(long, value_name = "NAME", group = "solution")]
    pub example: Option<String>,

    /// Turn on these features of the package, separated by commas or spaces
    #[arg(short = 'F', long, value_name = "LIST")]
    pub features: Vec<String>,

    /// Leave the package's default features off
    #[arg(long)]
    pub no_default_features: bool,

    /// Follow this judge's edition, crates and size limit (see `judges`); `none` sets the default aside
    #[arg(long, value_name = "NAME")]
    pub judge: Option<String>,

    /// The bundle's edition [default: the newest of the package and its libraries if the judge offers it, else the judge's]
    #[arg(long, value_name = "YEAR")]
    pub edition: Option<Edition>,

    /// Drop the white space of inlined code
    #[arg(long)]
    pub minify: bool,

    /// Do not have rustc check the bundle and confirm its pruning
    #[arg(long)]
    pub no_check: bool,

    #[command(flatten)]
    pub destination: Destination,
}

#[derive(Args, Default)]
pub struct Destination {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,

    /// Also put the text on the clipboard
    #[arg(long)]
    pub copy: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print modules of polyroll, and what they need, as one block to paste under a solution
    Snippet {
        /// Names from `list`
        #[arg(required = true, value_name = "MODULE")]
        modules: Vec<String>,
        #[command(flatten)]
        destination: Destination,
    },
    /// Print an editor's snippet file with every module
    Snippets {
        /// The editor or plug-in
        #[arg(long)]
        format: Format,
        #[command(flatten)]
        destination: Destination,
    },
    /// List the modules of polyroll
    List,
    /// List the judges that --judge takes
    Judges {
        /// List this judge's crates instead, as a manifest's dependencies
        #[arg(value_name = "NAME")]
        judge: Option<String>,
    },
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
