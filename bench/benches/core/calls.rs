//! The cost of each kind of dispatched call.

use criterion::{BatchSize, BenchmarkId, Criterion};
use czvm_bench::generate::lines;

use crate::workload::{CACHES, Workload, compare, group, repeat};

const DEPTHS: [&str; 3] = ["depth1", "depth10", "depth100"];

pub fn sites(criterion: &mut Criterion) {
    let classes =
        lines(64, |n| format!("class Kind{n} extends Base {{ int one() {{ return 1; }} }}"));
    let makers = lines(64, |n| format!("case {n} -> new Kind{n}();"));
    let source = format!(
        "{classes} Base make(int kind) {{ return switch (kind) {{ {makers} default -> null; }}; }}
        {}",
        include_str!("sources/sites.cz")
    );
    compare(criterion, "sites", &source, &["classes1", "classes4", "classes64"]);
}

pub fn forked_path(criterion: &mut Criterion) {
    compare(criterion, "forked_path", include_str!("sources/fork.cz"), &["single", "forked"]);
}

pub fn dynamic_super(criterion: &mut Criterion) {
    let source = include_str!("sources/super.cz");
    compare(criterion, "dynamic_super", source, &["staticSuper", "dynamicSuper"]);
}

/// A method that is inherited through 1, 10 and 100 classes.
fn chain() -> String {
    let levels = lines(100, |n| format!("class Level{} extends Level{n} {{ }}", n + 1));
    levels + include_str!("sources/depth.cz")
}

pub fn depth(criterion: &mut Criterion) {
    compare(criterion, "depth", &chain(), &DEPTHS);
}

/// The first call on a new machine, which also prepares the calling and the called function.
pub fn cold_lookup(criterion: &mut Criterion) {
    let workload = Workload::compile(&chain());
    let mut group = group(criterion, "cold_lookup");
    for (label, cache) in CACHES {
        for function in DEPTHS {
            group.bench_function(BenchmarkId::new(label, function), |bencher| {
                let function = workload.function(function);
                bencher.iter_batched_ref(
                    || workload.start(cache),
                    |vm| repeat(vm, &function, 1),
                    BatchSize::PerIteration,
                );
            });
        }
    }
}

pub fn two_arguments(criterion: &mut Criterion) {
    let source = include_str!("sources/two_arguments.cz");
    compare(criterion, "two_arguments", source, &["visitor", "multimethod"]);
}

pub fn external_method(criterion: &mut Criterion) {
    let source = include_str!("sources/external.cz");
    compare(criterion, "external_method", source, &["internal", "external"]);
}

pub fn family_call(criterion: &mut Criterion) {
    let source = include_str!("sources/families.cz");
    compare(criterion, "family_call", source, &["plainCall", "familyCall"]);
}
