//! Pairs of instructions that one can stand for. The one does all that the two did, and only its
//! first half can throw.

use crate::interpret::Op;

pub fn fuse(first: Op, second: Op) -> Option<Op> {
    Some(match (first, second) {
        // The access fails only if the check would have, and is then reported where the check was.
        (
            Op::CheckNull(checked),
            Op::CheckNull(object)
            | Op::GetByte(_, object, _)
            | Op::GetShort(_, object, _)
            | Op::GetChar(_, object, _)
            | Op::Get32(_, object, _)
            | Op::Get64(_, object, _)
            | Op::FindBlock(_, object, _)
            | Op::Put8(object, ..)
            | Op::Put16(object, ..)
            | Op::Put32(object, ..)
            | Op::Put64(object, ..)
            | Op::PutReference(object, ..)
            | Op::PutConstant8(object, ..)
            | Op::PutConstant32(object, ..)
            | Op::PutConstant64(object, ..),
        ) if checked == object => second,
        (Op::AddIntBy(to, from, step), Op::IfLess(left, right, jump))
            if to == from && to == left =>
        {
            Op::StepIfLess(to, right, step, jump)
        }
        (Op::AddIntBy(to, from, step), Op::IfLessThan(left, jump, bound))
            if to == from && to == left =>
        {
            Op::StepIfLessThan(to, step, jump, bound)
        }
        (Op::InstanceOf(to, from, class), Op::IfNotEqualTo(tested, jump, 0)) if to == tested => {
            Op::IfInstance(to, from, true, jump, class)
        }
        (Op::InstanceOf(to, from, class), Op::IfEqualTo(tested, jump, 0)) if to == tested => {
            Op::IfInstance(to, from, false, jump, class)
        }
        _ => return None,
    })
}
