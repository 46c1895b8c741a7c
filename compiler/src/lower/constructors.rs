//! Making objects: `new`, constructors with their hidden parameters, and layer initialisers.
//!
//! Before its written parameters, a constructor takes an enum constant's name and ordinal, or else
//! the values that its class keeps in hidden fields.

use std::sync::Arc;

use czvm_bytecode::{self as bytecode, Instruction, MethodRef, Register, SuperTarget, Type};

use super::Unit;
use super::assignments::Place;
use super::calls::Callee;
use super::function::{Function, Hint, RECEIVER, operand_types};
use super::library;
use crate::model::{ClassId, ClassKind, FieldId, Known, MethodId, Nesting};
use crate::typed::{
    CheckedClass, CheckedMethod, ConstructorCall, ConstructorCallKind, Expr, ExprKind,
    Instantiated, New,
};

impl Unit<'_> {
    /// Whether the class is an enum, or the body of an enum's constant.
    fn makes_enum_constants(&self, class: ClassId) -> bool {
        let is_enum = |class| self.world.class(class).kind == ClassKind::Enum;
        is_enum(class) || self.world.header(class).parents.iter().any(|it| is_enum(it.class))
    }

    fn constructor_ref(&self, constructor: MethodId) -> MethodRef {
        let class = self.world.method(constructor).owner;
        let mut reference = MethodRef::clone(&self.references.method(constructor));
        let hidden = if self.makes_enum_constants(class) {
            vec![library::string(), Type::INT]
        } else {
            self.hidden_fields(class).iter().map(|(_, field)| field.ty.clone()).collect()
        };
        reference.parameters.splice(0..0, hidden);
        reference
    }

    pub fn constructor(&self, class: &CheckedClass, checked: &CheckedMethod) -> bytecode::Method {
        let symbol = self.world.method(checked.method);
        let signature = self.constructor_ref(checked.method);
        self.check_parameter_count(&signature, symbol.span);
        let mut function = Function::new(self, signature, symbol.span);
        function.bind_receiver(class.class);
        function.bind_parameters(&checked.parameters);
        let this_call = checked.prologue.iter().find(|call| call.kind == ConstructorCallKind::This);
        let delegates =
            this_call.is_some_and(|call| self.world.method(call.constructor).owner == class.class);
        function.receive_hidden_fields(&self.hidden_fields(class.class), !delegates);
        for call in &checked.prologue {
            function.scoped(|function| function.opening_call(class.class, call));
        }
        if !delegates {
            function.block(&class.instance_initializers);
        }
        function.block(&checked.body);
        if symbol.stores_components() {
            let components = &self.world.members(class.class).record_components;
            let written = function.incoming().into_iter().rev().take(components.len()).rev();
            for (&field, value) in components.iter().zip(written) {
                function.store(&Place::Field { object: RECEIVER, field }, value);
            }
        }
        function.finish()
    }

    /// What an overriding layer runs after a constructor that it inherits.
    pub fn layer_initializer(&self, class: &CheckedClass) -> bytecode::Method {
        let symbol = self.world.class(class.class);
        let mut function = Function::new(self, layer_initializer_ref(&symbol.name), symbol.span);
        function.bind_receiver(class.class);
        function.block(&class.instance_initializers);
        function.finish()
    }
}

impl Function<'_> {
    pub fn instantiate(&mut self, new: &New, ty: &Type, hint: Hint) -> Register {
        let (object, is_own_constructor) = match (&new.class, new.constructor) {
            (&Instantiated::Class(interface), None) => {
                return self.allocate(self.unit.implementation_of(interface), hint);
            }
            (&Instantiated::Class(class), Some(constructor)) => {
                if self.world.is_known(class, Known::String) {
                    return self.new_string(constructor, &new.arguments, hint);
                }
                let object = self.allocate(self.world.class(class).name.clone(), hint);
                (object, self.world.method(constructor).owner == class)
            }
            (Instantiated::Dependent(class), _) => {
                let to = self.early_destination(ty, hint);
                let (from, steps) = (self.value(&class.from), class.steps[..].into());
                self.emit(Instruction::NewVirtual { to, from, steps });
                (to, false)
            }
        };
        if let Some(constructor) = new.constructor {
            let hidden = match new.enum_constant {
                Some(constant) => self.name_and_ordinal(constant),
                None => self.hidden_arguments(constructor, new.outer.as_ref()),
            };
            let reference = self.unit.constructor_ref(constructor);
            let callee = match is_own_constructor {
                true => Callee::Direct(Arc::new(reference)),
                false => layered(reference, None),
            };
            self.construct(callee, object, hidden, &new.arguments);
        }
        object
    }

    pub fn allocate(&mut self, class: bytecode::ClassName, hint: Hint) -> Register {
        let to = self.early_destination(&Type::Class(class.clone()), hint);
        self.emit(Instruction::New { to, class });
        to
    }

    /// Throws a new exception of a library class.
    pub fn throw_new(&mut self, class: &str, detail: Option<Register>) {
        let exception = self.allocate(class.into(), None);
        let parameters = Vec::from_iter(detail.map(|_| library::object()));
        let arguments: Vec<_> = [exception].into_iter().chain(detail).collect();
        self.perform(library::constructor(class, &parameters), &arguments);
        self.emit(Instruction::Throw { exception });
    }

    fn new_string(&mut self, constructor: MethodId, arguments: &[Expr], hint: Hint) -> Register {
        let create = library::create_string(&self.references.method(constructor).parameters);
        let arguments = self.operands(&Vec::from_iter(arguments), operand_types(&create));
        self.apply(create, &arguments, hint)
    }

    fn name_and_ordinal(&mut self, constant: FieldId) -> Vec<Register> {
        vec![self.text(&self.world.field(constant).name), self.int(self.ordinal_of(constant))]
    }

    fn hidden_arguments(&mut self, constructor: MethodId, outer: Option<&Expr>) -> Vec<Register> {
        let class = self.world.method(constructor).owner;
        if let (Nesting::Inner(_), Some(outer)) = (self.world.class(class).nesting, outer) {
            let value = self.value(outer);
            if matches!(outer.kind, ExprKind::This(_)) {
                return vec![value];
            }
            self.emit(Instruction::CheckNull { value });
            return vec![self.copy(value)];
        }
        let fields = self.unit.hidden_fields(class);
        fields.into_iter().map(|(captured, _)| self.variable(captured, None)).collect()
    }

    fn opening_call(&mut self, class: ClassId, call: &ConstructorCall) {
        self.code.span = call.span;
        let owner = self.world.method(call.constructor).owner;
        let reference = self.unit.constructor_ref(call.constructor);
        let inheriting_parent = self.inheriting_parent(class, owner);
        let callee = match call.kind {
            ConstructorCallKind::Parent if self.world.is_known(owner, Known::Object) => return,
            ConstructorCallKind::Parent => Callee::Direct(Arc::new(reference)),
            ConstructorCallKind::This if owner == class => Callee::Direct(Arc::new(reference)),
            _ => layered(
                reference,
                Some(self.world.class(inheriting_parent.unwrap_or(class)).name.clone()),
            ),
        };
        let hidden = match self.unit.makes_enum_constants(class) {
            true => self.incoming()[1..3].to_vec(),
            false => self.hidden_arguments(call.constructor, call.outer.as_ref()),
        };
        self.construct(callee, RECEIVER, hidden, &call.arguments);
        if let Some(parent) = inheriting_parent {
            self.perform(layer_initializer_ref(&self.world.class(parent).name), &[RECEIVER]);
        }
    }

    /// The virtual parent of an ordinary class that inherits a constructor of `owner`. The class is
    /// in no dispatch order, so it does what the parent's forwarding constructor would.
    fn inheriting_parent(&self, class: ClassId, owner: ClassId) -> Option<ClassId> {
        let world = self.world;
        if matches!(world.class(class).nesting, Nesting::Virtual(_)) || owner == class {
            return None;
        }
        let mut parents = world.header(class).parents.iter().map(|parent| parent.class);
        parents.find(|&parent| {
            parent != owner
                && !world.header(parent).overridden.is_empty()
                && world.is_subclass(parent, owner)
                && !world.is_known(owner, Known::Object)
        })
    }

    fn construct(
        &mut self,
        callee: Callee,
        object: Register,
        hidden: Vec<Register>,
        written: &[Expr],
    ) {
        let mut types = callee.operand_types().into_iter();
        let mut arguments = Vec::new();
        for (value, ty) in [object].into_iter().chain(hidden).zip(&mut types) {
            arguments.push(self.coerce(value, &ty, None));
        }
        arguments.extend(self.operands(&Vec::from_iter(written), types));
        self.emit(callee.instruction(arguments, None));
    }
}

fn layer_initializer_ref(layer: &str) -> MethodRef {
    library::method(layer, bytecode::LAYER_INITIALIZER, &[], None)
}

/// The constructor like this one in the receiver's dispatch order, after `caller` if there is one.
fn layered(constructor: MethodRef, caller: Option<bytecode::ClassName>) -> Callee {
    let operands = operand_types(&constructor).collect();
    let target = SuperTarget::Constructor { caller, parameters: constructor.parameters };
    Callee::Super(target, operands, None)
}
