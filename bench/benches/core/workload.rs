//! Times functions of a CZ program that each repeat one operation.

use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, BenchmarkId, Criterion, Throughput};
use czvm_bytecode::{MethodRef, Program};
use czvm_compiler::{Compiler, Goal, Input};
use czvm_stdlib::Host;
use czvm_vm::{DispatchCache, Jit, Options, Value, Vm};

/// Enough repetitions that the call from Rust does not show.
const OPERATIONS: i32 = 10_000;

pub const CACHES: [(&str, DispatchCache); 3] = [
    ("inline", DispatchCache::Inline),
    ("global", DispatchCache::Global),
    ("off", DispatchCache::Off),
];

/// A compiled CZ program.
pub struct Workload(Program);

impl Workload {
    pub fn compile(source: &str) -> Self {
        let compiler = Compiler::new(czvm_stdlib::archive(), Default::default());
        let input = Input::Text { name: "workload.cz".into(), text: source.into() };
        Workload(compiler.build(&input, Goal::Run).unwrap_or_else(|error| panic!("{error:?}")))
    }

    /// An interpreter that has run the top-level statements.
    pub fn start(&self, dispatch_cache: DispatchCache) -> Vm {
        let options = Options { dispatch_cache, jit: Jit::Off, ..Options::default() };
        let (natives, _console) = czvm_stdlib::natives(Host::process());
        let mut vm = Vm::new(options, czvm_stdlib::library(), natives).expect("it starts");
        vm.load(self.0.modules.clone()).expect("it links");
        vm.run_main(self.0.entry.as_ref().expect("it has statements"), &[]).expect("they run");
        vm
    }

    pub fn function(&self, name: &str) -> MethodRef {
        let classes = self.0.modules.iter().flat_map(|module| &module.classes);
        let mut methods =
            classes.flat_map(|class| class.methods.iter().map(|it| it.reference(&class.name)));
        methods.find(|method| method.is_static && method.name == name).expect("it is declared")
    }
}

/// Calls `int function(int count)`, which returns `count` if every operation did what it should.
pub fn repeat(vm: &mut Vm, function: &MethodRef, count: i32) {
    let done = vm.call(function, &[count.into()]);
    assert!(matches!(done, Ok(Value::Int(done)) if done == count), "`{function}` gave {done:?}");
}

pub fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    group.sample_size(20).nresamples(10_000);
    group
}

/// Times each of `functions` at each cache level, as `name/cache/function`.
pub fn compare(criterion: &mut Criterion, name: &str, source: &str, functions: &[&str]) {
    let workload = Workload::compile(source);
    let mut group = group(criterion, name);
    group.throughput(Throughput::Elements(OPERATIONS as u64));
    for (label, cache) in CACHES {
        for function in functions {
            group.bench_function(BenchmarkId::new(label, function), |bencher| {
                let (mut vm, function) = (workload.start(cache), workload.function(function));
                bencher.iter(|| repeat(&mut vm, &function, OPERATIONS));
            });
        }
    }
}
