//! Loads, stores with their barrier, and allocation by a pointer bump.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use czvm_bytecode::Kind;

use super::{Emitter, TRUSTED, WORD, type_of};
use crate::heap::{LARGE_SIZE, NURSERY_SPAN};
use crate::interpret::PositionId;
use crate::jit::frames::Whereabouts;
use crate::jit::graph::{Access, Node, Region, Value};
use crate::jit::stubs::asking;
use crate::word::{Storage, Word};

impl Emitter<'_, '_> {
    /// A base, plus any index that follows it in units of `scale` bytes.
    pub fn indexed(&mut self, place: &[Value], scale: usize) -> clif::Value {
        let base = self.value(place[0]);
        let Some(&index) = place.get(1) else { return base };
        if let Some(Word(index)) = self.graph.word(index) {
            return self.builder.ins().iadd_imm_s(base, index.wrapping_mul(scale as i64));
        }
        let (kind, mut offset) = (self.graph.kind(index), self.value(index));
        if kind == Kind::Int {
            offset = self.builder.ins().uextend(WORD, offset);
        }
        if scale > 1 {
            offset = self.builder.ins().ishl_imm_u(offset, i64::from(scale.ilog2()));
        }
        self.builder.ins().iadd(base, offset)
    }

    pub fn load(&mut self, access: Access, place: &[Value], kind: Kind) -> clif::Value {
        let (address, offset) = (self.indexed(place, access.storage.size()), access.offset as i32);
        let ins = self.builder.ins();
        match access.storage {
            Storage::Byte => ins.sload8(types::I32, TRUSTED, address, offset),
            Storage::Short => ins.sload16(types::I32, TRUSTED, address, offset),
            Storage::Char => ins.uload16(types::I32, TRUSTED, address, offset),
            _ => ins.load(type_of(kind), TRUSTED, address, offset),
        }
    }

    pub fn store(&mut self, access: Access, inputs: &[Value]) {
        let (&stored, place) = inputs.split_last().expect("a store has a value");
        let (address, offset) = (self.indexed(place, access.storage.size()), access.offset as i32);
        let is_widened = access.storage.size() == 8 && type_of(self.graph.kind(stored)).bytes() < 8;
        let value = if is_widened { self.word(stored) } else { self.value(stored) };
        let is_null = self.graph.word(stored).is_some();
        if access.storage == Storage::Reference && !is_null && self.held.young != Some(place[0]) {
            self.barrier(access, address, value, self.held.young == Some(stored));
        }
        let ins = self.builder.ins();
        match access.storage {
            Storage::Byte => ins.istore8(TRUSTED, value, address, offset),
            Storage::Short | Storage::Char => ins.istore16(TRUSTED, value, address, offset),
            _ => ins.store(TRUSTED, value, address, offset),
        };
    }

    /// As `Heap::store` does, with one branch: for a young value in a place that is not young.
    fn barrier(
        &mut self,
        access: Access,
        address: clif::Value,
        value: clif::Value,
        is_young: bool,
    ) {
        // Adding this takes the addresses in the nursery, and no others, below its span.
        let bias = self.builder.ins().iconst(WORD, -self.places.nursery_start.word().0);
        let mut bound = self.builder.ins().iconst(WORD, NURSERY_SPAN as i64);
        if !matches!(access.region, Region::Static(_)) {
            let (place, none) =
                (self.builder.ins().iadd(address, bias), self.builder.ins().iconst(WORD, 0));
            let is_in_nursery = self.builder.ins().icmp(IntCC::UnsignedLessThan, place, bound);
            bound = self.builder.ins().select(is_in_nursery, none, bound);
        }
        let is_needed = if is_young {
            bound
        } else {
            let distance = self.builder.ins().iadd(value, bias);
            self.builder.ins().icmp(IntCC::UnsignedLessThan, distance, bound)
        };
        let (done, remember) = (self.inner_block(), self.cold_block());
        self.builder.ins().brif(is_needed, remember, &[], done, &[]);
        self.builder.switch_to_block(remember);
        let place = self.builder.ins().iadd_imm_s(address, i64::from(access.offset));
        let stub = self.address(self.stubs.barrier);
        self.call_code(asking(1), stub, &[place]);
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
    }

    pub fn allocate(&mut self, node: &Node, position: PositionId) {
        let (size, slow, done) =
            (self.value(node.inputs[1]), self.cold_block(), self.inner_block());
        let object = self.builder.append_block_param(done, WORD);
        let heap = self.address(self.places.heap_top);
        let limit_offset = (self.places.heap_limit.word().0 - self.places.heap_top.word().0) as i32;
        let top = self.builder.ins().load(WORD, TRUSTED, heap, 0);
        let end = self.builder.ins().iadd(top, size);
        let limit = self.builder.ins().load(WORD, TRUSTED, heap, limit_offset);
        let is_full = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        self.leave_if(is_full, slow);
        self.builder.ins().store(TRUSTED, end, heap, 0);
        self.builder.ins().jump(done, &[top.into()]);

        self.builder.switch_to_block(slow);
        let words = [node.inputs[0], node.inputs[1]].map(|input| self.word(input));
        self.at_safepoint(Whereabouts::At(position), &[], |this| {
            this.ask(this.places.allocate, &words)
        });
        let (answer, failed) = (self.answer(), self.detour(1));
        self.builder.ins().brif(answer, done, &[answer.into()], failed, &[]);
        self.finish_detours([(1, failed)]);

        self.builder.switch_to_block(done);
        let to = node.to.expect("it has a result");
        self.define(to, object);
        let is_small = |size: Word| size.0 < LARGE_SIZE as i64;
        self.held.young = self.graph.word(node.inputs[1]).is_some_and(is_small).then_some(to);
        self.follow(0);
    }
}
