//! The function that starts a program: the entry module's statements, or its `main`.

use czvm_bytecode::{self as bytecode, MethodRef};
use hashbrown::HashMap;

use super::function::Function;
use super::registers::Use;
use super::{ModuleRole, Unit, library};
use crate::declare;
use crate::model::{ClassKind, FieldId, Known, MethodId, ModuleId, Role, Type, World};
use crate::syntax::ast::Item;
use crate::typed::{CheckedClass, Expr, ExprKind, Node, Stmt, StmtKind};

/// The method that runs an entry module's statements and initialises its variables.
pub const STATEMENTS: &str = "<main>";
/// The method that does so and then calls `main`, which a host may not want.
const START: &str = "<start>";

/// Whether running the module means running its statements, if only to initialise its variables.
pub(super) fn has_work(world: &World, module: ModuleId) -> bool {
    let syntax = declare::module_syntax(world, module);
    has_statements(world, module) || syntax.items.iter().any(|it| matches!(it, Item::Variable(_)))
}

fn has_statements(world: &World, module: ModuleId) -> bool {
    let syntax = declare::module_syntax(world, module);
    declare::is_repl_input(world, module)
        || syntax.final_expression.is_some()
        || syntax.items.iter().any(|item| matches!(item, Item::Statement(_)))
}

/// The `static void main(String[])` of a module without statements: a function, or else a method of
/// the class that is named as the file is, or else of the first class that has one.
pub(super) fn main_method(
    world: &World,
    module: ModuleId,
    classes: &[CheckedClass],
) -> Option<MethodId> {
    if has_statements(world, module) {
        return None;
    }
    let arguments = Type::array_of(world.known_type(Known::String));
    let is_main = |&method: &MethodId| {
        let method = world.method(method);
        method.name == "main"
            && method.role == Role::Direct
            && method.is_static()
            && method.result == Type::Void
            && matches!(&method.parameters[..], [only] if only.ty == arguments)
    };
    let methods = classes.iter().flat_map(|class| &class.methods).map(|method| method.method);
    methods.filter(is_main).min_by_key(|&method| {
        let class = world.class(world.method(method).owner);
        (class.kind != ClassKind::Module, class.name != world.module(module).name)
    })
}

/// The top-level variables that can live in the entry function's registers: nothing else names
/// them, and it does not read them before their initialisers have run.
pub(super) fn private_variables(
    world: &World,
    script: &CheckedClass,
    classes: &[CheckedClass],
    role: ModuleRole,
) -> Vec<FieldId> {
    if role != ModuleRole::Entry {
        return Vec::new();
    }
    let mut uses = Uses::default();
    for statement in &script.static_initializers {
        match initialization(statement) {
            Some((field, value)) => {
                uses.visit(Node::Expr(value), Site::Entry);
                uses.is_private.entry(field).or_insert(true);
            }
            None => uses.visit(Node::Stmt(statement), Site::Entry),
        }
    }
    for method in &script.methods {
        method.for_each_root(|node| uses.visit(node, Site::Elsewhere));
    }
    classes.iter().filter(|class| class.class != script.class).for_each(|class| uses.class(class));
    let fields = world.members(script.class).fields.iter().copied();
    fields.filter(|field| uses.is_private.get(field) == Some(&true)).take(MOST_PRIVATE).collect()
}

/// Leaves most of a function's registers for its other values.
const MOST_PRIVATE: usize = 1000;

fn initialization(statement: &Stmt) -> Option<(FieldId, &Expr)> {
    let StmtKind::Expression(expression) = &statement.kind else { return None };
    let ExprKind::Assign { target, value } = &expression.kind else { return None };
    let ExprKind::Field { object: None, field } = target.kind else { return None };
    Some((field, value))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Site {
    Entry,
    Elsewhere,
}

#[derive(Default)]
struct Uses {
    is_private: HashMap<FieldId, bool>,
}

impl Uses {
    fn class(&mut self, class: &CheckedClass) {
        class.for_each_root(|node| self.visit(node, Site::Elsewhere));
    }

    fn visit(&mut self, node: Node<'_>, mut site: Site) {
        if let Node::Expr(expression) = node {
            match expression.kind {
                ExprKind::Field { object: None, field } => {
                    *self.is_private.entry(field).or_insert(false) &= site == Site::Entry;
                }
                ExprKind::Lambda(_) => site = Site::Elsewhere,
                _ => {}
            }
        }
        node.declared_classes().iter().for_each(|class| self.class(class));
        node.for_each_child(|child| self.visit(child, site));
    }
}

impl Unit<'_> {
    /// The entry module's class, and the method in it that starts the program. The statements are
    /// not its initialiser, so that an exception from them is not wrapped in another.
    pub fn entry_class(
        &self,
        script: &CheckedClass,
        private: &[FieldId],
        main: Option<MethodId>,
    ) -> (bytecode::Class, MethodRef) {
        let mut class = self.class_without_initializer(script);
        class.fields.iter_mut().for_each(|field| field.is_final = false);
        let arguments = bytecode::Type::array(library::string());
        let signature = library::function(&class.name, STATEMENTS, &[arguments], None);
        let mut function =
            Function::new(self, signature.clone(), self.world.class(script.class).span);
        for &field in private {
            let ty = self.references.field(field).ty.clone();
            let register = function.registers.permanent(ty, Use::Mutable);
            function.top_level.insert(field, register);
        }
        function.block(&script.static_initializers);
        class.methods.push(function.finish());
        let Some(main) = main else { return (class, signature) };
        let start = MethodRef { name: START.into(), ..signature.clone() };
        let mut function = Function::new(self, start.clone(), self.world.method(main).span);
        function.perform(signature, &function.incoming());
        function.perform(MethodRef::clone(&self.references.method(main)), &function.incoming());
        class.methods.push(function.finish());
        (class, start)
    }
}
