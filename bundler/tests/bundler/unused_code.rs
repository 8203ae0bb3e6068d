//! Code that the solution never runs is left out of a large bundle.
