//! The paper's client-side checks, which are the same in every system: a method fits its function's
//! arrow, and each call's arguments fit the arrow of what it calls.

use super::ast::{self, Identifier, ObjectKind};
use super::declare::duplicate;
use super::world::{Arrow, Method, MethodId, ModuleId, ObjectId, World};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::source::Span;

type Checked<T> = Result<T, Box<Diagnostic>>;

/// An expression whose names are resolved.
pub enum Expression {
    Object(ObjectId),
    Formal(usize),
    Call { function: Box<Expression>, arguments: Vec<Expression>, span: Span },
}

pub struct Bodies {
    /// In the order of the world's methods.
    pub methods: Vec<Expression>,
    pub main: Expression,
    pub main_span: Span,
}

pub fn declare_methods<'a>(
    world: &mut World<'a>,
    program: &'a ast::Program<'a>,
    diagnostics: &Diagnostics,
) {
    for (module, syntax) in world.module_ids().zip(&program.modules) {
        for method in &syntax.methods {
            match check_header(world, method, module) {
                Ok(method) => {
                    world.objects[method.function.0].methods.push(MethodId(world.methods.len()));
                    world.methods.push(method);
                }
                Err(error) => diagnostics.report(*error),
            }
        }
    }
}

fn check_header<'a>(
    world: &World<'a>,
    syntax: &'a ast::Method<'a>,
    module: ModuleId,
) -> Checked<Method<'a>> {
    let function = world.find_object(syntax.function, module)?;
    let arrow = arrow_taking(world, function, syntax.formals.len(), syntax.header)?;
    let mut specializers = arrow.parameters.clone();
    for (position, formal) in syntax.formals.iter().enumerate() {
        let earlier = syntax.formals[..position].iter().find(|f| f.name.text == formal.name.text);
        if let Some(earlier) = earlier {
            return Err(duplicate(formal.name, earlier.name).into());
        }
        if let Some(name) = formal.specializer {
            specializers[position] = specializer(world, name, arrow.parameters[position], module)?;
        }
    }
    Ok(Method { syntax, module, function, specializers })
}

fn specializer(
    world: &World<'_>,
    name: Identifier<'_>,
    declared: ObjectId,
    module: ModuleId,
) -> Checked<ObjectId> {
    let object = world.find_object(name, module)?;
    let problem = if world[object].kind == ObjectKind::Interface {
        "it is an interface object".to_owned()
    } else if !world.descends(object, declared) {
        format!("it does not descend from `{}`", world.show(declared))
    } else {
        return Ok(object);
    };
    let message = format!("`{}` cannot be a specialiser here: {problem}", name.text);
    Err(Diagnostic::new(Code::BadSpecializer, name.span, message).into())
}

fn arrow_taking<'w>(
    world: &'w World<'_>,
    function: ObjectId,
    count: usize,
    span: Span,
) -> Checked<&'w Arrow> {
    let problem = match world.arrow(function) {
        Some(arrow) if arrow.parameters.len() == count => return Ok(arrow),
        Some(Arrow { parameters, .. }) => {
            let noun = if parameters.len() == 1 { "argument" } else { "arguments" };
            format!("takes {} {noun}, not {count}", parameters.len())
        }
        None => "is not a function: it descends from no arrow".to_owned(),
    };
    let message = format!("`{}` {problem}", world.show(function));
    Err(Diagnostic::new(Code::TypeMismatch, span, message).into())
}

/// Reports the first error in each body, and gives the bodies if there is none.
pub fn check_bodies(
    world: &World<'_>,
    program: &ast::Program<'_>,
    diagnostics: &Diagnostics,
) -> Option<Bodies> {
    let reported = |body: Checked<_>| body.map_err(|error| diagnostics.report(*error)).ok();
    let methods: Vec<_> = (world.methods.iter())
        .map(|method| {
            let scope = Scope { world, module: method.module, method: Some(method) };
            reported(scope.expect(&method.syntax.body, world.arrow(method.function)?.result))
        })
        .collect();
    let main = reported(world.find_module(program.import).and_then(|module| {
        Scope { world, module, method: None }.infer(&program.main).map(|(main, _)| main)
    }))?;
    let methods = methods.into_iter().collect::<Option<_>>()?;
    Some(Bodies { methods, main, main_span: program.main.span() })
}

struct Scope<'w, 'a> {
    world: &'w World<'a>,
    module: ModuleId,
    method: Option<&'w Method<'a>>,
}

impl Scope<'_, '_> {
    /// Also gives the object that the expression's value is known to descend from.
    fn infer(&self, syntax: &ast::Expression<'_>) -> Checked<(Expression, ObjectId)> {
        match *syntax {
            ast::Expression::Name(name) => self.name(name),
            ast::Expression::Call { ref function, ref arguments, span } => {
                let (function, known) = self.infer(function)?;
                let arrow = arrow_taking(self.world, known, arguments.len(), span)?;
                let arguments = (arguments.iter().zip(&arrow.parameters))
                    .map(|(argument, &parameter)| self.expect(argument, parameter))
                    .collect::<Checked<_>>()?;
                Ok((
                    Expression::Call { function: Box::new(function), arguments, span },
                    arrow.result,
                ))
            }
        }
    }

    fn name(&self, name: Identifier<'_>) -> Checked<(Expression, ObjectId)> {
        if let Some(Method { syntax, specializers, .. }) = self.method
            && let Some(position) = syntax.formals.iter().position(|f| f.name.text == name.text)
        {
            return Ok((Expression::Formal(position), specializers[position]));
        }
        let object = self.world.find_object(name, self.module)?;
        if self.world[object].kind != ObjectKind::Concrete {
            let message = format!("`{}` is not concrete, so it is not a value", name.text);
            let error = Diagnostic::new(Code::AbstractInstantiation, name.span, message);
            return Err(error.help("use a concrete object that descends from it").into());
        }
        Ok((Expression::Object(object), object))
    }

    fn expect(&self, syntax: &ast::Expression<'_>, expected: ObjectId) -> Checked<Expression> {
        let world = self.world;
        let (expression, found) = self.infer(syntax)?;
        if world.descends(found, expected) {
            return Ok(expression);
        }
        let message =
            format!("`{}` does not descend from `{}`", world.show(found), world.show(expected));
        let error = Diagnostic::new(Code::TypeMismatch, syntax.span(), message);
        Err(Box::new(match world[found].arrow.filter(|&arrow| arrow != found) {
            Some(arrow) => error.label(format!("its arrow is `{}`", world.show(arrow))),
            None => error,
        }))
    }
}
