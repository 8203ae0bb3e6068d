//! Where cases are found when no flag names them.
