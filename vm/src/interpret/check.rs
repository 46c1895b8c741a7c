//! The checked build: before each instruction, asserts what the interpreter takes on trust.

use super::{Offset, Op, Place, Slot};
use crate::heap::{ClassId, HEADER_SIZE, LENGTH_OFFSET, Object, Shape};
use crate::machine::Machine;
use crate::word::Storage;

/// What an instruction takes one of its operands to be.
enum Assumption {
    Field(Slot, Offset, usize),
    ReferenceField(Slot, Offset, Slot),
    Array(Slot, usize),
    ReferenceArray(Slot, Slot),
    String(Slot),
    Reference(Slot),
    Nothing,
}

fn assumption(op: Op) -> Assumption {
    use Assumption::*;
    match op {
        Op::GetByte(_, object, at) | Op::Put8(object, _, at) | Op::PutConstant8(object, at, _) => {
            Field(object, at, 1)
        }
        Op::GetShort(_, object, at) | Op::GetChar(_, object, at) | Op::Put16(object, _, at) => {
            Field(object, at, 2)
        }
        Op::Get32(_, object, at) | Op::Put32(object, _, at) | Op::PutConstant32(object, at, _) => {
            Field(object, at, 4)
        }
        Op::Get64(_, object, at) | Op::Put64(object, _, at) | Op::PutConstant64(object, at, _) => {
            Field(object, at, 8)
        }
        Op::PutReference(object, value, at) => ReferenceField(object, at, value),
        Op::GetElementByte(_, array, _) | Op::PutElement8(array, ..) => Array(array, 1),
        Op::GetElementShort(_, array, _)
        | Op::GetElementChar(_, array, _)
        | Op::PutElement16(array, ..) => Array(array, 2),
        Op::GetElement32(_, array, _) | Op::PutElement32(array, ..) => Array(array, 4),
        Op::GetElement64(_, array, _) | Op::PutElement64(array, ..) => Array(array, 8),
        Op::PutElementReference(array, _, value) => ReferenceArray(array, value),
        Op::CharAt(_, string, _) | Op::StringHash(_, string) | Op::StringEquals(_, string, _) => {
            String(string)
        }
        Op::Cast(value, ..)
        | Op::ClassOf(_, value)
        | Op::IdentityHash(_, value)
        | Op::Survey(value, _)
        | Op::InstanceOf(_, value, _)
        | Op::IfInstance(_, value, ..)
        | Op::IfNotClass(value, ..)
        | Op::FindBlock(_, value, _)
        | Op::NewVirtual(_, value, _)
        | Op::PutStaticReference(value, _)
        | Op::Throw(value) => Reference(value),
        Op::CallCached(call, _) | Op::CallCachedLong(call, _) | Op::CallObserved(call, _) => {
            Reference(call.arguments[0])
        }
        _ => Nothing,
    }
}

impl Machine {
    /// # Safety
    /// The instruction and the frame can be read. Everything else about them is asserted.
    pub(super) unsafe fn check(&self, Place { ip, frame }: Place) {
        // SAFETY: the caller vouches for the instruction.
        let op = unsafe { *ip.op() };
        if matches!(op, Op::Translate(_) | Op::Leave(_)) {
            return;
        }
        let translation = self.translations.containing(ip).expect("control is in a translation");
        assert!(self.stack.holds(frame, translation.slot_count), "the frame is on the stack");
        // SAFETY: the caller vouches for the frame, and nothing is followed until it has been found
        // in the heap.
        let read = |slot: Slot| unsafe { frame.reference(slot) };
        for slot in translation.references_at(ip) {
            assert!(usize::from(slot.0) < translation.slot_count, "a root is in its frame");
            let is_sound = |object: Object| {
                self.heap.contains(object) && object.class().index() < self.linker.class_count()
            };
            assert!(read(slot).is_none_or(is_sound), "{op:?}: {slot:?} holds no object");
        }
        let operand = |slot: Slot| {
            assert!(
                translation.references_at(ip).any(|root| root == slot),
                "{op:?}: {slot:?} is no root"
            );
            read(slot).map(|object| &self.linker.shapes[object.class().index()])
        };
        // A field may also be reached from its block's address, which the last instruction found.
        // SAFETY: there is an instruction before any that is not the first.
        let before = (ip != translation.entry()).then(|| unsafe { (*ip.0.sub(1)).op });
        let is_block = |slot| matches!(before, Some(Op::FindBlock(to, ..)) if to == slot);
        let holds = match assumption(op) {
            Assumption::Field(object, ..) | Assumption::ReferenceField(object, ..)
                if is_block(object) =>
            {
                true
            }
            Assumption::Field(object, Offset(at), width) => {
                operand(object).is_none_or(|shape| match *shape {
                    Shape::Instance { size, .. } => {
                        at as usize >= HEADER_SIZE && at as usize + width <= size as usize
                    }
                    _ => matches!(op, Op::Get32(..)) && at as usize == LENGTH_OFFSET,
                })
            }
            Assumption::ReferenceField(object, Offset(at), value) => {
                operand(value);
                operand(object).is_none_or(|shape| matches!(shape, Shape::Instance { references, .. } if references.contains(&at)))
            }
            Assumption::Array(array, width) => operand(array).is_none_or(
                |shape| matches!(shape, Shape::Array(storage) if storage.size() == width),
            ),
            Assumption::ReferenceArray(array, value) => {
                operand(value);
                operand(array).is_none_or(|shape| matches!(shape, Shape::Array(Storage::Reference)))
            }
            Assumption::String(string) => {
                operand(string).is_none() || ClassId::of(read(string)) == ClassId::STRING
            }
            Assumption::Reference(value) => {
                operand(value);
                true
            }
            Assumption::Nothing => true,
        };
        assert!(holds, "{op:?} does not fit its operand");
    }
}
