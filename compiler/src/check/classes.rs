//! Checks all the code of one class: its methods, constructors and initialisers.

use std::rc::Rc;

use super::constructors::check_delegation;
use super::creation::Creation;
use super::jumps::Returns;
use super::{Checker, Place};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::*;
use crate::{compose, declare};

/// Goes in source order, which is how Java numbers the anonymous classes.
pub(super) fn check_class(world: &World, class: ClassId) -> CheckedClass {
    let members = world.members(class);
    let mut methods = [&members.constructors.borrow()[..], &members.methods].concat();
    methods.sort_by_key(|&method| world.method(method).span.start);
    let mut methods = methods.into_iter().peekable();
    let mut checked = CheckedClass {
        class,
        methods: Vec::new(),
        instance_initializers: Vec::new(),
        static_initializers: Vec::new(),
    };
    if let Some(syntax) = &world.class(class).syntax {
        for (constant, &field) in syntax.enum_constants.iter().zip(&members.enum_constants) {
            let value = Checker::for_initializer(world, class, true).enum_constant(constant, field);
            checked.static_initializers.push(initialize(world, field, value));
        }
        for member in &syntax.members {
            if let ast::Member::Method(written) = member {
                let is_due =
                    |&method: &MethodId| world.method(method).span.start < written.span.end;
                while let Some(method) = methods.next_if(is_due) {
                    checked.methods.extend(check_method(world, method));
                }
            } else {
                check_initializer(world, member, &mut checked);
            }
        }
    }
    checked.methods.extend(methods.filter_map(|method| check_method(world, method)));
    check_delegation(world, &checked);
    checked
}

/// A local or anonymous class, and then its member classes. No earlier stage has seen them.
pub(super) fn check_local_class(world: &World, class: ClassId) -> Vec<CheckedClass> {
    let mut classes = vec![class];
    let mut expanded = 0;
    while let Some(&next) = classes.get(expanded) {
        classes.extend(declare::member_classes(world, next));
        expanded += 1;
    }
    classes.iter().for_each(|&class| compose::check_class(world, class));
    classes.iter().map(|&class| check_class(world, class)).collect()
}

fn check_method(world: &World, method: MethodId) -> Option<CheckedMethod> {
    let declared = world.method(method);
    if !matches!(
        declared.body,
        BodyKind::Written | BodyKind::Forwarding | BodyKind::CanonicalConstructor
    ) {
        return None;
    }
    let mut checker = Checker::new(
        world,
        declared.owner,
        declare::method_scope(world, method),
        Place::Method(method),
    );
    let (parameters, result) = checker.declare_parameters(declared);
    checker.returns = Returns::To(result);
    let written = declared
        .syntax
        .as_ref()
        .and_then(|syntax| syntax.body.as_ref())
        .filter(|_| declared.body == BodyKind::Written);
    let Some(block) = written else {
        let forwarded = if declared.body == BodyKind::Forwarding { &parameters[..] } else { &[] };
        let prologue = checker.forwarding_prologue(method, forwarded, declared.span);
        return Some(CheckedMethod {
            method,
            parameters,
            prologue,
            body: Vec::new(),
            end: declared.span,
        });
    };
    let (prologue, statements) = if declared.is_constructor() {
        checker.prologue(&block.statements, declared.span)
    } else {
        (Vec::new(), &block.statements[..])
    };
    let end = Span { start: block.span.end.saturating_sub(1), ..block.span };
    Some(CheckedMethod { method, parameters, prologue, body: checker.statements(statements), end })
}

fn check_initializer(world: &World, member: &ast::Member, checked: &mut CheckedClass) {
    let class = checked.class;
    let (is_static, statement) = match member {
        ast::Member::Field(written) => {
            let Some((field, value)) = check_field(world, class, written) else { return };
            (world.field(field).is_static, initialize(world, field, value))
        }
        ast::Member::Initializer(block) => (
            block.is_static,
            Checker::for_initializer(world, class, block.is_static).block(&block.body),
        ),
        ast::Member::Method(_) | ast::Member::Class(_) => return,
    };
    if is_static { &mut checked.static_initializers } else { &mut checked.instance_initializers }
        .push(statement);
}

/// The field that was written here, and its checked initialiser if it has one.
pub(super) fn check_field(
    world: &World,
    class: ClassId,
    written: &Rc<ast::VariableDecl>,
) -> Option<(FieldId, Expr)> {
    let field = declare::own_field(world, class, &written.binding.name.name)?;
    let is_this_one =
        world.field(field).syntax.as_ref().is_some_and(|syntax| Rc::ptr_eq(syntax, written));
    Some((field, super::variables::initial_value(world, is_this_one.then_some(field)?)?))
}

pub(super) fn initialize(world: &World, field: FieldId, value: Expr) -> Stmt {
    let declared = world.field(field);
    let (ty, span) = (world.field_type(field), declared.span);
    let this = || {
        Box::new(Expr::new(
            ExprKind::This(declared.owner),
            world.own_type(declared.owner).into(),
            span,
        ))
    };
    let target = Expr::new(
        ExprKind::Field { object: (!declared.is_static).then(this), field },
        ty.clone(),
        span,
    );
    let store = ExprKind::Assign { target: Box::new(target), value: Box::new(value) };
    Stmt::new(StmtKind::Expression(Expr::new(store, ty.clone(), span)), span)
}

impl<'w> Checker<'w> {
    pub(super) fn for_initializer(world: &'w World, class: ClassId, is_static: bool) -> Self {
        let mut scope = declare::class_scope(world, class);
        if is_static {
            scope = scope.with(Frame::Static);
        }
        Checker::new(world, class, scope, Place::Initializer { is_static })
    }

    /// Brings the parameters into scope, and gives the result type as the body sees it.
    fn declare_parameters(&mut self, method: &Method) -> (Vec<LocalId>, Type) {
        let world = self.world;
        let mut view = Substitution::default();
        let mut locals = Vec::new();
        for (index, parameter) in method.parameters.iter().enumerate() {
            let ty = parameter
                .specializer
                .clone()
                .map_or_else(|| view.apply(world, &parameter.ty), Type::Class);
            let written = method
                .syntax
                .as_ref()
                .filter(|_| method.body == BodyKind::Written)
                .and_then(|syntax| syntax.parameters.get(index));
            let (span, is_final, is_stable) =
                written.map_or((method.span, false, method.body != BodyKind::Written), |written| {
                    (
                        written.binding.name.span,
                        written.binding.is_final,
                        super::variables::is_stable(&written.binding),
                    )
                });
            let local = world.add_local(Local {
                name: parameter.name.clone(),
                span,
                ty,
                is_final,
                is_stable,
                constant: None,
            });
            view.bind_path(PathStep::Parameter(index), world.local_path(local));
            locals.push(local);
        }
        self.bring_into_scope(&locals);
        (locals, view.apply(world, &method.result))
    }

    fn enum_constant(&mut self, constant: &ast::EnumConstant, field: FieldId) -> Expr {
        let arguments = self.arguments(&constant.arguments);
        let creation = Creation {
            enum_constant: Some(field),
            ..Creation::new(Type::plain(self.class), arguments, constant.name.span)
        };
        let value = match &constant.body {
            Some(body) => self.create_anonymous(creation, body),
            None => self.create(creation),
        };
        self.standalone(value)
    }
}
