//! Builds the polyroll web site.
