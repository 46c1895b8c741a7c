//! Looking ahead to tell declarations, casts and lambdas from expressions.
//!
//! Brackets are paired once beforehand, so that stepping over a pair takes constant time.

use super::Parser;
use crate::syntax::lexer::Token;
use crate::syntax::lexer::TokenKind::{self, *};

/// For each opening bracket, the position after its closer; otherwise zero.
pub struct Partners(Vec<u32>);

impl Partners {
    pub fn new(tokens: &[Token]) -> Self {
        let mut partners = vec![0; tokens.len()];
        let mut brackets: Vec<usize> = Vec::new();
        let mut angles = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            let mut close = |opener| brackets.pop_if(|last| tokens[*last].kind == opener);
            let opener = match token.kind {
                CloseParen => close(OpenParen),
                CloseBracket => close(OpenBracket),
                CloseBrace => std::iter::from_fn(|| brackets.pop())
                    .find(|&last| tokens[last].kind == OpenBrace),
                Greater => angles.pop(),
                _ => None,
            };
            if let Some(opener) = opener {
                partners[opener] = position as u32 + 1;
            }
            if matches!(token.kind, OpenParen | OpenBracket | OpenBrace) {
                brackets.push(position);
            }
            if token.kind == Less {
                angles.push(position);
            } else if !may_stand_in_type_arguments(token.kind) {
                angles.clear();
            }
        }
        Partners(partners)
    }

    /// The position after the bracket that closes the one at `opener`.
    pub fn past(&self, opener: usize) -> Option<usize> {
        self.0.get(opener).filter(|&&past| past != 0).map(|&past| past as usize)
    }
}

fn may_stand_in_type_arguments(kind: TokenKind) -> bool {
    kind.primitive().is_some()
        || matches!(kind, Identifier | Dot | Comma | Question | Extends | Super | And | At)
        || matches!(kind, Greater | OpenBracket | CloseBracket | Bang | Class | This)
}

impl Parser<'_> {
    /// The position after the type that may start at `position`.
    pub(super) fn past_type(&self, mut position: usize) -> Option<usize> {
        let first = self.kind_at(position);
        let is_path = first == This && self.kind_at(position + 1) == Dot;
        if !(is_path || matches!(first, Identifier | Void) || first.primitive().is_some()) {
            return None;
        }
        position += 1;
        loop {
            position = match (self.kind_at(position), self.kind_at(position + 1)) {
                (Dot, Identifier | Class | This) => position + 2,
                (Bang, _) => position + 1,
                (Less | OpenBracket, _) => self.partners.past(position)?,
                _ => return Some(position),
            };
        }
    }

    /// The position of the name, if a type and a name come next.
    pub(super) fn declared_name(&self) -> Option<usize> {
        let name = self.past_type(self.position)?;
        // `int class` is a declaration with a bad name, but `a instanceof B` is an expression.
        let is_bad_name = self.kind_at(name).is_keyword() && self.kind_at(name + 1) == Equals;
        let is_primitive = name == self.position + 1 && self.kind().primitive().is_some();
        (self.kind_at(name) == Identifier || is_bad_name || is_primitive).then_some(name)
    }

    /// Whether a type and then `name(` or `Receiver.name(` come next.
    pub(super) fn at_method(&self) -> bool {
        let past_name = self.declared_name().and_then(|name| self.past_type(name));
        past_name.is_some_and(|position| self.kind_at(position) == OpenParen)
    }

    pub(super) fn at_lambda(&self) -> bool {
        match self.kind() {
            Identifier => self.peek(1) == Arrow,
            OpenParen => self.kind_past_partner() == Some(Arrow),
            _ => false,
        }
    }

    /// The token after the bracket that closes the current one.
    pub(super) fn kind_past_partner(&self) -> Option<TokenKind> {
        self.partners.past(self.position).map(|position| self.kind_at(position))
    }

    /// Whether the current `(` opens a cast.
    pub(super) fn at_cast(&self) -> bool {
        if self.peek(1) == At || (self.peek(1).primitive().is_some() && self.peek(2) == CloseParen)
        {
            return true;
        }
        let mut past = self.past_type(self.position + 1);
        while let Some(and) = past.filter(|&position| self.kind_at(position) == And) {
            past = self.past_type(and + 1);
        }
        past.filter(|&position| self.kind_at(position) == CloseParen).is_some_and(|closer| {
            let next = self.kind_at(closer + 1);
            next.is_literal()
                || next.primitive().is_some()
                || matches!(
                    next,
                    Identifier | OpenParen | Bang | Tilde | This | Super | New | Switch
                )
        })
    }
}
