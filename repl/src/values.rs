//! Shows values as they would be written in a program, where there is such a way.

use czvm_bytecode::{MethodRef, OBJECT, Primitive, STRING, Type};
use czvm_vm::{Error, Value, Vm};

/// A longer value is cut; `println` shows all of it.
const MAX_CHARACTERS: usize = 1_000;

pub fn show(machine: &mut Vm, value: Value) -> Result<String, Error> {
    let mut shown = match &value {
        Value::Void | Value::Null => "null".into(),
        Value::Boolean(value) => value.to_string(),
        Value::Int(value) => value.to_string(),
        Value::Long(value) => value.to_string(),
        Value::Char(unit) => quoted([*unit], '\''),
        Value::Float(_) => {
            format_with(machine, STRING, "valueOf", Type::Primitive(Primitive::Float), value)?
        }
        Value::Double(_) => {
            format_with(machine, STRING, "valueOf", Type::Primitive(Primitive::Double), value)?
        }
        Value::Object(object) => match (machine.text_of(&value), machine.type_of(object)?) {
            (Some(text), _) => quoted(text.units().take(MAX_CHARACTERS), '"'),
            (_, Type::Array(element)) if element.is_reference() => format_with(
                machine,
                "java.util.Arrays",
                "deepToString",
                Type::array(Type::class(OBJECT)),
                value,
            )?,
            (_, array @ Type::Array(_)) => {
                format_with(machine, "java.util.Arrays", "toString", array, value)?
            }
            (_, Type::Class(class)) if class.contains("$$Lambda$") => "a lambda".into(),
            (_, Type::Class(class)) => {
                let object = Type::class(OBJECT);
                let text = format_with(machine, "czvm.lang.Support", "describe", object, value)?;
                let is_anonymous =
                    class.ends_with(|last: char| last.is_ascii_digit()) && class.contains('$');
                if text.is_empty() && is_anonymous { "an anonymous object".into() } else { text }
            }
            (_, Type::Primitive(_)) => unreachable!("an object is of a class or is an array"),
        },
    };
    if let Some((end, _)) = shown.char_indices().nth(MAX_CHARACTERS) {
        shown.replace_range(end.., "…");
    }
    Ok(shown)
}

/// Calls a static method of the library that makes a string of its one argument.
fn format_with(
    machine: &mut Vm,
    class: &str,
    name: &str,
    parameter: Type,
    value: Value,
) -> Result<String, Error> {
    let result = Some(Type::class(STRING));
    let method = MethodRef {
        class: class.into(),
        name: name.into(),
        parameters: vec![parameter],
        result,
        is_static: true,
    };
    let text = machine.call(&method, &[value])?;
    Ok(machine.text_of(&text).map_or("null".into(), |text| text.to_string()))
}

/// A string or character literal.
pub fn quoted(units: impl IntoIterator<Item = u16>, quote: char) -> String {
    let escape = |decoded: Result<char, std::char::DecodeUtf16Error>| match decoded {
        Ok('\n') => "\\n".into(),
        Ok('\t') => "\\t".into(),
        Ok('\r') => "\\r".into(),
        Ok(character) if character == quote || character == '\\' => format!("\\{character}"),
        Ok(character) if character.is_control() => format!("\\u{:04x}", u32::from(character)),
        Ok(character) => character.to_string(),
        Err(lone) => format!("\\u{:04x}", lone.unpaired_surrogate()),
    };
    format!("{quote}{}{quote}", char::decode_utf16(units).map(escape).collect::<String>())
}
