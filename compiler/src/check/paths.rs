//! Final paths: the expressions that name a family, and the run-time classes that they lead to.

use std::rc::Rc;

use super::arguments::Argument;
use super::names::{Qualifier, Variable};
use super::{Checker, Place};
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::*;

/// The `p` of `p.class`.
pub fn resolve_path(world: &World, scope: &Scope, written: &ast::Expr) -> Option<Rc<FinalPath>> {
    let class = scope
        .classes()
        .next()
        .map(|(class, _)| class)
        .or_else(|| declare::module_class(world, scope.module));
    let class = class.unwrap_or_else(|| world.known(Known::Object));
    let mut checker = Checker::new(world, class, scope.clone(), Place::Signature);
    let path = checker.written_path(written)?;
    if world.class_bound(&path.ty).is_none() && !path.ty.is_error() {
        let message = format!(
            "`{}` is not an object of a class, so it has no `.class`",
            world.show_path(&path)
        );
        checker.report(Code::NotFinalPath, written.span, message);
        return None;
    }
    Some(path)
}

impl Checker<'_> {
    fn written_path(&mut self, written: &ast::Expr) -> Option<Rc<FinalPath>> {
        let world = self.world;
        let value = match &written.kind {
            ast::ExprKind::Name(name) => match self.find_variable(name) {
                Some(Variable::Parameter { path, is_stable: true }) => return Some(Rc::new(path)),
                Some(Variable::Parameter { .. }) => return self.not_final(written),
                Some(variable) => self.variable_place(variable, name.span),
                None => self.named_value(written),
            },
            ast::ExprKind::Field { target, name } if !self.names_type(target) => {
                let object = self.written_path(target)?;
                let field = self.select_field(&self.classes_of(&object.ty), &object.ty, name)?;
                return match world.field(field) {
                    declared if !declared.is_stable => self.not_final(written),
                    declared if declared.is_static => Some(world.static_path(field)),
                    _ => Some(world.field_path(&object, field)),
                };
            }
            _ => self.value(written),
        };
        if value.ty.is_error() {
            None
        } else {
            self.path_of(&value).or_else(|| self.not_final(written))
        }
    }

    fn names_type(&mut self, written: &ast::Expr) -> bool {
        let errors = self.world.diagnostics.count();
        let is_value = matches!(self.qualifier(written), Qualifier::Value(_));
        self.world.diagnostics.truncate(errors);
        !is_value
    }

    fn not_final(&self, written: &ast::Expr) -> Option<Rc<FinalPath>> {
        let (subject, span) = match &written.kind {
            ast::ExprKind::Name(name) | ast::ExprKind::Field { name, .. } => {
                (format!("`{}`", name.name), name.span)
            }
            _ => ("this value".to_owned(), written.span),
        };
        let message = format!("{subject} may change, so `.class` cannot name its family");
        let diagnostic = Diagnostic::new(Code::NotFinalPath, span, message);
        self.world.report(
            diagnostic
                .help("make it `final`, or copy it to a variable that is never assigned again"),
        );
        None
    }

    pub(super) fn path_of(&self, value: &Expr) -> Option<Rc<FinalPath>> {
        let world = self.world;
        let step = match &value.kind {
            ExprKind::This(class) => PathStep::This(*class),
            ExprKind::Local(local) if world.local(*local).is_stable => PathStep::Local(*local),
            ExprKind::Field { object, field } if world.field(*field).is_stable => match object {
                Some(object) => PathStep::Field(self.path_of(object)?, *field),
                None => PathStep::Static(*field),
            },
            _ => return None,
        };
        Some(Rc::new(FinalPath { step, ty: value.ty.clone() }))
    }

    pub(super) fn path_or_unnamed(&self, value: &Expr) -> Rc<FinalPath> {
        if let Some(path) = self.path_of(value) {
            return path;
        }
        // An upcast picks a branch, but the object is still of its own family.
        if let ExprKind::Convert(operand) = &value.kind
            && self.world.is_subtype(&operand.ty, &value.ty)
            && self
                .world
                .class_bound(&operand.ty)
                .is_some_and(|class| self.world.takes_part_in_family(class.class))
        {
            return self.path_or_unnamed(operand);
        }
        self.world.unnamed_path(value.ty.clone())
    }

    /// A final path `p` is a `p.class`. That is said only where a family could matter, so that ordinary
    /// code and its messages never meet the type.
    pub(super) fn precise_type(&self, value: &Expr, wanted: &Type) -> Type {
        let world = self.world;
        let could_matter = wanted.is_dependent()
            || matches!((wanted, &value.ty), (Type::Hole(_), Type::Class(class)) if world.container_of(class.class).is_some());
        let path = if could_matter { self.path_of(value) } else { None };
        path.map_or_else(|| value.ty.clone(), |path| world.class_of_path(path))
    }

    /// An argument whose class the rest of a signature depends on needs a type of its own first.
    pub(super) fn settle_if_depended_on(
        &mut self,
        argument: &mut Argument,
        index: usize,
        methods: &[MethodId],
    ) {
        let is_open = match argument {
            Argument::Value(_, open) => !open.holes.is_empty(),
            Argument::Function(_) => false,
            Argument::Choice(_) => true,
        };
        let depends = |&method: &MethodId| {
            let method = self.world.method(method);
            let mut types = method.parameters.iter().map(|it| &it.ty).chain([&method.result]);
            types.any(|ty| {
                ty.mentions(&mut |part| {
                    matches!(part, Type::Dependent(it) if *it.root() == PathStep::Parameter(index))
                })
            })
        };
        if is_open && methods.iter().any(depends) {
            let open = std::mem::replace(argument, Expr::error(argument.span()).into());
            *argument = self.standalone(open).into();
        }
    }

    /// The value's type; but a final path of a virtual class is known to be of its own family.
    pub(super) fn type_in_family(&self, value: &Expr) -> Type {
        let world = self.world;
        let is_member =
            matches!(&value.ty, Type::Class(it) if world.container_of(it.class).is_some());
        match is_member.then(|| self.path_of(value)).flatten() {
            Some(path) => world.inexact(&world.class_of_path(path)),
            None => value.ty.clone(),
        }
    }

    /// The class that an exact type stands for.
    pub(super) fn runtime_class(&self, ty: &Type, span: Span) -> Option<Instantiated> {
        let world = self.world;
        let (from, step, known) = match ty {
            Type::Class(class) => return Some(Instantiated::Class(class.class)),
            Type::Exact(inner) => return self.runtime_class(inner, span),
            Type::Dependent(path) => {
                return Some(Instantiated::Dependent(RuntimeClass {
                    from: self.path_value(path, span)?,
                    steps: Vec::new(),
                }));
            }
            Type::Prefix(prefix) => (
                &prefix.of,
                FamilyStep::Prefix(world.class(prefix.bound.class).name.clone()),
                &prefix.bound,
            ),
            Type::Member(inner) if world.container_of(inner.bound.class).is_none() => {
                return Some(Instantiated::Class(inner.bound.class));
            }
            Type::Member(member) => (
                &member.container,
                FamilyStep::Member(world.class(member.bound.class).simple_name.clone()),
                &member.bound,
            ),
            _ => return None,
        };
        Some(match self.runtime_class(from, span)? {
            Instantiated::Class(_) => Instantiated::Class(known.class),
            Instantiated::Dependent(mut class) => {
                class.steps.push(step);
                Instantiated::Dependent(class)
            }
        })
    }

    /// What a value of the type's erasure must also pass to be of the type.
    pub(super) fn family_test(&self, ty: &Type, span: Span) -> Option<FamilyTest> {
        let Type::Member(member) = ty else {
            return Some(FamilyTest {
                steps: Vec::new(),
                expected: self.runtime_class(Some(ty).filter(|ty| ty.is_exact())?, span)?,
            });
        };
        let container = self.world.container_of(member.bound.class)?;
        let mut test = self.family_test(&member.container, span)?;
        test.steps.insert(0, FamilyStep::Prefix(self.world.class(container).name.clone()));
        Some(test)
    }

    fn path_value(&self, path: &FinalPath, span: Span) -> Option<Expr> {
        Some(match &path.step {
            PathStep::This(class) => self.this(Some(*class), span),
            PathStep::Local(local) => self.local(*local, span),
            PathStep::Static(field) => self.field_of(None, *field, span),
            PathStep::Field(object, field) => {
                self.field_of(Some(self.path_value(object, span)?), *field, span)
            }
            PathStep::Parameter(_) | PathStep::Unnamed(_) => return None,
        })
    }
}
