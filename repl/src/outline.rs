//! The parts of an input that the prompt needs to know before it is checked.

use std::ops::Range;

use czvm_compiler::diagnostics::Diagnostics;
use czvm_compiler::source::{Language, SourceMap, Span};
use czvm_compiler::syntax::ast::{self, ExprKind, Item, MethodDecl, TypeExprKind};
use czvm_compiler::syntax::{self, with_deep_stack};

use crate::definitions::{Case, Definition, Kind};

pub struct Outline {
    pub text: String,
    pub definitions: Vec<Definition>,
    pub form: Form,
    pub final_expression: Option<Range<usize>>,
    /// The variable that the final expression only names, or assigns to.
    pub final_variable: Option<String>,
}

/// The inputs that are treated in a way of their own.
#[derive(Debug, PartialEq)]
pub enum Form {
    /// The declaration of one variable, which without this type would be an assignment.
    Variable {
        ty: Range<usize>,
    },
    /// One case of an external method, with no block around it.
    Case,
    /// Nothing but other classes, functions and blocks.
    Definitions,
    Other,
}

impl Outline {
    /// Any syntax errors are left for the compiler to report.
    pub fn new(text: &str) -> Outline {
        let sources = SourceMap::new();
        let id = sources.add("", text, Language::Cz);
        with_deep_stack(|| {
            let module = syntax::parse(sources.file(id), id, &Diagnostics::new());
            let ending = module.final_expression.as_ref();
            Outline {
                text: sources.file(id).text.clone(),
                definitions: module
                    .items
                    .iter()
                    .filter_map(|it| definition(it, &sources))
                    .collect(),
                form: form(&module),
                final_expression: ending.map(|expression| range(expression.span)),
                final_variable: ending.and_then(variable_of),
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

fn form(module: &ast::Module) -> Form {
    let runs = |item: &Item| matches!(item, Item::Statement(_) | Item::Variable(_));
    match &module.items[..] {
        _ if module.final_expression.is_some() || !module.imports.is_empty() => Form::Other,
        [Item::Variable(variable)] if is_like_assignment(variable) => {
            Form::Variable { ty: range(variable.ty.span) }
        }
        [Item::MethodBlock(block)] if block.cases.iter().any(|it| it.span == block.span) => {
            Form::Case
        }
        items if items.is_empty() || items.iter().any(runs) => Form::Other,
        _ => Form::Definitions,
    }
}

fn is_like_assignment(variable: &ast::VariableDecl) -> bool {
    let is_expression = |value: &ast::Expr| !matches!(value.kind, ExprKind::ArrayInitializer(_));
    variable.modifiers.written.is_empty()
        && variable.ty.span.end <= variable.binding.name.span.start
        && variable.initializer.as_ref().is_some_and(is_expression)
}

fn variable_of(expression: &ast::Expr) -> Option<String> {
    let operand = match &expression.kind {
        ExprKind::Assign { target, .. } => target,
        _ => expression,
    };
    let ExprKind::Name(variable) = &operand.kind else { return None };
    Some(variable.name.to_string())
}

fn definition(item: &Item, sources: &SourceMap) -> Option<Definition> {
    let (name, kind, span) = match item {
        Item::Statement(_) => return None,
        Item::Variable(variable) => {
            let ty = sources.text(variable.ty.span);
            return Some(Definition::variable(ty, &variable.binding.name.name));
        }
        Item::Class(class) => (&class.name, Kind::Class(class.kind), class.span),
        Item::Function(function) => {
            let parameters = parameter_types(function, sources);
            (&function.name, Kind::Function { parameters }, function.span)
        }
        Item::MethodBlock(block) => {
            let cases = block.cases.iter().map(|it| case(it, sources)).collect();
            (&block.name, Kind::Block { owner: raw_type(&block.owner, sources), cases }, block.span)
        }
    };
    Some(Definition { name: name.name.to_string(), kind, text: sources.text(span).into() })
}

fn case(method: &MethodDecl, sources: &SourceMap) -> Case {
    let class = method.receiver.as_ref().map(|ty| raw_type(ty, sources)).unwrap_or_default();
    let signature = format!("{class}.{}({})", method.name.name, parameter_types(method, sources));
    Case { signature, text: sources.text(method.span).into() }
}

/// The types without their arguments, since those do not tell overloads apart.
fn parameter_types(function: &MethodDecl, sources: &SourceMap) -> String {
    let types = function.parameters.iter().map(|parameter| {
        let types = [&parameter.ty].into_iter().chain(&parameter.specializer);
        types.map(|ty| raw_type(ty, sources)).collect::<Vec<_>>().join("@")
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
