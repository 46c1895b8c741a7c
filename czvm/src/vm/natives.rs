//! Binds a script's `native` methods to the host's closures.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use czvm_bytecode::{MethodRef, Type};
use czvm_vm::{Abort, Context, Native};

use super::catalog::is_named;
use crate::Value;

pub type NativeResult = Result<Value, Box<dyn std::error::Error>>;

type Closure = Rc<RefCell<dyn FnMut(&[Value]) -> NativeResult>>;

#[derive(Default)]
pub struct HostNatives {
    closures: Vec<(String, Closure)>,
}

impl HostNatives {
    pub fn add(&mut self, name: &str, closure: impl FnMut(&[Value]) -> NativeResult + 'static) {
        self.closures.push((name.into(), Rc::new(RefCell::new(closure))));
    }

    /// The closure for `method`: the last that was added under its name or `Class.name`.
    pub fn find(&self, method: &MethodRef) -> Option<Native> {
        let (_, closure) = self.closures.iter().rfind(|(name, _)| match name.rsplit_once('.') {
            Some((class, name)) => method.name == name && is_named(&method.class, class),
            None => method.name == **name,
        })?;
        let (closure, method) = (closure.clone(), method.clone());
        Some(Rc::new(move |context| call(&closure, &method, context)))
    }
}

fn call(
    closure: &Closure,
    method: &MethodRef,
    context: &mut Context<'_>,
) -> Result<czvm_vm::Value, Abort> {
    let arguments = context.arguments().into_iter().map(|argument| {
        let text = context.text_of(&argument).map(|text| text.to_string());
        Value::from_machine(argument, text)
    });
    let arguments: Vec<Value> = arguments.collect();
    // A panic must not unwind through the machine's frames.
    let outcome = catch_unwind(AssertUnwindSafe(|| closure.borrow_mut()(&arguments)));
    let result = outcome
        .map_err(|_| {
            Abort::throw("java.lang.Error", format!("the native `{}` panicked", method.name))
        })?
        .map_err(|error| Abort::throw("java.lang.RuntimeException", error.to_string()))?;
    let result = match method.result {
        None => Value::Void,
        Some(Type::Primitive(primitive)) => result.widen_to(primitive),
        Some(_) => result,
    };
    result.into_machine(|text| context.new_string(text))
}
