//! The czvm instruction set, file format and verifier (internal to czvm).
