//! Moves primitives into and out of `Integer` and its kin, for parameters and results that are objects.

use czvm_bytecode::{MethodRef, Primitive, Type};
use czvm_vm::{Error, Value, Vm};

const BOXES: [(Primitive, &str); 8] = [
    (Primitive::Boolean, "java.lang.Boolean"),
    (Primitive::Byte, "java.lang.Byte"),
    (Primitive::Short, "java.lang.Short"),
    (Primitive::Char, "java.lang.Character"),
    (Primitive::Int, "java.lang.Integer"),
    (Primitive::Long, "java.lang.Long"),
    (Primitive::Float, "java.lang.Float"),
    (Primitive::Double, "java.lang.Double"),
];

pub fn box_class(primitive: Primitive) -> &'static str {
    BOXES[primitive as usize].1
}

pub fn wrap(machine: &mut Vm, primitive: Primitive, value: Value) -> Result<Value, Error> {
    let class = box_class(primitive);
    let value_of = MethodRef {
        class: class.into(),
        name: "valueOf".into(),
        parameters: vec![Type::Primitive(primitive)],
        result: Some(Type::class(class)),
        is_static: true,
    };
    machine.call(&value_of, &[value])
}

/// The primitive in `value` if that is a box, and otherwise `value`.
pub fn unwrap(machine: &mut Vm, value: Value) -> Result<Value, Error> {
    let Value::Object(object) = &value else { return Ok(value) };
    let class = machine.class_name(object)?;
    let Some(&(primitive, _)) = BOXES.iter().find(|(_, name)| *name == class) else {
        return Ok(value);
    };
    let result = Type::Primitive(primitive);
    let getter = MethodRef {
        class: class.into(),
        name: format!("{result}Value").into(),
        parameters: Vec::new(),
        result: Some(result),
        is_static: false,
    };
    machine.call(&getter, &[value])
}
