//! What a run takes from the machine and the environment.

use std::num::NonZeroUsize;
use std::{env, thread};

use anyhow::{Context, Result};

use crate::process::{Host, System};
use crate::rules::DEFAULT_MEMORY;

/// The `POLYROLL_SEED` that every solution of a run gets, so that a failure can be replayed.
pub(crate) struct Seed {
    pub value: u64,
    /// Whether the user chose it.
    pub is_fixed: bool,
}

impl Seed {
    pub fn choose() -> Result<Self> {
        let text = env::var_os("POLYROLL_SEED").unwrap_or_default();
        let text = text.to_string_lossy();
        let is_fixed = !text.trim().is_empty();
        let value = match is_fixed {
            true => text.trim().parse().ok().with_context(|| {
                format!("POLYROLL_SEED is `{text}`; unset it, or give a whole number below 2^64")
            })?,
            false => rand::random(),
        };
        Ok(Self { value, is_fixed })
    }
}

/// Starts the threads that run programs: `jobs` of them, or as many as suit the machine.
pub(crate) fn start_workers(jobs: Option<NonZeroUsize>) -> Result<()> {
    let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let jobs = jobs.map_or_else(|| default_jobs(cores), NonZeroUsize::get);
    rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.clamp(1, 256))
        .build_global()
        .context("cannot start the worker threads; try a smaller -j")
}

/// One per core, but so few that runaway solutions fill at most half of the memory.
fn default_jobs(cores: usize) -> usize {
    let fitting = Host::total_memory().map(|bytes| bytes / 2 / DEFAULT_MEMORY);
    fitting.map_or(cores, |jobs| cores.min(jobs as usize))
}

/// A warning, if a solution cannot be given the judge's `stack`.
pub(crate) fn small_stack(stack: Option<u64>) -> Option<String> {
    let wanted = stack.unwrap_or(DEFAULT_MEMORY);
    let ceiling = Host::stack_ceiling().filter(|&ceiling| ceiling < wanted)?;
    Some(format!(
        "the stack cannot pass {} MiB here (ulimit -Hs), less than the judge's: \
         deep recursion may get a false RE",
        ceiling >> 20
    ))
}

#[test]
fn memory_bounds_the_jobs_on_a_machine_of_many_cores() {
    let memory = Host::total_memory().unwrap();
    assert!((1 << 28..1 << 46).contains(&memory), "{memory}");
    assert_eq!(default_jobs(1 << 20) as u64, memory >> 31);
}
