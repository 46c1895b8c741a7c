//! Reads portable code into the steps of a baseline, resolving each reference on the way and adding
//! the steps that take its profile.

use std::rc::Rc;

use czvm_bytecode::{
    Code, Comparison, Constant, FieldRef, Instruction, Kind, Primitive, Register, Target, Type,
};
use czvm_dispatch::IdMap;
use smallvec::SmallVec;

use super::Spot;
use super::baseline::Note;
use super::ir::{Body, Input, Label, Operation, Step, Variable};
use super::profile::Tally;
use crate::cache::ClassTable;
use crate::interpret::{Handler, Offset, Position, PositionId};
use crate::link::{
    Class, FamilyPath, FieldPlace, Function, FunctionBody, Initialization, LinkError, Linked,
    Placement,
};
use crate::machine::Machine;
use crate::meta::Meta;
use crate::runtime::{FamilyQuery, Routine};
use crate::word::{Storage, Word};

pub struct Builder<'a> {
    pub machine: &'a mut Machine,
    pub body: Body,
    /// Each variable's type.
    pub types: Vec<Type>,
    /// One for each position.
    pub notes: Vec<Note>,
    /// How often the function has been called, if it is profiled.
    pub calls: Option<Meta<Tally>>,
    /// Of the instruction being read.
    pub position: PositionId,
    /// The label of each instruction that has one.
    labels: Vec<Option<Label>>,
}

fn variable(register: Register) -> Variable {
    Variable(register.0.into())
}

/// For each instruction, whether a backward jump lands on it.
fn loop_heads(code: &Code) -> Vec<bool> {
    let mut is_head = vec![false; code.instructions.len()];
    for (index, instruction) in code.instructions.iter().enumerate() {
        instruction.for_each_target(|target| is_head[target.index()] |= target.index() <= index);
    }
    is_head
}

/// Whether the code asks its receiver's class which class to make, or where `super` leads.
fn depends_on_own_class(code: &Code) -> bool {
    code.instructions.iter().any(|instruction| match instruction {
        Instruction::NewVirtual { from, .. } => from.index() == 0,
        Instruction::SuperDyn { call, .. } => call.arguments.first() == Some(&Register(0)),
        _ => false,
    })
}

impl<'a> Builder<'a> {
    pub fn new(machine: &'a mut Machine, function: Meta<Function>) -> Self {
        let mut builder = Builder {
            machine,
            body: Body::new(function),
            types: Vec::new(),
            notes: vec![Note::Plain],
            calls: None,
            position: PositionId(0),
            labels: Vec::new(),
        };
        for ty in &function.parameters {
            builder.new_variable(ty);
        }
        builder
    }

    pub fn read_function(&mut self) {
        let function = self.body.function;
        let parameters: Vec<Variable> = self.body.parameters().collect();
        // An external case is a static method that is reached with no direct call to check this.
        if function.is_static && function.class.initialization.get() == Initialization::Pending {
            self.add(Operation::Initialize(function.class), None, &[]);
        }
        // An observer tells calls apart by their frames, so nothing is optimised under it.
        if self.machine.observation.is_none() {
            let calls = self.machine.linker.arena.keep(Tally::default());
            self.calls = Some(calls);
            self.add(Operation::Count(Spot::Entry), None, &[]);
            self.add(Operation::Tally(calls), None, &[]);
        }
        match function.body {
            FunctionBody::Code(_) | FunctionBody::Adapter(_) => {
                self.read_code(function.code().expect("both have code"))
            }
            FunctionBody::Native => {
                let result = function.result.as_ref().map(|ty| self.new_variable(ty));
                self.call_native(function, result, &parameters);
                self.add(Operation::Return, None, result.as_slice());
            }
            FunctionBody::Cases(cases) => self.add(Operation::SelectCase(cases), None, &parameters),
        }
    }

    pub fn new_variable(&mut self, ty: &Type) -> Variable {
        self.types.push(ty.clone());
        self.body.new_variable(ty.kind())
    }

    fn move_to(&mut self, instruction: Target) {
        self.position = PositionId(self.body.positions.len() as u32);
        let function = self.body.function;
        self.body.positions.push(Position { function, instruction, caller: None });
        self.notes.push(Note::Plain);
    }

    fn note(&mut self, note: Note) {
        self.notes[self.position.0 as usize] = note;
    }

    fn step(&self, operation: Operation, to: Option<Variable>, inputs: &[Variable]) -> Step {
        Step {
            operation,
            to,
            inputs: inputs.iter().copied().map(Input::Variable).collect(),
            position: self.position,
        }
    }

    pub fn add(&mut self, operation: Operation, to: Option<Variable>, inputs: &[Variable]) {
        self.body.steps.push(self.step(operation, to, inputs));
    }

    pub fn add_constant(&mut self, to: Variable, value: impl Into<Word>) {
        let mut step = self.step(Operation::Move, Some(to), &[]);
        step.inputs.push(Input::Constant(value.into()));
        self.body.steps.push(step);
    }

    pub fn fail(&mut self, error: LinkError) {
        self.add(Operation::Runtime(Routine::Fail(Rc::new(error))), None, &[]);
    }

    fn add_tally(&mut self) {
        if self.calls.is_some() {
            let tally = self.machine.linker.arena.keep(Tally::default());
            self.add(Operation::Tally(tally), None, &[]);
        }
    }

    fn label(&self, target: Target) -> Label {
        self.labels[target.index()].expect("every target has been marked")
    }

    fn read_code(&mut self, code: Meta<Code>) {
        for ty in &code.registers[self.types.len()..] {
            self.new_variable(ty);
        }
        self.labels = vec![None; code.instructions.len()];
        let mut mark = |target: Target| {
            self.labels[target.index()].get_or_insert_with(|| self.body.new_label());
        };
        code.instructions.iter().for_each(|instruction| instruction.for_each_target(&mut mark));
        code.handlers.iter().for_each(|handler| mark(handler.target));
        let catches = self.declare_handlers(&code);
        if !self.body.function.is_static && depends_on_own_class(&code) {
            self.note(Note::VariesWithReceiver);
            self.add_survey(Variable(0));
        }

        let is_loop_head = loop_heads(&code);
        for (index, instruction) in code.instructions.iter().enumerate() {
            let here = Target(index as u32);
            self.move_to(here);
            if let Some(label) = self.labels[index] {
                for &(start, exception) in catches.get(&here).into_iter().flatten() {
                    self.add(Operation::Jump(label), None, &[]);
                    self.add(Operation::Label(start), None, &[]);
                    self.add(Operation::Catch, Some(exception), &[]);
                    self.add_tally();
                }
                self.add(Operation::Label(label), None, &[]);
            }
            if is_loop_head[index] && self.calls.is_some() {
                self.add(Operation::Count(Spot::Loop(here)), None, &[]);
                self.add_tally();
            }
            if let Err(error) = self.read_instruction(&code, instruction) {
                self.fail(error);
            }
        }
    }

    /// Gives, for each instruction that a handler leads to, the labels that start those handlers and
    /// the variables that take their exceptions.
    fn declare_handlers(&mut self, code: &Code) -> IdMap<Target, Vec<(Label, Variable)>> {
        let mut catches: IdMap<Target, Vec<_>> = IdMap::default();
        for handler in &code.handlers {
            let exception = variable(handler.exception);
            let Ok(class) = self.class_of(exception) else { continue };
            let target = self.body.new_label();
            catches.entry(handler.target).or_default().push((target, exception));
            self.body.handlers.push(Handler { covers: handler.start..handler.end, class, target });
        }
        catches
    }

    /// Each way out of a branch passes a tally of its own.
    fn add_branch(&mut self, comparison: Comparison, when: bool, inputs: &[Variable], to: Target) {
        let (kind, onward) = (self.body.kinds[inputs[0].index()], self.body.new_label());
        let operation = Operation::Branch { comparison, kind, when: !when, target: onward };
        let mut step = self.step(operation, None, inputs);
        step.inputs.resize(2, Input::Constant(Word(0)));
        self.body.steps.push(step);
        self.add_tally();
        self.add(Operation::Jump(self.label(to)), None, &[]);
        self.add(Operation::Label(onward), None, &[]);
        self.add_tally();
    }

    fn add_switch(&mut self, value: Variable, cases: &[(i32, Target)], default: Target) {
        let targets: Vec<Target> = cases.iter().map(|&(_, to)| to).chain([default]).collect();
        let mut ways = std::collections::BTreeMap::new();
        let mut way_to = |&target| *ways.entry(target).or_insert_with(|| self.body.new_label());
        let targets = targets.iter().map(&mut way_to).collect();
        let keys = cases.iter().map(|&(key, _)| key).collect();
        self.add(Operation::Switch { keys, targets }, None, &[value]);
        for (target, way) in ways {
            self.add(Operation::Label(way), None, &[]);
            self.add_tally();
            self.add(Operation::Jump(self.label(target)), None, &[]);
        }
    }

    /// The class of a variable's declared type.
    pub fn class_of(&mut self, variable: Variable) -> Linked<Meta<Class>> {
        self.machine.linker.class_of(&self.types[variable.index()])
    }

    fn read_instruction(&mut self, code: &Code, instruction: &Instruction) -> Linked<()> {
        let mut inputs = SmallVec::<[Variable; 4]>::new();
        instruction.for_each_read(|register| inputs.push(variable(register)));
        let to = instruction.written().map(variable);
        let ty = |register: &Register| &code.registers[register.index()];
        let element = |array| ty(array).element().map_or(Storage::Reference, Storage::of);
        let operation = match instruction {
            Instruction::Const { to, value } => {
                return self.read_constant(variable(*to), value);
            }
            Instruction::Move { .. } => Operation::Move,
            Instruction::Convert { to, from } => conversion(ty(from).kind(), ty(to)),
            Instruction::Negate { to, .. } => Operation::Negate(ty(to).kind()),
            Instruction::Arithmetic { operator, to, .. } => {
                Operation::Arithmetic(*operator, ty(to).kind())
            }
            Instruction::Concat { parts, .. } => {
                Operation::Runtime(Routine::Concat(parts.iter().map(ty).cloned().collect()))
            }

            Instruction::Jump { target } => Operation::Jump(self.label(*target)),
            &Instruction::Branch { comparison, when, target, .. } => {
                self.add_branch(comparison, when, &inputs, target);
                return Ok(());
            }
            &Instruction::Test { when, target, .. } => {
                self.add_branch(Comparison::NotEqual, when, &inputs, target);
                return Ok(());
            }
            Instruction::Switch { cases, default, .. } => {
                self.add_switch(inputs[0], cases, *default);
                return Ok(());
            }
            Instruction::Return { .. } => Operation::Return,
            Instruction::Throw { .. } => Operation::Throw,

            Instruction::New { class, .. } => {
                let class = self.machine.linker.class(class)?;
                self.instantiation(class)?
            }
            Instruction::NewVirtual { to, steps, .. } => {
                return self.new_virtual(FamilyPath(steps.clone()), variable(*to), inputs[0]);
            }
            Instruction::FamilyClass { steps, .. } => {
                let query =
                    FamilyQuery { path: FamilyPath(steps.clone()), mirrors: ClassTable::default() };
                Operation::Runtime(Routine::FamilyClass(Rc::new(query)))
            }
            Instruction::GetField { field, .. } => {
                let offset = self.locate(field, &mut inputs[0])?;
                Operation::GetField(Storage::of(&field.ty), offset)
            }
            Instruction::PutField { field, .. } | Instruction::InitFinal { field, .. } => {
                if inputs.len() == 1 {
                    inputs.insert(0, variable(Register(0)));
                }
                let offset = self.locate(field, &mut inputs[0])?;
                Operation::PutField(Storage::of(&field.ty), offset)
            }
            Instruction::GetStatic { field, .. } | Instruction::PutStatic { field, .. } => {
                return self.access_static(field, to, &inputs);
            }
            Instruction::Cast { to, .. } => {
                if self.machine.linker.is_assignable(&self.types[inputs[0].index()], ty(to))? {
                    Operation::Move
                } else {
                    Operation::Cast(self.machine.linker.class_of(ty(to))?)
                }
            }
            Instruction::InstanceOf { ty, .. } => {
                Operation::InstanceOf(self.machine.linker.class_of(ty)?)
            }
            Instruction::CheckNull { .. } => Operation::CheckNull,

            Instruction::NewArray { to, lengths } => {
                let class = self.machine.linker.class_of(ty(to))?;
                if lengths.len() == 1 {
                    Operation::NewArray(class, element(to))
                } else {
                    Operation::Runtime(Routine::NewMatrix(class))
                }
            }
            Instruction::ArrayLength { .. } => Operation::Length,
            Instruction::GetElement { array, .. } => Operation::GetElement(element(array)),
            Instruction::PutElement { array, .. } => Operation::PutElement(element(array)),

            Instruction::InvokeDirect { .. }
            | Instruction::InvokePath { .. }
            | Instruction::InvokeMulti { .. }
            | Instruction::SuperDyn { .. } => {
                return self.read_call(instruction, to, &inputs);
            }
        };
        self.add(operation, to, &inputs);
        Ok(())
    }

    fn read_constant(&mut self, to: Variable, constant: &Constant) -> Linked<()> {
        let root = match constant {
            Constant::String(units) => self.machine.string_constant(units)?,
            Constant::Class(ty) => {
                let class = self.machine.linker.class_of(ty)?;
                self.machine.mirror(class)
            }
            primitive => {
                let value = match *primitive {
                    Constant::Int(value) => value.into(),
                    Constant::Long(value) => value.into(),
                    Constant::Float(value) => value.into(),
                    Constant::Double(value) => value.into(),
                    _ => Word(0),
                };
                self.add_constant(to, value);
                return Ok(());
            }
        };
        self.note(Note::Literal);
        self.add(Operation::GetStatic(root), Some(to), &[]);
        Ok(())
    }

    /// Adds a check that the class has been initialised, unless that is certain.
    pub fn require_initialized(&mut self, class: Meta<Class>) {
        let was_checked_on_entry =
            self.body.function.is_static && self.body.function.class == class;
        if !class.is_usable() && !was_checked_on_entry {
            self.add(Operation::Initialize(class), None, &[]);
        }
    }

    pub fn instantiation(&mut self, class: Meta<Class>) -> Linked<Operation> {
        if class.instance_size() == 0 {
            return Err(LinkError(format!("`{}` cannot be instantiated", class.name)));
        }
        self.require_initialized(class);
        Ok(Operation::New(class))
    }

    /// An instance field's offset from `base`, which becomes its block's address if that varies.
    fn locate(&mut self, field: &FieldRef, base: &mut Variable) -> Linked<Offset> {
        let field = self.machine.linker.field(field)?;
        let FieldPlace::Instance(offset) = field.place else {
            return Err(LinkError(format!("the field `{}` is static", field.definition.name)));
        };
        if field.definition.is_final {
            self.note(Note::Final(field.owner));
        }
        if let Placement::Fixed(start) = field.owner.placement.get() {
            return Ok(Offset(start + offset));
        }
        let block = self.new_variable(&Type::Primitive(Primitive::Long));
        self.add(Operation::FindBlock(field.owner), Some(block), &[*base]);
        *base = block;
        Ok(Offset(offset))
    }

    /// Reads a static field into `to`, or without that stores the one input.
    fn access_static(
        &mut self,
        field: &FieldRef,
        to: Option<Variable>,
        inputs: &[Variable],
    ) -> Linked<()> {
        let (ty, field) = (&field.ty, self.machine.linker.field(field)?);
        let FieldPlace::Static(place) = field.place else {
            return Err(LinkError(format!("the field `{}` is not static", field.definition.name)));
        };
        self.require_initialized(field.owner);
        if field.definition.is_final {
            self.note(Note::Final(field.owner));
        }
        match to {
            Some(_) => self.add(Operation::GetStatic(place), to, &[]),
            None if Storage::of(ty).size() < 4 => {
                let truncated = self.new_variable(ty);
                self.add(conversion(Kind::Int, ty), Some(truncated), inputs);
                self.add(Operation::PutStatic(place), None, &[truncated]);
            }
            None => self.add(Operation::PutStatic(place), None, inputs),
        }
        Ok(())
    }
}

fn conversion(from: Kind, to: &Type) -> Operation {
    match (from, to) {
        (Kind::Int, Type::Primitive(Primitive::Int)) => Operation::Move,
        (Kind::Long | Kind::Float | Kind::Double, _) if from == to.kind() => Operation::Move,
        (_, &Type::Primitive(to)) => Operation::Convert(from, to),
        _ => Operation::Move,
    }
}
