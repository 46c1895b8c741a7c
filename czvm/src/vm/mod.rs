//! A machine with a program loaded, as its host drives it.

mod boxes;
mod builder;
mod catalog;
mod natives;
mod overloads;

use std::fmt;

use czvm_bytecode::{MethodRef, Primitive, STRING, Type};

use crate::{Arguments, Error, Object, Program, Value};
pub use builder::VmBuilder;
use catalog::{Callee, Catalog, Target};

/// A machine that has loaded one program. It has its own heap and static fields, shares nothing
/// with any other, and stays on the thread that built it.
pub struct Vm {
    machine: czvm_vm::Vm,
    console: czvm_stdlib::Console,
    program: Program,
    catalog: Catalog,
    /// What runs the program's statements, until it has been called.
    pending_statements: Option<MethodRef>,
}

impl fmt::Debug for Vm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Vm").finish_non_exhaustive()
    }
}

/// Stops a machine's current call from any thread. Between calls it has no effect.
#[derive(Clone, Debug)]
pub struct Interrupter(czvm_vm::Interrupter);

impl Interrupter {
    /// Ends the current call with [`Error::Interrupted`], which the script cannot catch.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }
}

impl Vm {
    /// Loads `program` with the default settings of [`VmBuilder`].
    pub fn new(program: &Program) -> Result<Vm, Error> {
        Vm::builder().build(program)
    }

    /// Starts to set up a machine with limits, natives or permissions.
    pub fn builder() -> VmBuilder {
        VmBuilder::default()
    }

    /// Runs the program's statements, or else its `main` with `arguments`.
    pub fn run(&mut self, arguments: &[&str]) -> Result<(), Error> {
        let entry = self.program.entry("the program")?;
        let arguments: Vec<String> = arguments.iter().map(|&argument| argument.into()).collect();
        self.pending_statements = None;
        let outcome = self.machine.run_main(entry, &arguments);
        self.finish(outcome)
    }

    /// Calls the function `name`, or the static method `Class.name`.
    ///
    /// If the program has not been [`run`](Vm::run), the first call of any kind runs its statements and
    /// initialises its variables, but does not call `main`.
    ///
    /// Overloads are chosen as in Java, by the classes of the arguments. Primitives are widened and
    /// boxed as the parameters need, and a boxed result is unboxed.
    pub fn call<R>(&mut self, name: &str, arguments: impl Arguments) -> Result<R, Error>
    where
        R: TryFrom<Value, Error: Into<Error>>,
    {
        let candidates = self.catalog.candidates(Target::Function, name);
        self.invoke(name, &candidates, None, arguments.into_values())?
            .try_into()
            .map_err(Into::into)
    }

    /// Makes an instance of one of the program's classes, or of one like `java.util.ArrayList`.
    pub fn construct(&mut self, class: &str, arguments: impl Arguments) -> Result<Object, Error> {
        let candidates = self.catalog.candidates(Target::Constructor, class);
        self.invoke(class, &candidates, None, arguments.into_values())?.try_into()
    }

    /// Calls a method of `object`. Where unrelated methods share the name, `Path::name` picks one.
    ///
    /// ```
    /// use czvm::{Program, Vm};
    ///
    /// let program = Program::compile("counter.cz", "
    ///     class Counter { int n; Counter(int from) { n = from; } int next() { return n++; } }
    /// ")?;
    /// let mut vm = Vm::new(&program)?;
    /// let counter = vm.construct("Counter", (7,))?;
    /// assert_eq!(vm.call_method::<i32>(&counter, "next", ())?, 7);
    /// assert_eq!(vm.call_method::<i32>(&counter, "next", ())?, 8);
    /// # Ok::<(), czvm::Error>(())
    /// ```
    pub fn call_method<R>(
        &mut self,
        object: &Object,
        name: &str,
        arguments: impl Arguments,
    ) -> Result<R, Error>
    where
        R: TryFrom<Value, Error: Into<Error>>,
    {
        let candidates =
            self.catalog.candidates(Target::Method(self.class_name(object)?.into()), name);
        self.invoke(name, &candidates, Some(object), arguments.into_values())?
            .try_into()
            .map_err(Into::into)
    }

    /// What `getClass().getName()` gives for `object`.
    pub fn class_name(&self, object: &Object) -> Result<String, Error> {
        self.machine.class_name(&object.0).map_err(Error::from_machine)
    }

    /// A way to stop this machine from another thread.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.machine.interrupter())
    }

    /// Flushes the output of a call that has ended. The call's own error matters most.
    fn finish<T>(&self, outcome: Result<T, czvm_vm::Error>) -> Result<T, Error> {
        let flushed = self.console.flush();
        let result = outcome.map_err(Error::from_machine)?;
        flushed.map(|()| result).map_err(Error::Output)
    }

    fn invoke(
        &mut self,
        name: &str,
        candidates: &[Callee],
        receiver: Option<&Object>,
        arguments: Vec<Value>,
    ) -> Result<Value, Error> {
        let types = arguments
            .iter()
            .map(|argument| self.type_of(argument))
            .collect::<Result<Vec<_>, _>>()?;
        let callee = overloads::choose(&mut self.catalog, name, candidates, &types)?;
        let outcome = self.enter(&callee, receiver, arguments.into_iter().zip(types));
        self.finish(outcome)
    }

    fn enter(
        &mut self,
        callee: &Callee,
        receiver: Option<&Object>,
        arguments: impl Iterator<Item = (Value, Option<Type>)>,
    ) -> Result<Value, czvm_vm::Error> {
        if let Some(statements) = self.pending_statements.take() {
            self.machine.run_main(&statements, &[])?;
        }
        let mut passed = Vec::from_iter(receiver.map(|object| object.0.clone().into()));
        for ((argument, ty), parameter) in arguments.zip(callee.parameters()) {
            passed.push(self.pass(argument, ty, parameter)?);
        }
        let result = match callee {
            Callee::Direct(method) => self.machine.call(method, &passed)?,
            Callee::Dispatched(method) => self.machine.call_path(method, &passed)?,
        };
        let result = boxes::unwrap(&mut self.machine, result)?;
        let text = self.machine.text_of(&result).map(|text| text.to_string());
        Ok(Value::from_machine(result, text))
    }

    fn pass(
        &mut self,
        argument: Value,
        ty: Option<Type>,
        parameter: &Type,
    ) -> Result<czvm_vm::Value, czvm_vm::Error> {
        let argument = match parameter {
            Type::Primitive(primitive) => argument.widen_to(*primitive),
            _ => argument,
        };
        let value = argument.into_machine(|text| self.machine.new_string(text))?;
        match ty {
            Some(Type::Primitive(primitive)) if parameter.is_reference() => {
                boxes::wrap(&mut self.machine, primitive, value)
            }
            _ => Ok(value),
        }
    }

    fn type_of(&self, argument: &Value) -> Result<Option<Type>, Error> {
        Ok(Some(match argument {
            Value::Void => return Err(Error::Mismatch("`()` cannot be an argument".into())),
            Value::Null => return Ok(None),
            Value::Boolean(_) => Type::Primitive(Primitive::Boolean),
            Value::Char(_) => Type::Primitive(Primitive::Char),
            Value::Int(_) => Type::Primitive(Primitive::Int),
            Value::Long(_) => Type::Primitive(Primitive::Long),
            Value::Float(_) => Type::Primitive(Primitive::Float),
            Value::Double(_) => Type::Primitive(Primitive::Double),
            Value::String(_) => Type::class(STRING),
            Value::Object(object) => {
                self.machine.type_of(&object.0).map_err(Error::from_machine)?
            }
        }))
    }
}
