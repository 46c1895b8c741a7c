//! Tells an observer of each call, from steps that the translator puts before and after it.

use std::ops::ControlFlow;

use czvm_bytecode::{Instruction, MethodRef, Type};

use super::Arguments;
use crate::cache::Row;
use crate::heap::ClassId;
use crate::interpret::{Position, Slot};
use crate::link::{CallTarget, Function, FunctionBody};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::word::Word;
use crate::{Error, Event, ObservedCall, Observer, Shown, Value};

pub struct Observation {
    observer: Observer,
    /// The frame of each call that has been shown and not yet closed.
    open_calls: Vec<usize>,
}

impl Observation {
    pub fn new(observer: Observer) -> Self {
        Observation { observer, open_calls: Vec::new() }
    }

    pub fn restart(&mut self) {
        self.open_calls.clear();
    }

    /// Closes the calls that were made from `frame` or above it, which an exception has ended.
    fn close_from(&mut self, frame: usize) -> ControlFlow<()> {
        while self.open_calls.pop_if(|open| *open >= frame).is_some() {
            (self.observer)(Event::Throw)?;
        }
        ControlFlow::Continue(())
    }
}

/// What a call runs.
#[derive(Clone, Copy)]
pub enum Callee {
    Function(Meta<Function>),
    Dispatched(Meta<Row<CallTarget>>),
}

/// The method that an adapter stands in front of, or else the function itself.
fn written_body(function: Meta<Function>) -> MethodRef {
    let FunctionBody::Adapter(code) = function.body else { return function.reference() };
    let called = code.instructions.iter().find_map(|instruction| match instruction {
        Instruction::InvokeDirect { method, .. } => Some(MethodRef::clone(method)),
        _ => None,
    });
    called.unwrap_or_else(|| function.reference())
}

impl Machine {
    pub(super) fn observe_call(
        &mut self,
        at: Position,
        callee: Callee,
        arguments: Arguments<'_>,
    ) -> Outcome<Word> {
        let class_of = |slot: Slot| ClassId::of(arguments.reference(slot.0.into()));
        let mut function = match callee {
            Callee::Function(function) => function,
            Callee::Dispatched(row) => {
                let class = arguments.object(self, 0)?.class();
                self.consult_row(row, class)?
            }
        };
        if let FunctionBody::Cases(cases) = function.body {
            function = self.miss_case(cases, class_of)?;
        }
        let code = at.function.code().expect("a call is in code");
        let instruction = &code.instructions[at.instruction.index()];
        let registers = instruction.call().map_or(&[][..], |call| &call.arguments);
        let types = registers.iter().map(|register| &code.registers[register.index()]);
        let body = written_body(function);
        let call = ObservedCall {
            caller: at.function.reference(),
            line: at.function.line(at.instruction),
            instruction,
            arguments: types
                .enumerate()
                .map(|(index, ty)| (ty.clone(), self.show(arguments.word(index), Some(ty))))
                .collect(),
            is_library_body: self.linker.class(&body.class).is_ok_and(|class| class.is_library()),
            body,
        };
        self.tell(|observation, frame| {
            observation.close_from(frame)?;
            observation.open_calls.push(frame);
            (observation.observer)(Event::Call(call))
        })
    }

    /// The one argument, if there is a type, is the call's result.
    pub(super) fn observe_return(
        &mut self,
        ty: Option<&Type>,
        arguments: Arguments<'_>,
    ) -> Outcome<Word> {
        let result = self.show(ty.map_or(Word(0), |_| arguments.word(0)), ty);
        self.tell(|observation, frame| {
            observation.close_from(frame + 1)?;
            observation.open_calls.pop();
            (observation.observer)(Event::Return(result))
        })
    }

    fn tell(
        &mut self,
        tell: impl FnOnce(&mut Observation, usize) -> ControlFlow<()>,
    ) -> Outcome<Word> {
        let frame = self.top.frame.address();
        if self.observation.as_mut().is_some_and(|observation| tell(observation, frame).is_break())
        {
            return Err(self.halt(Error::Interrupted));
        }
        Ok(Word(0))
    }

    fn show(&mut self, word: Word, ty: Option<&Type>) -> Shown {
        // SAFETY: the callers give each value with the type of its register.
        let value = unsafe { self.export(word, ty) };
        match (&value, self.text_of(&value)) {
            (_, Some(text)) => Shown::String(text.to_string()),
            (Value::Object(handle), None) => {
                let class = ClassId::of(self.handles.object(handle).ok());
                Shown::Object(self.linker.class_by_id(class).ty.clone())
            }
            _ => Shown::Plain(value),
        }
    }
}
