//! What a judge would refuse.
