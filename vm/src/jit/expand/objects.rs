//! Making, reading and writing objects, arrays and static fields.

use std::cell::Cell;

use czvm_bytecode::{Arithmetic, Kind, Primitive};

use super::Expander;
use crate::heap::{ELEMENTS_OFFSET, Header, LENGTH_OFFSET, Object};
use crate::interpret::Offset;
use crate::jit::graph::{Access, Address, Op, Region, Test, Value};
use crate::jit::requests::Check;
use crate::link::Class;
use crate::meta::Meta;
use crate::word::{Storage, Word};

/// The low half of the header.
const CLASS: Access = Access { region: Region::Fixed, storage: Storage::Bits32, offset: 0 };
const LENGTH: Access = Access { offset: LENGTH_OFFSET as u32, ..CLASS };

/// The kind for a constant that is stored so.
fn kind_for(storage: Storage) -> Kind {
    match storage {
        Storage::Reference => Kind::Reference,
        Storage::Bits64 => Kind::Long,
        _ => Kind::Int,
    }
}

impl Expander<'_> {
    pub fn class_of(&mut self, object: Value) -> Value {
        self.compute(Op::Load(CLASS), Kind::Int, &[object])
    }

    pub fn length_of(&mut self, object: Value) -> Value {
        self.compute(Op::Load(LENGTH), Kind::Int, &[object])
    }

    pub fn allocate(&mut self, class: Value, size: Value) -> Value {
        let object = self.attempt(Op::Allocate(self.position()), Kind::Reference, &[class, size]);
        self.add(Op::Store(CLASS), None, &[object, class]);
        object
    }

    pub fn new_object(&mut self, class: Meta<Class>) {
        let (id, size) = (self.class_number(class.id), self.long(class.instance_size() as i64));
        let object = self.allocate(id, size);
        self.give(object);
        self.unread = self.step.to.map(|to| Value(to.0));
    }

    pub fn new_array(&mut self, class: Meta<Class>, storage: Storage) {
        let (length, zero) = (self.operand(0, Kind::Int), self.int(0));
        let failure = self.failure(Check::Length, &[length]);
        self.branch(Test::Less, [length, zero], true, failure);
        let mut size = self.converted(length, Primitive::Long);
        let rounded_up = [
            (Arithmetic::Multiply, storage.size() as i64),
            (Arithmetic::Add, ELEMENTS_OFFSET as i64 + 7),
            (Arithmetic::And, !7),
        ];
        for (operator, operand) in rounded_up {
            let operand = self.long(operand);
            size = self.apply(size, operator, operand);
        }
        let id = self.class_number(class.id);
        let array = self.allocate(id, size);
        self.add(Op::Store(LENGTH), None, &[array, length]);
        self.give(array);
    }

    fn load_result(&mut self, access: Access, place: &[Value]) {
        if let Some(kind) = self.result_kind() {
            let value = self.compute(Op::Load(access), kind, place);
            self.give(value);
        }
    }

    /// The first input is an object, or the address of a block in one.
    fn field(&mut self, storage: Storage, offset: Offset) -> (Access, Value) {
        let base = self.input(0, Kind::Reference);
        let (region, base) = match self.graph.kind(base) {
            _ if self.unread == Some(base) => (Region::NewField, base),
            Kind::Reference => (Region::Field, self.object(0)),
            _ => (Region::BlockField, base),
        };
        (Access::new(region, storage, offset.0 as usize), base)
    }

    pub fn get_field(&mut self, storage: Storage, offset: Offset) {
        let (access, base) = self.field(storage, offset);
        self.load_result(access, &[base]);
    }

    pub fn put_field(&mut self, storage: Storage, offset: Offset) {
        let (access, base) = self.field(storage, offset);
        let value = self.input(1, kind_for(storage));
        self.add(Op::Store(access), None, &[base, value]);
    }

    /// A static field is a whole word, whatever its type.
    fn static_field(&mut self, place: Address, kind: Kind) -> (Access, Value) {
        let storage = if kind == Kind::Reference { Storage::Reference } else { Storage::Bits64 };
        (Access::new(Region::Static(place), storage, 0), self.address(place))
    }

    pub fn get_static(&mut self, place: Meta<Cell<Word>>) {
        let Some(kind) = self.result_kind() else { return };
        let (access, base) = self.static_field(place.into(), kind);
        let value = self.compute(Op::Load(access), kind, &[base]);
        if self.step.to.is_some_and(|to| self.body.settled.contains(&to)) {
            // SAFETY: a root that holds a reference holds null or an object's current address.
            unsafe { Object::from_word(place.get()) }.inspect(|&now| self.describe(value, now));
        }
        self.give(value);
    }

    /// States what will always hold of a value that stands for this object.
    fn describe(&mut self, value: Value, object: Object) {
        let null = self.graph.constant(Kind::Reference, 0);
        self.assume([value, null], false);
        let classes = [self.class_of(value), self.class_number(object.class())];
        self.assume(classes, true);
        if self.machine.linker.class_by_id(object.class()).element().is_some() {
            // SAFETY: only an array's class has an element.
            let length = unsafe { object.as_array() }.len();
            let lengths = [self.length_of(value), self.int(length as i32)];
            self.assume(lengths, true);
        }
    }

    pub fn put_static(&mut self, place: Address) {
        let value = self.input(0, Kind::Long);
        let (access, base) = self.static_field(place, self.graph.kind(value));
        self.add(Op::Store(access), None, &[base, value]);
    }

    pub fn length(&mut self) {
        let object = self.object(0);
        let length = self.length_of(object);
        self.give(length);
    }

    /// The first two inputs, checked as an array or a string and an index into it.
    fn indexed(&mut self, check: Check) -> [Value; 2] {
        let (object, index) = (self.object(0), self.operand(1, Kind::Int));
        let length = self.length_of(object);
        self.check_index(check, [index, length]);
        [object, index]
    }

    pub fn get_element(&mut self, storage: Storage) {
        let place = self.indexed(Check::Index);
        self.load_result(Access::new(Region::Element, storage, ELEMENTS_OFFSET), &place);
    }

    pub fn put_element(&mut self, storage: Storage) {
        let [array, index] = self.indexed(Check::Index);
        let value = self.input(2, kind_for(storage));
        if storage == Storage::Reference {
            self.check_store(array, value);
        }
        let access = Access::new(Region::Element, storage, ELEMENTS_OFFSET);
        self.add(Op::Store(access), None, &[array, index, value]);
    }

    /// Zero unless the string's units take two bytes each.
    pub fn wide_flag(&mut self, string: Value) -> Value {
        // The collector's flags are here too, but this one never changes.
        let flags = self.compute(Op::Load(Access { offset: 4, ..CLASS }), Kind::Int, &[string]);
        let wide = self.int((Header::WIDE >> 32) as i32);
        self.apply(flags, Arithmetic::And, wide)
    }

    pub fn char_at(&mut self) {
        let place = self.indexed(Check::StringIndex);
        let units = |storage| Access::new(Region::Fixed, storage, ELEMENTS_OFFSET);
        let done = self.new_block();
        let wide = self.cold(|this| {
            this.load_result(units(Storage::Char), &place);
            this.jump(done);
        });
        let (flag, zero) = (self.wide_flag(place[0]), self.int(0));
        self.branch(Test::Equal, [flag, zero], false, wide);
        let byte = self.compute(Op::Load(units(Storage::Byte)), Kind::Int, &place);
        let mask = self.int(0xFF);
        let unit = self.apply(byte, Arithmetic::And, mask);
        self.give(unit);
        self.fall_into(done);
    }
}
