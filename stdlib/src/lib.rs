//! The CZ standard library and its natives (internal to czvm).
