//! Fields and methods, and finding them by reference.
//!
//! A reference to a member that its class does not declare finds the inherited one, so that files
//! keep working when the library moves a member up.

use std::cell::{Cell, OnceCell};
use std::ptr;

use czvm_bytecode::{self as portable, Body, CONSTRUCTOR, FieldRef, MethodRef, Name, Type};
use czvm_dispatch::Ancestry;

use super::{Class, Function, FunctionBody, FunctionId, LinkError, Linked, Linker, Signature};
use crate::interpret::Ip;
use crate::meta::Meta;
use crate::word::Word;

#[derive(Clone, Copy)]
pub struct Field {
    pub owner: Meta<Class>,
    pub definition: Meta<portable::Field>,
    pub place: FieldPlace,
}

#[derive(Clone, Copy)]
pub enum FieldPlace {
    /// At this offset in the owner's block.
    Instance(u32),
    Static(Meta<Cell<Word>>),
}

impl Linker {
    pub(super) fn define_members(&mut self, class: Meta<Class>, definition: Meta<portable::Class>) {
        let offsets = class.declared().map_or(&[][..], |declared| &declared.block.offsets);
        for (index, &offset) in offsets.iter().enumerate() {
            let field = definition.map(|class| &class.fields[index]);
            let place = match (field.is_static, field.ty.is_reference()) {
                (false, _) => FieldPlace::Instance(offset),
                (true, true) => FieldPlace::Static(self.new_root()),
                (true, false) => FieldPlace::Static(self.arena.keep(Cell::default())),
            };
            let namesakes = self.fields.entry((class.id, field.name.clone())).or_default();
            namesakes.push(Field { owner: class, definition: field, place });
        }
        for index in 0..definition.methods.len() {
            self.define_method(class, definition.map(|class| &class.methods[index]));
        }
    }

    fn define_method(&mut self, class: Meta<Class>, method: Meta<portable::Method>) {
        let receiver = (!method.is_static).then(|| class.ty.clone());
        let signature = Signature {
            class,
            name: method.name.clone(),
            parameters: receiver.into_iter().chain(method.parameters.iter().cloned()).collect(),
            result: method.result.clone(),
            is_static: method.is_static,
        };
        let body = match method.body {
            Body::Native => FunctionBody::Native,
            _ => FunctionBody::Code(method.map(|method| &method.body)),
        };
        let function = self.new_function(signature, body);
        self.methods.entry((class.id, method.name.clone())).or_default().push(function);
    }

    pub(super) fn new_function(
        &mut self,
        signature: Signature,
        body: FunctionBody,
    ) -> Meta<Function> {
        let function = self.arena.keep(Function {
            entry: Cell::new(Ip(ptr::null())),
            native_entry: Cell::new(self.interpreter_stub),
            id: FunctionId(self.functions.len() as u32),
            baseline: Cell::new(None),
            body,
            signature,
            stub: OnceCell::new(),
        });
        function.discard_translation();
        self.functions.push(function);
        function
    }

    /// Sends every call that machine code makes to the interpreter, by way of this stub.
    pub fn reset_native_entries(&mut self, stub: usize) {
        self.interpreter_stub = stub;
        self.functions.iter().for_each(|function| function.native_entry.set(stub));
    }

    /// The method with this name and these parameters that `class` itself declares.
    pub fn own_method(
        &self,
        class: Meta<Class>,
        name: &Name,
        parameters: &[Type],
    ) -> Option<Meta<Function>> {
        let namesakes = self.methods.get(&(class.id, name.clone()))?;
        namesakes.iter().copied().find(|method| method.declared_parameters() == parameters)
    }

    pub fn method(&mut self, reference: &MethodRef) -> Linked<Meta<Function>> {
        let class = self.class(&reference.class)?;
        let declared_in = |owner| {
            let method = self.own_method(owner, &reference.name, &reference.parameters)?;
            (method.is_static == reference.is_static && method.result == reference.result)
                .then_some(method)
        };
        let found = if reference.name == CONSTRUCTOR {
            declared_in(class)
        } else {
            self.inherit(class, declared_in)
        };
        found.ok_or_else(|| LinkError(format!("there is no method `{reference}`")))
    }

    pub fn field(&mut self, reference: &FieldRef) -> Linked<Field> {
        let class = self.class(&reference.class)?;
        let declared_in = |owner: Meta<Class>| {
            let namesakes = self.fields.get(&(owner.id, reference.name.clone()))?;
            namesakes.iter().copied().find(|field| field.definition.ty == reference.ty)
        };
        self.inherit(class, declared_in)
            .ok_or_else(|| LinkError(format!("there is no field `{reference}`")))
    }

    /// What `find` gives for the class, or else for the first of its supertypes that it accepts.
    pub(super) fn inherit<T>(
        &self,
        class: Meta<Class>,
        find: impl Fn(Meta<Class>) -> Option<T>,
    ) -> Option<T> {
        find(class).or_else(|| Ancestry::all(self, class).types().iter().copied().find_map(find))
    }
}
