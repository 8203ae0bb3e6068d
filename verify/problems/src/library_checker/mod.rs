//! Library Checker's problems, for when its own data is not at hand.

mod common_substring;
mod one_string;
mod runs;
mod tree_classes;

use super::Problem;

pub(super) static PROBLEMS: [Problem; 8] = [
    one_string::Z_ALGORITHM,
    one_string::SUFFIX_ARRAY,
    one_string::SUBSTRING_COUNT,
    one_string::PALINDROMES,
    common_substring::PROBLEM,
    one_string::LYNDON,
    runs::PROBLEM,
    tree_classes::PROBLEM,
];
