//! The ways out of optimised code and back to the baselines.

use super::Optimizer;
use super::path::Path;
use crate::translate::ir::{Input, Inputs, Operation, Variable};
use crate::translate::resume::{Activation, Cause, MissingObject, Resumption, Source};
use crate::translate::{Spot, heat};

/// It is better to compile the outermost function, so an inlined loop waits this many times as long
/// for that one's next counter. Then it leaves, to be compiled by itself.
const INLINED_LOOP_PATIENCE: u32 = 4;

/// Bounds the search for an input that is there already.
const LONGEST_SEARCH: usize = 32;

/// Gathers what a resumption needs.
struct Description<'a> {
    path: &'a Path,
    inputs: Inputs,
    objects: Vec<MissingObject>,
    /// The variable that stands for each of the objects.
    described: Vec<Variable>,
}

impl Description<'_> {
    fn source(&mut self, value: Input) -> Source {
        if let Input::Constant(constant) = value {
            return Source::Constant(constant);
        }
        let Some(object) = self.path.unmade(value) else {
            let recent = self.inputs.iter().rev().take(LONGEST_SEARCH).position(|&it| it == value);
            self.inputs.extend(recent.is_none().then_some(value));
            return Source::Input(self.inputs.len() - 1 - recent.unwrap_or(0));
        };
        let earlier = self.described.iter().position(|&each| each == object.variable);
        Source::Object(earlier.unwrap_or_else(|| {
            let fields = object.fields.iter();
            let fields = fields.map(|at| (at.offset, at.storage, self.source(at.value))).collect();
            let (class, shared_boxes) = (object.class, object.shared_boxes);
            self.objects.push(MissingObject { class, fields, shared_boxes });
            self.described.push(object.variable);
            self.objects.len() - 1
        }))
    }
}

impl Optimizer<'_> {
    /// Ends a way that the profile has never seen. The baseline goes on from the step being walked,
    /// which records that it has now happened.
    pub(super) fn resume(&mut self, path: Path) {
        self.exit(path, self.surprise);
    }

    /// At a counter of the baseline's: counts towards the next tier.
    pub(super) fn count_heat(&mut self, path: &mut Path) {
        let (baseline, at) = (self.baseline(), self.scope().at);
        let Some(heat) = self.heat else { return };
        let Some(&counter) = baseline.counters.iter().find(|each| each.step == at) else { return };
        let periods = match (&self.scope().caller, counter.spot) {
            (None, _) => 1,
            (Some(_), Spot::Loop(_)) => INLINED_LOOP_PATIENCE,
            (Some(_), Spot::Entry) => return,
        };
        let (limit, hot) = (heat::limit(&self.machine.options, periods), self.fork(path));
        let tally = heat.map(|heat| &heat.tally);
        self.emit_jump(path, Operation::Heat { tally, limit, when_hot: hot.block }, Inputs::new());
        self.exit(hot, Cause::Hot(heat, counter));
    }

    fn exit(&mut self, path: Path, cause: Cause) {
        let live = self.live_registers();
        let own: Vec<_> = live.into_iter().map(|at| (at, path.registers[at.index()])).collect();
        let (inputs, objects, described) = Default::default();
        let mut description = Description { path: &path, inputs, objects, described };
        let callers = self.scopes.iter().filter_map(|scope| scope.caller.as_ref());
        let states = callers.map(|call| (call.step, &call.kept)).chain([(self.scope().at, &own)]);
        let activations = self.scopes.iter().zip(states).map(|(scope, (step, values))| {
            let baseline = scope.baseline;
            let values = values
                .iter()
                .map(|&(at, value)| (baseline.slots.of(at), description.source(value)));
            Activation { baseline, step, values: values.collect() }
        });
        let activations = activations.collect();
        let Description { inputs, objects, .. } = description;
        self.spend(inputs.len() / 4);
        let resumption = Resumption { activations, objects: objects.into(), cause };
        let resumption = self.machine.linker.arena.keep(resumption);
        self.emit(path.block, Operation::Resume(resumption), None, inputs);
        self.graph.set_weight(path.block, 0.0);
    }
}
