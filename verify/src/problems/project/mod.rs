//! The project's own problems, for the modules that no problem of Library Checker's fits.
//!
//! `docs/problems.md` has their statements.

mod anagram_queries;
mod copied_passages;
mod deque_matching;
mod distinct_sequences;
mod distinct_windows;
mod grid_search;
mod pattern_search;
mod point_updates;
mod prescribed_hash;
mod stable_chunks;
mod string_repeats;
mod text_editor;
mod unrooted_trees;

use super::Problem;

pub(super) static PROBLEMS: [Problem; 13] = [
    anagram_queries::PROBLEM,
    copied_passages::PROBLEM,
    deque_matching::PROBLEM,
    distinct_sequences::PROBLEM,
    distinct_windows::PROBLEM,
    grid_search::PROBLEM,
    pattern_search::PROBLEM,
    point_updates::PROBLEM,
    prescribed_hash::PROBLEM,
    stable_chunks::PROBLEM,
    string_repeats::PROBLEM,
    text_editor::PROBLEM,
    unrooted_trees::PROBLEM,
];
