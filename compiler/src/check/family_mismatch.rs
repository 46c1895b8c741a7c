//! Says in plain words which two families meet in a mismatch, and how to say that they are one.

use crate::diagnostics::Diagnostic;
use crate::model::*;

/// Adds to the report that a `found` is no `wanted`, if families are the reason.
pub(super) fn explain(world: &World, error: Diagnostic, found: &Type, wanted: &Type) -> Diagnostic {
    if let Some(meeting) = Meeting::find(world, found, wanted) {
        return meeting.explain(error, found, wanted);
    }
    let Some(class) = world.class_bound(wanted).map(|bound| bound.class) else {
        return match found {
            Type::Array(element) if element.is_dependent() && matches!(wanted, Type::Array(_)) => {
                error.help("an array of a family's members cannot be widened, or another family's could be stored in it")
            }
            _ => error,
        };
    };
    let shown = world.show(wanted);
    if wanted.is_exact() && world.supertype_of(found, class).is_some() {
        error.help(format!("`{shown}` is one class exactly, and this value may be of another"))
    } else if argument_pairs(world, found, wanted).iter().any(|(given, needed)| {
        given.is_dependent() && !needed.is_dependent() && world.is_subtype(given, needed)
    }) {
        error.help(
            "another family's members could be added to it: write `? extends` before the argument",
        )
    } else {
        error
    }
}

/// The family that a value has, and the one that it should have.
struct Meeting<'a> {
    world: &'a World,
    /// The virtual or inner class that is wanted, perhaps as a type argument or an element.
    member: ClassId,
    given: Type,
    needed: Type,
}

impl<'a> Meeting<'a> {
    fn find(world: &'a World, found: &Type, wanted: &Type) -> Option<Self> {
        let member = world.class_bound(wanted).map(|bound| bound.class);
        let direct = member.and_then(|member| {
            let introduced = world.introducing_class(member);
            world.supertype_of(found, introduced)?;
            let (given, needed) = match (world.container_of(introduced), wanted) {
                (Some(base), _) => (world.prefix(base, found)?, world.prefix(base, wanted)?),
                (None, Type::Member(inner)) => {
                    let object = world.enclosing_object(found, world.family_around(member)?);
                    (world.class_of_path(object), inner.container.clone())
                }
                _ => return None,
            };
            (!world.is_subtype(&given, &needed)).then_some(Meeting { world, member, given, needed })
        });
        direct.or_else(|| {
            let pairs = argument_pairs(world, found, wanted);
            pairs.iter().find_map(|(found, wanted)| Meeting::find(world, found, wanted))
        })
    }

    fn explain(&self, mut error: Diagnostic, found: &Type, wanted: &Type) -> Diagnostic {
        let world = self.world;
        let name = &world.class(self.member).simple_name;
        if !is_nameable(world, found) || !is_nameable(world, wanted) {
            error.message =
                format!("this `{name}` is not known to be of the family that is needed");
        }
        let given = self.describe(&self.given, "some family derived from");
        let needed = self.describe(&self.needed, "the family of an unnamed");
        let shown = world.show(wanted);
        let is_fixed = |family: &Type| matches!(family, Type::Exact(_));
        let advice = if is_fixed(&self.given) && is_fixed(&self.needed) {
            format!("these are never one family: make a new `{}.{name}`", world.show(&self.needed))
        } else if !is_nameable(world, wanted) {
            format!(
                "to say that they are one family, keep that object in a final variable `x`, and declare the value as `x.class.{name}`"
            )
        } else if world.class_bound(wanted).is_some_and(|it| world.container_of(it.class).is_some())
        {
            format!(
                "to say that they are one family, declare the value as `{shown}`, or cast it with `({shown})`, which is checked at run time"
            )
        } else {
            format!("to say that they are one family, declare the value as `{shown}`")
        };
        error
            .label(format!("this belongs to {given}, but what is needed belongs to {needed}"))
            .help(advice)
    }

    fn describe(&self, family: &Type, if_unnamed: &str) -> String {
        let world = self.world;
        let class = world.show(&world.erasure(family));
        let owner = match family {
            Type::Prefix(prefix) => &prefix.of,
            other => other,
        };
        match owner {
            Type::Exact(_) if is_nameable(world, owner) => {
                format!("the family `{}` itself", world.show(&world.inexact(owner)))
            }
            Type::Dependent(path) if is_nameable(world, owner) => {
                let path = world.show_path(path);
                format!("the family of `{path}` (`{class}`, or one derived from it)")
            }
            Type::Class(_) => format!("some family derived from `{class}`"),
            _ => format!("{if_unnamed} `{class}`"),
        }
    }
}

/// The type arguments, or the elements, that must agree for a `found` to be a `wanted`.
fn argument_pairs(world: &World, found: &Type, wanted: &Type) -> Vec<(Type, Type)> {
    let bound = |ty: &Type| match ty {
        Type::Wildcard(Wildcard::Extends(bound) | Wildcard::Super(bound)) => Type::clone(bound),
        other => other.clone(),
    };
    match (found, wanted) {
        (Type::Array(found), Type::Array(wanted)) => vec![(bound(found), bound(wanted))],
        (_, Type::Class(wanted)) => {
            let found = world.supertype_of(found, wanted.class);
            let given = found.iter().flat_map(|found| found.arguments.iter().map(bound));
            given.zip(wanted.arguments.iter().map(bound)).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether a program could write the type here.
fn is_nameable(world: &World, ty: &Type) -> bool {
    !ty.mentions(&mut |part| match part {
        Type::Dependent(path) => match path.root() {
            PathStep::Unnamed(_) => true,
            PathStep::Local(local) => world.local(*local).name.is_empty(),
            _ => false,
        },
        _ => false,
    })
}
