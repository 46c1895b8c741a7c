//! The library's functions that machine code does better with an instruction than with their bodies.

use czvm_bytecode::{Kind, Type};

use crate::link::Function;
use crate::translate::ir::{Integral, Operation};

pub fn operation_for(function: &Function) -> Option<Operation> {
    let kind = function.parameters.first().map(Type::kind)?;
    if !function.class.is_library() || !matches!(kind, Kind::Int | Kind::Long) {
        return None;
    }
    let integral = match (function.class.name.as_str(), function.name.as_str()) {
        ("java.lang.Math", "min") => Integral::Minimum,
        ("java.lang.Math", "max") => Integral::Maximum,
        ("java.lang.Math", "abs") => Integral::Absolute,
        ("java.lang.Integer" | "java.lang.Long", name) => match name {
            "bitCount" => Integral::BitCount,
            "numberOfLeadingZeros" => Integral::LeadingZeros,
            "numberOfTrailingZeros" => Integral::TrailingZeros,
            "rotateLeft" => Integral::RotateLeft,
            _ => return None,
        },
        _ => return None,
    };
    Some(Operation::Integral(integral, kind))
}
