//! Operators, from assignment down to casts.

use super::{Parsed, Parser};
use crate::syntax::ast::{
    BinaryOperator, Expr, ExprKind, Fixity, Literal, Modifier, StepOperator, UnaryOperator,
};
use crate::syntax::lexer::TokenKind::{self, *};

/// What may stand between two operands.
#[derive(Clone, Copy)]
enum Infix {
    Binary(BinaryOperator),
    Assign(Option<BinaryOperator>),
    InstanceOf,
}

/// A greater number binds tighter.
fn precedence(operator: BinaryOperator) -> u8 {
    use BinaryOperator as Operator;
    match operator {
        Operator::Or => 1,
        Operator::And => 2,
        Operator::BitOr => 3,
        Operator::BitXor => 4,
        Operator::BitAnd => 5,
        Operator::Equal | Operator::NotEqual => 6,
        Operator::Less | Operator::LessOrEqual | Operator::Greater | Operator::GreaterOrEqual => 7,
        Operator::ShiftLeft | Operator::ShiftRight | Operator::UnsignedShiftRight => 8,
        Operator::Add | Operator::Subtract => 9,
        Operator::Multiply | Operator::Divide | Operator::Remainder => 10,
    }
}

fn single_token_infix(kind: TokenKind) -> Option<Infix> {
    use BinaryOperator as Operator;
    use Infix::{Assign, Binary};
    Some(match kind {
        OrOr => Binary(Operator::Or),
        AndAnd => Binary(Operator::And),
        Or => Binary(Operator::BitOr),
        Caret => Binary(Operator::BitXor),
        And => Binary(Operator::BitAnd),
        EqualsEquals => Binary(Operator::Equal),
        BangEquals => Binary(Operator::NotEqual),
        Less => Binary(Operator::Less),
        LessEquals => Binary(Operator::LessOrEqual),
        LessLess => Binary(Operator::ShiftLeft),
        Plus => Binary(Operator::Add),
        Minus => Binary(Operator::Subtract),
        Star => Binary(Operator::Multiply),
        Slash => Binary(Operator::Divide),
        Percent => Binary(Operator::Remainder),
        Equals => Assign(None),
        OrEquals => Assign(Some(Operator::BitOr)),
        CaretEquals => Assign(Some(Operator::BitXor)),
        AndEquals => Assign(Some(Operator::BitAnd)),
        LessLessEquals => Assign(Some(Operator::ShiftLeft)),
        PlusEquals => Assign(Some(Operator::Add)),
        MinusEquals => Assign(Some(Operator::Subtract)),
        StarEquals => Assign(Some(Operator::Multiply)),
        SlashEquals => Assign(Some(Operator::Divide)),
        PercentEquals => Assign(Some(Operator::Remainder)),
        Instanceof => Infix::InstanceOf,
        _ => return None,
    })
}

pub fn step_operator(kind: TokenKind) -> Option<StepOperator> {
    match kind {
        PlusPlus => Some(StepOperator::Increment),
        MinusMinus => Some(StepOperator::Decrement),
        _ => None,
    }
}

fn unary_operator(kind: TokenKind) -> Option<UnaryOperator> {
    match kind {
        Plus => Some(UnaryOperator::Plus),
        Minus => Some(UnaryOperator::Negate),
        Tilde => Some(UnaryOperator::Complement),
        Bang => Some(UnaryOperator::Not),
        _ => None,
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| if parser.at_lambda() { parser.lambda() } else { parser.assignment() })
    }

    pub(super) fn parenthesized_expression(&mut self) -> Parsed<Expr> {
        self.expect(OpenParen)?;
        let expression = self.expression()?;
        self.expect(CloseParen)?;
        Ok(expression)
    }

    fn assignment(&mut self) -> Parsed<Expr> {
        let target = self.conditional()?;
        let Some((Infix::Assign(operator), length)) = self.infix() else { return Ok(target) };
        self.lengthen_chain()?;
        self.skip(length);
        let value = Box::new(self.expression()?);
        let span = self.since(target.span);
        Ok(Expr { kind: ExprKind::Assign { operator, target: Box::new(target), value }, span })
    }

    /// An expression that is neither an assignment nor a lambda.
    pub(super) fn conditional(&mut self) -> Parsed<Expr> {
        let condition = self.binary(0)?;
        if !self.eat(Question) {
            return Ok(condition);
        }
        self.lengthen_chain()?;
        let then = Box::new(self.expression()?);
        self.expect(Colon)?;
        let otherwise = Box::new(self.lambda_or(Self::conditional)?);
        let span = self.since(condition.span);
        let condition = Box::new(condition);
        Ok(Expr { kind: ExprKind::Conditional { condition, then, otherwise }, span })
    }

    fn lambda_or(&mut self, other: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        self.nested(if self.at_lambda() { Self::lambda } else { other })
    }

    /// Operands joined by the operators that bind tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Parsed<Expr> {
        let mut left = self.unary()?;
        loop {
            let start = left.span;
            let kind = match self.infix() {
                Some((Infix::Binary(operator), length)) if precedence(operator) > floor => {
                    self.skip(length);
                    let right =
                        Box::new(self.nested(|parser| parser.binary(precedence(operator)))?);
                    ExprKind::Binary { operator, left: Box::new(left), right }
                }
                Some((Infix::InstanceOf, _)) if precedence(BinaryOperator::Less) > floor => {
                    self.instance_of(left)?
                }
                _ => return Ok(left),
            };
            self.lengthen_chain()?;
            left = Expr { kind, span: self.since(start) };
        }
    }

    /// The operator that comes next, and how many tokens it takes.
    fn infix(&self) -> Option<(Infix, usize)> {
        use BinaryOperator as Operator;
        if !self.at(Greater) {
            return Some((single_token_infix(self.kind())?, 1));
        }
        let joined = |distance: usize| {
            let token = self.token_at(self.position + distance);
            (token.start == self.token_at(self.position + distance - 1).end).then_some(token.kind)
        };
        Some(match (joined(1), joined(2), joined(3)) {
            (Some(Greater), Some(Greater), Some(Equals)) => {
                (Infix::Assign(Some(Operator::UnsignedShiftRight)), 4)
            }
            (Some(Greater), Some(Greater), _) => (Infix::Binary(Operator::UnsignedShiftRight), 3),
            (Some(Greater), Some(Equals), _) => (Infix::Assign(Some(Operator::ShiftRight)), 3),
            (Some(Greater), ..) => (Infix::Binary(Operator::ShiftRight), 2),
            (Some(Equals), ..) => (Infix::Binary(Operator::GreaterOrEqual), 2),
            _ => (Infix::Binary(Operator::Greater), 1),
        })
    }

    fn instance_of(&mut self, operand: Expr) -> Parsed<ExprKind> {
        self.advance();
        let is_final = self.variable_modifiers()?.has(Modifier::Final);
        let ty = Box::new(self.ty()?);
        if self.at(OpenParen) {
            return Err(self.unsupported(ty.span, "record patterns, which came after Java 17,"));
        }
        let has_binding = is_final || self.at(Identifier);
        let binding = has_binding.then(|| self.binding(is_final).map(Box::new)).transpose()?;
        Ok(ExprKind::InstanceOf { operand: Box::new(operand), ty, binding })
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = if let Some(literal) = self.most_negative_literal() {
            self.skip(2);
            ExprKind::Literal(literal)
        } else if let Some(operator) = unary_operator(self.kind()) {
            self.advance();
            ExprKind::Unary { operator, operand: Box::new(self.nested(Self::unary)?) }
        } else if let Some(operator) = step_operator(self.kind()) {
            self.advance();
            let target = Box::new(self.nested(Self::unary)?);
            ExprKind::Step { operator, fixity: Fixity::Prefix, target }
        } else if self.at(OpenParen) && self.at_cast() {
            self.cast()?
        } else {
            return self.postfix();
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    /// The two literals that are in range only with their sign.
    fn most_negative_literal(&self) -> Option<Literal> {
        if !self.at_pair(Minus, Number) {
            return None;
        }
        match &*self.text_at(self.position + 1).replace('_', "") {
            "2147483648" => Some(Literal::Int(i32::MIN)),
            "9223372036854775808L" | "9223372036854775808l" => Some(Literal::Long(i64::MIN)),
            _ => None,
        }
    }

    fn cast(&mut self) -> Parsed<ExprKind> {
        self.advance();
        let types = self.separated(And, Self::ty)?;
        self.expect(CloseParen)?;
        Ok(ExprKind::Cast { types, operand: Box::new(self.lambda_or(Self::unary)?) })
    }
}
