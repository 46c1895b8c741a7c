//! Checks bodies against interfaces, and makes the typed tree. Each kind of expression and statement
//! has its file; `arguments`, `overloads` and `inference` hold what calls have in common.

mod access;
mod anonymous;
mod arguments;
mod arrays;
mod assignments;
mod calls;
mod casts;
mod choices;
mod classes;
mod conditions;
mod constructors;
mod conversions;
mod creation;
mod exceptions;
mod expressions;
mod family_mismatch;
mod fields;
mod folding;
mod inference;
mod join;
mod jumps;
mod lambdas;
mod loops;
mod method_references;
mod mismatch;
mod modules;
mod names;
mod operators;
mod overloads;
mod paths;
mod statements;
mod super_calls;
mod switches;
mod variables;

pub use modules::{check_module, final_expression_type};
pub use paths::resolve_path;
pub use variables::{Tables, constant_of, exact_only_if_family, infer_variable_type};

use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::{Language, Span};
use crate::typed::Expr;
use inference::Inference;
use jumps::{JumpTarget, Returns};

/// The state of checking one body, with the lambdas in it.
struct Checker<'w> {
    world: &'w World,
    scope: Scope,
    /// The class that holds the code, which decides what the code may access.
    class: ClassId,
    /// The class that an anonymous class extends, while its constructor is chosen.
    extending: Option<ClassId>,
    place: Place,
    returns: Returns,
    jumps: Vec<JumpTarget>,
    inference: Inference<'w>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Method(MethodId),
    /// An initialiser, or a module's statements. It may not read a later field by its bare name.
    Initializer {
        is_static: bool,
    },
    Signature,
}

impl<'w> Checker<'w> {
    fn new(world: &'w World, class: ClassId, scope: Scope, place: Place) -> Self {
        let (returns, jumps, inference) = (Returns::Forbidden, Vec::new(), Inference::new(world));
        Checker { world, scope, class, extending: None, place, returns, jumps, inference }
    }

    fn is_java(&self) -> bool {
        self.world.module(self.scope.module).language == Language::Java
    }

    fn report(&self, code: Code, span: Span, message: impl Into<String>) {
        self.world.report(Diagnostic::new(code, span, message));
    }

    /// Reports a mistake, and gives the expression that stands for it.
    fn fail(&self, code: Code, span: Span, message: impl Into<String>) -> Expr {
        self.report(code, span, message);
        Expr::error(span)
    }

    /// Runs `check`, and then forgets whatever it brought into scope.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let result = check(self);
        self.scope = outer;
        result
    }
}
