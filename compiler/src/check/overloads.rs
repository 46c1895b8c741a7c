//! Chooses among overloads as Java does, and gives the arguments to the one chosen.

use std::rc::Rc;

use super::Checker;
use super::arguments::{Argument, Open};
use super::conversions::{Leniency, widens};
use crate::model::*;
use crate::source::Span;
use crate::typed::*;

/// A call whose method is still to be chosen.
pub(super) struct Invocation<'a> {
    pub candidates: &'a [MethodId],
    /// The object that the method is called on, or that the constructor makes.
    pub receiver: Option<Rc<FinalPath>>,
    pub type_arguments: &'a [Type],
    pub span: Span,
}

/// A method's types as one call sees them.
#[derive(Clone)]
pub(super) struct Signature {
    pub method: MethodId,
    pub parameters: Vec<Type>,
    pub result: Type,
    holes: Vec<Hole>,
    /// Whether the last arguments are gathered into an array.
    spreads: bool,
}

pub(super) enum Failure {
    NoneApplies,
    Ambiguous(Vec<MethodId>),
}

#[derive(Clone, Copy)]
struct Phase {
    leniency: Leniency,
    spreads: bool,
}

const PHASES: [Phase; 3] = [
    Phase { leniency: Leniency::Strict, spreads: false },
    Phase { leniency: Leniency::Boxing, spreads: false },
    Phase { leniency: Leniency::Boxing, spreads: true },
];

impl Signature {
    /// The type that the argument at `index` is given to.
    pub fn parameter(&self, index: usize) -> &Type {
        match self.parameters.last().filter(|_| self.spreads && index + 1 >= self.parameters.len())
        {
            Some(Type::Array(element)) => element,
            Some(mistaken) => mistaken,
            None => &self.parameters[index],
        }
    }
}

pub(super) fn takes_count(method: &Method, count: usize) -> bool {
    method.parameters.len() == count || (method.is_varargs && count + 1 >= method.parameters.len())
}

impl Checker<'_> {
    /// On success, what the arguments ask of the signature's holes has been recorded.
    pub(super) fn choose(
        &mut self,
        call: &Invocation,
        arguments: &mut [Argument],
    ) -> Result<Signature, Failure> {
        let world = self.world;
        let mut viable = call.candidates.to_vec();
        viable.retain(|&method| takes_count(world.method(method), arguments.len()));
        for (index, argument) in arguments.iter_mut().enumerate() {
            let wants_primitive = |&method: &MethodId| {
                world
                    .method(method)
                    .parameters
                    .get(index)
                    .is_some_and(|parameter| !parameter.ty.is_reference())
            };
            if viable.len() > 1 || viable.iter().any(wants_primitive) {
                self.advance(argument);
            }
            self.settle_if_depended_on(argument, index, &viable);
        }
        for phase in PHASES {
            let mut applicable = viable.clone();
            if viable.len() > 1 {
                applicable.retain(|&method| {
                    self.trial(|checker| checker.apply(call, method, arguments, phase).is_some())
                });
            }
            if applicable.len() > 1 {
                applicable = self.most_specific(call, &applicable, arguments, phase);
            }
            if applicable.len() > 1 {
                applicable = self.best_for_functions(call, applicable, arguments, phase);
            }
            let mark = self.inference.mark();
            match applicable[..] {
                [] => {}
                [method] => match self.apply(call, method, arguments, phase) {
                    Some(signature) => return Ok(signature),
                    None => self.inference.undo(mark),
                },
                _ => return Err(Failure::Ambiguous(applicable)),
            }
        }
        Err(Failure::NoneApplies)
    }

    pub(super) fn any_applies(&mut self, call: &Invocation, arguments: &[Argument]) -> bool {
        let mut attempts =
            call.candidates.iter().flat_map(|&method| PHASES.map(|phase| (method, phase)));
        attempts.any(|(method, phase)| {
            self.trial(|checker| checker.apply(call, method, arguments, phase).is_some())
        })
    }

    /// Chooses, or else reports why no choice can be made.
    pub(super) fn choose_or_report(
        &mut self,
        call: &Invocation,
        mut arguments: Vec<Argument>,
    ) -> Option<(Signature, Vec<Argument>)> {
        let failure = match self.choose_accessible(call, &mut arguments) {
            Ok(signature) => return Some((signature, arguments)),
            Err(failure) => failure,
        };
        let is_broken = |&method: &MethodId| {
            let parameters = &self.world.method(method).parameters;
            parameters.iter().any(|parameter| parameter.ty.mentions(&mut Type::is_error))
        };
        if arguments.iter().any(Argument::has_error) || call.candidates.iter().any(is_broken) {
            self.discard(arguments);
        } else {
            self.report_failed_call(call, failure, arguments);
        }
        None
    }

    pub(super) fn choose_accessible(
        &mut self,
        call: &Invocation,
        arguments: &mut [Argument],
    ) -> Result<Signature, Failure> {
        let receiver = call.receiver.as_ref().map(|receiver| &receiver.ty);
        let mut candidates = call.candidates.to_vec();
        candidates.retain(|&method| self.can_call(method, receiver));
        self.choose(
            &Invocation { candidates: &candidates, receiver: call.receiver.clone(), ..*call },
            arguments,
        )
    }

    /// Converts the arguments for the chosen signature, one expression for each parameter.
    pub(super) fn pass_all(
        &mut self,
        signature: &Signature,
        arguments: Vec<Argument>,
        span: Span,
    ) -> (Vec<Expr>, Open) {
        let mut open = Open { holes: signature.holes.clone(), deferred: Vec::new() };
        let pass = |(index, argument)| self.pass(argument, signature.parameter(index), &mut open);
        let mut values: Vec<Expr> = arguments.into_iter().enumerate().map(pass).collect();
        if let Some(array) = signature.parameters.last().filter(|_| signature.spreads) {
            let rest = values.split_off(signature.parameters.len() - 1);
            values.push(Expr::new(ExprKind::ArrayLiteral(rest), array.clone(), span));
        }
        (values, open)
    }

    /// Answers a question, and forgets what answering it asked of any holes.
    pub(super) fn trial<T>(&mut self, question: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.inference.mark();
        let answer = question(self);
        self.inference.undo(mark);
        answer
    }

    fn apply(
        &mut self,
        call: &Invocation,
        method: MethodId,
        arguments: &[Argument],
        phase: Phase,
    ) -> Option<Signature> {
        let declared = self.world.method(method);
        let fits_count = if phase.spreads {
            declared.is_varargs && takes_count(declared, arguments.len())
        } else {
            declared.parameters.len() == arguments.len()
        };
        if !fits_count {
            return None;
        }
        let signature =
            Signature { spreads: phase.spreads, ..self.instantiate(call, method, arguments)? };
        let mut numbered = arguments.iter().enumerate();
        numbered
            .all(|(index, argument)| {
                self.accepts(signature.parameter(index), argument, phase.leniency)
            })
            .then_some(signature)
    }

    /// Fails only if the call's own type arguments do not suit the method.
    pub(super) fn instantiate(
        &mut self,
        call: &Invocation,
        method: MethodId,
        arguments: &[Argument],
    ) -> Option<Signature> {
        let world = self.world;
        let declared = world.method(method);
        let types = || declared.parameters.iter().map(|parameter| &parameter.ty);
        let receiver = call.receiver.as_ref().filter(|_| !declared.is_static());
        let Some(mut view) = receiver.map_or(Some(Substitution::default()), |path| {
            self.member_view(path, declared.holder())
        }) else {
            let (parameters, result) =
                (types().map(|ty| world.erasure(ty)).collect(), world.erasure(&declared.result));
            return Some(Signature {
                method,
                parameters,
                result,
                holes: Vec::new(),
                spreads: false,
            });
        };
        if types()
            .chain([&declared.result])
            .any(|ty| ty.mentions(&mut |part| matches!(part, Type::Dependent(_))))
        {
            for (index, (argument, declared)) in arguments.iter().zip(types()).enumerate() {
                let path = match argument {
                    Argument::Value(value, _)
                        if value.ty != Type::Null && value.ty.open_holes().is_empty() =>
                    {
                        self.path_or_unnamed(value)
                    }
                    _ => world.unnamed_path(view.apply(world, declared)),
                };
                view.bind_path(PathStep::Parameter(index), path);
            }
        }
        let holes = self.inference.open(&declared.type_parameters, &mut view);
        if !holes.is_empty() && !call.type_arguments.is_empty() {
            let mut pairs = holes.iter().zip(call.type_arguments);
            let all_fit = pairs
                .all(|(hole, written)| self.inference.same(&Type::Hole(hole.clone()), written));
            if !all_fit || holes.len() != call.type_arguments.len() {
                return None;
            }
        }
        let parameters = types().map(|ty| view.apply(world, ty)).collect();
        Some(Signature {
            method,
            parameters,
            result: view.apply(world, &declared.result),
            holes,
            spreads: false,
        })
    }

    fn most_specific(
        &mut self,
        call: &Invocation,
        applicable: &[MethodId],
        arguments: &[Argument],
        phase: Phase,
    ) -> Vec<MethodId> {
        let call = &Invocation { type_arguments: &[], receiver: call.receiver.clone(), ..*call };
        let mut at_least = |narrow, wide| {
            self.trial(|checker| checker.is_as_specific(call, [narrow, wide], arguments, phase))
        };
        let mut best = applicable.to_vec();
        best.retain(|&method| {
            !applicable.iter().any(|&rival| {
                rival != method && at_least(rival, method) && !at_least(method, rival)
            })
        });
        best
    }

    fn is_as_specific(
        &mut self,
        call: &Invocation,
        methods: [MethodId; 2],
        arguments: &[Argument],
        phase: Phase,
    ) -> bool {
        let [Some(narrow), Some(wide)] =
            methods.map(|method| self.instantiate(call, method, arguments))
        else {
            return false;
        };
        // The narrower method must be so for every choice of its own type arguments.
        for (hole, &variable) in
            narrow.holes.iter().zip(&self.world.method(narrow.method).type_parameters)
        {
            *hole.0.borrow_mut() = HoleState::Solved(Type::Variable(variable));
        }
        let [narrow, wide] =
            [narrow, wide].map(|signature| Signature { spreads: phase.spreads, ..signature });
        let count = arguments.len().max(narrow.parameters.len()).max(wide.parameters.len());
        (0..count).all(|index| match (narrow.parameter(index), wide.parameter(index)) {
            (Type::Primitive(narrow), Type::Primitive(wide)) => widens(*narrow, *wide),
            (narrow, wide) => self.inference.subtype(narrow, wide),
        })
    }

    /// Overloads that differ in their functional interfaces are told apart by trying the functions.
    fn best_for_functions(
        &mut self,
        call: &Invocation,
        tied: Vec<MethodId>,
        arguments: &[Argument],
        phase: Phase,
    ) -> Vec<MethodId> {
        if !arguments.iter().any(|argument| matches!(argument, Argument::Function(_))) {
            return tied;
        }
        // Without this, each level of such calls within lambdas would try all those inside it again.
        let settled_ties = &self.world.checked.settled_ties;
        if let Some(settled) =
            settled_ties.borrow().get(&call.span).filter(|method| tied.contains(method))
        {
            return vec![*settled];
        }
        let mut cost_of = |method| {
            self.trial(|checker| {
                let signature = checker.apply(call, method, arguments, phase)?;
                let cost = |(index, argument): (usize, &Argument)| match argument {
                    Argument::Function(function) => {
                        checker.cost_of_function(function, signature.parameter(index))
                    }
                    _ => Some(0),
                };
                arguments.iter().enumerate().map(cost).sum::<Option<u32>>()
            })
        };
        let costs: Vec<Option<u32>> = tied.iter().map(|&method| cost_of(method)).collect();
        let best: Vec<MethodId> = match costs.iter().flatten().min() {
            Some(&least) => tied
                .into_iter()
                .zip(costs)
                .filter(|(_, cost)| *cost == Some(least))
                .map(|(method, _)| method)
                .collect(),
            // None of them works, and checking the first says why.
            None => tied[..1].to_vec(),
        };
        if let [only] = best[..] {
            settled_ties.borrow_mut().insert(call.span, only);
        }
        best
    }
}
