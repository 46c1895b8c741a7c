//! The CZ checker and compiler (internal to czvm).
