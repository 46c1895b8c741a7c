//! Binds a native method: to one of the machine's own operations, or to a closure of the host's.

use czvm_bytecode::{Primitive, Type};

use super::{Arguments, Builtin, Routine, arrays, mirrors, strings, trace};
use crate::api::Supplied;
use crate::heap::Collection;
use crate::link::{Function, LinkError, Linked};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::translate::ir::{Math, Operation};
use crate::word::Word;

/// What a call of a native method comes down to.
pub enum Intrinsic {
    Constant(Word),
    Operation(Operation),
}

/// A builtin that never collects, and whose answer for the same objects never changes. Hash tables
/// and `switch` lean on these, so both tiers do them in place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Query {
    ClassOf,
    IdentityHash,
    StringHash,
    StringEquals,
}

impl Query {
    pub fn builtin(self) -> Builtin {
        match self {
            Query::ClassOf => mirrors::of_object,
            Query::IdentityHash => identity_hash,
            Query::StringHash => strings::hash_code,
            Query::StringEquals => strings::equals,
        }
    }
}

fn operation(class: &str, name: &str) -> Option<Operation> {
    let query = |query| Operation::Runtime(Routine::Query(query));
    Some(match (class, name) {
        ("java.lang.Object", "getClass") => query(Query::ClassOf),
        ("java.lang.Object", "hashCode") | ("java.lang.System", "identityHashCode") => {
            query(Query::IdentityHash)
        }
        ("java.lang.String", "hashCode") => query(Query::StringHash),
        ("java.lang.String", "equals") => query(Query::StringEquals),
        ("java.lang.String", "length") => Operation::Length,
        ("java.lang.String", "charAt") => Operation::CharAt,
        ("java.lang.Class", "enumValues") => Operation::Runtime(Routine::EnumValues),
        ("java.lang.Math", "sqrt") => Operation::Math(Math::SquareRoot),
        ("java.lang.Math", "abs") => Operation::Math(Math::Absolute),
        ("java.lang.Math", "floor") => Operation::Math(Math::Floor),
        ("java.lang.Math", "ceil") => Operation::Math(Math::Ceiling),
        ("java.lang.Math", "rint") => Operation::Math(Math::Nearest),
        ("java.lang.Double", "doubleToRawLongBits" | "longBitsToDouble")
        | ("java.lang.Float", "floatToRawIntBits" | "intBitsToFloat") => Operation::Move,
        _ => Operation::Runtime(Routine::Builtin(builtin(class, name)?)),
    })
}

fn builtin(class: &str, name: &str) -> Option<Builtin> {
    Some(match (class, name) {
        ("java.lang.Object", "clone") => arrays::clone,
        ("java.lang.Class", "getName") => mirrors::name,
        ("java.lang.Class", "getSimpleName") => mirrors::simple_name,
        ("java.lang.Class", "isInterface") => mirrors::is_interface,
        ("java.lang.Class", "isInstance") => mirrors::is_instance,
        ("java.lang.Class", "isAssignableFrom") => mirrors::is_assignable_from,
        ("java.lang.Class", "getSuperclass") => mirrors::superclass,
        ("java.lang.Class", "getComponentType") => mirrors::component_type,
        ("java.lang.String", "compareTo") => strings::compare_to,
        ("java.lang.String", "intern") => strings::intern,
        ("java.lang.String", "fromChars") => strings::from_chars,
        ("java.lang.String", "slice") => strings::slice,
        ("java.lang.String", "copyChars") => strings::copy_chars,
        ("java.lang.String", "find") => strings::find,
        ("java.lang.System", "arraycopy") => arrays::copy,
        ("java.lang.System", "gc") => collect,
        ("java.lang.Throwable", "captureTrace") => trace::capture,
        ("java.lang.Throwable", "describeTrace") => trace::describe,
        ("czvm.internal.Memory", "newArrayLike") => arrays::new_like,
        _ => return None,
    })
}

fn identity_hash(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    Ok(arguments.reference(0).map_or(0, |object| machine.heap.identity_hash(object)).into())
}

fn collect(machine: &mut Machine, _: Arguments<'_>) -> Outcome<Word> {
    machine.collect(Collection::Major);
    Ok(Word(0))
}

impl Machine {
    pub fn bind_native(&mut self, function: Meta<Function>) -> Linked<Intrinsic> {
        let (class, name) = (function.class.name.as_str(), function.name.as_str());
        if function.class.is_library() {
            if (class, name) == ("czvm.lang.Support", "assertsEnabled") {
                return Ok(Intrinsic::Constant(self.options.asserts.into()));
            }
            if let Some(operation) = operation(class, name) {
                return Ok(Intrinsic::Operation(operation));
            }
        }
        let takes_doubles = |count: usize| {
            let mut types = function.parameters.iter().chain(&function.result);
            function.parameters.len() == count
                && function.result.is_some()
                && types.all(|ty| *ty == Type::Primitive(Primitive::Double))
        };
        Ok(Intrinsic::Operation(match self.natives.find(&function.reference()) {
            Some(Supplied::Closure(native)) => {
                Operation::Runtime(Routine::Native(native, function))
            }
            Some(Supplied::Unary(native)) if takes_doubles(1) => {
                Operation::Math(Math::Unary(native))
            }
            Some(Supplied::Binary(native)) if takes_doubles(2) => {
                Operation::Math(Math::Binary(native))
            }
            _ => {
                return Err(LinkError(format!(
                    "nothing supplies the native method `{}`",
                    *function
                )));
            }
        }))
    }
}
