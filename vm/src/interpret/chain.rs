//! Passing a value from one instruction to the next in a register.
//!
//! Reading a slot that has just been written takes several times as long as most instructions' work.
//! So each instruction hands on its result; or, if it has none, its *lead*: the operand that is most
//! likely to have just been made. One whose lead is what it will be handed is *chained*, and gets a
//! handler that takes it from there. Slots are still written, so only speed depends on this.

use std::mem::MaybeUninit;

use super::Op;
use super::execute::lead_and_result;
use crate::word::Word;

/// It means nothing after a jump, or after an instruction with neither a result nor a lead.
pub type Handed = MaybeUninit<Word>;

#[derive(Clone, Copy)]
pub struct Link {
    pub op: Op,
    pub is_chained: bool,
}

impl Link {
    pub fn unchained(op: Op) -> Link {
        Link { op, is_chained: false }
    }

    /// For an instruction that control reaches only from the one `before`.
    pub fn after(before: Op, op: Op) -> Link {
        let (lead, result) = lead_and_result(before);
        let Some(handed) = result.or(lead) else { return Link::unchained(op) };
        let leads_with = |op: &Op| lead_and_result(*op).0 == Some(handed);
        let chained = [Some(op), mirrored(op)].into_iter().flatten().find(leads_with);
        chained.map_or(Link::unchained(op), |op| Link { op, is_chained: true })
    }
}

/// The same instruction with its other input as the lead.
fn mirrored(mut op: Op) -> Option<Op> {
    match &mut op {
        Op::AddInt(_, left, right)
        | Op::MultiplyInt(_, left, right)
        | Op::AddLong(_, left, right)
        | Op::MultiplyLong(_, left, right)
        | Op::And(_, left, right)
        | Op::Or(_, left, right)
        | Op::Xor(_, left, right)
        | Op::AddDouble(_, left, right)
        | Op::MultiplyDouble(_, left, right)
        | Op::IfEqual(left, right, _)
        | Op::IfNotEqual(left, right, _) => std::mem::swap(left, right),
        _ => return None,
    }
    Some(op)
}
