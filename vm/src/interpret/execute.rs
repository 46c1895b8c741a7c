//! What each instruction does.

use super::chain::{Handed, Link};
use super::cpu::{Cpu, Flow, Stop};
use super::numeric::{compare, convert, divide_by_reciprocal, float_arithmetic};
use super::thread::{Continue, Execute, Handler, Then};
use super::{Entered, LONG_CALL, Op, SHORT_CALL, Slot};
use crate::Text;
use crate::heap::{BOX_SIZE, ClassId, HEADER_SIZE, LENGTH_OFFSET, Reference, sequence_size};
use crate::runtime::Fault;
use crate::translate::shared_box;

/// Comparing strings longer than this takes long enough to look for an interrupt first.
const LONG_STRING: usize = 4096;

/// Makes a type for each kind of instruction. `[b]` names its lead, which it may be [`Handed`], and
/// `-> a` the slot that takes its result.
macro_rules! instructions {
    (|$cpu:ident| $(
        $name:ident($($operand:pat),*) $([$lead:ident])? $(-> $to:ident)? => $work:expr;
    )*) => {
        $(
            pub struct $name<const CHAINED: bool>;

            impl<const CHAINED: bool> Execute for $name<CHAINED> {
                #[inline(always)]
                unsafe fn execute<const CAREFUL: bool>(
                    $cpu: &mut Cpu<'_, CAREFUL>,
                    _handed: Handed,
                ) -> Flow<Handed> {
                    // SAFETY: the verifier has typed every register, and the translator keeps those
                    // types: each operand holds what its instruction takes, offsets fit the object's
                    // class, and control stays within a translation. The checked build asserts all
                    // this before each instruction. One is chained only if it is handed its lead.
                    unsafe {
                        let Op::$name($($operand),*) = *$cpu.ip.op() else {
                            std::hint::unreachable_unchecked()
                        };
                        let _onward = Handed::uninit();
                        $(
                            let $lead = $cpu.lead::<CHAINED>($lead, _handed);
                            let _onward = Handed::new($lead);
                        )?
                        let _result = $work;
                        $(
                            let _onward = Handed::new(_result.into());
                            $cpu.frame.set($to, _result);
                        )?
                        Ok(_onward)
                    }
                }
            }
        )*

        /// The handler that does just this instruction.
        pub fn handler(Link { op, is_chained }: Link) -> Handler {
            match op {
                $(Op::$name(..) if is_chained => Then::<$name<true>>::go,)*
                $(Op::$name(..) => Then::<$name<false>>::go,)*
            }
        }

        /// The slots of an instruction's lead and of its result.
        #[allow(unused_variables)]
        pub fn lead_and_result(op: Op) -> (Option<Slot>, Option<Slot>) {
            match op {
                $(Op::$name($($operand),*) => (None$(.or(Some($lead)))?, None$(.or(Some($to)))?),)*
            }
        }
    };
}

instructions! { |cpu|
    Move(a, b) [b] -> a => cpu.word(b);
    Constant(a, b) -> a => b;

    AddInt(a, b, c) [b] -> a => cpu.int(b).wrapping_add(cpu.int(c));
    SubtractInt(a, b, c) [b] -> a => cpu.int(b).wrapping_sub(cpu.int(c));
    MultiplyInt(a, b, c) [b] -> a => cpu.int(b).wrapping_mul(cpu.int(c));
    DivideInt(a, b, c) [b] -> a => cpu.int(b).wrapping_div(cpu.divisor(c)? as i32);
    RemainderInt(a, b, c) [b] -> a => cpu.int(b).wrapping_rem(cpu.divisor(c)? as i32);
    ShiftLeftInt(a, b, c) [b] -> a => cpu.int(b) << (cpu.int(c) & 31);
    ShiftRightInt(a, b, c) [b] -> a => cpu.int(b) >> (cpu.int(c) & 31);
    ShiftUnsignedInt(a, b, c) [b] -> a => (cpu.int(b) as u32 >> (cpu.int(c) & 31)) as i32;
    AddIntBy(a, b, c) [b] -> a => cpu.int(b).wrapping_add(c);
    MultiplyIntBy(a, b, c) [b] -> a => cpu.int(b).wrapping_mul(c);
    DivideIntBy(a, b, c) [b] -> a => c.divide(cpu.int(b));
    RemainderIntBy(a, b, c) [b] -> a => c.remainder(cpu.int(b));
    ShiftLeftIntBy(a, b, c) [b] -> a => cpu.int(b) << c;
    ShiftUnsignedIntBy(a, b, c) [b] -> a => (cpu.int(b) as u32 >> c) as i32;

    AddLong(a, b, c) [b] -> a => cpu.long(b).wrapping_add(cpu.long(c));
    SubtractLong(a, b, c) [b] -> a => cpu.long(b).wrapping_sub(cpu.long(c));
    MultiplyLong(a, b, c) [b] -> a => cpu.long(b).wrapping_mul(cpu.long(c));
    DivideLong(a, b, c) [b] -> a => cpu.long(b).wrapping_div(cpu.divisor(c)?);
    RemainderLong(a, b, c) [b] -> a => cpu.long(b).wrapping_rem(cpu.divisor(c)?);
    ShiftLeftLong(a, b, c) [b] -> a => cpu.long(b) << (cpu.int(c) & 63);
    ShiftRightLong(a, b, c) [b] -> a => cpu.long(b) >> (cpu.int(c) & 63);
    ShiftUnsignedLong(a, b, c) [b] -> a => (cpu.long(b) as u64 >> (cpu.int(c) & 63)) as i64;
    AddLongBy(a, b, c) [b] -> a => cpu.long(b).wrapping_add(c);
    MultiplyLongBy(a, b, c) [b] -> a => cpu.long(b).wrapping_mul(c);
    DivideLongBy(a, b, c, d) [b] -> a => divide_by_reciprocal(cpu.long(b), c, d);
    RemainderLongBy(a, b, c, d, e) [b] -> a => cpu.long(b) - e * divide_by_reciprocal(cpu.long(b), c, d);
    ShiftLeftLongBy(a, b, c) [b] -> a => cpu.long(b) << c;
    ShiftUnsignedLongBy(a, b, c) [b] -> a => (cpu.long(b) as u64 >> c) as i64;

    And(a, b, c) [b] -> a => cpu.long(b) & cpu.long(c);
    Or(a, b, c) [b] -> a => cpu.long(b) | cpu.long(c);
    Xor(a, b, c) [b] -> a => cpu.long(b) ^ cpu.long(c);
    AndBy(a, b, c) [b] -> a => cpu.long(b) & c;
    OrBy(a, b, c) [b] -> a => cpu.long(b) | c;
    XorBy(a, b, c) [b] -> a => cpu.long(b) ^ c;
    ShiftRightBy(a, b, c) [b] -> a => cpu.long(b) >> c;

    AddDouble(a, b, c) [b] -> a => cpu.double(b) + cpu.double(c);
    SubtractDouble(a, b, c) [b] -> a => cpu.double(b) - cpu.double(c);
    MultiplyDouble(a, b, c) [b] -> a => cpu.double(b) * cpu.double(c);
    DivideDouble(a, b, c) [b] -> a => cpu.double(b) / cpu.double(c);
    AddDoubleBy(a, b, c) [b] -> a => cpu.double(b) + c;
    MultiplyDoubleBy(a, b, c) [b] -> a => cpu.double(b) * c;
    DivideDoubleBy(a, b, c) [b] -> a => cpu.double(b) / c;
    SquareRoot(a, b) [b] -> a => cpu.double(b).sqrt();
    Unary(a, b, c) -> a => c(cpu.double(b));
    Binary(a, b, c, d) -> a => d(cpu.double(b), cpu.double(c));
    FloatArithmetic(a, b, c, d) [b] -> a => float_arithmetic(cpu.word(b).float(), d, cpu.word(c).float());

    LongToInt(a, b) [b] -> a => cpu.int(b);
    IntegerToChar(a, b) [b] -> a => cpu.int(b) as u16;
    IntegerToDouble(a, b) [b] -> a => cpu.long(b) as f64;
    DoubleToInt(a, b) [b] -> a => cpu.double(b) as i32;
    Convert(a, b, c, d) -> a => convert(cpu.word(b), c, d);

    Jump(a) => cpu.jump_if(true, a)?;
    IfEqual(a, b, c) [a] => cpu.jump_if(cpu.long(a) == cpu.long(b), c)?;
    IfNotEqual(a, b, c) [a] => cpu.jump_if(cpu.long(a) != cpu.long(b), c)?;
    IfLess(a, b, c) [a] => cpu.jump_if(cpu.long(a) < cpu.long(b), c)?;
    IfLessOrEqual(a, b, c) [a] => cpu.jump_if(cpu.long(a) <= cpu.long(b), c)?;
    IfEqualTo(a, b, c) [a] => cpu.jump_if(cpu.long(a) == c, b)?;
    IfNotEqualTo(a, b, c) [a] => cpu.jump_if(cpu.long(a) != c, b)?;
    IfLessThan(a, b, c) [a] => cpu.jump_if(cpu.long(a) < c, b)?;
    IfGreaterThan(a, b, c) [a] => cpu.jump_if(cpu.long(a) > c, b)?;
    IfDoubleLess(a, b, c, d) [a] => cpu.jump_if((cpu.double(a) < cpu.double(b)) == c, d)?;
    IfDoubleLessOrEqual(a, b, c, d) [a] => cpu.jump_if((cpu.double(a) <= cpu.double(b)) == c, d)?;
    IfDoubleEqual(a, b, c, d) => cpu.jump_if((cpu.double(a) == cpu.double(b)) == c, d)?;
    IfFloat(a, b, c, d, e) => {
        cpu.jump_if(compare(cpu.word(a).float(), c, cpu.word(b).float()) == d, e)?
    };
    IfNotClass(a, b, c) [a] => cpu.jump_if(cpu.reference(a).is_none_or(|a| a.class() != c), b)?;
    IfInstance(a, b, c, d, e) => {
        let is_instance = cpu.is_instance(b, e)?;
        cpu.frame.set(a, is_instance);
        cpu.jump_if(is_instance == c, d)?
    };
    StepIfLess(a, b, c, d) => {
        let stepped = cpu.int(a).wrapping_add(c);
        cpu.frame.set(a, stepped);
        cpu.jump_if(i64::from(stepped) < cpu.long(b), d)?
    };
    StepIfLessThan(a, b, c, d) => {
        let stepped = cpu.int(a).wrapping_add(b);
        cpu.frame.set(a, stepped);
        cpu.jump_if(i64::from(stepped) < d, c)?
    };
    Switch(a, b) [a] => cpu.jump_if(true, b.select(cpu.int(a)))?;

    New(a, b, c) -> a => cpu.allocate(b, c as usize)?;
    NewWithTwo(a, b, c, ref d) -> a => cpu.allocate_filled(b, c, d)?;
    NewWithThree(a, b, c, ref d) -> a => cpu.allocate_filled(b, c, d)?;
    NewVirtual(a, b, c) -> a => {
        let class = cpu.cached(c, b)?;
        cpu.allocate(class.id, class.instance_size())?
    };
    NewArray(a, b, c, d) -> a => {
        let length = cpu.int(b);
        if length < 0 {
            return cpu.throw(Fault::NegativeLength(length));
        }
        let array = cpu.allocate(d, sequence_size(length as usize, c.into()))?;
        array.at::<i32>(LENGTH_OFFSET).write(length);
        array
    };
    BoxInt(a, b, c, d) [b] -> a => match shared_box(d, cpu.word(b)) {
        Some(shared) => shared,
        None => {
            let made = cpu.allocate(c, BOX_SIZE)?;
            made.at::<i32>(HEADER_SIZE).write(cpu.int(b));
            made
        }
    };
    BoxLong(a, b, c, d) -> a => match shared_box(d, cpu.word(b)) {
        Some(shared) => shared,
        None => cpu.allocate_filled(c, BOX_SIZE as u32, &[b])?,
    };
    Cast(a, b, c) [a] => if let Some(class) = cpu.reference(a).map(|a| a.class())
        && class != b
        && !cpu.fits(class, c)?
    {
        return cpu.throw(Fault::Cast { class, target: c.id });
    };
    InstanceOf(a, b, c) -> a => cpu.is_instance(b, c)?;
    CheckNull(a) [a] => cpu.object(a)?;
    ClassOf(a, b) -> a => {
        let class = cpu.object(b)?.class();
        let class = cpu.machine.linker.class_by_id(class);
        match class.mirror.get() {
            Some(root) => root.get(),
            None => cpu.runtime()?.mirror(class).get(),
        }
    };
    IdentityHash(a, b) -> a => {
        cpu.reference(b).map_or(0, |object| cpu.machine.heap.identity_hash(object))
    };

    FindBlock(a, b, c) -> a => {
        let object = cpu.object(b)?;
        let offset = match c.block_offsets.first_probe(object.class()) {
            Some(offset) => offset as usize,
            None => cpu.take_care().map(|()| c.block_offset(object.class()))?,
        };
        (object.address() + offset) as i64
    };
    GetByte(a, b, c) [b] -> a => cpu.field::<i8>(b, c)?.read();
    GetShort(a, b, c) [b] -> a => cpu.field::<i16>(b, c)?.read();
    GetChar(a, b, c) [b] -> a => cpu.field::<u16>(b, c)?.read();
    Get32(a, b, c) [b] -> a => cpu.field::<i32>(b, c)?.read();
    Get64(a, b, c) [b] -> a => cpu.field::<i64>(b, c)?.read();
    Put8(a, b, c) [b] => cpu.field::<i8>(a, c)?.write(cpu.int(b) as i8);
    Put16(a, b, c) [b] => cpu.field::<i16>(a, c)?.write(cpu.int(b) as i16);
    Put32(a, b, c) [b] => cpu.field::<i32>(a, c)?.write(cpu.int(b));
    Put64(a, b, c) [b] => cpu.field::<i64>(a, c)?.write(cpu.long(b));
    PutReference(a, b, c) [b] => {
        let place = cpu.field(a, c)?;
        cpu.store(place, cpu.reference(b))?
    };
    PutConstant8(a, b, c) => cpu.field::<i8>(a, b)?.write(c.0 as i8);
    PutConstant32(a, b, c) => cpu.field::<i32>(a, b)?.write(c.int());
    PutConstant64(a, b, c) => cpu.field::<i64>(a, b)?.write(c.0);
    GetStatic(a, b) -> a => b.get();
    PutStatic(a, b) => b.set(cpu.word(a));
    PutStaticReference(a, b) => cpu.store(b.as_ptr().cast(), cpu.reference(a))?;

    GetElementByte(a, b, c) [c] -> a => cpu.element::<i8>(b, c)?.read();
    GetElementShort(a, b, c) [c] -> a => cpu.element::<i16>(b, c)?.read();
    GetElementChar(a, b, c) [c] -> a => cpu.element::<u16>(b, c)?.read();
    GetElement32(a, b, c) [c] -> a => cpu.element::<i32>(b, c)?.read();
    GetElement64(a, b, c) [c] -> a => cpu.element::<i64>(b, c)?.read();
    PutElement8(a, b, c) [c] => cpu.element::<i8>(a, b)?.write(cpu.int(c) as i8);
    PutElement16(a, b, c) [c] => cpu.element::<i16>(a, b)?.write(cpu.int(c) as i16);
    PutElement32(a, b, c) [c] => cpu.element::<i32>(a, b)?.write(cpu.int(c));
    PutElement64(a, b, c) [c] => cpu.element::<i64>(a, b)?.write(cpu.long(c));
    PutElementReference(a, b, c) [c] => {
        let (place, value) = (cpu.element::<Reference>(a, b)?, cpu.reference(c));
        let array = cpu.object(a)?.class();
        if array != ClassId::OBJECT_ARRAY
            && let Some(class) = value.map(|value| value.class())
            && !cpu.fits(class, cpu.machine.linker.element_class(array))?
        {
            return cpu.throw(Fault::Store(class));
        }
        cpu.store(place, value)?
    };
    CharAt(a, b, c) [c] -> a => {
        let index = cpu.long(c) as usize;
        match cpu.object(b)?.as_string().text() {
            Text::Latin1(units) if index < units.len() => u16::from(units[index]),
            Text::Utf16(units) if index < units.len() => units[index],
            _ => return cpu.throw(Fault::StringIndex(index as i32)),
        }
    };
    StringHash(a, b) [b] -> a => {
        let string = cpu.object(b)?.as_string();
        match string.known_hash() {
            0 => cpu.runtime()?.poll().map(|()| string.hash())?,
            hash => hash,
        }
    };
    StringEquals(a, b, c) -> a => {
        let string = cpu.object(b)?.as_string();
        if string.len() > LONG_STRING {
            cpu.runtime()?.poll()?;
        }
        string.equals(cpu.reference(c))
    };

    CallStatic(ref a, b) => cpu.call::<SHORT_CALL>(a, b)?;
    CallStaticLong(ref a, b) => cpu.call::<LONG_CALL>(a, b)?;
    CallCached(ref a, b) => {
        let function = cpu.cached(b, a.arguments[0])?;
        cpu.call::<SHORT_CALL>(a, function)?
    };
    CallCachedLong(ref a, b) => {
        let function = cpu.cached(b, a.arguments[0])?;
        cpu.call::<LONG_CALL>(a, function)?
    };
    CallObserved(ref a, b) => {
        let class = cpu.object(a.arguments[0])?.class();
        let function = cpu.runtime()?.consult(b, class)?;
        cpu.call::<LONG_CALL>(a, function)?
    };
    SelectCase(a) => {
        let frame = cpu.frame;
        let class_of = move |slot| ClassId::of(frame.reference(slot));
        let case = match a.cached(class_of) {
            Some(case) => case,
            None => cpu.runtime()?.miss_case(a, class_of)?,
        };
        cpu.go_on_at(case.entry.get())?
    };
    Runtime(a, b) -> a => {
        let frame = cpu.frame;
        cpu.runtime()?.call_runtime(&b, frame)?
    };
    Return(a) [a] => cpu.give(cpu.word(a))?;
    ReturnConstant(a) => cpu.give(a)?;
    Throw(a) => {
        cpu.runtime()?.exception = Some(cpu.object(a)?);
        Err::<(), _>(Stop::Unwinding)?
    };
    Catch(a) -> a => cpu.machine.exception.take();

    Initialize(a) => if !a.is_usable() {
        cpu.runtime()?.initialize(a)?
    };
    Count(a) => if a.tick() {
        let frame = cpu.frame;
        match cpu.runtime()?.move_on(a, frame)? {
            Entered::Declined => {}
            Entered::Returned(value) => cpu.give(value)?,
            Entered::Resumed(place) => cpu.go_to(place)?,
        }
    };
    Tally(a) => a.add_one();
    Survey(a, b) => b.record(ClassId::of(cpu.reference(a)));
    Heat(a, b, c) => cpu.jump_if(c.add_one() >= b, a)?;
    Resume(a) => {
        let frame = cpu.frame;
        let place = cpu.runtime()?.resume_in_place(&a, frame)?;
        cpu.go_to(place)?
    };
    Translate(a) => {
        let entry = cpu.runtime()?.translate(a);
        cpu.go_on_at(entry)?
    };
    Leave(_) => cpu.runtime().and(Err::<(), _>(Stop::Left))?;
}
