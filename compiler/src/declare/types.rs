//! Turns a type as it is written into the type that it means.

use std::rc::Rc;

use super::bounds::Application;
use super::lookup::{self, Found, Meaning};
use super::tables::*;
use super::{modules, unknown};
use crate::check;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Ident, TypeArguments, TypeExpr, TypeExprKind};

pub fn resolve_type(world: &World, scope: &Scope, written: &TypeExpr) -> Type {
    Resolver::in_body(world, scope).resolve(written)
}

/// The type that a simple name means, if any.
pub fn find_type(world: &World, scope: &Scope, name: &Ident) -> Option<Type> {
    Resolver::in_body(world, scope).simple_name(name, &TypeArguments::None)
}

pub fn find_member_type(world: &World, scope: &Scope, outer: &Type, name: &Ident) -> Option<Type> {
    Resolver::in_body(world, scope).member(outer, name, &TypeArguments::None)
}

pub fn find_in_package(world: &World, scope: &Scope, package: &str, name: &Ident) -> Option<Type> {
    Resolver::in_body(world, scope).in_package(package, name, &TypeArguments::None)
}

#[derive(Clone, Copy)]
pub(super) enum Site {
    Body,
    /// The clauses and bounds of this class.
    Header(ClassId),
    /// The fields and signatures of this class.
    Member(ClassId),
}

pub(super) struct Resolver<'a> {
    pub world: &'a World,
    pub scope: &'a Scope,
    pub site: Site,
}

enum Qualifier {
    Package(String),
    Type(Type),
}

impl<'a> Resolver<'a> {
    fn in_body(world: &'a World, scope: &'a Scope) -> Self {
        Resolver { world, scope, site: Site::Body }
    }

    pub fn resolve(&self, written: &TypeExpr) -> Type {
        match &written.kind {
            TypeExprKind::Primitive(primitive) => Type::Primitive(primitive_of(*primitive)),
            TypeExprKind::Void => Type::Void,
            TypeExprKind::Inferred => self.mismatch(written.span, "`var` cannot stand here".into()),
            TypeExprKind::Named { qualifier, name, arguments } => {
                self.named(qualifier.as_deref(), name, arguments)
            }
            TypeExprKind::Array(element) => self.array(element, written.span),
            TypeExprKind::Wildcard(bound) => self.wildcard(bound),
            TypeExprKind::Exact(inner) => self.exact(inner),
            TypeExprKind::Dependent(path) => self.dependent(path),
            TypeExprKind::Prefix { container, member } => {
                self.prefix(container, member, written.span)
            }
        }
    }

    /// A type that must be a class or an interface, such as the one that `override` names.
    pub fn resolve_class(&self, written: &TypeExpr, code: Code) -> Option<ClassType> {
        match self.resolve(written) {
            Type::Error => None,
            Type::Class(class) => Some(class),
            Type::Member(member) => Some(member.bound.clone()),
            other => {
                let message = format!("`{}` is not a class", self.world.show(&other));
                self.world.report(Diagnostic::new(code, written.span, message));
                None
            }
        }
    }

    pub fn resolve_reference(&self, written: &TypeExpr) -> Type {
        let ty = self.resolve(written);
        if ty.is_reference() {
            return ty;
        }
        let message = format!("`{}` is not a reference type", self.world.show(&ty));
        let error = Diagnostic::new(Code::TypeMismatch, written.span, message);
        self.fail(error.help(format!("use `{}`", self.world.show(&self.world.boxed(&ty)))))
    }

    pub fn fail(&self, error: Diagnostic) -> Type {
        self.world.report(error);
        Type::Error
    }

    pub fn mismatch(&self, span: Span, message: String) -> Type {
        self.fail(Diagnostic::new(Code::TypeMismatch, span, message))
    }

    fn array(&self, element: &TypeExpr, span: Span) -> Type {
        let most = czvm_bytecode::limits::ARRAY_DIMENSIONS;
        let (mut innermost, mut dimensions) = (element, 1);
        while let TypeExprKind::Array(next) = &innermost.kind {
            (innermost, dimensions) = (next, dimensions + 1);
        }
        if dimensions > most {
            let message = format!("an array type may have at most {most} dimensions");
            return self.fail(Diagnostic::new(Code::Limit, span, message));
        }
        match self.resolve(innermost) {
            Type::Error => Type::Error,
            Type::Void => self.mismatch(span, "there are no arrays of `void`".into()),
            ty => (0..dimensions).fold(ty, |ty, _| Type::array_of(ty)),
        }
    }

    fn wildcard(&self, bound: &ast::WildcardBound) -> Type {
        let resolve = |bound| Rc::new(self.resolve_reference(bound));
        Type::Wildcard(match bound {
            ast::WildcardBound::None => Wildcard::Unbounded,
            ast::WildcardBound::Extends(bound) => Wildcard::Extends(resolve(bound)),
            ast::WildcardBound::Super(bound) => Wildcard::Super(resolve(bound)),
        })
    }

    fn exact(&self, inner: &TypeExpr) -> Type {
        match self.resolve(inner) {
            ty @ (Type::Class(_) | Type::Member(_) | Type::Error) => self.world.exact(ty),
            ty if ty.is_exact() => ty,
            ty => self.mismatch(inner.span, format!("`{}` is not a class", self.world.show(&ty))),
        }
    }

    fn dependent(&self, path: &ast::Expr) -> Type {
        if let (ast::ExprKind::This, Some(class)) = (&path.kind, self.virtual_header()) {
            return self.class_of_this(class);
        }
        match check::resolve_path(self.world, self.scope, path) {
            Some(found) if found.ty.is_reference() => self.world.class_of_path(found),
            Some(found) => {
                let ty = self.world.show(&found.ty);
                self.mismatch(path.span, format!("a value of type `{ty}` has no class"))
            }
            None => Type::Error,
        }
    }

    fn prefix(&self, container: &TypeExpr, member: &TypeExpr, span: Span) -> Type {
        let package = match self.qualifier(container) {
            Qualifier::Package(name) => modules::package_container(self.world, &name),
            Qualifier::Type(_) => None,
        };
        let class = || Some(self.resolve_class(container, Code::TypeMismatch)?.class);
        let Some(base) = package.or_else(class) else { return Type::Error };
        let member = self.resolve(member);
        self.world.prefix(base, &member).unwrap_or_else(|| {
            let (member, base) = (self.world.show(&member), self.world.show_class(base));
            self.mismatch(span, format!("`{member}` belongs to no family of `{base}`"))
        })
    }

    fn named(&self, qualifier: Option<&TypeExpr>, name: &Ident, arguments: &TypeArguments) -> Type {
        let unknown =
            |package| self.fail(unknown::unknown_type(self.world, self.scope, package, name));
        match qualifier.map(|qualifier| self.qualifier(qualifier)) {
            None => self.simple_name(name, arguments).unwrap_or_else(|| unknown(None)),
            Some(Qualifier::Package(package)) => self
                .in_package(&package, name, arguments)
                .unwrap_or_else(|| unknown(Some(&package))),
            Some(Qualifier::Type(outer)) => self.required_member(&outer, name, arguments),
        }
    }

    fn qualifier(&self, written: &TypeExpr) -> Qualifier {
        let TypeExprKind::Named { qualifier, name, arguments: none @ TypeArguments::None } =
            &written.kind
        else {
            return Qualifier::Type(self.resolve(written));
        };
        let (package, found) = match qualifier.as_deref().map(|outer| self.qualifier(outer)) {
            None => (String::new(), self.simple_name(name, none)),
            Some(Qualifier::Package(package)) => {
                let found = self.in_package(&package, name, none);
                (package, found)
            }
            Some(Qualifier::Type(outer)) => {
                return Qualifier::Type(self.required_member(&outer, name, none));
            }
        };
        found.map_or_else(|| Qualifier::Package(qualified(&package, &name.name)), Qualifier::Type)
    }

    fn simple_name(&self, name: &Ident, arguments: &TypeArguments) -> Option<Type> {
        let world = self.world;
        let Some(Found { meaning, is_beyond_static }) = lookup::lookup(world, self.scope, name)
        else {
            return self.container_keyword(name);
        };
        Some(match meaning {
            Meaning::Variable(_) if is_beyond_static => {
                let message = format!("the type parameter `{}` belongs to an instance", name.name);
                let error = Diagnostic::new(Code::StaticContext, name.span, message);
                self.fail(error.label("used here in a static context"))
            }
            Meaning::Variable(_) if !matches!(arguments, TypeArguments::None) => {
                self.mismatch(name.span, format!("`{}` takes no type arguments", name.name))
            }
            Meaning::Variable(variable) => Type::Variable(variable),
            Meaning::Class(class) => self.apply(class, None, name, arguments),
            Meaning::Member { site, class } => {
                let outer = match world.class(class).nesting {
                    Nesting::Virtual(_) => Some(self.family(site)),
                    Nesting::Inner(_) if !is_beyond_static => Some(self.class_of_this(site)),
                    _ => None,
                };
                self.apply(class, outer, name, arguments)
            }
        })
    }

    fn in_package(&self, package: &str, name: &Ident, arguments: &TypeArguments) -> Option<Type> {
        let class = modules::class_in_package(self.world, self.scope.module, package, &name.name)?;
        Some(self.apply(class, None, name, arguments))
    }

    fn member(&self, outer: &Type, name: &Ident, arguments: &TypeArguments) -> Option<Type> {
        let bound = match outer {
            Type::Error => return Some(Type::Error),
            Type::Variable(_) => return None,
            _ => self.world.class_bound(outer)?,
        };
        let class = lookup::member_class(self.world, bound.class, name)?;
        Some(self.apply(class, Some(outer.clone()), name, arguments))
    }

    fn required_member(&self, outer: &Type, name: &Ident, arguments: &TypeArguments) -> Type {
        self.member(outer, name, arguments).unwrap_or_else(|| {
            let bound = Some(outer).filter(|outer| !matches!(outer, Type::Variable(_)));
            let class = bound.and_then(|outer| self.world.class_bound(outer)).map(|ty| ty.class);
            self.fail(unknown::unknown_member(self.world, class, name))
        })
    }

    /// The type `outer.class<arguments>`.
    fn apply(
        &self,
        id: ClassId,
        outer: Option<Type>,
        name: &Ident,
        written: &TypeArguments,
    ) -> Type {
        let world = self.world;
        lookup::check_access(world, self.scope, id, name.span);
        let Some(own) = self.arguments(id, name, written) else { return Type::Error };
        let class = world.class(id);
        let in_family = outer.clone().filter(|_| world.container_of(id).is_some());
        let in_family = in_family.and_then(|outer| world.member_type(outer, &name.name, &own));
        let ty = in_family.unwrap_or_else(|| {
            let inherited = outer.clone().filter(|_| class.outer_parameter_count > 0);
            let inherited =
                inherited.and_then(|outer| world.supertype_of(&outer, world.enclosing_class(id)?));
            let mut all = inherited.map(|outer| outer.arguments.to_vec()).unwrap_or_default();
            if all.is_empty() && !own.is_empty() {
                all.resize(class.outer_parameter_count, Type::Wildcard(Wildcard::Unbounded));
            }
            all.extend(own);
            let is_whole = all.len() == class.type_parameters.len();
            let ty = if is_whole { ClassType::new(id, all) } else { ClassType::plain(id) };
            match outer {
                Some(outer) => world.enclosed_by(outer, ty),
                None => ty.into(),
            }
        });
        if !world.is_small_enough(&ty) {
            world.budget.blame(name.span);
            return Type::Error;
        }
        if let (TypeArguments::List(written), Some(ty)) = (written, world.class_bound(&ty)) {
            let spans = written.iter().map(|argument| argument.span).collect();
            self.check_bounds(Application { ty, spans });
        }
        ty
    }

    fn arguments(
        &self,
        class: ClassId,
        name: &Ident,
        written: &TypeArguments,
    ) -> Option<Vec<Type>> {
        let TypeArguments::List(written) = written else { return Some(Vec::new()) };
        let arguments: Vec<Type> = written.iter().map(|ty| self.resolve_reference(ty)).collect();
        let expected = match own_type_parameters(self.world.class(class)).len() {
            count if count == written.len() => return Some(arguments),
            0 => "no type arguments".to_owned(),
            1 => format!("one type argument, not {}", written.len()),
            count => format!("{count} type arguments, not {}", written.len()),
        };
        self.mismatch(name.span, format!("`{}` takes {expected}", name.name));
        None
    }

    /// Subtyping reads headers and bounds, so in a declaration the check waits until they are known.
    fn check_bounds(&self, application: Application) {
        match self.site {
            Site::Body => application.check(self.world),
            Site::Header(class) | Site::Member(class) => {
                info(self.world, class).applications.borrow_mut().push(application);
            }
        }
    }
}

fn primitive_of(primitive: ast::Primitive) -> Primitive {
    match primitive {
        ast::Primitive::Boolean => Primitive::Boolean,
        ast::Primitive::Byte => Primitive::Byte,
        ast::Primitive::Short => Primitive::Short,
        ast::Primitive::Char => Primitive::Char,
        ast::Primitive::Int => Primitive::Int,
        ast::Primitive::Long => Primitive::Long,
        ast::Primitive::Float => Primitive::Float,
        ast::Primitive::Double => Primitive::Double,
    }
}
