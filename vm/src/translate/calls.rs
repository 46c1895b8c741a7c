//! Decides how each call is made: inlined, direct, inlined behind a test of the receiver's class,
//! or through the site's cache.

use czvm_bytecode::{Code, Instruction, Multimethod, Target};

use super::build::{Builder, Exit, Receiver, Scope};
use super::ir::{Operation, Variable};
use super::survey::{is_small_and_straight, writes};
use crate::DispatchCache;
use crate::cache::{CallSite, Construction, Question, Row, SiteState};
use crate::heap::ClassId;
use crate::interpret::{Position, inlined_frames};
use crate::link::{CallTarget, Class, FamilyPath, Function, FunctionBody, Linked, descendants};
use crate::meta::Meta;
use crate::runtime::{Callee, Intrinsic, Routine};

/// The most portable instructions that an inlined function has, those before a throw left out.
const LARGEST_INLINED: usize = 24;
/// A function this small is inlined even into a large one.
const TINY: usize = 4;
const DEEPEST_INLINING: usize = 6;
/// Past this many steps, a function takes in only tiny ones.
const INLINING_BUDGET: usize = 1500;
/// The most subtypes that are searched for a second target.
const MOST_SUBTYPES: usize = 128;

/// One call, whatever it reaches.
#[derive(Clone, Copy)]
struct Invocation<'a> {
    scope: &'a Scope,
    result: Option<Variable>,
    arguments: &'a [Variable],
}

/// What is known of a call's first argument.
#[derive(Clone, Copy)]
enum First {
    NoReceiver,
    MayBeNull,
    NotNull(Option<Meta<Class>>),
}

impl Invocation<'_> {
    fn receiver(&self) -> First {
        match self.scope.receiver {
            Some(known) if known.variable == self.arguments[0] => First::NotNull(known.exact_class),
            _ => First::MayBeNull,
        }
    }
}

impl Builder<'_> {
    pub(super) fn read_call(
        &mut self,
        scope: &Scope,
        instruction: &Instruction,
        result: Option<Variable>,
        arguments: &[Variable],
    ) -> Linked<()> {
        let callee = self.callee(instruction)?;
        let invocation = Invocation { scope, result, arguments };
        let is_shown = !scope.function.class.is_library() && self.machine.observation.is_some();
        if is_shown {
            self.invoke_observed(invocation, callee)
        } else {
            self.invoke(invocation, callee)
        }
    }

    fn callee(&mut self, instruction: &Instruction) -> Linked<Callee> {
        let linker = &mut self.machine.linker;
        let target = match instruction {
            Instruction::InvokeDirect { method, .. } => {
                return linker.method(method).map(Callee::Function);
            }
            Instruction::InvokeMulti { method: Multimethod::Static(method), .. } => {
                let general = linker.method(method)?;
                return Ok(Callee::Function(linker.resolve_static(general)));
            }
            Instruction::InvokePath { method, .. }
            | Instruction::InvokeMulti { method: Multimethod::Instance(method), .. } => {
                linker.path_target(method)?
            }
            Instruction::SuperDyn { target, .. } => linker.super_target(target)?,
            _ => unreachable!("only calls are read here"),
        };
        Ok(Callee::Dispatched(self.machine.caches.calls.row(target, &mut linker.arena)))
    }

    fn invoke(&mut self, invocation: Invocation<'_>, callee: Callee) -> Linked<()> {
        match callee {
            Callee::Function(function) if function.is_static => {
                self.call(invocation, function, First::NoReceiver)
            }
            Callee::Function(function) => self.call(invocation, function, invocation.receiver()),
            Callee::Dispatched(row) => self.dispatch(invocation, row)?,
        }
        Ok(())
    }

    fn invoke_observed(&mut self, invocation: Invocation<'_>, callee: Callee) -> Linked<()> {
        let ty = match callee {
            Callee::Function(function) => function.result.clone(),
            Callee::Dispatched(row) => row.question.result.clone(),
        };
        let result = invocation.result.or_else(|| ty.as_ref().map(|ty| self.new_variable(ty)));
        let at = self.body.positions[self.position.0 as usize];
        self.add(Operation::Runtime(Routine::ObserveCall(at, callee)), None, invocation.arguments);
        self.invoke(Invocation { result, ..invocation }, callee)?;
        self.add(Operation::Runtime(Routine::ObserveReturn(ty)), None, result.as_slice());
        Ok(())
    }

    /// The portable instruction being read, which names its site.
    fn site_key(&self) -> (Meta<Function>, Target) {
        let position = self.body.positions[self.position.0 as usize];
        (position.function, position.instruction)
    }

    fn dispatch(&mut self, invocation: Invocation<'_>, row: Meta<Row<CallTarget>>) -> Linked<()> {
        let first = invocation.receiver();
        let declared = self.class_of(invocation.arguments[0])?;
        if let Some(function) = self.only_answer(row, declared, first) {
            self.call(invocation, function, first);
            return Ok(());
        }
        let key = self.site_key();
        let site = self.machine.caches.calls.site(key, row, &mut self.machine.linker.arena);
        let through_cache =
            self.step(Operation::Dispatch(site), invocation.result, invocation.arguments);
        let Some((class, function)) = self.likely_target(invocation.scope, site, declared) else {
            self.body.steps.push(through_cache);
            return Ok(());
        };
        let (otherwise, done) = (self.body.new_label(), self.body.new_label());
        let (start, end) = (
            self.step(Operation::Label(otherwise), None, &[]),
            self.step(Operation::Jump(done), None, &[]),
        );
        self.cold.extend([start, through_cache, end]);
        self.add(Operation::Guard { class, otherwise }, None, &invocation.arguments[..1]);
        self.call(invocation, function, First::NotNull(Some(class)));
        self.add(Operation::Label(done), None, &[]);
        Ok(())
    }

    pub(super) fn new_virtual(
        &mut self,
        scope: &Scope,
        path: FamilyPath,
        to: Variable,
        from: Variable,
    ) -> Linked<()> {
        let question = Construction { path, bound: self.class_of(to)? };
        let row = self.machine.caches.constructions.row(question, &mut self.machine.linker.arena);
        let declared = self.class_of(from)?;
        let first = Invocation { scope, result: None, arguments: &[from] }.receiver();
        if let Some(class) = self.only_answer(row, declared, first) {
            self.add(Operation::CheckNull, None, &[from]);
            let operation = self.instantiation(scope, class)?;
            self.add(operation, Some(to), &[]);
        } else {
            let key = self.site_key();
            let site =
                self.machine.caches.constructions.site(key, row, &mut self.machine.linker.arena);
            self.add(Operation::NewVirtual(site), Some(to), &[from]);
        }
        Ok(())
    }

    fn answer<Q: Question>(&mut self, row: Meta<Row<Q>>, class: Meta<Class>) -> Option<Q::Answer> {
        row.answers
            .get(class.id)
            .or_else(|| row.question.resolve(&mut self.machine.linker, class).ok())
    }

    /// The answer, if it is the same for every class that the receiver can have.
    fn only_answer<Q: Question>(
        &mut self,
        row: Meta<Row<Q>>,
        declared: Meta<Class>,
        first: First,
    ) -> Option<Q::Answer> {
        if self.machine.options.dispatch_cache != DispatchCache::Inline {
            return None;
        }
        let answer = match first {
            First::NotNull(Some(exact)) => self.answer(row, exact),
            _ => match row.only_answer_below(declared, self.machine.load_count) {
                Some(known) => known,
                None => {
                    let found = self.search_subtypes(row, declared);
                    row.set_only_answer_below(declared, self.machine.load_count, found);
                    found
                }
            },
        };
        let key = self.site_key();
        self.machine.caches.direct_sites.extend(answer.map(|_| key));
        answer
    }

    fn search_subtypes<Q: Question>(
        &mut self,
        row: Meta<Row<Q>>,
        declared: Meta<Class>,
    ) -> Option<Q::Answer> {
        if !declared.is_closed() {
            return None;
        }
        let mut found = None;
        for (count, class) in descendants(declared).filter(|class| class.is_concrete()).enumerate()
        {
            let answer = self.answer(row, class)?;
            if count == MOST_SUBTYPES || *found.get_or_insert(answer) != answer {
                return None;
            }
        }
        found
    }

    /// A class that the receiver will probably have, if its target is worth inlining: the one that
    /// the site has seen, or before it has run, the only one that anything makes.
    fn likely_target(
        &mut self,
        scope: &Scope,
        site: Meta<CallSite>,
        declared: Meta<Class>,
    ) -> Option<(Meta<Class>, Meta<Function>)> {
        if self.machine.options.dispatch_cache != DispatchCache::Inline || !self.may_inline() {
            return None;
        }
        let class = match site.state() {
            SiteState::Monomorphic => self.machine.linker.class_by_id(site.first_class.get()),
            SiteState::Unused if !declared.is_closed() && declared.id != ClassId::OBJECT => {
                let mut made = descendants(declared)
                    .take(MOST_SUBTYPES)
                    .filter(|class| class.is_instantiated.get());
                made.next().filter(|_| made.next().is_none())?
            }
            _ => return None,
        };
        let function = self.answer(site.row, class)?;
        self.is_worth_inlining(scope, function).then_some((class, function))
    }

    fn may_inline(&self) -> bool {
        // An observer tells calls apart by their frames.
        !self.is_cold
            && self.machine.observation.is_none()
            && !self.body.function.warm_spots.borrow().is_empty()
    }

    fn is_worth_inlining(&self, scope: &Scope, function: Meta<Function>) -> bool {
        let code = match function.body {
            FunctionBody::Code(code) | FunctionBody::Adapter(code) => code,
            FunctionBody::Native => return true,
            FunctionBody::Cases(_) => return false,
        };
        let largest = if self.body.steps.len() < INLINING_BUDGET { LARGEST_INLINED } else { TINY };
        self.may_inline()
            && scope.depth < DEEPEST_INLINING
            && is_small_and_straight(&code, largest)
            && inlined_frames(&self.body.positions, self.position)
                .all(|outer| outer.function != function)
    }

    fn call(&mut self, invocation: Invocation<'_>, function: Meta<Function>, first: First) {
        let Invocation { scope, result, arguments } = invocation;
        let mut checks_receiver = matches!(first, First::MayBeNull);
        let needs_initializing = function.is_static && !function.class.is_usable();
        let is_inlined = self.is_worth_inlining(scope, function);
        if checks_receiver && (is_inlined || needs_initializing) {
            self.add(Operation::CheckNull, None, &arguments[..1]);
            checks_receiver = false;
        }
        if needs_initializing {
            self.require_initialized(scope, function.class);
        }
        if !is_inlined {
            return self.add(Operation::Call { function, checks_receiver }, result, arguments);
        }
        let (call, was_cold) = (self.position, self.is_cold);
        match function.code() {
            Some(code) => self.inline(invocation, function, code, first),
            None => {
                self.move_to(Position { function, instruction: Target(0), caller: Some(call) });
                self.call_native(function, result, arguments);
            }
        }
        (self.position, self.is_cold) = (call, was_cold);
    }

    fn inline(
        &mut self,
        invocation: Invocation<'_>,
        function: Meta<Function>,
        code: Meta<Code>,
        first: First,
    ) {
        let mut variables = Vec::with_capacity(code.registers.len());
        for (register, ty) in code.registers.iter().enumerate() {
            let argument = invocation.arguments.get(register).copied();
            let variable = argument
                .filter(|_| !writes(&code, register))
                .unwrap_or_else(|| self.new_variable(ty));
            if let Some(argument) = argument.filter(|&argument| argument != variable) {
                self.add(Operation::Move, Some(variable), &[argument]);
            }
            variables.push(variable);
        }
        let receiver = match first {
            First::NoReceiver => invocation.scope.receiver,
            _ if writes(&code, 0) => None,
            First::MayBeNull => Some(Receiver { variable: variables[0], exact_class: None }),
            First::NotNull(exact_class) => Some(Receiver { variable: variables[0], exact_class }),
        };
        let exit =
            Exit { call: self.position, result: invocation.result, label: self.body.new_label() };
        let depth = invocation.scope.depth + 1;
        self.read(&Scope { function, variables, receiver, exit: Some(exit), depth }, code);
        self.add(Operation::Label(exit.label), None, &[]);
    }

    pub(super) fn call_native(
        &mut self,
        function: Meta<Function>,
        result: Option<Variable>,
        arguments: &[Variable],
    ) {
        match (self.machine.bind_native(function), result) {
            (Ok(Intrinsic::Constant(value)), Some(result)) => self.add_constant(result, value),
            (Ok(Intrinsic::Constant(_)), None) => {}
            (Ok(Intrinsic::Operation(operation)), _) => self.add(operation, result, arguments),
            (Err(error), _) => self.fail(error),
        }
    }
}
