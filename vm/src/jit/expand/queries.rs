//! The common cases of the queries that hash tables and `switch` lean on.

use czvm_bytecode::{Arithmetic, Kind};

use super::Expander;
use crate::heap::{ClassId, ELEMENTS_OFFSET, Header, STRING_HASH_OFFSET};
use crate::jit::graph::{Access, BlockId, Op, Region, Test, Value};
use crate::jit::requests::Request;
use crate::runtime::{Builtin, Query};
use crate::word::Storage;

/// Narrow strings of up to this many units are compared in place, a word at a time.
const SHORT_STRING: i32 = 16;

impl Expander<'_> {
    /// Each throws only for a null receiver, which its caller has ruled out.
    pub fn query(&mut self, query: Query) {
        let builtin = query.builtin();
        match query {
            Query::StringHash => self.cached_hash(builtin, STRING_HASH_OFFSET, -1),
            Query::IdentityHash => {
                self.cached_hash(builtin, Header::HASH_SHIFT as usize / 8, Header::HASH_MASK as i32)
            }
            Query::StringEquals => self.string_equals(builtin),
            Query::ClassOf => self.ask_builtin(builtin),
        }
    }

    fn ask_builtin(&mut self, builtin: Builtin) {
        let (inputs, kind) = (self.inputs(), self.result_kind().unwrap_or(Kind::Long));
        let answer = self.ask(Request::Builtin(builtin), kind, &inputs);
        self.give(answer);
    }

    fn slow_case(&mut self, builtin: Builtin, done: BlockId) -> BlockId {
        self.cold(|this| {
            this.ask_builtin(builtin);
            this.jump(done);
        })
    }

    /// The bits under the mask are the hash, unless they are zero.
    fn cached_hash(&mut self, builtin: Builtin, offset: usize, mask: i32) {
        let (object, done) = (self.input(0, Kind::Reference), self.new_block());
        let unknown = self.slow_case(builtin, done);
        self.branch_if_zero(object, unknown);
        let (bits, mask) = (self.peek(Storage::Bits32, object, offset), self.int(mask));
        let hash = self.apply(bits, Arithmetic::And, mask);
        self.branch_if_zero(hash, unknown);
        self.give(hash);
        self.fall_into(done);
    }

    fn string_equals(&mut self, builtin: Builtin) {
        let strings = [0, 1].map(|index| self.input(index, Kind::Reference));
        let done = self.new_block();
        let [yes, no] = [true, false].map(|answer| self.answering(answer, done));
        let long = self.slow_case(builtin, done);
        self.branch(Test::Equal, strings, true, yes);
        self.branch_if_zero(strings[1], no);
        let classes = [self.class_of(strings[1]), self.class_number(ClassId::STRING)];
        self.branch(Test::Equal, classes, false, no);
        let lengths = strings.map(|string| self.length_of(string));
        self.branch(Test::Equal, lengths, false, no);

        let [one, three, short] = [1, 3, SHORT_STRING].map(|constant| self.int(constant));
        let last_unit = self.apply(lengths[0], Arithmetic::Subtract, one);
        self.branch(Test::Below, [last_unit, short], false, long);
        let flags = strings.map(|string| self.wide_flag(string));
        let (either, zero) = (self.apply(flags[0], Arithmetic::Or, flags[1]), self.int(0));
        self.branch(Test::Equal, [either, zero], false, long);
        // The bytes that pad a string to a whole word are zero.
        for index in [zero, self.apply(last_unit, Arithmetic::ShiftRight, three)] {
            let words = strings.map(|string| self.word_of(string, index));
            self.branch(Test::Equal, words, false, no);
        }
        self.jump(yes);
        self.fall_into(done);
    }

    fn word_of(&mut self, string: Value, index: Value) -> Value {
        let words = Access::new(Region::Fixed, Storage::Bits64, ELEMENTS_OFFSET);
        self.compute(Op::Load(words), Kind::Long, &[string, index])
    }
}
