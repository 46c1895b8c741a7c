//! The four call instructions: what they name exists, and their registers fit its signature.

use super::members::check_parameters;
use super::typing::Typing;
use super::{Fault, Verdict, ensure};
use crate::{Call, ClassName, MethodRef, Multimethod, OBJECT, PathRef, SuperTarget, Type};

impl Typing<'_, '_> {
    pub fn invoke_direct(&mut self, method: &MethodRef, call: &Call) -> Verdict {
        self.classes.check_method(method)?;
        let receiver = (!method.is_static).then_some(&method.class);
        self.call(call, receiver, &method.parameters, &method.result)
    }

    pub fn invoke_path(&mut self, method: &PathRef, call: &Call) -> Verdict {
        self.classes.check_original(&method.path, &method.selector)?;
        self.classes.check_types(&method.result)?;
        self.call(call, Some(&method.path), &method.selector.parameters, &method.result)
    }

    pub fn invoke_multi(&mut self, method: &Multimethod, call: &Call) -> Verdict {
        match method {
            Multimethod::Instance(method) => self.invoke_path(method, call),
            Multimethod::Static(method) => {
                ensure(method.is_static, || Fault::StaticMismatch(method.name.clone()))?;
                self.invoke_direct(method, call)
            }
        }
    }

    pub fn super_dyn(&mut self, target: &SuperTarget, call: &Call) -> Verdict {
        match target {
            SuperTarget::Required { caller, required, method } => {
                self.classes.check_subtype(caller, required)?;
                self.super_method(caller, method, call)
            }
            SuperTarget::NextLayer { caller, method } => self.super_method(caller, method, call),
            SuperTarget::Constructor { caller, parameters } => {
                check_parameters(self.classes, parameters)?;
                let receiver = caller.clone().unwrap_or_else(|| OBJECT.into());
                self.call(call, Some(&receiver), parameters, &None)
            }
        }
    }

    fn super_method(&mut self, caller: &ClassName, method: &PathRef, call: &Call) -> Verdict {
        self.invoke_path(method, call)?;
        self.reads(call.arguments[0], &Type::Class(caller.clone()))
    }

    fn call(
        &mut self,
        call: &Call,
        receiver: Option<&ClassName>,
        parameters: &[Type],
        result: &Option<Type>,
    ) -> Verdict {
        let receiver = receiver.cloned().map(Type::Class);
        let (expected, found) = (receiver.iter().len() + parameters.len(), call.arguments.len());
        ensure(expected == found, || Fault::ArgumentCount { expected, found })?;
        for (&argument, parameter) in call.arguments.iter().zip(receiver.iter().chain(parameters)) {
            self.reads(argument, parameter)?;
        }
        match (call.result, result) {
            (None, _) => Ok(()),
            (Some(register), Some(result)) => self.writes(register, result),
            (Some(_), None) => Err(Fault::ResultMismatch.into()),
        }
    }
}
