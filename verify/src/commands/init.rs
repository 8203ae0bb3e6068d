//! `init`.

use anyhow::{Result, bail};
use clap::Args;

#[derive(Debug, Args)]
pub(crate) struct InitArgs {}

pub(crate) fn run(_: &InitArgs) -> Result<()> {
    bail!("`init` is not available yet")
}
