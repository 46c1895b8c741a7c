//! Natives for `Math` and `StrictMath`.
//!
//! Where Java computes a function with fdlibm, `libm` is its descendant and mostly gives the same bits.
//! Where Java uses a more exact routine, the platform's agrees with it more often.

use czvm_vm::{Natives, Value};

use crate::fdlibm;

const MATH: &str = "java.lang.Math";
const STRICT_MATH: &str = "java.lang.StrictMath";

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

const UNARY: [(&str, &str, Unary); 20] = [
    (MATH, "sin", f64::sin),
    (MATH, "cos", f64::cos),
    (MATH, "tan", f64::tan),
    (MATH, "exp", f64::exp),
    (MATH, "log", f64::ln),
    (MATH, "log10", libm::log10),
    (MATH, "sinh", f64::sinh),
    (MATH, "cosh", fdlibm::cosh),
    (MATH, "tanh", f64::tanh),
    (MATH, "asin", libm::asin),
    (MATH, "acos", libm::acos),
    (MATH, "atan", libm::atan),
    (MATH, "expm1", libm::expm1),
    (MATH, "log1p", libm::log1p),
    (MATH, "cbrt", fdlibm::cbrt),
    (STRICT_MATH, "log", fdlibm::log),
    (STRICT_MATH, "exp", libm::exp),
    (STRICT_MATH, "sin", libm::sin),
    (STRICT_MATH, "cos", libm::cos),
    (STRICT_MATH, "tan", libm::tan),
];

const BINARY: [(&str, &str, Binary); 6] = [
    (MATH, "pow", |base, exponent| power(base, exponent, f64::powf)),
    (MATH, "atan2", libm::atan2),
    (MATH, "hypot", fdlibm::hypot),
    (MATH, "IEEEremainder", libm::remainder),
    (MATH, "nextAfter", libm::nextafter),
    (STRICT_MATH, "pow", |base, exponent| power(base, exponent, libm::pow)),
];

pub(crate) fn define(natives: &mut Natives) {
    for (class, name, function) in UNARY {
        natives.define_unary(class, name, function);
    }
    for (class, name, function) in BINARY {
        natives.define_binary(class, name, function);
    }
    natives.define(MATH, "fma", |call| {
        Ok(Value::Double(call.double(0).mul_add(call.double(1), call.double(2))))
    });
    natives.define(MATH, "fmaOfFloats", |call| {
        Ok(Value::Float(call.float(0).mul_add(call.float(1), call.float(2))))
    });
    natives.define(MATH, "scalb", |call| Ok(libm::scalbn(call.double(0), call.int(1)).into()));
}

/// C takes one to any power to be one; Java does so only for a finite power.
fn power(base: f64, exponent: f64, pow: Binary) -> f64 {
    if exponent == 2.0 {
        base * base
    } else if base.abs() == 1.0 && !exponent.is_finite() {
        f64::NAN
    } else {
        pow(base, exponent)
    }
}
