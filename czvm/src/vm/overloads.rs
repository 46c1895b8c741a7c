//! Chooses among the methods of one name as Java would, by the classes of the arguments themselves.

use czvm_bytecode::{Primitive, Type};

use super::boxes::box_class;
use super::catalog::{Callee, Catalog};
use crate::Error;

/// Java tries every method without boxing before it tries any with.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Strict,
    Boxing,
}

/// The most specific of `candidates` that takes `arguments`, where `None` is the type of `null`.
pub fn choose(
    catalog: &mut Catalog,
    name: &str,
    candidates: &[Callee],
    arguments: &[Option<Type>],
) -> Result<Callee, Error> {
    for phase in [Phase::Strict, Phase::Boxing] {
        let applicable: Vec<&Callee> =
            candidates.iter().filter(|callee| takes(catalog, callee, arguments, phase)).collect();
        let best = applicable
            .iter()
            .find(|best| applicable.iter().all(|other| is_as_specific(catalog, best, other)));
        if let Some(&best) = best {
            return Ok(best.clone());
        }
        if !applicable.is_empty() {
            return Err(Error::Mismatch(format!(
                "`{name}` is ambiguous between {}",
                list(name, applicable)
            )));
        }
    }
    if candidates.is_empty() {
        return Err(Error::Mismatch(format!("there is no `{name}` to call")));
    }
    let given: Vec<String> =
        arguments.iter().map(|ty| ty.as_ref().map_or("null".into(), Type::to_string)).collect();
    Err(Error::Mismatch(format!(
        "`{name}` cannot take ({}); there is {}",
        given.join(", "),
        list(name, candidates)
    )))
}

fn list<'a>(name: &str, callees: impl IntoIterator<Item = &'a Callee>) -> String {
    let signature = |callee: &Callee| {
        let parameters: Vec<String> = callee.parameters().iter().map(Type::to_string).collect();
        format!(
            "`{name}({})` in `{}`",
            parameters.join(", "),
            callee.holder().trim_end_matches('$')
        )
    };
    callees.into_iter().map(signature).collect::<Vec<_>>().join(" and ")
}

fn takes(catalog: &mut Catalog, callee: &Callee, arguments: &[Option<Type>], phase: Phase) -> bool {
    let parameters = callee.parameters();
    parameters.len() == arguments.len()
        && arguments.iter().zip(parameters).all(|(argument, parameter)| {
            match (argument, parameter) {
                (None, _) => parameter.is_reference(),
                // A host has no narrower integers to give; the machine checks the range.
                (
                    Some(Type::Primitive(Primitive::Int)),
                    Type::Primitive(Primitive::Byte | Primitive::Short),
                ) => phase == Phase::Boxing,
                (Some(Type::Primitive(primitive)), Type::Class(_)) => {
                    phase == Phase::Boxing
                        && catalog.is_subtype(&Type::class(box_class(*primitive)), parameter)
                }
                (Some(argument), _) => converts(catalog, argument, parameter),
            }
        })
}

fn is_as_specific(catalog: &mut Catalog, callee: &Callee, other: &Callee) -> bool {
    if callee.parameters() == other.parameters() {
        return catalog.is_subtype(
            &Type::class(callee.holder().clone()),
            &Type::class(other.holder().clone()),
        );
    }
    callee
        .parameters()
        .iter()
        .zip(other.parameters())
        .all(|(own, other)| converts(catalog, own, other))
}

/// Whether `from` is a subtype of `to`, or a primitive that widens to it.
fn converts(catalog: &mut Catalog, from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Primitive(from), Type::Primitive(to)) => {
            from == to || (*from != Primitive::Boolean && *to != Primitive::Char && from < to)
        }
        _ => catalog.is_subtype(from, to),
    }
}
