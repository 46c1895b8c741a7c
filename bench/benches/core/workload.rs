//! Times functions of a CZ program that each repeat one operation.

use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, BenchmarkId, Criterion, Throughput};
use czvm::{Program, Vm};
use czvm_vm::{DispatchCache, Jit, Options};

/// Enough repetitions that the call from Rust does not show.
const OPERATIONS: i32 = 10_000;

pub const CACHES: [(&str, DispatchCache); 3] = [
    ("inline", DispatchCache::Inline),
    ("global", DispatchCache::Global),
    ("off", DispatchCache::Off),
];

pub fn compile(source: &str) -> Program {
    Program::compile("workload.cz", source).unwrap_or_else(|error| panic!("{error}"))
}

/// An interpreter that has run the program's top-level statements.
pub fn interpreter(program: &Program, dispatch_cache: DispatchCache) -> Vm {
    let options = Options { dispatch_cache, jit: Jit::Off, ..Options::default() };
    let mut vm = Vm::builder().with_options(options).build(program).expect("it links");
    vm.run(&[]).expect("its statements run");
    vm
}

/// Calls `int function(int count)`, which returns `count` if every operation did what it should.
pub fn repeat(vm: &mut Vm, function: &str, count: i32) {
    let done: i32 = vm.call(function, (count,)).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(done, count, "`{function}` computed the wrong result");
}

pub fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    group.sample_size(20);
    group
}

/// Times each of `functions` at each cache level, as `name/cache/function`.
pub fn compare(criterion: &mut Criterion, name: &str, source: &str, functions: &[&str]) {
    let program = compile(source);
    let mut group = group(criterion, name);
    group.throughput(Throughput::Elements(OPERATIONS as u64));
    for (label, cache) in CACHES {
        for function in functions {
            group.bench_function(BenchmarkId::new(label, function), |bencher| {
                let mut vm = interpreter(&program, cache);
                bencher.iter(|| repeat(&mut vm, function, OPERATIONS));
            });
        }
    }
}
