//! The interactive CZ prompt (internal to czvm).
