//! The syntax tree of a CZ or Java file.
//!
//! The tree records what was written and resolves nothing: `a.b.c` is a chain of fields whether it
//! names a package, a class or a variable. What symbols hold on to is shared through `Rc`.

mod declarations;
mod expressions;
mod modifiers;
mod statements;
mod types;

use czvm_bytecode::Name;

use crate::source::Span;
pub use declarations::*;
pub use expressions::*;
pub use modifiers::*;
pub use statements::*;
pub use types::*;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// `a.b.c` in a `package` or `import` line. It has at least one part.
#[derive(Clone, Debug)]
pub struct DottedName {
    pub parts: Vec<Ident>,
    pub span: Span,
}

impl std::fmt::Display for DottedName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let parts: Vec<&str> = self.parts.iter().map(|part| &*part.name).collect();
        formatter.write_str(&parts.join("."))
    }
}
