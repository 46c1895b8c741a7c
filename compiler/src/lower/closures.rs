//! Closure conversion. A lambda becomes a small class, and it and each local or inner class keep
//! what they capture in final fields.

use std::sync::Arc;

use czvm_bytecode::{
    self as bytecode, ClassKind, ClassName, FieldRef, Instruction, MethodRef, OBJECT, Register,
};
use hashbrown::HashMap;

use super::Unit;
use super::function::{Function, Hint, RECEIVER};
use super::library;
use super::registers::Use;
use crate::compose;
use crate::flow::Captured;
use crate::model::{ClassId, Nesting};
use crate::source::Span;
use crate::typed::Lambda;

const LAMBDA_BODY: &str = "lambda";

pub(super) type HiddenField = (Captured, Arc<FieldRef>);

/// The classes that have no declaration in the source.
#[derive(Default)]
pub(super) struct Synthetic {
    pub classes: Vec<bytecode::Class>,
    /// A lambda in an initialiser is met once for each constructor.
    lambdas: HashMap<*const Lambda, ClassName>,
    implementations: HashMap<ClassId, ClassName>,
}

impl Unit<'_> {
    /// The enclosing instance of an inner class, or what a local class captures.
    pub fn hidden_fields(&self, class: ClassId) -> Vec<HiddenField> {
        let symbol = self.world.class(class);
        match symbol.nesting {
            Nesting::Inner(outer) => self.fields_for(&symbol.name, vec![Captured::This(outer)]),
            _ => self.fields_for(&symbol.name, self.captures.of_class(class)),
        }
    }

    /// No written field can have these names, since an identifier holds no `#`.
    fn fields_for(&self, class: &ClassName, captures: Vec<Captured>) -> Vec<HiddenField> {
        let field = |(index, captured)| {
            let (name, ty) = match captured {
                Captured::This(class) => ("this", self.references.class_type(class)),
                Captured::Local(local) => {
                    let local = self.world.local(local);
                    (local.name.as_str(), self.world.erase(&local.ty))
                }
            };
            let name = format!("{name}#{index}").into();
            (captured, Arc::new(FieldRef { class: class.clone(), name, ty }))
        };
        captures.into_iter().enumerate().map(field).collect()
    }

    /// The class whose instances `new I()` makes.
    pub fn implementation_of(&self, interface: ClassId) -> ClassName {
        let synthetic = &mut *self.synthetic.borrow_mut();
        let name = self.synthetic_name("New", synthetic.implementations.len());
        let made = synthetic.implementations.entry(interface).or_insert_with(|| {
            let simple_name = self.world.class(interface).simple_name.clone();
            let class = self.empty_class(name.clone(), &[interface]);
            synthetic.classes.push(bytecode::Class { simple_name, ..class });
            name
        });
        made.clone()
    }

    fn synthetic_name(&self, kind: &str, earlier: usize) -> ClassName {
        format!("{}$${kind}${}", self.world.class(self.outermost).name, earlier + 1).into()
    }

    fn empty_class(&self, name: ClassName, interfaces: &[ClassId]) -> bytecode::Class {
        bytecode::Class {
            simple_name: name.rsplit('.').next().unwrap_or_default().into(),
            name,
            kind: ClassKind::Final,
            parents: vec![OBJECT.into()],
            interfaces: self.names(interfaces.iter().copied()),
            requires: Vec::new(),
            layer: None,
            members: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            declarations: Vec::new(),
        }
    }

    fn lambda_class(&self, lambda: &Lambda, span: Span) -> (ClassName, Vec<HiddenField>) {
        let mut synthetic = self.synthetic.borrow_mut();
        let earlier = synthetic.lambdas.len();
        let entry = synthetic.lambdas.entry(std::ptr::from_ref(lambda));
        let name = entry.or_insert_with(|| self.synthetic_name("Lambda", earlier)).clone();
        let is_new = synthetic.lambdas.len() > earlier;
        drop(synthetic);
        let fields = self.fields_for(&name, self.captures.of_lambda(lambda));
        if is_new {
            let mut class = self.empty_class(name.clone(), &lambda.interfaces);
            let (signature, declarations) = self.lambda_signature(&name, lambda);
            class.declarations = declarations;
            class.fields = fields.iter().map(|(_, field)| hidden_field(field)).collect();
            class.methods.push(self.lambda_body(signature, lambda, &fields, span));
            if !fields.is_empty() {
                let signature = lambda_constructor(&name, &fields);
                self.check_parameter_count(&signature, span);
                let mut constructor = Function::new(self, signature, span);
                constructor.receive_hidden_fields(&fields, true);
                class.methods.push(constructor.finish());
            }
            self.synthetic.borrow_mut().classes.push(class);
        }
        (name, fields)
    }

    /// The body takes what the interface's method takes, so that a call needs no adapting.
    fn lambda_signature(
        &self,
        class: &ClassName,
        lambda: &Lambda,
    ) -> (MethodRef, Vec<bytecode::Declaration>) {
        let world = self.world;
        let functional = lambda.interfaces.iter().find_map(|&interface| {
            Some((interface, compose::functional_method(world, interface)?))
        });
        let (interface, method) = functional.expect("a lambda has a functional interface");
        let path = self.references.path(method);
        let body =
            library::method(class, LAMBDA_BODY, &path.selector.parameters, path.result.clone());
        let declarations = compose::lambda_declarations(world, interface, &body);
        (body, declarations)
    }

    fn lambda_body(
        &self,
        signature: MethodRef,
        lambda: &Lambda,
        fields: &[HiddenField],
        span: Span,
    ) -> bytecode::Method {
        let mut function = Function::new(self, signature, span);
        for (&local, &incoming) in lambda.parameters.iter().zip(&function.incoming()[1..]) {
            let ty = self.world.erase(&self.world.local(local).ty);
            let register = function.exact_destination(&ty, Some(incoming));
            function.transfer(incoming, register);
            function.bind(local, register);
        }
        for (captured, field) in fields {
            let register = function.get_field(RECEIVER, field.clone(), None);
            function.registers.set_use(register, Use::Stable);
            function.variables.insert(*captured, register);
        }
        function.block(&lambda.body);
        function.finish()
    }
}

pub(super) fn hidden_field(field: &FieldRef) -> bytecode::Field {
    let (name, ty) = (field.name.clone(), field.ty.clone());
    bytecode::Field { name, ty, is_static: false, is_final: true }
}

fn lambda_constructor(class: &ClassName, fields: &[HiddenField]) -> MethodRef {
    let parameters: Vec<_> = fields.iter().map(|(_, field)| field.ty.clone()).collect();
    library::constructor(class, &parameters)
}

impl Function<'_> {
    pub fn closure(&mut self, lambda: &Lambda, hint: Hint) -> Register {
        if let Some((local, receiver)) = &lambda.bound {
            let value = self.declare(*local);
            self.value_into(receiver, value);
            self.emit(Instruction::CheckNull { value });
        }
        let (class, fields) = self.unit.lambda_class(lambda, self.code.span);
        if fields.is_empty() {
            let interface = self.references.class_type(lambda.interfaces[0]);
            let to = self.destination(&interface, hint);
            self.emit(Instruction::New { to, class });
            return to;
        }
        let object = self.allocate(class.clone(), None);
        let mut arguments = vec![object];
        arguments.extend(fields.iter().map(|(captured, _)| self.variable(*captured, None)));
        self.perform(lambda_constructor(&class, &fields), &arguments);
        let to = self.destination(&self.references.class_type(lambda.interfaces[0]), hint);
        self.emit(Instruction::Move { to, from: object });
        to
    }

    /// Takes a constructor's hidden parameters. They are stored before any parent's constructor
    /// runs, since that may call a method which uses them.
    pub fn receive_hidden_fields(&mut self, fields: &[HiddenField], stores_them: bool) {
        for ((captured, field), &from) in fields.iter().zip(&self.incoming()[1..]) {
            self.variables.insert(*captured, from);
            if stores_them {
                self.emit(Instruction::InitFinal { field: field.clone(), from });
            }
        }
    }

    /// The register that holds a local variable or an enclosing instance, wherever it is kept.
    pub fn variable(&mut self, wanted: Captured, hint: Hint) -> Register {
        if let Some(&register) = self.variables.get(&wanted) {
            return register;
        }
        if let Some(route) = self.route_to(wanted) {
            // A constructor has its first step in a parameter.
            let (mut object, mut rest) = (RECEIVER, &route[..]);
            if let Some(&parameter) = self.variables.get(&route[0].0) {
                (object, rest) = (parameter, &route[1..]);
            }
            for (captured, field) in rest {
                object =
                    self.get_field(object, field.clone(), hint.filter(|_| *captured == wanted));
            }
            return object;
        }
        // What is left is a pattern's binding. Its scope follows no block, and in a loop it is read
        // before the test that assigns it has been lowered.
        let Captured::Local(binding) = wanted else { unreachable!("an instance is in reach") };
        let ty = self.world.erase(&self.world.local(binding).ty);
        let register = self.registers.permanent(ty, Use::Stable);
        self.bind(binding, register);
        register
    }

    /// The hidden fields that lead from the receiver to the value.
    fn route_to(&self, wanted: Captured) -> Option<Vec<HiddenField>> {
        let mut route = Vec::new();
        let mut class = self.reaches_out_from?;
        loop {
            let fields = self.unit.hidden_fields(class);
            if let Some(found) = fields.iter().find(|(captured, _)| *captured == wanted) {
                route.push(found.clone());
                return Some(route);
            }
            let Nesting::Inner(outer) = self.world.class(class).nesting else { return None };
            route.extend(fields);
            class = outer;
        }
    }
}
