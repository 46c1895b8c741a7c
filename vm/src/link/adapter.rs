//! Functions that the linker makes where a call and the body that it finds do not quite meet. They
//! are written in portable instructions, so they are translated and inlined like any other.

use std::sync::Arc;

use czvm_bytecode::{Call, Code, Instruction, LAYER_INITIALIZER, Register, Type};
use czvm_dispatch::{Hierarchy, select_case};
use hashbrown::HashMap;

use super::resolve::{any_reference, explain};
use super::{Case, Class, Function, FunctionBody, LinkError, Linked, Linker, Signature};
use crate::cache::Cases;
use crate::meta::Meta;

/// Equal requests share a function, so a site that only ever finds one body has one target.
#[derive(PartialEq, Eq, Hash)]
enum Request {
    Casts { body: Meta<Function>, parameters: Vec<Type>, result: Option<Type> },
    Construction { constructor: Meta<Function>, initializers: Vec<Meta<Function>> },
    Cases { bodies: Vec<Meta<Function>>, offered: Vec<Option<Type>>, result: Option<Type> },
}

#[derive(Default)]
pub struct Adapters(HashMap<Request, Meta<Function>>);

fn new_register(code: &mut Code, ty: &Type) -> Register {
    code.registers.push(ty.clone());
    Register(code.registers.len() as u16 - 1)
}

fn cast(code: &mut Code, from: Register, ty: &Type) -> Register {
    if code.registers[from.index()] == *ty {
        return from;
    }
    let to = new_register(code, ty);
    code.instructions.push(Instruction::Cast { to, from });
    to
}

fn invoke(code: &mut Code, body: Meta<Function>, arguments: Box<[Register]>) -> Option<Register> {
    let result = body.result.as_ref().map(|ty| new_register(code, ty));
    let method = Arc::new(body.reference());
    code.instructions.push(Instruction::InvokeDirect { method, call: Call { result, arguments } });
    result
}

impl Linker {
    /// `body`, or a function that casts its arguments and its result. `offered` has the type of each
    /// argument that is not already known to fit.
    pub(super) fn adapt(
        &mut self,
        body: Meta<Function>,
        offered: Vec<Option<Type>>,
        expected: &Option<Type>,
    ) -> Linked<Meta<Function>> {
        let kind = |ty: &Option<Type>| ty.as_ref().map(Type::kind);
        let agrees = |(offered, wanted): (&Option<Type>, &Type)| {
            kind(offered).is_none_or(|kind| kind == wanted.kind())
        };
        if offered.len() != body.parameters.len()
            || !offered.iter().zip(&body.parameters).all(agrees)
            || kind(expected) != kind(&body.result)
        {
            return Err(LinkError(format!("`{}` does not fit the call that reaches it", *body)));
        }
        let mut parameters = body.parameters.clone();
        for (offered, parameter) in offered.into_iter().zip(&mut parameters) {
            if let Some(offered) = offered
                && !self.is_assignable(&offered, parameter)?
            {
                *parameter = offered;
            }
        }
        let result = match (&body.result, expected) {
            (Some(given), Some(wanted)) if !self.is_assignable(given, wanted)? => expected.clone(),
            _ => body.result.clone(),
        };
        if parameters == body.parameters && result == body.result {
            return Ok(body);
        }
        let mut code = Code { registers: parameters.clone(), ..Code::default() };
        let arguments = (0..)
            .zip(&body.parameters)
            .map(|(index, ty)| cast(&mut code, Register(index), ty))
            .collect();
        let value = invoke(&mut code, body, arguments).zip(result.as_ref());
        let value = value.map(|(given, ty)| cast(&mut code, given, ty));
        code.instructions.push(Instruction::Return { value });
        let signature = self.signature_for(body, parameters.clone(), result.clone());
        Ok(self.share(Request::Casts { body, parameters, result }, signature, |linker| {
            FunctionBody::Adapter(linker.arena.keep(code))
        }))
    }

    pub(super) fn layer_initializers(&self, layers: &[Meta<Class>]) -> Vec<Meta<Function>> {
        let name = LAYER_INITIALIZER.into();
        let is_empty =
            |code: Meta<Code>| matches!(code.instructions[..], [Instruction::Return { .. }]);
        let initializers = layers.iter().filter_map(|&layer| self.own_method(layer, &name, &[]));
        initializers.filter(|initializer| !initializer.code().is_some_and(is_empty)).collect()
    }

    /// A constructor, followed by the initialisers of the layers that inherit it.
    pub(super) fn construct_through(
        &mut self,
        constructor: Meta<Function>,
        initializers: Vec<Meta<Function>>,
    ) -> Meta<Function> {
        if initializers.is_empty() {
            return constructor;
        }
        let mut code = Code { registers: constructor.parameters.clone(), ..Code::default() };
        invoke(
            &mut code,
            constructor,
            (0..constructor.parameters.len() as u16).map(Register).collect(),
        );
        for &initializer in &initializers {
            invoke(&mut code, initializer, [Register(0)].into());
        }
        code.instructions.push(Instruction::Return { value: None });
        let signature = self.signature_for(constructor, constructor.parameters.clone(), None);
        self.share(Request::Construction { constructor, initializers }, signature, |linker| {
            FunctionBody::Adapter(linker.arena.keep(code))
        })
    }

    /// A function that picks among `cases`, of which the first is the unspecialised one.
    pub(super) fn case_selector(
        &mut self,
        cases: Vec<Case>,
        offered: Vec<Option<Type>>,
        result: &Option<Type>,
    ) -> Meta<Function> {
        let parameters =
            offered.iter().map(|ty| ty.clone().unwrap_or_else(any_reference)).collect();
        let signature = self.signature_for(cases[0].body, parameters, result.clone());
        let bodies = cases.iter().map(|case| case.body).collect();
        let request = Request::Cases { bodies, offered: offered.clone(), result: result.clone() };
        self.share(request, signature, |linker| {
            FunctionBody::Cases(linker.arena.keep(Cases::new(cases, offered, result.clone())))
        })
    }

    /// The function for the case that arguments of these classes select. `arguments` has an entry
    /// for a receiver too, and `None` for null and wherever the class cannot matter.
    pub fn resolve_case(
        &mut self,
        cases: &Cases,
        arguments: &[Option<Meta<Class>>],
    ) -> Linked<Meta<Function>> {
        let general = cases.all[0].body;
        let body = select_case(self, &cases.all, &arguments[cases.first_argument()..])
            .map_err(|failure| explain(failure, general.source_name(), &general.class.name))?
            .body;
        let most_precise = |(class, offered): (&Option<Meta<Class>>, &Option<Type>)| {
            class.map(|class| class.ty.clone()).or_else(|| offered.clone())
        };
        self.adapt(
            body,
            arguments.iter().zip(&cases.offered).map(most_precise).collect(),
            &cases.result,
        )
    }

    /// These functions belong to `Object`, whose initialisation is no one's concern.
    fn signature_for(
        &self,
        body: Meta<Function>,
        parameters: Vec<Type>,
        result: Option<Type>,
    ) -> Signature {
        Signature {
            class: self.root(),
            name: body.name.clone(),
            parameters,
            result,
            is_static: body.is_static,
        }
    }

    fn share(
        &mut self,
        request: Request,
        signature: Signature,
        make_body: impl FnOnce(&mut Linker) -> FunctionBody,
    ) -> Meta<Function> {
        if let Some(&function) = self.adapters.0.get(&request) {
            return function;
        }
        let body = make_body(self);
        let function = self.new_function(signature, body);
        self.adapters.0.insert(request, function);
        function
    }
}
