//! Finding and reading fields. Same-named fields of two parents are both kept, so a name may be ambiguous.

use std::rc::Rc;

use super::names::Qualifier;
use super::{Checker, Place, constant_of};
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Ident};
use crate::typed::*;

impl Checker<'_> {
    /// The fields of that name in or above the classes, less those that another of them hides.
    pub(super) fn fields_named(&self, classes: &[ClassId], name: &Name) -> Vec<FieldId> {
        let world = self.world;
        if let [class] = classes
            && let Some(own) = declare::own_field(world, *class, name)
        {
            return vec![own];
        }
        let mut found: Vec<FieldId> = Vec::new();
        for &above in classes.iter().flat_map(|&class| world.ancestors(class)) {
            if !found.iter().any(|&field| world.is_subtype_class(world.field(field).owner, above))
                && let Some(field) = declare::own_field(world, above, name)
            {
                found.retain(|&other| !world.is_subtype_class(above, world.field(other).owner));
                found.push(field);
            }
        }
        found
    }

    pub(super) fn field_names(&self, classes: &[ClassId]) -> Vec<Name> {
        let world = self.world;
        let ancestors = classes.iter().flat_map(|&class| world.ancestors(class));
        let fields = ancestors.flat_map(|&class| &world.members(class).fields);
        fields
            .filter(|&&field| self.can_read(field, None))
            .map(|&field| world.field(field).name.clone())
            .collect()
    }

    pub(super) fn only_field(&self, fields: &[FieldId], name: &Ident) -> Option<FieldId> {
        let world = self.world;
        if let [field] = fields {
            return Some(*field);
        }
        let owner = |field: FieldId| world.show_class(world.field(field).owner);
        let (first, second) = (owner(fields[0]), owner(fields[1]));
        let message = format!("`{}` is a field of both `{first}` and `{second}`", name.name);
        let mut diagnostic = Diagnostic::new(Code::AmbiguousField, name.span, message);
        for &field in fields {
            diagnostic = diagnostic
                .also(world.field(field).span, format!("`{}` declares it here", owner(field)));
        }
        world.report(
            diagnostic.help(format!("pick one with an upcast: `(({first}) this).{}`", name.name)),
        );
        None
    }

    pub(super) fn can_read(&self, field: FieldId, receiver: Option<&Type>) -> bool {
        let field = self.world.field(field);
        self.can_access(field.access, field.owner, receiver.filter(|_| !field.is_static))
    }

    pub(super) fn report_inaccessible_field(&self, field: FieldId, span: Span) {
        let field = self.world.field(field);
        let member = format!("{}.{}", self.world.show_class(field.owner), field.name);
        self.report_inaccessible(&member, field.access, field.span, span);
    }

    /// The one accessible field of that name in the classes, for a receiver of type `ty`.
    pub(super) fn select_field(
        &self,
        classes: &[ClassId],
        ty: &Type,
        name: &Ident,
    ) -> Option<FieldId> {
        let named = self.fields_named(classes, &name.name);
        let visible: Vec<FieldId> =
            named.iter().copied().filter(|&field| self.can_read(field, Some(ty))).collect();
        if !visible.is_empty() {
            return self.only_field(&visible, name);
        }
        let member = declare::Absent::Field(&name.name);
        if let Some(refusal) = declare::absent_member(self.world, classes, member, name.span) {
            self.world.report(refusal);
        } else if let Some(&hidden) = named.first() {
            self.report_inaccessible_field(hidden, name.span);
        } else if !self.world.upper_form(ty).is_error() {
            let message = format!(
                "`{}` has no field `{}`",
                self.world.show(&self.world.inexact(ty)),
                name.name
            );
            let known =
                if self.place == Place::Signature { Vec::new() } else { self.field_names(classes) };
            self.report_with_suggestion(name, message, known);
        }
        None
    }

    pub(super) fn classes_of(&self, ty: &Type) -> Vec<ClassId> {
        self.world.class_bounds(ty).iter().map(|bound| bound.class).collect()
    }

    /// How `holder`'s members read on the receiver, or nothing if they are raw there.
    pub(super) fn member_view(
        &self,
        receiver: &Rc<FinalPath>,
        holder: ClassId,
    ) -> Option<Substitution> {
        let world = self.world;
        let mut view = Substitution::default();
        if !world.class(holder).type_parameters.is_empty() {
            let bounds = world.class_bounds(&receiver.ty);
            let bound = bounds.iter().find(|bound| world.is_subtype_class(bound.class, holder))?;
            let seen = world
                .supertype_on(&world.capture(bound), holder, &|| receiver.clone())
                .filter(|seen| !world.is_raw(seen))?;
            view = Substitution::of_class(world, &seen);
        }
        view.bind_this(world, holder, receiver.clone());
        Some(view)
    }

    pub(super) fn field_of(&self, object: Option<Expr>, field: FieldId, span: Span) -> Expr {
        let world = self.world;
        self.check_enum_static(field, span);
        let declared = world.field_type(field);
        let ty = match &object {
            Some(object) if declared.is_reference() => self
                .member_view(&self.path_or_unnamed(object), world.field(field).owner)
                .map_or_else(|| world.erasure(declared), |view| view.apply(world, declared)),
            _ => declared.clone(),
        };
        Expr::new(ExprKind::Field { object: object.map(Box::new), field }, ty, span)
    }

    /// An enum's constants are made before its static fields have their values.
    fn check_enum_static(&self, field: FieldId, span: Span) {
        let (world, declared) = (self.world, self.world.field(field));
        let makes_constant = || match self.place {
            Place::Method(method) => world.method(method).is_constructor(),
            place => place == Place::Initializer { is_static: false },
        };
        if declared.is_static
            && world.class(declared.owner).kind == ClassKind::Enum
            && world.is_subtype_class(self.class, declared.owner)
            && makes_constant()
            && constant_of(world, field).is_none()
        {
            let message =
                format!("`{}` has no value yet while the enum's constants are made", declared.name);
            let diagnostic = Diagnostic::new(Code::Uninitialized, span, message);
            world.report(diagnostic.help("do this in a `static` block instead"));
        }
    }

    /// A constant variable's value, in its place. Anything else stays as it is.
    pub(super) fn inline_constant(&self, value: Expr) -> Expr {
        let constant = match &value.kind {
            ExprKind::Local(local) => self.world.local(*local).constant.clone(),
            ExprKind::Field { object, field }
                if object
                    .as_ref()
                    .is_none_or(|object| matches!(object.kind, ExprKind::This(_))) =>
            {
                constant_of(self.world, *field)
            }
            _ => None,
        };
        match constant {
            Some(constant) => Expr { kind: ExprKind::Constant(constant), ..value },
            None => value,
        }
    }

    pub(super) fn instance_field(&self, object: Expr, name: &Ident, span: Span) -> Expr {
        if name.name == "length" && matches!(self.world.upper_form(&object.ty), Type::Array(_)) {
            return Expr::new(ExprKind::ArrayLength(Box::new(object)), Type::INT, span);
        }
        let Some(field) = self.select_field(&self.classes_of(&object.ty), &object.ty, name) else {
            return Expr::error(span);
        };
        if !self.world.field(field).is_static {
            return self.field_of(Some(object), field, span);
        }
        let value = self.field_of(None, field, span);
        let ty = value.ty.clone();
        Expr::new(ExprKind::Sequence(Box::new(object), Box::new(value)), ty, span)
    }

    /// `Type.name`: a static field, or else a member class.
    pub(super) fn static_member(&self, ty: &Type, name: &Ident, span: Span) -> Qualifier {
        let classes = self.classes_of(ty);
        if self.fields_named(&classes, &name.name).is_empty()
            && let Some(member) = declare::find_member_type(self.world, &self.scope, ty, name)
        {
            return Qualifier::Type(member);
        }
        Qualifier::Value(match self.select_field(&classes, ty, name) {
            Some(field) if self.world.field(field).is_static => {
                self.inline_constant(self.field_of(None, field, span))
            }
            Some(_) => {
                self.report_static_context(&format!("the field `{}`", name.name), name.span);
                Expr::error(span)
            }
            None => Expr::error(span),
        })
    }

    pub(super) fn super_field(
        &self,
        qualifier: Option<&ast::TypeExpr>,
        name: &Ident,
        span: Span,
    ) -> Expr {
        let Some(above) = self.above(qualifier, span) else { return Expr::error(span) };
        let this = self.this(Some(above.caller), span);
        match self.select_field(&above.classes, &this.ty, name) {
            Some(field) => {
                self.field_of((!self.world.field(field).is_static).then_some(this), field, span)
            }
            None => Expr::error(span),
        }
    }
}
