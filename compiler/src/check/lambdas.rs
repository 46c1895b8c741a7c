//! Lambdas, and the function types that they and method references are checked against.

use std::mem::{replace, take};
use std::rc::Rc;

use super::Checker;
use super::arguments::{Argument, Open};
use super::jumps::Returns;
use super::method_references::Reference;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, LambdaBody};
use crate::typed::*;
use crate::{compose, flow};

/// A lambda or a method reference that has not met its target type yet.
pub(super) struct Function {
    pub kind: FunctionKind,
    /// The receiver of a bound method reference.
    pub bound: Option<(LocalId, Expr)>,
    pub scope: Scope,
    pub span: Span,
}

pub(super) enum FunctionKind {
    Lambda { syntax: Rc<ast::Lambda>, written_types: Vec<Type> },
    Reference(Box<Reference>),
    Error,
}

impl Function {
    pub fn has_error(&self) -> bool {
        matches!(self.kind, FunctionKind::Error)
    }

    pub fn description(&self) -> &'static str {
        if matches!(self.kind, FunctionKind::Lambda { .. }) { "lambda" } else { "method reference" }
    }
}

struct FunctionType {
    interfaces: Vec<ClassId>,
    parameters: Vec<Type>,
    result: Type,
    /// With wildcards in the target, a lambda may declare wider parameter types.
    has_wildcards: bool,
    /// A lambda cannot declare type parameters, so only a method reference can be generic.
    is_generic: bool,
}

impl Checker<'_> {
    pub(super) fn prepare_lambda(&self, syntax: &Rc<ast::Lambda>) -> Function {
        let written = syntax.parameters.iter().filter_map(|parameter| parameter.ty.as_ref());
        let kind = FunctionKind::Lambda {
            syntax: syntax.clone(),
            written_types: written.map(|ty| self.resolve_type(ty)).collect(),
        };
        Function { kind, bound: None, scope: self.scope.clone(), span: syntax.span }
    }

    fn function_type(&self, target: &Type) -> Option<FunctionType> {
        let world = self.world;
        let target = world.resolved(target);
        let mut bounds = matches!(target, Type::Class(_) | Type::Intersection(_))
            .then(|| world.class_bounds(&target))?;
        bounds.retain(|bound| !world.is_known(bound.class, Known::Object));
        if !bounds
            .iter()
            .all(|bound| world.is_interface(bound.class) && !world.class(bound.class).is_sealed)
        {
            return None;
        }
        let (index, method) = bounds.iter().enumerate().find_map(|(index, bound)| {
            Some((index, compose::functional_method(world, bound.class)?))
        })?;
        bounds.swap(0, index);
        let ground = |(argument, &parameter): (&Type, &TypeVariableId)| match argument {
            Type::Wildcard(Wildcard::Extends(bound) | Wildcard::Super(bound)) => Type::clone(bound),
            Type::Wildcard(Wildcard::Unbounded) => world.erasure(&Type::Variable(parameter)),
            other => other.clone(),
        };
        let interface = &bounds[0];
        let grounded = ClassType::new(
            interface.class,
            interface
                .arguments
                .iter()
                .zip(&world.class(interface.class).type_parameters)
                .map(ground),
        );
        let declared = world.method(method);
        let view = world.view_through(&world.unnamed_path(grounded.into()), declared.holder());
        let see = |ty: &Type| {
            if declared.type_parameters.is_empty() {
                view.apply(world, ty)
            } else {
                world.erasure(&view.apply(world, ty))
            }
        };
        Some(FunctionType {
            interfaces: bounds.iter().map(|bound| bound.class).collect(),
            parameters: declared.parameters.iter().map(|parameter| see(&parameter.ty)).collect(),
            result: see(&declared.result),
            is_generic: !declared.type_parameters.is_empty(),
            has_wildcards: interface
                .arguments
                .iter()
                .any(|argument| matches!(argument, Type::Wildcard(_))),
        })
    }

    /// What can be told without checking the body: the number of parameters, and their written types.
    pub(super) fn could_implement(&mut self, function: &Function, target: &Type) -> bool {
        if function.has_error() || matches!(target.shallow(), Type::Hole(_) | Type::Error) {
            return true;
        }
        let Some(ty) = self.function_type(target) else { return false };
        match &function.kind {
            FunctionKind::Lambda { syntax, written_types } => {
                syntax.parameters.len() == ty.parameters.len()
                    && !ty.is_generic
                    && ty.parameters.iter().zip(written_types).all(|(given, written)| {
                        if ty.has_wildcards {
                            self.inference.subtype(given, written)
                        } else {
                            self.inference.same(given, written)
                        }
                    })
            }
            FunctionKind::Reference(reference) => {
                self.takes_so_many(reference, ty.parameters.len())
            }
            FunctionKind::Error => true,
        }
    }

    pub(super) fn knows_parameters(&self, target: &Type) -> bool {
        self.function_type(target).is_some_and(|ty| {
            ty.parameters.iter().all(|parameter| parameter.open_holes().is_empty())
        })
    }

    pub(super) fn function_mismatch(&self, function: &Function, target: &Type) -> Diagnostic {
        let world = self.world;
        let (what, shown) = (function.description(), world.show(target));
        let message = match self.function_type(target) {
            Some(ty) if ty.is_generic && matches!(function.kind, FunctionKind::Lambda { .. }) => {
                format!("a lambda cannot be a `{shown}`, whose method is generic")
            }
            Some(ty) => format!(
                "this {what} does not take `({})`, as `{shown}` needs",
                world.show_all(ty.parameters.iter(), ", ")
            ),
            None => format!(
                "a {what} cannot be a `{shown}`, which is not an interface with one abstract method"
            ),
        };
        Diagnostic::new(Code::TypeMismatch, function.span, message)
    }

    /// Checks a function against its target. What its results leave to infer is added to `open`.
    pub(super) fn function(&mut self, function: Function, target: &Type, open: &mut Open) -> Expr {
        match self.check_function(&function, target, open) {
            Some(lambda) => Expr::new(
                ExprKind::Lambda(Box::new(Lambda { bound: function.bound, ..lambda })),
                target.clone(),
                function.span,
            ),
            None => Expr::error(function.span),
        }
    }

    /// How poorly a function suits a target, if it does at all. Dropping its result is worse than
    /// converting it.
    pub(super) fn cost_of_function(&mut self, function: &Function, target: &Type) -> Option<u32> {
        let errors = self.world.diagnostics.count();
        let lambda = self.check_function(function, target, &mut Open::default());
        let is_clean = errors == self.world.diagnostics.count();
        self.world.diagnostics.truncate(errors);
        let lambda = lambda.filter(|_| is_clean)?;
        match lambda.body.last().map(|last| &last.kind) {
            _ if lambda.result == Type::Void => Some(20),
            Some(StmtKind::Return(Some(Expr { kind: ExprKind::Convert(operand), ty, .. }))) => {
                Some(
                    operand
                        .ty
                        .as_primitive()
                        .and(ty.as_primitive())
                        .map_or(10, |widened| widened as u32),
                )
            }
            _ => (!lambda.body.iter().all(flow::can_complete)).then_some(0),
        }
    }

    fn check_function(
        &mut self,
        function: &Function,
        target: &Type,
        open: &mut Open,
    ) -> Option<Lambda> {
        let world = self.world;
        if let Type::Hole(hole) = target.shallow() {
            self.inference.solve(&[hole]);
        }
        if function.has_error() || target.mentions(&mut Type::is_error) {
            return None;
        }
        let Some(ty) =
            self.function_type(target).filter(|_| self.could_implement(function, target))
        else {
            world.report(self.function_mismatch(function, target));
            return None;
        };
        if let FunctionKind::Reference(reference) = &function.kind {
            self.learn_from_reference(reference, &ty.parameters);
        }
        self.inference.solve(&ty.parameters.iter().flat_map(Type::open_holes).collect::<Vec<_>>());
        let types: Vec<Type> =
            ty.parameters.iter().map(|parameter| world.resolved(parameter)).collect();
        let outer_scope = replace(&mut self.scope, function.scope.clone());
        let (parameters, view) = self.function_parameters(function, types);
        let result = view.apply(world, &ty.result);
        let returns = if result.open_holes().is_empty() {
            Returns::To(result.clone())
        } else {
            Returns::Inferred { ty: result.clone(), open: Open::default(), function: function.span }
        };
        let outer = (outer_scope, replace(&mut self.returns, returns), take(&mut self.jumps));
        let body = match &function.kind {
            FunctionKind::Lambda { syntax, .. } => Some(self.lambda_body(syntax, &result)),
            FunctionKind::Reference(reference) => {
                let call = self.referenced_call(reference, &parameters, function.span);
                Some(vec![self.body_of(call, &result)])
            }
            FunctionKind::Error => None,
        };
        (self.scope, self.jumps) = (outer.0, outer.2);
        if let Returns::Inferred { open: left_open, .. } = replace(&mut self.returns, outer.1) {
            open.absorb(left_open);
        }
        Some(Lambda { interfaces: ty.interfaces, bound: None, parameters, result, body: body? })
    }

    /// Also gives the view in which a type that depends on a parameter names its variable.
    fn function_parameters(
        &mut self,
        function: &Function,
        types: Vec<Type>,
    ) -> (Vec<LocalId>, Substitution) {
        let (mut parameters, mut view) = (Vec::new(), Substitution::default());
        for (index, ty) in types.iter().enumerate() {
            let ty = view.apply(self.world, ty);
            let local = match &function.kind {
                FunctionKind::Lambda { syntax, written_types } => {
                    let ty = written_types.get(index).cloned().unwrap_or(ty);
                    let local = self.new_local(&syntax.parameters[index].binding, ty, None);
                    self.bring_into_scope(&[local]);
                    local
                }
                _ => self.hidden_local(ty, function.span),
            };
            let path = self.path_or_unnamed(&self.local(local, function.span));
            view.bind_path(PathStep::Parameter(index), path);
            parameters.push(local);
        }
        (parameters, view)
    }

    fn lambda_body(&mut self, syntax: &ast::Lambda, result: &Type) -> Vec<Stmt> {
        match &syntax.body {
            LambdaBody::Block(block) => self.statements(&block.statements),
            LambdaBody::Expression(expression) => {
                use ast::ExprKind::{Assign, Call, New, Step};
                if *result == Type::Void
                    && !matches!(expression.kind, Assign { .. } | Call(_) | New(_) | Step { .. })
                {
                    self.report(
                        Code::TypeMismatch,
                        expression.span,
                        "this lambda must return nothing, but its body is only a value",
                    );
                }
                let value = self.argument(expression);
                vec![self.body_of(value, result)]
            }
        }
    }

    /// The one statement of a function whose body is an expression.
    fn body_of(&mut self, value: Argument, result: &Type) -> Stmt {
        let span = value.span();
        let kind = if *result == Type::Void {
            StmtKind::Expression(self.standalone(value))
        } else {
            StmtKind::Return(Some(self.returned(value)))
        };
        Stmt::new(kind, span)
    }
}
