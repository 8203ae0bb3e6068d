//! The `polyroll-verify` program, run as a user runs it.

mod bundles;
mod cache;
mod data;
mod finding;
mod formats;
mod init;
mod layouts;
#[cfg(target_os = "linux")]
mod processes;
mod receive;
mod stress;
mod support;
mod usage;
mod verdicts;
