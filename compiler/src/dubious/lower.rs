//! From a checked Dubious program to bytecode.
//!
//! Each object becomes an interface, since objects inherit freely, and each concrete one also a
//! final class that implements it. A call is an `INVOKE_MULTI` of `apply` on the function. Its
//! methods are cases in its final class, where the objects that descend from it do not inherit them.

use std::collections::BTreeSet;
use std::sync::Arc;

use czvm_bytecode as bytecode;
use czvm_bytecode::{
    Body, Call, Class, ClassKind, ClassName, Code, Constant, Declaration, DeclarationKind,
    Instruction, MethodRef, Multimethod, Name, OBJECT, PathRef, Register, STRING, Scope, Selector,
    THROWABLE, Target, Type, limits,
};
use czvm_dispatch::IdMap;

use super::ast::ObjectKind;
use super::client_side::{Bodies, Expression};
use super::over_limit;
use super::world::{Arrow, MethodId, Named, ObjectId, World};
use crate::diagnostics::Diagnostic;
use crate::source::{SourceFile, Span};

type Lowered<T> = Result<T, Box<Diagnostic>>;

const MAIN_CLASS: &str = "Dubious$Program";

pub fn lower(world: &World<'_>, bodies: &Bodies, file: &SourceFile) -> Lowered<bytecode::Program> {
    let lowering = Lowering { world, bodies, file };
    let arrows = (0..world.objects.len()).filter_map(|number| world.arrow(ObjectId(number)));
    let arities: BTreeSet<_> = arrows.map(|arrow| arrow.parameters.len()).collect();
    let mut classes: Vec<_> = arities.into_iter().map(function_interface).collect();
    for object in world.named_objects() {
        classes.push(lowering.interface(object));
        if world[object.id].kind == ObjectKind::Concrete {
            classes.push(lowering.class(object)?);
        }
    }
    let main = lowering.main()?;
    let entry = Some(main.reference(&MAIN_CLASS.into()));
    classes.push(Class { methods: vec![main], ..final_class(MAIN_CLASS.into()) });

    let text =
        |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().as_ref().into();
    let (name, source_file) = (text(file.path.file_stem()), text(file.path.file_name()));
    let module = bytecode::Module { name, source_file, classes, interface: Vec::new() };
    Ok(bytecode::Program { modules: vec![module], entry })
}

fn final_class(name: ClassName) -> Class {
    Class { parents: vec![OBJECT.into()], ..Class::new(name, ClassKind::Final) }
}

/// The method that every function of this many arguments has.
fn apply(arity: usize) -> PathRef {
    let parameters = vec![Type::class(OBJECT); arity];
    let selector = Selector { scope: Scope::Public, name: "apply".into(), parameters };
    let path = format!("Dubious$Function{arity}").into();
    PathRef { path, selector, result: Some(Type::class(OBJECT)) }
}

fn function_interface(arity: usize) -> Class {
    let PathRef { path, selector, .. } = apply(arity);
    let method = not_understood(&path, &selector);
    let kind = DeclarationKind::Original { body: Some(method.reference(&path)) };
    let declarations = vec![Declaration { holder: path.clone(), selector, kind }];
    Class { methods: vec![method], declarations, ..Class::new(path, ClassKind::Interface) }
}

/// The lookup rule wants an unspecialised body under every set of cases. A function without one
/// inherits this, which throws; the checks have shown that no call selects it.
fn not_understood(interface: &ClassName, apply: &Selector) -> bytecode::Method {
    let mut registers = arguments(interface, apply);
    let exception = Register(registers.len() as u16);
    registers.push(Type::class(THROWABLE));
    let instructions = vec![
        Instruction::Const { to: exception, value: Constant::Null },
        Instruction::Throw { exception },
    ];
    apply_body("notUnderstood".into(), apply, Code { registers, instructions, ..Code::default() })
}

fn arguments(function: &ClassName, apply: &Selector) -> Vec<Type> {
    [&[Type::Class(function.clone())], &apply.parameters[..]].concat()
}

fn apply_body(name: Name, apply: &Selector, code: Code) -> bytecode::Method {
    let (parameters, result) = (apply.parameters.clone(), Some(Type::class(OBJECT)));
    bytecode::Method { name, parameters, result, is_static: false, body: Body::Code(code) }
}

struct Lowering<'w, 'a> {
    world: &'w World<'a>,
    bodies: &'w Bodies,
    file: &'w SourceFile,
}

impl Lowering<'_, '_> {
    /// None for an arrow, which no method specialises on.
    fn interface_name(&self, object: ObjectId) -> Option<ClassName> {
        let Named { name, module, .. } = self.world.named(object)?;
        Some(format!("{}.{}", self.world[module].name.text, name.text).into())
    }

    fn class_name(&self, object: ObjectId) -> ClassName {
        format!("{}$", self.interface_name(object).unwrap_or_default()).into()
    }

    fn interface(&self, object: Named<'_>) -> Class {
        let parents = self.world[object.id].parents.iter();
        Class {
            simple_name: object.name.text.into(),
            interfaces: parents.filter_map(|&parent| self.interface_name(parent)).collect(),
            ..Class::new(self.interface_name(object.id).unwrap_or_default(), ClassKind::Interface)
        }
    }

    fn class(&self, object: Named<'_>) -> Lowered<Class> {
        let mut class = final_class(self.class_name(object.id));
        class.simple_name = object.name.text.into();
        class.interfaces.extend(self.interface_name(object.id));
        if let Some(arrow) = self.world.arrow(object.id) {
            self.add_methods(&mut class, object, arrow)?;
        }
        Ok(class)
    }

    /// The method that specialises nothing is the original, and the others are its cases.
    fn add_methods(&self, class: &mut Class, function: Named<'_>, arrow: &Arrow) -> Lowered<()> {
        let PathRef { path, selector, .. } = apply(arrow.parameters.len());
        let (mut unspecialized, mut cases) = (None, Vec::new());
        for &id in &self.world[function.id].methods {
            let method = self.method(id, &class.name, &selector)?;
            let body = method.reference(&class.name);
            class.methods.push(method);
            let specializers: Vec<_> = (self.world[id].specializers.iter().zip(&arrow.parameters))
                .map(|(&it, &declared)| self.interface_name(it).filter(|_| it != declared))
                .collect();
            if specializers.iter().all(Option::is_none) {
                unspecialized = Some(DeclarationKind::Original { body: Some(body) });
            } else {
                cases.push(DeclarationKind::Case { branch: path.clone(), specializers, body });
            }
        }
        let declare =
            |kind| Declaration { holder: class.name.clone(), selector: selector.clone(), kind };
        class.declarations = unspecialized.into_iter().chain(cases).map(declare).collect();
        class.interfaces.push(path);
        Ok(())
    }

    fn method(
        &self,
        id: MethodId,
        class: &ClassName,
        apply: &Selector,
    ) -> Lowered<bytecode::Method> {
        let syntax = self.world[id].syntax;
        let mut emitter = Emitter::new(self, arguments(class, apply), syntax.header);
        let value = emitter.evaluate(&self.bodies.methods[id.0], 0)?;
        let name = format!("{}@{}", syntax.function.text, id.0).into();
        Ok(apply_body(name, apply, emitter.finish(Some(value))))
    }

    fn main(&self) -> Lowered<bytecode::Method> {
        let parameters = vec![Type::array(Type::class(STRING))];
        let mut emitter = Emitter::new(self, parameters.clone(), self.bodies.main_span);
        let value = emitter.evaluate(&self.bodies.main, 0)?;
        let method = Arc::new(MethodRef {
            class: "czvm.lang.Prelude".into(),
            name: "printResult".into(),
            parameters: vec![Type::class(OBJECT)],
            result: None,
            is_static: true,
        });
        let call = Call { result: None, arguments: Box::new([value]) };
        emitter.code.instructions.push(Instruction::InvokeDirect { method, call });
        let body = Body::Code(emitter.finish(None));
        Ok(bytecode::Method {
            name: "main".into(),
            parameters,
            result: None,
            is_static: true,
            body,
        })
    }
}

/// Emits one body. Its temporaries are used as a stack.
struct Emitter<'l, 'w, 'a> {
    lowering: &'l Lowering<'w, 'a>,
    code: Code,
    span: Span,
    temporaries: Vec<Register>,
    /// For each arity, the register that holds the function being called.
    callees: IdMap<usize, Register>,
}

impl<'l, 'w, 'a> Emitter<'l, 'w, 'a> {
    fn new(lowering: &'l Lowering<'w, 'a>, arguments: Vec<Type>, span: Span) -> Self {
        let code = Code { registers: arguments, ..Code::default() };
        let (temporaries, callees) = Default::default();
        let mut emitter = Emitter { lowering, code, span, temporaries, callees };
        emitter.mark_line(span);
        emitter
    }

    /// Gives the register that holds the value, and leaves the first `busy` temporaries alone.
    fn evaluate(&mut self, expression: &Expression, busy: usize) -> Lowered<Register> {
        match *expression {
            // The function itself is the receiver, in register 0.
            Expression::Formal(position) => Ok(Register(position as u16 + 1)),
            // An object has no state and its identity is its class, so any instance will do.
            Expression::Object(object) => {
                let (to, class) = (self.temporary(busy)?, self.lowering.class_name(object));
                self.code.instructions.push(Instruction::New { to, class });
                Ok(to)
            }
            Expression::Call { ref function, ref arguments, span } => {
                let mut operands = Vec::new();
                for operand in [&**function].into_iter().chain(arguments) {
                    operands.push(self.evaluate(operand, busy + operands.len())?);
                }
                self.mark_line(span);
                self.call(operands, busy)
            }
        }
    }

    fn call(&mut self, mut operands: Vec<Register>, busy: usize) -> Lowered<Register> {
        let arity = operands.len() - 1;
        let method = apply(arity);
        let callee = match self.callees.get(&arity) {
            Some(&callee) => callee,
            None => self.register(Type::Class(method.path.clone()))?,
        };
        self.callees.insert(arity, callee);
        let result = self.temporary(busy)?;
        let from = std::mem::replace(&mut operands[0], callee);
        let call = Call { result: Some(result), arguments: operands.into() };
        self.code.instructions.extend([
            Instruction::Cast { to: callee, from },
            Instruction::InvokeMulti { method: Multimethod::Instance(Arc::new(method)), call },
        ]);
        Ok(result)
    }

    fn temporary(&mut self, height: usize) -> Lowered<Register> {
        while self.temporaries.len() <= height {
            let register = self.register(Type::class(OBJECT))?;
            self.temporaries.push(register);
        }
        Ok(self.temporaries[height])
    }

    fn register(&mut self, ty: Type) -> Lowered<Register> {
        let number = u16::try_from(self.code.registers.len())
            .map_err(|_| over_limit(self.span, limits::REGISTERS, "values alive at once"))?;
        self.code.registers.push(ty);
        Ok(Register(number))
    }

    fn mark_line(&mut self, span: Span) {
        let line = self.lowering.file.line_of(span.start);
        if self.code.lines.last().is_none_or(|&(_, current)| current != line) {
            self.code.lines.push((Target(self.code.instructions.len() as u32), line));
        }
    }

    fn finish(mut self, value: Option<Register>) -> Code {
        self.code.instructions.push(Instruction::Return { value });
        self.code
    }
}
