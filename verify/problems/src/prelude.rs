//! What the file of a problem builds its cases and answers from.

pub(crate) use rand::RngExt;
pub(crate) use rand::seq::{IndexedRandom, SliceRandom};

pub(crate) use crate::case::Random;
pub(crate) use crate::case::Recipe::{EachAttack, EachShape, LeadingZeros, Named};
pub(crate) use crate::collisions::{self, MARGINS, Pair, buried};
pub(crate) use crate::reference::{Numbering, Suffixes, common_prefix, numbered};
#[cfg(test)]
pub(crate) use crate::tests::{assert_fails, assert_wrong, brackets, ranges, seeded, small_texts};
pub(crate) use crate::texts::{self, Shape, reversed};
pub(crate) use crate::tokens::{Input, Untrusted, array, counted, line, lines, words, yes_no};
pub(crate) use crate::trees::{self, Parent};
pub(crate) use crate::{Origin, Problem, Rejection};
