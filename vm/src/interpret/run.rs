//! The interpreter's loop. A call within it pushes a frame and never recurses in Rust.

use std::hint::cold_path;
use std::sync::atomic::Ordering;

use super::Entered;
use super::frame::Place;
use super::numeric::{compare, convert, float_arithmetic};
use super::op::{LONG_CALL, Op, SHORT_CALL};
use crate::Text;
use crate::heap::{ClassId, Header, LENGTH_OFFSET, Object, Reference, sequence_size};
use crate::machine::{Machine, Outcome, Unwind};
use crate::runtime::Fault;
use crate::word::Word;

impl Machine {
    /// Runs from `start` until control returns to Rust, or an exception is thrown. In that case
    /// `self.top` is where it was.
    ///
    /// # Safety
    /// `start` is in translated code, and its frame is linked and holds what is live there.
    #[inline(never)]
    pub(super) unsafe fn run(&mut self, start: Place) -> Outcome<Word> {
        let Place { mut ip, mut frame } = start;
        let stack_limit = &raw const self.signal.stack_limit;

        /// Calls into the runtime, which may collect, throw or run other code.
        macro_rules! slowly {
            ($call:expr) => {{
                self.top = Place { ip, frame };
                $call?
            }};
        }
        macro_rules! throw {
            ($fault:expr) => {{
                cold_path();
                self.top = Place { ip, frame };
                return Err(self.raise($fault));
            }};
        }
        /// Fails both when the stack is full and when another thread asks for a stop.
        macro_rules! check_limit {
            ($frame:expr) => {
                if $frame.address() >= (*stack_limit).load(Ordering::Relaxed) {
                    throw!(Fault::StackLimit);
                }
            };
        }
        macro_rules! jump_if {
            ($condition:expr, $jump:expr) => {
                if $condition {
                    check_limit!(frame);
                    ip = ip.jump($jump);
                    continue;
                }
            };
        }
        macro_rules! int {
            ($slot:expr) => {
                frame.word($slot).int()
            };
        }
        macro_rules! long {
            ($slot:expr) => {
                frame.word($slot).0
            };
        }
        macro_rules! double {
            ($slot:expr) => {
                frame.word($slot).double()
            };
        }
        macro_rules! non_zero {
            ($value:expr) => {
                match $value {
                    0 => throw!(Fault::DivisionByZero),
                    divisor => divisor,
                }
            };
        }
        macro_rules! object {
            ($slot:expr) => {
                match frame.reference($slot) {
                    Some(object) => object,
                    None => throw!(Fault::Null),
                }
            };
        }
        macro_rules! field {
            ($type:ty, $object:expr, $offset:expr) => {
                object!($object).at::<$type>($offset.0 as usize)
            };
        }
        macro_rules! element {
            ($type:ty, $array:expr, $index:expr) => {{
                let (array, index) = (object!($array).as_array(), long!($index) as usize);
                if index >= array.len() {
                    throw!(Fault::Index { index: index as i32, length: array.len() as i32 });
                }
                array.element::<$type>(index)
            }};
        }
        macro_rules! allocate {
            ($class:expr, $size:expr) => {
                match self.heap.bump(Header::new($class), $size) {
                    Some(object) => object,
                    None => {
                        cold_path();
                        slowly!(self.allocate_slowly(Header::new($class), $size))
                    }
                }
            };
        }
        macro_rules! is_instance {
            ($slot:expr, $class:expr) => {
                frame.reference($slot).is_some_and(|value| self.linker.fits(value.class(), $class))
            };
        }
        macro_rules! cached {
            ($site:expr, $class:expr) => {{
                let class = $class;
                match $site.cached(class) {
                    Some(answer) => answer,
                    None => {
                        cold_path();
                        slowly!(self.miss($site, class))
                    }
                }
            }};
        }
        macro_rules! call {
            ($count:expr, $call:expr, $function:expr) => {{
                let (entry, callee) = ($function.entry.get(), frame.at($call.base));
                check_limit!(callee);
                frame.pass::<$count>($call, callee);
                callee.link(Place { ip, frame });
                (ip, frame) = (entry, callee);
                continue;
            }};
        }
        macro_rules! receiver {
            ($call:expr) => {
                object!($call.arguments[0])
            };
        }
        macro_rules! give {
            ($value:expr) => {{
                let value = $value;
                Place { ip, frame } = frame.caller();
                frame.set(ip.result(), value);
            }};
        }

        // SAFETY: the verifier has typed every register, and the translator keeps those types: each
        // operand holds what its instruction takes, offsets fit the object's class, and control
        // stays within a translation. No address is kept across `slowly`. The checked build asserts
        // all this before each instruction.
        unsafe {
            loop {
                #[cfg(feature = "checked")]
                self.check(Place { ip, frame });
                match *ip.0 {
                    Op::Move(a, b) => frame.set(a, frame.word(b)),
                    Op::Constant(a, b) => frame.set(a, b),

                    Op::AddInt(a, b, c) => frame.set(a, int!(b).wrapping_add(int!(c))),
                    Op::SubtractInt(a, b, c) => frame.set(a, int!(b).wrapping_sub(int!(c))),
                    Op::MultiplyInt(a, b, c) => frame.set(a, int!(b).wrapping_mul(int!(c))),
                    Op::DivideInt(a, b, c) => {
                        frame.set(a, int!(b).wrapping_div(non_zero!(int!(c))))
                    }
                    Op::RemainderInt(a, b, c) => {
                        frame.set(a, int!(b).wrapping_rem(non_zero!(int!(c))))
                    }
                    Op::ShiftLeftInt(a, b, c) => frame.set(a, int!(b) << (int!(c) & 31)),
                    Op::ShiftRightInt(a, b, c) => frame.set(a, int!(b) >> (int!(c) & 31)),
                    Op::ShiftUnsignedInt(a, b, c) => {
                        frame.set(a, (int!(b) as u32 >> (int!(c) & 31)) as i32)
                    }
                    Op::AddIntBy(a, b, c) => frame.set(a, int!(b).wrapping_add(c)),
                    Op::MultiplyIntBy(a, b, c) => frame.set(a, int!(b).wrapping_mul(c)),
                    Op::DivideIntBy(a, b, c) => frame.set(a, c.divide(int!(b))),
                    Op::RemainderIntBy(a, b, c) => frame.set(a, c.remainder(int!(b))),
                    Op::ShiftLeftIntBy(a, b, c) => frame.set(a, int!(b) << c),
                    Op::ShiftUnsignedIntBy(a, b, c) => frame.set(a, (int!(b) as u32 >> c) as i32),

                    Op::AddLong(a, b, c) => frame.set(a, long!(b).wrapping_add(long!(c))),
                    Op::SubtractLong(a, b, c) => frame.set(a, long!(b).wrapping_sub(long!(c))),
                    Op::MultiplyLong(a, b, c) => frame.set(a, long!(b).wrapping_mul(long!(c))),
                    Op::DivideLong(a, b, c) => {
                        frame.set(a, long!(b).wrapping_div(non_zero!(long!(c))))
                    }
                    Op::RemainderLong(a, b, c) => {
                        frame.set(a, long!(b).wrapping_rem(non_zero!(long!(c))))
                    }
                    Op::ShiftLeftLong(a, b, c) => frame.set(a, long!(b) << (int!(c) & 63)),
                    Op::ShiftRightLong(a, b, c) => frame.set(a, long!(b) >> (int!(c) & 63)),
                    Op::ShiftUnsignedLong(a, b, c) => {
                        frame.set(a, (long!(b) as u64 >> (int!(c) & 63)) as i64)
                    }
                    Op::AddLongBy(a, b, c) => frame.set(a, long!(b).wrapping_add(c)),
                    Op::MultiplyLongBy(a, b, c) => frame.set(a, long!(b).wrapping_mul(c)),
                    Op::RemainderLongBy(a, b, c) => {
                        frame.set(a, long!(b).checked_rem(c).unwrap_or(0))
                    }
                    Op::ShiftLeftLongBy(a, b, c) => frame.set(a, long!(b) << c),
                    Op::ShiftUnsignedLongBy(a, b, c) => frame.set(a, (long!(b) as u64 >> c) as i64),

                    Op::And(a, b, c) => frame.set(a, long!(b) & long!(c)),
                    Op::Or(a, b, c) => frame.set(a, long!(b) | long!(c)),
                    Op::Xor(a, b, c) => frame.set(a, long!(b) ^ long!(c)),
                    Op::AndBy(a, b, c) => frame.set(a, long!(b) & c),
                    Op::OrBy(a, b, c) => frame.set(a, long!(b) | c),
                    Op::XorBy(a, b, c) => frame.set(a, long!(b) ^ c),
                    Op::ShiftRightBy(a, b, c) => frame.set(a, long!(b) >> c),

                    Op::AddDouble(a, b, c) => frame.set(a, double!(b) + double!(c)),
                    Op::SubtractDouble(a, b, c) => frame.set(a, double!(b) - double!(c)),
                    Op::MultiplyDouble(a, b, c) => frame.set(a, double!(b) * double!(c)),
                    Op::DivideDouble(a, b, c) => frame.set(a, double!(b) / double!(c)),
                    Op::AddDoubleBy(a, b, c) => frame.set(a, double!(b) + c),
                    Op::MultiplyDoubleBy(a, b, c) => frame.set(a, double!(b) * c),
                    Op::DivideDoubleBy(a, b, c) => frame.set(a, double!(b) / c),
                    Op::SquareRoot(a, b) => frame.set(a, double!(b).sqrt()),
                    Op::Unary(a, b, c) => frame.set(a, c(double!(b))),
                    Op::Binary(a, b, c, d) => frame.set(a, d(double!(b), double!(c))),
                    Op::FloatArithmetic(a, b, c, d) => {
                        frame.set(
                            a,
                            float_arithmetic(frame.word(b).float(), d, frame.word(c).float()),
                        );
                    }

                    Op::LongToInt(a, b) => frame.set(a, int!(b)),
                    Op::IntegerToChar(a, b) => frame.set(a, int!(b) as u16),
                    Op::IntegerToDouble(a, b) => frame.set(a, long!(b) as f64),
                    Op::DoubleToInt(a, b) => frame.set(a, double!(b) as i32),
                    Op::Convert(a, b, c, d) => frame.set(a, convert(frame.word(b), c, d)),

                    Op::Jump(a) => jump_if!(true, a),
                    Op::IfEqual(a, b, c) => jump_if!(long!(a) == long!(b), c),
                    Op::IfNotEqual(a, b, c) => jump_if!(long!(a) != long!(b), c),
                    Op::IfLess(a, b, c) => jump_if!(long!(a) < long!(b), c),
                    Op::IfLessOrEqual(a, b, c) => jump_if!(long!(a) <= long!(b), c),
                    Op::IfEqualTo(a, b, c) => jump_if!(long!(a) == c, b),
                    Op::IfNotEqualTo(a, b, c) => jump_if!(long!(a) != c, b),
                    Op::IfLessThan(a, b, c) => jump_if!(long!(a) < c, b),
                    Op::IfGreaterThan(a, b, c) => jump_if!(long!(a) > c, b),
                    Op::IfDoubleLess(a, b, c, d) => jump_if!((double!(a) < double!(b)) == c, d),
                    Op::IfDoubleLessOrEqual(a, b, c, d) => {
                        jump_if!((double!(a) <= double!(b)) == c, d)
                    }
                    Op::IfDoubleEqual(a, b, c, d) => jump_if!((double!(a) == double!(b)) == c, d),
                    Op::IfFloat(a, b, c, d, e) => {
                        jump_if!(compare(frame.word(a).float(), c, frame.word(b).float()) == d, e);
                    }
                    Op::IfNotClass(a, b, c) => {
                        jump_if!(frame.reference(a).is_none_or(|a| a.class() != c), b)
                    }
                    Op::IfInstance(a, b, c, d, e) => {
                        let is_instance = is_instance!(b, e);
                        frame.set(a, is_instance);
                        jump_if!(is_instance == c, d);
                    }
                    Op::StepIfLess(a, b, c, d) => {
                        let stepped = int!(a).wrapping_add(c);
                        frame.set(a, stepped);
                        jump_if!(i64::from(stepped) < long!(b), d);
                    }
                    Op::StepIfLessThan(a, b, c, d) => {
                        let stepped = int!(a).wrapping_add(b);
                        frame.set(a, stepped);
                        jump_if!(i64::from(stepped) < d, c);
                    }
                    Op::Switch(a, b) => jump_if!(true, b.select(int!(a))),

                    Op::New(a, b, c) => frame.set(a, allocate!(b, c as usize)),
                    Op::NewVirtual(a, b, c) => {
                        let class = cached!(c, object!(b).class());
                        frame.set(a, allocate!(class.id, class.instance_size()));
                    }
                    Op::NewArray(a, b, c, d) => {
                        let length = int!(b);
                        if length < 0 {
                            throw!(Fault::NegativeLength(length));
                        }
                        let array = allocate!(d, sequence_size(length as usize, c.into()));
                        array.at::<i32>(LENGTH_OFFSET).write(length);
                        frame.set(a, array);
                    }
                    Op::Cast(a, c, d) => {
                        let value = frame.reference(a);
                        if let Some(class) = value.map(Object::class)
                            && class != c
                            && !self.linker.fits(class, d)
                        {
                            throw!(Fault::Cast { class, target: d.id });
                        }
                    }
                    Op::InstanceOf(a, b, c) => frame.set(a, is_instance!(b, c)),
                    Op::CheckNull(a) => _ = object!(a),

                    Op::FindBlock(a, b, c) => {
                        let object = object!(b);
                        frame.set(a, (object.address() + c.block_offset(object.class())) as i64);
                    }
                    Op::GetByte(a, b, c) => frame.set(a, field!(i8, b, c).read()),
                    Op::GetShort(a, b, c) => frame.set(a, field!(i16, b, c).read()),
                    Op::GetChar(a, b, c) => frame.set(a, field!(u16, b, c).read()),
                    Op::Get32(a, b, c) => frame.set(a, field!(i32, b, c).read()),
                    Op::Get64(a, b, c) => frame.set(a, field!(i64, b, c).read()),
                    Op::Put8(a, b, c) => field!(i8, a, c).write(int!(b) as i8),
                    Op::Put16(a, b, c) => field!(i16, a, c).write(int!(b) as i16),
                    Op::Put32(a, b, c) => field!(i32, a, c).write(int!(b)),
                    Op::Put64(a, b, c) => field!(i64, a, c).write(long!(b)),
                    Op::PutReference(a, b, c) => {
                        let place = field!(Reference, a, c);
                        self.heap.store(place, frame.reference(b));
                    }
                    Op::PutConstant8(a, b, c) => field!(i8, a, b).write(c.0 as i8),
                    Op::PutConstant32(a, b, c) => field!(i32, a, b).write(c.int()),
                    Op::PutConstant64(a, b, c) => field!(i64, a, b).write(c.0),
                    Op::GetStatic(a, b) => frame.set(a, b.get()),
                    Op::PutStatic(a, b) => b.set(frame.word(a)),
                    Op::PutStaticReference(a, b) => {
                        self.heap.store(b.as_ptr().cast(), frame.reference(a))
                    }

                    Op::GetElementByte(a, b, c) => frame.set(a, element!(i8, b, c).read()),
                    Op::GetElementShort(a, b, c) => frame.set(a, element!(i16, b, c).read()),
                    Op::GetElementChar(a, b, c) => frame.set(a, element!(u16, b, c).read()),
                    Op::GetElement32(a, b, c) => frame.set(a, element!(i32, b, c).read()),
                    Op::GetElement64(a, b, c) => frame.set(a, element!(i64, b, c).read()),
                    Op::PutElement8(a, b, c) => element!(i8, a, b).write(int!(c) as i8),
                    Op::PutElement16(a, b, c) => element!(i16, a, b).write(int!(c) as i16),
                    Op::PutElement32(a, b, c) => element!(i32, a, b).write(int!(c)),
                    Op::PutElement64(a, b, c) => element!(i64, a, b).write(long!(c)),
                    Op::PutElementReference(a, b, c) => {
                        let (place, value) = (element!(Reference, a, b), frame.reference(c));
                        let array = ClassId::of(frame.reference(a));
                        if let Some(class) = value.map(Object::class)
                            && !self.linker.may_store(array, class)
                        {
                            throw!(Fault::Store(class));
                        }
                        self.heap.store(place, value);
                    }
                    Op::CharAt(a, b, c) => {
                        let index = long!(c) as usize;
                        let unit = match object!(b).as_string().text() {
                            Text::Latin1(units) => units.get(index).map(|&unit| u16::from(unit)),
                            Text::Utf16(units) => units.get(index).copied(),
                        };
                        let Some(unit) = unit else { throw!(Fault::StringIndex(index as i32)) };
                        frame.set(a, unit);
                    }

                    Op::CallStatic(ref a, b) => call!(SHORT_CALL, a, b),
                    Op::CallStaticLong(ref a, b) => call!(LONG_CALL, a, b),
                    Op::CallMethod(ref a, b) => {
                        receiver!(a);
                        call!(SHORT_CALL, a, b);
                    }
                    Op::CallMethodLong(ref a, b) => {
                        receiver!(a);
                        call!(LONG_CALL, a, b);
                    }
                    Op::CallCached(ref a, b) => {
                        call!(SHORT_CALL, a, cached!(b, receiver!(a).class()))
                    }
                    Op::CallCachedLong(ref a, b) => {
                        call!(LONG_CALL, a, cached!(b, receiver!(a).class()))
                    }
                    Op::CallObserved(ref a, b) => {
                        let class = receiver!(a).class();
                        call!(LONG_CALL, a, slowly!(self.consult(b, class)));
                    }
                    Op::SelectCase(a) => {
                        let class_of = move |slot| ClassId::of(frame.reference(slot));
                        let case = match a.cached(class_of) {
                            Some(case) => case,
                            None => slowly!(self.miss_case(a, class_of)),
                        };
                        ip = case.entry.get();
                        continue;
                    }
                    Op::Runtime(a, b) => frame.set(a, slowly!(self.call_runtime(&b, frame))),
                    Op::Return(a) => give!(frame.word(a)),
                    Op::ReturnConstant(a) => give!(a),
                    Op::Throw(a) => {
                        self.exception = Some(object!(a));
                        self.top = Place { ip, frame };
                        return Err(Unwind);
                    }
                    Op::Catch(a) => frame.set(a, self.exception.take()),

                    Op::Initialize(a) => {
                        if !a.is_usable() {
                            slowly!(self.initialize(a));
                        }
                    }
                    Op::Count(a) => {
                        if a.tick() {
                            match slowly!(self.move_on(a, frame)) {
                                Entered::Declined => {}
                                Entered::Returned(value) => give!(value),
                                Entered::Resumed(place) => {
                                    Place { ip, frame } = place;
                                    continue;
                                }
                            }
                        }
                    }
                    Op::Tally(a) => _ = a.add_one(),
                    Op::Survey(a, b) => b.record(ClassId::of(frame.reference(a))),
                    Op::Heat(a, b) => jump_if!(b.add_one() >= crate::translate::HOT, a),
                    Op::Resume(a) => {
                        Place { ip, frame } = slowly!(self.resume_in_place(&a, frame));
                        continue;
                    }
                    Op::Translate(a) => {
                        ip = self.translate(a);
                        continue;
                    }
                    Op::Leave(a) => return Ok(frame.word(a.result)),
                }
                ip = ip.next();
            }
        }
    }
}
