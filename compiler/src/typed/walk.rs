//! Visits the parts of checked code.

use super::*;

/// A statement or an expression.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Expr(&'a Expr),
    Stmt(&'a Stmt),
}

type Visit<'v, 'a> = &'v mut dyn FnMut(Node<'a>);

impl<'a> Node<'a> {
    /// Visits the direct parts in the order in which they run. A lambda's body is among them, but
    /// the code of a local or anonymous class is not.
    pub fn for_each_child(self, mut visit: impl FnMut(Node<'a>)) {
        match self {
            Node::Expr(expression) => expression_children(expression, &mut visit),
            Node::Stmt(statement) => statement_children(statement, &mut visit),
        }
    }

    /// Whether `test` holds of this node or of any part of it.
    pub fn any(self, test: &mut impl FnMut(Node<'a>) -> bool) -> bool {
        let mut found = test(self);
        self.for_each_child(|child| found = found || child.any(test));
        found
    }

    /// The local or anonymous class that this node declares, and then its member classes.
    pub fn declared_classes(self) -> &'a [CheckedClass] {
        match self {
            Node::Stmt(Stmt { kind: StmtKind::Classes(classes), .. }) => classes,
            Node::Expr(Expr { kind: ExprKind::New(new), .. }) => &new.classes,
            _ => &[],
        }
    }
}

impl Expr {
    /// This expression, or the one that was filled in for it later.
    pub fn settled(&self) -> &Expr {
        match &self.kind {
            ExprKind::Late(cell) => cell.get().map_or(self, Expr::settled),
            _ => self,
        }
    }

    /// What this expression stores to, if it is an assignment of any kind.
    pub fn assigned(&self) -> Option<&Expr> {
        match &self.kind {
            ExprKind::Assign { target, .. } => Some(target),
            ExprKind::Update(update) => Some(&update.target),
            _ => None,
        }
    }

    pub fn is_constant(&self, value: bool) -> bool {
        self.constant() == Some(&Constant::Boolean(value))
    }
}

impl CheckedClass {
    /// Visits the outermost nodes of the initialisers and of every method.
    pub fn for_each_root<'a>(&'a self, mut visit: impl FnMut(Node<'a>)) {
        statements(&self.static_initializers, &mut visit);
        statements(&self.instance_initializers, &mut visit);
        for method in &self.methods {
            method.for_each_root(&mut visit);
        }
    }
}

impl CheckedMethod {
    pub fn for_each_root<'a>(&'a self, mut visit: impl FnMut(Node<'a>)) {
        for call in &self.prologue {
            expressions(call.outer.iter().chain(&call.arguments), &mut visit);
        }
        statements(&self.body, &mut visit);
    }
}

fn expressions<'a>(all: impl IntoIterator<Item = &'a Expr>, visit: Visit<'_, 'a>) {
    all.into_iter().for_each(|expression| visit(Node::Expr(expression)));
}

fn statements<'a>(all: impl IntoIterator<Item = &'a Stmt>, visit: Visit<'_, 'a>) {
    all.into_iter().for_each(|statement| visit(Node::Stmt(statement)));
}

/// The value from whose class a dependent class is found.
fn origin(class: &Instantiated) -> Option<&Expr> {
    match class {
        Instantiated::Class(_) => None,
        Instantiated::Dependent(class) => Some(&class.from),
    }
}

fn switch_children<'a>(switch: &'a Switch, visit: Visit<'_, 'a>) {
    visit(Node::Expr(&switch.selector));
    statements(switch.arms.iter().flat_map(|arm| &arm.body), visit);
}

fn expression_children<'a>(expression: &'a Expr, visit: Visit<'_, 'a>) {
    use ExprKind::*;
    match &expression.kind {
        Error | Constant(_) | Null | ClassLiteral(_) | This(_) | Local(_) => {}
        Late(cell) => expressions(cell.get(), visit),
        Field { object, .. } => expressions(object.as_deref(), visit),
        ArrayLength(operand) | Convert(operand) | Negate(operand) | Not(operand) => {
            visit(Node::Expr(operand));
        }
        Element { array: first, index: second }
        | Assign { target: first, value: second }
        | Sequence(first, second)
        | Arithmetic(_, first, second)
        | Compare(_, first, second)
        | And(first, second)
        | Or(first, second) => expressions([&**first, second], visit),
        FamilyCast { value, test } => {
            visit(Node::Expr(value));
            expressions(origin(&test.expected), visit);
        }
        InstanceOf { value, family, .. } => {
            visit(Node::Expr(value));
            expressions(family.as_ref().and_then(|test| origin(&test.expected)), visit);
        }
        Concat(parts) | NewArray(parts) | ArrayLiteral(parts) => expressions(parts, visit),
        Conditional { condition, then, otherwise } => {
            expressions([&**condition, then, otherwise], visit);
        }
        Switch(switch) => switch_children(switch, visit),
        Update(update) => expressions([&update.target, &update.value], visit),
        Call(call) => expressions(call.receiver.iter().chain(&call.arguments), visit),
        New(new) => {
            expressions(origin(&new.class), visit);
            expressions(new.outer.iter().chain(&new.arguments), visit);
        }
        Lambda(lambda) => {
            expressions(lambda.bound.as_ref().map(|(_, receiver)| receiver), visit);
            statements(&lambda.body, visit);
        }
    }
}

fn statement_children<'a>(statement: &'a Stmt, visit: Visit<'_, 'a>) {
    use StmtKind::*;
    match &statement.kind {
        Classes(_) | Break(_) | Continue(_) => {}
        Expression(value) | Yield(_, value) | Throw(value) => visit(Node::Expr(value)),
        Declare(_, value) | Return(value) => expressions(value, visit),
        Block(body) => statements(body, visit),
        Labeled(_, body) => visit(Node::Stmt(body)),
        If { condition, then, otherwise } => {
            visit(Node::Expr(condition));
            visit(Node::Stmt(then));
            statements(otherwise.as_deref(), visit);
        }
        Loop(repeated) => {
            let test =
                |first| repeated.condition.as_ref().filter(|_| repeated.tests_first == first);
            expressions(test(true), visit);
            visit(Node::Stmt(&repeated.body));
            expressions(repeated.updates.iter().chain(test(false)), visit);
        }
        ForEach(each) => {
            visit(Node::Expr(&each.source));
            visit(Node::Stmt(&each.body));
        }
        Switch(switch) => switch_children(switch, visit),
        Try(attempt) => {
            expressions(attempt.resources.iter().map(|resource| &resource.value), visit);
            statements(&attempt.body, visit);
            expressions(attempt.resources.iter().rev().map(|resource| &resource.close), visit);
            statements(attempt.catches.iter().flat_map(|catch| &catch.body), visit);
            statements(attempt.finally.iter().flatten(), visit);
        }
        Assert { condition, message } => {
            visit(Node::Expr(condition));
            expressions(message, visit);
        }
    }
}
