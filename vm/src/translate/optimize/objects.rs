//! Objects that are not made until something needs their address, which may be never. Until then
//! their fields are values like any other. Iterators, lambdas, boxes and small tuples mostly vanish.

use std::cell::Cell;

use czvm_bytecode::{Arithmetic, Comparison, FieldRef, Kind, Primitive, Type};
use smallvec::{SmallVec, smallvec};

use super::path::{Expression, Fact, Path};
use super::{Goal, Optimizer, ZERO};
use crate::heap::BOX_SIZE;
use crate::interpret::Offset;
use crate::link::{Class, FieldPlace, Function, Initialization};
use crate::meta::Meta;
use crate::translate::ir::{Input, Inputs, Operation, Variable};
use crate::translate::resume::SHARED_BOXES;
use crate::word::{Storage, Word};

/// These bound the cost of copying a way, and the depth of the walks from object to object.
const MOST_UNMADE: usize = 24;
const LARGEST_UNMADE: usize = 160;

#[derive(Clone, Copy)]
pub struct Field {
    pub offset: Offset,
    pub storage: Storage,
    pub kind: Kind,
    pub is_final: bool,
    pub value: Input,
}

#[derive(Clone)]
pub struct Unmade {
    /// Stands for the object, and is written if it is made.
    pub variable: Variable,
    pub class: Meta<Class>,
    /// Those that have been set. No chain of them leads back to this object.
    pub fields: SmallVec<[Field; 4]>,
    /// For the result of a `valueOf`: the root of the array of boxes that small values share.
    pub shared_boxes: Option<Meta<Cell<Word>>>,
}

impl Unmade {
    pub fn get(&self, offset: Offset) -> Input {
        self.fields.iter().find(|field| field.offset == offset).map_or(ZERO, |field| field.value)
    }

    pub fn set(&mut self, field: Field) {
        self.fields.retain(|other| other.offset != field.offset);
        self.fields.push(field);
    }
}

impl Field {
    pub fn of(self, object: Input) -> Expression {
        match self.is_final {
            true => Expression::FinalField(object, self.offset),
            false => Expression::Field(object, self.offset, self.storage),
        }
    }
}

impl Path {
    pub fn unmade(&self, value: Input) -> Option<&Unmade> {
        self.objects.iter().find(|object| Input::Variable(object.variable) == value)
    }

    /// Whether `from` is the unmade object `to`, or leads to it through the fields of others.
    pub fn leads_to(&self, from: Input, to: Input) -> bool {
        let mut reached: SmallVec<[Input; 8]> = smallvec![from];
        let mut next = 0;
        while let Some(&value) = reached.get(next) {
            for field in self.unmade(value).into_iter().flat_map(|object| &object.fields) {
                if self.unmade(field.value).is_some() && !reached.contains(&field.value) {
                    reached.push(field.value);
                }
            }
            next += 1;
        }
        reached.contains(&to)
    }
}

impl Optimizer<'_> {
    pub(super) fn new_object(&mut self, path: &mut Path, class: Meta<Class>) -> Input {
        let fields = SmallVec::new();
        let variable = self.new_temporary(Kind::Reference);
        self.add_object(path, Unmade { variable, class, fields, shared_boxes: None })
    }

    fn add_object(&mut self, path: &mut Path, object: Unmade) -> Input {
        let (value, size) = (Input::Variable(object.variable), object.class.instance_size());
        self.define_exactly(object.variable, object.class);
        if path.objects.len() == MOST_UNMADE {
            let live = self.live_registers();
            self.settle_objects(std::slice::from_mut(path), &live);
        }
        path.objects.push(object);
        if path.objects.len() > MOST_UNMADE || size > LARGEST_UNMADE || self.may_catch_full_heap() {
            self.make(path, value);
        }
        value
    }

    /// Code that is ready for the heap to run out must see that happen where it expects.
    fn may_catch_full_heap(&mut self) -> bool {
        let outermost = &self.scopes[0];
        let body = &outermost.baseline.body;
        if body.handlers.is_empty() {
            return false;
        }
        let at = body.outermost_instruction(&body.steps[outermost.at]);
        let error = self.machine.linker.class("java.lang.OutOfMemoryError").ok();
        body.handlers.iter().any(|handler| {
            handler.covers.contains(&at)
                && error.is_none_or(|error| error.is_subtype_of(&handler.class))
        })
    }

    /// The result of the call, if it is `Integer.valueOf` or `Long.valueOf` of a number.
    pub(super) fn new_box(
        &mut self,
        path: &mut Path,
        function: Meta<Function>,
        arguments: &[Input],
    ) -> Option<Input> {
        let class = function.class;
        let ty = match (class.name.as_str(), function.name.as_str(), &function.parameters[..]) {
            ("java.lang.Integer", "valueOf", [ty @ Type::Primitive(Primitive::Int)])
            | ("java.lang.Long", "valueOf", [ty @ Type::Primitive(Primitive::Long)]) => ty,
            _ => return None,
        };
        if !class.is_library() || class.initialization.get() != Initialization::Done {
            return None;
        }
        let mut place_of = |name: &str, ty: Type| {
            let reference = FieldRef { class: class.name.clone(), name: name.into(), ty };
            Some(self.machine.linker.field(&reference).ok()?.place)
        };
        let (FieldPlace::Instance(offset), FieldPlace::Static(shared)) =
            (place_of("value", ty.clone())?, place_of("SMALL", Type::array(class.ty.clone()))?)
        else {
            return None;
        };
        let offset = Offset(class.block_offset(class.id) as u32 + offset);
        let (storage, kind, value) = (Storage::of(ty), ty.kind(), arguments[0]);
        let fields = smallvec![Field { offset, storage, kind, is_final: true, value }];
        let variable = self.new_temporary(Kind::Reference);
        Some(self.add_object(path, Unmade { variable, class, fields, shared_boxes: Some(shared) }))
    }

    /// Makes the value now, if it is an unmade object, and those in its fields before it.
    pub(super) fn make(&mut self, path: &mut Path, value: Input) {
        let is_it = |object: &Unmade| Input::Variable(object.variable) == value;
        let Some(index) = path.objects.iter().position(is_it) else { return };
        let object = path.objects.remove(index);
        match object.shared_boxes {
            Some(shared) => self.make_box(path, &object, shared),
            None => self.allocate(path, &object),
        }
        object
            .fields
            .iter()
            .for_each(|field| path.learn(Fact::Gives(field.of(value), field.value)));
    }

    fn allocate(&mut self, path: &mut Path, object: &Unmade) {
        let mut stores = Vec::with_capacity(object.fields.len());
        for field in object.fields.iter().filter(|field| field.value != ZERO) {
            let mut store = Operation::PutField(field.storage, field.offset);
            let values = [Input::Variable(object.variable), field.value];
            let inputs = self.operands(path, &mut store, &values, |_| field.kind);
            stores.push((field.offset, store, inputs));
        }
        stores.sort_by_key(|&(offset, ..)| offset);
        self.emit(path.block, Operation::New(object.class), Some(object.variable), Inputs::new());
        stores
            .into_iter()
            .for_each(|(_, store, inputs)| self.emit(path.block, store, None, inputs));
    }

    fn make_box(&mut self, path: &mut Path, object: &Unmade, shared: Meta<Cell<Word>>) {
        let Field { kind, value, .. } = object.fields[0];
        let value = Input::Variable(self.variable(path, value, kind));
        if self.goal == Goal::Interpreter && object.class.instance_size() == BOX_SIZE {
            let operation = Operation::Box(kind, object.class, shared);
            return self.emit(path.block, operation, Some(object.variable), smallvec![value]);
        }
        let mut large = self.fork(path);
        for (comparison, bound) in
            [(Comparison::Greater, SHARED_BOXES.end()), (Comparison::Less, SHARED_BOXES.start())]
        {
            let test = Operation::Branch { comparison, kind, when: true, target: large.block };
            self.emit_jump(path, test, smallvec![value, Input::Constant(Word(*bound))]);
        }
        self.allocate(&mut large, object);

        let mut emit = |operation, kind, inputs: &[Input]| {
            let to = self.new_temporary(kind);
            self.emit(path.block, operation, Some(to), Inputs::from_slice(inputs));
            Input::Variable(to)
        };
        let small = match kind {
            Kind::Long => emit(Operation::Convert(kind, Primitive::Int), Kind::Int, &[value]),
            _ => value,
        };
        let first = Input::Constant(Word(*SHARED_BOXES.start()));
        let index = emit(
            Operation::Arithmetic(Arithmetic::Subtract, Kind::Int),
            Kind::Int,
            &[small, first],
        );
        let boxes = emit(Operation::GetStatic(shared), Kind::Reference, &[]);
        let element = Operation::GetElement(Storage::Reference);
        self.emit(path.block, element, Some(object.variable), smallvec![boxes, index]);

        let done = self.new_block(path.weight);
        self.graph.connect(path.block, done);
        self.graph.connect(large.block, done);
        path.block = done;
    }
}
