//! The cost of reading fields, of allocating and of collecting.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use czvm_vm::DispatchCache;

use crate::workload::{Workload, compare, group, repeat};

/// Enough short-lived objects for many collections.
const CHURNED_OBJECTS: i32 = 5_000_000;

pub fn fields(criterion: &mut Criterion) {
    let source = include_str!("sources/fields.cz");
    compare(criterion, "fields", source, &["firstParent", "secondParent"]);
}

pub fn allocation(criterion: &mut Criterion) {
    let source = include_str!("sources/allocation.cz");
    compare(criterion, "allocation", source, &["oneParent", "twoParents", "array"]);
}

pub fn family_new(criterion: &mut Criterion) {
    let source = include_str!("sources/families.cz");
    compare(criterion, "family_new", source, &["plainNew", "virtualNew"]);
}

/// The collector's own time for a fixed amount of allocation, by the number of live objects.
pub fn collector(criterion: &mut Criterion) {
    let workload = Workload::compile(include_str!("sources/collector.cz"));
    let [keep, churn] = ["keep", "churn"].map(|name| workload.function(name));
    let mut group = group(criterion, "collector");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    // The larger heap takes a while to reach its size, and has few major collections in a second.
    group.warm_up_time(Duration::from_secs(3)).measurement_time(Duration::from_secs(10));
    for live in [200_000, 2_000_000] {
        // One machine for all samples, so that they take in its major collections as they come.
        let mut kept = None;
        group.bench_function(BenchmarkId::new("live", live), |bencher| {
            let vm = kept.get_or_insert_with(|| {
                let mut vm = workload.start(DispatchCache::Inline);
                repeat(&mut vm, &keep, live);
                vm
            });
            bencher.iter_custom(|iterations| {
                let before = vm.stats().collection_time;
                (0..iterations).for_each(|_| repeat(vm, &churn, CHURNED_OBJECTS));
                vm.stats().collection_time - before
            });
        });
    }
}
