//! The project's own problems, for the modules that no problem of Library Checker's fits.
//!
//! Each other file here defines one `PROBLEM`, and opens with its input and output. Strings are
//! non-empty and lower-case, integers fit in `i64`, indices start at 0, and `l r` is the range
//! `l..r`. A *list* is a count followed by that many items. Tests print `Yes` or `No`.

mod anagram_queries;
mod copied_passages;
mod depth_profiles;
mod deque_matching;
mod distinct_sequences;
mod distinct_windows;
mod fibonacci_lcp;
mod grid_search;
mod huge_products;
mod multiple_counts;
mod path_lcp;
mod pattern_search;
mod point_updates;
mod power_weights;
mod prescribed_hash;
mod range_additions;
mod range_merges;
mod stable_chunks;
mod string_repeats;
mod subtrees_by_root;
mod tape_programs;
mod text_editor;
mod text_versions;
mod transposed_tune;
mod unrooted_trees;
mod word_pairs;
mod xor_order;

pub(super) static PROBLEMS: &[crate::Problem] = &[
    anagram_queries::PROBLEM,
    copied_passages::PROBLEM,
    depth_profiles::PROBLEM,
    deque_matching::PROBLEM,
    distinct_sequences::PROBLEM,
    distinct_windows::PROBLEM,
    fibonacci_lcp::PROBLEM,
    grid_search::PROBLEM,
    huge_products::PROBLEM,
    multiple_counts::PROBLEM,
    path_lcp::PROBLEM,
    pattern_search::PROBLEM,
    point_updates::PROBLEM,
    power_weights::PROBLEM,
    prescribed_hash::PROBLEM,
    range_additions::PROBLEM,
    range_merges::PROBLEM,
    stable_chunks::PROBLEM,
    string_repeats::PROBLEM,
    subtrees_by_root::PROBLEM,
    tape_programs::PROBLEM,
    text_editor::PROBLEM,
    text_versions::PROBLEM,
    transposed_tune::PROBLEM,
    unrooted_trees::PROBLEM,
    word_pairs::PROBLEM,
    xor_order::PROBLEM,
];
