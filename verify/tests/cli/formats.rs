//! What other tools' formats say about judging.
