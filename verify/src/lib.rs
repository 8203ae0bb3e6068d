//! Judges the bundle of a Rust contest solution as Library Checker would.

mod problems;
