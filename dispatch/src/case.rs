//! Applicability and specificity of the cases of a multimethod. Dispatch is symmetric: no position
//! breaks a tie (Millstein and Chambers, "Modular Statically Typed Multimethods").

use crate::{Failure, Subtyping};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case<Class, Body> {
    /// The class that declares it. A static method or a function has none.
    pub receiver: Option<Class>,
    /// One for each parameter. `None`, or the end of the list, leaves a parameter unspecialised.
    pub specializers: Vec<Option<Class>>,
    pub body: Body,
}

impl<Class: Copy, Body> Case<Class, Body> {
    pub fn specializer(&self, position: usize) -> Option<Class> {
        self.specializers.get(position).copied().flatten()
    }

    /// `arguments` leaves the receiver out. `None` is `null` or a primitive, and matches only an
    /// unspecialised parameter.
    pub fn is_applicable<S>(&self, subtyping: &S, arguments: &[Option<Class>]) -> bool
    where
        S: Subtyping<Class = Class>,
    {
        self.specializers.iter().enumerate().all(|(position, &specializer)| {
            is_within(subtyping, arguments.get(position).copied().flatten(), specializer)
        })
    }

    /// Whether this case is at least as specific as `other` in the receiver and every argument.
    pub fn overrides<S>(&self, subtyping: &S, other: &Self) -> bool
    where
        S: Subtyping<Class = Class>,
    {
        is_within(subtyping, self.receiver, other.receiver)
            && other.is_applicable(subtyping, &self.specializers)
    }
}

/// Subtyping, with "unspecialised" above every class.
pub(crate) fn is_within<S: Subtyping>(
    subtyping: &S,
    narrow: Option<S::Class>,
    wide: Option<S::Class>,
) -> bool {
    wide.is_none_or(|wide| narrow.is_some_and(|narrow| subtyping.is_subtype(narrow, wide)))
}

/// The applicable case that overrides all the other applicable ones.
pub fn select_case<'a, S: Subtyping, Body>(
    subtyping: &S,
    cases: &'a [Case<S::Class, Body>],
    arguments: &[Option<S::Class>],
) -> Result<&'a Case<S::Class, Body>, Failure<S::Class>> {
    let applicable: Vec<_> =
        cases.iter().filter(|case| case.is_applicable(subtyping, arguments)).collect();
    let best = (applicable.iter().copied())
        .reduce(|best, case| if case.overrides(subtyping, best) { case } else { best })
        .ok_or(Failure::Missing)?;
    let loses = |other: &&Case<S::Class, Body>| {
        std::ptr::eq(*other, best)
            || (best.overrides(subtyping, other) && !other.overrides(subtyping, best))
    };
    if applicable.iter().all(loses) { Ok(best) } else { Err(Failure::AmbiguousCases) }
}
