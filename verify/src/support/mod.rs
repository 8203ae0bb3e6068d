//! What the stages draw on. Nothing here knows of a stage or a command.

pub(crate) mod cache;
pub(crate) mod compare;
pub(crate) mod files;
pub(crate) mod machine;
pub(crate) mod process;
pub(crate) mod rules;
pub(crate) mod terminal;
pub(crate) mod values;
