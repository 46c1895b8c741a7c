//! Assembles one function's instructions: labels, handlers and the line table.

use czvm_bytecode::{Code, Constant, Handler, Instruction, Kind, Register, Target, Type};

use crate::source::{SourceMap, Span};

/// A place in the code, perhaps not yet known. Instructions hold it as their target until the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label(u32);

impl From<Label> for Target {
    fn from(label: Label) -> Target {
        Target(label.0)
    }
}

#[derive(Clone, Copy, Default)]
struct LabelState {
    position: u32,
    is_targeted: bool,
}

/// How many jumps in a row are looked through. An empty endless loop is a chain with no end.
const JUMP_CHAIN: usize = 8;

/// Drops whatever is emitted where no path leads.
#[derive(Default)]
pub(super) struct Builder {
    /// The source of the instructions that are emitted next.
    pub span: Span,
    instructions: Vec<Instruction>,
    spans: Vec<Span>,
    labels: Vec<LabelState>,
    /// In the order of their positions.
    bound: Vec<Label>,
    handlers: Vec<Handler>,
    is_dead: bool,
}

impl Builder {
    pub fn is_reachable(&self) -> bool {
        !self.is_dead
    }

    pub fn is_empty(&self) -> bool {
        self.instructions.is_empty()
    }

    pub fn emit(&mut self, instruction: Instruction) {
        if self.is_dead {
            return;
        }
        instruction.for_each_target(|target| self.labels[target.index()].is_targeted = true);
        self.is_dead = !instruction.falls_through();
        self.instructions.push(instruction);
        self.spans.push(self.span);
    }

    pub fn jump(&mut self, label: Label) {
        self.emit(Instruction::Jump { target: label.into() });
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(LabelState::default());
        Label(self.labels.len() as u32 - 1)
    }

    pub fn bind(&mut self, label: Label) {
        if self.instructions.last() == Some(&Instruction::Jump { target: label.into() }) {
            self.retract();
        }
        let state = &mut self.labels[label.0 as usize];
        state.position = self.instructions.len() as u32;
        self.is_dead &= !state.is_targeted;
        self.bound.push(label);
    }

    /// Takes back the last instruction. The labels after it move to where it was.
    fn retract(&mut self) {
        self.instructions.pop();
        self.spans.pop();
        let end = self.instructions.len() as u32;
        for label in self.bound.iter().rev() {
            let position = &mut self.labels[label.0 as usize].position;
            if *position <= end {
                break;
            }
            *position = end;
        }
    }

    /// A label bound at the next instruction.
    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.bind(label);
        label
    }

    /// Jumps to a loop's test, and gives the label of the body, which comes first.
    pub fn enter_loop_at(&mut self, test: Label) -> Label {
        let was_dead = self.is_dead;
        self.jump(test);
        self.is_dead = was_dead;
        self.here()
    }

    /// Sends the exceptions that fit the register, from between the two labels, to `target`.
    pub fn protect(&mut self, (start, end): (Label, Label), exception: Register, target: Label) {
        if self.position(start.into()) < self.position(end.into()) {
            self.labels[target.0 as usize].is_targeted = true;
            let (start, end, target) = (start.into(), end.into(), target.into());
            self.handlers.push(Handler { start, end, exception, target });
        }
    }

    /// The registers that the code from this label on writes.
    pub fn written_since(&self, label: Label) -> impl Iterator<Item = Register> {
        let start = self.position(label.into()).index();
        self.instructions[start..].iter().filter_map(Instruction::written)
    }

    fn position(&self, label: Target) -> Target {
        Target(self.labels[label.index()].position)
    }

    /// Where a jump to the label comes to rest.
    fn destination(&self, label: Target) -> Target {
        let mut position = self.position(label);
        for _ in 0..JUMP_CHAIN {
            match self.instructions.get(position.index()) {
                Some(Instruction::Jump { target }) => position = self.position(*target),
                _ => break,
            }
        }
        position
    }

    /// The registers in `zeroed` are cleared before anything else runs.
    pub fn finish(self, registers: Vec<Type>, zeroed: &[Register], sources: &SourceMap) -> Code {
        let shifted = |position: Target| Target(position.0 + zeroed.len() as u32);
        let destinations: Vec<_> =
            (0..self.labels.len() as u32).map(|at| shifted(self.destination(Target(at)))).collect();
        let handlers = self.handlers.iter().map(|handler| Handler {
            start: shifted(self.position(handler.start)),
            end: shifted(self.position(handler.end)),
            exception: handler.exception,
            target: shifted(self.position(handler.target)),
        });
        let handlers = handlers.collect();
        let lines = line_table(&self.spans, sources);
        let lines = lines.map(|(at, line)| (if at.0 == 0 { at } else { shifted(at) }, line));
        let lines = lines.collect();
        let clear = |&to: &Register| Instruction::Const { to, value: zero(&registers[to.index()]) };
        let mut instructions: Vec<_> = zeroed.iter().map(clear).chain(self.instructions).collect();
        for instruction in &mut instructions {
            instruction.for_each_target_mut(|target| *target = destinations[target.index()]);
        }
        Code { registers, instructions, handlers, lines }
    }
}

fn line_table(spans: &[Span], sources: &SourceMap) -> impl Iterator<Item = (Target, u32)> {
    let (mut last_span, mut last_line) = (Span::default(), 0);
    spans.iter().zip(0..).filter_map(move |(&span, at)| {
        if span.is_nowhere() || std::mem::replace(&mut last_span, span) == span {
            return None;
        }
        let line = sources.line(span);
        (std::mem::replace(&mut last_line, line) != line).then_some((Target(at), line))
    })
}

fn zero(ty: &Type) -> Constant {
    match ty.kind() {
        Kind::Int => Constant::Int(0),
        Kind::Long => Constant::Long(0),
        Kind::Float => Constant::Float(0.0),
        Kind::Double => Constant::Double(0.0),
        Kind::Reference => Constant::Null,
    }
}
