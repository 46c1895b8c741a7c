//! Exceptions. One is left in the machine, and control goes to a block that picks a handler, or
//! else returns to the caller with the status that says so.

use czvm_bytecode::Kind;

use super::Expander;
use crate::jit::graph::{Access, BlockId, Op, Region, Test, Value, Values};
use crate::jit::requests::{Check, Request};
use crate::word::Storage;

const PENDING: Access = Access { region: Region::Volatile, storage: Storage::Bits64, offset: 0 };

impl Expander<'_> {
    /// Where control goes when the step has thrown.
    pub fn catcher(&mut self) -> BlockId {
        let (handlers, at) = (&self.body.handlers, self.body.outermost_instruction(self.step));
        let covering: Vec<usize> =
            (0..handlers.len()).filter(|&index| handlers[index].covers.contains(&at)).collect();
        let unwind = self.unwinder();
        if let Some(&known) = self.catchers.get(&covering) {
            return known;
        }
        let catcher = self.pick_handler(&covering, unwind);
        self.catchers.insert(covering, catcher);
        catcher
    }

    /// The block that leaves the function, whatever handlers it has.
    pub fn unwinder(&mut self) -> BlockId {
        if let Some(&known) = self.catchers.get(&Vec::new()) {
            return known;
        }
        let unwind = self.cold(|this| this.end(Op::Unwind, None, &[], &[]));
        self.catchers.insert(Vec::new(), unwind);
        unwind
    }

    fn pick_handler(&mut self, covering: &[usize], unwind: BlockId) -> BlockId {
        self.cold(|this| {
            // With no exception, the call is ending for a reason that nothing can catch.
            let exception = this.pending_exception();
            this.branch_if_zero(exception, unwind);
            let (class, body) = (this.class_of(exception), this.body);
            for handler in covering.iter().map(|&index| &body.handlers[index]) {
                let next = this.new_block();
                this.require_subtype(class, handler.class, next);
                this.jump(this.block_of(handler.target));
                this.current = Some(next);
            }
            this.jump(unwind);
        })
    }

    fn pending_exception(&mut self) -> Value {
        let place = self.address(self.places.exception);
        self.compute(Op::Load(PENDING), Kind::Reference, &[place])
    }

    fn set_pending_exception(&mut self, exception: Value) {
        let place = self.address(self.places.exception);
        self.add(Op::Store(PENDING), None, &[place, exception]);
    }

    pub fn throw(&mut self) {
        let exception = self.object(0);
        self.set_pending_exception(exception);
        let catcher = self.catcher();
        self.jump(catcher);
    }

    pub fn catch(&mut self) {
        let (exception, null) = (self.pending_exception(), self.long(0));
        self.set_pending_exception(null);
        self.give(exception);
    }

    /// A block that throws because a check has failed, with the `details` that its message needs.
    pub fn failure(&mut self, check: Check, details: &[Value]) -> BlockId {
        let position = self.int(self.position().0 as i32);
        let (thrower, arguments) = self.thrower(check, 1 + details.len());
        self.cold(|this| {
            for (&argument, &value) in arguments.iter().zip([position].iter().chain(details)) {
                this.add(Op::Copy, Some(argument), &[value]);
            }
            this.jump(thrower);
        })
    }

    /// Checks share their calls of the runtime, which would otherwise be most of the code.
    fn thrower(&mut self, check: Check, argument_count: usize) -> (BlockId, Values) {
        let catcher = self.catcher();
        if let Some(known) = self.failures.get(&(check, catcher)) {
            return known.clone();
        }
        let request = self.keep(Request::Fail(check));
        let arguments: Values =
            (0..argument_count).map(|_| self.graph.new_value(Kind::Int)).collect();
        let block = self.cold(|this| this.end(Op::Fail(request), None, &arguments, &[catcher]));
        self.failures.insert((check, catcher), (block, arguments.clone()));
        (block, arguments)
    }

    /// Throws unless the first operand is an index below the second.
    pub fn check_index(&mut self, check: Check, operands: [Value; 2]) {
        let failure = self.failure(check, &operands);
        self.branch(Test::Below, operands, false, failure);
    }

    /// An input that must not be null.
    pub fn object(&mut self, index: usize) -> Value {
        let object = self.input(index, Kind::Reference);
        let failure = self.failure(Check::Null, &[]);
        self.branch_if_zero(object, failure);
        object
    }
}
