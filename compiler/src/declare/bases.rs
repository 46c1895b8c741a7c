//! Finds the classes directly above a class, with no type arguments, and cuts every cycle.
//!
//! Looking a name up needs the member classes that the classes around it inherit, and a type
//! argument in a header may name any of those. So the bare classes are found first, on their own.

pub(super) use czvm_bytecode::interface::Clause;
use czvm_bytecode::limits::HIERARCHY_DEPTH;
use czvm_dispatch::IdSet;

use super::lookup::{self, Meaning};
use super::scopes::header_scope;
use super::tables::*;
use super::{families, interface, modules, sugar};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, TypeExpr, TypeExprKind};

#[derive(Default)]
pub(super) struct Bases {
    pub list: Vec<Base>,
    /// The length of the longest chain above the class.
    depth: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Base {
    pub class: ClassId,
    pub clause: Clause,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// Its place among the written supertypes, or among those of a compiled interface.
    Listed(usize),
    /// The superclass of this overridden layer.
    Inherited(ClassId),
    /// What the language or an anonymous class's `new` gives.
    Supplied,
}

impl Bases {
    pub fn classes(&self, clause: Clause) -> impl Iterator<Item = ClassId> {
        self.list.iter().filter(move |base| base.clause == clause).map(|base| base.class)
    }
}

/// Absent while they are being found.
pub(super) fn bases(world: &World, class: ClassId) -> Option<&Bases> {
    let cell = &info(world, class).bases;
    if cell.get().is_none() {
        let waiting = &world.declared.bases_in_progress;
        waiting.set(waiting.get() + 1);
        let found =
            exclusively(world, class, |flags| &mut flags.bases, || Finder::run(world, class));
        waiting.set(waiting.get() - 1);
        cell.set(found?).ok()?;
    }
    cell.get()
}

/// Subtyping between classes, for when their headers may not be known yet.
pub(super) fn derives(world: &World, sub: ClassId, sup: ClassId) -> bool {
    let mut seen = IdSet::default();
    let mut pending = vec![sub];
    while let Some(class) = pending.pop() {
        if class == sup {
            return true;
        }
        let above = bases(world, class).into_iter().flat_map(|bases| &bases.list);
        pending.extend(above.map(|base| base.class).filter(|&next| seen.insert(next)));
    }
    false
}

/// The supertypes that a declaration writes, in order.
pub(super) fn clauses(syntax: &ast::ClassDecl) -> impl Iterator<Item = (Clause, &TypeExpr)> {
    let is_interface = syntax.kind == ast::ClassKind::Interface;
    let extends = if is_interface { Clause::Implements } else { Clause::Extends };
    let lists = [
        (extends, &syntax.extends),
        (Clause::Implements, &syntax.implements),
        (Clause::Requires, &syntax.requires),
    ];
    lists.into_iter().flat_map(|(clause, list)| list.iter().map(move |written| (clause, written)))
}

struct Finder<'a> {
    world: &'a World,
    class: ClassId,
    found: Bases,
}

impl Finder<'_> {
    fn run(world: &World, class: ClassId) -> Bases {
        if let Some(outer) = world.enclosing_class(class) {
            bases(world, outer);
        }
        let mut finder = Finder { world, class, found: Bases::default() };
        match &info(world, class).origin {
            ClassOrigin::Compiled { module, index } => {
                for base in interface::read_bases(world, module, *index) {
                    finder.add(base, Span::default());
                }
            }
            ClassOrigin::Anonymous { supertype, syntax, .. } => {
                let is_interface = world.is_interface(supertype.class);
                let clause = if is_interface { Clause::Implements } else { Clause::Extends };
                finder.add(
                    Base { class: supertype.class, clause, source: Source::Supplied },
                    syntax.name.span,
                );
            }
            ClassOrigin::Package(line) => finder.add_packages(line),
            origin => finder.add_written(origin.syntax().map(|syntax| &**syntax)),
        }
        finder.add_default_parent();
        finder.found
    }

    fn add_written(&mut self, syntax: Option<&ast::ClassDecl>) {
        let (world, span) = (self.world, self.world.class(self.class).span);
        for layer in families::overridden_layers(world, self.class) {
            self.add(
                Base { class: layer, clause: Clause::Overrides, source: Source::Supplied },
                span,
            );
        }
        for (index, (clause, written)) in syntax.into_iter().flat_map(clauses).enumerate() {
            if let Some(class) = head_class(world, self.class, written) {
                self.add(Base { class, clause, source: Source::Listed(index) }, written.span);
            }
        }
        if self.found.classes(Clause::Extends).next().is_none() {
            let layers: Vec<ClassId> = self.found.classes(Clause::Overrides).collect();
            if let Some((layer, class)) = families::tightest_superclass(world, self.class, &layers)
            {
                self.add(
                    Base { class, clause: Clause::Extends, source: Source::Inherited(layer) },
                    span,
                );
            }
        }
    }

    fn add_packages(&mut self, line: &ast::PackageDecl) {
        for name in &line.extends {
            if let Some(class) = modules::package_container(self.world, &name.to_string()) {
                self.add(
                    Base { class, clause: Clause::Extends, source: Source::Supplied },
                    name.span,
                );
            } else {
                let message = format!("`{name}` is not a virtual package");
                let help =
                    format!("give its folder a `package.cz` that says `virtual package {name};`");
                self.world
                    .report(Diagnostic::new(Code::BadSuperclass, name.span, message).help(help));
            }
        }
    }

    fn add_default_parent(&mut self) {
        let world = self.world;
        let known = match world.class(self.class).kind {
            _ if self.found.classes(Clause::Extends).next().is_some() => return,
            _ if world.is_known(self.class, Known::Object) => return,
            ClassKind::Interface => return,
            ClassKind::Enum => Known::Enum,
            ClassKind::Record => Known::Record,
            _ => Known::Object,
        };
        let base =
            Base { class: world.known(known), clause: Clause::Extends, source: Source::Supplied };
        self.found.depth = self.found.depth.max(1);
        self.found.list.push(base);
    }

    fn add(&mut self, base: Base, span: Span) {
        let outcome = self.check_kind(base).and_then(|()| self.depth_of(base.class));
        match outcome {
            Ok(depth) => {
                self.found.depth = self.found.depth.max(depth + 1);
                self.found.list.push(base);
            }
            // No source that was accepted has such a supertype, unless the supertype has changed.
            Err((_, message))
                if let ClassOrigin::Compiled { module, .. } =
                    &info(self.world, self.class).origin =>
            {
                module.report_bad_supertype(self.world, base.class, &message);
            }
            Err((code, message)) => {
                let span = if span.is_nowhere() { self.world.class(self.class).span } else { span };
                let error = Diagnostic::new(code, span, message);
                match code {
                    Code::Limit => self.world.declared.report_load_error(error),
                    _ => self.world.report(error),
                }
            }
        }
    }

    fn check_kind(&self, base: Base) -> Result<(), (Code, String)> {
        let world = self.world;
        let is_interface = world.is_interface(base.class);
        let in_interface = world.is_interface(self.class);
        let fault = match base.clause {
            Clause::Overrides if world.container_of(base.class).is_some() && !in_interface => {
                return Ok(());
            }
            _ if self
                .found
                .list
                .iter()
                .any(|other| other.class == base.class && other.clause == base.clause)
                && base.clause != Clause::Extends =>
            {
                "is named twice"
            }
            Clause::Implements if is_interface => return Ok(()),
            _ if in_interface => "is a class, and an interface extends only interfaces",
            Clause::Implements => "is a class: name it after `extends`",
            _ if is_interface => "is an interface: name it after `implements`",
            Clause::Requires if world.is_known(base.class, Known::Object) => {
                "cannot be required: every class extends it"
            }
            Clause::Overrides => "is not a virtual class",
            _ => return Ok(()),
        };
        Err((Code::BadSuperclass, format!("`{}` {fault}", world.class(base.class).simple_name)))
    }

    /// As in Java, a class also depends on the classes around its supertypes.
    fn depth_of(&self, supertype: ClassId) -> Result<usize, (Code, String)> {
        let world = self.world;
        let name = |class| &world.class(class).simple_name;
        let too_deep = || {
            let message = format!(
                "`{}` has a chain of more than {HIERARCHY_DEPTH} supertypes, which is the limit",
                name(self.class)
            );
            (Code::Limit, message)
        };
        if world.declared.bases_in_progress.get() > HIERARCHY_DEPTH {
            return Err(too_deep());
        }
        let around: Vec<ClassId> = outwards(world, supertype).collect();
        let mut depth = 0;
        for &class in around.iter().rev() {
            depth = bases(world, class).map(|found| found.depth).ok_or_else(|| {
                let message = match (class == supertype, class == self.class) {
                    (true, true) => format!("`{}` is its own supertype", name(class)),
                    (true, false) => {
                        format!("`{}` and `{}` are each other's supertypes", name(self.class), name(class))
                    }
                    (false, _) => format!(
                        "`{}` cannot inherit from `{}`, which is a member of `{}` and so depends on it",
                        name(self.class),
                        name(supertype),
                        name(class)
                    ),
                };
                (Code::CyclicHierarchy, message)
            })?;
        }
        if depth >= HIERARCHY_DEPTH { Err(too_deep()) } else { Ok(depth) }
    }
}

enum Head {
    Package(String),
    Class(ClassId),
}

/// The class of a type in the header of `class`. Resolving the type in full reports what is wrong.
pub(super) fn head_class(world: &World, class: ClassId, written: &TypeExpr) -> Option<ClassId> {
    match head(world, class, &header_scope(world, class), written)? {
        Head::Class(found) => Some(found),
        Head::Package(_) => None,
    }
}

fn head(world: &World, class: ClassId, scope: &Scope, written: &TypeExpr) -> Option<Head> {
    let (qualifier, name) = match &written.kind {
        TypeExprKind::Named { qualifier, name, .. } => (qualifier, name),
        TypeExprKind::Exact(inner) => return head(world, class, scope, inner),
        TypeExprKind::Prefix { container, .. } => {
            let base = match head(world, class, scope, container)? {
                Head::Class(base) => base,
                Head::Package(name) => modules::package_container(world, &name)?,
            };
            return containers(world, class)
                .find(|&outer| derives(world, outer, base))
                .map(Head::Class);
        }
        _ => return None,
    };
    let (package, found) = match qualifier.as_deref() {
        None => match lookup::lookup(world, scope, name).map(|found| found.meaning) {
            Some(Meaning::Class(found) | Meaning::Member { class: found, .. }) => {
                (String::new(), Some(found))
            }
            Some(Meaning::Variable(_)) => return None,
            None => (String::new(), sugar::keyword_container(world, class, &name.name)),
        },
        Some(qualifier) => match head(world, class, scope, qualifier)? {
            Head::Class(outer) => return lookup::member_class(world, outer, name).map(Head::Class),
            Head::Package(package) => {
                let found = modules::class_in_package(world, scope.module, &package, &name.name);
                (package, found)
            }
        },
    };
    Some(found.map_or_else(|| Head::Package(qualified(&package, &name.name)), Head::Class))
}
