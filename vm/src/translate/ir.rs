//! The form between the portable one and the execution one: a list of steps over any number of
//! variables, with every reference resolved.

use std::cell::Cell;
use std::rc::Rc;

use czvm_bytecode::{Arithmetic, Comparison, Kind, Primitive, Target};
use smallvec::SmallVec;

use super::profile::{Receivers, Tally};
use super::{Resumption, Spot};
use crate::cache::{CallSite, Cases, FamilySite};
use crate::interpret::{Handler, Offset, Position, PositionId, inlined_frames};
use crate::link::{Class, Function};
use crate::meta::Meta;
use crate::runtime::Routine;
use crate::word::{Storage, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable(pub u32);

impl Variable {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

impl Label {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Variable(Variable),
    Constant(Word),
}

impl Input {
    pub fn variable(self) -> Option<Variable> {
        match self {
            Input::Variable(variable) => Some(variable),
            Input::Constant(_) => None,
        }
    }
}

pub type Inputs = SmallVec<[Input; 3]>;

/// A function from `double` to `double` that neither throws nor touches the heap.
#[derive(Clone, Copy)]
pub enum Math {
    SquareRoot,
    Absolute,
    Floor,
    Ceiling,
    Nearest,
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

/// A library function on integers that the processor has an instruction or two for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Integral {
    Minimum,
    Maximum,
    Absolute,
    BitCount,
    LeadingZeros,
    TrailingZeros,
    RotateLeft,
}

/// What a step does. Its inputs are in the portable instruction's order.
#[derive(Clone)]
pub enum Operation {
    Label(Label),
    Move,
    Convert(Kind, Primitive),
    Negate(Kind),
    Arithmetic(Arithmetic, Kind),
    Math(Math),
    /// With the kind of its first input. It is only for the native tier.
    #[cfg_attr(not(feature = "jit"), expect(dead_code, reason = "only the tier reads it"))]
    Integral(Integral, Kind),

    Jump(Label),
    Branch {
        comparison: Comparison,
        kind: Kind,
        when: bool,
        target: Label,
    },
    /// Jumps unless the input is an object of just this class.
    Guard {
        class: Meta<Class>,
        otherwise: Label,
    },
    /// The last target is the default.
    Switch {
        keys: Rc<[i32]>,
        targets: Box<[Label]>,
    },
    /// It has no input in a `void` function.
    Return,
    Throw,
    /// Takes the exception, as the first step of a handler.
    Catch,

    New(Meta<Class>),
    NewVirtual(Meta<FamilySite>),
    NewArray(Meta<Class>, Storage),
    /// `valueOf` of an `int` or a `long`, given the shared boxes. It is not for the native tier.
    Box(Kind, Meta<Class>, Meta<Cell<Word>>),
    /// It may have no result, and only check.
    Cast(Meta<Class>),
    InstanceOf(Meta<Class>),
    CheckNull,
    /// Gives the address of this class's fields in an object, for the very next step to use.
    FindBlock(Meta<Class>),
    GetField(Storage, Offset),
    /// The inputs are the object and the value.
    PutField(Storage, Offset),
    GetStatic(Meta<Cell<Word>>),
    PutStatic(Meta<Cell<Word>>),
    /// Of an array or a string.
    Length,
    GetElement(Storage),
    PutElement(Storage),
    CharAt,

    Call {
        function: Meta<Function>,
        checks_receiver: bool,
    },
    Dispatch(Meta<CallSite>),
    /// Hands the function's own arguments on to one of its cases.
    SelectCase(Meta<Cases>),
    Runtime(Routine),
    Initialize(Meta<Class>),

    /// Goes on in baseline code, with the inputs as the values that it needs.
    Resume(Meta<Resumption>),
    /// Counts down to the function's optimisation. This and the rest are not for the native tier.
    Count(Spot),
    /// Counts how often control comes this way.
    Tally(Meta<Tally>),
    /// Records the input's class.
    Survey(Meta<Receivers>),
    /// Counts as `Tally` does, and jumps once it reaches the limit: the code is worth compiling.
    Heat {
        tally: Meta<Tally>,
        limit: u32,
        when_hot: Label,
    },
}

impl Operation {
    pub fn falls_through(&self) -> bool {
        use Operation::*;
        !matches!(self, Jump(_) | Switch { .. } | Return | Throw | SelectCase(_) | Resume(_))
            && !matches!(self, Runtime(Routine::Fail(_)))
    }

    /// Whether it does nothing but give its result.
    pub fn is_pure(&self) -> bool {
        use Operation::*;
        match self {
            Arithmetic(self::Arithmetic::Divide | self::Arithmetic::Remainder, kind) => {
                matches!(kind, Kind::Float | Kind::Double)
            }
            Move | Convert(..) | Negate(_) | Arithmetic(..) | Math(_) | InstanceOf(_)
            | Integral(..) | GetStatic(_) => true,
            _ => false,
        }
    }

    pub fn may_throw(&self) -> bool {
        use Operation::*;
        !self.is_pure()
            && self.targets().is_empty()
            && !matches!(self, Label(_) | Return | Catch | PutStatic(_))
            && !matches!(self, Resume(_) | Count(_) | Tally(_) | Survey(_))
    }

    pub fn targets(&self) -> &[Label] {
        match self {
            Operation::Jump(target)
            | Operation::Branch { target, .. }
            | Operation::Heat { when_hot: target, .. }
            | Operation::Guard { otherwise: target, .. } => std::slice::from_ref(target),
            Operation::Switch { targets, .. } => targets,
            _ => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [Label] {
        match self {
            Operation::Jump(target)
            | Operation::Branch { target, .. }
            | Operation::Heat { when_hot: target, .. }
            | Operation::Guard { otherwise: target, .. } => std::slice::from_mut(target),
            Operation::Switch { targets, .. } => targets,
            _ => &mut [],
        }
    }
}

#[derive(Clone)]
pub struct Step {
    pub operation: Operation,
    /// Written after the inputs are read, unless the step throws.
    pub to: Option<Variable>,
    pub inputs: Inputs,
    pub position: PositionId,
}

impl Step {
    pub fn new(operation: Operation, position: PositionId) -> Step {
        Step { operation, to: None, inputs: Inputs::new(), position }
    }

    pub fn reads(&self) -> impl Iterator<Item = Variable> {
        self.inputs.iter().filter_map(|input| input.variable())
    }

    pub fn label(&self) -> Option<Label> {
        match self.operation {
            Operation::Label(label) => Some(label),
            _ => None,
        }
    }
}

pub struct Body {
    pub function: Meta<Function>,
    pub steps: Vec<Step>,
    /// Each variable's kind. The first are the function's portable registers, in order.
    pub kinds: Vec<Kind>,
    pub label_count: u32,
    pub positions: Vec<Position>,
    pub handlers: Vec<Handler<Label>>,
    /// Where a running activation comes in, with just its portable registers. It is then the first
    /// step, and the body has no other entry.
    pub loop_entry: Option<Label>,
    /// For each label, how often it is expected to be passed in one call, if that is known.
    pub weights: Vec<f32>,
    /// For the native tier: the results of `GetStatic` that are the same object every time.
    pub settled: Vec<Variable>,
}

impl Body {
    pub fn new(function: Meta<Function>) -> Body {
        Body {
            function,
            steps: Vec::new(),
            kinds: Vec::new(),
            label_count: 0,
            positions: vec![Position { function, instruction: Target(0), caller: None }],
            handlers: Vec::new(),
            loop_entry: None,
            weights: Vec::new(),
            settled: Vec::new(),
        }
    }

    /// The labels that control may reach with no jump.
    pub fn entries(&self) -> impl Iterator<Item = Label> {
        self.handlers.iter().map(|handler| handler.target).chain(self.loop_entry)
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.kinds.len() as u32).map(Variable)
    }

    pub fn registers(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.function.code().map_or(0, |code| code.registers.len() as u32)).map(Variable)
    }

    pub fn parameters(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.function.parameters.len() as u32).map(Variable)
    }

    pub fn new_variable(&mut self, kind: Kind) -> Variable {
        self.kinds.push(kind);
        Variable(self.kinds.len() as u32 - 1)
    }

    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    /// For each label, the index of its step; any index for a label that has been removed.
    pub fn label_indices(&self) -> Vec<usize> {
        let mut indices = vec![0; self.label_count as usize];
        for (index, step) in self.steps.iter().enumerate() {
            if let Some(label) = step.label() {
                indices[label.index()] = index;
            }
        }
        indices
    }

    /// The function's own instruction that a step came from, which decides its handlers.
    pub fn outermost_instruction(&self, step: &Step) -> Target {
        inlined_frames(&self.positions, step.position).last().map_or(Target(0), |at| at.instruction)
    }
}
