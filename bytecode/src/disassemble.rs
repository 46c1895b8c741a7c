//! The text of a program, as `czvm disasm` prints it.

use std::fmt::{self, Display, Formatter};

use crate::{
    Arithmetic, Body, Class, ClassKind, ClassName, Code, Comparison, Constant, Declaration,
    DeclarationKind, FamilyStep, Field, FieldRef, Method, MethodRef, Module, Multimethod, PathRef,
    Primitive, Program, Register, Scope, Selector, SuperTarget, Target, Type,
};

pub fn disassemble(program: &Program) -> String {
    let entry = program.entry.iter().map(|entry| format!("entry {entry}\n"));
    let parts: Vec<String> = entry.chain(program.modules.iter().map(Module::to_string)).collect();
    parts.join("\n")
}

pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn result_text(result: &Option<Type>) -> String {
    result.as_ref().map_or("void".to_owned(), Type::to_string)
}

fn keyword(word: &str, is_present: bool) -> String {
    if is_present { format!("{word} ") } else { String::new() }
}

impl Display for Module {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Module { name, source_file, classes, interface } = self;
        writeln!(out, "module {name} ({source_file}, interface of {} bytes)", interface.len())?;
        classes.iter().try_for_each(|class| write!(out, "\n{class}"))
    }
}

impl Display for Class {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            ClassKind::Concrete => "class",
            ClassKind::Final => "final class",
            ClassKind::Abstract => "abstract class",
            ClassKind::Interface => "interface",
        };
        write!(out, "{kind} {}", self.name)?;
        let clauses = [
            ("extends", &self.parents),
            ("implements", &self.interfaces),
            ("requires", &self.requires),
        ];
        for (clause, names) in clauses.into_iter().filter(|(_, names)| !names.is_empty()) {
            write!(out, " {clause} {}", listed(names))?;
        }
        writeln!(out)?;
        if let Some(layer) = &self.layer {
            let overriding = keyword("overriding", layer.overrides);
            writeln!(out, "  {overriding}layer in {}: {}", layer.container, listed(&layer.order))?;
        }
        for (name, class) in &self.members {
            writeln!(out, "  member {name} = {class}")?;
        }
        self.fields.iter().try_for_each(|field| writeln!(out, "  {field}"))?;
        self.declarations.iter().try_for_each(|declaration| writeln!(out, "  {declaration}"))?;
        self.methods.iter().try_for_each(|method| write!(out, "{method}"))
    }
}

impl Display for Field {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let modifiers = keyword("static", self.is_static) + &keyword("final", self.is_final);
        write!(out, "{modifiers}field {}: {}", self.name, self.ty)
    }
}

impl Display for Declaration {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let body_text =
            |body: &Option<MethodRef>| body.as_ref().map_or("abstract".into(), |b| b.to_string());
        let (kind, meaning) = match &self.kind {
            DeclarationKind::Original { body } => ("original".to_owned(), body_text(body)),
            DeclarationKind::Implied { body } => ("implied original".to_owned(), body_text(body)),
            DeclarationKind::Bridge { branch, target } => {
                (format!("bridge {branch}"), target.to_string())
            }
            DeclarationKind::BranchOverride { branch, body } => {
                (format!("override {branch}"), body_text(body))
            }
            DeclarationKind::Case { branch, specializers, body } => (
                format!("case ({}) on {branch}", specializers_text(specializers)),
                body.to_string(),
            ),
            DeclarationKind::StaticCase { specializers, body } => {
                (format!("static case ({})", specializers_text(specializers)), body.to_string())
            }
        };
        write!(out, "{kind} {}::{} = {meaning}", self.holder, self.selector)
    }
}

fn specializers_text(specializers: &[Option<ClassName>]) -> String {
    listed(specializers.iter().map(|specializer| specializer.as_deref().unwrap_or("_")))
}

impl Display for Method {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let modifiers =
            keyword("static", self.is_static) + &keyword("native", self.body == Body::Native);
        let (parameters, result) = (listed(&self.parameters), result_text(&self.result));
        writeln!(out, "  {modifiers}method {}({parameters}): {result}", self.name)?;
        self.body.code().map_or(Ok(()), |code| code.fmt(out))
    }
}

impl Display for Code {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for (index, ty) in self.registers.iter().enumerate() {
            writeln!(out, "    r{index}: {ty}")?;
        }
        let mut lines = self.lines.iter().peekable();
        for (index, instruction) in self.instructions.iter().enumerate() {
            write!(out, "    {index:>4}  {instruction}")?;
            while let Some((_, line)) = lines.next_if(|(start, _)| start.index() <= index) {
                write!(out, "  ; line {line}")?;
            }
            writeln!(out)?;
        }
        self.handlers.iter().try_for_each(|handler| {
            let (start, end) = (handler.start, handler.end);
            writeln!(out, "    catch {} in {start}..{end} at {}", handler.exception, handler.target)
        })
    }
}

impl Display for Register {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "r{}", self.0)
    }
}

impl Display for Target {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "@{}", self.0)
    }
}

impl Display for Constant {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Null => write!(out, "null"),
            Constant::Int(value) => write!(out, "{value}"),
            Constant::Long(value) => write!(out, "{value}L"),
            Constant::Float(value) => write!(out, "{value:?}f"),
            Constant::Double(value) => write!(out, "{value:?}"),
            Constant::String(units) => write!(out, "{:?}", String::from_utf16_lossy(units)),
            Constant::Class(ty) => write!(out, "{ty}.class"),
        }
    }
}

impl Display for Arithmetic {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Arithmetic::Add => "+",
            Arithmetic::Subtract => "-",
            Arithmetic::Multiply => "*",
            Arithmetic::Divide => "/",
            Arithmetic::Remainder => "%",
            Arithmetic::And => "&",
            Arithmetic::Or => "|",
            Arithmetic::Xor => "^",
            Arithmetic::ShiftLeft => "<<",
            Arithmetic::ShiftRight => ">>",
            Arithmetic::ShiftRightUnsigned => ">>>",
        })
    }
}

impl Display for Comparison {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Comparison::Equal => "==",
            Comparison::NotEqual => "!=",
            Comparison::Less => "<",
            Comparison::LessOrEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => ">=",
        })
    }
}

impl Display for Primitive {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Primitive::Boolean => "boolean",
            Primitive::Byte => "byte",
            Primitive::Short => "short",
            Primitive::Char => "char",
            Primitive::Int => "int",
            Primitive::Long => "long",
            Primitive::Float => "float",
            Primitive::Double => "double",
        })
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Primitive(primitive) => primitive.fmt(out),
            Type::Class(name) => name.fmt(out),
            Type::Array(element) => write!(out, "{element}[]"),
        }
    }
}

impl Display for FieldRef {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}: {}", self.class, self.name, self.ty)
    }
}

impl Display for MethodRef {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let modifier = keyword("static", self.is_static);
        let (parameters, result) = (listed(&self.parameters), result_text(&self.result));
        write!(out, "{modifier}{}.{}({parameters}): {result}", self.class, self.name)
    }
}

impl Display for Selector {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}({})", self.name, listed(&self.parameters))?;
        match &self.scope {
            Scope::Public => Ok(()),
            Scope::Package(package) if package.is_empty() => write!(out, " [unnamed package]"),
            Scope::Package(package) => write!(out, " [package {package}]"),
            Scope::Block(block) => write!(out, " [block {block}]"),
        }
    }
}

impl Display for PathRef {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}::{}: {}", self.path, self.selector, result_text(&self.result))
    }
}

impl Display for FamilyStep {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            FamilyStep::Prefix(container) => write!(out, "prefix {container}"),
            FamilyStep::Member(name) => write!(out, "member {name}"),
        }
    }
}

impl Display for Multimethod {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Multimethod::Instance(method) => method.fmt(out),
            Multimethod::Static(method) => method.fmt(out),
        }
    }
}

impl Display for SuperTarget {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            SuperTarget::Required { caller, required, method } => {
                write!(out, "{method} where {caller} requires {required}")
            }
            SuperTarget::NextLayer { caller, method } => write!(out, "{method} after {caller}"),
            SuperTarget::Constructor { caller, parameters } => {
                write!(out, "constructor({})", listed(parameters))?;
                caller.iter().try_for_each(|caller| write!(out, " after {caller}"))
            }
        }
    }
}
