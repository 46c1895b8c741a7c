//! Short ways to write classes and code.

use std::sync::Arc;

use czvm_bytecode::*;
use czvm_vm::{Error, Natives, Options, Value, Vm};

pub const INT: Type = Type::INT;

pub fn r(index: u16) -> Register {
    Register(index)
}

pub fn class(name: &str, parents: &[&str]) -> Class {
    Class {
        name: name.into(),
        simple_name: name.into(),
        kind: ClassKind::Concrete,
        parents: parents.iter().map(|&parent| parent.into()).collect(),
        interfaces: Vec::new(),
        requires: Vec::new(),
        layer: None,
        members: Vec::new(),
        fields: Vec::new(),
        methods: Vec::new(),
        declarations: Vec::new(),
    }
}

pub fn module(classes: Vec<Class>) -> Module {
    Module { name: "test".into(), source_file: "test.cz".into(), classes, interface: Vec::new() }
}

pub fn code(registers: &[Type], instructions: Vec<Instruction>) -> Code {
    Code { registers: registers.to_vec(), instructions, ..Code::default() }
}

pub fn add_field(class: &mut Class, name: &str, ty: Type) -> Arc<FieldRef> {
    class.fields.push(Field {
        name: name.into(),
        ty: ty.clone(),
        is_static: false,
        is_final: false,
    });
    Arc::new(FieldRef { class: class.name.clone(), name: name.into(), ty })
}

pub fn function(class: &Class, name: &str, parameters: &[Type], result: Type) -> Arc<MethodRef> {
    let (class, name, parameters) = (class.name.clone(), name.into(), parameters.to_vec());
    Arc::new(MethodRef { class, name, parameters, result: Some(result), is_static: true })
}

pub fn define(class: &mut Class, method: &MethodRef, code: Code) {
    let MethodRef { name, parameters, result, is_static, .. } = method.clone();
    class.methods.push(Method { name, parameters, result, is_static, body: Body::Code(code) });
}

/// Declares an original `int value()`, which returns the constant or is abstract.
pub fn declare_value(class: &mut Class, constant: Option<i32>) -> Arc<PathRef> {
    let body = constant.map(|constant| {
        let method =
            MethodRef { is_static: false, ..MethodRef::clone(&function(class, "value", &[], INT)) };
        let registers = [Type::Class(class.name.clone()), INT];
        define(class, &method, code(&registers, vec![int(1, constant), give(1)]));
        method
    });
    let selector = Selector { scope: Scope::Public, name: "value".into(), parameters: Vec::new() };
    let (holder, kind) = (class.name.clone(), DeclarationKind::Original { body });
    class.declarations.push(Declaration { holder, selector: selector.clone(), kind });
    Arc::new(PathRef { path: class.name.clone(), selector, result: Some(INT) })
}

/// Adds a static `make()` that gives a zeroed instance.
pub fn add_maker(class: &mut Class) -> Arc<MethodRef> {
    let ty = Type::Class(class.name.clone());
    let make = function(class, "make", &[], ty.clone());
    let new = Instruction::New { to: r(0), class: class.name.clone() };
    define(class, &make, code(&[ty], vec![new, give(0)]));
    make
}

pub fn int(to: u16, value: i32) -> Instruction {
    Instruction::Const { to: r(to), value: Constant::Int(value) }
}

pub fn arithmetic(to: u16, left: u16, operator: Arithmetic, right: u16) -> Instruction {
    Instruction::Arithmetic { operator, to: r(to), left: r(left), right: r(right) }
}

pub fn branch(left: u16, comparison: Comparison, right: u16, target: u32) -> Instruction {
    Instruction::Branch {
        comparison,
        when: true,
        left: r(left),
        right: r(right),
        target: Target(target),
    }
}

pub fn jump(target: u32) -> Instruction {
    Instruction::Jump { target: Target(target) }
}

pub fn call(result: u16, arguments: &[u16]) -> Call {
    Call { result: Some(r(result)), arguments: arguments.iter().copied().map(r).collect() }
}

pub fn give(value: u16) -> Instruction {
    Instruction::Return { value: Some(r(value)) }
}

fn library_class(name: &str) -> Option<Class> {
    Some(match name {
        OBJECT => class(name, &[]),
        STRING | CLASS => Class { kind: ClassKind::Final, ..class(name, &[OBJECT]) },
        THROWABLE => {
            let mut throwable = class(name, &[OBJECT]);
            add_field(&mut throwable, "message", Type::class(STRING));
            add_field(&mut throwable, "cause", Type::class(THROWABLE));
            add_field(&mut throwable, "trace", Type::array(Type::Primitive(Primitive::Long)));
            throwable
        }
        _ if name.starts_with("java.lang.") => class(name, &[THROWABLE]),
        _ => return None,
    })
}

pub fn machine(options: Options, classes: Vec<Class>) -> Vm {
    let library = Box::new(|name: &str| Some(module(vec![library_class(name)?])));
    let mut vm = Vm::new(options, library, Natives::default()).unwrap();
    vm.load(vec![module(classes)]).unwrap();
    vm
}

/// A call's `int`, the class of what it threw, or its error.
pub fn outcome(result: Result<Value, Error>) -> String {
    match result {
        Ok(Value::Int(value)) => value.to_string(),
        Ok(other) => format!("{other:?}"),
        Err(Error::Uncaught(exception)) => exception.class,
        Err(error) => error.to_string(),
    }
}
