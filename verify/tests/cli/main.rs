//! The `polyroll-verify` program, run as a user runs it.

mod bundles;
mod cache;
mod data;
mod layouts;
#[cfg(target_os = "linux")]
mod processes;
mod stress;
mod support;
mod usage;
mod verdicts;
