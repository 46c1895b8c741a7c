//! What the rules need to know about methods, and how a rule can fail.

use std::hash::Hash;

use crate::Hierarchy;

pub trait Methods: Hierarchy {
    /// The identity of a method: the `m` of the lookup rule.
    type Selector: Copy + Eq + Hash;
    type Body: Copy + Eq;

    /// What is declared for `class` itself under `selector`, the cases of a method block included.
    fn declarations(
        &self,
        class: Self::Class,
        selector: Self::Selector,
    ) -> impl Iterator<Item = DeclarationOf<Self>>;

    /// The selectors under which `class` itself declares a bridge to `target`. Repeats do no harm.
    fn bridged_selectors(
        &self,
        class: Self::Class,
        target: Self::Selector,
    ) -> impl Iterator<Item = Self::Selector>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration<Class, Selector, Body> {
    /// Abstract without a body.
    Original {
        body: Option<Body>,
    },
    /// An original that the checker added: abstract, or a body and the class that wrote it.
    Implied {
        inherited: Option<(Class, Body)>,
    },
    /// This class's original `target` overrides the original in `branch`, and all that one does. A
    /// class has a bridge for every other selector that its original overrides, however far up.
    Bridge {
        branch: Class,
        target: Selector,
    },
    BranchOverride {
        branch: Class,
        body: Option<Body>,
    },
    Case {
        branch: Class,
        specializers: Vec<Option<Class>>,
        body: Body,
    },
}

pub type DeclarationOf<M> =
    Declaration<<M as crate::Subtyping>::Class, <M as Methods>::Selector, <M as Methods>::Body>;

/// Names an original: a call's path, or the origin that a lookup finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Branch<Class, Selector> {
    pub class: Class,
    pub selector: Selector,
}

pub type BranchOf<M> = Branch<<M as crate::Subtyping>::Class, <M as Methods>::Selector>;

/// Why there is nothing to run. A checked program never meets one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure<Class> {
    Missing,
    /// The winning declaration, in this type, has no body.
    Abstract(Class),
    /// Neither of the declarations in these types is more specific.
    Ambiguous(Class, Class),
    /// No applicable case is more specific than all the others.
    AmbiguousCases,
}
