//! The lookup rules of CZ as pure functions (internal to czvm).
