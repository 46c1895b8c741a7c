//! Runs of instructions that one can stand for. The one does all that they did, and only its first
//! part can throw.

use crate::interpret::{Offset, Op};

/// How many of the last instructions one can stand for, and that one.
pub fn fuse(ops: &[Op]) -> Option<(usize, Op)> {
    match *ops {
        [
            ..,
            Op::New(to, class, size),
            Op::Put64(a, one, Offset(8)),
            Op::Put64(b, two, Offset(16)),
        ] if [a, b] == [to; 2] && one != to && two != to => {
            Some((3, Op::NewWithTwo(to, class, size, [one, two])))
        }
        [.., first, second] => Some((2, fuse_pair(first, second)?)),
        _ => None,
    }
}

fn fuse_pair(first: Op, second: Op) -> Option<Op> {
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
        (Op::NewWithTwo(to, class, size, [one, two]), Op::Put64(object, three, Offset(24)))
            if object == to && three != to =>
        {
            Op::NewWithThree(to, class, size, [one, two, three])
        }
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
