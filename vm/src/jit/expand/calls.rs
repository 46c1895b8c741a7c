//! The calls that were not inlined, and the caches that find their targets.

use std::mem::offset_of;

use czvm_bytecode::{Kind, Primitive};

use super::Expander;
use crate::cache::{CallSite, CaseNode, Cases, FamilySite};
use crate::heap::ClassId;
use crate::interpret::Slot;
use crate::jit::graph::{Address, Op, Test, Value};
use crate::jit::requests::Request;
use crate::link::{Class, Function, Initialization};
use crate::meta::Meta;
use crate::runtime::{Routine, RuntimeCall};
use crate::word::Storage;

impl Expander<'_> {
    /// Calls a function with the step's inputs, and makes its result the step's.
    fn call_with_inputs(&mut self, function: Value) -> Value {
        let mut inputs = self.inputs();
        inputs.insert(0, function);
        let kind = self.result_kind().unwrap_or(Kind::Long);
        let result = self.attempt(Op::Call(self.position()), kind, &inputs);
        self.give(result);
        result
    }

    pub fn call(&mut self, function: Meta<Function>, checks_receiver: bool) {
        if checks_receiver {
            self.object(0);
        }
        let function = self.address(function.into());
        self.call_with_inputs(function);
    }

    pub fn dispatch(&mut self, site: Meta<CallSite>) {
        let receiver = self.object(0);
        let class = self.class_of(receiver);
        let function = self.look_up(&site.row.answers, class, |this| {
            // Zero stands for a link error, which nothing can catch.
            let target = this.ask(Request::Target(site), Kind::Long, &[class]);
            let unwind = this.unwinder();
            this.branch_if_zero(target, unwind);
            target
        });
        self.call_with_inputs(function);
    }

    pub fn new_virtual(&mut self, site: Meta<FamilySite>) {
        let family = self.object(0);
        let class = self.class_of(family);
        let made = self.look_up(&site.row.answers, class, |this| {
            this.serve(Request::Construction(site), Kind::Long, &[class])
        });
        let id = self.peek(Storage::Bits32, made, offset_of!(Class, id));
        let size = self.peek(Storage::Bits32, made, offset_of!(Class, size));
        let size = self.converted(size, Primitive::Long);
        let object = self.allocate(id, size);
        self.give(object);
    }

    fn class_or_null(&mut self, reference: Value) -> Value {
        let (class, done) = (self.graph.new_value(Kind::Int), self.new_block());
        let null = self.class_number(ClassId::NULL);
        self.add(Op::Copy, Some(class), &[null]);
        self.branch_if_zero(reference, done);
        let loaded = self.class_of(reference);
        self.add(Op::Copy, Some(class), &[loaded]);
        self.fall_into(done);
        class
    }

    pub fn select_case(&mut self, cases: Meta<Cases>) {
        let (arguments, function) = (self.inputs(), self.graph.new_value(Kind::Long));
        let selected = self.new_block();
        let miss = self.cold(|this| {
            let found = this.serve(Request::Case(cases), Kind::Long, &arguments);
            this.add(Op::Copy, Some(function), &[found]);
            this.jump(selected);
        });
        // A node starts with its table of the next.
        let mut node = self.address(Address::of(&cases.root));
        for slot in &cases.specialized {
            let class = self.class_or_null(arguments[usize::from(slot.0)]);
            node = self.probe::<Meta<CaseNode>>(node, class, miss);
        }
        let cached = self.peek(Storage::Bits64, node, offset_of!(CaseNode, function));
        self.branch_if_zero(cached, miss);
        self.add(Op::Copy, Some(function), &[cached]);
        self.fall_into(selected);
        let word = self.call_with_inputs(function);
        self.end(Op::Return, None, &[word], &[]);
    }

    pub fn run_routine(&mut self, routine: &Routine) {
        if let Routine::Query(query) = *routine {
            return self.query(query);
        }
        let inputs = self.inputs();
        let arguments = (0..inputs.len() as u16).map(Slot).collect();
        let request = Request::Routine(RuntimeCall { routine: routine.clone(), arguments });
        let result = self.serve(request, self.result_kind().unwrap_or(Kind::Long), &inputs);
        self.give(result);
        if !self.step.operation.falls_through() {
            self.end(Op::Unwind, None, &[], &[]);
        }
    }

    pub fn initialize(&mut self, class: Meta<Class>) {
        let done = self.new_block();
        let start = self.cold(|this| {
            this.serve(Request::Initialize(class), Kind::Long, &[]);
            this.jump(done);
        });
        let class = self.address(class.into());
        let state = self.peek(Storage::Byte, class, offset_of!(Class, initialization));
        let first_unusable = self.int(Initialization::Pending as i32);
        self.branch(Test::Less, [state, first_unusable], false, start);
        self.fall_into(done);
    }
}
