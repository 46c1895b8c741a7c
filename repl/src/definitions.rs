//! What an input defines, with the text from which each definition can be compiled again.

use std::fmt;
use std::ops::Range;

use czvm_compiler::diagnostics::Diagnostics;
use czvm_compiler::source::{Language, SourceMap, Span};
use czvm_compiler::syntax::ast::{self, ClassKind, ExprKind, Item, MethodDecl, TypeExprKind};
use czvm_compiler::syntax::{self, with_deep_stack};

use crate::input::code_tokens;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Class(ClassKind),
    /// The parameters tell a function's overloads and cases apart.
    Function {
        parameters: String,
    },
    Block {
        owner: String,
    },
    Variable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub name: String,
    pub kind: Kind,
    /// For a variable, just its type and name: its initialiser must never run again.
    pub text: String,
}

impl Definition {
    pub fn variable(ty: &str, name: &str) -> Self {
        Definition { name: name.into(), kind: Kind::Variable, text: format!("{ty} {name};") }
    }

    pub fn replaces(&self, earlier: &Definition) -> bool {
        self.name == earlier.name
            && (self.kind == earlier.kind
                || matches!((&self.kind, &earlier.kind), (Kind::Class(_), Kind::Class(_))))
    }

    /// Whether the two are overloads or cases of one function, which must be in one module.
    pub fn goes_with(&self, other: &Definition) -> bool {
        self.name == other.name
            && matches!((&self.kind, &other.kind), (Kind::Function { .. }, Kind::Function { .. }))
    }

    pub fn mentions(&self, name: &str) -> bool {
        code_tokens(&self.text)
            .any(|token| &self.text[token.start as usize..token.end as usize] == name)
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        match &self.kind {
            Kind::Class(kind) => write!(formatter, "{} {name}", format!("{kind:?}").to_lowercase()),
            Kind::Function { parameters } => write!(formatter, "function {name}({parameters})"),
            Kind::Block { owner } => write!(formatter, "method {owner}.{name}"),
            Kind::Variable => write!(formatter, "variable {name}"),
        }
    }
}

/// The parts of an input that the prompt needs to know before it is checked.
pub struct Outline {
    pub text: String,
    pub definitions: Vec<Definition>,
    pub final_expression: Option<Range<usize>>,
    /// The type, if all that the input does is declare a variable in a way that an assignment could.
    pub lone_variable_type: Option<Range<usize>>,
}

impl Outline {
    /// Any syntax errors are left for the compiler to report.
    pub fn new(text: &str) -> Outline {
        let sources = SourceMap::new();
        let id = sources.add("", text, Language::Cz);
        with_deep_stack(|| {
            let module = syntax::parse(sources.file(id), id, &Diagnostics::new());
            Outline {
                text: sources.file(id).text.clone(),
                definitions: module
                    .items
                    .iter()
                    .filter_map(|item| definition(item, &sources))
                    .collect(),
                final_expression: module
                    .final_expression
                    .as_ref()
                    .map(|expression| range(expression.span)),
                lone_variable_type: lone_variable_type(&module).map(range),
            }
        })
    }

    pub fn text_before_final_expression(&self) -> &str {
        &self.text[..self.final_expression.as_ref().map_or(self.text.len(), |range| range.start)]
    }

    /// The final expression's text, which is empty if there is none.
    pub fn final_text(&self) -> &str {
        self.final_expression.clone().map_or("", |range| &self.text[range])
    }
}

fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

fn definition(item: &Item, sources: &SourceMap) -> Option<Definition> {
    let (name, kind, span) = match item {
        Item::Statement(_) => return None,
        Item::Variable(variable) => {
            let ty = sources.text(variable.ty.span);
            return Some(Definition::variable(ty, &variable.binding.name.name));
        }
        Item::Class(class) => (&class.name, Kind::Class(class.kind), class.span),
        Item::Function(function) => (
            &function.name,
            Kind::Function { parameters: parameter_types(function, sources) },
            function.span,
        ),
        Item::MethodBlock(block) => {
            (&block.name, Kind::Block { owner: sources.text(block.owner.span).into() }, block.span)
        }
    };
    Some(Definition { name: name.name.to_string(), kind, text: sources.text(span).into() })
}

/// The types without their arguments, since those do not tell overloads apart.
fn parameter_types(function: &MethodDecl, sources: &SourceMap) -> String {
    let types = function.parameters.iter().map(|parameter| match &parameter.specializer {
        Some(special) => {
            format!("{}@{}", raw_type(&parameter.ty, sources), raw_type(special, sources))
        }
        None => raw_type(&parameter.ty, sources),
    });
    types.collect::<Vec<_>>().join(", ")
}

fn raw_type(ty: &ast::TypeExpr, sources: &SourceMap) -> String {
    match &ty.kind {
        TypeExprKind::Array(element) => raw_type(element, sources) + "[]",
        TypeExprKind::Named { name, .. } => {
            sources.text(Span { end: name.span.end, ..ty.span }).into()
        }
        _ => sources.text(ty.span).into(),
    }
}

fn lone_variable_type(module: &ast::Module) -> Option<Span> {
    let ([Item::Variable(variable)], None) = (&module.items[..], &module.final_expression) else {
        return None;
    };
    let is_assignable = variable.modifiers.written.is_empty()
        && variable.ty.span.end <= variable.binding.name.span.start
        && !matches!(variable.initializer.as_ref()?.kind, ExprKind::ArrayInitializer(_));
    is_assignable.then_some(variable.ty.span)
}
