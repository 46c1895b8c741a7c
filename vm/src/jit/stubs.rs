//! The three ways from machine code into Rust. Each notes its own frame, from which the stack can
//! then be walked. A fourth stub holds the rare part of the write barrier.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, AbiParam, InstBuilder, Signature};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;

use super::emit::{TRUSTED, WORD};
use super::graph::Address;
use super::places::{BarrierLog, Places, REGISTER_ARGUMENTS};
use super::requests;
use crate::heap::NURSERY_SPAN;

#[derive(Clone, Copy)]
pub struct Stubs {
    /// The host's convention for C, which all but the last two use.
    pub convention: CallConv,
    /// Stands in for every function that has no code.
    pub interpret: Address,
    /// Takes a request and the address of its arguments.
    pub serve: Address,
    /// Takes a request and two words. It keeps every register, so a path that seldom calls it costs
    /// the others nothing.
    pub ask: Address,
    /// See [`emit_barrier`].
    pub barrier: Address,
}

fn taking(convention: CallConv, words: usize) -> Signature {
    Signature { params: vec![AbiParam::new(WORD); words], ..Signature::new(convention) }
}

/// A caller may pass fewer words than the callee takes, since all are in registers.
pub fn replying(convention: CallConv, words: usize) -> Signature {
    Signature { returns: vec![AbiParam::new(WORD); 2], ..taking(convention, words) }
}

pub fn asking(words: usize) -> Signature {
    taking(CallConv::PreserveAll, words)
}

pub struct Stub {
    pub signature: Signature,
    /// It takes the machine, and then the words that are not `transferred`.
    target: Address,
    /// How many of the last words go to the start of the transfer area.
    transferred: usize,
}

impl Stub {
    pub fn interpret(convention: CallConv) -> Stub {
        Stub {
            signature: replying(convention, 1 + REGISTER_ARGUMENTS),
            target: Address::of(requests::interpret as *const ()),
            transferred: REGISTER_ARGUMENTS,
        }
    }

    pub fn serve(convention: CallConv) -> Stub {
        let target = Address::of(requests::serve as *const ());
        Stub { signature: replying(convention, 2), target, transferred: 0 }
    }

    pub fn ask() -> Stub {
        Stub {
            signature: asking(3),
            target: Address::of(requests::ask as *const ()),
            transferred: 0,
        }
    }

    pub fn emit(&self, builder: &mut FunctionBuilder, places: Places, convention: CallConv) {
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        let mut words = builder.block_params(entry).to_vec();
        let [exit, transfer, machine, target] =
            [places.exit, places.transfer, places.machine, self.target]
                .map(|address| builder.ins().iconst(WORD, address.word().0));
        for (index, word) in (0..).zip(words.split_off(words.len() - self.transferred)) {
            builder.ins().store(TRUSTED, word, transfer, 8 * index);
        }
        let frame = builder.ins().get_frame_pointer(WORD);
        builder.ins().store(TRUSTED, frame, exit, 0);
        words.insert(0, builder.ins().load(WORD, TRUSTED, machine, 0));
        let returns = self.signature.returns.clone();
        let signature =
            builder.import_signature(Signature { returns, ..taking(convention, words.len()) });
        let call = builder.ins().call_indirect(signature, target, &words);
        let results: Vec<clif::Value> = builder.inst_results(call).to_vec();
        builder.ins().return_(&results);
    }
}

/// Takes a place outside the nursery that is about to point into it, and logs the place unless it
/// already does. It keeps every register.
pub fn emit_barrier(builder: &mut FunctionBuilder, places: Places, ask: Address) {
    let [entry, note, full, done] = [(); 4].map(|()| builder.create_block());
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let place = builder.block_params(entry)[0];
    let before = builder.ins().load(WORD, TRUSTED, place, 0);
    let distance = builder.ins().iadd_imm_s(before, -places.nursery_start.word().0);
    let is_young = builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, distance, NURSERY_SPAN as i64);
    builder.ins().brif(is_young, done, &[], note, &[]);

    builder.switch_to_block(note);
    let log = builder.ins().iconst(WORD, places.barrier_log.word().0);
    let count = builder.ins().load(WORD, TRUSTED, log, offset_of!(BarrierLog, count) as i32);
    let offset = builder.ins().ishl_imm_u(count, 3);
    let slot = builder.ins().iadd(log, offset);
    builder.ins().store(TRUSTED, place, slot, offset_of!(BarrierLog, places) as i32);
    let count = builder.ins().iadd_imm_s(count, 1);
    builder.ins().store(TRUSTED, count, log, offset_of!(BarrierLog, count) as i32);
    let is_full = builder.ins().icmp_imm_u(IntCC::Equal, count, BarrierLog::CAPACITY as i64);
    builder.ins().brif(is_full, full, &[], done, &[]);

    builder.switch_to_block(full);
    builder.set_cold_block(full);
    let [ask, request] = [ask, places.empty_log].map(|it| builder.ins().iconst(WORD, it.word().0));
    let signature = builder.import_signature(asking(1));
    builder.ins().call_indirect(signature, ask, &[request]);
    builder.ins().jump(done, &[]);

    builder.switch_to_block(done);
    builder.ins().return_(&[]);
}
