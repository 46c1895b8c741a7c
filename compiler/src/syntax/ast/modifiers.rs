//! The modifiers of a declaration. The parser refuses repeats; which ones a declaration may have is
//! for the stage that declares it to check.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Public,
    Protected,
    Private,
    Abstract,
    Static,
    Final,
    Default,
    Native,
    Synchronized,
    Transient,
    Volatile,
    Strictfp,
    Sealed,
    NonSealed,
    Inner,
    Virtual,
}

impl Modifier {
    pub fn keyword(self) -> &'static str {
        match self {
            Modifier::Public => "public",
            Modifier::Protected => "protected",
            Modifier::Private => "private",
            Modifier::Abstract => "abstract",
            Modifier::Static => "static",
            Modifier::Final => "final",
            Modifier::Default => "default",
            Modifier::Native => "native",
            Modifier::Synchronized => "synchronized",
            Modifier::Transient => "transient",
            Modifier::Volatile => "volatile",
            Modifier::Strictfp => "strictfp",
            Modifier::Sealed => "sealed",
            Modifier::NonSealed => "non-sealed",
            Modifier::Inner => "inner",
            Modifier::Virtual => "virtual",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    pub written: Vec<(Modifier, Span)>,
    /// Where `@Override` stands. Other annotations are dropped.
    pub override_annotation: Option<Span>,
}

impl Modifiers {
    pub fn has(&self, modifier: Modifier) -> bool {
        self.span_of(modifier).is_some()
    }

    pub fn span_of(&self, modifier: Modifier) -> Option<Span> {
        self.written.iter().find(|(written, _)| *written == modifier).map(|&(_, span)| span)
    }
}
