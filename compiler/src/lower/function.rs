//! One method's code in the making, and the ways to get a value into a register.

use std::sync::Arc;

use czvm_bytecode::{
    self as bytecode, Call, Constant, FieldRef, Instruction, MethodRef, Register, Type, limits,
};
use hashbrown::HashMap;

use super::Unit;
use super::builder::Builder;
use super::cleanups::Enclosing;
use super::references::References;
use super::registers::{Mark, Registers, Use};
use crate::diagnostics::{Code, Diagnostic};
use crate::flow::Captured;
use crate::model::{ClassId, FieldId, LocalId, World};
use crate::source::Span;
use crate::typed::{Expr, ExprKind, Node};

pub(super) const RECEIVER: Register = Register(0);

/// A register in which a result would be welcome. It is written last, so the expression may read
/// it, and it is passed over if the result's type does not fit.
pub(super) type Hint = Option<Register>;

pub(super) struct Function<'a> {
    pub world: &'a World,
    pub unit: &'a Unit<'a>,
    pub references: &'a References<'a>,
    pub signature: MethodRef,
    pub code: Builder,
    pub registers: Registers,
    /// The local variables and instances that are in registers.
    pub variables: HashMap<Captured, Register>,
    /// The top-level variables that are in registers.
    pub top_level: HashMap<FieldId, Register>,
    /// The class through whose instance the other variables and instances are reached.
    pub reaches_out_from: Option<ClassId>,
    /// The statements around this place that a jump may leave, innermost last.
    pub enclosing: Vec<Enclosing>,
    /// Registers that the verifier cannot see to be written before they are read.
    pub zeroed: Vec<Register>,
    declared_at: Span,
}

impl<'a> Function<'a> {
    pub fn new(unit: &'a Unit<'a>, signature: MethodRef, span: Span) -> Self {
        let mut registers = Registers::default();
        for ty in operand_types(&signature) {
            registers.permanent(ty, Use::Stable);
        }
        let mut code = Builder::default();
        code.span = span;
        Function {
            world: unit.world,
            unit,
            references: unit.references,
            signature,
            code,
            registers,
            variables: HashMap::new(),
            top_level: HashMap::new(),
            reaches_out_from: None,
            enclosing: Vec::new(),
            zeroed: Vec::new(),
            declared_at: span,
        }
    }

    /// The registers of the receiver, if there is one, and of the parameters.
    pub fn incoming(&self) -> Vec<Register> {
        let count = self.signature.parameters.len() + usize::from(!self.signature.is_static);
        (0..=u16::MAX).take(count).map(Register).collect()
    }

    pub fn bind_receiver(&mut self, class: ClassId) {
        self.variables.insert(Captured::This(class), RECEIVER);
        self.reaches_out_from = Some(class);
    }

    /// The written parameters are the last: the receiver and the hidden ones come before them.
    pub fn bind_parameters(&mut self, parameters: &[LocalId]) {
        for (&local, register) in parameters.iter().rev().zip(self.incoming().into_iter().rev()) {
            self.bind(local, register);
        }
    }

    pub fn bind(&mut self, local: LocalId, register: Register) {
        let usage = if self.world.local(local).is_stable { Use::Stable } else { Use::Mutable };
        self.registers.set_use(register, usage);
        self.variables.insert(Captured::Local(local), register);
    }

    /// Gives a local variable a register until the end of its block.
    pub fn declare(&mut self, local: LocalId) -> Register {
        let register = self.registers.temporary(&self.world.erase(&self.world.local(local).ty));
        self.bind(local, register);
        register
    }

    pub fn finish(mut self) -> bytecode::Method {
        if self.signature.result.is_none() {
            self.emit(Instruction::Return { value: None });
        }
        if self.registers.has_overflowed {
            let message = format!("this code needs more than {} registers", limits::REGISTERS);
            let diagnostic = Diagnostic::new(Code::Limit, self.declared_at, message);
            self.world.report(diagnostic.help("split it into smaller methods"));
        }
        let incoming = self.incoming().len();
        self.zeroed.retain(|register| register.index() >= incoming);
        self.zeroed.sort_unstable();
        self.zeroed.dedup();
        let code = self.code.finish(self.registers.into_types(), &self.zeroed, &self.world.sources);
        method_with(self.signature, bytecode::Body::Code(code))
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.code.emit(instruction);
    }

    /// Gives back the registers that `lower` takes.
    pub fn scoped(&mut self, lower: impl FnOnce(&mut Self)) {
        let mark = self.registers.mark();
        lower(self);
        self.registers.release(mark);
    }

    pub fn type_of(&self, register: Register) -> Type {
        self.registers.ty(register).clone()
    }

    pub fn fits(&self, register: Register, needed: &Type) -> bool {
        self.references.fits(self.registers.ty(register), needed)
    }

    /// A register for a result of this type.
    pub fn destination(&mut self, ty: &Type, hint: Hint) -> Register {
        hint.filter(|&hint| self.references.fits(ty, self.registers.ty(hint)))
            .unwrap_or_else(|| self.registers.temporary(ty))
    }

    /// The same, for an instruction that takes its meaning from the type of its destination.
    pub fn exact_destination(&mut self, ty: &Type, hint: Hint) -> Register {
        self.destination(ty, hint.filter(|&hint| self.registers.ty(hint) == ty))
    }

    /// The same, for a result that is written before the expression's work is over.
    pub fn early_destination(&mut self, ty: &Type, hint: Hint) -> Register {
        let is_unseen = |&hint: &Register| self.registers.use_of(hint) != Use::Mutable;
        self.exact_destination(ty, hint.filter(is_unseen))
    }

    /// Gives back the operands' registers, and emits the instruction that makes a result of them.
    pub fn produce(
        &mut self,
        operands: Mark,
        ty: &Type,
        hint: Hint,
        instruction: impl FnOnce(Register) -> Instruction,
    ) -> Register {
        self.registers.release(operands);
        let to = self.destination(ty, hint);
        self.emit(instruction(to));
        to
    }

    pub fn constant(&mut self, value: Constant, ty: &Type, hint: Hint) -> Register {
        let to = self.destination(ty, hint);
        self.emit(Instruction::Const { to, value });
        to
    }

    pub fn int(&mut self, value: i32) -> Register {
        self.constant(Constant::Int(value), &Type::INT, None)
    }

    pub fn text(&mut self, text: &str) -> Register {
        let value = Constant::String(text.encode_utf16().collect());
        self.constant(value, &super::library::string(), None)
    }

    pub fn get_field(&mut self, object: Register, field: Arc<FieldRef>, hint: Hint) -> Register {
        let to = self.destination(&field.ty, hint);
        self.emit(Instruction::GetField { to, object, field });
        to
    }

    /// Moves a value, with a cast if its erased type does not fit.
    pub fn transfer(&mut self, from: Register, to: Register) {
        if from == to {
            return;
        }
        let fits = self.fits(from, self.registers.ty(to));
        self.emit(if fits {
            Instruction::Move { to, from }
        } else {
            Instruction::Cast { to, from }
        });
    }

    pub fn copy(&mut self, from: Register) -> Register {
        let to = self.registers.temporary(&self.type_of(from));
        self.transfer(from, to);
        to
    }

    /// The value in a register whose type fits.
    pub fn coerce(&mut self, from: Register, needed: &Type, hint: Hint) -> Register {
        if self.fits(from, needed) {
            return from;
        }
        let to = self.exact_destination(needed, hint);
        self.emit(Instruction::Cast { to, from });
        to
    }

    pub fn value(&mut self, expression: &Expr) -> Register {
        self.expression(expression, None)
    }

    pub fn value_as(&mut self, expression: &Expr, needed: &Type) -> Register {
        if matches!(expression.kind, ExprKind::Null | ExprKind::Conditional { .. }) {
            let to = self.registers.temporary(needed);
            self.value_into(expression, to);
            return to;
        }
        let value = self.value(expression);
        self.coerce(value, needed, None)
    }

    pub fn value_into(&mut self, expression: &Expr, to: Register) {
        self.scoped(|this| {
            let value = this.expression(expression, Some(to));
            this.transfer(value, to);
        });
    }

    /// Keeps an operand's value from a later operand that assigns the variable which holds it.
    pub fn hold<'e>(
        &mut self,
        value: Register,
        later: impl IntoIterator<Item = &'e Expr>,
    ) -> Register {
        self.hold_through(value, later.into_iter().map(Node::Expr))
    }

    /// The same, for any later code.
    pub fn hold_through<'e>(
        &mut self,
        value: Register,
        later: impl IntoIterator<Item = Node<'e>>,
    ) -> Register {
        let mut assigns_it = |node| match node {
            Node::Expr(expression) => {
                expression.assigned().and_then(|target| self.register_of(target)) == Some(value)
            }
            Node::Stmt(_) => false,
        };
        let is_at_risk = self.registers.use_of(value) == Use::Mutable
            && later.into_iter().any(|node| node.any(&mut assigns_it));
        if is_at_risk { self.copy(value) } else { value }
    }

    /// The register of the variable that the expression names, if it has one.
    pub fn register_of(&self, variable: &Expr) -> Option<Register> {
        match variable.kind {
            ExprKind::Local(local) => self.variables.get(&Captured::Local(local)).copied(),
            ExprKind::Field { field, .. } => self.top_level.get(&field).copied(),
            _ => None,
        }
    }

    /// Calls a method without dispatch, and drops any result.
    pub fn perform(&mut self, method: MethodRef, arguments: &[Register]) {
        self.call_directly(method, arguments, None);
    }

    /// Calls a method that has a result, without dispatch.
    pub fn apply(&mut self, method: MethodRef, arguments: &[Register], hint: Hint) -> Register {
        let result = self.destination(method.result.as_ref().unwrap_or(&Type::INT), hint);
        self.call_directly(method, arguments, Some(result));
        result
    }

    fn call_directly(&mut self, method: MethodRef, arguments: &[Register], result: Hint) {
        let mark = self.registers.mark();
        let arguments = arguments.iter().zip(operand_types(&method));
        let arguments = arguments.map(|(&value, ty)| self.coerce(value, &ty, None)).collect();
        let call = Call { result, arguments };
        self.emit(Instruction::InvokeDirect { method: Arc::new(method), call });
        self.registers.release(mark);
    }
}

/// The types of a method's receiver, if it has one, and of its parameters.
pub(super) fn operand_types(method: &MethodRef) -> impl Iterator<Item = Type> {
    let receiver = (!method.is_static).then(|| Type::Class(method.class.clone()));
    receiver.into_iter().chain(method.parameters.iter().cloned())
}

pub(super) fn method_with(signature: MethodRef, body: bytecode::Body) -> bytecode::Method {
    let MethodRef { name, parameters, result, is_static, .. } = signature;
    bytecode::Method { name, parameters, result, is_static, body }
}
