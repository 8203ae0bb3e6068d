//! `receive`: takes problems from the Competitive Companion browser extension.

mod address;
mod names;
mod receipt;
mod request;
mod server;
mod store;

use std::collections::HashMap;
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Args;

use crate::cases::companion::Batch;
use crate::display;
pub(super) use server::{ListenArgs, Server};
pub(super) use store::Store;

/// The file that is copied for each problem.
pub(super) const TEMPLATE_FILE: &str = "template.rs";
/// The template that `init` writes, which also serves a folder that has none.
pub(super) const TEMPLATE: &str = include_str!("template.rs.in");
/// How long `--once` waits for more of a batch after another one is complete.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Debug, Args)]
pub(crate) struct ReceiveArgs {
    #[command(flatten)]
    listen: ListenArgs,
    /// End after one problem or one contest
    #[arg(long)]
    once: bool,
}

pub(crate) fn run(args: &ReceiveArgs) -> Result<()> {
    let store = Store::around_working_folder()?;
    let server = Server::start(&args.listen)?;
    display::note(&server.greeting());
    // How many problems each batch still lacks.
    let mut lacking: HashMap<String, usize> = HashMap::new();
    let (mut patience, mut failures) = (None, 0);
    while let Some(problem) = server.next(patience) {
        failures += usize::from(!store.take(&problem));
        let is_complete = problem.batch.is_none_or(|Batch { id, size }| {
            let left = lacking.entry(id).or_insert(size);
            *left = left.saturating_sub(1);
            *left == 0
        });
        lacking.retain(|_, left| *left > 0);
        if args.once && is_complete {
            if lacking.is_empty() {
                break;
            }
            patience = Some(PATIENCE);
        }
    }
    if let missing @ 1.. = lacking.into_values().fold(0, usize::saturating_add) {
        let missing = display::counted(missing, "problem");
        display::warn(&format!("{missing} of another batch did not arrive"));
    }
    let failed = display::counted(failures, "problem");
    ensure!(failures == 0, "{failed} could not be stored");
    Ok(())
}
