//! The machine, as its host drives it.

use czvm_bytecode::{
    CONSTRUCTOR, FieldRef, MethodRef, Module, PathRef, STRING, Scope, Selector, THROWABLE, Type,
};

use super::interrupt::Alarm;
use crate::heap::{Header, Object};
use crate::interpret::Place;
use crate::link::{FieldPlace, Function, LinkError};
use crate::machine::{Machine, Outcome, Unwind};
use crate::meta::Meta;
use crate::runtime::Observation;
use crate::word::Word;
use crate::{
    Error, Exception, Handle, Interrupter, Natives, Observer, Options, Stats, Text, Value,
};

/// Gives the library module that holds the class with this binary name. Each is asked for on first
/// use, and is trusted to have been verified.
pub type Library = Box<dyn Fn(&str) -> Option<Module>>;

/// One machine: its classes, its heap and its stack. It stays on the thread that made it.
pub struct Vm(Box<Machine>);

impl Vm {
    /// Fails if the library lacks a core class, or the system refuses the memory.
    pub fn new(options: Options, library: Library, natives: Natives) -> Result<Self, Error> {
        Ok(Vm(Machine::new(options, library, natives)?))
    }

    pub fn natives(&mut self) -> &mut Natives {
        self.reset().discard_code();
        &mut self.0.natives
    }

    /// Shows the observer each call that a program's code makes from now on, which is slow.
    pub fn set_observer(&mut self, observer: Observer) {
        self.reset().discard_code();
        self.0.observation = Some(Observation::new(observer));
    }

    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.0.signal.clone())
    }

    pub fn stats(&self) -> Stats {
        let mut stats =
            Stats { classes_linked: self.0.linker.class_count() as u64, ..self.0.stats.clone() };
        self.0.heap.report(&mut stats);
        self.0.caches.count_sites(&mut stats);
        stats
    }

    /// Verifies and links modules, which may refer to each other and to earlier ones. A class name
    /// may be used once. After an error, none of them has been added.
    pub fn load(&mut self, modules: Vec<Module>) -> Result<(), Error> {
        Ok(self.reset().load(modules)?)
    }

    /// Calls a program's entry point with its command line.
    pub fn run_main(&mut self, entry: &MethodRef, arguments: &[String]) -> Result<(), Error> {
        self.enter(|machine| {
            let arguments = machine.new_strings(arguments)?;
            let arguments = [machine.handles.hold(arguments).into()];
            machine.call_method(entry, &arguments).map(drop)
        })
    }

    /// Calls a method with no dispatch on the receiver, which comes first. A static method's cases
    /// apply. A constructor takes no receiver, and gives the new object.
    pub fn call(&mut self, method: &MethodRef, arguments: &[Value]) -> Result<Value, Error> {
        self.enter(|machine| machine.call_method(method, arguments))
    }

    /// Calls a method as `INVOKE_PATH` does. The receiver comes first.
    pub fn call_path(&mut self, method: &PathRef, arguments: &[Value]) -> Result<Value, Error> {
        self.enter(|machine| machine.call_path(method, arguments))
    }

    pub fn get_static(&mut self, field: &FieldRef) -> Result<Value, Error> {
        self.enter(|machine| {
            let found = machine.linker.field(field).and_then(|found| match found.place {
                FieldPlace::Static(place) => Ok((found.owner, place)),
                FieldPlace::Instance(_) => {
                    Err(LinkError(format!("the field `{field}` is not static")))
                }
            });
            let (owner, place) = machine.linked(found)?;
            machine.initialize(owner)?;
            // SAFETY: the field was found by its type.
            Ok(unsafe { machine.export(place.get(), Some(&field.ty)) })
        })
    }

    pub fn new_string(&mut self, text: &str) -> Result<Value, Error> {
        let machine = self.reset();
        let string = machine.new_string(text).map_err(|Unwind| machine.take_error())?;
        Ok(machine.handles.hold(string).into())
    }

    /// The text of `value`, if it is a string.
    pub fn text_of(&self, value: &Value) -> Option<Text<'_>> {
        self.0.text_of(value)
    }

    /// The binary name of the object's class.
    pub fn class_name(&self, object: &Handle) -> Result<String, Error> {
        Ok(self.0.linker.class_by_id(self.0.handles.object(object)?.class()).name.to_string())
    }

    pub fn type_of(&self, object: &Handle) -> Result<Type, Error> {
        Ok(self.0.linker.class_by_id(self.0.handles.object(object)?.class()).ty.clone())
    }

    /// Clears what an earlier call left, even one that a native's panic cut short.
    fn reset(&mut self) -> &mut Machine {
        let machine = &mut *self.0;
        (machine.top, machine.nesting, machine.exception, machine.stop) =
            (Place::NOWHERE, 0, None, None);
        machine.observation.iter_mut().for_each(Observation::restart);
        machine.signal.resume(machine.stack.limit());
        machine
    }

    /// Runs code under the time limit.
    fn enter<T>(&mut self, run: impl FnOnce(&mut Machine) -> Outcome<T>) -> Result<T, Error> {
        let machine = self.reset();
        let _alarm = machine.options.timeout.map(|timeout| Alarm::set(&machine.signal, timeout));
        run(machine).map_err(|Unwind| machine.take_error())
    }
}

impl Machine {
    fn checked<T>(&mut self, result: Result<T, Error>) -> Outcome<T> {
        result.map_err(|error| self.halt(error))
    }

    fn call_method(&mut self, method: &MethodRef, arguments: &[Value]) -> Outcome<Value> {
        let function = self.linker.method(method);
        let function = self.linked(function)?;
        if method.name == CONSTRUCTOR && !method.is_static {
            return self.construct(function, arguments);
        }
        if function.is_static {
            self.initialize(function.class)?;
        } else {
            self.receiver(arguments)?;
        }
        let function = self.linker.resolve_static(function);
        self.call_with(function, &function.parameters, arguments)
    }

    fn construct(&mut self, constructor: Meta<Function>, arguments: &[Value]) -> Outcome<Value> {
        let class = constructor.class;
        if class.instance_size() == 0 {
            return Err(self.halt(Error::Link(format!("`{}` cannot be instantiated", class.name))));
        }
        self.initialize(class)?;
        // SAFETY: this is the size of the class's instances.
        let object = unsafe { self.allocate_slowly(Header::new(class.id), class.instance_size())? };
        let object = Value::from(self.handles.hold(object));
        let arguments = [std::slice::from_ref(&object), arguments].concat();
        self.call_with(constructor, &constructor.parameters, &arguments).map(|_| object)
    }

    fn call_path(&mut self, method: &PathRef, arguments: &[Value]) -> Outcome<Value> {
        let class = self.receiver(arguments)?.class();
        let path = Type::Class(method.path.clone());
        let fits = self.import(&arguments[0], Some(&path));
        self.checked(fits)?;
        let target = self.linker.path_target(method);
        let target = self.linked(target)?;
        let row = self.caches.calls.row(target, &mut self.linker.arena);
        let function = self.consult_row(row, class)?;
        self.call_with(function, &[&[path], &method.selector.parameters[..]].concat(), arguments)
    }

    fn receiver(&mut self, arguments: &[Value]) -> Outcome<Object> {
        let receiver = match arguments.first() {
            Some(Value::Object(handle)) => self.handles.object(handle),
            _ => Err(Error::Mismatch("the receiver must be an object".to_owned())),
        };
        self.checked(receiver)
    }

    /// `function` takes whatever fits `parameters`, given that any receiver has been checked.
    fn call_with(
        &mut self,
        function: Meta<Function>,
        parameters: &[Type],
        arguments: &[Value],
    ) -> Outcome<Value> {
        let words: Result<Vec<Word>, Error> = if arguments.len() == parameters.len() {
            arguments
                .iter()
                .zip(parameters)
                .map(|(value, ty)| self.import(value, Some(ty)))
                .collect()
        } else {
            let (name, expected) = (function.source_name(), parameters.len());
            Err(Error::Mismatch(format!(
                "`{name}` takes {expected} arguments, not {}",
                arguments.len()
            )))
        };
        let words = self.checked(words)?;
        // SAFETY: the arguments have been checked, and the result has the function's type.
        unsafe {
            let result = self.call(function, &words)?;
            Ok(self.export(result, function.result.as_ref()))
        }
    }

    /// Why the call has ended. An exception is asked to describe itself, which runs its code.
    fn take_error(&mut self) -> Error {
        let Some(exception) = self.exception.take() else {
            return self.stop.take().expect("whatever unwinds leaves an exception or a reason");
        };
        let class = self.linker.class_by_id(exception.class()).name.to_string();
        let object = self.handles.hold(exception);
        let receiver = [Value::from(object.clone())];
        let (result, parameters) = (Some(Type::class(STRING)), Vec::new());
        let selector =
            Selector { scope: Scope::Public, name: "getMessage".into(), parameters: Vec::new() };
        let get_message = PathRef { path: THROWABLE.into(), selector, result: result.clone() };
        let get_trace = MethodRef {
            class: THROWABLE.into(),
            name: "stackTraceText".into(),
            parameters,
            result,
            is_static: false,
        };
        let message = self.ask(|machine| machine.call_path(&get_message, &receiver));
        let trace = self.ask(|machine| machine.call_method(&get_trace, &receiver));
        if let Some(stop @ (Error::Timeout | Error::Interrupted | Error::Exit(_))) =
            self.stop.take()
        {
            return stop;
        }
        let trace = trace.unwrap_or_else(|| match &message {
            Some(message) => format!("{class}: {message}\n"),
            None => format!("{class}\n"),
        });
        Error::Uncaught(Box::new(Exception { class, message, trace, object }))
    }

    /// The string that a call gives, if it gives one.
    fn ask(&mut self, call: impl FnOnce(&mut Machine) -> Outcome<Value>) -> Option<String> {
        let answer = call(self);
        self.exception = None;
        self.text_of(&answer.ok()?).map(|text| text.to_string())
    }
}
