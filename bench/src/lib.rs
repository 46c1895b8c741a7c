//! Benchmarks for czvm.
