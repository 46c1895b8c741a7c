//! Marks the variables that may be assigned when they already have a value.
//!
//! The checker needs this before it reads a body: whether `p.class` is a type, or a lambda may
//! capture `p`, depends on assignments further down.

use hashbrown::HashMap;

use super::ast::{
    Binding, Block, CaseBody, ClassDecl, ConstructorTarget, Expr, ExprKind, Item, Lambda,
    LambdaBody, Member, MethodDecl, Module, Resource, Stmt, StmtKind, Switch, Try, VariableDecl,
};

pub fn mark(module: &Module) {
    let mut scopes = Scopes::default();
    // Functions and classes see all of the file's variables, wherever those are declared.
    for item in &module.items {
        if let Item::Variable(variable) = item {
            scopes.declare(&variable.binding);
        }
    }
    for item in &module.items {
        match item {
            Item::Class(class) => scopes.class(class),
            Item::Function(function) => scopes.method(function),
            Item::MethodBlock(block) => block.cases.iter().for_each(|case| scopes.method(case)),
            Item::Variable(variable) => {
                scopes.scoped(|scopes| scopes.expressions(&variable.initializer))
            }
            Item::Statement(statement) => scopes.scoped(|scopes| scopes.statement(statement)),
        }
    }
    scopes.expressions(&module.final_expression);
}

#[derive(Clone, Copy)]
enum Meaning<'tree> {
    Variable(&'tree Binding),
    /// A local variable without an initialiser, and the `repetition` at which it is declared.
    Blank(&'tree Binding, usize),
    /// Its scope follows the flow of control, so it is taken to last to the end of the block, and
    /// to hide nothing.
    Pattern(&'tree Binding),
    Field,
}

#[derive(Default)]
struct Scopes<'tree> {
    /// What each name means, innermost last.
    meanings: HashMap<&'tree str, Vec<Meaning<'tree>>>,
    /// The names in scope, in order of declaration.
    declared: Vec<&'tree str>,
    /// How many loops and bodies enclose this place.
    repetition: usize,
    /// The blank variables that may have been given their value on the way here.
    filled: Vec<&'tree Binding>,
}

impl<'tree> Scopes<'tree> {
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer_count = self.declared.len();
        visit(self);
        for name in self.declared.drain(outer_count..) {
            self.meanings.get_mut(name).and_then(Vec::pop);
        }
    }

    /// Visits code that may run many times.
    fn repeated(&mut self, visit: impl FnOnce(&mut Self)) {
        let filled = self.filled.len();
        self.repetition += 1;
        visit(self);
        self.repetition -= 1;
        self.filled.truncate(filled);
    }

    /// Visits statements of which at most one runs.
    fn alternatives(&mut self, branches: impl IntoIterator<Item = &'tree Stmt>) {
        let (before, mut filled) = (self.filled.len(), Vec::new());
        for branch in branches {
            self.statement(branch);
            filled.extend(self.filled.drain(before..));
        }
        self.filled.append(&mut filled);
    }

    fn define(&mut self, binding: &'tree Binding, meaning: Meaning<'tree>) {
        self.declared.push(&binding.name.name);
        self.meanings.entry(&binding.name.name).or_default().push(meaning);
    }

    fn declare(&mut self, binding: &'tree Binding) {
        self.define(binding, Meaning::Variable(binding));
    }

    fn assign(&mut self, target: &'tree Expr) {
        let ExprKind::Name(name) = &target.without_parentheses().kind else {
            return self.expression(target);
        };
        let meanings = self.meanings.get(&*name.name).map_or(&[][..], Vec::as_slice);
        let (patterns, hider) =
            match meanings.iter().rposition(|meaning| !matches!(meaning, Meaning::Pattern(_))) {
                Some(hider) => (&meanings[hider + 1..], meanings.get(hider)),
                None => (meanings, None),
            };
        for meaning in patterns.last().into_iter().chain(hider) {
            match *meaning {
                Meaning::Blank(binding, repetition)
                    if repetition == self.repetition
                        && !self.filled.iter().any(|&filled| std::ptr::eq(filled, binding)) =>
                {
                    self.filled.push(binding);
                }
                Meaning::Variable(binding)
                | Meaning::Blank(binding, _)
                | Meaning::Pattern(binding) => binding.reassigned.set(true),
                Meaning::Field => {}
            }
        }
    }

    fn class(&mut self, class: &'tree ClassDecl) {
        self.scoped(|scopes| {
            for member in &class.members {
                if let Member::Field(field) = member {
                    scopes.define(&field.binding, Meaning::Field);
                }
            }
            // In a compact constructor, the components are the parameters.
            class.record_components.iter().for_each(|component| scopes.declare(&component.binding));
            for constant in &class.enum_constants {
                scopes.expressions(&constant.arguments);
                constant.body.iter().for_each(|body| scopes.class(body));
            }
            class.members.iter().for_each(|member| scopes.member(member));
        });
    }

    fn member(&mut self, member: &'tree Member) {
        match member {
            Member::Field(field) => self.scoped(|scopes| scopes.expressions(&field.initializer)),
            Member::Method(method) => self.method(method),
            Member::Initializer(initializer) => self.block(&initializer.body),
            Member::Class(class) => self.class(class),
        }
    }

    fn method(&mut self, method: &'tree MethodDecl) {
        self.scoped(|scopes| {
            method.parameters.iter().for_each(|parameter| scopes.declare(&parameter.binding));
            method.body.iter().for_each(|body| scopes.repeated(|scopes| scopes.block(body)));
        });
    }

    fn lambda(&mut self, lambda: &'tree Lambda) {
        self.scoped(|scopes| {
            lambda.parameters.iter().for_each(|parameter| scopes.declare(&parameter.binding));
            match &lambda.body {
                LambdaBody::Expression(body) => scopes.expression(body),
                LambdaBody::Block(body) => scopes.block(body),
            }
        });
    }

    fn block(&mut self, block: &'tree Block) {
        self.scoped(|scopes| scopes.statements(&block.statements));
    }

    fn variable(&mut self, variable: &'tree VariableDecl) {
        let binding = &variable.binding;
        match &variable.initializer {
            Some(initializer) => {
                self.declare(binding);
                self.expression(initializer);
            }
            None => self.define(binding, Meaning::Blank(binding, self.repetition)),
        }
    }

    fn statements(&mut self, statements: impl IntoIterator<Item = &'tree Stmt>) {
        statements.into_iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'tree Stmt) {
        match &statement.kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue(_) => {}
            StmtKind::Block(block) => self.block(block),
            StmtKind::Variables(variables) => {
                variables.iter().for_each(|variable| self.variable(variable))
            }
            StmtKind::Class(class) => self.repeated(|scopes| scopes.class(class)),
            StmtKind::Expression(value) | StmtKind::Yield(value) | StmtKind::Throw(value) => {
                self.expression(value)
            }
            StmtKind::Return(value) => self.expressions(value),
            StmtKind::Assert { condition, message } => {
                self.expressions([condition].into_iter().chain(message))
            }
            StmtKind::ConstructorCall(call) => {
                if let ConstructorTarget::QualifiedSuper(qualifier) = &call.target {
                    self.expression(qualifier);
                }
                self.expressions(&call.arguments);
            }
            StmtKind::If { condition, then, otherwise } => {
                self.expression(condition);
                self.alternatives([&**then].into_iter().chain(otherwise.as_deref()));
            }
            StmtKind::While { condition, body } | StmtKind::DoWhile { body, condition } => {
                self.repeated(|scopes| {
                    scopes.expression(condition);
                    scopes.statement(body);
                });
            }
            StmtKind::For { init, condition, update, body } => self.scoped(|scopes| {
                scopes.statements(init);
                scopes.repeated(|scopes| {
                    scopes.expressions(condition.iter().chain(update));
                    scopes.statement(body);
                });
            }),
            StmtKind::ForEach { variable, iterable, body } => self.scoped(|scopes| {
                scopes.expression(iterable);
                scopes.declare(&variable.binding);
                scopes.repeated(|scopes| scopes.statement(body));
            }),
            StmtKind::Labeled { body, .. } => self.statement(body),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Try(statement) => self.try_statement(statement),
            StmtKind::Synchronized { lock, body } => {
                self.expression(lock);
                self.block(body);
            }
        }
    }

    fn switch(&mut self, switch: &'tree Switch) {
        self.expression(&switch.selector);
        self.scoped(|scopes| {
            let mut arrows: Vec<&Stmt> = Vec::new();
            for case in &switch.cases {
                match &case.body {
                    CaseBody::Statements(statements) => scopes.statements(statements),
                    CaseBody::Arrow(body) => arrows.push(body),
                }
            }
            scopes.alternatives(arrows);
        });
    }

    fn try_statement(&mut self, statement: &'tree Try) {
        self.scoped(|scopes| {
            for resource in &statement.resources {
                if let Resource::Declared(variable) = resource {
                    scopes.variable(variable);
                }
            }
            scopes.block(&statement.body);
        });
        for catch in &statement.catches {
            self.scoped(|scopes| {
                scopes.declare(&catch.binding);
                scopes.block(&catch.body);
            });
        }
        statement.finally.iter().for_each(|block| self.block(block));
    }

    fn expressions(&mut self, expressions: impl IntoIterator<Item = &'tree Expr>) {
        expressions.into_iter().for_each(|expression| self.expression(expression));
    }

    fn expression(&mut self, expression: &'tree Expr) {
        match &expression.kind {
            ExprKind::Literal(_)
            | ExprKind::Name(_)
            | ExprKind::This
            | ExprKind::QualifiedThis(_)
            | ExprKind::Super(_)
            | ExprKind::Type(_)
            | ExprKind::ClassLiteral(_) => {}
            ExprKind::Parenthesized(operand)
            | ExprKind::Field { target: operand, .. }
            | ExprKind::Unary { operand, .. }
            | ExprKind::Cast { operand, .. } => self.expression(operand),
            ExprKind::Index { array: left, index: right }
            | ExprKind::Binary { left, right, .. } => {
                self.expression(left);
                self.expression(right);
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.expressions([&**condition, then, otherwise]);
            }
            ExprKind::Step { target, .. } => self.assign(target),
            ExprKind::Assign { target, value, .. } => {
                self.assign(target);
                self.expression(value);
            }
            ExprKind::Call(call) => self.expressions(call.target.iter().chain(&call.arguments)),
            ExprKind::New(new) => {
                self.expressions(new.outer.iter().chain(&new.arguments));
                new.body.iter().for_each(|body| self.repeated(|scopes| scopes.class(body)));
            }
            ExprKind::NewArray(new) => self.expressions(new.lengths.iter().chain(&new.initializer)),
            ExprKind::ArrayInitializer(elements) => self.expressions(elements),
            ExprKind::InstanceOf { operand, binding, .. } => {
                self.expression(operand);
                binding.iter().for_each(|binding| self.define(binding, Meaning::Pattern(binding)));
            }
            ExprKind::Lambda(lambda) => self.repeated(|scopes| scopes.lambda(lambda)),
            ExprKind::MethodReference(reference) => self.expression(&reference.target),
            ExprKind::Switch(switch) => self.switch(switch),
        }
    }
}
