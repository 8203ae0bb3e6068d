//! `receive`.

use anyhow::{Result, bail};
use clap::Args;

#[derive(Debug, Args)]
pub(crate) struct ReceiveArgs {}

pub(crate) fn run(_: &ReceiveArgs) -> Result<()> {
    bail!("`receive` is not available yet")
}
