//! Fields, methods, constructors and initialisers, and the variables that they declare.

use std::cell::Cell;
use std::rc::Rc;

use czvm_bytecode::limits::PARAMETERS;

use super::{Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::{
    Binding, ClassDecl, ClassKind, Ident, Initializer, Member, MethodDecl, MethodKind, Modifier,
    Modifiers, Parameter, TypeArguments, TypeExpr, TypeExprKind, VariableDecl,
};
use crate::syntax::lexer::TokenKind::*;

impl Parser<'_> {
    /// Parses one declaration in the body of `class`, and adds it.
    pub(super) fn member(&mut self, class: &mut ClassDecl) -> Parsed<()> {
        if self.eat(Semicolon) {
            return Ok(());
        }
        let start = self.span();
        let modifiers = self.modifiers()?;
        if self.class_kind().is_some() {
            class.members.push(Member::Class(self.class(start, modifiers)?));
        } else if self.at(OpenBrace) {
            self.allow_only(&modifiers, Modifier::Static, "an initialiser");
            let initializer =
                Initializer { is_static: modifiers.has(Modifier::Static), body: self.block()? };
            class.members.push(Member::Initializer(Rc::new(initializer)));
        } else if self.at(Less) || self.at(Void) || self.at_constructor() || self.at_method() {
            let mut method = self.method(start, modifiers)?;
            self.check_constructor(&method, class);
            if let Some(branch) = method.receiver.take() {
                self.only_in_cz(branch.span, "a qualified method name");
                method.overrides.insert(0, branch);
            }
            class.members.push(Member::Method(Rc::new(method)));
        } else if modifiers.written.is_empty() && self.at_statement_in_class() {
            let diagnostic = Diagnostic::new(
                Code::Syntax,
                start,
                "a statement cannot stand directly in a class",
            );
            return Err(self.report(diagnostic.help("move it into a method or a constructor")));
        } else if self.past_type(self.position).is_some() || self.at(Identifier) {
            let ty = self.ty()?;
            let fields = self.declarators(start, &modifiers, &ty)?;
            class.members.extend(fields.into_iter().map(|field| Member::Field(Rc::new(field))));
            self.semicolon()?;
        } else {
            return Err(self.expected("a field, method or class"));
        }
        Ok(())
    }

    fn at_statement_in_class(&self) -> bool {
        let after_name =
            self.past_type(self.position).filter(|_| self.at(Identifier) || self.at(This));
        matches!(self.kind(), If | For | While | Do | Switch | Try | Return | Throw)
            || after_name.is_some_and(|past| {
                matches!(self.kind_at(past), OpenParen | Equals | PlusEquals | PlusPlus)
            })
    }

    fn at_constructor(&self) -> bool {
        self.at(Identifier) && matches!(self.peek(1), OpenParen | OpenBrace)
    }

    fn check_constructor(&mut self, method: &MethodDecl, class: &ClassDecl) {
        match method.kind {
            MethodKind::Method { .. } => {}
            MethodKind::CompactConstructor if class.kind != ClassKind::Record => {
                self.error(method.name.span, "only a record's constructor may omit its parameters");
            }
            _ if method.name.name != class.name.name => self.lacks_return_type(&method.name),
            _ => {}
        }
    }

    pub(super) fn lacks_return_type(&mut self, name: &Ident) {
        let message = format!("the method `{}` has no return type", name.name);
        let help = "write `void` if it returns nothing; a constructor has the name of its class";
        self.report(Diagnostic::new(Code::Syntax, name.span, message).help(help));
    }

    /// A method or constructor. Any type before its name is left as its receiver.
    pub(super) fn method(&mut self, start: Span, modifiers: Modifiers) -> Parsed<MethodDecl> {
        let type_parameters = self.type_parameters()?;
        self.skip_annotations()?;
        let return_type = (!self.at_constructor()).then(|| self.return_type()).transpose()?;
        let (receiver, name) = self.qualified_member_name()?;
        let is_compact = return_type.is_none() && self.at(OpenBrace);
        let parameters = if is_compact { Vec::new() } else { self.parameters()? };
        let kind = match return_type {
            Some(ty) => MethodKind::Method { return_type: self.array_dimensions(ty)? },
            None if is_compact => MethodKind::CompactConstructor,
            None => MethodKind::Constructor,
        };
        let mut overrides = self.override_clause()?;
        let throws = self.after(Throws, Self::type_list)?.unwrap_or_default();
        overrides.extend(self.override_clause()?);
        self.after(Default, Self::annotation_value)?;
        let body = match self.kind() {
            OpenBrace => Some(self.block()?),
            Semicolon => self.semicolon().map(|()| None)?,
            _ => return Err(self.expected("`{` or `;`")),
        };
        let span = self.since(start);
        Ok(MethodDecl {
            modifiers,
            type_parameters,
            kind,
            receiver,
            name,
            parameters,
            overrides,
            throws,
            body,
            span,
        })
    }

    /// `name` or `Type.name`.
    pub(super) fn qualified_member_name(&mut self) -> Parsed<(Option<TypeExpr>, Ident)> {
        if !(self.at(Identifier) && matches!(self.peek(1), Dot | Less)) {
            return Ok((None, self.ident()?));
        }
        match self.ty()?.kind {
            TypeExprKind::Named { qualifier, name, arguments: TypeArguments::None } => {
                Ok((qualifier.map(|qualifier| *qualifier), name))
            }
            _ => Err(self.expected("`.` and a method's name")),
        }
    }

    fn override_clause(&mut self) -> Parsed<Vec<TypeExpr>> {
        if !self.at_word("override") && !self.at_word("updates") {
            return Ok(Vec::new());
        }
        let keyword = self.advance();
        self.only_in_cz(keyword, "a branch override");
        self.type_list()
    }

    pub(super) fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        let parameters = self.parenthesized_list(|parser| {
            let is_final = parser.variable_modifiers()?.has(Modifier::Final);
            // `C this` only gives annotations a place to stand.
            if let Some(past) =
                parser.past_type(parser.position).filter(|&past| parser.kind_at(past) == This)
            {
                parser.position = past + 1;
                return Ok(None);
            }
            parser.rest_of_parameter(is_final).map(Some)
        })?;
        let parameters: Vec<Parameter> = parameters.into_iter().flatten().collect();
        if let Some(early) = parameters.iter().rev().skip(1).find(|parameter| parameter.is_varargs)
        {
            self.error(early.span, "only the last parameter may have `...`");
        }
        if let Some(extra) = parameters.get(PARAMETERS) {
            let message = format!("there are more than {PARAMETERS} parameters");
            self.report(Diagnostic::new(Code::Limit, extra.span, message));
        }
        Ok(parameters)
    }

    /// A parameter, after its modifiers.
    pub(super) fn rest_of_parameter(&mut self, is_final: bool) -> Parsed<Parameter> {
        let start = self.span();
        let mut ty = self.ty()?;
        let specializer = self.after(At, Self::ty)?;
        if let Some(specializer) = &specializer {
            self.only_in_cz(specializer.span, "a specialised parameter");
        }
        let is_varargs = self.eat(Ellipsis);
        if is_varargs {
            ty = self.array_of(ty)?;
        }
        let binding = self.binding(is_final)?;
        if !is_varargs {
            ty = self.array_dimensions(ty)?;
        }
        Ok(Parameter { ty, specializer, is_varargs, binding, span: self.since(start) })
    }

    pub(super) fn binding(&mut self, is_final: bool) -> Parsed<Binding> {
        if matches!(self.kind(), Comma | CloseParen | Colon) {
            let help = "write a type and then a name, as in `int count`";
            return Err(self.expected_with_help("a name", Some(help)));
        }
        Ok(Binding { name: self.ident()?, is_final, reassigned: Cell::new(false) })
    }

    /// The `a, b[] = …` that follows a type.
    pub(super) fn declarators(
        &mut self,
        start: Span,
        modifiers: &Modifiers,
        ty: &TypeExpr,
    ) -> Parsed<Vec<VariableDecl>> {
        let variables = self.separated(Comma, |parser| {
            let binding = parser.binding(modifiers.has(Modifier::Final))?;
            let ty = parser.array_dimensions(ty.clone())?;
            let initializer = parser.after(Equals, Self::initializer)?;
            let (modifiers, span) = (modifiers.clone(), parser.since(start));
            Ok(VariableDecl { modifiers, ty, binding, initializer, span })
        })?;
        if let (TypeExprKind::Inferred, Some(second)) = (&ty.kind, variables.get(1)) {
            self.error(second.binding.name.span, "`var` declares one variable at a time");
        }
        Ok(variables)
    }
}
