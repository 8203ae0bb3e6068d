//! The bundler's tests, in one binary so that they link once.

mod atcoder;
mod bad_input;
mod build_scripts;
mod cargo_flags;
mod check;
mod command;
mod differential;
mod editions;
mod fuzz;
mod holes;
mod judge_crates;
mod judges;
mod layers;
mod libraries;
mod loose;
mod macro_rules;
mod meaning;
mod minify;
mod portability;
mod projects;
mod pruning;
mod refusals;
mod snippets;
mod support;
mod unused_code;
