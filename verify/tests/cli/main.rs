//! The `polyroll-verify` program, run as a user runs it.

mod advice;
mod bundles;
mod cache;
#[cfg(unix)]
mod checkers;
#[cfg(target_os = "linux")]
mod contest;
mod data;
mod finding;
mod formats;
mod init;
#[cfg(unix)]
mod interactive;
#[cfg(unix)]
mod judges;
mod layouts;
mod platform;
#[cfg(target_os = "linux")]
mod processes;
mod receive;
#[cfg(target_os = "linux")]
mod round;
#[cfg(target_os = "linux")]
mod screen;
mod settings;
mod situations;
mod stress;
mod support;
mod usage;
mod verdicts;
