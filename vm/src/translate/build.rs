//! Reads portable code into steps, resolving each reference on the way.

use std::rc::Rc;

use czvm_bytecode::{
    Code, Comparison, Constant, FieldRef, Instruction, Kind, Primitive, Register, Target, Type,
};

use super::Spot;
use super::ir::{Body, Input, Label, Operation, Step, Variable};
use super::survey::{cold_instructions, loop_heads, writes};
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

/// A receiver that is not null, and is in a variable that its function never writes.
#[derive(Clone, Copy)]
pub struct Receiver {
    pub variable: Variable,
    pub exact_class: Option<Meta<Class>>,
}

/// Where an inlined function's returns lead.
#[derive(Clone, Copy)]
pub struct Exit {
    pub call: PositionId,
    pub result: Option<Variable>,
    pub label: Label,
}

/// One function whose code is being read: the translated one, or one inlined into it.
pub struct Scope {
    pub function: Meta<Function>,
    /// The variable for each register.
    pub variables: Vec<Variable>,
    pub receiver: Option<Receiver>,
    pub exit: Option<Exit>,
    pub depth: usize,
}

impl Scope {
    pub fn variable(&self, register: Register) -> Variable {
        self.variables[register.index()]
    }
}

pub struct Builder<'a> {
    pub machine: &'a mut Machine,
    pub body: Body,
    /// Steps that seldom run, and go after all the others.
    pub cold: Vec<Step>,
    /// Each variable's type.
    pub types: Vec<Type>,
    /// Of the instruction being read.
    pub position: PositionId,
    /// Whether that instruction leads straight to a throw, and so is not worth inlining into.
    pub is_cold: bool,
}

impl<'a> Builder<'a> {
    fn new(machine: &'a mut Machine, function: Meta<Function>) -> Self {
        let body = Body {
            function,
            steps: Vec::new(),
            kinds: Vec::new(),
            label_count: 0,
            positions: vec![Position { function, instruction: Target(0), caller: None }],
            handlers: Vec::new(),
            loop_entry: None,
        };
        let mut builder = Builder {
            machine,
            body,
            cold: Vec::new(),
            types: Vec::new(),
            position: PositionId(0),
            is_cold: false,
        };
        for ty in &function.parameters {
            builder.new_variable(ty);
        }
        builder
    }

    /// A `spot` that is a loop gets an entry of its own.
    pub fn build(machine: &'a mut Machine, function: Meta<Function>, spot: Spot) -> Body {
        let mut builder = Builder::new(machine, function);
        let parameters: Vec<Variable> = builder.body.parameters().collect();
        match function.body {
            FunctionBody::Code(code) | FunctionBody::Adapter(code) => {
                builder.read_outermost(code, parameters, spot)
            }
            FunctionBody::Native => {
                let result = function.result.as_ref().map(|ty| builder.new_variable(ty));
                builder.call_native(function, result, &parameters);
                builder.add(Operation::Return, None, result.as_slice());
            }
            FunctionBody::Cases(cases) => {
                builder.add(Operation::SelectCase(cases), None, &parameters)
            }
        }
        builder.body.steps.append(&mut builder.cold);
        builder.body
    }

    /// A body that only reports the error.
    pub fn build_failure(
        machine: &'a mut Machine,
        function: Meta<Function>,
        error: LinkError,
    ) -> Body {
        let mut builder = Builder::new(machine, function);
        builder.fail(error);
        builder.body
    }

    fn read_outermost(&mut self, code: Meta<Code>, mut variables: Vec<Variable>, spot: Spot) {
        let function = self.body.function;
        variables.extend(code.registers[variables.len()..].iter().map(|ty| self.new_variable(ty)));
        let receiver = (!function.is_static && !writes(&code, 0))
            .then_some(Receiver { variable: Variable(0), exact_class: None });
        // An external case is a static method that is reached with no direct call to check this.
        if function.is_static && function.class.initialization.get() == Initialization::Pending {
            self.add(Operation::Initialize(function.class), None, &[]);
        }
        self.count(Spot::Entry);
        let labels =
            self.read(&Scope { function, variables, receiver, exit: None, depth: 0 }, code);
        if let Spot::Loop(head) = spot
            && let Some(head) = labels[head.index()]
        {
            let entry = self.body.new_label();
            self.add(Operation::Label(entry), None, &[]);
            self.add(Operation::Jump(head), None, &[]);
            self.body.loop_entry = Some(entry);
        }
    }

    fn count(&mut self, spot: Spot) {
        if !self.body.function.warm_spots.borrow().contains(&spot) {
            self.add(Operation::Count(spot), None, &[]);
        }
    }

    pub fn new_variable(&mut self, ty: &Type) -> Variable {
        self.types.push(ty.clone());
        self.body.kinds.push(ty.kind());
        Variable(self.types.len() as u32 - 1)
    }

    pub fn move_to(&mut self, position: Position) {
        self.position = PositionId(self.body.positions.len() as u32);
        self.body.positions.push(position);
    }

    pub fn step(&self, operation: Operation, to: Option<Variable>, inputs: &[Variable]) -> Step {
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

    /// Returns the label of each instruction that has one.
    pub fn read(&mut self, scope: &Scope, code: Meta<Code>) -> Vec<Option<Label>> {
        let mut labels: Vec<Option<Label>> = vec![None; code.instructions.len()];
        let mut mark = |target: Target| {
            _ = labels[target.index()].get_or_insert_with(|| self.body.new_label())
        };
        code.instructions.iter().for_each(|instruction| instruction.for_each_target(&mut mark));
        code.handlers.iter().for_each(|handler| mark(handler.target));
        let label = |target: Target| labels[target.index()].expect("every target was marked");

        let caller = scope.exit.map(|exit| exit.call);
        let (is_cold, is_loop_head) = (cold_instructions(&code), loop_heads(&code));
        for (index, instruction) in code.instructions.iter().enumerate() {
            self.move_to(Position {
                function: scope.function,
                instruction: Target(index as u32),
                caller,
            });
            self.is_cold = is_cold[index];
            if let Some(label) = labels[index] {
                self.add(Operation::Label(label), None, &[]);
            }
            if is_loop_head[index] && scope.exit.is_none() {
                self.count(Spot::Loop(Target(index as u32)));
            }
            if let Err(error) = self.read_instruction(scope, instruction, &label) {
                self.fail(error);
            }
        }
        for handler in &code.handlers {
            let exception = scope.variable(handler.exception);
            let Ok(class) = self.class_of(exception) else { continue };
            let target = self.body.new_label();
            self.add(Operation::Label(target), None, &[]);
            self.add(Operation::Catch, Some(exception), &[]);
            self.add(Operation::Jump(label(handler.target)), None, &[]);
            self.body.handlers.push(Handler { covers: handler.start..handler.end, class, target });
        }
        labels
    }

    /// The class of a variable's declared type.
    pub fn class_of(&mut self, variable: Variable) -> Linked<Meta<Class>> {
        self.machine.linker.class_of(&self.types[variable.index()])
    }

    fn read_instruction(
        &mut self,
        scope: &Scope,
        instruction: &Instruction,
        label: &dyn Fn(Target) -> Label,
    ) -> Linked<()> {
        let mut inputs = smallvec::SmallVec::<[Variable; 4]>::new();
        instruction.for_each_read(|register| inputs.push(scope.variable(register)));
        let to = instruction.written().map(|register| scope.variable(register));
        // An inlined parameter's variable may have a narrower type than its register.
        let code = scope.function.code().expect("only code is read");
        let ty = |register: &Register| &code.registers[register.index()];
        let element = |array| ty(array).element().map_or(Storage::Reference, Storage::of);
        let operation = match instruction {
            Instruction::Const { to, value } => {
                return self.read_constant(scope.variable(*to), value);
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

            Instruction::Jump { target } => Operation::Jump(label(*target)),
            &Instruction::Branch { comparison, when, left, target, .. } => Operation::Branch {
                comparison,
                kind: ty(&left).kind(),
                when,
                target: label(target),
            },
            &Instruction::Test { when, value, target } => {
                let (comparison, kind) = (Comparison::NotEqual, ty(&value).kind());
                let mut step = self.step(
                    Operation::Branch { comparison, kind, when, target: label(target) },
                    None,
                    &inputs,
                );
                step.inputs.push(Input::Constant(Word(0)));
                self.body.steps.push(step);
                return Ok(());
            }
            Instruction::Switch { cases, default, .. } => Operation::Switch {
                keys: cases.iter().map(|&(key, _)| key).collect(),
                targets: cases
                    .iter()
                    .map(|&(_, target)| target)
                    .chain([*default])
                    .map(label)
                    .collect(),
            },
            Instruction::Return { .. } => match scope.exit {
                None => Operation::Return,
                Some(exit) => {
                    if exit.result.is_some() {
                        self.add(Operation::Move, exit.result, &inputs);
                    }
                    inputs.clear();
                    Operation::Jump(exit.label)
                }
            },
            Instruction::Throw { .. } => Operation::Throw,

            Instruction::New { class, .. } => {
                let class = self.machine.linker.class(class)?;
                self.instantiation(scope, class)?
            }
            Instruction::NewVirtual { to, steps, .. } => {
                return self.new_virtual(
                    scope,
                    FamilyPath(steps.clone()),
                    scope.variable(*to),
                    inputs[0],
                );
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
                    inputs.insert(0, scope.variable(Register(0)));
                }
                let offset = self.locate(field, &mut inputs[0])?;
                Operation::PutField(Storage::of(&field.ty), offset)
            }
            Instruction::GetStatic { field, .. } | Instruction::PutStatic { field, .. } => {
                return self.access_static(scope, field, to, &inputs);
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
                return self.read_call(scope, instruction, to, &inputs);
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
        self.add(Operation::GetStatic(root), Some(to), &[]);
        Ok(())
    }

    /// Adds a check that the class has been initialised, unless that is certain.
    pub fn require_initialized(&mut self, scope: &Scope, class: Meta<Class>) {
        let was_checked_on_entry = scope.function.is_static && scope.function.class == class;
        if !class.is_usable() && !was_checked_on_entry {
            self.add(Operation::Initialize(class), None, &[]);
        }
    }

    pub fn instantiation(&mut self, scope: &Scope, class: Meta<Class>) -> Linked<Operation> {
        if class.instance_size() == 0 {
            return Err(LinkError(format!("`{}` cannot be instantiated", class.name)));
        }
        class.is_instantiated.set(true);
        self.require_initialized(scope, class);
        Ok(Operation::New(class))
    }

    /// An instance field's offset from `base`, which becomes its block's address if that varies.
    fn locate(&mut self, field: &FieldRef, base: &mut Variable) -> Linked<Offset> {
        let field = self.machine.linker.field(field)?;
        let FieldPlace::Instance(offset) = field.place else {
            return Err(LinkError(format!("the field `{}` is static", field.definition.name)));
        };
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
        scope: &Scope,
        field: &FieldRef,
        to: Option<Variable>,
        inputs: &[Variable],
    ) -> Linked<()> {
        let (ty, field) = (&field.ty, self.machine.linker.field(field)?);
        let FieldPlace::Static(place) = field.place else {
            return Err(LinkError(format!("the field `{}` is not static", field.definition.name)));
        };
        self.require_initialized(scope, field.owner);
        let is_constant =
            field.definition.is_final && field.owner.initialization.get() == Initialization::Done;
        match to {
            Some(to) if is_constant && !ty.is_reference() => self.add_constant(to, place.get()),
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
