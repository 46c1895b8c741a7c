//! The heap by itself, with roots in a vector.
