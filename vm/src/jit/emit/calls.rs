//! Ways in and out: the prologue, calls, requests, returns and interrupts.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder};
use czvm_bytecode::Kind;

use super::{Emitter, TRUSTED, WORD};
use crate::interpret::PositionId;
use crate::jit::frames::{Home, Whereabouts};
use crate::jit::graph::{Address, Entrance, Node, Op, Value};
use crate::jit::places::{REGISTER_ARGUMENTS, Status};
use crate::jit::stubs::{asking, replying};
use crate::link::Function;

impl Emitter<'_, '_> {
    /// A function that finds the thread's stack nearly full, or an interrupt waiting, hands its call
    /// to the interpreter. That has a stack of its own, and reports both in the usual way.
    pub fn prologue(&mut self) {
        let entry = self.builder.create_block();
        self.builder.append_block_params_for_function_params(entry);
        self.builder.switch_to_block(entry);
        let body = self.blocks[0];
        let calls = self.graph.blocks.iter().any(|block| matches!(block.end().op, Op::Call(_)));
        let (Entrance::Call { function, arity, .. }, true) = (self.graph.entrance, calls) else {
            self.builder.ins().jump(body, &[]);
            return;
        };
        let (limit, stack) = (self.native_limit(), self.builder.ins().get_stack_pointer(WORD));
        let is_exhausted = self.builder.ins().icmp(IntCC::UnsignedLessThan, stack, limit);
        let decline = self.cold_block();
        self.builder.ins().brif(is_exhausted, decline, &[], body, &[]);
        self.builder.switch_to_block(decline);
        let mut words = self.builder.block_params(entry).to_vec();
        words.truncate(1 + arity.min(REGISTER_ARGUMENTS));
        words[0] = self.address(function);
        self.finish_with(self.stubs.interpret, &words);
    }

    pub fn call_code(
        &mut self,
        signature: clif::Signature,
        code: clif::Value,
        arguments: &[clif::Value],
    ) -> clif::Inst {
        let known = self.signatures.iter().find(|(known, _)| *known == signature).map(|it| it.1);
        let imported = known.unwrap_or_else(|| {
            let imported = self.builder.import_signature(signature.clone());
            self.signatures.push((signature, imported));
            imported
        });
        self.builder.ins().call_indirect(imported, code, arguments)
    }

    fn call_for_reply(&mut self, code: clif::Value, words: &[clif::Value]) -> [clif::Value; 2] {
        let call = self.call_code(replying(self.stubs.convention, words.len()), code, words);
        self.builder.inst_results(call).try_into().expect("a reply is a value and a status")
    }

    /// Returns what a stub replies.
    fn finish_with(&mut self, stub: Address, words: &[clif::Value]) {
        let stub = self.address(stub);
        let reply = self.at_exit(|this| this.call_for_reply(stub, words));
        self.builder.ins().return_(&reply);
    }

    /// Another thread may write it, so each read must really be made.
    fn native_limit(&mut self) -> clif::Value {
        let place = self.address(self.places.native_limit);
        self.builder.ins().atomic_load(WORD, TRUSTED, place)
    }

    /// Ends the call if another thread has asked for that.
    pub fn poll(&mut self) {
        let interrupted = self.interrupted.unwrap_or_else(|| self.cold_block());
        self.interrupted = Some(interrupted);
        let limit = self.native_limit();
        let is_interrupted = self.builder.ins().icmp_imm_s(IntCC::Equal, limit, -1);
        self.leave_if(is_interrupted, interrupted);
    }

    /// Writes the ways out that many places jump to.
    pub fn shared_exits(&mut self) {
        if let Some(interrupted) = self.interrupted {
            self.builder.switch_to_block(interrupted);
            self.ask(self.places.poll, &[]);
            self.unwind();
        }
        if let Some(resuming) = self.resuming {
            let request = self.builder.append_block_param(resuming, WORD);
            self.builder.switch_to_block(resuming);
            // A loop returns to the interpreter that entered it. Were it to call a new one, that
            // would enter the loop again, and so on until the stack ran out.
            match self.graph.entrance {
                Entrance::Loop => self.reply(request, Status::Resuming),
                Entrance::Call { .. } => self.finish_with(self.stubs.serve, &[request]),
            }
        }
    }

    pub fn argument(&mut self, node: &Node, index: usize) -> clif::Value {
        let word = if index < REGISTER_ARGUMENTS && self.graph.entrance != Entrance::Loop {
            let entry = self.builder.func.layout.entry_block().expect("the prologue comes first");
            self.builder.block_params(entry)[1 + index]
        } else {
            let transfer = self.address(self.places.transfer);
            self.builder.ins().load(WORD, TRUSTED, transfer, 8 * index as i32)
        };
        self.narrow(word, self.result_kind(node))
    }

    /// Stores the values from the one at `first` on, each at its own index.
    fn transfer(&mut self, values: &[Value], first: usize) {
        if values.len() > first {
            let transfer = self.address(self.places.transfer);
            for (index, &value) in values.iter().enumerate().skip(first) {
                let word = self.word(value);
                self.builder.ins().store(TRUSTED, word, transfer, 8 * index as i32);
            }
        }
    }

    pub fn ask(&mut self, request: Address, words: &[clif::Value]) {
        let arguments = [&[self.address(request)], words].concat();
        let stub = self.address(self.stubs.ask);
        self.call_code(asking(arguments.len()), stub, &arguments);
    }

    pub fn answer(&mut self) -> clif::Value {
        let place = self.address(self.places.answer);
        self.builder.ins().load(WORD, TRUSTED, place, 0)
    }

    pub fn call(&mut self, node: &Node, position: PositionId) {
        self.transfer(&node.inputs[1..], REGISTER_ARGUMENTS);
        let in_registers = node.inputs.iter().take(1 + REGISTER_ARGUMENTS);
        let words: Vec<_> = in_registers.map(|&input| self.word(input)).collect();
        let entry = offset_of!(Function, native_entry) as i32;
        let code = self.builder.ins().load(WORD, TRUSTED, words[0], entry);
        let reply = self
            .at_safepoint(Whereabouts::At(position), &[], |this| this.call_for_reply(code, &words));
        self.take_reply(node, reply);
    }

    /// The arguments stay in the frame, where a collection during the request updates them.
    pub fn serve(&mut self, node: &Node, request: Address, position: Whereabouts) {
        let mut references = Vec::new();
        for (home, &input) in (0..).map(Home).zip(&node.inputs) {
            let word = self.word(input);
            self.store_in_frame(home, word);
            references.extend((self.graph.kind(input) == Kind::Reference).then_some(home));
        }
        let arguments = self.builder.ins().stack_addr(WORD, self.roots.frame.area, 0);
        let (words, stub) = ([self.address(request), arguments], self.address(self.stubs.serve));
        let reply =
            self.at_safepoint(position, &references, |this| this.call_for_reply(stub, &words));
        self.take_reply(node, reply);
    }

    fn take_reply(&mut self, node: &Node, [value, status]: [clif::Value; 2]) {
        if let Some(to) = node.to {
            let (failed, returned) = (self.detour(1), self.inner_block());
            self.builder.ins().brif(status, failed, &[], returned, &[]);
            self.finish_detours([(1, failed)]);
            self.builder.switch_to_block(returned);
            let value = self.narrow(value, self.graph.kind(to));
            self.define(to, value);
        }
        self.follow(0);
    }

    fn reply(&mut self, value: clif::Value, status: Status) {
        let status = self.builder.ins().iconst(WORD, status as i64);
        self.builder.ins().return_(&[value, status]);
    }

    pub fn give(&mut self, value: Option<Value>) {
        let word = match value {
            Some(value) => self.word(value),
            None => self.builder.ins().iconst(WORD, 0),
        };
        self.reply(word, Status::Returned);
    }

    pub fn unwind(&mut self) {
        let nothing = self.builder.ins().iconst(WORD, 0);
        self.reply(nothing, Status::Unwinding);
    }

    pub fn resume(&mut self, request: Address, values: &[Value]) {
        self.transfer(values, 0);
        let resuming = self.resuming.unwrap_or_else(|| self.cold_block());
        self.resuming = Some(resuming);
        let request = self.address(request);
        self.builder.ins().jump(resuming, &[request.into()]);
    }
}
