//! `receive`.
