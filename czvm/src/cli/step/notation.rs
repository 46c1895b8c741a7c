//! Writes calls and values as the papers do: a receiver is `(Static) new Dynamic()`.

use czvm_bytecode::{
    Declaration, DeclarationKind, Instruction, MethodRef, Multimethod, Scope, SuperTarget, Type,
};
use czvm_repl::quoted;
use czvm_vm::{ObservedCall, Shown, Value};

use super::names::Names;

/// A longer string is cut.
const MAX_STRING_LENGTH: usize = 60;

/// The call and the body that it runs, unless that is the library's or there was no choice to make.
pub fn dispatch(names: &Names, call: &ObservedCall<'_>) -> Option<String> {
    if call.is_library_body {
        return None;
    }
    let text = if names.is_dubious { application(names, call)? } else { invocation(names, call)? };
    let line = call.line.map(|line| format!(":{line}")).unwrap_or_default();
    Some(format!("{text}  [{}{line}]", names.file_of(&call.caller.class)))
}

fn invocation(names: &Names, call: &ObservedCall<'_>) -> Option<String> {
    let (name, body) = (plain_name(&call.body), body(names, &call.body));
    let on_path = |path: &str| format!("on the path {}", names.class(path));
    let (selected, route) = match call.instruction {
        Instruction::InvokeMulti { method: Multimethod::Static(_), .. } => {
            let function = qualified(&names.class(&call.body.class), name);
            return Some(format!("{function}({}) runs {body}", values(names, &call.arguments)));
        }
        Instruction::InvokePath { method, .. }
        | Instruction::InvokeMulti { method: Multimethod::Instance(method), .. } => {
            (method.selector.name.to_string(), on_path(&method.path))
        }
        Instruction::SuperDyn { target, .. } => match &**target {
            SuperTarget::Required { required, method, .. } => {
                let selected = format!("{}.super.{name}", names.class(required));
                (selected, format!("by dynamic super {}", on_path(&method.path)))
            }
            SuperTarget::NextLayer { method, .. } => {
                (format!("super.{name}"), format!("by the next layer {}", on_path(&method.path)))
            }
            SuperTarget::Constructor { .. } => return None,
        },
        // A direct call of a body that dispatch could choose is a static super call, or `K@J::m()`.
        _ => {
            let declaration = names.declaration(&call.body)?;
            if let DeclarationKind::StaticCase { .. } = declaration.kind {
                return None;
            }
            let selected = format!("{}::{name}", names.class(&declaration.holder));
            let receiver = call.instruction.call()?.arguments.first()?;
            let has_this = !call.caller.is_static || names.declaration(&call.caller).is_some();
            if has_this && receiver.index() == 0 {
                (format!("super.{selected}"), "by static super".into())
            } else {
                (selected, "with no dispatch".into())
            }
        }
    };
    let ((static_type, receiver), arguments) = call.arguments.split_first()?;
    let (static_type, receiver) = (names.ty(static_type), value(names, receiver));
    let arguments = values(names, arguments);
    Some(format!("(({static_type}) {receiver}).{selected}({arguments}) {route} runs {body}"))
}

/// A Dubious call, in which the function is an object like its arguments.
fn application(names: &Names, call: &ObservedCall<'_>) -> Option<String> {
    let ((_, function), arguments) = call.arguments.split_first()?;
    let specializers: Vec<_> = match &names.declaration(&call.body)?.kind {
        DeclarationKind::Case { specializers, .. } => specializers.clone(),
        _ => vec![None; arguments.len()],
    };
    let formals = specializers.iter().map(|specializer| match specializer {
        Some(object) => format!("_@{}", names.class(object)),
        None => "_".into(),
    });
    let (function, arguments) = (value(names, function), values(names, arguments));
    Some(format!("{function}({arguments}) runs {function}({})", comma_separated(formals)))
}

/// A body as `czvm explain` names it.
fn body(names: &Names, body: &MethodRef) -> String {
    let Some(Declaration { holder, selector, kind }) = names.declaration(body) else {
        let parameters = comma_separated(body.parameters.iter().map(|ty| names.ty(ty)));
        return format!("{}({parameters})", qualified(&names.class(&body.class), plain_name(body)));
    };
    if names.class(holder) == "lambda" {
        return "the lambda's body".into();
    }
    let specializers = match kind {
        DeclarationKind::Case { specializers, .. }
        | DeclarationKind::StaticCase { specializers, .. } => &specializers[..],
        _ => &[],
    };
    let parameters =
        selector.parameters.iter().enumerate().map(|(position, ty)| {
            match specializers.get(position).and_then(Option::as_ref) {
                Some(class) => format!("{}@{}", names.ty(ty), names.class(class)),
                None => names.ty(ty),
            }
        });
    let name = qualified(&names.class(holder), &selector.name);
    let signature = format!("{name}({})", comma_separated(parameters));
    match (kind, &selector.scope) {
        (DeclarationKind::BranchOverride { .. }, _) => {
            let branches = body.name.split_once('@').map_or("", |(_, branches)| branches);
            let branches = comma_separated(branches.split(',').map(|branch| names.class(branch)));
            format!("{signature} override {branches}")
        }
        (_, Scope::Block(_)) if body.is_static => format!("external {signature}"),
        _ => signature,
    }
}

pub fn value(names: &Names, value: &Shown) -> String {
    match value {
        Shown::Plain(Value::Void) => "void".into(),
        Shown::Plain(Value::Null | Value::Object(_)) => "null".into(),
        Shown::Plain(Value::Boolean(value)) => value.to_string(),
        Shown::Plain(Value::Char(unit)) => quoted([*unit], '\''),
        Shown::Plain(Value::Int(value)) => value.to_string(),
        Shown::Plain(Value::Long(value)) => format!("{value}L"),
        Shown::Plain(Value::Float(value)) => format!("{value:?}f"),
        Shown::Plain(Value::Double(value)) => format!("{value:?}"),
        Shown::String(text) => {
            let cut = text.chars().nth(MAX_STRING_LENGTH).map(|_| '…');
            let text: String = text.chars().take(MAX_STRING_LENGTH).chain(cut).collect();
            quoted(text.encode_utf16(), '"')
        }
        Shown::Object(ty @ Type::Array(_)) => format!("new {} {{…}}", names.ty(ty)),
        Shown::Object(ty) => match names.ty(ty) {
            name if names.is_dubious || name == "lambda" => name,
            name => match name.strip_prefix("anonymous ") {
                Some(base) => format!("new {base}() {{…}}"),
                None => format!("new {name}()"),
            },
        },
    }
}

fn values(names: &Names, arguments: &[(Type, Shown)]) -> String {
    comma_separated(arguments.iter().map(|(_, argument)| value(names, argument)))
}

/// The name without the suffix that tells cases and branch overrides apart.
fn plain_name(body: &MethodRef) -> &str {
    body.name.split('@').next().unwrap_or_default()
}

fn qualified(class: &str, name: &str) -> String {
    if class.is_empty() { name.into() } else { format!("{class}.{name}") }
}

fn comma_separated(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(", ")
}
