//! Natives for `BigInteger`. A number is an `int[]`: its sign, then its magnitude, lowest word first.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use czvm_vm::{Abort, Context, Natives, Value};
use num_bigint::{BigInt, Sign};

use crate::host::INTERRUPT_CHECK_PERIOD;

const CLASS: &str = "java.math.Words";

/// Bounds the memory that an operation takes outside the heap, and how long it outlives an interrupt.
const MOST_BITS: u64 = 1 << 26;

/// No operation takes long if one of its numbers is this small.
const QUICK_BITS: u64 = 1 << 18;

/// `None` stands for a division by zero.
type Operation = fn(BigInt, BigInt) -> Option<BigInt>;

const OPERATIONS: [(&str, Operation); 8] = [
    ("add", |a, b| Some(a + b)),
    ("subtract", |a, b| Some(a - b)),
    ("multiply", |a, b| Some(a * b)),
    ("divide", |a, b| a.checked_div(&b)),
    ("remainder", |a, b| (b.sign() != Sign::NoSign).then(|| a % b)),
    ("and", |a, b| Some(a & b)),
    ("or", |a, b| Some(a | b)),
    ("xor", |a, b| Some(a ^ b)),
];

pub(crate) fn define(natives: &mut Natives) {
    for (name, operation) in OPERATIONS {
        natives.define(CLASS, name, move |call| {
            let (a, b) = (argument(call, 0)?, argument(call, 1)?);
            let bits = a.bits().min(b.bits());
            let Some(result) = interruptibly(call, bits, move || operation(a, b)) else {
                return Ok(Value::Null);
            };
            new_number(call, &result.ok_or_else(|| arithmetic("BigInteger divide by zero"))?)
        });
    }
    natives.define(CLASS, "shift", shift);
    natives.define(CLASS, "parse", parse);
    natives.define(CLASS, "toString", |call| {
        let (number, radix) = (argument(call, 0)?, radix(call));
        let text = interruptibly(call, number.bits(), move || number.to_str_radix(radix));
        call.new_string(&text.unwrap_or_default())
    });
}

/// Long work runs on a thread of its own, so that an interrupt need not wait for it. Gives nothing
/// if the machine is interrupted.
fn interruptibly<T: Send + 'static>(
    call: &Context<'_>,
    bits: u64,
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    if bits <= QUICK_BITS {
        return Some(work());
    }
    let (sender, result) = mpsc::channel();
    thread::spawn(move || _ = sender.send(work()));
    loop {
        match result.recv_timeout(INTERRUPT_CHECK_PERIOD) {
            Err(RecvTimeoutError::Timeout) if !call.is_interrupted() => {}
            outcome => return outcome.ok(),
        }
    }
}

fn shift(call: &mut Context<'_>) -> Result<Value, Abort> {
    let (number, distance) = (argument(call, 0)?, call.long(1));
    // Any longer shift overflows, or leaves only the sign, just as this one does.
    let bits = distance.unsigned_abs().min(MOST_BITS + 1);
    new_number(call, &if distance < 0 { number >> bits } else { number << bits })
}

fn parse(call: &mut Context<'_>) -> Result<Value, Abort> {
    let (text, radix) = (call.string(0)?, radix(call));
    let bits = text.len() as u64 * u64::from(radix.ilog2());
    check_size(bits)?;
    let work = move || BigInt::parse_bytes(text.as_bytes(), radix).filter(|_| !text.contains('_'));
    interruptibly(call, bits, work).flatten().map_or(Ok(Value::Null), |it| new_number(call, &it))
}

fn radix(call: &Context<'_>) -> u32 {
    call.int(1).clamp(2, 36).cast_unsigned()
}

fn argument(call: &Context<'_>, index: usize) -> Result<BigInt, Abort> {
    let (sign, magnitude) = call.array::<i32>(index)?.split_first().unwrap_or((&0, &[]));
    check_size(magnitude.len() as u64 * u64::from(i32::BITS))?;
    let sign = if *sign < 0 { Sign::Minus } else { Sign::Plus };
    Ok(BigInt::new(sign, magnitude.iter().map(|word| word.cast_unsigned()).collect()))
}

fn new_number(call: &mut Context<'_>, number: &BigInt) -> Result<Value, Abort> {
    check_size(number.bits())?;
    let sign = number.sign().cmp(&Sign::NoSign) as i32;
    let magnitude = number.iter_u32_digits().map(u32::cast_signed);
    call.new_array(&[sign].into_iter().chain(magnitude).collect::<Vec<_>>())
}

fn check_size(bits: u64) -> Result<(), Abort> {
    if bits > MOST_BITS {
        return Err(arithmetic(&format!("BigInteger would have more than {MOST_BITS} bits")));
    }
    Ok(())
}

fn arithmetic(message: &str) -> Abort {
    Abort::throw("java.lang.ArithmeticException", message)
}
