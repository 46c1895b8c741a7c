//! What a name means: a variable, a type or a package.

use super::{Checker, Place};
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Ident};
use crate::typed::*;

pub(super) enum Variable {
    Local(LocalId),
    /// Only in a signature.
    Parameter {
        path: FinalPath,
        is_stable: bool,
    },
    /// `this` is the enclosing class through which an instance field was found.
    Field {
        field: FieldId,
        this: Option<ClassId>,
    },
    /// It exists, but naming it here is a mistake, which has been reported.
    Refused,
}

/// What stands to the left of a dot.
pub(super) enum Qualifier {
    Value(Expr),
    Type(Type),
    /// The parts of a name that is nothing yet, and so may be a package.
    Package(Vec<Ident>),
}

impl Checker<'_> {
    pub(super) fn find_variable(&self, name: &Ident) -> Option<Variable> {
        let world = self.world;
        let (mut is_static, mut hidden) = (false, None);
        for frame in self.scope.frames_for(world, &name.name) {
            match frame {
                Frame::Static => is_static = true,
                Frame::Local(local) if world.local(*local).name == name.name => {
                    if is_static && world.local(*local).constant.is_none() {
                        self.report_static_context(
                            &format!("the variable `{}`", name.name),
                            name.span,
                        );
                        return Some(Variable::Refused);
                    }
                    return Some(Variable::Local(*local));
                }
                Frame::Parameter { index, parameter, is_stable } if parameter.name == name.name => {
                    let path =
                        FinalPath { step: PathStep::Parameter(*index), ty: parameter.ty.clone() };
                    return Some(Variable::Parameter { path, is_stable: *is_stable });
                }
                Frame::Class(class) => {
                    let (visible, rest): (Vec<_>, Vec<_>) =
                        (self.fields_named(&[*class], &name.name).into_iter())
                            .partition(|&field| self.inherits_field(*class, field));
                    if !visible.is_empty() {
                        return Some(self.enclosing_field(*class, &visible, name));
                    }
                    hidden = hidden.or(rest.first().copied());
                }
                _ => {}
            }
        }
        for tier in declare::static_sources(world, self.scope.module, &name.name) {
            let mut fields = self.fields_named(&tier, &name.name);
            fields.retain(|&field| world.field(field).is_static && self.can_read(field, None));
            if !fields.is_empty() {
                return Some(
                    self.only_field(&fields, name)
                        .map_or(Variable::Refused, |field| Variable::Field { field, this: None }),
                );
            }
        }
        self.report_inaccessible_field(hidden?, name.span);
        Some(Variable::Refused)
    }

    fn inherits_field(&self, class: ClassId, field: FieldId) -> bool {
        let declared = self.world.field(field);
        (declared.owner == class || declared.access != Access::Private)
            && self.can_read(field, None)
    }

    fn enclosing_field(&self, class: ClassId, fields: &[FieldId], name: &Ident) -> Variable {
        let Some(field) = self.only_field(fields, name) else { return Variable::Refused };
        if self.world.field(field).is_static {
            Variable::Field { field, this: None }
        } else if self.has_this(class) {
            Variable::Field { field, this: Some(class) }
        } else {
            self.report_static_context(&format!("the field `{}`", name.name), name.span);
            Variable::Refused
        }
    }

    pub(super) fn has_this(&self, class: ClassId) -> bool {
        self.scope.classes().any(|(enclosing, at_hand)| enclosing == class && at_hand)
    }

    pub(super) fn report_static_context(&self, what: &str, span: Span) {
        let world = self.world;
        let message = format!("{what} needs an object, and there is none here");
        let mut error = Diagnostic::new(Code::StaticContext, span, message);
        if let Some((member, true)) = self.scope.classes().next()
            && let Some(container) = world.container_of(member)
        {
            let (name, container) = (&world.class(member).simple_name, world.show_class(container));
            error = error.help(format!(
                "`{name}` is virtual, so it has no `{container}` around it: pass one in, or declare it `inner class`"
            ));
        }
        world.report(error);
    }

    /// `this` of an enclosing class, or of the innermost one.
    pub(super) fn this(&self, class: Option<ClassId>, span: Span) -> Expr {
        let world = self.world;
        match self
            .scope
            .classes()
            .find(|(enclosing, _)| class.is_none_or(|class| class == *enclosing))
        {
            Some((class, true)) => {
                Expr::new(ExprKind::This(class), world.own_type(class).into(), span)
            }
            Some(_) => self.fail(Code::StaticContext, span, "there is no `this` here"),
            None => match class {
                Some(class) => self.fail(
                    Code::UnknownName,
                    span,
                    format!("`{}` is not an enclosing class", world.show_class(class)),
                ),
                None => self.fail(Code::StaticContext, span, "there is no `this` outside a class"),
            },
        }
    }

    /// The variable as something to assign to: a constant one is not replaced by its value.
    pub(super) fn variable_place(&self, variable: Variable, span: Span) -> Expr {
        match variable {
            Variable::Local(local) => self.local(local, span),
            Variable::Field { field, this } => {
                self.field_of(this.map(|class| self.this(Some(class), span)), field, span)
            }
            Variable::Parameter { .. } | Variable::Refused => Expr::error(span),
        }
    }

    pub(super) fn local(&self, local: LocalId, span: Span) -> Expr {
        Expr::new(ExprKind::Local(local), self.world.local(local).ty.clone(), span)
    }

    fn variable_value(&self, variable: Variable, name: &Ident) -> Expr {
        if let Variable::Field { field, .. } = variable
            && self.is_read_too_early(field, name.span)
        {
            let message = format!("`{}` is used before its declaration", name.name);
            let diagnostic = Diagnostic::new(Code::Uninitialized, name.span, message);
            self.world.report(diagnostic.also(self.world.field(field).span, "declared here"));
            return Expr::error(name.span);
        }
        self.inline_constant(self.variable_place(variable, name.span))
    }

    fn is_read_too_early(&self, field: FieldId, at: Span) -> bool {
        let field = self.world.field(field);
        // A module's lambdas, like its functions, see all of its variables.
        let runs_later =
            self.world.class(self.class).kind == ClassKind::Module && self.returns.is_allowed();
        let end = field.syntax.as_ref().map_or(field.span.end, |syntax| syntax.span.end);
        field.owner == self.class
            && self.place == Place::Initializer { is_static: field.is_static }
            && at.start < end
            && !runs_later
    }

    pub(super) fn qualifier(&mut self, expression: &ast::Expr) -> Qualifier {
        let world = self.world;
        match &expression.kind {
            ast::ExprKind::Name(name) => match self.find_variable(name) {
                Some(variable) => Qualifier::Value(self.variable_value(variable, name)),
                None => declare::find_type(world, &self.scope, name)
                    .map_or_else(|| Qualifier::Package(vec![name.clone()]), Qualifier::Type),
            },
            ast::ExprKind::Type(ty) => Qualifier::Type(self.resolve_type(ty)),
            ast::ExprKind::Field { target, name } => {
                if let ast::ExprKind::Super(parent) = &target.kind {
                    return Qualifier::Value(self.super_field(
                        parent.as_deref(),
                        name,
                        expression.span,
                    ));
                }
                match self.qualifier(target) {
                    Qualifier::Package(mut parts) => {
                        declare::find_in_package(world, &self.scope, &dotted(&parts), name)
                            .map_or_else(
                                || {
                                    parts.push(name.clone());
                                    Qualifier::Package(parts)
                                },
                                Qualifier::Type,
                            )
                    }
                    Qualifier::Type(ty) => self.static_member(&ty, name, expression.span),
                    Qualifier::Value(object) => {
                        Qualifier::Value(self.instance_field(object, name, expression.span))
                    }
                }
            }
            _ => Qualifier::Value(self.value(expression)),
        }
    }

    pub(super) fn named_value(&mut self, expression: &ast::Expr) -> Expr {
        match self.qualifier(expression) {
            Qualifier::Value(value) => value,
            Qualifier::Type(Type::Error) => Expr::error(expression.span),
            Qualifier::Type(ty) => self.fail(
                Code::UnknownName,
                expression.span,
                format!("`{}` is a type, not a value", self.world.show(&ty)),
            ),
            Qualifier::Package(parts) => {
                self.report_unknown(&parts);
                Expr::error(expression.span)
            }
        }
    }

    /// By convention a capital letter starts a type's name, so that is where the search went wrong.
    pub(super) fn report_unknown(&self, parts: &[Ident]) {
        let is_type_like = |part: &Ident| {
            part.name.starts_with(char::is_uppercase)
                && (part.name.contains(char::is_lowercase) || declare::is_absent_class(&part.name))
        };
        if let Some(index) = parts.iter().position(is_type_like) {
            let package = (index > 0).then(|| dotted(&parts[..index]));
            return self.world.report(declare::unknown_type(
                self.world,
                &self.scope,
                package.as_deref(),
                &parts[index],
            ));
        }
        let message = format!("there is no variable `{}` here", parts[0].name);
        self.report_with_suggestion(&parts[0], message, self.variable_names());
    }

    pub(super) fn report_with_suggestion(&self, name: &Ident, message: String, known: Vec<Name>) {
        let diagnostic = Diagnostic::new(Code::UnknownName, name.span, message);
        self.world.report(match declare::suggest(&name.name, known) {
            Some(close) => diagnostic.help(format!("did you mean `{close}`?")),
            None => diagnostic,
        });
    }

    /// The enclosing classes and the module's own, whose members need no qualifier.
    pub(super) fn classes_in_scope(&self) -> Vec<ClassId> {
        let enclosing = self.scope.classes().map(|(class, _)| class);
        enclosing.chain(declare::module_class(self.world, self.scope.module)).collect()
    }

    fn variable_names(&self) -> Vec<Name> {
        let locals = self.scope.frames().filter_map(|frame| match frame {
            Frame::Local(local) => Some(self.world.local(*local).name.clone()),
            _ => None,
        });
        let fields = if self.place == Place::Signature {
            Vec::new()
        } else {
            self.field_names(&self.classes_in_scope())
        };
        locals.chain(fields).collect()
    }

    pub(super) fn resolve_type(&self, ty: &ast::TypeExpr) -> Type {
        declare::resolve_type(self.world, &self.scope, ty)
    }

    pub(super) fn resolve_types(&self, types: &[ast::TypeExpr]) -> Vec<Type> {
        types.iter().map(|ty| self.resolve_type(ty)).collect()
    }

    pub(super) fn resolve_class(&self, written: &ast::TypeExpr) -> Option<ClassId> {
        let ty = self.resolve_type(written);
        let class = self.world.class_bound(&ty).filter(|_| !matches!(ty, Type::Variable(_)));
        if class.is_none() && !ty.is_error() {
            self.report(
                Code::TypeMismatch,
                written.span,
                format!("`{}` is not a class", self.world.show(&ty)),
            );
        }
        Some(class?.class)
    }
}

fn dotted(parts: &[Ident]) -> String {
    parts.iter().map(|part| &*part.name).collect::<Vec<_>>().join(".")
}
