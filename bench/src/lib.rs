//! Generators of the large sources that the benchmarks compile and run.

pub mod generate;
