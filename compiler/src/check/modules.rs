//! Checks a module: its classes, and the variables and statements that stand outside them.

use super::Checker;
use super::calls::CallSite;
use super::classes::{check_class, check_field, initialize};
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Ident, Item};
use crate::typed::*;

pub fn check_module(world: &World, module: ModuleId, is_entry: bool) -> Vec<CheckedClass> {
    let own_class = declare::module_class(world, module);
    let check = |class| {
        let mut checked = check_class(world, class);
        if own_class == Some(class) {
            checked.static_initializers =
                top_level(world, class, &declare::module_syntax(world, module), is_entry);
        }
        checked
    };
    let classes = declare::classes_of(world, module).into_iter();
    classes.take_while(|_| !world.has_given_up()).map(check).collect()
}

/// The static type of the expression that ends a checked module, if one does.
pub fn final_expression_type(world: &World, module: ModuleId) -> Option<Type> {
    world.checked.final_types.borrow().get(&module).cloned()
}

fn top_level(world: &World, class: ClassId, module: &ast::Module, is_entry: bool) -> Vec<Stmt> {
    let mut checker = Checker::for_initializer(world, class, true);
    let mut statements = Vec::new();
    let may_run = |span: Span| {
        if !is_entry {
            let diagnostic =
                Diagnostic::new(Code::Syntax, span, "only the entry file may hold statements");
            world.report(
                diagnostic.help("move this into a function, and call that from the entry file"),
            );
        }
        is_entry
    };
    for item in &module.items {
        match item {
            Item::Variable(written) => statements.extend(
                check_field(world, class, written)
                    .map(|(field, value)| initialize(world, field, value)),
            ),
            Item::Statement(statement) if may_run(statement.span) => {
                checker.statement(statement, &mut statements)
            }
            _ => {}
        }
    }
    if let Some(expression) =
        module.final_expression.as_ref().filter(|expression| may_run(expression.span))
    {
        statements.push(Stmt::new(
            StmtKind::Expression(checker.final_expression(expression)),
            expression.span,
        ));
    }
    statements
}

impl Checker<'_> {
    fn final_expression(&mut self, expression: &ast::Expr) -> Expr {
        let (world, span) = (self.world, expression.span);
        let value = self.expression(expression);
        world.checked.final_types.borrow_mut().insert(self.scope.module, world.inexact(&value.ty));
        if value.ty == Type::Void {
            return value;
        }
        let name = &Ident { name: "printResult".into(), span };
        let site = CallSite { name, type_arguments: &[], arguments: vec![value.into()], span };
        let call = self.static_call(&world.known_type(Known::Prelude), site);
        self.standalone(call)
    }
}
