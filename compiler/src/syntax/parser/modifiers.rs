//! Modifiers and annotations.

use super::{Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::{Modifier, Modifiers};
use crate::syntax::lexer::TokenKind::{self, *};

fn keyword_modifier(kind: TokenKind) -> Option<Modifier> {
    Some(match kind {
        Public => Modifier::Public,
        Protected => Modifier::Protected,
        Private => Modifier::Private,
        Abstract => Modifier::Abstract,
        Static => Modifier::Static,
        Final => Modifier::Final,
        Default => Modifier::Default,
        Native => Modifier::Native,
        Synchronized => Modifier::Synchronized,
        Transient => Modifier::Transient,
        Volatile => Modifier::Volatile,
        Strictfp => Modifier::Strictfp,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn modifiers(&mut self) -> Parsed<Modifiers> {
        let mut modifiers = Modifiers::default();
        loop {
            let start = self.span();
            if self.at_annotation() {
                if matches!(&*self.annotation()?, "Override" | "java.lang.Override") {
                    modifiers.override_annotation = Some(self.since(start));
                }
                continue;
            }
            let Some((modifier, length)) = self.modifier() else { return Ok(modifiers) };
            self.skip(length);
            let (span, keyword) = (self.since(start), modifier.keyword());
            if matches!(modifier, Modifier::Inner | Modifier::Virtual) {
                self.only_in_cz(span, &format!("the modifier `{keyword}`"));
            }
            if modifiers.has(modifier) {
                self.report(Diagnostic::new(
                    Code::BadModifier,
                    span,
                    format!("`{keyword}` is repeated"),
                ));
            } else {
                modifiers.written.push((modifier, span));
            }
        }
    }

    pub(super) fn at_modifiers(&self) -> bool {
        self.at_annotation() || self.modifier().is_some()
    }

    /// The modifier that comes next, and how many tokens it takes.
    fn modifier(&self) -> Option<(Modifier, usize)> {
        match (self.kind(), self.peek(1)) {
            (Synchronized, OpenParen) | (Default, Colon | Arrow) => None,
            (Identifier, _) => self.contextual_modifier(),
            (kind, _) => Some((keyword_modifier(kind)?, 1)),
        }
    }

    fn contextual_modifier(&self) -> Option<(Modifier, usize)> {
        let (modifier, length) = match self.text_at(self.position) {
            "sealed" => (Modifier::Sealed, 1),
            "inner" => (Modifier::Inner, 1),
            "virtual" => (Modifier::Virtual, 1),
            "non" if self.peek(1) == Minus && self.text_at(self.position + 2) == "sealed" => {
                (Modifier::NonSealed, 3)
            }
            _ => return None,
        };
        let next = self.peek(length);
        let declaration_follows = match (next, self.peek(length + 1)) {
            (Class | Interface | Enum | At | Void, _) | (Identifier, Class | Identifier) => true,
            (Identifier, OpenParen) => modifier == Modifier::Virtual,
            _ => keyword_modifier(next).is_some() || next.primitive().is_some(),
        };
        declaration_follows.then_some((modifier, length))
    }

    /// The modifiers of a parameter or local variable.
    pub(super) fn variable_modifiers(&mut self) -> Parsed<Modifiers> {
        let modifiers = self.modifiers()?;
        self.allow_only(&modifiers, Modifier::Final, "a parameter or local variable");
        Ok(modifiers)
    }

    pub(super) fn allow_only(&mut self, modifiers: &Modifiers, allowed: Modifier, subject: &str) {
        for &(modifier, span) in modifiers.written.iter().filter(|(written, _)| *written != allowed)
        {
            let message = format!("{subject} cannot be `{}`", modifier.keyword());
            self.report(Diagnostic::new(Code::BadModifier, span, message));
        }
    }

    fn at_annotation(&self) -> bool {
        self.at_pair(At, Identifier)
    }

    pub(super) fn skip_annotations(&mut self) -> Parsed<()> {
        while self.at_annotation() {
            self.annotation()?;
        }
        Ok(())
    }

    /// Skips an annotation, and gives its name.
    fn annotation(&mut self) -> Parsed<std::string::String> {
        self.advance();
        let name = self.dotted_name()?;
        if self.at(OpenParen) {
            self.parenthesized_list(Self::annotation_value)?;
        }
        Ok(name.to_string())
    }

    pub(super) fn annotation_value(&mut self) -> Parsed<()> {
        if self.at_pair(Identifier, Equals) {
            self.skip(2);
        }
        self.nested(|parser| match parser.kind() {
            At => parser.annotation().map(drop),
            OpenBrace => parser.braced_list(Self::annotation_value).map(drop),
            _ => parser.expression().map(drop),
        })
    }
}
