//! The bundler's tests, in one binary so that they link once.

mod bad_input;
mod command;
mod differential;
mod editions;
mod fuzz;
mod holes;
mod judges;
mod loose;
mod macro_rules;
mod meaning;
mod minify;
mod projects;
mod pruning;
mod refusals;
mod snippets;
mod support;
