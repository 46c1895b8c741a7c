//! `switch`, on integers, strings and enums.

use std::collections::BTreeMap;
use std::rc::Rc;

use czvm_bytecode::{Constant, Instruction, Register, Target, Type};

use super::builder::Label;
use super::cleanups::Exit;
use super::function::{Function, Hint};
use super::library;
use crate::model::FieldId;
use crate::typed::{CaseLabel, Expr, Switch};

impl Function<'_> {
    pub fn switch_expression(&mut self, switch: &Switch, ty: &Type, hint: Hint) -> Register {
        let result = self.early_destination(ty, hint);
        self.switch(switch, Some(result));
        result
    }

    pub fn switch(&mut self, switch: &Switch, result: Option<Register>) {
        let exit = Exit::Break(switch.id);
        self.landing(exit, result, |this| {
            let starts: Vec<_> = switch.arms.iter().map(|_| this.code.label()).collect();
            let arms = || switch.arms.iter().zip(starts.iter().copied());
            let cases: Vec<_> = arms()
                .flat_map(|(arm, start)| arm.labels.iter().map(move |it| (it, start)))
                .collect();
            let unmatched = this.code.label();
            let default = cases.iter().find(|(label, _)| **label == CaseLabel::Default);
            let default = default.map_or(unmatched, |&(_, start)| start);
            this.scoped(|this| this.select(&switch.selector, &cases, default));
            let span = this.code.span;
            for (arm, start) in arms() {
                this.code.bind(start);
                arm.body.iter().for_each(|statement| this.statement(statement));
                if arm.breaks {
                    this.leave(exit, None);
                }
            }
            this.leave(exit, None);
            this.code.bind(unmatched);
            if switch.is_exhaustive {
                this.code.span = span;
                this.throw_new(library::UNMATCHED_SWITCH, None);
            }
        });
    }

    fn select(&mut self, selector: &Expr, cases: &[(&CaseLabel, Label)], default: Label) {
        let value = self.value(selector);
        if self.world.is_string(&selector.ty) {
            return self.select_string(value, cases, default);
        }
        let is_enum = selector.ty.is_reference();
        let value = if is_enum { self.apply(library::ordinal(), &[value], None) } else { value };
        let keyed = cases.iter().filter_map(|&(label, start)| match *label {
            CaseLabel::Int(key) => Some((key, start.into())),
            CaseLabel::Enum(constant) => Some((self.ordinal_of(constant), start.into())),
            CaseLabel::Default | CaseLabel::String(_) => None,
        });
        self.switch_on(value, keyed.collect(), default);
    }

    /// Switches on the hash, and then compares with each label that has it.
    fn select_string(&mut self, value: Register, cases: &[(&CaseLabel, Label)], default: Label) {
        let mut buckets = BTreeMap::<i32, Vec<(&Rc<[u16]>, Label)>>::new();
        for &(label, start) in cases {
            if let CaseLabel::String(text) = label {
                buckets.entry(string_hash(text)).or_default().push((text, start));
            }
        }
        let value = self.coerce(value, &library::string(), None);
        let hash = self.apply(library::string_hash(), &[value], None);
        let labels: Vec<_> = buckets.keys().map(|&key| (key, self.code.label())).collect();
        self.switch_on(hash, labels.iter().map(|&(key, at)| (key, at.into())).collect(), default);
        for (bucket, (_, label)) in buckets.into_values().zip(labels) {
            self.code.bind(label);
            for (text, start) in bucket {
                self.scoped(|this| {
                    let text = Constant::String(text.as_ref().into());
                    let text = this.constant(text, &library::string(), None);
                    let is_equal = this.apply(library::string_equals(), &[value, text], None);
                    this.test(is_equal, true, start);
                });
            }
            self.code.jump(default);
        }
    }

    pub fn switch_on(&mut self, value: Register, mut cases: Vec<(i32, Target)>, default: Label) {
        if cases.is_empty() {
            return self.code.jump(default);
        }
        cases.sort_unstable();
        self.emit(Instruction::Switch { value, cases: cases.into(), default: default.into() });
    }

    pub fn ordinal_of(&self, constant: FieldId) -> i32 {
        let constants = &self.world.members(self.world.field(constant).owner).enum_constants;
        constants.partition_point(|&earlier| earlier < constant) as i32
    }
}

/// What `String.hashCode` gives.
fn string_hash(text: &[u16]) -> i32 {
    text.iter().fold(0, |hash: i32, &unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}
