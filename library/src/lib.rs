//! Rolling hashes for programming contests.
