//! Loads and stores. A load is dropped if its value is already known, and a store outdates what is
//! known of every place that it might be.

use std::cell::Cell;

use czvm_bytecode::{Kind, Primitive};
use smallvec::smallvec;

use super::objects::Field;
use super::path::{Expression, Fact, Path};
use super::{Optimizer, ZERO};
use crate::heap::Object;
use crate::interpret::Offset;
use crate::link::{Class, Initialization};
use crate::meta::Meta;
use crate::translate::baseline::Note;
use crate::translate::ir::{Input, Inputs, Operation, Step};
use crate::word::{Storage, Word};

impl Path {
    /// Only constructors and initialisers, whose names say so, store to final fields.
    pub fn forget_for_call(&mut self, name: &str) {
        let initializes = name.starts_with('<');
        self.forget(|known| {
            known.may_change() || (initializes && matches!(known, Expression::FinalField(..)))
        });
    }
}

impl Optimizer<'_> {
    pub(super) fn access(&mut self, path: &mut Path, step: &Step) -> Option<Input> {
        let values = path.values_of(step);
        let result = match step.operation {
            Operation::GetField(..) | Operation::PutField(..) => {
                return self.access_field(path, step, &values, 0);
            }
            Operation::GetStatic(place) => return self.get_static(path, step, place),
            Operation::PutStatic(place) => {
                self.keep(path, step);
                path.forget(|known| known == Expression::Static(place));
                path.learn(Fact::Gives(Expression::Static(place), values[0]));
                return None;
            }
            Operation::PutElement(storage) => {
                self.keep(path, step);
                path.forget(
                    |known| matches!(known, Expression::Element(.., held) if held == storage),
                );
                if storage.size() >= 4 {
                    let element = Expression::Element(values[0], values[1], storage);
                    path.learn(Fact::Gives(element, values[2]));
                }
                None
            }
            Operation::GetElement(storage) => {
                self.reuse(path, step, Expression::Element(values[0], values[1], storage))
            }
            Operation::CharAt => self.reuse(path, step, Expression::CharAt(values[0], values[1])),
            _ => self.reuse(path, step, Expression::Length(values[0])),
        };
        self.learn_not_null(path, values[0]);
        result
    }

    fn get_static(
        &mut self,
        path: &mut Path,
        step: &Step,
        place: Meta<Cell<Word>>,
    ) -> Option<Input> {
        let baseline = self.baseline();
        let is_settled = match baseline.note(step) {
            Note::Final(owner) => owner.initialization.get() == Initialization::Done,
            note => note == Note::Literal,
        };
        if !is_settled {
            return self.reuse(path, step, Expression::Static(place));
        }
        Some(match baseline.body.kinds[step.to?.index()] {
            Kind::Reference => self.settled_value(path, place),
            _ => Input::Constant(place.get()),
        })
    }

    /// The reference in a root that will never change.
    pub(super) fn settled_value(&mut self, path: &mut Path, place: Meta<Cell<Word>>) -> Input {
        // SAFETY: a root that holds a reference holds null or an object's current address.
        let Some(object) = (unsafe { Object::from_word(place.get()) }) else { return ZERO };
        let expression = Expression::FinalStatic(place);
        path.recall(expression).unwrap_or_else(|| {
            let to = self.new_temporary(Kind::Reference);
            self.define_exactly(to, self.machine.linker.class_by_id(object.class()));
            self.body.settled.push(to);
            let variable =
                self.hoist(path, expression, Operation::GetStatic(place), Inputs::new(), to);
            path.learn(Fact::Gives(expression, Input::Variable(variable)));
            Input::Variable(variable)
        })
    }

    /// Does the `FindBlock` at `index` together with the access that follows it.
    pub(super) fn access_block(&mut self, path: &mut Path, owner: Meta<Class>, index: usize) {
        let baseline = self.baseline();
        let (find, access) = (&baseline.body.steps[index], &baseline.body.steps[index + 1]);
        let mut values = path.values_of(access);
        values[0] = path.values_of(find)[0];
        let class = self.exact_class(path, values[0]);
        if let Some(start) = class.and_then(|class| owner.block_offsets.get(class.id)) {
            let result = self.access_field(path, access, &values, start);
            return self.assign(path, access.to, result);
        }
        let mut operation = access.operation.clone();
        let kinds = [Kind::Reference, self.stored_kind(access)];
        let mut inputs = self.operands(path, &mut operation, &values, |index| kinds[index]);
        let (block, result) = (self.new_temporary(Kind::Long), self.new_result(access));
        self.emit(path.block, Operation::FindBlock(owner), Some(block), smallvec![inputs[0]]);
        inputs[0] = Input::Variable(block);
        self.emit(path.block, operation, result, inputs);
        self.learn_not_null(path, values[0]);
        if result.is_none() {
            path.forget(|known| {
                matches!(known, Expression::Field(..) | Expression::FinalField(..))
            });
        }
        self.assign(path, access.to, result.map(Input::Variable));
    }

    /// The kind of what a step loads or stores.
    fn stored_kind(&self, step: &Step) -> Kind {
        let register = step.to.or_else(|| step.reads().last()).expect("an access has a value");
        self.baseline().body.kinds[register.index()]
    }

    /// `start` is added to the step's offset.
    fn access_field(
        &mut self,
        path: &mut Path,
        step: &Step,
        values: &[Input],
        start: u32,
    ) -> Option<Input> {
        let (Operation::GetField(storage, offset) | Operation::PutField(storage, offset)) =
            step.operation
        else {
            unreachable!("only a field follows its block")
        };
        let field = Field {
            offset: Offset(start + offset.0),
            storage,
            kind: self.stored_kind(step),
            is_final: matches!(self.baseline().note(step), Note::Final(_)),
            value: values[values.len() - 1],
        };
        let object = values[0];
        if step.to.is_none() {
            self.put_field(path, object, field);
            return None;
        }
        let unmade = path.unmade(object).map(|unmade| unmade.get(field.offset));
        unmade.or_else(|| self.recall_as(path, field.of(object), field.kind)).or_else(|| {
            let (base, result) =
                (self.variable(path, object, Kind::Reference), self.new_result(step)?);
            let load = Operation::GetField(storage, field.offset);
            self.emit(path.block, load, Some(result), smallvec![Input::Variable(base)]);
            self.learn_not_null(path, object);
            path.learn(Fact::Gives(field.of(object), Input::Variable(result)));
            Some(Input::Variable(result))
        })
    }

    fn put_field(&mut self, path: &mut Path, object: Input, mut field: Field) {
        if path.unmade(object).is_some() && !path.leads_to(field.value, object) {
            let narrow = match field.storage {
                Storage::Byte => Some(Primitive::Byte),
                Storage::Short => Some(Primitive::Short),
                Storage::Char => Some(Primitive::Char),
                _ => None,
            };
            if let Some(narrow) = narrow {
                field.value = self.convert(path, field.value, Kind::Int, narrow);
            }
            let is_it =
                |each: &&mut super::objects::Unmade| Input::Variable(each.variable) == object;
            return path.objects.iter_mut().filter(is_it).for_each(|unmade| unmade.set(field));
        }
        let mut store = Operation::PutField(field.storage, field.offset);
        let kinds = [Kind::Reference, field.kind];
        let inputs = self.operands(path, &mut store, &[object, field.value], |index| kinds[index]);
        self.emit(path.block, store, None, inputs);
        self.learn_not_null(path, object);
        path.forget(|known| match known {
            Expression::Field(_, offset, storage) => {
                !field.is_final && (offset, storage) == (field.offset, field.storage)
            }
            Expression::FinalField(_, offset) => field.is_final && offset == field.offset,
            _ => false,
        });
        if field.storage.size() >= 4 {
            path.learn(Fact::Gives(field.of(object), field.value));
        }
    }
}
