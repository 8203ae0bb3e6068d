//! The project's own problems, for the modules that no problem of Library Checker's fits.
//!
//! Each other file here defines one `PROBLEM`, and opens with its input and output. Strings are
//! non-empty and lower-case, integers fit in `i64`, indices start at 0, and `l r` is the range
//! `l..r`. A *list* is a count followed by that many items. Tests print `Yes` or `No`.

// The build script declares each file as a module, and lists their problems as `PROBLEMS`.
include!(concat!(env!("OUT_DIR"), "/problems.rs"));
