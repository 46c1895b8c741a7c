//! A small program that verifies, and short ways to add to it.

use std::sync::Arc;

use czvm_bytecode::*;

pub const INT: Type = Type::INT;
pub const LONG: Type = Type::Primitive(Primitive::Long);
pub const DOUBLE: Type = Type::Primitive(Primitive::Double);
pub const RETURN: Instruction = Instruction::Return { value: None };
pub const R0: Register = Register(0);
pub const R1: Register = Register(1);
pub const R2: Register = Register(2);

pub fn ty(name: &str) -> Type {
    match name.strip_suffix("[]") {
        Some(element) => Type::array(ty(element)),
        None if name == "int" => INT,
        None => Type::class(name),
    }
}

pub fn class(name: &str, kind: ClassKind, parents: &[&str]) -> Class {
    Class { parents: parents.iter().map(|&it| it.into()).collect(), ..Class::new(name, kind) }
}

pub fn field(name: &str, is_static: bool, is_final: bool) -> Field {
    Field { name: name.into(), ty: INT, is_static, is_final }
}

pub fn box_field(name: &str) -> Arc<FieldRef> {
    Arc::new(FieldRef { class: "Box".into(), name: name.into(), ty: INT })
}

pub fn native(name: &str, parameters: &[Type], is_static: bool) -> Method {
    let (name, parameters) = (name.into(), parameters.to_vec());
    Method { name, parameters, result: Some(INT), is_static, body: Body::Native }
}

/// `Box.grow(int): int`
pub fn grow() -> MethodRef {
    native("grow", &[INT], false).reference(&"Box".into())
}

/// `static Box.measure(Box): int`
pub fn measure() -> MethodRef {
    native("measure", &[ty("Box")], true).reference(&"Box".into())
}

pub fn selector(name: &str, parameters: &[Type]) -> Selector {
    Selector { scope: Scope::Public, name: name.into(), parameters: parameters.to_vec() }
}

pub fn grow_path() -> PathRef {
    PathRef { path: "Box".into(), selector: selector("grow", &[INT]), result: Some(INT) }
}

pub fn call(result: Option<Register>, arguments: &[Register]) -> Call {
    Call { result, arguments: arguments.into() }
}

/// `Box` has one field of each sort, `Crate` extends it and is `Sized`, and `Mixin` requires it.
pub fn base() -> Program {
    use ClassKind::{Abstract, Concrete, Final, Interface};
    let original = DeclarationKind::Original { body: Some(grow()) };
    let classes = vec![
        class(OBJECT, Concrete, &[]),
        class(STRING, Final, &[OBJECT]),
        class(CLASS, Final, &[OBJECT]),
        class(THROWABLE, Concrete, &[OBJECT]),
        class("java.lang.Cloneable", Interface, &[]),
        class("Sized", Interface, &[]),
        Class {
            fields: vec![
                field("size", false, false),
                field("id", false, true),
                field("count", true, false),
                field("limit", true, true),
            ],
            methods: vec![native("grow", &[INT], false), native("measure", &[ty("Box")], true)],
            declarations: vec![Declaration {
                holder: "Box".into(),
                selector: grow_path().selector,
                kind: original,
            }],
            ..class("Box", Concrete, &[OBJECT])
        },
        Class { interfaces: vec!["Sized".into()], ..class("Crate", Concrete, &["Box"]) },
        Class { requires: vec!["Box".into()], ..class("Mixin", Abstract, &[OBJECT]) },
    ];
    let (name, source_file) = ("test".into(), "test.cz".into());
    let module = Module { name, source_file, classes, interface: vec![1, 2, 3] };
    Program { modules: vec![module], entry: None }
}

pub fn with_classes(classes: impl IntoIterator<Item = Class>) -> Program {
    let mut program = base();
    program.modules[0].classes.extend(classes);
    program
}

pub fn changing(name: &str, change: impl FnOnce(&mut Class)) -> Program {
    let mut program = base();
    change(program.modules[0].classes.iter_mut().find(|class| class.name == name).unwrap());
    program
}

/// A method of `Box` that returns nothing. Its first `arguments` registers are written on entry.
pub fn with_method(name: &str, is_static: bool, arguments: usize, code: Code) -> Program {
    let parameters = code.registers[usize::from(!is_static)..arguments].to_vec();
    let body = Body::Code(code);
    let method = Method { name: name.into(), parameters, result: None, is_static, body };
    changing("Box", |class| class.methods.push(method))
}

pub fn code(registers: &[Type], instructions: &[Instruction]) -> Code {
    Code { registers: registers.to_vec(), instructions: instructions.to_vec(), ..Code::default() }
}

/// One instruction, all of whose registers are parameters.
pub fn with_instruction(registers: &[Type], instruction: Instruction) -> Program {
    with_method("test", true, registers.len(), code(registers, &[instruction, RETURN]))
}

pub fn verdict(program: &Program) -> Result<(), VerifyError> {
    verify(program, &mut |_: &str| None)
}

#[track_caller]
pub fn accepts(program: Program) {
    assert_eq!(verdict(&program), Ok(()));
    assert_eq!(decode(&encode(&program).unwrap()), Ok(program));
}

macro_rules! rejects {
    ($program:expr, $fault:pat) => {
        let verdict = crate::build::verdict(&$program);
        assert!(matches!(verdict.as_ref().map_err(VerifyError::fault), Err($fault)), "{verdict:?}");
    };
}
pub(crate) use rejects;
