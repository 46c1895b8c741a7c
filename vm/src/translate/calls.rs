//! Decides how a baseline makes each call: directly, or through the site's cache.

use czvm_bytecode::{Instruction, Multimethod, Target};

use super::build::Builder;
use super::ir::{Operation, Variable};
use super::profile::Receivers;
use crate::DispatchCache;
use crate::cache::{Construction, Question, Row};
use crate::link::{Class, FamilyPath, Function, Linked};
use crate::meta::Meta;
use crate::runtime::{Callee, Intrinsic, Routine};

impl Builder<'_> {
    pub(super) fn read_call(
        &mut self,
        instruction: &Instruction,
        result: Option<Variable>,
        arguments: &[Variable],
    ) -> Linked<()> {
        let callee = self.callee(instruction)?;
        if self.body.function.class.is_library() || self.machine.observation.is_none() {
            return self.invoke(callee, result, arguments);
        }
        let ty = match callee {
            Callee::Function(function) => function.result.clone(),
            Callee::Dispatched(row) => row.question.result.clone(),
        };
        let result = result.or_else(|| ty.as_ref().map(|ty| self.new_variable(ty)));
        let at = self.body.positions[self.position.0 as usize];
        self.add(Operation::Runtime(Routine::ObserveCall(at, callee)), None, arguments);
        self.invoke(callee, result, arguments)?;
        self.add(Operation::Runtime(Routine::ObserveReturn(ty)), None, result.as_slice());
        Ok(())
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

    fn invoke(
        &mut self,
        callee: Callee,
        result: Option<Variable>,
        arguments: &[Variable],
    ) -> Linked<()> {
        let (function, mut checks_receiver) = match callee {
            Callee::Function(function) => (function, !function.is_static),
            Callee::Dispatched(row) => match self.only_answer(row, arguments[0])? {
                Some(function) => (function, true),
                None => {
                    let key = self.site_key();
                    let arena = &mut self.machine.linker.arena;
                    let site = self.machine.caches.calls.site(key, row, arena);
                    self.add_survey(arguments[0]);
                    self.add(Operation::Dispatch(site), result, arguments);
                    return Ok(());
                }
            },
        };
        if function.is_static && !function.class.is_usable() {
            if std::mem::take(&mut checks_receiver) {
                self.add(Operation::CheckNull, None, &arguments[..1]);
            }
            self.require_initialized(function.class);
        }
        self.add(Operation::Call { function, checks_receiver }, result, arguments);
        Ok(())
    }

    /// The portable instruction being read, which names its site.
    fn site_key(&self) -> (Meta<Function>, Target) {
        (self.body.function, self.body.positions[self.position.0 as usize].instruction)
    }

    pub(super) fn new_virtual(
        &mut self,
        path: FamilyPath,
        to: Variable,
        from: Variable,
    ) -> Linked<()> {
        let question = Construction { path, bound: self.class_of(to)? };
        let row = self.machine.caches.constructions.row(question, &mut self.machine.linker.arena);
        if let Some(class) = self.only_answer(row, from)? {
            self.add(Operation::CheckNull, None, &[from]);
            let operation = self.instantiation(class)?;
            self.add(operation, Some(to), &[]);
        } else {
            let key = self.site_key();
            let site =
                self.machine.caches.constructions.site(key, row, &mut self.machine.linker.arena);
            self.add_survey(from);
            self.add(Operation::NewVirtual(site), Some(to), &[from]);
        }
        Ok(())
    }

    pub(super) fn add_survey(&mut self, receiver: Variable) {
        if self.calls.is_some() && self.machine.options.dispatch_cache == DispatchCache::Inline {
            let receivers = self.machine.linker.arena.keep(Receivers::default());
            self.add(Operation::Survey(receivers), None, &[receiver]);
        }
    }

    fn only_answer<Q: Question>(
        &mut self,
        row: Meta<Row<Q>>,
        receiver: Variable,
    ) -> Linked<Option<Q::Answer>> {
        let declared: Meta<Class> = self.class_of(receiver)?;
        let answer = self.machine.only_answer(row, declared);
        let key = self.site_key();
        self.machine.caches.direct_sites.extend(answer.map(|_| key));
        Ok(answer)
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
