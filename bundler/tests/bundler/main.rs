//! The bundler's tests, in one binary so that they link once.

mod bad_input;
mod command;
mod differential;
mod editions;
mod holes;
mod judges;
mod loose;
mod meaning;
mod minify;
mod projects;
mod pruning;
mod refusals;
mod snippets;
mod support;
