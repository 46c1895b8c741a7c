//! Follows a class's initialisers, constructors and methods, and with them its final fields.

use super::assignment::{Analysis, Variable};
use super::reachability::{self, Jump};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{BodyKind, ClassId, ClassKind, FieldId, Type};
use crate::source::Span;
use crate::typed::{CheckedClass, CheckedMethod, ConstructorCallKind, Stmt};

impl Analysis<'_> {
    pub fn class(&mut self, class: &CheckedClass) {
        let world = self.world;
        self.met_inner_class |= world.outer_instance_class(class.class).is_some();
        let (constructors, methods): (Vec<_>, Vec<_>) =
            class.methods.iter().partition(|method| world.method(method.method).is_constructor());
        let outer = self.class.replace(class.class);
        self.enclosed(|this| {
            this.with_final_fields(class.class, true, |this, fields| {
                this.initializers(class.class, &class.static_initializers);
                this.require_assigned(fields, Span::default());
            });
            this.with_final_fields(class.class, false, |this, fields| {
                this.initializers(class.class, &class.instance_initializers);
                for constructor in constructors {
                    this.aside(|this| this.constructor(constructor, fields));
                }
            });
            for method in methods {
                this.aside(|this| this.method(method));
            }
        });
        self.class = outer;
    }

    /// Checks the only code that may assign the class's static, or else its other, final fields.
    fn with_final_fields(
        &mut self,
        class: ClassId,
        is_static: bool,
        check: impl FnOnce(&mut Self, &[FieldId]),
    ) {
        let mut fields = self.world.members(class).fields.clone();
        fields.retain(|&field| {
            let field = self.world.field(field);
            field.is_final && field.is_static == is_static
        });
        self.aside(|this| {
            for &field in &fields {
                this.declare(Variable::Field(field));
            }
            check(this, &fields);
        });
        fields.into_iter().for_each(|field| self.forget(Variable::Field(field)));
    }

    fn initializers(&mut self, class: ClassId, statements: &[Stmt]) {
        let world = self.world;
        if world.class(class).kind == ClassKind::Module {
            reachability::check_body(world, statements);
        } else {
            for block in statements.chunks(1).filter(|it| !reachability::check_body(world, it)) {
                let message = "an initialiser must be able to complete";
                world.report(Diagnostic::new(Code::Unreachable, block[0].span, message));
            }
        }
        self.statements(statements);
    }

    fn constructor(&mut self, constructor: &CheckedMethod, fields: &[FieldId]) {
        let world = self.world;
        let symbol = world.method(constructor.method);
        constructor.parameters.iter().for_each(|&parameter| self.declare_assigned(parameter));
        for call in &constructor.prologue {
            call.outer.iter().chain(&call.arguments).for_each(|operand| self.expression(operand));
        }
        let delegates = constructor.prologue.iter().any(|call| {
            call.kind == ConstructorCallKind::This
                && world.method(call.constructor).owner == symbol.owner
        });
        if delegates || symbol.stores_components() {
            for &field in fields {
                self.slot(Variable::Field(field)).inspect(|&slot| self.state.assign(slot));
            }
        }
        let first_jump = self.jumps.len();
        reachability::check_body(world, &constructor.body);
        self.statements(&constructor.body);
        if symbol.stores_components() && self.jumps.len() > first_jump {
            let message = "a compact constructor cannot `return`, since its end sets the fields";
            world.report(Diagnostic::new(Code::BadJump, symbol.span, message));
        }
        self.land(first_jump, Jump::Return);
        match symbol.body {
            BodyKind::Written => self.require_assigned(fields, symbol.span),
            // The rules of composition speak of what an inherited constructor leaves unassigned.
            _ if symbol.is_virtual_constructor() => {}
            _ => self.require_assigned(fields, Span::default()),
        }
    }

    /// Reports each field that lacks a value: at the written constructor, if there is one.
    fn require_assigned(&self, fields: &[FieldId], constructor: Span) {
        for &field in fields {
            let slot = self.slot(Variable::Field(field));
            if slot.is_none_or(|slot| self.state.is_definitely_assigned(slot)) {
                continue;
            }
            let field = self.world.field(field);
            let diagnostic = if constructor.is_nowhere() {
                let message = format!("`{}` is final, and may never get a value", field.name);
                Diagnostic::new(Code::FinalUninitialized, field.span, message)
            } else {
                let message =
                    format!("this constructor may leave the final field `{}` unset", field.name);
                Diagnostic::new(Code::FinalUninitialized, constructor, message)
                    .also(field.span, "declared here")
            };
            self.world
                .report(diagnostic.help("give it an initialiser, or assign it on every path"));
        }
    }

    fn method(&mut self, method: &CheckedMethod) {
        let symbol = self.world.method(method.method);
        method.parameters.iter().for_each(|&parameter| self.declare_assigned(parameter));
        if reachability::check_body(self.world, &method.body) && symbol.result != Type::Void {
            let result = self.world.show(&symbol.result);
            let message = format!("`{}` may end without returning a value", symbol.name);
            self.world.report(
                Diagnostic::new(Code::MissingReturn, method.end, message)
                    .also(symbol.span, format!("declared to return `{result}`")),
            );
        }
        self.statements(&method.body);
    }
}
