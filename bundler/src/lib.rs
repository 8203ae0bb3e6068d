//! Turns a Rust contest solution and its dependencies into one small file.
