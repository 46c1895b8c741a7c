//! Questions about an object's class, and the probe of a class table that answers most of them.

use std::mem::offset_of;

use czvm_bytecode::{Arithmetic, Instruction, Kind, Primitive};

use super::Expander;
use crate::cache::{ClassTable, Entry};
use crate::heap::ClassId;
use crate::jit::graph::{Access, Address, BlockId, Op, Region, Test, Value};
use crate::jit::places::StoreCache;
use crate::jit::requests::{Check, Request};
use crate::link::{Class, descendants};
use crate::meta::Meta;
use crate::translate::ir::{Label, Operation};
use crate::word::{Storage, Word};

/// How many classes one word has a bit for.
const MASK_WIDTH: u32 = 64;

/// All the classes that the instances of a type can have, in order, if they are few and known.
fn instance_classes(ty: Meta<Class>) -> Option<Vec<ClassId>> {
    if !ty.is_closed() {
        return None;
    }
    let subtypes: Vec<_> = descendants(ty).take(MASK_WIDTH as usize + 1).collect();
    let mut classes: Vec<ClassId> =
        subtypes.iter().filter(|class| class.is_concrete()).map(|class| class.id).collect();
    classes.sort_unstable();
    let span = classes.last()?.0 - classes[0].0;
    (subtypes.len() <= MASK_WIDTH as usize && span < MASK_WIDTH).then_some(classes)
}

impl Expander<'_> {
    pub fn class_number(&mut self, class: ClassId) -> Value {
        self.int(class.0 as i32)
    }

    /// What the table at `table` has for a class. Control leaves for `miss` unless the first probe
    /// finds it.
    pub fn probe<V: Copy>(&mut self, table: Value, class: Value, miss: BlockId) -> Value {
        let storage = match size_of::<V>() {
            1 => Storage::Byte,
            4 => Storage::Bits32,
            _ => Storage::Bits64,
        };
        let entries = self.peek(Storage::Bits64, table, offset_of!(ClassTable<V>, entries));
        let mask = self.peek(Storage::Bits32, table, offset_of!(ClassTable<V>, mask));
        let index = self.apply(class, Arithmetic::And, mask);
        let entry_size = self.int(size_of::<Entry<V>>() as i32);
        let offset = self.apply(index, Arithmetic::Multiply, entry_size);
        let entry = self.compute(Op::Interior, Kind::Long, &[entries, offset]);
        let key = self.peek(Storage::Bits32, entry, offset_of!(Entry<V>, class));
        self.branch(Test::Equal, [key, class], false, miss);
        self.peek(storage, entry, offset_of!(Entry<V>, value))
    }

    /// The same, where `on_miss` gives the answer instead.
    pub fn look_up<V: Copy>(
        &mut self,
        table: &ClassTable<V>,
        class: Value,
        on_miss: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (table, miss) = (self.address(Address::of(table)), self.cold(|_| {}));
        let (answer, done) = (self.probe::<V>(table, class, miss), self.new_block());
        self.aside(miss, |this| {
            let found = on_miss(this);
            this.add(Op::Copy, Some(answer), &[found]);
            this.jump(done);
        });
        self.fall_into(done);
        answer
    }

    /// Leaves for `otherwise` unless the class is a subtype of `ty`.
    pub fn require_subtype(&mut self, class: Value, ty: Meta<Class>, otherwise: BlockId) {
        if let Some(classes) = instance_classes(ty) {
            return self.require_among(class, &classes, otherwise);
        }
        let fits = self.new_block();
        let seen = ty.subtypes.iter().filter(|&(_, fits)| fits).map(|(class, _)| class);
        let has_instances = ty.is_concrete() || ty.element().is_some();
        let look_up = |this: &mut Self| {
            let answer = this.look_up(&ty.subtypes, class, |this| {
                this.ask(Request::IsSubtype(ty), Kind::Int, &[class])
            });
            this.branch_if_zero(answer, otherwise);
            this.jump(fits);
        };
        match has_instances.then_some(ty.id).into_iter().chain(seen).next() {
            Some(likely) => {
                let (likely, others) = (self.class_number(likely), self.new_block());
                self.aside(others, look_up);
                self.branch(Test::Equal, [class, likely], false, others);
            }
            None => look_up(self),
        }
        self.fall_into(fits);
    }

    fn require_among(&mut self, class: Value, classes: &[ClassId], otherwise: BlockId) {
        let first = self.class_number(classes[0]);
        let span = classes[classes.len() - 1].0 - classes[0].0 + 1;
        if span == 1 {
            return self.branch(Test::Equal, [class, first], false, otherwise);
        }
        let (distance, end) =
            (self.apply(class, Arithmetic::Subtract, first), self.int(span as i32));
        self.branch(Test::Below, [distance, end], false, otherwise);
        if classes.len() < span as usize {
            let mask = classes.iter().fold(0, |mask, class| mask | 1 << (class.0 - classes[0].0));
            let (mask, one) = (self.long(Word(mask)), self.long(1));
            let shifted = self.apply(mask, Arithmetic::ShiftRightUnsigned, distance);
            let bit = self.apply(shifted, Arithmetic::And, one);
            self.branch_if_zero(bit, otherwise);
        }
    }

    pub fn guard(&mut self, expected: Meta<Class>, otherwise: Label) {
        let object = self.input(0, Kind::Reference);
        self.branch_if_zero(object, self.block_of(self.after_guards(otherwise)));
        let class = self.class_of(object);
        self.require_among(class, &[expected.id], self.block_of(otherwise));
    }

    /// Null fails every guard, so it can skip those on the same object that come next. They then
    /// need neither their own tests for it nor their own loads of the class.
    fn after_guards(&self, mut label: Label) -> Label {
        while let Some(next) = self.body.steps.get(self.label_steps[label.index()] + 1)
            && let Operation::Guard { otherwise, .. } = next.operation
            && next.inputs == self.step.inputs
            && otherwise.0 > label.0
        {
            label = otherwise;
        }
        label
    }

    pub fn cast(&mut self, ty: Meta<Class>) {
        let (object, done) = (self.input(0, Kind::Reference), self.new_block());
        self.branch_if_zero(object, done);
        let class = self.class_of(object);
        let wanted = self.class_number(ty.id);
        let failure = self.failure(Check::Cast, &[class, wanted]);
        self.require_subtype(class, ty, failure);
        self.fall_into(done);
        self.give(object);
    }

    pub fn instance_of(&mut self, ty: Meta<Class>) {
        let (object, done) = (self.input(0, Kind::Reference), self.new_block());
        let otherwise = self.answering(false, done);
        self.branch_if_zero(object, otherwise);
        let class = self.class_of(object);
        self.require_subtype(class, ty, otherwise);
        let fits = self.answering(true, done);
        self.jump(fits);
        self.fall_into(done);
    }

    /// A block that makes `answer` the step's result, and goes on to `done`.
    pub fn answering(&mut self, answer: bool, done: BlockId) -> BlockId {
        let block = self.new_block();
        self.aside(block, |this| {
            let value = this.int(answer.into());
            this.give(value);
            this.jump(done);
        });
        block
    }

    pub fn find_block(&mut self, owner: Meta<Class>) {
        let object = self.object(0);
        let class = self.class_of(object);
        let offset = self.look_up(&owner.block_offsets, class, |this| {
            this.ask(Request::BlockOffset(owner), Kind::Int, &[class])
        });
        let block = self.compute(Op::Interior, Kind::Long, &[object, offset]);
        self.give(block);
    }

    /// The class that a store's array is declared to have, if the declared type of the value fits it.
    fn sure_array_class(&mut self) -> Option<Meta<Class>> {
        let origin = self.origin();
        let code = origin.function.code()?;
        let Instruction::PutElement { array, from, .. } =
            code.instructions.get(origin.instruction.index())?
        else {
            return None;
        };
        let (array, value) = (&code.registers[array.index()], &code.registers[from.index()]);
        let linker = &mut self.machine.linker;
        let fits = linker.is_assignable(value, array.element()?).ok()?;
        linker.class_of(array).ok().filter(|_| fits)
    }

    /// Throws unless the array may hold the value.
    pub fn check_store(&mut self, array: Value, value: Value) {
        let sure = self.sure_array_class();
        if sure.and_then(|class| class.element()).is_some_and(|element| element.is_leaf()) {
            return;
        }
        let (array_class, done) = (self.class_of(array), self.new_block());
        let unusual = self.cold(|this| this.consult_store_cache(array_class, value, done));
        let likely = self.class_number(sure.map_or(ClassId::OBJECT_ARRAY, |class| class.id));
        self.branch(Test::Equal, [array_class, likely], false, unusual);
        self.fall_into(done);
    }

    /// See [`StoreCache`].
    fn consult_store_cache(&mut self, array_class: Value, value: Value, done: BlockId) {
        self.branch_if_zero(value, done);
        let class = self.class_of(value);
        let failure = self.failure(Check::Store, &[class]);
        let miss = self.cold(|this| {
            let may_store = this.ask(Request::MayStore, Kind::Int, &[array_class, class]);
            this.branch_if_zero(may_store, failure);
            this.jump(done);
        });
        let [wide_array, wide_class] =
            [array_class, class].map(|class| self.converted(class, Primitive::Long));
        let (factor, mask) = (self.long(StoreCache::FACTOR), self.long(StoreCache::MASK));
        let scaled = self.apply(wide_array, Arithmetic::Multiply, factor);
        let key = self.apply(scaled, Arithmetic::Add, wide_class);
        let index = self.apply(key, Arithmetic::And, mask);
        let cache = self.address(self.places.store_cache);
        let entries = Access::new(Region::Volatile, Storage::Bits64, 0);
        let cached = self.compute(Op::Load(entries), Kind::Long, &[cache, index]);
        self.branch(Test::Equal, [cached, key], false, miss);
        self.jump(done);
    }
}
