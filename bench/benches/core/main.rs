//! Criterion benchmarks of the interpreter's dispatch, fields, allocation and collector.
//!
//! `cargo bench -p czvm-bench -- sites` runs one group.

mod calls;
mod heap;
mod workload;

criterion::criterion_group!(
    benches,
    calls::sites,
    calls::forked_path,
    calls::dynamic_super,
    calls::depth,
    calls::cold_lookup,
    calls::two_arguments,
    calls::external_method,
    calls::family_call,
    heap::fields,
    heap::allocation,
    heap::family_new,
    heap::collector,
);
criterion::criterion_main!(benches);
