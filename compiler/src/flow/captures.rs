//! What each lambda and local class takes from the code around it.
//!
//! An enclosing instance is captured as a variable is: only where it is used. The member classes of
//! a local class reach what they need through it, so they count as part of it.

use std::collections::BTreeSet;
use std::ptr;

use hashbrown::HashMap;

use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, LocalId, Nesting, World};
use crate::typed::{CheckedClass, ExprKind, Instantiated, Lambda, Node, StmtKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Captured {
    This(ClassId),
    Local(LocalId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Closure {
    Lambda(*const Lambda),
    Class(ClassId),
}

#[derive(Default)]
struct Body {
    /// At first what its own code names, and in the end all that it captures.
    free: BTreeSet<Captured>,
    declared: BTreeSet<Captured>,
    /// What it makes or extends, and so must supply with their captures.
    supplies: Vec<Closure>,
}

/// The captures of all the lambdas and local classes within one class.
#[derive(Default)]
pub struct Captures<'a> {
    /// Inner bodies come before those around them.
    bodies: Vec<Body>,
    index: HashMap<Closure, usize>,
    /// Every local and anonymous class, and the member classes of those.
    pub classes: Vec<&'a CheckedClass>,
}

impl<'a> Captures<'a> {
    pub fn of(world: &World, class: &'a CheckedClass) -> Self {
        let mut captures = Captures::default();
        class.for_each_root(|node| captures.visit(world, node, None));
        while captures.propagate() {}
        captures
    }

    pub fn of_lambda(&self, lambda: &Lambda) -> Vec<Captured> {
        self.free_in(Closure::Lambda(lambda)).collect()
    }

    /// Empty for a class that is not local.
    pub fn of_class(&self, class: ClassId) -> Vec<Captured> {
        self.free_in(Closure::Class(class)).collect()
    }

    fn free_in(&self, closure: Closure) -> impl Iterator<Item = Captured> {
        self.index.get(&closure).into_iter().flat_map(|&at| &self.bodies[at].free).copied()
    }

    /// `body` is that of the innermost closure around the node, if there is one.
    fn visit(&mut self, world: &World, node: Node<'a>, mut body: Option<&mut Body>) {
        if let Some(body) = &mut body {
            body.note(world, node);
        }
        self.local_class(world, node.declared_classes());
        if let Node::Expr(expression) = node
            && let ExprKind::Lambda(lambda) = &expression.kind
        {
            if let Some((_, receiver)) = &lambda.bound {
                self.visit(world, Node::Expr(receiver), body);
            }
            let mut own = Body::default();
            own.declare(&lambda.parameters);
            for statement in &lambda.body {
                self.visit(world, Node::Stmt(statement), Some(&mut own));
            }
            self.add(Closure::Lambda(ptr::from_ref(lambda)), own);
        } else {
            node.for_each_child(|child| self.visit(world, child, body.as_deref_mut()));
        }
    }

    fn local_class(&mut self, world: &World, classes: &'a [CheckedClass]) {
        let Some(local) = classes.first() else { return };
        let mut own = Body::default();
        for class in classes {
            own.declared.insert(Captured::This(class.class));
            class.methods.iter().for_each(|method| own.declare(&method.parameters));
            let parents = &world.header(class.class).parents;
            own.supplies.extend(parents.iter().map(|parent| Closure::Class(parent.class)));
        }
        for class in classes {
            self.classes.push(class);
            class.for_each_root(|node| self.visit(world, node, Some(&mut own)));
        }
        self.add(Closure::Class(local.class), own);
    }

    fn add(&mut self, closure: Closure, mut body: Body) {
        body.free = &body.free - &body.declared;
        self.index.insert(closure, self.bodies.len());
        self.bodies.push(body);
    }

    /// Gives each body the captures of those that it supplies, and tells whether any was new.
    fn propagate(&mut self) -> bool {
        let mut has_grown = false;
        for at in 0..self.bodies.len() {
            let body = &self.bodies[at];
            let needed = body.supplies.iter().flat_map(|&closure| self.free_in(closure));
            let needed: Vec<_> = needed.filter(|needed| !body.declared.contains(needed)).collect();
            for captured in needed {
                has_grown |= self.bodies[at].free.insert(captured);
            }
        }
        has_grown
    }

    /// `new p.class(…)` passes only the written arguments, so a class that needs more cannot have
    /// a virtual constructor.
    pub(super) fn check(&self, world: &World, outermost: &CheckedClass) {
        for class in self.classes.iter().chain([&outermost]) {
            let symbol = world.class(class.class);
            let needed = match self.of_class(class.class).last() {
                Some(Captured::Local(local)) => {
                    format!("the captured variable `{}`", world.local(*local).name)
                }
                None if !matches!(symbol.nesting, Nesting::Inner(_)) => continue,
                _ => "its enclosing instance".to_owned(),
            };
            let mut methods = class.methods.iter().map(|method| world.method(method.method));
            if methods.any(|method| method.is_virtual_constructor()) {
                let name = world.show_class(class.class);
                let message = format!("a virtual constructor cannot give `{name}` {needed}");
                world.report(
                    Diagnostic::new(Code::BadConstructorCall, symbol.span, message)
                        .help("declare the class at the top level, and keep the value in a field"),
                );
            }
        }
    }
}

impl Body {
    fn declare<'l>(&mut self, locals: impl IntoIterator<Item = &'l LocalId>) {
        self.declared.extend(locals.into_iter().map(|&local| Captured::Local(local)));
    }

    /// Notes what the node itself names, declares and makes.
    fn note(&mut self, world: &World, node: Node<'_>) {
        match node {
            Node::Expr(expression) => match &expression.kind {
                ExprKind::This(class) => self.free.extend([Captured::This(*class)]),
                ExprKind::Local(local) if world.local(*local).constant.is_none() => {
                    self.free.insert(Captured::Local(*local));
                }
                ExprKind::InstanceOf { binding, .. } => self.declare(binding),
                ExprKind::New(new) => {
                    if let Instantiated::Class(class) = new.class {
                        self.supplies.push(Closure::Class(class));
                    }
                }
                ExprKind::Lambda(lambda) => {
                    self.declare(lambda.bound.as_ref().map(|(local, _)| local));
                    self.supplies.push(Closure::Lambda(ptr::from_ref(lambda)));
                }
                _ => {}
            },
            Node::Stmt(statement) => match &statement.kind {
                StmtKind::Declare(local, _) => self.declare([local]),
                StmtKind::ForEach(each) => self.declare([&each.variable]),
                StmtKind::Try(attempt) => {
                    self.declare(attempt.resources.iter().map(|resource| &resource.variable));
                    self.declare(attempt.catches.iter().map(|catch| &catch.variable));
                }
                _ => {}
            },
        }
    }
}
