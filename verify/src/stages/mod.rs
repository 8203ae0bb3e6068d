//! The stages of the pipeline, in order.

pub(crate) mod solution;

pub(crate) mod cases;

pub(crate) mod plan;

pub(crate) mod bundle;

pub(crate) mod compile;

pub(crate) mod judge;
pub(crate) mod run;

pub(crate) mod display;
pub(crate) mod report;
