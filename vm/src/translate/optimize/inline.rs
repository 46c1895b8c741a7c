//! Calls. One that dispatches becomes a test for each class that it has seen, and a target that is
//! then known may be walked in the place of the call.

use std::mem;

use czvm_bytecode::Kind;
use smallvec::{SmallVec, smallvec};

use super::path::{Fact, Path};
use super::{Caller, Goal, Optimizer, Scope, ZERO, integrals};
use crate::cache::{CallSite, CaseNode, FamilySite};
use crate::heap::ClassId;
use crate::interpret::Slot;
use crate::link::{Class, Function, FunctionBody};
use crate::meta::Meta;
use crate::translate::Baseline;
use crate::translate::baseline::Note;
use crate::translate::ir::{Input, Operation, Variable};
use crate::translate::profile::{Receivers, SURVEYED_CLASSES};

/// The classes that a value has had, commonest first, each with its share of the times.
pub struct Sightings {
    pub classes: SmallVec<[(Meta<Class>, f32); SURVEYED_CLASSES]>,
    /// Whether it has had no others.
    pub is_complete: bool,
}

impl Optimizer<'_> {
    /// Does the survey at `index` together with the step that it is for.
    pub(super) fn survey(&mut self, path: Path, receivers: Meta<Receivers>, index: usize) {
        let baseline = self.baseline();
        let survey = &baseline.body.steps[index];
        let receiver = path.values_of(survey)[0];
        let seen = self.sightings(&path, receiver, &receivers);
        match baseline.body.steps[index + 1].operation {
            _ if baseline.note(survey) == Note::VariesWithReceiver => {
                self.specialize(path, receiver, seen, index)
            }
            Operation::Dispatch(site) => self.dispatch(path, receiver, seen, site, index),
            Operation::NewVirtual(site) => self.construct(path, receiver, seen, site, index),
            _ => unreachable!("a survey is for a site"),
        }
    }

    fn sightings(&self, path: &Path, value: Input, receivers: &Receivers) -> Sightings {
        if let Some(class) = self.exact_class(path, value) {
            return Sightings { classes: smallvec![(class, 1.0)], is_complete: true };
        }
        let counts = receivers.counts().into_iter();
        let mut classes: SmallVec<[_; SURVEYED_CLASSES]> = counts
            .map(|(class, count)| (self.machine.linker.class_by_id(class), count as f32))
            .filter(|(class, _)| self.bounds(path, value).all(|bound| class.is_subtype_of(&bound)))
            .collect();
        let others = receivers.others.count() as f32;
        let total = others + classes.iter().map(|&(_, count)| count).sum::<f32>();
        classes.iter_mut().for_each(|(_, count)| *count /= total);
        Sightings { is_complete: others == 0.0 && !classes.is_empty(), classes }
    }

    /// Sends a way for each class into `known`, and gives the way for all other values, if the code
    /// needs one. Without it, the baseline goes on from the step at `index`.
    fn split(
        &mut self,
        mut path: Path,
        value: Input,
        seen: Sightings,
        index: usize,
        mut known: impl FnMut(&mut Self, Path, Meta<Class>),
    ) -> Option<Path> {
        if let (Some(class), [_]) = (self.exact_class(&path, value), &seen.classes[..]) {
            known(self, path, class);
            return None;
        }
        let weight = path.weight;
        for &(class, share) in &seen.classes {
            self.go_to(index);
            let tested = self.variable(&mut path, value, Kind::Reference);
            path.weight = (path.weight - weight * share).max(0.0);
            let otherwise = self.fork(&path);
            path.weight = weight * share;
            let guard = Operation::Guard { class, otherwise: otherwise.block };
            self.emit_jump(&mut path, guard, smallvec![Input::Variable(tested)]);
            self.learn_not_null(&mut path, Input::Variable(tested));
            path.learn(Fact::Exact(tested, class));
            known(self, mem::replace(&mut path, otherwise), class);
        }
        self.go_to(index);
        if seen.is_complete && self.may_speculate() {
            self.resume(path);
            return None;
        }
        Some(path)
    }

    /// Walks the whole function once for each class of its receiver.
    fn specialize(&mut self, path: Path, receiver: Input, seen: Sightings, index: usize) {
        if !seen.is_complete || !self.is_worth_specializing(&path, &seen) {
            return self.advance(path, index + 1);
        }
        let rest = self.split(path, receiver, seen, index, |this, path, _| {
            this.advance(path, index + 1);
            this.run();
        });
        rest.into_iter().for_each(|path| self.advance(path, index + 1));
    }

    fn dispatch(
        &mut self,
        mut path: Path,
        receiver: Input,
        seen: Sightings,
        site: Meta<CallSite>,
        index: usize,
    ) {
        let bounds: SmallVec<[_; 4]> = self.bounds(&path, receiver).collect();
        if let Some(only) = bounds.iter().find_map(|&each| self.machine.only_answer(site.row, each))
        {
            self.go_to(index + 1);
            self.check_null(&mut path, receiver);
            return self.call(path, only, index + 1);
        }
        let seen = self.worth_guarding(&path, seen, site, index + 1);
        let rest = self.split(path, receiver, seen, index, |this, path, class| {
            match this.machine.answer(site.row, class) {
                Some(function) => this.call(path, function, index + 1),
                None => this.keep_call(path, index + 1),
            }
        });
        rest.into_iter().for_each(|path| self.keep_call(path, index + 1));
    }

    fn construct(
        &mut self,
        path: Path,
        from: Input,
        seen: Sightings,
        site: Meta<FamilySite>,
        index: usize,
    ) {
        let rest = self.split(path, from, seen, index, |this, mut path, class| {
            this.go_to(index + 1);
            match this.machine.answer(site.row, class).filter(|made| made.is_usable()) {
                Some(made) => {
                    let object = this.new_object(&mut path, made);
                    this.finish_call(path, Some(object), index + 1);
                }
                None => this.keep_call(path, index + 1),
            }
        });
        rest.into_iter().for_each(|path| self.keep_call(path, index + 1));
    }

    fn keep_call(&mut self, mut path: Path, index: usize) {
        self.go_to(index);
        let result = self.keep(&mut path, &self.baseline().body.steps[index]);
        self.finish_call(path, result, index);
    }

    fn finish_call(&mut self, mut path: Path, result: Option<Input>, index: usize) {
        self.go_to(index);
        self.assign(&mut path, self.baseline().body.steps[index].to, result);
        self.advance(path, index + 1);
    }

    /// Does the call at `index`, whose target is known and whose receiver is not null.
    pub(super) fn call(&mut self, mut path: Path, function: Meta<Function>, index: usize) {
        self.go_to(index);
        let arguments = path.values_of(&self.baseline().body.steps[index]);
        if let Some(boxed) = self.new_box(&mut path, function, &arguments) {
            return self.finish_call(path, Some(boxed), index);
        }
        if self.goal == Goal::Native
            && let Some(operation) = integrals::operation_for(&function)
        {
            let step = &self.baseline().body.steps[index];
            let result = self.new_result(step);
            self.emit_like(&mut path, step, operation, result);
            return self.finish_call(path, result.map(Input::Variable), index);
        }
        if let FunctionBody::Cases(cases) = function.body {
            let root = cases.map(|cases| &cases.root);
            return self.select_case(path, function, root, &cases.specialized, index);
        }
        match self.inlinable(&path, path.weight, function, &arguments) {
            Some(baseline) => self.inline(path, baseline, &arguments, index),
            None => self.call_directly(path, function, index),
        }
    }

    fn call_directly(&mut self, mut path: Path, function: Meta<Function>, index: usize) {
        self.go_to(index);
        let baseline = self.baseline();
        let step = &baseline.body.steps[index];
        let result = self.new_result(step);
        self.emit_like(
            &mut path,
            step,
            Operation::Call { function, checks_receiver: false },
            result,
        );
        path.forget_for_call(&function.name);
        self.finish_call(path, result.map(Input::Variable), index);
    }

    /// Turns a multimethod's cache into tests, from `node` down, with one level for each argument.
    fn select_case(
        &mut self,
        path: Path,
        selector: Meta<Function>,
        node: Meta<CaseNode>,
        arguments: &[Slot],
        index: usize,
    ) {
        let Some((&Slot(argument), later)) = arguments.split_first() else {
            return match node.function.get() {
                Some(&case) => self.call(path, case, index),
                None => self.call_directly(path, selector, index),
            };
        };
        let value = path.values_of(&self.baseline().body.steps[index])[usize::from(argument)];
        let seen = match self.exact_class(&path, value) {
            Some(class) => Sightings { classes: smallvec![(class, 1.0)], is_complete: true },
            None if (1..=SURVEYED_CLASSES).contains(&node.next.len())
                && node.next.get(ClassId::NULL).is_none()
                && self.has_room_for_tests(&path) =>
            {
                self.case_sightings(&node)
            }
            None => return self.call_directly(path, selector, index),
        };
        let rest = self.split(path, value, seen, index, |this, path, class| {
            match node.next.get(class.id) {
                Some(next) => this.select_case(path, selector, next, later, index),
                None => this.call_directly(path, selector, index),
            }
        });
        rest.into_iter().for_each(|path| self.call_directly(path, selector, index));
    }

    fn case_sightings(&self, node: &CaseNode) -> Sightings {
        let uses = |next: Meta<CaseNode>| 1.0 + next.uses.count() as f32;
        let total: f32 = node.next.iter().map(|(_, next)| uses(next)).sum();
        let sighting = |(id, next)| (self.machine.linker.class_by_id(id), uses(next) / total);
        let mut classes: SmallVec<[_; SURVEYED_CLASSES]> = node.next.iter().map(sighting).collect();
        classes.sort_by(|(_, one), (_, other)| other.total_cmp(one));
        Sightings { classes, is_complete: true }
    }

    fn inline(
        &mut self,
        mut path: Path,
        callee: Meta<Baseline>,
        arguments: &[Input],
        index: usize,
    ) {
        let kept = self.needed_after_call(&path, index);
        let caller = Caller { position: self.position(), step: index, kept };
        let mut registers = vec![ZERO; callee.types.len()];
        registers[..arguments.len()].copy_from_slice(arguments);
        let own_registers = mem::replace(&mut path.registers, registers);

        self.scopes.push(Scope::new(callee, Some(caller), path.weight, callee.call_count()));
        self.advance(path, 0);
        self.run();
        for (mut path, result) in self.scopes.pop().into_iter().flat_map(|scope| scope.returned) {
            self.spend(own_registers.len() / 16);
            path.registers.clone_from(&own_registers);
            self.finish_call(path, result, index);
        }
    }

    /// The registers that are read after the call returns, or by a handler if it throws.
    fn needed_after_call(&mut self, path: &Path, index: usize) -> Vec<(Variable, Input)> {
        let (baseline, is_outermost) = (self.baseline(), self.scope().caller.is_none());
        let result = baseline.body.steps[index].to;
        let mut live = self.live_registers();
        live.retain(|&register| {
            (is_outermost && self.pinned[register.index()].is_some())
                || (Some(register) != result && baseline.is_live_after(register, index))
        });
        live.into_iter().map(|register| (register, path.registers[register.index()])).collect()
    }
}
