//! The settings of `problem.toml`.
